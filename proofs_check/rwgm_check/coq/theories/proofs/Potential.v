(** A potential that pays for RWGM's moves, on a tree of any height.

    Forecast the game as if no request ever took a server from another leaf. A request that finds
    its own leaf empty then weighs H_k, where k counts its green siblings. The potential is the sum
    of these weights.

    When RWGM does take one of k green siblings at random, the potential rises by at most H_k - 1
    on average, by Lemma 4. With the move itself that makes H_k. The request's own weight pays for
    this, unless the server comes from another star. Those moves are charged separately.

    Nothing changes if a move to y costs w(y), and a request below u weighs some F_u(k) that is
    large enough. So the argument is given for those, and the last section puts in 1 and H_k. *)

From Rwgm Require Export Rwgm HarmonicIdentity.

Definition green_count (ss : list vertex) (u : vertex) : nat := length (green_children ss u).

(** The cost of serving [r] from [y], if a move to y costs w(y). *)
Definition arrival (w : vertex -> Q) (r y : vertex) : Q := moved r y * w y.

Lemma expected_flat_arrivals k ss rs :
  expected (arrival (fun _ => k)) ss rs == k * expected moved ss rs.
Proof.
  unfold expected. rewrite <- E_scale. apply E_ext. intro ms.
  rewrite <- cost_scale. apply cost_eq. intros. apply Qmult_comm.
Qed.

(** * Green children, as servers are used *)

Lemma green_count_le ss u : (green_count ss u <= length ss)%nat.
Proof.
  apply NoDup_incl_length; [apply green_children_distinct|]. now intros y []%green_children_in.
Qed.

Lemma green_count_incl ss ss' u : incl ss ss' -> (green_count ss u <= green_count ss' u)%nat.
Proof.
  intro fewer. apply NoDup_incl_length; [apply green_children_distinct|].
  intros x [unused%fewer child]%green_children_in. now apply green_children_in.
Qed.

Lemma green_count_take y ss u : (green_count (take veq y ss) u <= green_count ss u)%nat.
Proof. apply green_count_incl. intro x. apply take_in. Qed.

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

(** * The potential *)

Section Potential.
  Variable F : vertex -> nat -> Q.
  Hypothesis F_nonneg : forall u k, 0 <= F u k.
  Hypothesis F_monotone : forall u k k', (k <= k')%nat -> F u k <= F u k'.

  (** [free] is the number of servers that are really unused, which caps the weight. *)
  Fixpoint potential (free : nat) (ss rs : list vertex) : Q :=
    match rs with
    | [] => 0
    | r :: rs =>
        if in_dec veq r ss then potential (pred free) (take veq r ss) rs
        else F (parent r) (Nat.min (green_count ss (parent r)) free) + potential (pred free) ss rs
    end.

  Lemma potential_present free ss r rs :
    In r ss -> potential free ss (r :: rs) = potential (pred free) (take veq r ss) rs.
  Proof. cbn [potential]. now destruct in_dec. Qed.

  Lemma potential_absent free ss r rs : ~ In r ss ->
    potential free ss (r :: rs)
    = F (parent r) (Nat.min (green_count ss (parent r)) free) + potential (pred free) ss rs.
  Proof. cbn [potential]. now destruct in_dec. Qed.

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
    apply (Nat.min_le_compat_r _ _ free), (F_monotone (parent r)) in fewer. lra.
  Qed.

  (** A request that still finds a server on its leaf takes it, as before. *)
  Lemma rise_present free ss r rs y : In r ss -> In y (take veq r ss) ->
    rise free ss (r :: rs) y = rise (pred free) (take veq r ss) rs y.
  Proof.
    intros present unused. unfold rise.
    now rewrite !potential_present, take_commutes by auto using take_swap.
  Qed.

  (** A request that loses its leaf's last server gains its weight, and nothing else changes. *)
  Lemma rise_last free ss r rs : In r ss -> ~ In r (take veq r ss) ->
    rise free ss (r :: rs) r <= F (parent r) (green_count (take veq r ss) (parent r)).
  Proof.
    intros present last. unfold rise. rewrite potential_absent, potential_present by assumption.
    pose proof (Nat.le_min_l (green_count (take veq r ss) (parent r)) free) as capped.
    apply (F_monotone (parent r)) in capped. lra.
  Qed.

  (** The key step. Over the k green children of u, the rises add up to F_u(0) + ... + F_u(k-1):
      the child that the forecast empties first gains F_u(k-1), the next F_u(k-2), and so on. *)
  Lemma total_rise u rs free ss :
    sum (rise free ss rs) (green_children ss u) <= sumn (F u) (green_count ss u).
  Proof.
    revert free ss. induction rs as [|r rs IH]; intros free ss.
    { rewrite sum_zero by reflexivity. apply sumn_nonneg, F_nonneg. }
    destruct (in_dec veq r ss) as [present | absent].
    - apply (sum_over_green _ _ r ss u present).
      + eapply Qle_trans; [|apply (IH (pred free))].
        apply sum_le. intros y [unused _]%green_children_in.
        rewrite rise_present by assumption. apply Qle_refl.
      + intros <- last. now apply rise_last.
    - eapply Qle_trans; [|apply (IH (pred free))]. apply sum_le. intros. now apply rise_absent.
  Qed.

  (** * The potential pays for the moves *)

  (** The game starts with the servers [all]. F_u(k) is large enough for any k children of u that
      may be left green, and is at most L(u). *)
  Variables (all : list vertex) (w L : vertex -> Q).
  Hypothesis F_large : forall ss u, incl ss all -> let k := green_count ss u in
    sum w (green_children ss u) + sumn (F u) k <= nQ k * F u k.
  Hypothesis F_capped : forall u, F u (green_count all u) <= L u.

  (** So a move to a uniform green child, with its rise, costs at most F_u(k) on average. *)
  Lemma mean_rise free ss rs u : incl ss all -> In u (map parent ss) ->
    E (uniform (green_children ss u)) (fun y => w y + potential free (take veq y ss) rs)
    <= potential free ss rs + F u (green_count ss u).
  Proof.
    intros unspent green. apply E_uniform_le; [now apply green_children_nonempty|].
    pose proof (total_rise u rs free ss) as total. unfold rise in total.
    rewrite sum_minus, sum_const in total. rewrite sum_plus.
    pose proof (F_large ss u unspent) as large. cbv zeta in large. unfold green_count in *. lra.
  Qed.

  (** A move to y costs w(y), less a refund of L(u) if it enters another star u. *)
  Definition charge (r y : vertex) : Q := arrival w r y - arrival L (parent r) (parent y).

  (** On average, the charge for a step is at most the fall of the potential. *)
  Lemma step_is_paid {h ss r rs} : tree_game h ss (r :: rs) -> incl ss all ->
    E (step ss r) (fun y => charge r y + potential (pred (length ss)) (take veq y ss) rs)
    <= potential (length ss) ss (r :: rs).
  Proof.
    intros G unspent. unfold charge, arrival. destruct (in_dec veq r ss) as [present | absent].
    { rewrite step_stays, E_ret, !moved_same, potential_present by assumption. lra. }
    rewrite (step_climbs G absent), E_bind, (potential_absent _ _ _ _ absent).
    rewrite Nat.min_l by apply green_count_le.
    (* Fix the star [u] that serves the request. *)
    apply (E_bound _ _ _ _ (step_law (pruned_game G))). intros u green.
    pose proof (descent_law ss u green) as descent.
    rewrite (E_eq _ _ _ (fun y => w y + potential (pred (length ss)) (take veq y ss) rs
                                  - moved (parent r) u * L u) descent)
      by (intros y [unused ->]; rewrite (moved_other r y) by congruence; ring).
    rewrite E_minus, (E_const _ _ _ descent).
    pose proof (mean_rise (pred (length ss)) ss rs u unspent green) as mean.
    destruct (veq (parent r) u) as [-> | other].
    - (* In its own star, the request's weight pays. *)
      rewrite moved_same. lra.
    - (* In another, the refund does. *)
      rewrite moved_other by assumption.
      pose proof (F_monotone u _ _ (green_count_incl ss all u unspent)). pose proof (F_capped u).
      pose proof (F_nonneg (parent r) (green_count ss (parent r))). lra.
  Qed.

  Lemma run_is_paid {h ss rs} : tree_game h ss rs -> incl ss all ->
    expected charge ss rs <= potential (length ss) ss rs.
  Proof.
    revert ss. induction rs as [|r rs IH]; intros ss G unspent; [now rewrite expected_nil|].
    eapply Qle_trans; [|apply (step_is_paid G unspent)]. rewrite (expected_cons _ G).
    apply (E_le _ _ _ _ (step_law G)). intros y unused. apply Qplus_le_r.
    rewrite (take_length veq y ss unused). apply (IH _ (remaining_game G unused)).
    now intros s ?%take_in%unspent.
  Qed.

  (** The moves cost at most the potential, plus L(u) for each move into a star u. *)
  Theorem arrivals_le_potential {h rs} : tree_game h all rs ->
    expected (arrival w) all rs
    <= potential (length all) all rs + expected (arrival L) (map parent all) (map parent rs).
  Proof.
    intro G. pose proof (run_is_paid G (incl_refl all)) as paid.
    enough (expected charge all rs == expected (arrival w) all rs
            - expected (arrival L) (map parent all) (map parent rs)) by lra.
    unfold expected. rewrite <- (projection _ G), <- E_minus. apply E_ext. intro ms.
    now rewrite cost_map, <- cost_minus.
  Qed.
End Potential.

(** * Counting moves *)

(** The moves are at most the potential, plus [L] for each move between stars. *)
Theorem moves_le_potential L {h ss rs} : tree_game h ss rs -> harmonic (length ss) <= L ->
  expected moved ss rs
  <= potential (fun _ => harmonic) (length ss) ss rs + L * expected (apart 1) ss rs.
Proof.
  intros G large. rewrite <- (pruned_expected_apart 0 G), <- (Qmult_1_l (expected moved ss rs)).
  change (apart 0) with moved. rewrite <- !expected_flat_arrivals.
  eapply arrivals_le_potential; eauto using harmonic_nonneg, harmonic_monotone.
  - (* Lemma 4 says that H_k is just large enough. *)
    intros rest u _. cbv zeta. rewrite sum_const, harmonic_sum. unfold green_count. lra.
  - intro u. eapply Qle_trans; [apply harmonic_monotone, green_count_le | exact large].
Qed.
