(** [embed] makes the model's tree for a given order and β.

    Its checks pass: the order is a permutation, β is in range, and the height is within the limit.
    Then [balls] and [carve] give each site its path, and each server takes that of its site. *)

From Rwgm Require Export MetricCode CarveCode.

(** The code's tree is a λ-HST with the distances of the model's tree for this order and β. Only the
    names of the branches differ. *)
Record stands_for t ss lam (order : list nat) (beta : Q) (e : Embedding') : Prop := {
  is_an_hst : exists h, hst'HST lam (Z.of_nat h) = Done (Embedding'tree e)
                        /\ forall leaf, In leaf (Embedding'leaves e) -> length leaf = h;
  has_a_leaf_each : length (Embedding'leaves e) = length ss;
  has_a_unit : 0 < Embedding'unit e;
  has_the_distances : forall i j, (i < length ss)%nat -> (j < length ss)%nat ->
    Embedding'unit e
    * distance lam (rev (nth i (Embedding'leaves e) [])) (rev (nth j (Embedding'leaves e) []))
    == tree_distance t ss lam order beta (nth i ss O) (nth j ss O) }.

(** * The order *)

Lemma sorting_forgets_order a b : Permutation a b -> sorted_1 a = sorted_1 b.
Proof.
  unfold sorted_1. induction 1 as [| | x y l |]; cbn [fold_right]; try congruence.
  induction (fold_right put_in_order [] l) as [|z rest IH]; cbn [put_in_order].
  all: repeat match goal with |- context [(?a <=? ?b)%Z] =>
         destruct (Z.leb_spec a b); cbn [put_in_order]; try lia end.
  all: congruence || now replace y with x by lia.
Qed.

Lemma range_is_sorted n : sorted_1 (range_1 n) = range_1 n.
Proof.
  unfold range_1, sorted_1. generalize O. induction (Z.to_nat n) as [|k IH]; intro from; [easy|].
  cbn [seq map fold_right]. rewrite IH. destruct k; [easy|]. cbn [seq map put_in_order].
  destruct (Z.leb_spec (Z.of_nat from) (Z.of_nat (S from))); [easy | lia].
Qed.

Lemma items_by_position (l : list nat) : map (fun k => nth k l O) (seq 0 (length l)) = l.
Proof.
  induction l as [|x l IH]; [easy|].
  cbn [length seq map]. rewrite <- seq_shift, map_map. cbn [nth]. now f_equal.
Qed.

(** A permutation of the numbers of some items lists the numbers of a permutation of them. *)
Lemma order_by_numbers (l : list nat) numbers :
  NoDup l -> Permutation (range_1 (Z.of_nat (length l))) numbers ->
  Permutation l (chosen O l numbers) /\ map (number_in l) (chosen O l numbers) = numbers.
Proof.
  rewrite range_nat. intros distinct shuffled. unfold chosen. split.
  - rewrite <- shuffled, map_map, (map_ext _ (fun k => nth k l O)) by (intro; now rewrite Nat2Z.id).
    now rewrite items_by_position.
  - rewrite map_map. etransitivity; [apply map_ext_in | apply map_id]. intro i.
    rewrite <- shuffled. intros (k & <- & inside%in_seq)%in_map_iff.
    unfold number_in. now rewrite Nat2Z.id, first_at_nth.
Qed.

(** * The limit on the height *)

Lemma min_of_fractions (a b : Q) : min_2 a b == Qmin a b.
Proof.
  unfold min_2. resolve. destruct (Qle_bool_spec a b); cbn [negb]; symmetry.
  - now apply Q.min_l.
  - now apply Q.min_r, Qlt_le_weak.
Qed.

Lemma check_height_is t ss lam lowest exceeds :
  fits_the_limit t ss lam -> is_least_distance t ss lowest ->
  (forall x, exceeds x = Done (Qlt_bool x (largest (lengths t ss)))) ->
  embedding'check_height lam lowest exceeds = Done tt.
Proof.
  unfold fits_the_limit, embedding'check_height. intros fits is_least tests.
  (* The exponent becomes a variable, so that nothing computes the power. *)
  assert (natural : (5000 <? 0)%Z = false) by reflexivity.
  revert natural fits. generalize 5000%Z. intros limit natural fits.
  change (raise_to 2%Z 30) with (Done (2 ^ 30)%Z). run.
  unfold Fraction_2, divide. change (Qeq_bool (inject_Z (2 ^ 30)) 0) with false. run.
  unfold raise_to. rewrite natural. run. rewrite tests. run.
  unfold floor_1. rewrite (Qfloor_comp _ (Qmin lam 16 * 2 ^ 30)).
  2: { apply Qmult_comp; [apply min_of_fractions | reflexivity]. }
  resolve. change (inject_Z (2 ^ 30)) with (2 ^ 30). set (bound := _ ^ limit) in *.
  destruct (Qlt_bool_spec (lowest * bound) (largest (lengths t ss))) as [over | _]; [|easy].
  rewrite (spread_from_extremes _ _ _ is_least) in fits.
  destruct (Qle_not_lt _ _ fits). apply Qlt_shift_div_l; [apply is_least | lra].
Qed.

(** * The tree *)

Lemma valid_lambda_passes lam : 1 < lam -> hst'valid_lambda lam = Done lam.
Proof.
  intro large. unfold hst'valid_lambda. resolve. change (inject_Z 1) with 1.
  destruct (Qle_bool_spec lam 1); [lra | easy].
Qed.

(** With one site the units differ, but there is no distance to measure. *)
Lemma unit_is_right {t ss rs} (G : game t ss rs) lam order beta lowest x y :
  is_least_distance t ss lowest -> In x ss -> In y ss ->
  beta * lowest * distance lam (embed t ss lam order beta x) (embed t ss lam order beta y)
  == tree_distance t ss lam order beta x y.
Proof.
  intros [_ [one_site | ->]] X Y; [|easy]. unfold tree_distance.
  destruct (Nat.eq_dec x y) as [<- | other]; [rewrite distance_same; ring|].
  destruct (distance_is_listed G x y X Y other) as (l & listed & _). now rewrite one_site in listed.
Qed.

(** [top] bounds the height of every tree, whatever its order and β. *)
Lemma embed_is {Point} (metric : Metric Point) t row servers lam :
  let ss := map row servers in
  is_game_on metric t row servers [] -> 1 < lam -> fits_the_limit t ss lam ->
  exists top, with_fuel (fun _ => forall numbers beta beta',
    Permutation (range_1 (Z.of_nat (length (firsts ss)))) numbers ->
    beta == beta' -> 1 <= beta' < lam ->
    returns (embedding'embed metric servers lam numbers beta) (fun e =>
      stands_for t ss lam (chosen O (firsts ss) numbers) beta' e
      /\ forall leaf, In leaf (Embedding'leaves e) -> (length leaf <= top)%nat)).
Proof.
  intros ss on_metric large fits. pose proof (game_of_servers on_metric : game t ss []) as G.
  exists (most_levels t ss lam). apply (fuel_weaken _ _ (fuel_above (most_levels t ss lam))).
  intros spare enough numbers beta beta' shuffled alike range.
  destruct (order_by_numbers _ _ (firsts_are_distinct ss) shuffled) as [all_sites numbering].
  set (order := chosen O (firsts ss) numbers) in *.
  unfold embedding'embed. resolve. rewrite valid_lambda_passes by assumption. run.
  rewrite (takes_points _ _ _ _ (proj1 on_metric)) by auto with datatypes. run.
  rewrite (sites_is on_metric). fold ss. run.
  (* The checks. *)
  pose proof (game_nonempty _ _ _ G) as nonempty.
  destruct (Nat.eqb_spec (length servers) 0) as [none | _].
  { unfold ss in nonempty. rewrite map_length in nonempty. lia. }
  change (inject_Z 1) with 1. destruct (Qle_bool_spec 1 beta); [|lra].
  destruct (Qle_bool_spec lam beta); [lra|]. rewrite (proj2 (equals_true _ _)).
  2: { unfold site_table. now rewrite map_length, <- (sorting_forgets_order _ _ shuffled),
         range_is_sorted. }
  cbn [negb andb]. destruct (least_distance_is G) as (lowest & -> & is_least). run.
  apply (returns_next _ _ _ _ (exceeder_is G)). intros exceeds tests.
  rewrite (check_height_is t ss) by assumption. run.
  (* The paths. *)
  apply (returns_next _ _ _ _ (balls_is G spare beta beta' enough alike range)).
  intros levels related. rewrite <- numbering.
  apply (returns_next _ _ _ _ (carve_is G lam order all_sites _ _ related)).
  intros paths (path & -> & [depth _ distances]). set (h := length (radii t ss lam beta')) in *.
  assert (first : exists x, element (map path (firsts ss)) 0 = Done (path x)).
  { apply (nth_In ss O), in_firsts in nonempty. destruct (firsts ss) as [|x others]; [easy|].
    exists x. now apply (element_nat _ O). }
  destruct first as [x ->]. run. rewrite depth.
  destruct (hst_is lam h large) as (tree & is_hst & _). rewrite is_hst. run.
  rewrite (collect_image (number_in (firsts ss)) path).
  2: { intros y site. now rewrite element_by_number by now apply in_firsts. }
  apply returns_value. split; [split|]; cbn [Embedding'tree Embedding'unit Embedding'leaves].
  - exists h. split; [easy|]. now intros leaf (y & <- & _)%in_map_iff.
  - apply map_length.
  - apply Qmult_lt_0_compat; [lra | apply is_least].
  - intros i j I J. rewrite !(nth_indep (map path ss) [] (path O)) by now rewrite map_length.
    rewrite !(map_nth path), distances, alike by now apply nth_In.
    apply (unit_is_right G); auto using nth_In.
  - intros leaf (y & <- & _)%in_map_iff. rewrite depth. apply radii_are_few.
Qed.
