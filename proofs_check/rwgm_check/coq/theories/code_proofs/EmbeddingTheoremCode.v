(** Theorem 8 for the shipped code.

    The code draws the model's tree, and [Embedding.distance] reads off the model's distance in it.
    So the model's two bounds carry over. The grid of β costs a factor of at most 1 + 2^-64. *)

From Rwgm Require Export RandomTreeCode.

Lemma embedding_distance_is t ss lam order beta e i j : 1 < lam ->
  stands_for t ss lam order beta e -> (i < length ss)%nat -> (j < length ss)%nat ->
  returns (embedding'Embedding'distance (Embedding'tree e) (Embedding'unit e) (Embedding'leaves e)
             (Z.of_nat i) (Z.of_nat j))
    (fun q => q == tree_distance t ss lam order beta (nth i ss O) (nth j ss O)).
Proof.
  intros lam_large stands first second.
  pose proof (has_the_distances _ _ _ _ _ _ stands i j first second) as agrees.
  rewrite <- (has_a_leaf_each _ _ _ _ _ _ stands) in first, second.
  destruct (is_an_hst _ _ _ _ _ _ stands) as (h & is_tree & heights).
  destruct (hst_is lam h lam_large) as (tree & built & _ & _ & measures).
  rewrite is_tree in built. injection built as <-.
  destruct (measures _ _ (heights _ (nth_In _ [] first)) (heights _ (nth_In _ [] second)))
    as (q & measured & in_units).
  unfold embedding'Embedding'distance. resolve.
  rewrite (element_nat _ _ _ (nth_error_nth' _ [] first)). run.
  rewrite (element_nat _ _ _ (nth_error_nth' _ [] second)). run.
  rewrite measured. eexists. split; [reflexivity|]. now rewrite in_units.
Qed.

Theorem shipped_embedding_proof : shipped_embedding.
Proof.
  intros Point metric t row servers lam ss valid lam_large fits.
  destruct (random_embedding_follows metric t row servers lam fair valid lam_large fits)
    as (N & top & fine%(fine_grid_alpha _ _ lam _ lam_large) & draws).
  pose proof (is_game_game _ _ _ (proj2 valid)) as G. fold ss in fine, draws, G.
  apply (fuel_weaken _ _ draws). clear draws fits. intros f draws drawn. split.
  { apply safe_always, (safe_weaken _ _ _ (proj1 draws)).
    intros e ([order beta] & _ & (h & is_tree & _)%is_an_hst & _). now exists (Z.of_nat h). }
  intros i j first second apart in_tree.
  pose proof (nth_In _ O first) as X. pose proof (nth_In _ O second) as Y.
  set (in_model := fun '(order, beta) =>
    tree_distance t ss lam order beta (nth i ss O) (nth j ss O)).
  assert (measured : follows in_tree (trees ss (on_grid lam (S N)))
                       (fun q tree => q == in_model tree /\ apart <= q)).
  { apply (follows_then (fun tree => tree) _ _ _ draws); [reflexivity|].
    intros e [order beta] (possible & stands & _).
    destruct (embedding_distance_is _ _ _ _ _ _ i j lam_large stands first second)
      as (q & result & agrees).
    exists q. split; [exact result|]. split; [exact agrees|].
    rewrite agrees. exact (tree_dominates G possible _ _ X Y). }
  destruct measured as [dominates averages]. split.
  - apply safe_always, (safe_weaken _ _ _ dominates). now intros q (tree & _ & longer).
  - rewrite mean_average, (averages _ in_model) by now intros q tree [agrees _].
    apply (Qle_trans _ _ _ (mean_distance G lam_large (grid_bound t ss lam N) _ _ X Y)).
    apply (Qmult_le_compat_r _ _ _ fine), metric_nonneg; now apply G.
Qed.
