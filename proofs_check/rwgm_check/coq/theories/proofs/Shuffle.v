(** A uniform order of the points, and who comes first in it.

    Of k given points, each is the first with probability 1/k. Rank the points by some key. To be
    the first of those whose key is at most r, a point of rank k must beat at least k - 1 others,
    whatever r is. The chances 1/k add up to at most a harmonic number. *)

From Rwgm Require Export Probability Matchings.

(** * The order *)

(** A shuffle draws a permutation. *)
Lemma shuffle_law n l : length l = n -> law (shuffle n l) (Permutation l).
Proof.
  revert l. induction n as [|n IH]; intros l count; cbn [shuffle].
  - apply law_ret. now destruct l.
  - apply law_bind with (fun x => In x l); [apply law_uniform; now destruct l|].
    intros x listed. rewrite (take_length Nat.eq_dec x l listed) in count.
    apply (law_bind _ _ _ _ (IH _ (eq_add_S _ _ count))). intros order rest.
    apply law_ret. rewrite <- rest. now apply take_permutation.
Qed.

(** * The first point to pass a test *)

(** The value of [f] at that point, or 0 if no point passes. *)
Fixpoint at_first (test : nat -> bool) (f : nat -> Q) (order : list nat) : Q :=
  match order with [] => 0 | w :: order => if test w then f w else at_first test f order end.

(** If [f] is at most [q] on average over the points that pass, so it is at the first of them. *)
Lemma first_is_average (test : nat -> bool) f q n l : 0 <= q -> length l = n ->
  sum (fun w => if test w then f w - q else 0) l <= 0 -> E (shuffle n l) (at_first test f) <= q.
Proof.
  set (excess := fun w => if test w then f w - q else 0). intro nonneg.
  revert l. induction n as [|n IH]; intros l count average; cbn [shuffle]; [now rewrite E_ret|].
  rewrite E_bind. apply E_uniform_le; [now destruct l|].
  apply Qle_trans with (sum (fun w => excess w + q) l); [|rewrite sum_plus, sum_const; lra].
  apply sum_le. intros w listed. rewrite E_bind_ret.
  rewrite (take_length Nat.eq_dec w l listed) in count. apply eq_add_S in count.
  rewrite (sum_permutation _ _ _ (take_permutation Nat.eq_dec w l listed)) in average.
  cbn [at_first sum] in *. unfold excess at 1 in average. unfold excess. destruct (test w).
  - (* The point drawn passes, and the rest of the order does not matter. *)
    rewrite (E_const _ _ _ (shuffle_law _ _ count)). lra.
  - (* It fails, and the other points have the same average. *)
    rewrite Qplus_0_l in *. now apply IH.
Qed.

(** * Ranks *)

Section Ranks.
  Variable key : nat -> Q.

  (** How many points have a key of at most [r]. The rank of [w] is [up_to (key w)]. *)
  Definition up_to (r : Q) (l : list nat) : Q :=
    sum (fun v => if Qle_bool (key v) r then 1 else 0) l.

  (** One over the rank. *)
  Definition share (l : list nat) (w : nat) : Q := / up_to (key w) l.

  Lemma up_to_monotone r r' l : r <= r' -> up_to r l <= up_to r' l.
  Proof.
    intro larger. apply sum_le. intros v _.
    destruct (Qle_bool_spec (key v) r), (Qle_bool_spec (key v) r'); lra.
  Qed.

  Lemma up_to_nonneg r l : 0 <= up_to r l.
  Proof. apply sum_nonneg. intros v _. now destruct Qle_bool. Qed.

  Lemma share_nonneg l w : 0 <= share l w.
  Proof. apply Qinv_le_0_compat, up_to_nonneg. Qed.

  Lemma up_to_take r l w : In w l ->
    up_to r l == (if Qle_bool (key w) r then 1 else 0) + up_to r (take Nat.eq_dec w l).
  Proof.
    intro listed. unfold up_to.
    now rewrite (sum_permutation _ _ _ (take_permutation Nat.eq_dec w l listed)).
  Qed.

  (** A point counts towards its own rank. *)
  Lemma rank_positive l w : In w l -> 0 < up_to (key w) l.
  Proof.
    intro listed. rewrite (up_to_take _ l w listed).
    pose proof (up_to_nonneg (key w) (take Nat.eq_dec w l)).
    destruct (Qle_bool_spec (key w) (key w)); lra.
  Qed.

  (** A point comes first among those with a key of at most [r] with at most its share. *)
  Lemma first_by_rank f r l : (forall w, 0 <= f w) ->
    E (shuffle (length l) l) (at_first (fun w => Qle_bool (key w) r) f)
    <= sum (fun w => share l w * f w) l.
  Proof.
    intro nonneg. set (q := sum _ l).
    assert (terms : forall w, 0 <= share l w * f w) by auto using Qmult_le_0_compat, share_nonneg.
    apply first_is_average; [now apply sum_nonneg | reflexivity |].
    apply Qle_trans with
      (sum (fun w => up_to r l * (share l w * f w) - q * if Qle_bool (key w) r then 1 else 0) l).
    2: { (* That sum is 0, by the choice of q. *)
         rewrite sum_minus, !sum_scale. fold q (up_to r l). lra. }
    apply sum_le. intros w positive%rank_positive.
    destruct (Qle_bool_spec (key w) r) as [passes | fails].
    - (* All points of no larger rank pass too. *)
      assert (cancel : f w == (share l w * f w) * up_to (key w) l) by (unfold share; field; lra).
      pose proof (scale_le _ _ _ (terms w) (up_to_monotone _ _ l passes)). lra.
    - pose proof (Qmult_le_0_compat _ _ (up_to_nonneg r l) (terms w)). lra.
  Qed.

  (** Some point has the largest key. *)
  Lemma last_in_rank l : l <> [] -> exists w, In w l /\ forall v, In v l -> key v <= key w.
  Proof.
    intro nonempty.
    assert (attained : In (least (map (fun v => - key v) l)) (map (fun v => - key v) l)).
    { apply least_in. now destruct l. }
    apply in_map_iff in attained as (w & lowest & listed). exists w. split; [easy|].
    intros v other%(in_map (fun v => - key v))%least_le. rewrite <- lowest in other. lra.
  Qed.

  (** Remove a point of the last rank. Its share is 1/n, and the other shares do not fall. *)
  Lemma total_share n l : length l = n -> sum (share l) l <= harmonic n.
  Proof.
    revert l. induction n as [|n IH]; intros l count; [now destruct l|].
    destruct (last_in_rank l) as (w & listed & last); [now destruct l|].
    rewrite (sum_permutation _ _ _ (take_permutation Nat.eq_dec w l listed)).
    rewrite harmonic_S, Qplus_comm. apply Qplus_le_compat.
    - unfold share, up_to. rewrite (sum_eq _ (fun _ => 1)).
      + rewrite sum_const, count, Qmult_1_r. apply Qle_refl.
      + intros v earlier%last%Qle_bool_iff. now rewrite earlier.
    - rewrite (take_length Nat.eq_dec w l listed) in count.
      eapply Qle_trans; [|apply (IH _ (eq_add_S _ _ count))].
      apply sum_le. intros v positive%rank_positive. unfold share.
      apply Qle_shift_inv_l; [easy|]. rewrite Qmult_comm, (up_to_take _ l w listed).
      apply Qle_shift_div_r; destruct Qle_bool; lra.
  Qed.
End Ranks.
