(** Theorem 8: every tree dominates the metric, and the mean stretch is at most α.

    If a radius parts x and y, some site w is to blame: it is the first in the order to reach
    either, and it reaches only one. Rank the sites by their distance to the nearer of the two. The
    site of rank k comes first with probability at most 1/k, whatever β is. It reaches only one if
    the radius falls in an interval no longer than d(x, y), and such radii add up to at most
    2·d(x, y)/W on average. So all sites together are to blame for at most 2·H_n·d(x, y)/W. *)

From Rwgm Require Export Shuffle EmbeddingTree Logarithms.

(** * The law of the tree *)

Lemma trees_law ss lam betas : law betas (fun beta => 1 <= beta < lam) ->
  law (trees ss betas) (fun '(order, beta) => is_draw ss lam order beta).
Proof.
  intro scales. apply (law_bind _ _ _ _ (shuffle_law _ _ eq_refl)). intros order shuffled.
  apply (law_bind _ _ _ _ scales). intros beta inside. now apply law_ret.
Qed.

(** The order and β are independent, so β may be drawn first. *)
Lemma E_trees ss betas f : E (trees ss betas) f
  == E betas (fun beta =>
       E (shuffle (length (sites ss)) (sites ss)) (fun order => f (order, beta))).
Proof. unfold trees. rewrite E_bind, E_swap. apply E_ext. intro order. apply E_bind_ret. Qed.

Theorem domination_proof : domination.
Proof.
  intros t ss lam betas G%is_game_game lam_large scales%(beta_law _ _ _ lam_large).
  apply (law_weaken _ _ _ (trees_law ss lam betas scales)).
  intros [order beta] drawn. apply (tree_dominates G drawn).
Qed.

(** * The site that parts two others *)

Section Pair.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Variables x y : nat.
  Hypotheses (X : In x ss) (Y : In y ss).

  (** A radius around [w] reaches one of the two from [near w] on, and both from [far w] on. *)
  Let near (w : nat) : Q := Qmin (d t w x) (d t w y).
  Let far (w : nat) : Q := Qmax (d t w x) (d t w y).
  Let orders : dist (list nat) := shuffle (length (sites ss)) (sites ss).

  (** By the triangle inequality, the radii that reach only one span at most d(x, y). *)
  Lemma short_interval w : In w ss ->
    is_distance t ss (near w) /\ is_distance t ss (far w) /\ near w <= far w <= near w + d t x y.
  Proof.
    intro site. pose proof (site_distance G w x site X). pose proof (site_distance G w y site Y).
    pose proof (site_triangle G w x y site X Y). pose proof (site_triangle G w y x site Y X).
    pose proof (site_symmetric G x y X Y).
    unfold near, far, Qmin, Qmax, GenericMinMax.gmin, GenericMinMax.gmax.
    destruct (Qcompare_spec (d t w x) (d t w y)); repeat split; assumption || lra.
  Qed.

  (** The first site to reach either of the two parts them only if it misses the other. *)
  Lemma parting_centre order r : 0 <= r -> In x order ->
    parted t order x y r
    <= at_first (fun w => Qle_bool (near w) r) (fun w => falls_in (near w) (far w) r) order.
  Proof.
    intro nonneg. unfold parted, centre, falls_in.
    induction order as [|w order IH]; [easy|]. intro listed. cbn [filter at_first].
    destruct (Qle_bool_spec (near w) r) as [reaches | [misses_x misses_y]%Q.min_glb_lt_iff].
    - (* If w reaches both, it is the centre of both. *)
      destruct (Qlt_bool_spec r (far w)) as [_ | both%Q.max_lub_iff].
      { clear IH. now destruct Nat.eqb. }
      rewrite <- !Qle_bool_iff in both. destruct both as [-> ->].
      cbn [hd]. now rewrite Nat.eqb_refl.
    - (* If it reaches neither, the rest of the order decides. *)
      destruct (Qle_bool_spec (d t w x) r), (Qle_bool_spec (d t w y) r); try lra.
      apply IH. destruct listed as [-> | later]; [|easy].
      rewrite (site_zero G x X) in misses_x. lra.
  Qed.

  (** So a radius parts them with at most the shares of the sites that reach only one. *)
  Lemma parting_chance r : 0 <= r ->
    E orders (fun order => parted t order x y r)
    <= sum (fun w => share near (sites ss) w * falls_in (near w) (far w) r) (sites ss).
  Proof.
    intro nonneg. eapply Qle_trans; [|apply (first_by_rank near _ r); intro; apply falls_in_nonneg].
    apply (E_le _ _ _ _ (shuffle_law _ _ eq_refl)). intros order shuffled.
    apply parting_centre; [easy|]. rewrite <- shuffled. now apply nodup_In.
  Qed.

  Variable lam : Q.
  Hypotheses (lam_large : 1 < lam) (other : x <> y).

  Let factor_nonneg : 0 <= 2 * lam * lam / (lam - 1).
  Proof. apply Qle_shift_div_l; nra. Qed.

  (** The mean over the order, at a fixed β. *)
  Lemma mean_over_orders beta : 1 <= beta < lam ->
    E orders (fun order => tree_distance t ss lam order beta x y)
    <= 2 * lam * lam / (lam - 1)
       * sum (fun w => share near (sites ss) w * radii_between t ss lam (near w) (far w) beta)
             (sites ss).
  Proof.
    intro inside. eapply Qle_trans.
    { eapply (E_le _ _ _ _ (shuffle_law _ _ eq_refl)). intros order shuffled.
      apply (parting_distance G (conj shuffled inside) x y X Y other). }
    rewrite E_scale, E_of_sum. apply (scale_le _ _ _ factor_nonneg).
    (* Sum over the sites first, and then over the radii. *)
    erewrite (sum_eq _ _ (sites ss)) by (intros; symmetry; apply sum_scale).
    rewrite sum_swap. apply sum_le. intros r level.
    assert (nonneg : 0 <= r).
    { apply Qlt_le_weak, (radii_positive t ss lam lam_large) with beta; try easy.
      apply (distance_range G x y X Y other). }
    rewrite E_scale. eapply Qle_trans; [apply (scale_le _ _ _ nonneg (parting_chance r nonneg))|].
    rewrite <- sum_scale. apply sum_le. intros. lra.
  Qed.

  (** The mean over β as well. *)
  Lemma mean_of_pair betas slack : 0 <= slack -> is_smooth t ss lam betas slack ->
    E (trees ss betas) (fun '(order, beta) => tree_distance t ss lam order beta x y)
    <= alpha ss lam * (1 + slack) * d t x y.
  Proof.
    intros nonneg [scales smooth]. pose proof (W_positive lam lam_large) as weight.
    destruct (distance_range G x y X Y other) as (positive & shortest & _).
    set (blame := 2 / W lam * ((1 + slack) * d t x y)).
    assert (density : 0 <= 2 / W lam) by (apply Qle_shift_div_l; lra).
    setoid_replace (alpha ss lam * (1 + slack) * d t x y)
      with (2 * lam * lam / (lam - 1) * (blame * harmonic (length ss)))
      by (unfold alpha, blame; field; lra).
    rewrite E_trees. eapply Qle_trans; [apply (E_le _ _ _ _ scales mean_over_orders)|].
    rewrite E_scale, E_of_sum. apply (scale_le _ _ _ factor_nonneg).
    apply Qle_trans with (blame * sum (share near (sites ss)) (sites ss)).
    - (* Each site takes at most its share of the blame. *)
      rewrite <- sum_scale. apply sum_le. intros w site%nodup_In.
      rewrite E_scale, (Qmult_comm blame). apply scale_le; [apply share_nonneg|].
      destruct (short_interval w site) as (near_distance & far_distance & ordered & short).
      eapply Qle_trans; [now apply smooth|]. apply (scale_le _ _ _ density).
      pose proof (scale_le _ _ _ nonneg shortest). lra.
    - (* The shares add up to at most H_n. *)
      apply scale_le; [apply (Qmult_le_0_compat _ _ density), Qmult_le_0_compat; lra|].
      eapply Qle_trans; [now apply total_share|].
      apply harmonic_monotone, NoDup_incl_length; [apply NoDup_nodup | intro; apply nodup_In].
  Qed.
End Pair.

(** * The stretch *)

Lemma alpha_nonneg ss lam : 1 < lam -> 0 <= alpha ss lam.
Proof.
  intro lam_large. pose proof (W_positive lam lam_large). apply Qle_shift_div_l; [nra|].
  rewrite Qmult_0_l. apply Qmult_le_0_compat; [nra | apply harmonic_nonneg].
Qed.

(** β has one of its two laws, and [ratio] is Theorem 8's bound for that law. *)
Inductive is_bound_for (t : table) (ss : list nat) (lam : Q) : dist Q -> Q -> Prop :=
  | continuous_bound : is_bound_for t ss lam (continuous t ss lam) (alpha ss lam)
  | grid_bound N : is_bound_for t ss lam (on_grid lam (S N)) (grid_alpha t ss lam (S N)).

Section Stretch.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Context {lam : Q} (lam_large : 1 < lam).
  Context {betas : dist Q} {ratio : Q} (bound : is_bound_for t ss lam betas ratio).

  Lemma slack_nonneg N : 0 <= spread t ss / nQ N.
  Proof. apply (Qmult_le_0_compat _ _ (spread_nonneg G)), Qinv_le_0_compat, nQ_nonneg. Qed.

  Lemma ratio_nonneg : 0 <= ratio.
  Proof.
    pose proof (alpha_nonneg ss lam lam_large). destruct bound as [|N]; [easy|].
    pose proof (slack_nonneg (S N)). apply Qmult_le_0_compat; lra.
  Qed.

  Lemma draws_law : law (trees ss betas) (fun '(order, beta) => is_draw ss lam order beta).
  Proof. apply trees_law, (beta_law t ss lam lam_large). destruct bound; red; eauto. Qed.

  (** Theorem 8 for any two sites, under either law. *)
  Theorem mean_distance x y : In x ss -> In y ss ->
    E (trees ss betas) (fun '(order, beta) => tree_distance t ss lam order beta x y)
    <= ratio * d t x y.
  Proof.
    intros X Y. destruct (Nat.eq_dec x y) as [<- | other].
    { apply (E_bound _ _ _ _ draws_law). intros [order beta] _.
      now rewrite tree_distance_same, (site_zero G x X), Qmult_0_r. }
    destruct (distance_range G x y X Y other) as [positive _]. destruct bound as [|N].
    - eapply Qle_trans; [apply (mean_of_pair G x y X Y lam lam_large other _ 0) | lra].
      + easy.
      + now apply continuous_is_smooth.
    - apply (mean_of_pair G x y X Y lam lam_large other).
      + apply slack_nonneg.
      + now apply grid_is_smooth.
  Qed.

  Lemma stretch_bound : stretch t ss lam betas <= ratio.
  Proof.
    apply (largest_le _ _ ratio_nonneg).
    intros ? ([x y] & <- & (X & Y & other%Nat.lt_neq)%pairs_in)%in_map_iff.
    pose proof (distance_range G x y X Y other).
    apply Qle_shift_div_r; [lra | now apply mean_distance].
  Qed.
End Stretch.

Theorem embedding_theorem_proof : holds embedding_theorem.
Proof.
  intros [[t ss] lam] [G%is_game_game lam_large%Qlt_bool_iff]%andb_prop.
  apply one_condition, at_most_met, (stretch_bound G lam_large), continuous_bound.
Qed.

Theorem sampled_embedding_proof : holds sampled_embedding.
Proof.
  intros [[[t ss] lam] N] [[G%is_game_game lam_large%Qlt_bool_iff]%andb_prop some]%andb_prop.
  destruct N as [|N]; [easy|].
  apply one_condition, at_most_met, (stretch_bound G lam_large), grid_bound.
Qed.

(** * The hypotheses can be met *)

(** The table of some points on a line. *)
Definition line (positions : list Z) : table :=
  map (fun a => map (fun b => inject_Z (Z.abs (a - b))) positions) positions.

(** Servers at 0, 1, 1 and 7. The point 3 has none. *)
Definition example_line : table := line [0; 1; 3; 7]%Z.
Definition example_servers : list nat := [0; 1; 1; 3]%nat.

Example domination_example : domination_is_not_vacuous.
Proof.
  exists example_line, example_servers, 3, (continuous example_line example_servers 3).
  repeat split. now left.
Qed.

Example embedding_theorem_example : exists x, require embedding_theorem x = true.
Proof. now exists (example_line, example_servers, 3). Qed.

Example sampled_embedding_example : exists x, require sampled_embedding x = true.
Proof. now exists (example_line, example_servers, 3, 4%nat). Qed.
