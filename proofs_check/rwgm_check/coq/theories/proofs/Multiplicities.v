(** Lemma 6: on the uniform metric RWGM makes at most H_n + ... + H_(n-δ+1) moves on average.

    δ counts the requests in excess of the servers on their own leaf. Just these have a weight in
    the potential, and each finds fewer unused servers than the one before. A tree of height 1 is a
    single star, so the potential pays for every move. *)

From Rwgm Require Export Potential.

(** * δ, one request at a time *)

Section Excess.
  Local Open Scope nat_scope.

  (** δ is this count, over the leaves that have requests. *)
  Definition excess (leaves ss rs : list vertex) : nat :=
    list_sum (map (fun x => count_occ veq rs x - count_occ veq ss x) leaves).

  (** A new request adds 1, unless its leaf has a server to spare. *)
  Lemma excess_cons leaves ss r rs :
    excess leaves ss (r :: rs)
    = excess leaves ss rs
      + if count_occ veq ss r <=? count_occ veq rs r then count_occ veq leaves r else 0.
  Proof.
    unfold excess, list_sum. induction leaves as [|x leaves IH]; [now destruct (_ <=? _)|].
    cbn [map fold_right]. rewrite IH. clear IH.
    cbn [count_occ]. destruct (veq r x), (veq x r); try congruence; subst.
    - destruct (Nat.leb_spec (count_occ veq ss x) (count_occ veq rs x)); lia.
    - apply Nat.add_assoc.
  Qed.

  Lemma delta_as_excess ss r rs : delta ss rs = excess (nodup veq (r :: rs)) ss rs.
  Proof.
    cbn [nodup]. destruct in_dec as [_ | new]; [reflexivity|].
    unfold excess. cbn [map]. now rewrite (proj1 (count_occ_not_In veq rs r) new).
  Qed.

  Lemma delta_cons ss r rs :
    delta ss (r :: rs) = delta ss rs + if count_occ veq ss r <=? count_occ veq rs r then 1 else 0.
  Proof.
    change (delta ss (r :: rs)) with (excess (nodup veq (r :: rs)) ss (r :: rs)).
    rewrite excess_cons, <- delta_as_excess.
    rewrite (proj1 (NoDup_count_occ' veq _) (NoDup_nodup veq (r :: rs)) r); [reflexivity|].
    apply nodup_In. now left.
  Qed.

  Lemma count_take y ss x : In y ss -> count_occ veq ss x = count_occ veq (y :: take veq y ss) x.
  Proof. intro unused. now apply Permutation_count_occ, take_permutation. Qed.

  Lemma delta_present ss r rs : In r ss -> delta ss (r :: rs) = delta (take veq r ss) rs.
  Proof.
    intro present. rewrite (delta_as_excess (take veq r ss) r rs). unfold delta, excess. f_equal.
    apply map_ext. intro x. rewrite (count_take r ss x present). simpl. now destruct veq.
  Qed.

  Lemma delta_absent ss r rs : ~ In r ss -> delta ss (r :: rs) = S (delta ss rs).
  Proof. intros absent%(count_occ_not_In veq). rewrite delta_cons, absent. apply Nat.add_1_r. Qed.

  (** Fewer servers make more excess. *)
  Lemma delta_take y ss rs : In y ss -> delta ss rs <= delta (take veq y ss) rs.
  Proof.
    intro unused. unfold delta. induction (nodup veq rs) as [|x leaves IH]; [easy|].
    apply Nat.add_le_mono; [|exact IH]. rewrite (count_take y ss x unused).
    simpl. destruct veq; lia.
  Qed.
End Excess.

(** Every matching moves at least δ requests. *)
Lemma delta_le_moves ss rs ms :
  is_matching veq ss rs ms = true -> nQ (delta ss rs) <= cost moved rs ms.
Proof.
  revert ss ms. induction rs as [|r rs IH]; intros ss [|y ms]; try easy.
  intros [unused rest%IH]%matching_cons. rewrite cost_cons.
  destruct (veq r y) as [-> | other].
  - rewrite delta_present, moved_same by assumption. lra.
  - assert (one_more : (delta ss (r :: rs) <= S (delta (take veq y ss) rs))%nat).
    { pose proof (delta_take y ss rs unused). rewrite delta_cons. destruct (_ <=? _); lia. }
    apply nQ_le in one_more. rewrite nQ_S in one_more. rewrite moved_other by assumption. lra.
Qed.

(** * The bound *)

(** The i-th excess request finds at most [free] - i unused servers. *)
Lemma potential_bound F (B : nat -> Q) free ss rs :
  (forall u k, F u k <= B k) -> (forall k k', (k <= k')%nat -> B k <= B k') ->
  potential F free ss rs <= sumn (fun i => B (free - i)%nat) (delta ss rs).
Proof.
  intros bounded monotone. revert free ss. induction rs as [|r rs IH]; intros free ss; [easy|].
  destruct (in_dec veq r ss) as [present | absent].
  - rewrite potential_present, delta_present by assumption.
    eapply Qle_trans; [apply IH|]. apply sumn_le. intros. apply monotone. lia.
  - rewrite potential_absent, delta_absent, sumn_shift by assumption. apply Qplus_le_compat.
    + eapply Qle_trans; [apply bounded|]. apply monotone. lia.
    + eapply Qle_trans; [apply IH|]. apply sumn_le. intros. apply monotone. lia.
Qed.

Theorem multiplicities_proof : holds multiplicities.
Proof.
  intros x [G%is_tree_game star%Nat.eqb_eq]%andb_prop. rewrite star in G.
  apply one_condition, at_most_met.
  eapply Qle_trans; [apply (moves_le_potential _ G (Qle_refl _))|].
  rewrite (expected_apart_at_root G), Qmult_0_r, Qplus_0_r.
  apply (potential_bound _ harmonic); auto using Qle_refl, harmonic_monotone.
Qed.

Example multiplicities_example : exists x, require multiplicities x = true.
Proof.
  now exists {| height := 1;
                servers := [[0]; [0]; [1]; [2]]%nat;
                requests := [[3]; [1]; [1]; [0]]%nat |}.
Qed.
