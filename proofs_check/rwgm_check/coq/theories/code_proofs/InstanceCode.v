(** The class [Instance] of rwgm/paper/game.py keeps a valid game as it is given. *)

From Rwgm Require Export Reasoning.

Lemma instance_init_is {Point} (metric : Metric Point) servers requests :
  (forall l, incl l (servers ++ requests) -> points_2 metric l tt = Done l) ->
  (0 < length servers)%nat -> (length requests <= length servers)%nat ->
  game'Instance'__init__ metric servers requests = Done (metric, servers, requests).
Proof.
  intros accepted nonempty enough. unfold game'Instance'__init__. resolve.
  rewrite !accepted by auto with datatypes. run.
  destruct (Nat.eqb_spec (length servers) 0); [lia|]. now rewrite (proj2 (Z.leb_le _ _)) by lia.
Qed.

Lemma instance_is {Point} (metric : Metric Point) servers requests :
  (forall l, incl l (servers ++ requests) -> points_2 metric l tt = Done l) ->
  (0 < length servers)%nat -> (length requests <= length servers)%nat ->
  game'Instance metric servers requests = Done (Build_Instance' Point metric servers requests).
Proof. intros accepted nonempty enough. unfold game'Instance. now rewrite instance_init_is. Qed.
