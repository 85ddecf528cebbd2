(** Theorem 8 for 1 < λ < 2, from the tree for μ = λ^k in [2, 4).

    A path that turns at height h of the μ-HST turns at height k·h once each edge is cut into k. Its
    lengths in the two trees are 2(μ^h - 1)/(μ - 1) and 2(λ^(k·h) - 1)/(λ - 1) units, whose ratio
    does not depend on h. In this range W = μ/2, so α = 8μ·H_n/(μ - 1) <= 16·H_n. *)

From Rwgm Require Export EmbeddingTheorem.

(** * Cutting the edges *)

Lemma subdivide_cons k a p : subdivide k (a :: p) = repeat a k ++ subdivide k p.
Proof. reflexivity. Qed.

Lemma subdivide_length k x : length (subdivide k x) = (k * length x)%nat.
Proof.
  induction x as [|a p IH]; [simpl; lia|].
  rewrite subdivide_cons, app_length, repeat_length, IH. simpl. lia.
Qed.

Lemma subdivide_injective k x y : subdivide (S k) x = subdivide (S k) y -> x = y.
Proof.
  revert y. induction x as [|a p IH]; intros [|b q]; try easy.
  rewrite !subdivide_cons. intros [= <- same%app_inv_head]. f_equal. now apply IH.
Qed.

(** Two paths that differ stay apart along the j edges that replace their lowest. *)
Lemma distance_along_edge lam a p b q j : a :: p <> b :: q ->
  (lam - 1) * distance lam (repeat a j ++ p) (repeat b j ++ q) + 2
  == pow lam j * ((lam - 1) * distance lam p q + 2).
Proof.
  intro other. induction j as [|j IH]; cbn [repeat app pow]; [ring|].
  rewrite distance_cons. destruct veq as [[= <- same] | _].
  - apply app_inv_head in same. congruence.
  - rewrite <- Qmult_assoc, <- IH. ring.
Qed.

Lemma subdivide_distance lam k x y : length x = length y ->
  (lam - 1) * distance lam (subdivide (S k) x) (subdivide (S k) y)
  == (pow lam (S k) - 1) * distance (pow lam (S k)) x y.
Proof.
  revert y. induction x as [|a p IH]; intros [|b q] depths; try discriminate.
  { rewrite !distance_same. ring. }
  rewrite distance_cons. destruct veq as [-> | other]; [rewrite distance_same; ring|].
  apply (Qplus_inj_r _ _ 2). rewrite !subdivide_cons, distance_along_edge.
  - rewrite IH by now injection depths. ring.
  - intros [= same_label same_rest]. apply subdivide_injective in same_rest. congruence.
Qed.

Lemma same_distances t ss lam k order beta x y : 1 < pow lam (S k) ->
  subdivided_distance t ss lam (S k) order beta x y
  == tree_distance t ss (pow lam (S k)) order beta x y.
Proof.
  intro large. unfold subdivided_distance, tree_distance.
  set (leaf := embed t ss (pow lam (S k)) order beta).
  assert (depths : length (leaf x) = length (leaf y)).
  { unfold leaf, embed. now rewrite !map_length. }
  transitivity (beta * least (lengths t ss) / (pow lam (S k) - 1)
    * ((lam - 1) * distance lam (subdivide (S k) (leaf x)) (subdivide (S k) (leaf y)))).
  - field. lra.
  - rewrite (subdivide_distance _ _ _ _ depths). field. lra.
Qed.

(** * The power μ, and its α *)

(** The powers grow by at least λ - 1 a step, so some power is the first to reach 2. *)
Lemma first_power lam : 1 < lam -> exists k, pow lam k < 2 <= pow lam (S k).
Proof.
  intro large.
  assert (search : forall n, (exists k, pow lam k < 2 <= pow lam (S k))
                             \/ 1 + nQ n * (lam - 1) <= pow lam n < 2).
  { induction n as [|n [found | [grown small]]]; [right; rewrite nQ_0; simpl; lra | now left |].
    destruct (Qlt_le_dec (pow lam (S n)) 2); [right | left; now exists n].
    split; [|easy]. rewrite nQ_S. cbn [pow]. pose proof (pow_at_least_one lam n). nra. }
  assert (positive : 0 < / (lam - 1)) by (apply Qinv_lt_0_compat; lra).
  pose proof (nQ_ceiling _ (Qlt_le_weak _ _ positive)) as many.
  destruct (search (Z.to_nat (Qceiling (/ (lam - 1))))) as [found | small]; [easy|].
  apply (scale_le (lam - 1)) in many; [|lra]. rewrite Qmult_inv_r in many; lra.
Qed.

Lemma W_up_to_four mu : 2 <= mu < 4 -> W mu == mu / 2.
Proof.
  intro range. unfold W, pieces. pose proof (nQ_ceiling mu) as enough.
  destruct (Z.to_nat (Qceiling mu)) as [|[|fuel]].
  - rewrite nQ_0 in enough. lra.
  - change (nQ 1) with 1 in enough. lra.
  - cbn [doubling]. destruct (Qlt_bool_spec (2 * 1) mu).
    + destruct (Qlt_bool_spec (2 * (2 * 1)) mu); [lra|]. cbn [sum]. field.
    + cbn [sum]. setoid_replace mu with 2 by lra. reflexivity.
Qed.

Lemma alpha_up_to_four ss mu : 2 <= mu < 4 -> alpha ss mu <= 16 * harmonic (length ss).
Proof.
  intro range. pose proof (harmonic_nonneg (length ss)).
  setoid_replace (alpha ss mu) with (8 * mu * harmonic (length ss) / (mu - 1)).
  - apply Qle_shift_div_r; nra.
  - unfold alpha. rewrite (W_up_to_four mu range). field. lra.
Qed.

Theorem embedding_below_two_proof : embedding_below_two.
Proof.
  intros t ss lam G%is_game_game range. destruct (first_power lam) as (k & first); [easy|].
  assert (mu_range : 2 <= pow lam (S k) < 4) by (cbn [pow] in *; nra).
  assert (large : 1 < pow lam (S k)) by lra.
  pose proof (continuous_bound t ss (pow lam (S k))) as bound.
  exists (S k). split; [|split].
  - now replace (S k - 1)%nat with k by lia.
  - apply (law_weaken _ _ _ (draws_law large bound)). intros [order beta] drawn x y X Y.
    rewrite (same_distances _ _ _ _ _ _ _ _ large), subdivide_length. repeat split.
    + unfold embed. now rewrite map_length.
    + now apply (tree_dominates G drawn).
  - intros x y X Y.
    rewrite (E_ext _ _ (fun '(order, beta) => tree_distance t ss (pow lam (S k)) order beta x y))
      by (intros [order beta]; now apply same_distances).
    eapply Qle_trans; [apply (mean_distance G large bound x y X Y)|].
    apply Qmult_le_compat_r; [now apply alpha_up_to_four|]. apply metric_nonneg; now apply G.
Qed.

Example embedding_below_two_example : embedding_below_two_is_not_vacuous.
Proof. now exists example_line, example_servers, (11 # 10). Qed.
