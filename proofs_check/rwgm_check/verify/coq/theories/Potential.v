(** A potential that pays for RWGM's moves, on a tree of any height.

    Forecast the game as if no request ever took a server from another leaf. A request that finds
    its own leaf empty then weighs H_k, where k counts its green siblings. The potential is the sum
    of these weights.

    When RWGM does take one of k green siblings at random, the potential rises by at most H_k - 1
    on average, by Lemma 4. With the move itself that makes H_k. The request's own weight pays for
    this, unless the server comes from another star. Those moves are charged separately. *)

From Rwgm Require Export Rwgm HarmonicIdentity.

Definition green_count (ss : list vertex) (u : vertex) : nat := length (green_children ss u).

(** [free] is the number of servers that are really unused, which caps the weight. *)
Fixpoint potential (free : nat) (ss rs : list vertex) : Q :=
  match rs with
  | [] => 0
  | r :: rs =>
      if in_dec veq r ss then potential (pred free) (take veq r ss) rs
      else harmonic (Nat.min (green_count ss (parent r)) free) + potential (pred free) ss rs
  end.

Lemma potential_present free ss r rs :
  In r ss -> potential free ss (r :: rs) = potential (pred free) (take veq r ss) rs.
Proof. cbn [potential]. now destruct in_dec. Qed.

Lemma potential_absent free ss r rs : ~ In r ss ->
  potential free ss (r :: rs)
  = harmonic (Nat.min (green_count ss (parent r)) free) + potential (pred free) ss rs.
Proof. cbn [potential]. now destruct in_dec. Qed.

(** * Green children, as servers are used *)

Lemma green_count_le ss u : (green_count ss u <= length ss)%nat.
Proof.
  apply NoDup_incl_length; [apply green_children_distinct|]. now intros y []%green_children_in.
Qed.

Lemma green_count_take y ss u : (green_count (take veq y ss) u <= green_count ss u)%nat.
Proof.
  apply NoDup_incl_length; [apply green_children_distinct|].
  intros x [unused%take_in child]%green_children_in. now apply green_children_in.
Qed.

(** Using a server on [r] leaves the green children of [u] alone, or it was the last on one. *)
Lemma green_children_take r ss u : In r ss ->
  let after := green_children (take veq r ss) u in
  Permutation (green_children ss u) after
  \/ Permutation (green_children ss u) (r :: after) /\ parent r = u /\ ~ In r (take veq r ss).
Proof.
  intros present after.
  assert (before : forall y, In y (green_children ss u) <-> r = y /\ parent r = u \/ In y after).
  { intro y. unfold after. rewrite !green_children_in, (take_permutation veq r ss present) at 1.
    simpl. intuition congruence. }
  assert (r_after := green_children_in (take veq r ss) u r). fold after in r_after.
  assert (distinct : NoDup after) by apply green_children_distinct.
  destruct (veq (parent r) u); [destruct (in_dec veq r (take veq r ss))|].
  - left. apply NoDup_Permutation; [apply green_children_distinct | easy |].
    intro y. rewrite before. split; [intros [[<- _] | ?]|]; tauto.
  - right. split; [|easy]. apply NoDup_Permutation; [apply green_children_distinct | |].
    + constructor; tauto.
    + intro y. rewrite before. simpl. tauto.
  - left. apply NoDup_Permutation; [apply green_children_distinct | easy |].
    intro y. rewrite before. tauto.
Qed.

(** So a bound g 0 + ... + g (k - 1) on a sum over the k green children can be checked after [r] is
    used. If [r] is no longer green then, the last term has to pay for it. *)
Lemma sum_over_green g f r ss u : In r ss ->
  let rest := take veq r ss in
  sum f (green_children rest u) <= sumn g (green_count rest u) ->
  (parent r = u -> ~ In r rest -> f r <= g (green_count rest u)) ->
  sum f (green_children ss u) <= sumn g (green_count ss u).
Proof.
  intros present rest others own. unfold green_count.
  destruct (green_children_take r ss u present) as [children | (children & child & last)];
    rewrite (sum_permutation _ _ _ children), (Permutation_length children).
  - exact others.
  - cbn [sum sumn length]. rewrite Qplus_comm.
    apply Qplus_le_compat; [exact others | now apply own].
Qed.

(** * How the potential rises when a server goes *)

(** What the potential gains if the server on [y] is taken away. *)
Definition rise (free : nat) (ss rs : list vertex) (y : vertex) : Q :=
  potential free (take veq y ss) rs - potential free ss rs.

(** A request whose leaf is empty anyway can only lose weight. *)
Lemma rise_absent free ss r rs y :
  ~ In r ss -> rise free ss (r :: rs) y <= rise (pred free) ss rs y.
Proof.
  intro absent. unfold rise. rewrite !potential_absent by eauto using take_in.
  pose proof (green_count_take y ss (parent r)) as fewer.
  apply (Nat.min_le_compat_r _ _ free), harmonic_monotone in fewer. lra.
Qed.

(** A request that still finds a server on its leaf takes it, as before. *)
Lemma rise_present free ss r rs y : In r ss -> In y (take veq r ss) ->
  rise free ss (r :: rs) y = rise (pred free) (take veq r ss) rs y.
Proof.
  intros present unused. unfold rise.
  now rewrite !potential_present, take_commutes by auto using take_swap.
Qed.

(** A request that loses the last server on its leaf gains its weight, and nothing else changes. *)
Lemma rise_last free ss r rs : In r ss -> ~ In r (take veq r ss) ->
  rise free ss (r :: rs) r <= harmonic (green_count (take veq r ss) (parent r)).
Proof.
  intros present last. unfold rise. rewrite potential_absent, potential_present by assumption.
  pose proof (harmonic_monotone _ _ (Nat.le_min_l (green_count (take veq r ss) (parent r)) free)).
  lra.
Qed.

(** The key step. Over the k green children of a vertex, the rises add up to H_0 + ... + H_(k-1):
    the child that the forecast empties first gains H_(k-1), the next H_(k-2), and so on. *)
Lemma total_rise u rs free ss :
  sum (rise free ss rs) (green_children ss u) <= sumn harmonic (green_count ss u).
Proof.
  revert free ss. induction rs as [|r rs IH]; intros free ss.
  { rewrite sum_zero by reflexivity. apply sumn_nonneg, harmonic_nonneg. }
  destruct (in_dec veq r ss) as [present | absent].
  - apply (sum_over_green _ _ r ss u present).
    + eapply Qle_trans; [|apply (IH (pred free))].
      apply sum_le. intros y [unused _]%green_children_in.
      rewrite rise_present by assumption. apply Qle_refl.
    + intros <- last. now apply rise_last.
  - eapply Qle_trans; [|apply (IH (pred free))]. apply sum_le. intros. now apply rise_absent.
Qed.

(** By Lemma 4, the mean rise is at most H_k - 1. *)
Lemma mean_rise free ss rs u : In u (map parent ss) ->
  E (uniform (green_children ss u)) (fun y => potential free (take veq y ss) rs)
  <= potential free ss rs + harmonic (green_count ss u) - 1.
Proof.
  intro green. apply E_uniform_le; [now apply green_children_nonempty|].
  pose proof (total_rise u rs free ss) as total. unfold rise in total.
  rewrite sum_minus, sum_const, harmonic_sum in total. unfold green_count in *. lra.
Qed.

(** * The potential pays for the moves *)

(** A move costs 1, less a refund of [L] if it leaves its star. *)
Definition charge (L : Q) (r y : vertex) : Q := moved r y - L * moved (parent r) (parent y).

(** On average, the charge for a step is at most the fall of the potential. *)
Lemma step_is_paid L {h ss r rs} : tree_game h ss (r :: rs) -> harmonic (length ss) <= L ->
  E (step ss r) (fun y => charge L r y + potential (pred (length ss)) (take veq y ss) rs)
  <= potential (length ss) ss (r :: rs).
Proof.
  intros G large. unfold charge. destruct (in_dec veq r ss) as [present | absent].
  { rewrite step_stays, E_ret, !moved_same, potential_present by assumption. lra. }
  rewrite (step_climbs G absent), E_bind, (potential_absent _ _ _ _ absent).
  rewrite Nat.min_l by apply green_count_le.
  (* Fix the star [u] that serves the request. *)
  apply (E_bound _ _ _ _ (step_law (pruned_game G))). intros u green. rewrite E_plus.
  eapply Qle_trans; [apply Qplus_le_compat; [|now apply mean_rise]|].
  { apply (E_bound _ _ _ (1 - L * moved (parent r) u) (descent_law ss u green)).
    intros y [_ ->]. pose proof (moved_range r y). lra. }
  destruct (veq (parent r) u) as [-> | other].
  - (* In its own star, the request's weight pays. *)
    rewrite moved_same. lra.
  - (* In another, the refund does. *)
    rewrite moved_other by assumption.
    pose proof (harmonic_monotone _ _ (green_count_le ss u)).
    pose proof (harmonic_nonneg (green_count ss (parent r))). lra.
Qed.

Lemma run_is_paid L {h ss rs} : tree_game h ss rs -> harmonic (length ss) <= L ->
  expected (charge L) ss rs <= potential (length ss) ss rs.
Proof.
  revert ss. induction rs as [|r rs IH]; intros ss G large; [now rewrite expected_nil|].
  eapply Qle_trans; [|apply (step_is_paid L G large)]. rewrite (expected_cons _ G).
  apply (E_le _ _ _ _ (step_law G)). intros y unused. apply Qplus_le_r.
  rewrite (take_length veq y ss unused) in *. apply (IH _ (remaining_game G unused)).
  eapply Qle_trans; [|exact large]. apply harmonic_monotone, Nat.le_succ_diag_r.
Qed.

(** The moves are at most the potential, plus [L] for each move between stars. *)
Theorem moves_le_potential L {h ss rs} : tree_game h ss rs -> harmonic (length ss) <= L ->
  expected moved ss rs <= potential (length ss) ss rs + L * expected (apart 1) ss rs.
Proof.
  intros G large. pose proof (run_is_paid L G large) as paid.
  enough (expected (charge L) ss rs == expected moved ss rs - L * expected (apart 1) ss rs) by lra.
  unfold expected. rewrite <- E_scale, <- E_minus. apply E_ext. intro ms.
  now rewrite <- cost_scale, <- cost_minus.
Qed.
