(** RWGM's ratio on a given tree is at most the largest ρ(u), for every λ > 1.

    Let a move to a leaf y cost w(y), and let w_1 >= w_2 >= ... be these costs among the children
    of u. Any k children cost at most the first k, so F_u(k) = w_1/1 + ... + w_k/k can stand for H_k
    in the potential. With w = 1 + ρ/λ, F_u is at most ρ(u). So these costs are paid for by the
    largest ρ for each move of the optimum, and by ρ(u) for each of RWGM's moves into a star u.

    The 1 in w is RWGM's true cost at this level. The ρ(u) is handed on to the pruned tree, whose
    edges are λ times as long, and is the ρ/λ in its w. At the root nothing moves. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export TreeTheorem.

(** * Sorting *)

(** The list does not rise, nor does it when it goes on with zeros. *)
Fixpoint falls (l : list Q) : Prop :=
  match l with [] => True | a :: rest => nth 0 rest 0 <= a /\ falls rest end.

Lemma falls_next l j : falls l -> 0 <= nth (S j) l 0 <= nth j l 0.
Proof.
  revert j. induction l as [|a l IH]; intros j; [now destruct j|]. intros [first rest].
  destruct j as [|j]; [|now apply IH]. specialize (IH O rest). cbn [nth]. lra.
Qed.

Lemma insert_falls a l : 0 <= a -> falls l -> falls (insert a l).
Proof.
  intro nonneg. induction l as [|b l IH]; [easy|]. intros [first rest]. cbn [insert].
  destruct (Qle_bool_spec b a); [easy|]. split; [|now apply IH].
  destruct l as [|b' l]; cbn [insert]; [|destruct Qle_bool]; cbn [nth] in *; lra.
Qed.

Lemma decreasing_length l : length (decreasing l) = length l.
Proof.
  induction l as [|a l IH]; [easy|]. cbn [decreasing fold_right length]. rewrite <- IH. clear IH.
  fold decreasing. induction (decreasing l); simpl; [|destruct Qle_bool; simpl]; congruence.
Qed.

(** The sum of the first k members. *)
Definition top (l : list Q) : nat -> Q := sumn (fun j => nth j l 0).

Lemma top_cons a l k : top (a :: l) (S k) == a + top l k.
Proof. apply sumn_shift. Qed.

(** After an insertion, the first k members are no less than the old ones... *)
Lemma top_insert_old a l k : 0 <= a -> falls l -> top l k <= top (insert a l) k.
Proof.
  intros nonneg sorted. apply sumn_le. intros j _. revert j.
  induction l as [|b l IH]; [now intros [|[|j]]|]. cbn [insert]. destruct (Qle_bool_spec b a).
  - intros [|j]; [easy | apply (falls_next _ j sorted)].
  - intros [|j]; [apply Qle_refl | apply IH, sorted].
Qed.

(** ...and the first k + 1 no less than the old k and the new one. *)
Lemma top_insert_new a l k : a + top l k <= top (insert a l) (S k).
Proof.
  revert k. induction l as [|b l IH]; intro k; cbn [insert]; [rewrite top_cons; apply Qle_refl|].
  destruct (Qle_bool_spec b a); rewrite top_cons; [apply Qle_refl|]. destruct k as [|k].
  - unfold top. cbn [sumn]. lra.
  - rewrite top_cons. specialize (IH k). lra.
Qed.

(** * Ranked sums *)

(** l_1/1 + ... + l_k/k. *)
Definition ranked (l : list Q) : nat -> Q := sumn (fun j => nth j l 0 / nQ (S j)).

(** Lemma 4, with weights. *)
Lemma ranked_identity l k : top l k + sumn (ranked l) k == nQ k * ranked l k.
Proof.
  induction k as [|k IH]; [reflexivity|].
  change (top l (S k)) with (top l k + nth k l 0).
  change (ranked l (S k)) with (ranked l k + nth k l 0 / nQ (S k)). cbn [sumn].
  rewrite Qmult_plus_distr_r, Qmult_div_r, nQ_S by easy. lra.
Qed.

Section Ranked.
  Variable w : vertex -> Q.
  Hypothesis w_nonneg : forall v, 0 <= w v.

  Lemma decreasing_falls vs : falls (decreasing (map w vs)).
  Proof. induction vs; [easy | now apply insert_falls]. Qed.

  (** The key step: any k of the vertices weigh at most the k heaviest. *)
  Lemma heaviest vs some : NoDup some -> incl some vs ->
    sum w some <= top (decreasing (map w vs)) (length some).
  Proof.
    revert some. induction vs as [|v vs IH]; intros some distinct among.
    { now rewrite (incl_l_nil among). }
    destruct (in_dec veq v some) as [chosen%(take_permutation veq) | passed].
    - rewrite (sum_permutation _ _ _ chosen), (Permutation_length chosen).
      eapply Qle_trans; [|apply top_insert_new]. apply Qplus_le_r.
      apply (Permutation_NoDup chosen), NoDup_cons_iff in distinct as [once distinct].
      apply (IH _ distinct). intros y other. now destruct (among y (take_in _ _ _ _ other)); subst.
    - eapply Qle_trans; [|apply top_insert_old; [apply w_nonneg | apply decreasing_falls]].
      apply (IH _ distinct). intros y other. now destruct (among y other); subst.
  Qed.

  Lemma ranked_monotone vs k k' : (k <= k')%nat ->
    ranked (decreasing (map w vs)) k <= ranked (decreasing (map w vs)) k'.
  Proof.
    apply sumn_monotone. intro j. apply Qmult_le_0_compat; [|apply Qinv_le_0_compat, nQ_nonneg].
    pose proof (falls_next _ j (decreasing_falls vs)). lra.
  Qed.

  Lemma ranked_nonneg vs k : 0 <= ranked (decreasing (map w vs)) k.
  Proof. apply (ranked_monotone vs 0), Nat.le_0_l. Qed.

  (** Past the end of the list, the terms are 0. *)
  Lemma ranked_le_sum vs k : ranked (decreasing (map w vs)) k <= ranked_sum (map w vs).
  Proof.
    destruct (Nat.le_ge_cases k (length (map w vs))) as [short | long].
    - now apply ranked_monotone.
    - unfold ranked. induction long as [|k long IH]; [apply Qle_refl|]. cbn [sumn].
      rewrite nth_overflow by now rewrite decreasing_length. unfold Qdiv at 2. lra.
  Qed.

  (** * One level of the tree *)

  (** If L(u) is the ranked sum of u's children and at most M, then the moves cost at most M for
      each move of any matching, plus L(u) for each move into a star u. *)
  Lemma weighted_recurrence M {h ss rs ms} :
    let L u := ranked_sum (map w (green_children ss u)) in
    tree_game h ss rs -> is_matching veq ss rs ms = true -> (forall u, L u <= M) ->
    expected (arrival w) ss rs
    <= M * cost moved rs ms + expected (arrival L) (map parent ss) (map parent rs).
  Proof.
    intros L G matched large. set (F u := ranked (decreasing (map w (green_children ss u)))).
    assert (bounded : forall u k, F u k <= M).
    { intros u k. eapply Qle_trans; [apply ranked_le_sum | apply large]. }
    eapply Qle_trans; [eapply (arrivals_le_potential F) with (L := L); [..|exact G]|].
    - intro u. apply ranked_nonneg.
    - intro u. apply ranked_monotone.
    - intros rest u unspent k. unfold F. rewrite <- ranked_identity.
      apply Qplus_le_l, heaviest; [apply green_children_distinct|].
      intros y [unused%unspent child]%green_children_in. now apply green_children_in.
    - intro u. apply ranked_le_sum.
    - (* Each of the δ excess requests weighs at most M, and every matching moves that many. *)
      apply Qplus_le_l.
      eapply Qle_trans; [apply (potential_bound F (fun _ => M)); auto using Qle_refl|].
      rewrite sumn_const, Qmult_comm.
      apply scale_le; [apply (bounded [] O) | now apply delta_le_moves].
  Qed.
End Ranked.

(** * All levels *)

Lemma no_arrivals_at_root w {ss rs} : tree_game 0 ss rs -> expected (arrival w) ss rs == 0.
Proof.
  intro G. rewrite <- (E_const _ _ 0 (rwgm_law G)). apply (E_eq _ _ _ _ (rwgm_law G)).
  intros ms matched. apply cost_zero. intros r y ->%(request_depth G)%length_zero_iff_nil used.
  now apply (matched_depth y G matched), length_zero_iff_nil in used as ->.
Qed.

Section Levels.
  Variables (x : instance) (lam : Q).
  Hypothesis positive : 0 < lam.

  (** The servers in the tree pruned j times, and what a move to one of them costs. *)
  Let level (j : nat) : list vertex := map (skipn j) (servers x).
  Let price (j : nat) (v : vertex) : Q := 1 + rho (servers x) lam j v / lam.

  Lemma next_level j : map parent (level j) = level (S j).
  Proof. unfold level. rewrite map_map. apply map_ext, parent_of_ancestor. Qed.

  Lemma price_nonneg j v : 0 <= price j v.
  Proof.
    revert v. induction j as [|j IH]; intro v; [easy|]. apply (Qplus_le_compat 0 _ 0); [easy|].
    apply Qmult_le_0_compat; [apply (ranked_nonneg _ IH) | apply Qinv_le_0_compat; lra].
  Qed.

  (** A vertex with no server below it has ρ = 0. *)
  Lemma rho_le_largest j u : (j < height x)%nat -> rho (servers x) lam (S j) u <= largest_rho x lam.
  Proof.
    intro low. destruct (green_children (level j) u) as [|v others] eqn:children.
    - cbn [rho]. fold (level j). rewrite children. apply largest_nonneg.
    - destruct (proj1 (green_children_in (level j) u v)) as [green <-].
      { rewrite children. apply in_eq. }
      apply le_largest, in_flat_map. exists (S j). split; [apply in_seq; lia|].
      apply in_map. fold (level (S j)). rewrite <- next_level. now apply in_map.
  Qed.

  (** A move's price is its own 1, and what the level below hands on. *)
  Lemma price_split j ss rs :
    lam * expected (arrival (price j)) ss rs
    == lam * expected moved ss rs + expected (arrival (rho (servers x) lam j)) ss rs.
  Proof.
    unfold expected. rewrite <- !E_scale, <- E_plus. apply E_ext. intro ms.
    rewrite <- !cost_scale, <- cost_plus. apply cost_eq. intros. unfold arrival, price. field. lra.
  Qed.

  (** The induction on the height needs what is handed on, on the left as well. *)
  Lemma cost_and_arrivals {h j rs ms} : (j + h = height x)%nat ->
    tree_game h (level j) rs -> is_matching veq (level j) rs ms = true ->
    lam * expected (distance lam) (level j) rs
    + 2 * expected (arrival (rho (servers x) lam j)) (level j) rs
    <= lam * (largest_rho x lam * cost (distance lam) rs ms).
  Proof.
    revert j rs ms. induction h as [|h IH]; intros j rs ms heights G matched.
    - (* At height 0 nothing moves, and nothing costs anything. *)
      rewrite (expected_by_levels lam G), (cost_by_levels lam G matched), (no_arrivals_at_root _ G).
      cbn [sumn]. lra.
    - pose proof (pruned_game G) as pruned.
      pose proof (matching_map veq veq parent _ _ _ matched) as above.
      pose proof (weighted_recurrence _ (price_nonneg j) (largest_rho x lam) G matched
                    (fun u => rho_le_largest j u ltac:(lia))) as recurrence.
      change (fun u => ranked_sum _) with (rho (servers x) lam (S j)) in recurrence.
      rewrite (pruned_expected_cost lam G), (pruned_cost lam G matched), next_level in *.
      specialize (IH (S j) _ _ ltac:(lia) pruned above).
      apply (scale_le lam) in IH, recurrence; [|lra..]. rewrite price_split in recurrence. lra.
  Qed.

  (** Against any matching. On the leaves ρ is 0, so nothing has been handed on. *)
  Theorem ratio_le_largest_rho ms :
    is_tree x = true -> is_matching veq (servers x) (requests x) ms = true ->
    expected (distance lam) (servers x) (requests x)
    <= largest_rho x lam * cost (distance lam) (requests x) ms.
  Proof.
    intros G%is_tree_game matched. pose proof (@cost_and_arrivals (height x) 0) as bound.
    replace (level 0) with (servers x) in bound by (symmetry; apply map_id).
    specialize (bound _ ms eq_refl G matched). rewrite (expected_flat_arrivals 0) in bound.
    apply (Qmult_le_l _ _ lam positive). lra.
  Qed.
End Levels.

Theorem tree_ratio_proof : holds tree_ratio.
Proof.
  intros [x lam] [tree large%Qlt_bool_iff]%andb_prop. pose proof (is_tree_game x tree) as G.
  destruct (tight_exists G) as (tight & T). apply one_condition. cbn [is_met value].
  rewrite (rational_cost_formula _ _ (rwgm_tail_counts x tree)).
  rewrite (rational_cost_formula _ _ (optimal_tail_counts x tree T)), <- Q2R_mult. apply Qle_Rle.
  rewrite <- (expected_by_levels lam G), <- (cost_by_levels lam G (proj1 T)).
  apply ratio_le_largest_rho; [lra | assumption | apply T].
Qed.

Example tree_ratio_example : exists x, require tree_ratio x = true.
Proof. now exists (example_tree, 11 # 10). Qed.
