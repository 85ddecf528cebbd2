(** On an [HST], the code's [cost] of a matching is the model's: the code adds up the distances of
    the pairs, and each is the model's distance between the same paths, read from the leaves. *)

From Rwgm Require Export MetricCode InstanceCode MatchingCode.

Lemma paths_reversed l : map (@rev nat) (paths l) = l.
Proof. unfold paths. rewrite map_map, (map_ext _ _ (@rev_involutive nat)). apply map_id. Qed.

Lemma paths_length l : length (paths l) = length l.
Proof. apply map_length. Qed.

Lemma paths_depth x : is_tree x = true ->
  forall p, In p (paths (servers x) ++ paths (requests x)) -> length p = height x.
Proof.
  intros [of_server of_request _]%is_tree_game p listed.
  apply in_app_or in listed as [(v & <- & ?)%in_map_iff | (v & <- & ?)%in_map_iff].
  all: rewrite rev_length; auto.
Qed.

Theorem shipped_cost_proof : shipped_cost.
Proof.
  intros x lam numbers tree large valid. unfold on_hst, the_instance, hst.
  destruct (hst_is lam (height x) large) as (metric & -> & _ & placed & distances). run.
  pose proof (paths_depth x tree) as depths. rewrite instance_is.
  - destruct (cost_is metric (@rev nat) [] (distance lam) (paths (servers x)) (paths (requests x))
                numbers) as (total & computed & correct).
    + auto with datatypes.
    + now rewrite !paths_length.
    + rewrite !paths_reversed in correct. now exists total.
  - apply (placed _ depths).
  - rewrite paths_length. now apply is_tree_nonempty.
  - rewrite !paths_length. apply (is_tree_game x tree).
Qed.
