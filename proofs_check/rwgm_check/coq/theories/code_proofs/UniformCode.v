(** The class [Uniform] of rwgm/paper/hst.py is a star. Each point is a leaf of height 1, and two
    points that differ turn at the root, at a cost of 1. *)

From Rwgm Require Export MetricCode.

Lemma uniform_point_is p : hst'Uniform'point p = Done p.
Proof. reflexivity. Qed.

Lemma uniform_points_is l : hst'Uniform'points l tt = Done l.
Proof.
  unfold hst'Uniform'points. resolve. rewrite loop_copies; [easy|].
  intros front p _. now rewrite uniform_point_is.
Qed.

Lemma uniform_leaf_is p : hst'Uniform'leaf p = Done [p].
Proof. reflexivity. Qed.

Lemma uniform_turn_cost_is h : hst'Uniform'turn_cost h = Done (inject_Z h).
Proof. reflexivity. Qed.

Lemma uniform_distance_is a b : hst'Uniform'distance a b = Done (moved [a] [b]).
Proof.
  unfold hst'Uniform'distance. rewrite !uniform_leaf_is. run.
  rewrite (turning_height_is [a] [b] eq_refl : hst'turning_height [a] [b] = _). run.
  rewrite uniform_turn_cost_is. unfold moved. cbn [turning_height]. now destruct (veq [a] [b]).
Qed.

Lemma uniform_is : exists metric,
  hst'Uniform = Done metric /\ (forall all, places metric (fun p => [p]) all)
  /\ forall a b, returns (distance_2 metric a b) (fun q => q == moved [a] [b]).
Proof.
  eexists. split; [reflexivity|]. split.
  - intro all. split; cbn [is_a_tree point_1 points_2 leaf_1].
    all: auto using uniform_point_is, uniform_points_is, uniform_leaf_is.
  - intros a b. eexists. split; [apply uniform_distance_is | reflexivity].
Qed.
