(** The function [cost] of rwgm/paper/game.py accepts an assignment of servers, pairs each request
    with its server, and adds up their distances. *)

From Rwgm Require Export AssignmentCode ComprehensionCode.

Lemma listed_in {A} `{Eq A} (l : list A) x : In x l -> listed l x = true.
Proof. unfold listed. now destruct in_dec. Qed.

Lemma filter_keeps_all {A} (test : A -> bool) l :
  (forall x, In x l -> test x = true) -> filter test l = l.
Proof.
  induction l as [|x l IH]; intro passes; [easy|]. cbn [filter].
  now rewrite passes, IH by auto with datatypes.
Qed.

Section Matching.
  Context {Point : Type} (metric : Metric Point) (servers requests : list Point) (numbers : list Z).
  Let instance := Build_Instance' Point metric servers requests.
  Hypothesis valid : is_assignment (length servers) (length requests) numbers.

  Lemma is_matching_is : game'is_matching instance numbers = Done true.
  Proof.
    pose proof valid as (lengths & distinct & _). unfold game'is_matching, intersect, set_1.
    resolve. cbn [instance Instance'servers Instance'requests members].
    rewrite (nodup_fixed_point _ distinct), filter_keeps_all, lengths.
    - now rewrite (proj2 (equals_true _ _)).
    - intros s used. now apply listed_in, nodup_In, (assignment_in_range valid).
  Qed.

  Lemma pairs_is default :
    game'pairs instance numbers = Done (combine requests (chosen default servers numbers)).
  Proof.
    pose proof valid as (lengths & _ & bounds). unfold game'pairs, zip_2_strict.
    resolve. cbn [instance Instance'servers Instance'requests]. rewrite lengths, Nat.eqb_refl. run.
    clear lengths. revert bounds. generalize requests as rs, numbers as ns.
    induction rs as [|r rs IH]; intros [|s ns] bounds; [easy..|].
    cbn [combine collect chosen map]. rewrite IH by auto with datatypes.
    specialize (bounds s (in_eq _ _)). rewrite <- (Z2Nat.id s) at 1 by lia.
    now rewrite (element_nat _ _ (nth (Z.to_nat s) servers default)) by (apply nth_error_nth'; lia).
  Qed.

  Lemma lengths_is default (D : Point -> Point -> Q) :
    (forall r s, In r requests -> In s servers ->
       returns (distance_2 metric r s) (fun q => q == D r s)) ->
    returns (game'lengths instance numbers)
      (fun l => sum (fun q => q) l == cost D requests (chosen default servers numbers)).
  Proof.
    intro distances. unfold game'lengths, cost. rewrite (pairs_is default). resolve. run.
    cbn [instance Instance'metric]. set (ends := combine requests _).
    assert (each : forall r s, In (r, s) ends ->
                     returns (distance_2 metric r s) (fun q => q == D r s)).
    { intros r s paired. apply distances; [|apply (chosen_among default valid)].
      all: eauto using in_combine_l, in_combine_r. }
    induction ends as [|[r s] ends IH]; [now exists []|]. cbn [collect].
    destruct (each r s (in_eq _ _)) as (q & -> & first).
    destruct IH as (l & -> & rest); [auto with datatypes|].
    exists (q :: l). split; [easy|]. cbn [sum fst snd]. now rewrite first, rest.
  Qed.
End Matching.

(** With no requests there need be no point at all. *)
Lemma lengths_of_nothing {Point} (metric : Metric Point) servers :
  game'lengths (Build_Instance' Point metric servers []) [] = Done [].
Proof. reflexivity. Qed.

(** [view] takes a point to the model's, and [D] is the model's distance. *)
Lemma cost_is {Point V} (metric : Metric Point) (view : Point -> V) default D
    servers requests numbers :
  (forall r s, In r requests -> In s servers ->
     returns (distance_2 metric r s) (fun q => q == D (view r) (view s))) ->
  is_assignment (length servers) (length requests) numbers ->
  returns (game'cost (Build_Instance' Point metric servers requests) numbers)
    (fun total => total == cost D (map view requests) (chosen default (map view servers) numbers)).
Proof.
  intros distances valid. unfold game'cost. rewrite is_matching_is by easy. resolve. run.
  destruct requests as [|r later].
  - destruct valid as [->%length_zero_iff_nil _]. rewrite lengths_of_nothing. now exists 0.
  - destruct (lengths_is _ _ _ _ valid r _ distances) as (l & -> & total).
    eexists. split; [reflexivity|].
    rewrite sum_of_fractions, total, (chosen_images view r default valid), cost_map. ring.
Qed.
