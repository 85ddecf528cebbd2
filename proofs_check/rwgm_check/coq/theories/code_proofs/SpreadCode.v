(** The least and the largest distance between sites: [least_distance], [diameter] and [exceeder].

    The code's table has each of the model's [lengths] twice, and zeros on its diagonal. So the
    extremes agree, but for a single site: there the code's least distance is 1, the model's 0. *)

From Rwgm Require Export SitesCode.

(** * Python's min and max *)

Lemma running_min (l : list Q) : forall start, let m := fold_left min_2 l start in
  In m (start :: l) /\ forall x, In x (start :: l) -> m <= x.
Proof.
  induction l as [|y l IH]; intro start; cbn [fold_left].
  - split; [now left|]. intros x [<- | []]. apply Qle_refl.
  - destruct (IH (min_2 start y)) as [listed lowest]. set (m := fold_left _ l _) in *.
    pose proof (lowest _ (in_eq _ _)) as first. revert listed first. unfold min_2. resolve.
    destruct (Qle_bool_spec start y); cbn [negb In]; intros listed first.
    all: split; [tauto|]; intros x [<- | [<- | later]]; [lra | lra | auto with datatypes].
Qed.

Lemma running_max (l : list Q) : forall start, let m := fold_left max_2 l start in
  In m (start :: l) /\ forall x, In x (start :: l) -> x <= m.
Proof.
  induction l as [|y l IH]; intro start; cbn [fold_left].
  - split; [now left|]. intros x [<- | []]. apply Qle_refl.
  - destruct (IH (max_2 start y)) as [listed highest]. set (m := fold_left _ l _) in *.
    pose proof (highest _ (in_eq _ _)) as first. revert listed first. unfold max_2. resolve.
    destruct (Qle_bool_spec y start); cbn [negb In]; intros listed first.
    all: split; [tauto|]; intros x [<- | [<- | later]]; [lra | lra | auto with datatypes].
Qed.

(** A comprehension over the entries of a table. *)
Lemma collect_entries {A} (test : A -> bool) rows each :
  (forall x, each x = Done (if test x then [x] else [])) ->
  collect rows (fun row => collect row each) = Done (filter test (concat rows)).
Proof.
  intro pure. induction rows as [|row rows IH]; [easy|]. cbn [collect concat].
  now rewrite IH, (collect_is test (fun x => x)), map_id, filter_app.
Qed.

(** * The extremes of the table *)

(** What the code takes for the least distance. *)
Definition is_least_distance (t : table) (ss : list nat) (lowest : Q) : Prop :=
  0 < lowest /\ (lengths t ss = [] \/ lowest == least (lengths t ss)).

Lemma spread_from_extremes t ss lowest :
  is_least_distance t ss lowest -> spread t ss == largest (lengths t ss) / lowest.
Proof.
  unfold spread. intros [_ [-> | ->]]; [|easy]. cbn [largest fold_right]. unfold Qdiv. ring.
Qed.

Section Extremes.
  Context {t : table} {ss rs : list nat} (G : game t ss rs).
  Notation lengths := (lengths t ss).
  Notation all := (concat (site_table t ss)).

  Lemma in_site_table q : In q all <-> exists x y, In x ss /\ In y ss /\ q = d t x y.
  Proof.
    unfold site_table. rewrite <- flat_map_concat_map, in_flat_map. split.
    - intros (x & X & (y & <- & Y)%in_map_iff). exists x, y. now rewrite <- !(in_firsts ss).
    - intros (x & y & X & Y & ->). exists x. split; [|apply in_map]; now apply in_firsts.
  Qed.

  Lemma lengths_in_table l : In l lengths -> In l all.
  Proof.
    intros ([x y] & <- & (X & Y & _)%pairs_in)%in_map_iff. apply in_site_table. now exists x, y.
  Qed.

  Lemma table_in_lengths q : In q all -> is_distance t ss q.
  Proof. intros (x & y & X & Y & ->)%in_site_table. now apply (site_distance G). Qed.

  Lemma least_distance_is :
    returns (embedding'least_distance (site_table t ss)) (is_least_distance t ss).
  Proof.
    unfold embedding'least_distance. resolve.
    rewrite (collect_entries (fun q => negb (Qeq_bool q 0))) by (intro q; now destruct negb).
    apply returns_value. set (nonzero := filter _ _).
    assert (spec : forall q, In q nonzero <-> In q all /\ ~ q == 0).
    { intro q. unfold nonzero.
      now rewrite filter_In, negb_true_iff, <- not_true_iff_false, Qeq_bool_iff. }
    assert (has_least : lengths <> [] -> In (least lengths) nonzero).
    { intros listed%least_in. apply spec. split; [now apply lengths_in_table|].
      apply (lengths_positive G) in listed. lra. }
    destruct nonzero as [|first others]; cbn [min_1_default].
    - split; [easy | left]. destruct lengths; [easy | now destruct has_least].
    - destruct (running_min others first) as [[listed not_zero]%spec lowest].
      apply table_in_lengths in listed as [zero | (l & listed & alike)]; [easy|].
      split; [rewrite alike; now apply (lengths_positive G) | right]. apply Qle_antisym.
      + apply lowest, has_least. intro none. now rewrite none in listed.
      + rewrite alike. now apply least_le.
  Qed.

  Lemma diameter_is :
    returns (embedding'diameter (site_table t ss)) (fun longest => longest == largest lengths).
  Proof.
    unfold embedding'diameter. resolve. rewrite (collect_entries (fun _ => true)) by easy. run.
    replace (filter _ all) with all by (induction all; cbn; congruence).
    assert (site : In (nth 0 ss O) ss) by apply nth_In, G. set (x := nth 0 ss O) in site.
    assert (diagonal : In (d t x x) all) by (apply in_site_table; now exists x, x).
    pose proof lengths_in_table as complete. pose proof table_in_lengths as sound.
    destruct all as [|first others]; [easy|]. apply returns_value.
    destruct (running_max others first) as [listed%sound highest]. apply Qle_antisym.
    - destruct listed as [-> | (l & listed & ->)]; [apply largest_nonneg | now apply le_largest].
    - apply largest_le; [|auto]. apply highest in diagonal.
      now rewrite (site_zero G x site) in diagonal.
  Qed.

  Lemma exceeder_is : returns (embedding'exceeder (site_table t ss)) (fun exceeds =>
    forall x, exceeds x = Done (Qlt_bool x (largest lengths))).
  Proof.
    unfold embedding'exceeder. apply (returns_next _ _ _ _ diameter_is). intros longest alike.
    apply returns_value. intro x. resolve. unfold Qlt_bool. now rewrite alike.
  Qed.
End Extremes.

Lemma sites_spread {Point} (metric : Metric Point) t row servers :
  let ss := map row servers in
  is_game_on metric t row servers [] -> exists site_of distances lowest longest exceeds,
  embedding'sites metric servers = Done (site_of, distances)
  /\ length distances = length (firsts ss)
  /\ embedding'least_distance distances = Done lowest
  /\ embedding'exceeder distances = Done exceeds
  /\ (forall x, exceeds x = Done (Qlt_bool x longest))
  /\ 0 < lowest /\ spread t ss == longest / lowest.
Proof.
  intros ss on_metric. pose proof (game_of_servers on_metric) as G.
  destruct (least_distance_is G) as (lowest & finds_least & is_least).
  destruct (exceeder_is G) as (exceeds & finds_test & tests).
  exists (map (number_in (firsts ss)) ss), (site_table t ss), lowest, (largest (lengths t ss)).
  exists exceeds. split; [now apply sites_is|]. split; [apply map_length|].
  do 3 (split; [assumption|]). split; [apply is_least | now apply spread_from_extremes].
Qed.
