(** Theorem 1: RWGM on a random tree is an online algorithm with a ratio of 2λα + 1.

    Fix one optimal matching of the moved requests. On each tree RWGM pays at most λ times what that
    matching costs there (Theorem 3), and the metric charges no more than the tree. The matching
    does not depend on the tree, so on average it is stretched by at most α (Theorem 8). Moving the
    requests back turns λα into 2λα + 1 (Lemma 2). *)

From Rwgm Require Export EmbeddingTheorem Rwgm TreeTheorem Discretization.

(** * Moving the requests *)

(** Some server is nearest, so [g] finds one. *)
Lemma g_is_closest t ss r : (0 < length ss)%nat -> is_closest t ss r (g t ss r) = true.
Proof.
  intro nonempty. assert (attained : In (least (map (d t r) ss)) (map (d t r) ss)).
  { apply least_in. now destruct ss. }
  apply in_map_iff in attained as (y & lowest & server).
  assert (candidate : In y (filter (is_closest t ss r) ss)).
  { rewrite filter_In, is_closest_iff, lowest. auto using least_le, in_map. }
  unfold g. destruct filter as [|first others] eqn:nearest; [easy|].
  apply (filter_In _ first ss). rewrite nearest. now left.
Qed.

Lemma moved_to_closest t ss rs : (0 < length ss)%nat ->
  forallb (fun '(r, y) => is_closest t ss r y) (combine rs (map (g t ss) rs)) = true.
Proof. intro. induction rs; simpl; [easy | now rewrite g_is_closest]. Qed.

Lemma moved_to_servers {t ss rs} : game t ss rs -> incl (map (g t ss) rs) ss.
Proof.
  intro G. apply (closest_are_servers t ss rs); [apply moved_to_closest, G | apply map_length].
Qed.

Lemma earlier_game {t ss rs later} : game t ss (rs ++ later) -> game t ss rs.
Proof.
  intros [M servers requests nonempty enough]. rewrite app_length in enough.
  split; auto with datatypes. lia.
Qed.

(** * On one tree *)

Section OnOneTree.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Context {lam : Q} {order : list nat} {beta : Q} (drawn : is_draw ss lam order beta).
  Notation embed := (embed t ss lam order beta).
  Notation site := (hd (hd O ss)).
  Notation gs := (map (g t ss) rs).

  (** Every leaf has one label for each radius, so this is a game on a tree. *)
  Lemma embedded_is_tree :
    is_tree {| height := length (radii t ss lam beta);
               servers := map embed ss;
               requests := map embed gs |} = true.
  Proof.
    unfold is_tree, server_count. cbn [height servers requests].
    rewrite <- map_app, !andb_true_iff, !map_length, Nat.ltb_lt, Nat.leb_le, forallb_forall.
    repeat split; [|apply G..]. intros ? (x & <- & _)%in_map_iff. apply Nat.eqb_eq, map_length.
  Qed.

  (** A matching of the leaves is a matching of the sites that they stand for. *)
  Lemma sites_are_matched leaves : is_matching veq (map embed ss) (map embed gs) leaves = true ->
    is_matching Nat.eq_dec ss rs (map site leaves) = true /\ map embed (map site leaves) = leaves.
  Proof.
    intro matched. split.
    - apply (matching_map veq Nat.eq_dec site) in matched.
      rewrite map_map, (map_ext_in _ _ ss (site_of_leaf G drawn)), map_id in matched.
      rewrite <- matched. apply matching_other_requests. now rewrite !map_length.
    - rewrite map_map. rewrite <- (map_id leaves) at 2. apply map_ext_in.
      intros leaf (x & <- & X)%(matching_in _ _ _ _ _ matched)%in_map_iff.
      now rewrite (site_of_leaf G drawn).
  Qed.

  Lemma run_law : law (rwgm (map embed ss) (map embed gs))
                      (fun leaves => is_matching veq (map embed ss) (map embed gs) leaves = true).
  Proof. apply (rwgm_law (is_tree_game _ embedded_is_tree)). Qed.

  (** A cost in the tree, in units of its lowest edge. *)
  Lemma tree_cost ms : cost (tree_distance t ss lam order beta) gs ms
    == beta * least (lengths t ss) * cost (distance lam) (map embed gs) (map embed ms).
  Proof. rewrite (cost_map embed). apply cost_scale. Qed.

  (** The metric charges no more than the tree, where Theorem 3 applies. *)
  Lemma tree_guarantee best : 2 * harmonic (length ss) <= lam ->
    is_matching Nat.eq_dec ss gs best = true ->
    E (rwgm (map embed ss) (map embed gs)) (fun leaves => cost (d t) gs (map site leaves))
    <= lam * cost (tree_distance t ss lam order beta) gs best.
  Proof.
    intros large offline%(matching_map _ veq embed). set (edge := beta * least (lengths t ss)).
    apply Qle_trans with
      (edge * E (rwgm (map embed ss) (map embed gs)) (cost (distance lam) (map embed gs))).
    - rewrite <- E_scale. apply (E_le _ _ _ _ run_law).
      intros leaves [matched same]%sites_are_matched. rewrite <- same at 2.
      unfold edge. rewrite <- tree_cost. apply cost_le. intros x y X Y.
      apply (tree_dominates G drawn); [now apply (moved_to_servers G) | eauto using matching_in].
    - rewrite tree_cost. fold edge. rewrite Qmult_assoc, (Qmult_comm lam), <- Qmult_assoc.
      apply scale_le.
      + apply Qmult_le_0_compat; [destruct drawn; lra | apply (least_nonneg G)].
      + apply (TreeTheorem.rwgm_is_competitive _ _ _ _ _ embedded_is_tree offline).
        now rewrite map_length.
  Qed.
End OnOneTree.

(** * Over all trees *)

(** The algorithm draws a matching. *)
Lemma embedded_law {t ss rs lam betas} : game t ss rs ->
  law (trees ss betas) (fun '(order, beta) => is_draw ss lam order beta) ->
  law (embedded t ss lam betas rs) (fun ms => is_matching Nat.eq_dec ss rs ms = true).
Proof.
  intros G draws. apply (law_bind _ _ _ _ draws). intros [order beta] drawn.
  apply (law_bind _ _ _ _ (run_law G)). intros leaves matched.
  now apply law_ret, (sites_are_matched G drawn).
Qed.

(** The tree is drawn before any request is seen, and on it RWGM is online. *)
Theorem embedded_is_an_online_algorithm_proof : embedded_is_an_online_algorithm.
Proof.
  intros t ss lam betas rs later G%is_game_game lam_large scales%(beta_law _ _ _ lam_large). split.
  - now apply (embedded_law (earlier_game G)), trees_law.
  - intro f. unfold embedded. rewrite !E_bind. apply E_ext. intros [order beta].
    pose proof (is_tree_game _ (@embedded_is_tree _ _ _ G lam order beta)) as on_tree.
    cbn [height servers requests] in on_tree. rewrite !E_bind_ret, !map_app in *.
    rewrite <- (rwgm_online on_tree _). apply E_ext. intro leaves.
    now rewrite firstn_map, !map_length.
Qed.

Section Ratio.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Context {lam : Q} (large : 2 * harmonic (length ss) <= lam).
  Context {betas : dist Q} {ratio : Q} (bound : is_bound_for t ss lam betas ratio).
  Notation gs := (map (g t ss) rs).

  Let lam_large : 1 < lam.
  Proof. pose proof (harmonic_at_least_one _ (game_nonempty _ _ _ G)). lra. Qed.

  Let draws := draws_law lam_large bound.

  (** A fixed matching is stretched no more than its pairs are. *)
  Lemma mean_tree_cost best : is_matching Nat.eq_dec ss gs best = true ->
    E (trees ss betas) (fun '(order, beta) => cost (tree_distance t ss lam order beta) gs best)
    <= ratio * cost (d t) gs best.
  Proof.
    intro matched. rewrite <- cost_scale.
    rewrite (E_ext _ _ (fun tree => cost (tree_distance t ss lam (fst tree) (snd tree)) gs best))
      by now intros [].
    unfold cost. rewrite E_of_sum. apply sum_le. intros [x y] paired.
    eapply Qle_trans; [|apply (mean_distance G lam_large bound)].
    - apply (E_le _ _ _ _ draws). intros [] _. apply Qle_refl.
    - apply (moved_to_servers G), (in_combine_l _ _ _ _ paired).
    - apply (matching_in _ _ _ _ _ matched), (in_combine_r _ _ _ _ paired).
  Qed.

  (** On the moved requests the ratio is λα. *)
  Lemma moved_ratio : E (embedded t ss lam betas rs) (cost (d t) gs) <= lam * (ratio * opt t ss gs).
  Proof.
    unfold opt. destruct (optimum_attained Nat.eq_dec (d t) ss gs) as (best & matched & <-).
    { rewrite map_length. apply G. }
    eapply Qle_trans; [|apply scale_le; [lra | apply (mean_tree_cost best matched)]].
    unfold embedded. rewrite E_bind, <- E_scale. apply (E_le _ _ _ _ draws).
    intros [order beta] drawn. rewrite E_bind_ret. now apply (tree_guarantee G drawn).
  Qed.

  (** Moving the requests back costs at most opt, and their optimum was at most 2·opt. *)
  Theorem competitive_ratio :
    expected_cost t ss lam betas rs <= (2 * lam * ratio + 1) * opt t ss rs.
  Proof.
    pose proof (moved_to_closest t ss rs (game_nonempty _ _ _ G)) as closest.
    pose proof (embedded_law G draws) as runs.
    pose proof (moved_back t ss rs gs G (map_length _ _) closest) as back.
    eapply Qle_trans; [apply (E_le _ _ _ _ runs back)|].
    rewrite E_plus, (E_const _ _ _ runs).
    assert (nonneg : 0 <= lam * ratio).
    { apply Qmult_le_0_compat; [lra | apply (ratio_nonneg G lam_large bound)]. }
    pose proof (scale_le _ _ _ nonneg (moved_optimum t ss rs gs G (map_length _ _) closest)).
    pose proof moved_ratio. lra.
  Qed.
End Ratio.

Theorem main_theorem_proof : holds main_theorem.
Proof.
  intros [[[t ss] rs] lam] [G%is_game_game large%Qle_bool_iff]%andb_prop.
  apply one_condition, at_most_met, (competitive_ratio G large), continuous_bound.
Qed.

Theorem sampled_main_theorem_proof : holds sampled_main_theorem.
Proof.
  intros [[[[t ss] rs] lam] N] [[G%is_game_game large%Qle_bool_iff]%andb_prop some]%andb_prop.
  destruct N as [|N]; [easy|].
  apply one_condition, at_most_met, (competitive_ratio G large), grid_bound.
Qed.

(** * The hypotheses can be met *)

Example embedded_is_an_online_algorithm_example : embedded_is_an_online_algorithm_is_not_vacuous.
Proof.
  exists example_line, example_servers, 5, (on_grid 5 4), [2; 0]%nat, [0]%nat.
  repeat split; [|easy..]. right. now exists 3%nat.
Qed.

Example main_theorem_example : exists x, require main_theorem x = true.
Proof. now exists (example_line, example_servers, [2; 0; 0]%nat, 5). Qed.

Example sampled_main_theorem_example : exists x, require sampled_main_theorem x = true.
Proof. now exists (example_line, example_servers, [2; 0; 0]%nat, 5, 4%nat). Qed.
