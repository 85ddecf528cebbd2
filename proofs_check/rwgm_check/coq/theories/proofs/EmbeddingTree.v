(** One tree, for a fixed order and a fixed β.

    At each radius a site has a centre: the first site in the order within that radius. Two sites
    with one centre are at most two radii apart, so the tree dominates the metric. The radii grow
    geometrically, so the tree's distance is within a constant of the last radius that parts the
    two. And the lowest radius is below every distance, so there each site is its own centre. *)

From Rwgm Require Export Scales Trees.

(** * Distances between sites *)

Lemma pairs_in ss x y : In (x, y) (pairs ss) <-> In x ss /\ In y ss /\ (x < y)%nat.
Proof. unfold pairs, sites. rewrite filter_In, in_prod_iff, !nodup_In, Nat.ltb_lt. tauto. Qed.

Section Sites.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Notation lengths := (lengths t ss).

  Lemma site_zero x : In x ss -> d t x x == 0.
  Proof. intro. apply metric_zero; now apply G. Qed.

  Lemma site_symmetric x y : In x ss -> In y ss -> d t x y == d t y x.
  Proof. intros. apply metric_symmetric; now apply G. Qed.

  Lemma site_triangle x y z : In x ss -> In y ss -> In z ss -> d t x z <= d t x y + d t y z.
  Proof. intros. apply metric_triangle; now apply G. Qed.

  Lemma lengths_positive l : In l lengths -> 0 < l.
  Proof.
    intros ([x y] & <- & (X & Y & other%Nat.lt_neq)%pairs_in)%in_map_iff.
    apply metric_positive; [now apply G.. | assumption].
  Qed.

  (** [lengths] has each distance between distinct sites, in one direction. *)
  Lemma distance_is_listed x y : In x ss -> In y ss -> x <> y ->
    exists l, In l lengths /\ d t x y == l.
  Proof.
    intros X Y [before | after]%Nat.lt_gt_cases.
    - exists (d t x y). split; [|easy]. apply in_map_iff. exists (x, y). now rewrite pairs_in.
    - exists (d t y x). split; [|now apply site_symmetric].
      apply in_map_iff. exists (y, x). now rewrite pairs_in.
  Qed.

  Lemma site_distance x y : In x ss -> In y ss -> is_distance t ss (d t x y).
  Proof.
    intros X Y. destruct (Nat.eq_dec x y) as [<- | other].
    - left. now apply site_zero.
    - right. now apply distance_is_listed.
  Qed.

  Lemma distance_range x y : In x ss -> In y ss -> x <> y ->
    0 < least lengths /\ least lengths <= d t x y <= largest lengths.
  Proof.
    intros X Y other. destruct (distance_is_listed x y X Y other) as (l & listed & ->).
    split; [|auto using least_le, le_largest].
    apply lengths_positive, least_in. intro none. now rewrite none in listed.
  Qed.

  Lemma least_nonneg : 0 <= least lengths.
  Proof.
    pose proof lengths_positive as positive. destruct lengths; [easy|].
    now apply Qlt_le_weak, positive, least_in.
  Qed.

  Lemma spread_nonneg : 0 <= spread t ss.
  Proof. apply Qmult_le_0_compat; auto using largest_nonneg, Qinv_le_0_compat, least_nonneg. Qed.
End Sites.

(** * Centres and leaves *)

(** The first site in the order within [r] of [x]. *)
Definition centre (t : table) (order : list nat) (x : nat) (r : Q) : nat :=
  hd x (filter (fun w => Qle_bool (d t w x) r) order).

(** 1 if the radius [r] gives [x] and [y] different centres, and 0 if not. *)
Definition parted (t : table) (order : list nat) (x y : nat) (r : Q) : Q :=
  if centre t order x r =? centre t order y r then 0 else 1.

Lemma parted_nonneg t order x y r : 0 <= parted t order x y r.
Proof. unfold parted. now destruct Nat.eqb. Qed.

Lemma distance_cons lam a p b q :
  distance lam (a :: p) (b :: q) = if veq (a :: p) (b :: q) then 0 else 2 + lam * distance lam p q.
Proof. reflexivity. Qed.

(** The orders and scales that can be drawn. *)
Definition is_draw (ss : list nat) (lam : Q) (order : list nat) (beta : Q) : Prop :=
  Permutation (sites ss) order /\ 1 <= beta < lam.

Section OneTree.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Context {lam : Q} {order : list nat} {beta : Q} (drawn : is_draw ss lam order beta).
  Notation lengths := (lengths t ss).
  Notation centre := (centre t order).
  Notation embed := (embed t ss lam order beta).

  (** The leaf of [x] in the tree whose lowest radius is [r]. *)
  Let leaf (fuel : nat) (r : Q) (x : nat) : vertex := map (centre x) (rising t ss lam fuel r).

  (** The fuel and the lowest radius of the tree that was drawn. *)
  Let levels : nat := Z.to_nat (Qceiling (lam * spread t ss / (lam - 1))).
  Let lowest : Q := beta * least lengths / lam.

  Let lam_large : 1 < lam.
  Proof. destruct drawn. lra. Qed.

  Lemma order_in x : In x order <-> In x ss.
  Proof. destruct drawn as [<- _]. apply nodup_In. Qed.

  (** Some site is within the radius, if only [x] itself. *)
  Lemma centre_is_near x r : In x ss -> 0 <= r -> In (centre x r) ss /\ d t (centre x r) x <= r.
  Proof.
    intros X nonneg. unfold EmbeddingTree.centre. destruct filter as [|w others] eqn:within.
    - cbn [hd]. now rewrite (site_zero G).
    - pose proof (in_eq w others) as first. rewrite <- within in first.
      now rewrite filter_In, Qle_bool_iff, order_in in first.
  Qed.

  (** A cluster has a diameter of at most twice its radius. *)
  Lemma cluster_diameter x y r : In x ss -> In y ss -> 0 <= r ->
    centre x r = centre y r -> d t x y <= 2 * r.
  Proof.
    intros X Y nonneg same.
    destruct (centre_is_near x r X nonneg) as [site to_x].
    destruct (centre_is_near y r Y nonneg) as [_ to_y].
    rewrite <- same in to_y. rewrite (site_symmetric G) in to_x by assumption.
    pose proof (site_triangle G x _ y X site Y). lra.
  Qed.

  (** * The lowest level *)

  (** The lowest radius is below every distance, since β < λ. *)
  Lemma lowest_radius : 0 < least lengths -> 0 < lowest < least lengths.
  Proof.
    intro. destruct drawn as [_ ?]. split; [apply Qlt_shift_div_l | apply Qlt_shift_div_r]; nra.
  Qed.

  (** The fuel is enough: by Bernoulli's inequality, the radii reach the diameter. *)
  Lemma enough_levels : 0 < least lengths -> largest lengths <= pow lam levels * lowest.
  Proof.
    intro positive. destruct drawn as [_ [large _]].
    assert (bernoulli : forall n, 1 + nQ n * (lam - 1) <= pow lam n).
    { induction n as [|n IH]; cbn [pow]; [rewrite nQ_0; lra|].
      rewrite nQ_S. pose proof (pow_at_least_one lam n). nra. }
    assert (many : lam * spread t ss / (lam - 1) <= nQ levels).
    { apply nQ_ceiling, Qle_shift_div_l; [lra|]. pose proof (spread_nonneg G). nra. }
    apply (Qmult_le_r _ _ (lam - 1)) in many; [|lra].
    rewrite Qmult_comm, Qmult_div_r in many by lra.
    apply Qle_trans with (lam * spread t ss * lowest).
    - setoid_replace (lam * spread t ss * lowest) with (beta * largest lengths).
      + pose proof (largest_nonneg lengths). nra.
      + unfold spread, lowest. field. lra.
    - apply Qmult_le_compat_r; [specialize (bernoulli levels); lra|].
      now apply Qlt_le_weak, lowest_radius.
  Qed.

  (** With two sites or more there is a lowest level, and there a site is its own centre. *)
  Lemma lowest_label x y : In x ss -> In y ss -> x <> y -> exists above, embed x = x :: above.
  Proof.
    intros X Y other. destruct (distance_range G x y X Y other) as [positive range].
    pose proof (lowest_radius positive) as small. pose proof (enough_levels positive) as enough.
    change (embed x) with (leaf levels lowest x). unfold leaf.
    destruct levels as [|fuel]; cbn [rising pow] in *; [lra|].
    destruct (Qlt_bool_spec lowest (largest lengths)); [|lra].
    eexists. cbn [map]. f_equal. destruct (centre_is_near x lowest X) as [site near]; [lra|].
    destruct (Nat.eq_dec (centre x lowest) x) as [same | another]; [easy|].
    pose proof (distance_range G _ x site X another). lra.
  Qed.

  (** So a leaf tells its site. *)
  Lemma site_of_leaf x : In x ss -> hd (hd O ss) (embed x) = x.
  Proof.
    intro X. assert (first : In (hd O ss) ss) by (destruct ss; [easy | now left]).
    destruct (Nat.eq_dec x (hd O ss)) as [<- | other].
    2: now destruct (lowest_label x _ X first other) as [above ->].
    (* The first site is also the default. Were its label another site, there would be two. *)
    destruct (embed x) as [|w above] eqn:labels; [easy|].
    destruct (Nat.eq_dec x w) as [same | other]; [easy|].
    assert (site : In w ss).
    { apply map_eq_cons in labels as (r & _ & _ & <- & _).
      destruct filter as [|v others] eqn:within; [easy|].
      apply order_in, (incl_filter (fun w => Qle_bool (d t w x) r)). rewrite within. now left. }
    destruct (lowest_label x w X site other). congruence.
  Qed.

  Lemma distinct_leaves x y : In x ss -> In y ss -> x <> y -> embed x <> embed y.
  Proof. intros X Y other same. now rewrite <- (site_of_leaf x X), same, site_of_leaf in other. Qed.

  (** * The tree dominates *)

  (** The unit of length is λ times the lowest radius. Sites on one leaf are within two radii. *)
  Lemma leaves_dominate x y fuel r : In x ss -> In y ss -> 0 < r -> d t x y <= pow lam fuel * r ->
    d t x y <= largest lengths ->
    d t x y <= if veq (leaf fuel r x) (leaf fuel r y) then 2 * r
               else lam * r * distance lam (leaf fuel r x) (leaf fuel r y).
  Proof.
    intros X Y. unfold leaf. revert r.
    induction fuel as [|fuel IH]; intros r positive enough diameter; cbn [rising pow] in *.
    { simpl. lra. }
    destruct (Qlt_bool_spec r (largest lengths)); [|simpl; lra].
    cbn [map]. rewrite distance_cons. destruct (veq (_ :: _)) as [[= same _] | _].
    - (* They share this centre. *)
      apply cluster_diameter; auto using Qlt_le_weak.
    - (* They do not, and the two edges at this level are worth two radii of the next. *)
      assert (higher : 0 < lam * r) by nra.
      eapply Qle_trans; [apply (IH (lam * r)); lra|].
      destruct veq as [-> | _]; [rewrite distance_same|]; lra.
  Qed.

  Lemma tree_distance_in_radii x y : tree_distance t ss lam order beta x y
    == lam * lowest * distance lam (leaf levels lowest x) (leaf levels lowest y).
  Proof. apply Qmult_comp; [unfold lowest; field; lra | reflexivity]. Qed.

  Lemma tree_distance_same x : tree_distance t ss lam order beta x x == 0.
  Proof. unfold tree_distance. rewrite distance_same. ring. Qed.

  (** Distinct sites have distinct leaves, so the second case applies to them. *)
  Theorem tree_dominates x y : In x ss -> In y ss ->
    d t x y <= tree_distance t ss lam order beta x y.
  Proof.
    intros X Y. destruct (Nat.eq_dec x y) as [<- | other].
    { now rewrite tree_distance_same, (site_zero G). }
    destruct (distance_range G x y X Y other) as (positive & _ & diameter).
    pose proof (lowest_radius positive). pose proof (enough_levels positive).
    eapply Qle_trans; [apply (leaves_dominate x y levels lowest X Y); lra|].
    rewrite tree_distance_in_radii. destruct veq as [same | _]; [|apply Qle_refl].
    now destruct (distinct_leaves x y X Y other).
  Qed.

  (** * The tree's distance, from the radii that part two sites *)

  (** If the last radius to part them is r', the left side is 2λ²r', by the geometric series. *)
  Lemma geometric_series x y fuel r : 0 < r -> leaf fuel r x <> leaf fuel r y ->
    (lam - 1) * (lam * r * distance lam (leaf fuel r x) (leaf fuel r y)) + 2 * lam * r
    <= 2 * lam * lam * sum (fun r => r * parted t order x y r) (rising t ss lam fuel r).
  Proof.
    unfold leaf. revert r. induction fuel as [|fuel IH]; intros r positive; cbn [rising]; [easy|].
    destruct Qlt_bool; [|easy]. cbn [map sum]. rewrite distance_cons.
    destruct veq as [same | _]; [easy|]. intro other.
    assert (higher : 0 < lam * r) by nra. specialize (IH _ higher).
    assert (square : 0 <= lam * lam) by nra.
    set (above := rising t ss lam fuel (lam * r)) in *.
    destruct (veq (map (centre x) above) (map (centre y) above)) as [same | parted_above].
    - (* This radius is the last to part them. *)
      assert (rest : 0 <= sum (fun r => r * parted t order x y r) above).
      { apply sum_nonneg. intros r' ?%rising_positive; [|easy..].
        auto using Qmult_le_0_compat, Qlt_le_weak, parted_nonneg. }
      apply (Qmult_le_0_compat _ _ square) in rest. rewrite same, distance_same. unfold parted at 1.
      destruct (Nat.eqb_spec (centre x r) (centre y r)); [congruence | lra].
    - (* A larger one parts them too. *)
      specialize (IH parted_above).
      enough (0 <= lam * lam * (r * parted t order x y r)) by lra.
      auto using Qmult_le_0_compat, Qlt_le_weak, parted_nonneg.
  Qed.

  (** So the tree's distance is at most 2λ²/(λ - 1) times the total of the radii that part them. *)
  Theorem parting_distance x y : In x ss -> In y ss -> x <> y ->
    tree_distance t ss lam order beta x y
    <= 2 * lam * lam / (lam - 1) * sum (fun r => r * parted t order x y r) (radii t ss lam beta).
  Proof.
    intros X Y other. destruct (distance_range G x y X Y other) as [[positive _]%lowest_radius _].
    pose proof (distinct_leaves x y X Y other) as different.
    pose proof (geometric_series x y levels lowest positive different) as series.
    rewrite <- tree_distance_in_radii in series.
    change (rising _ _ _ _ _) with (radii t ss lam beta) in series.
    apply (Qmult_le_l _ _ (lam - 1)); [lra|]. rewrite Qmult_assoc, Qmult_div_r by lra.
    enough (0 < lam * lowest) by lra. apply Qmult_lt_0_compat; lra.
  Qed.
End OneTree.
