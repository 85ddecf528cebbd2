(** On the uniform metric, RWGM as shipped has the model's law, and pays E[M] on average.

    The metric is a tree of height 1, and its distance counts a move. *)

From Rwgm Require Import UniformCode TreeGameCode.

(** A leaf at height 1 is known by its one label. *)
Lemma leaves_of_points l :
  (forall v, In v l -> length v = 1%nat) -> map (fun p => rev [p]) (points l) = l.
Proof.
  intro depth. unfold points. rewrite map_map. rewrite <- (map_id l) at 2. apply map_ext_in.
  now intros [|a [|b v]] ?%depth.
Qed.

Theorem shipped_rwgm_on_uniform_proof : shipped_rwgm_on_uniform.
Proof.
  intros x [tree flat%Nat.eqb_eq]%andb_prop.
  apply (fuel_weaken _ _ (fuel_above (height x + length (requests x)))). intros spare fueled.
  destruct uniform_is as (metric & -> & placed & distances).
  destruct (is_tree_game x tree) as [of_server of_request _]. rewrite flat in of_server, of_request.
  split; [apply (played_has_the_law metric (fun p => [p]))
         | apply (paid_on_average metric (fun p => [p]))].
  all: try (intros r s _ _; apply distances).
  all: auto using leaves_of_points.
Qed.
