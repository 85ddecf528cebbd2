(** [carve] makes the model's tree, with other names for the branches.

    The model calls a branch by its centre, and the code by its lowest site. Level by level from the
    root, two sites keep one path exactly when they had one so far and now have one centre. So they
    part at the same height in both trees. *)

From Rwgm Require Export BallsCode.

Section Carve.
  Context {t : table} {ss rs : list nat} (G : game t ss rs) (lam : Q) (order : list nat).
  Hypothesis all_sites : Permutation (firsts ss) order.
  Notation number := (number_in (firsts ss)).
  Notation centre := (centre t order).

  (** The code's paths meet where the model's leaves for these radii do. *)
  Record meet_as_leaves (levels : list Q) (path : nat -> list Label) : Prop := {
    path_depth x : length (path x) = length levels;
    same_paths x y : In x ss -> In y ss ->
      path x = path y <-> map (centre x) levels = map (centre y) levels;
    same_distances x y : In x ss -> In y ss ->
      distance lam (rev (path x)) (rev (path y))
      = distance lam (map (centre x) levels) (map (centre y) levels) }.

  Lemma in_the_order x : In x order <-> In x ss.
  Proof. rewrite <- all_sites. apply in_firsts. Qed.

  (** The first number in the order that lies in a site's ball is that of its centre. *)
  Lemma first_in_ball ball x r : In x ss -> 0 <= r ->
    (forall w, In w ss -> listed ball (number w) = Qle_bool (d t w x) r) ->
    next_1 (filter (listed ball) (map number order)) = Done (number (centre x r))
    /\ In (centre x r) ss.
  Proof.
    intros X nonneg is_ball. unfold EmbeddingTree.centre.
    assert (near : Qle_bool (d t x x) r = true) by now rewrite Qle_bool_iff, (site_zero G).
    apply in_the_order in X. pose proof (fun w => proj1 (in_the_order w)) as known.
    clear all_sites. induction order as [|w later IH]; [easy|]. cbn [map filter].
    rewrite is_ball by auto with datatypes. destruct (Qle_bool (d t w x) r) eqn:within.
    - split; [easy | apply known, in_eq].
    - apply IH; [destruct X; congruence | auto with datatypes].
  Qed.

  (** Any labels will do for a new level, if they tell the new clusters apart. *)
  Lemma one_more_level levels path r label : meet_as_leaves levels path ->
    (forall x y, In x ss -> In y ss -> path x = path y ->
       label x = label y <-> centre x r = centre y r) ->
    meet_as_leaves (r :: levels) (fun x => path x ++ [label x]).
  Proof.
    intros [depth paths distances] labels.
    assert (together : forall x y, In x ss -> In y ss -> path x ++ [label x] = path y ++ [label y]
      <-> map (centre x) (r :: levels) = map (centre y) (r :: levels)).
    { intros x y X Y. specialize (paths x y X Y). specialize (labels x y X Y). cbn [map]. split.
      - intros [above here]%app_inj_tail. f_equal; tauto.
      - intros [= here above]. f_equal; [|f_equal]; tauto. }
    split; [|exact together|].
    - intro x. rewrite app_length, depth. apply Nat.add_1_r.
    - intros x y X Y. specialize (together x y X Y). cbn [map] in *.
      rewrite !rev_unit, !distance_cons, (distances x y X Y).
      destruct (veq (label x :: _)) as [same | other], veq as [same' | other']; try easy.
      + destruct other'. apply together. rewrite <- !rev_unit in same.
        apply (f_equal (@rev nat)) in same. now rewrite !rev_involutive in same.
      + destruct other. rewrite <- !rev_unit. f_equal. now apply together.
  Qed.

  Lemma int_label_inj a b : int_label a = int_label b -> a = b.
  Proof. unfold int_label. destruct (Z.ltb_spec a 0), (Z.ltb_spec b 0); lia. Qed.

  Lemma zip_images {A B C} (f : A -> B) (g : A -> C) l :
    zip_2_strict (map f l) (map g l) = Done (map (fun x => (f x, g x)) l).
  Proof.
    unfold zip_2_strict. rewrite !map_length, Nat.eqb_refl. f_equal. induction l; cbn; congruence.
  Qed.

  Lemma constant_images {A B} (c : B) (a : list A) : forall b : list A,
    length a = length b -> map (fun _ => c) a = map (fun _ => c) b.
  Proof. induction a; intros [|]; try easy. intros [= alike]. cbn. f_equal. auto. Qed.

  Lemma carve_is radii levels : Forall2 (is_level t ss) radii (rev levels) ->
    returns (embedding'carve levels (map number order)) (fun paths =>
      exists path, paths = map path (firsts ss) /\ meet_as_leaves radii path).
  Proof.
    intro related. unfold embedding'carve. resolve.
    rewrite (collect_image number (fun _ => [])) by easy. run.
    eapply returns_next; [|intros paths holds; apply returns_value; exact holds].
    rewrite <- (rev_involutive levels).
    induction related as [|r level radii above (nonneg & ball & -> & is_ball) _ IH].
    { apply returns_value. exists (fun _ => []). split; [|easy].
      now apply constant_images, Permutation_length, Permutation_sym. }
    destruct IH as (paths & so_far & path & -> & alike).
    apply (one_more_round _ _ _ _ _ so_far). clear so_far.
    pose proof (fun x X => first_in_ball _ x r X nonneg (fun w => is_ball x w X)) as first.
    rewrite (collect_image ball (fun x => number (centre x r))).
    2: { intros x X. rewrite in_firsts in X.
         rewrite (collect_is (listed (members (ball x))) (fun k => k)), map_id.
         - run. now rewrite (proj1 (first x X)).
         - intros k _. now destruct listed. }
    run. rewrite zip_images. run.
    set (cluster := fun x => (path x, number (centre x r))).
    set (label := fun x => int_label (number_in (map cluster (firsts ss)) (cluster x))).
    rewrite (collect_image cluster (fun x => path x ++ [label x])).
    2: { intros x X. unfold cluster at 1.
         now rewrite index_by_number by now apply (in_map cluster). }
    apply returns_value. eexists. split; [reflexivity|]. apply one_more_level; [easy|].
    intros x y X Y same_path. split.
    - intros same%int_label_inj%number_in_inj; [|now apply in_map, in_firsts..].
      apply (number_in_inj (firsts ss)); [now apply in_firsts, first..|].
      exact (f_equal snd same).
    - intro same. unfold label, cluster. now rewrite same, same_path.
  Qed.
End Carve.
