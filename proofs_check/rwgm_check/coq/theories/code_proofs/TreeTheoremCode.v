(** Theorem 3 for the Python: on an HST, RWGM as shipped has the model's law, and so its ratio. *)

From Rwgm Require Import TreeTheorem MetricCode TreeGameCode.

Lemma rev_paths l : map (fun p => rev p) (paths l) = l.
Proof. unfold paths. rewrite map_map, (map_ext _ _ (@rev_involutive nat)). apply map_id. Qed.

Lemma path_lengths x : is_tree x = true ->
  forall p, In p (paths (servers x) ++ paths (requests x)) -> length p = height x.
Proof.
  intros [of_server of_request _]%is_tree_game p.
  intros [(v & <- & ?)%in_map_iff | (v & <- & ?)%in_map_iff]%in_app_or; rewrite rev_length; auto.
Qed.

Theorem shipped_rwgm_proof : shipped_rwgm.
Proof.
  intros x lam tree large. apply (fuel_weaken _ _ (fuel_above (height x + length (requests x)))).
  intros spare fueled. unfold hst.
  destruct (hst_is lam (height x) large) as (metric & -> & _ & placed & _).
  apply (played_has_the_law metric (fun p => p)); auto using rev_paths, path_lengths.
Qed.

Theorem shipped_rwgm_is_competitive_proof : shipped_rwgm_is_competitive.
Proof.
  intros x lam tree large. apply (fuel_weaken _ _ (fuel_above (height x + length (requests x)))).
  intros spare fueled. unfold hst. pose proof (path_lengths x tree) as lengths.
  pose proof (harmonic_at_least_one _ (is_tree_nonempty x tree)) as one.
  destruct (hst_is lam (height x)) as (metric & -> & _ & placed & distances); [lra|].
  destruct (paid_on_average metric (fun p => p) x _ _ tree (placed _ lengths)
              (rev_paths _) (rev_paths _) fueled (distance lam)) as [ends expected].
  { intros r s ? ?. apply distances; auto with datatypes. }
  split; [exact ends|]. rewrite expected. unfold solved.
  destruct (optimum_attained veq (distance lam) (servers x) (requests x)) as (ms & matched & <-).
  { apply (is_tree_game x tree). }
  now apply (TreeTheorem.rwgm_is_competitive lam (height x)).
Qed.
