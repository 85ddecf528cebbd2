(** Definition 3: all optimal matchings have the same τ.

    At most min(S_u, R_u) pairs lie inside the subtree of u. Matching a closest pair first, again
    and again, reaches that number at every vertex at once. The cost falls strictly as more pairs
    lie inside any subtree, so every optimal matching reaches it too, and that fixes its τ. *)

From Rwgm Require Export MatchingCost.

(** * The room inside a subtree *)

(** How many of the leaves are below the vertex [u] of height j. *)
Definition count_below (j : nat) (u : vertex) (leaves : list vertex) : Q :=
  sum (fun leaf => indicator (skipn j leaf) u) leaves.

(** min(S_u, R_u), the most pairs that fit inside the subtree of [u]. *)
Definition room (j : nat) (u : vertex) (ss rs : list vertex) : Q :=
  Qmin (count_below j u ss) (count_below j u rs).

Lemma count_below_take j u y leaves : In y leaves ->
  count_below j u leaves == indicator (skipn j y) u + count_below j u (take veq y leaves).
Proof.
  intro listed. unfold count_below.
  now rewrite (sum_permutation _ _ _ (take_permutation veq y leaves listed)).
Qed.

Lemma count_below_nonneg j u leaves : 0 <= count_below j u leaves.
Proof. apply sum_nonneg. intros. apply indicator_nonneg. Qed.

Lemma none_or_some_below j u leaves :
  count_below j u leaves == 0 \/ exists leaf, In leaf leaves /\ skipn j leaf = u.
Proof.
  destruct (in_dec veq u (map (skipn j) leaves)) as [(leaf & ? & ?)%in_map_iff | none]; [eauto|].
  left. apply sum_zero. intros leaf listed. unfold indicator.
  destruct veq as [<- | _]; [|easy]. destruct none. now apply in_map.
Qed.

Lemma length_below j u leaves : (forall leaf, In leaf leaves -> length leaf = length u + j)%nat ->
  nQ (length (below u leaves)) == count_below j u leaves.
Proof.
  unfold below, count_below, indicator. induction leaves as [|leaf leaves IH]; [easy|].
  intro depths. cbn [filter sum]. rewrite <- IH by auto with datatypes.
  rewrite (depths leaf (in_eq _ _)), Nat.add_comm, Nat.add_sub.
  destruct veq; cbn [length]; rewrite ?nQ_S; ring.
Qed.

Lemma nQ_min a b : nQ (Nat.min a b) == Qmin (nQ a) (nQ b).
Proof.
  destruct (Nat.le_ge_cases a b).
  - now rewrite Nat.min_l, Q.min_l by auto using nQ_le.
  - now rewrite Nat.min_r, Q.min_r by auto using nQ_le.
Qed.

(** The statement finds a vertex's height from its depth. Here the height is given. *)
Lemma inside_is_room x j u : is_tree x = true -> (j <= height x)%nat -> In u (vertices x j) ->
  inside x u == room j u (servers x) (requests x).
Proof.
  intros tree low depth%(vertex_depth x j u tree low). apply is_tree_game in tree as G.
  unfold inside. rewrite nQ_min, !(length_below j); [reflexivity | |]; rewrite depth; apply G.
Qed.

Lemma within_range j u r y :
  0 <= within j u r y <= indicator (skipn j r) u /\ within j u r y <= indicator (skipn j y) u.
Proof. unfold within, under, apart, moved, indicator. repeat destruct veq; easy || congruence. Qed.

(** A pair inside a subtree uses one of its requests and one of its servers. *)
Lemma within_le_room j u ss rs ms :
  is_matching veq ss rs ms = true -> cost (within j u) rs ms <= room j u ss rs.
Proof.
  unfold room. rewrite Q.min_glb_iff. revert ss ms.
  induction rs as [|r rs IH]; intros ss [|y ms]; try easy.
  - split; [apply count_below_nonneg | easy].
  - intros [unused rest%IH]%matching_cons. rewrite cost_cons, (count_below_take j u y ss unused).
    pose proof (within_range j u r y). unfold count_below in *. cbn [sum]. lra.
Qed.

(** * A matching that leaves no room anywhere *)

(** A matching is tight if every subtree holds as many of its pairs as fit. *)
Definition is_tight (ss rs ms : list vertex) : Prop :=
  is_matching veq ss rs ms = true /\ forall j u, cost (within j u) rs ms == room j u ss rs.

Lemma closest_pair ss rs : ss <> [] -> rs <> [] -> exists r s, In r rs /\ In s ss /\
  forall r' s', In r' rs -> In s' ss -> (turning_height r s <= turning_height r' s')%nat.
Proof.
  intros some_server some_request.
  set (heights := map (fun '(r, s) => nQ (turning_height r s)) (list_prod rs ss)).
  assert (lowest : In (least heights) heights) by (apply least_in; now destruct rs, ss).
  apply in_map_iff in lowest as ([r s] & lowest & []%in_prod_iff).
  exists r, s. repeat split; [easy..|]. intros r' s' requested unused.
  apply Nat2Z.inj_le. rewrite Zle_Qle. fold (nQ (turning_height r s)). rewrite lowest.
  apply least_le, in_map_iff. exists (r', s'). auto using in_prod.
Qed.

(** Any request can be matched first, wherever it stands in the list. *)
Lemma add_pair r s ss rs ms :
  In r rs -> In s ss -> is_matching veq (take veq s ss) (take veq r rs) ms = true ->
  exists ms', is_matching veq ss rs ms' = true
              /\ forall w, cost w rs ms' == w r s + cost w (take veq r rs) ms.
Proof.
  revert ss ms. induction rs as [|first rs IH]; intros ss ms requested unused; [easy|].
  cbn [take]. destruct veq as [<- | other].
  - exists (s :: ms). now rewrite matching_cons.
  - destruct requested as [-> | requested]; [easy|]. destruct ms as [|y ms]; [easy|].
    intros [available rest]%matching_cons. rewrite take_commutes in rest.
    destruct (IH _ _ requested (take_swap veq y s ss unused available) rest) as (ms' & ? & costs).
    exists (y :: ms'). split.
    + apply matching_cons. eauto using take_in.
    + intro w. rewrite !cost_cons, costs. ring.
Qed.

(** A closest pair wastes no room: below its turn, no request and server share a subtree. *)
Lemma closest_pair_wastes_no_room j u {h ss rs} r s : tree_game h ss rs -> In r rs -> In s ss ->
  (forall r' s', In r' rs -> In s' ss -> (turning_height r s <= turning_height r' s')%nat) ->
  room j u ss rs <= within j u r s + room j u (take veq s ss) (take veq r rs).
Proof.
  intros [of_server of_request _] requested unused closest. unfold room.
  destruct (veq (skipn j r) (skipn j s)) as [meet | separate].
  - rewrite (count_below_take j u s ss unused), (count_below_take j u r rs requested).
    unfold within, under, apart. rewrite meet, moved_same, Q.plus_min_distr_l. lra.
  - apply Qle_trans with 0.
    + destruct (none_or_some_below j u ss) as [<- | (s' & ? & ?)]; [apply Q.le_min_l|].
      destruct (none_or_some_below j u rs) as [<- | (r' & ? & ?)]; [apply Q.le_min_r|].
      destruct separate. apply turning_height_le; [now rewrite of_request, of_server|].
      transitivity (turning_height r' s'); [now apply closest|].
      apply turning_height_le; [now rewrite of_request, of_server | congruence].
    + apply (Qplus_le_compat 0 _ 0); [apply within_range|].
      apply Q.min_glb; apply count_below_nonneg.
Qed.

(** Match a closest pair, and go on with the rest. *)
Theorem tight_exists {h ss rs} : tree_game h ss rs -> exists ms, is_tight ss rs ms.
Proof.
  remember (length rs) as n eqn:count. revert ss rs count.
  induction n as [|n IH]; intros ss rs count G.
  { destruct rs; [|easy]. exists []. split; [easy|]. intros j u.
    symmetry. apply Q.min_r, count_below_nonneg. }
  pose proof (enough_servers G) as enough.
  destruct (closest_pair ss rs) as (r & s & requested & unused & closest);
    [now destruct rs, ss.. |].
  rewrite (take_length veq r rs requested) in count, enough.
  rewrite (take_length veq s ss unused) in enough.
  destruct (IH (take veq s ss) (take veq r rs)) as (rest & rest_matched & rest_tight).
  { now injection count. }
  { destruct G. split; eauto using take_in, le_S_n. }
  destruct (add_pair r s ss rs rest requested unused rest_matched) as (ms & matched & costs).
  exists ms. split; [assumption|]. intros j u.
  apply Qle_antisym; [now apply within_le_room|].
  rewrite costs, rest_tight. now apply (closest_pair_wastes_no_room j u r s G).
Qed.

(** * Tight matchings are the optimal ones *)

(** A pair is apart at height j, or it is inside one subtree of that height. *)
Lemma apart_or_within j us ss rs ms : is_matching veq ss rs ms = true -> NoDup us ->
  (forall r s, In r rs -> In s ss -> skipn j r = skipn j s -> In (skipn j r) us) ->
  cost (apart j) rs ms == nQ (length rs) - sum (fun u => cost (within j u) rs ms) us.
Proof.
  intros matched distinct covered. unfold within. rewrite sum_under by assumption.
  assert (all : nQ (length rs) == cost (fun _ _ => 1) rs ms).
  { unfold cost. rewrite sum_const, combine_length, (matching_length _ _ _ _ matched), Nat.min_id.
    ring. }
  rewrite all, <- cost_minus. apply cost_eq. intros r y requested used.
  destruct in_dec as [_ | unlisted]; [ring|].
  apply (matching_in veq _ _ _ y matched) in used.
  unfold apart. rewrite moved_other; [ring | eauto].
Qed.

(** So a matching has as many more pairs apart than a tight one as it leaves room. *)
Lemma apart_beyond_tight j {ss rs tight ms} :
  is_tight ss rs tight -> is_matching veq ss rs ms = true ->
  cost (apart j) rs ms - cost (apart j) rs tight
  == sum (fun u => room j u ss rs - cost (within j u) rs ms) (nodup veq (map (skipn j) rs)).
Proof.
  intros [tight_matched no_room] matched.
  rewrite !(apart_or_within j (nodup veq (map (skipn j) rs)) ss)
    by (auto using NoDup_nodup; intros; now apply nodup_In, in_map).
  rewrite sum_minus, (sum_eq _ _ _ (fun u _ => no_room j u)). ring.
Qed.

Lemma tight_fewest_apart j {ss rs tight ms} :
  is_tight ss rs tight -> is_matching veq ss rs ms = true ->
  cost (apart j) rs tight <= cost (apart j) rs ms.
Proof.
  intros T matched. apply Qle_minus_iff. rewrite (apart_beyond_tight j T matched).
  apply sum_nonneg. intros u _. now apply -> Qle_minus_iff; apply within_le_room.
Qed.

Theorem tight_is_optimal lam {h ss rs tight} : 0 <= lam -> tree_game h ss rs ->
  is_tight ss rs tight -> solved lam ss rs == cost (distance lam) rs tight.
Proof.
  intros nonneg G T. apply Qle_antisym; [apply optimum_le, T|]. unfold solved.
  destruct (optimum_attained veq (distance lam) ss rs (enough_servers G)) as (ms & matched & <-).
  rewrite (cost_by_levels lam G matched), (cost_by_levels lam G (proj1 T)).
  apply scale_le; [easy|]. apply sumn_le. intros j _.
  apply scale_le; [now apply pow_nonneg | apply (tight_fewest_apart j T matched)].
Qed.

Lemma term_le_sum {A} (f : A -> Q) l x : (forall y, 0 <= f y) -> In x l -> f x <= sum f l.
Proof.
  intros nonneg (before & after & ->)%in_split. rewrite sum_app. cbn [sum].
  pose proof (sum_nonneg f before (fun y _ => nonneg y)).
  pose proof (sum_nonneg f after (fun y _ => nonneg y)). lra.
Qed.

(** If no term shrinks and the sum does not grow, then no term grows. *)
Lemma sumn_squeeze f f' n j :
  (forall i, f i <= f' i) -> sumn f' n <= sumn f n -> (j < n)%nat -> f' j <= f j.
Proof.
  intro below. induction n as [|n IH]; [easy|]. cbn [sumn]. intros total low.
  pose proof (sumn_le f f' n (fun i _ => below i)). pose proof (below n).
  destruct (Nat.eq_dec j n) as [-> | earlier]; [lra|]. apply IH; [lra | lia].
Qed.

(** An optimal matching costs no more than a tight one, so it has no more pairs apart anywhere. *)
Lemma optimal_fewest_apart lam j {h ss rs tight ms} :
  0 < lam -> tree_game h ss rs -> is_tight ss rs tight -> is_matching veq ss rs ms = true ->
  cost (distance lam) rs ms == solved lam ss rs -> (j <= h)%nat ->
  cost (apart j) rs ms <= cost (apart j) rs tight.
Proof.
  intros positive G T matched optimal [low | ->]%Nat.lt_eq_cases.
  - assert (nonneg : 0 <= lam) by now apply Qlt_le_weak.
    rewrite (tight_is_optimal lam nonneg G T) in optimal.
    rewrite (cost_by_levels lam G matched), (cost_by_levels lam G (proj1 T)) in optimal.
    apply (Qmult_le_l _ _ (pow lam j)); [now apply pow_pos|].
    apply (sumn_squeeze (fun i => pow lam i * cost (apart i) rs tight)
                        (fun i => pow lam i * cost (apart i) rs ms) h); [|lra | assumption].
    intro i. apply scale_le; [now apply pow_nonneg | apply (tight_fewest_apart i T matched)].
  - now rewrite (none_apart_at_root G matched), (none_apart_at_root G (proj1 T)).
Qed.

Section Optimal.
  Variables (x : instance) (lam : Q) (ms : list vertex).
  Hypothesis tree : is_tree x = true.
  Hypothesis positive : 0 < lam.
  Hypothesis matched : is_matching veq (servers x) (requests x) ms = true.
  Hypothesis optimal : cost (distance lam) (requests x) ms == solved lam (servers x) (requests x).

  Lemma optimal_leaves_no_room j u : (j <= height x)%nat -> In u (vertices x j) ->
    cost (within j u) (requests x) ms == inside x u.
  Proof.
    intros low listed. rewrite (inside_is_room x j u) by assumption.
    apply Qle_antisym; [now apply within_le_room|].
    pose proof (is_tree_game x tree) as G. destruct (tight_exists G) as (tight & T).
    pose proof (optimal_fewest_apart lam j positive G T matched optimal low) as fewest.
    (* The room left at [u] is one term of a sum of such terms, and that sum is at most 0. *)
    pose proof (apart_beyond_tight j T matched) as total.
    set (left_at := fun v => _) in total. fold (vertices x j) in total.
    assert (one_term : left_at u <= sum left_at (vertices x j)).
    { apply term_le_sum; [|assumption]. intro v. now apply -> Qle_minus_iff; apply within_le_room. }
    unfold left_at at 1 in one_term. lra.
  Qed.

  (** τ counts the pairs inside a subtree less those inside its children. Both are now known. *)
  Lemma optimal_tau j u : (j <= height x)%nat -> In u (vertices x j) -> tau_of x ms u == tau x j u.
  Proof.
    intros low listed. unfold tau. rewrite <- (optimal_leaves_no_room j u low listed).
    destruct j as [|j].
    - rewrite tau_of_leaf by assumption. ring.
    - rewrite (tau_of_inner x ms tree matched j) by assumption. apply Qminus_comp; [reflexivity|].
      apply sum_eq. intros v [child _]%green_children_in.
      apply optimal_leaves_no_room; [now apply Nat.lt_le_incl | assumption].
  Qed.
End Optimal.

Theorem one_tau_proof : holds one_tau.
Proof.
  intros [[x lam] ms] [hypotheses optimal%Qeq_bool_iff]%andb_prop.
  apply andb_prop in hypotheses as [[tree large%Qlt_bool_iff]%andb_prop matched].
  apply Forall_flat_map, Forall_forall. intros j [_ low]%in_seq.
  apply Forall_map, Forall_forall. intros u listed.
  apply equal_met, (optimal_tau x lam); try assumption; [lra | lia].
Qed.

Example one_tau_example : exists x, require one_tau x = true.
Proof. now exists (example_tree, 3, [[1; 0]; [0; 1]; [0; 0]; [1; 0]]%nat). Qed.

(** The sums over τ in the later statements may therefore be read off any tight matching. *)
Corollary optimal_tail_counts x {tight} :
  is_tree x = true -> is_tight (servers x) (requests x) tight ->
  tail_counts x (optimal_turns x) (fun j => cost (apart j) (requests x) tight).
Proof.
  intros tree T. destruct (matching_tail_counts x tight tree (proj1 T)) as [top differences].
  split; [assumption|]. intros j low. rewrite <- differences by assumption.
  symmetry. apply sum_eq. intros u listed.
  apply (optimal_tau x 2 tight tree); [easy | apply T | | easy..].
  symmetry. now apply (tight_is_optimal 2 (h := height x)), T; [|apply is_tree_game].
Qed.
