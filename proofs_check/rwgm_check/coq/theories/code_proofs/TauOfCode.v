(** [tau_of] counts the pairs of a matching by their turning points.

    The Python goes down from the root to the first label that differs. The model goes up from the
    leaves to the first vertex that they share. Both stop at the same vertex. *)

From Rwgm Require Export OnTreeCode MatchingCode CounterCode.

(** The prefixes of [p] that are followed by different labels in [p] and in [q], shortest first. *)
Definition partings (p q : list nat) : list (list nat) :=
  map (fun i => firstn i p) (filter (fun i => negb (equals (nth i p O) (nth i q O)))
                                    (seq 0 (length p))).

Lemma partings_child p q a b : length p = length q ->
  partings (p ++ [a]) (q ++ [b]) = partings p q ++ if Nat.eq_dec a b then [] else [p].
Proof.
  intro depths. unfold partings. rewrite last_length, seq_S, filter_app, map_app. f_equal.
  - erewrite filter_ext_in; [apply map_ext_in|].
    + intros i [?%in_seq _]%filter_In. rewrite firstn_app.
      replace (i - length p)%nat with O by lia. apply app_nil_r.
    + intros i ?%in_seq. cbv beta. now rewrite !app_nth1 by lia.
  - cbn [filter Nat.add]. rewrite nth_middle. rewrite depths at 1. rewrite nth_middle.
    unfold equals, equals_key, same, eq_label. destruct Nat.eq_dec; [easy|]. cbn [negb map].
    now rewrite firstn_app, Nat.sub_diag, firstn_all, app_nil_r.
Qed.

(** Equal leaves never part. Others part first at their turning point. *)
Lemma first_parting a b : length a = length b ->
  hd_error (partings (rev a) (rev b)) = if veq a b then None else Some (rev (turning_point a b)).
Proof.
  revert b. induction a as [|i a IH]; intros [|j b] depths; [easy..|].
  injection depths as depths. cbn [rev].
  rewrite partings_child by now rewrite !rev_length. specialize (IH b depths).
  unfold turning_point in *. cbn [turning_height parent tl].
  destruct (veq a b) as [<- | other], (partings _ _); try discriminate IH.
  - replace (turning_height a a) with O by (destruct a; cbn [turning_height]; now destruct veq).
    destruct Nat.eq_dec, veq; easy || congruence.
  - destruct veq; [congruence | exact IH].
Qed.

Lemma turning_point_is a b : length a = length b ->
  hst'turning_point (rev a) (rev b) = Done (rev (turning_point a b)).
Proof.
  intro depths. transitivity (Done (hd (rev a) (partings (rev a) (rev b)))).
  - rewrite <- (rev_length a), <- (rev_length b) in depths. revert depths.
    generalize (rev a), (rev b). intros p q depths.
    unfold hst'turning_point, partings. resolve. rewrite range_nat.
    erewrite (collect_some Z.of_nat); [reflexivity|]. intros i ?%in_seq.
    rewrite (element_nat p i (nth i p O)), (element_nat q i (nth i q O)), upto_nat
      by (apply nth_error_nth'; lia).
    run. now destruct negb.
  - apply first_parting in depths. destruct (partings _ _), veq as [<- | other]; try easy.
    + unfold turning_point. destruct a; cbn [turning_height]; now destruct veq.
    + now injection depths as ->.
Qed.

Theorem shipped_tau_of_proof : shipped_tau_of.
Proof.
  intros x lam numbers tree large valid. pose proof (is_tree_game x tree) as G.
  destruct (on_hst_is x lam tree large) as (metric & -> & a_tree & _ & finds).
  pose proof (assignment_is_matching veq [] _ _ _ valid) as matched.
  run. unfold turns'tau_of. cbn [Instance'metric]. rewrite a_tree.
  rewrite pairs_is with (default := []) by (unfold paths; now rewrite !map_length). resolve. run.
  replace (chosen [] (paths (servers x)) numbers) with (paths (chosen [] (servers x) numbers)).
  2: { unfold paths, chosen. rewrite map_map. apply map_ext. intro. symmetry.
       apply (map_nth (@rev nat) _ []). }
  set (ms := chosen _ _ _) in *. set (turn ends := rev (turning_point (fst ends) (snd ends))).
  match goal with |- context [collect ?ends ?each] =>
    assert (turns : collect ends each = Done (map turn (combine (requests x) ms))) end.
  { assert (depths : forall r y, In r (requests x) -> In y ms -> length r = length y).
    { intros r y ->%(request_depth G) ->%(matched_depth y G matched). easy. }
    revert depths. generalize ms. induction (requests x) as [|r rs IH] in |- *.
    all: intros [|y ys] depths; try easy. cbn [paths map combine collect]. rewrite !finds. run.
    now rewrite turning_point_is, IH by auto with datatypes. }
  rewrite turns. eexists. split; [reflexivity|]. intro u.
  etransitivity; [apply counter_amount|]. rewrite sum_map. apply sum_eq. intros ends _.
  unfold only, turn. destruct same as [alike%(f_equal (@rev nat)) | ?], veq; try easy.
  - now rewrite !rev_involutive in alike.
  - congruence.
Qed.
