(** A game on the model's tree, as an [Instance] of the Python whose points are their own leaves. *)

From Rwgm Require Export MetricCode InstanceCode.

Lemma on_hst_is x lam : is_tree x = true -> 1 < lam -> exists metric,
  on_hst lam x = Done (Build_Instance' _ metric (paths (servers x)) (paths (requests x)))
  /\ hst'as_tree metric = Done metric /\ height_0 metric = Done (Z.of_nat (height x))
  /\ forall p, leaf_1 metric p = Done p.
Proof.
  intros tree large. pose proof (is_tree_game x tree) as G.
  destruct (hst_is lam (height x) large) as (metric & built & its_height & placed & _).
  destruct (placed (paths (servers x) ++ paths (requests x))) as [a_tree _ accepts finds].
  { intros p [listed | listed]%in_app_or; apply in_map_iff in listed as (v & <- & listed).
    all: rewrite rev_length; eauto using server_depth, request_depth. }
  exists metric. unfold on_hst, the_instance, hst, hst'as_tree. rewrite built, a_tree.
  split; [|easy]. apply instance_is; [easy | |]; unfold paths; rewrite !map_length.
  - now apply is_tree_nonempty.
  - apply G.
Qed.
