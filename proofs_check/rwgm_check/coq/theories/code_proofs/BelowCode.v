(** [below] counts the leaves under each vertex.

    Each leaf adds its count to each of its ancestors, once. *)

From Rwgm Require Export CounterCode PathsCode.

Definition is_ancestor (u v : vertex) : Prop := exists j, skipn j v = u.
(** One of the leaves is below [u]. *)
Definition reaches (leaves : list vertex) (u : vertex) : Prop :=
  exists v, In v leaves /\ is_ancestor u v.

Lemma rev_same (u v : vertex) : rev u = rev v <-> u = v.
Proof.
  split; [|now intros ->]. intro alike. now rewrite <- (rev_involutive u), alike, rev_involutive.
Qed.

Lemma ancestor_by_depth u v : is_ancestor u v <-> skipn (length v - length u) v = u.
Proof.
  split; [|eexists; eassumption]. intros [j <-]. rewrite skipn_length.
  destruct (Nat.le_ge_cases j (length v)); [f_equal; lia | now rewrite !skipn_all2 by lia].
Qed.

Lemma prefixes_in u v : In (rev u) (prefixes (rev v)) <-> is_ancestor u v.
Proof.
  induction v as [|a v IH].
  - change (rev [] = rev u \/ False <-> is_ancestor u []).
    rewrite rev_same, ancestor_by_depth. cbn. tauto.
  - cbn [rev]. rewrite prefixes_child. cbn [In]. rewrite IH, (rev_same (a :: v) u). split.
    + intros [itself | [j above]]; [now exists O | now exists (S j)].
    + intros [[|j] above]; [now left | right; now exists j].
Qed.

Lemma prefixes_distinct v : NoDup (prefixes (rev v)).
Proof.
  induction v as [|a v IH]; [now repeat constructor|]. cbn [rev]. rewrite prefixes_child.
  constructor; [|easy]. intros [j too_long%(f_equal (@length nat))]%(prefixes_in (a :: v)).
  rewrite skipn_length in too_long. cbn [length] in too_long. lia.
Qed.

Lemma none_below leaves u : ~ reaches leaves u -> below u leaves = [].
Proof.
  intro none. apply incl_l_nil. intros v [listed test]%filter_In. apply none. exists v.
  rewrite ancestor_by_depth. now destruct veq.
Qed.

Lemma below_is leaves : returns (turns'below (Counter_1 (paths leaves))) (fun totals =>
  NoDup (keys totals) /\ (forall u, In (rev u) (keys totals) <-> reaches leaves u)
  /\ forall u, get_2 totals (rev u) 0%Z = Z.of_nat (length (below u leaves))).
Proof.
  unfold turns'below. resolve.
  set (shares (entry : list nat * Z) := map (fun p => (p, snd entry)) (prefixes (fst entry))).
  rewrite (loop_tally shares).
  2: { intros totals [v n] _ _. rewrite ancestors_is. run. unfold shares. cbn [fst snd].
       revert totals. induction (prefixes v) as [|p l IH]; intro totals; [easy | apply IH]. }
  eexists. split; [reflexivity|]. split; [apply tally_distinct, NoDup_nil|]. split; intro u.
  - rewrite tally_keys. split.
    + intros [[] | (share & at_u & ([p n] & entry & shared)%in_flat_map)%in_map_iff].
      apply (in_map fst), (proj1 (counter_keys (paths leaves) _)) in entry.
      apply in_map_iff in entry as (v & [= <-] & listed).
      apply in_map_iff in shared as (q & <- & above). exists v. now rewrite <- prefixes_in, <- at_u.
    + intros (v & listed%(in_map (@rev nat)) & above%prefixes_in). right.
      apply (proj2 (counter_keys _ _)) in listed.
      apply in_map_iff in listed as ([p n] & [= ->] & entry).
      apply (in_map fst _ (rev u, n)), in_flat_map. exists (rev v, n). split; [easy|].
      apply in_map_iff. eauto.
  - apply inject_Z_injective. etransitivity; [apply tally_amount, NoDup_nil|].
    rewrite Qplus_0_l, weighed_flat_map.
    transitivity (sum (fun p => sum (only (rev u)) (prefixes p)) (paths leaves)).
    + rewrite <- (counter_weighed _ (paths leaves)). apply sum_eq. intros [p n] _.
      unfold weighed, shares. rewrite sum_map, Qmult_comm, <- sum_scale.
      apply sum_eq. intros. apply Qmult_comm.
    + fold (nQ (length (below u leaves))). unfold below.
      induction leaves as [|v leaves IH]; [easy|]. cbn [paths map sum filter].
      rewrite IH, sum_only by apply prefixes_distinct.
      destruct in_dec as [above | above]; rewrite prefixes_in, ancestor_by_depth in above.
      all: destruct veq; try easy; cbn [length]; rewrite ?nQ_S; ring.
Qed.
