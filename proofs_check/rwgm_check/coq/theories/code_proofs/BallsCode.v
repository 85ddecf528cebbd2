(** [balls] makes one level for each of the model's radii.

    Its loop starts from the model's lowest radius and multiplies by λ, as [rising] does. The model
    has shown how many rounds reach the diameter, so the loop ends. With one site the two start from
    different radii, but the diameter is 0, and neither makes a level. *)

From Rwgm Require Export SpreadCode.

(** For each site, a set that has the numbers of the sites within [r] of it. *)
Definition is_level (t : table) (ss : list nat) (r : Q) (level : list (pyset Z)) : Prop :=
  0 <= r /\ exists ball, level = map ball (firsts ss) /\ forall x w, In x ss -> In w ss ->
    listed (members (ball x)) (number_in (firsts ss) w) = Qle_bool (d t w x) r.

(** No tree has more levels than this, whatever its β. *)
Definition most_levels (t : table) (ss : list nat) (lam : Q) : nat :=
  Z.to_nat (Qceiling (lam * spread t ss / (lam - 1))).

Lemma radii_are_few t ss lam beta : (length (radii t ss lam beta) <= most_levels t ss lam)%nat.
Proof.
  unfold radii. fold (most_levels t ss lam). generalize (beta * least (lengths t ss) / lam).
  induction (most_levels t ss lam) as [|n IH]; intro r; cbn [rising]; [easy|].
  destruct Qlt_bool; cbn [length]; [apply le_n_S, IH | lia].
Qed.

(** The numbers of the items that pass a test. *)
Definition passing {A} (test : A -> bool) (l : list A) : pyset Z :=
  set_1 (map fst (filter (fun item => test (snd item)) (numbered 0 l))).

Lemma numbered_has {A} (l : list A) : forall start n x,
  nth_error l n = Some x -> In ((start + Z.of_nat n)%Z, x) (numbered start l).
Proof.
  induction l as [|y l IH]; intros start [|n] x; try easy.
  - intros [= ->]. left. f_equal. lia.
  - intro there. right. rewrite Nat2Z.inj_succ, <- Z.add_1_l, Z.add_assoc. now apply IH.
Qed.

Lemma in_passing {A} (test : A -> bool) l n x :
  nth_error l n = Some x -> listed (members (passing test l)) (Z.of_nat n) = test x.
Proof.
  intro there. unfold listed, passing, set_1. cbn [members].
  destruct in_dec as [inside | outside].
  - apply nodup_In, in_map_iff in inside as ([i y] & number & [inside passes]%filter_In).
    apply numbered_in in inside as (m & -> & also_there). cbn [fst snd] in *.
    replace m with n in also_there by lia. congruence.
  - destruct (test x) eqn:passes; [|easy]. destruct outside. apply nodup_In, in_map_iff.
    exists (Z.of_nat n, x). split; [easy|]. apply filter_In. split; [|easy].
    now apply (numbered_has l 0).
Qed.

Section Balls.
  Context {t : table} {ss rs : list nat} (G : game t ss rs) {lam : Q}.
  Notation lengths := (lengths t ss).

  Lemma level_of_radius radius r : radius == r -> 0 <= r ->
    is_level t ss r (map (passing (fun q => Qle_bool q radius)) (site_table t ss)).
  Proof.
    intros alike nonneg. split; [easy|]. eexists. split; [apply map_map|]. intros x w X W.
    unfold number_in. rewrite (in_passing _ _ _ (d t x w)).
    - now rewrite alike, (site_symmetric G x w X W).
    - now apply map_nth_error, first_at_finds, in_firsts.
  Qed.

  (** A loop that adds a level and multiplies its radius by λ, while that is below the diameter. *)
  Lemma rising_loop round : 1 < lam ->
    (forall radius levels, round (radius, levels) = Done (
       if Qlt_bool radius (largest lengths)
       then (true, (radius * lam,
                    levels ++ [map (passing (fun q => Qle_bool q radius)) (site_table t ss)]))
       else (false, (radius, levels)))) ->
    forall n spare radius r levels, (n < spare)%nat -> radius == r -> 0 <= r ->
    largest lengths <= pow lam n * r ->
    returns (rounds spare (radius, levels) round) (fun state => exists more,
      snd state = levels ++ more /\ Forall2 (is_level t ss) (rising t ss lam n r) more).
  Proof.
    intros large each_round.
    induction n as [|n IH]; intros [|spare] radius r levels enough alike nonneg reaches; try lia.
    all: cbn [rounds rising pow] in *; rewrite each_round.
    all: destruct (Qlt_bool_spec radius (largest lengths)); run; [try lra|].
    - apply returns_value. exists []. now rewrite app_nil_r.
    - destruct (Qlt_bool_spec r (largest lengths)); [|lra].
      edestruct (IH spare (radius * lam) (lam * r)) as (state & -> & more & result & related).
      + lia.
      + rewrite alike. ring.
      + nra.
      + lra.
      + apply returns_value. rewrite <- app_assoc in result. eexists. split; [exact result|].
        constructor; [now apply level_of_radius | easy].
    - destruct (Qlt_bool_spec r (largest lengths)); [lra|].
      apply returns_value. exists []. now rewrite app_nil_r.
  Qed.

  Lemma one_site_no_levels : lengths = [] -> most_levels t ss lam = O.
  Proof.
    intro one_site. unfold most_levels, spread. rewrite one_site. cbn [largest fold_right].
    now rewrite (Qceiling_comp _ 0) by (unfold Qdiv; ring).
  Qed.

  Lemma balls_is (spare : Fuel) beta beta' :
    (most_levels t ss lam < spare)%nat -> beta == beta' -> 1 <= beta' < lam ->
    returns (embedding'balls (site_table t ss) lam beta) (fun levels =>
      Forall2 (is_level t ss) (radii t ss lam beta') (rev levels)).
  Proof.
    intros enough alike range. unfold embedding'balls.
    apply (returns_next _ _ _ _ (least_distance_is G)). intros lowest [positive is_least].
    unfold divide. destruct (Qeq_bool lam 0) eqn:zero; [apply Qeq_bool_iff in zero; lra|]. run.
    apply (returns_next _ _ _ _ (diameter_is G)). intros longest is_largest. resolve.
    (* The radius from which the model's levels rise; with one site, any will do. *)
    assert (start : exists r, beta * lowest / lam == r /\ 0 <= r
      /\ largest lengths <= pow lam (most_levels t ss lam) * r
      /\ radii t ss lam beta' = rising t ss lam (most_levels t ss lam) r).
    { destruct is_least as [one_site | is_least].
      - exists (beta * lowest / lam).
        assert (nonneg : 0 <= beta * lowest / lam) by (apply Qle_shift_div_l; nra).
        unfold radii. fold (most_levels t ss lam). rewrite (one_site_no_levels one_site), one_site.
        repeat split; [easy | cbn [largest fold_right pow]; lra].
      - exists (beta' * least lengths / lam). rewrite is_least in positive.
        split; [now rewrite alike, is_least|]. split; [apply Qle_shift_div_l; nra|].
        split; [|easy]. now apply (enough_levels G (order := sites ss)). }
    destruct start as (r & same_radius & nonneg & reaches & ->). eapply returns_next.
    - apply rising_loop with (n := most_levels t ss lam) (r := r); [lra | | assumption..].
      intros radius levels. unfold Qlt_bool.
      replace (Qle_bool longest radius) with (Qle_bool (largest lengths) radius)
        by now rewrite is_largest.
      destruct (Qle_bool _ radius); run; [easy|].
      rewrite (collect_map (passing (fun q => Qle_bool q radius))); [easy|]. intro distances.
      rewrite (collect_is (fun item => Qle_bool (snd item) radius) fst); [easy|].
      intros [k q] _. run. now destruct Qle_bool.
    - intros [radius levels] (more & result & related). apply returns_value.
      cbn [snd app] in result. now rewrite rev_involutive, result.
  Qed.
End Balls.
