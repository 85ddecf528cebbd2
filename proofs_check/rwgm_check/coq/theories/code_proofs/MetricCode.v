(** The class [HST] of rwgm/paper/hst.py is the tree metric of Definition 1.

    The code reads two paths from the root until they differ, and the model reads them from the
    leaves until they meet. Both find the same height h, and the model's distance is then the
    geometric series 2(1 + λ + ... + λ^(h-1)), of which the code has the closed form. *)

From Coq Require Import Qpower.
From Rwgm Require Export ComprehensionCode.

(** The metric is a [Tree] that takes these points as they are, and puts each on its [leaf]. *)
Record places {Point} (metric : Metric Point) (leaf : Point -> list Label) (all : list Point)
  : Prop := {
  is_a_tree_metric : is_a_tree metric = true;
  accepts_point : forall p, In p all -> point_1 metric p = Done p;
  accepts_points : forall l, incl l all -> points_2 metric l tt = Done l;
  finds_leaf : forall p, leaf_1 metric p = Done (leaf p) }.

(** * Where two paths turn *)

(** The depths at which two paths from the root have different labels. *)
Definition differing (a b : list Label) : list nat :=
  filter (fun i => negb (equals (nth i a O) (nth i b O))) (seq 0 (length a)).

Lemma differing_last a b (x y : Label) : length a = length b ->
  differing (a ++ [x]) (b ++ [y]) = differing a b ++ if equals x y then [] else [length a].
Proof.
  intro depths. unfold differing. rewrite app_length, seq_app, filter_app. f_equal.
  - apply filter_ext_in. intros i inside%in_seq. now rewrite !app_nth1 by lia.
  - cbn [length seq filter Nat.add]. rewrite nth_middle, depths, nth_middle.
    now destruct (equals x y).
Qed.

(** The first of them is the depth of the turning point. *)
Lemma first_differing a b : length a = length b ->
  match differing (rev a) (rev b) with
  | [] => a = b
  | depth :: _ => a <> b /\ (depth + turning_height a b = length a)%nat
  end.
Proof.
  revert b. induction a as [|x a IH]; intros [|y b] depths; [easy..|].
  apply Nat.succ_inj in depths. specialize (IH b depths).
  cbn [rev turning_height parent tl length]. rewrite differing_last, rev_length.
  2: now rewrite !rev_length.
  destruct (differing (rev a) (rev b)) as [|depth deeper]; cbn [app].
  - subst b. unfold equals, equals_key. destruct (same x y) as [-> | other]; [easy|].
    destruct veq; [congruence|]. split; [easy|].
    destruct a; cbn [turning_height]; destruct veq; (lia || easy).
  - destruct IH as [other total]. destruct veq; [congruence|]. split; [easy | lia].
Qed.

Lemma turning_height_is a b : length a = length b ->
  hst'turning_height (rev a) (rev b) = Done (Z.of_nat (turning_height a b)).
Proof.
  intro depths. unfold hst'turning_height. resolve. rewrite range_nat.
  rewrite (collect_some _ (fun i => negb (equals (nth i (rev a) O) (nth i (rev b) O)))
                          (fun i => Z.of_nat (length a) - Z.of_nat i)%Z).
  - fold (differing (rev a) (rev b)). run. f_equal. pose proof (first_differing a b depths) as top.
    destruct differing; cbn [map next_2 hd]; [|lia].
    subst b. destruct a; cbn [turning_height]; now destruct veq.
  - intros i inside%in_seq. rewrite rev_length in *.
    rewrite (element_nat (rev a) i (nth i (rev a) O)), (element_nat (rev b) i (nth i (rev b) O))
      by (apply nth_error_nth'; rewrite rev_length; lia).
    run. now destruct negb.
Qed.

(** * The distance of a turn *)

Definition turn_cost (lam : Q) (h : nat) : Q := 2 * (lam ^ Z.of_nat h - 1) / (lam - 1).

Lemma distance_by_turn lam a b : 1 < lam -> turn_cost lam (turning_height a b) == distance lam a b.
Proof.
  intro large. unfold turn_cost. revert b.
  induction a as [|x a IH]; intro b; cbn [turning_height distance]; destruct veq.
  1-3: cbn [Z.of_nat Qpower]; field; lra.
  rewrite <- IH, Nat2Z.inj_succ, <- Z.add_1_r, Qpower_plus by lra.
  change (lam ^ 1) with lam. field. lra.
Qed.

Lemma turning_height_bound a b : (turning_height a b <= length a)%nat.
Proof.
  revert b. induction a as [|x a IH]; intro b; cbn [turning_height length]; destruct veq; try lia.
  apply le_n_S, IH.
Qed.

(** * The class *)

Lemma valid_lambda_is lam : 1 < lam -> hst'valid_lambda lam = Done lam.
Proof.
  intro large. unfold hst'valid_lambda. resolve. change (inject_Z 1) with 1.
  destruct (Qle_bool_spec lam 1); [lra | easy].
Qed.

Lemma hst_post_init_is lam h : 1 < lam ->
  hst'HST'__post_init__ lam (Z.of_nat h) = Done (lam, Z.of_nat h).
Proof.
  intro large. unfold hst'HST'__post_init__, whole_2_least. rewrite valid_lambda_is by easy.
  destruct (Z.ltb_spec (Z.of_nat h) 0); [lia | easy].
Qed.

Lemma hst_point_is lam h p : length p = h -> hst'HST'point lam (Z.of_nat h) p = Done p.
Proof. intros <-. unfold hst'HST'point. resolve. now rewrite (proj2 (equals_true _ _)). Qed.

Lemma hst_points_is lam h l : (forall p, In p l -> length p = h) ->
  hst'HST'points lam (Z.of_nat h) l tt = Done l.
Proof.
  intro depths. unfold hst'HST'points. resolve. rewrite loop_copies; [easy|].
  intros front p listed. now rewrite hst_point_is by auto.
Qed.

Lemma hst_turn_costs_is lam h : 1 < lam ->
  hst'HST'_turn_costs lam (Z.of_nat h) = Done (map (turn_cost lam) (seq 0 (S h))).
Proof.
  intro large. unfold hst'HST'_turn_costs, raise_to, divide. resolve.
  rewrite Z.add_1_r, <- Nat2Z.inj_succ, range_nat. apply collect_every. intros i _.
  destruct (Z.ltb_spec (Z.of_nat i) 0); [lia|]. run. change (inject_Z 1) with 1.
  destruct (Qeq_bool (lam - 1) 0) eqn:vanishes; [apply Qeq_bool_iff in vanishes; lra | easy].
Qed.

Lemma hst_turn_cost_is lam h i : 1 < lam -> (i <= h)%nat ->
  hst'HST'turn_cost lam (Z.of_nat h) (Z.of_nat i) = Done (turn_cost lam i).
Proof.
  intros large low. unfold hst'HST'turn_cost. rewrite hst_turn_costs_is by easy. resolve. run.
  apply element_nat, map_nth_error.
  now rewrite (nth_error_nth' _ O), seq_nth by (rewrite ?seq_length; lia).
Qed.

Lemma hst_leaf_is lam h p : hst'HST'leaf lam h p = Done p.
Proof. reflexivity. Qed.

Lemma hst_distance_is lam h a b : 1 < lam -> length a = h -> length b = h ->
  hst'HST'distance lam (Z.of_nat h) (rev a) (rev b) = Done (turn_cost lam (turning_height a b)).
Proof.
  intros large <- depths. unfold hst'HST'distance. rewrite !hst_leaf_is. run.
  rewrite turning_height_is by easy. run. now apply hst_turn_cost_is, turning_height_bound.
Qed.

Lemma hst_is lam h : 1 < lam -> exists metric,
  hst'HST lam (Z.of_nat h) = Done metric /\ height_0 metric = Done (Z.of_nat h)
  /\ (forall all, (forall p, In p all -> length p = h) -> places metric (fun p => p) all)
  /\ forall a b, length a = h -> length b = h ->
     returns (distance_2 metric a b) (fun q => q == distance lam (rev a) (rev b)).
Proof.
  intro large. unfold hst'HST. rewrite hst_post_init_is by easy. run.
  eexists. split; [reflexivity|]. split; [reflexivity|]. split.
  - intros all depths. split; cbn [is_a_tree point_1 points_2 leaf_1].
    all: auto using hst_point_is, hst_points_is, hst_leaf_is.
  - intros a b depth_a depth_b. eexists. split; [|now apply distance_by_turn].
    rewrite <- (hst_distance_is lam h), !rev_involutive; now rewrite ?rev_length.
Qed.
