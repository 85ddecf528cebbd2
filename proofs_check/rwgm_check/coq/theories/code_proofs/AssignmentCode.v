(** The code names each server by its number, and the model by its point. Distinct numbers give a
    matching of the model. Nothing here depends on what the code does. *)

From Rwgm Require Export Reasoning.

Lemma assignment_in_range {n r numbers} :
  is_assignment n r numbers -> incl numbers (range_1 (Z.of_nat n)).
Proof.
  intros (_ & _ & bounds) s bounded%bounds. rewrite range_nat. apply in_map_iff.
  exists (Z.to_nat s). rewrite in_seq. lia.
Qed.

Lemma chosen_range {V} (default : V) ss : chosen default ss (range_1 (Z.of_nat (length ss))) = ss.
Proof.
  unfold chosen. rewrite range_nat, map_map.
  rewrite (map_ext _ (fun i => nth i ss default)) by (intro; now rewrite Nat2Z.id).
  induction ss as [|s ss IH]; [easy|]. cbn [length seq map]. rewrite <- seq_shift, map_map.
  now apply (f_equal (cons s)).
Qed.

(** Valid numbers choose among the servers, so the default plays no part. *)
Lemma chosen_among {A} (default : A) {ss r numbers} :
  is_assignment (length ss) r numbers -> incl (chosen default ss numbers) ss.
Proof. intros (_ & _ & bounds) p (s & <- & bounded%bounds)%in_map_iff. apply nth_In. lia. Qed.

Lemma chosen_images {A B} (view : A -> B) default default' {ss r numbers} :
  is_assignment (length ss) r numbers ->
  chosen default' (map view ss) numbers = map view (chosen default ss numbers).
Proof.
  intros (_ & _ & bounds). unfold chosen. rewrite map_map. apply map_ext_in.
  intros s bounded%bounds. rewrite <- (map_nth view). apply nth_indep. rewrite map_length. lia.
Qed.

Lemma distinct_is_matching (numbers : list Z) : NoDup numbers ->
  forall free, incl numbers free -> is_matching Z.eq_dec free numbers numbers = true.
Proof.
  induction 1 as [|s numbers new _ IH]; [easy|]. intros free [unused later]%incl_cons_inv.
  apply matching_cons. split; [easy|]. apply IH. intros s' used.
  apply take_other; [congruence | auto].
Qed.

(** Servers with numbers of their own are a matching of the model. *)
Lemma assignment_is_matching {V} same (default : V) ss rs numbers :
  is_assignment (length ss) (length rs) numbers ->
  is_matching same ss rs (chosen default ss numbers) = true.
Proof.
  intro valid. pose proof valid as (lengths & distinct & _).
  rewrite (matching_other_requests _ _ _ (chosen default ss numbers))
    by (unfold chosen; now rewrite map_length).
  rewrite <- (chosen_range default ss) at 1.
  apply (matching_map Z.eq_dec), (distinct_is_matching _ distinct), (assignment_in_range valid).
Qed.
