(** Matchings on any kind of point. A matching uses some of the servers, in some order; its cost is
    linear in the distance; and [optimum] is the cost of a cheapest one. *)

From Rwgm Require Export Numbers.

(** * Costs *)

Section Costs.
  Context {Point : Type}.
  Implicit Types (w : Point -> Point -> Q) (rs ms : list Point).

  Lemma cost_cons w r rs y ms : cost w (r :: rs) (y :: ms) = w r y + cost w rs ms.
  Proof. reflexivity. Qed.

  Lemma cost_le w w' rs ms :
    (forall r y, In r rs -> In y ms -> w r y <= w' r y) -> cost w rs ms <= cost w' rs ms.
  Proof. intro below. apply sum_le. intros [r y] ?. eauto using in_combine_l, in_combine_r. Qed.

  Lemma cost_eq w w' rs ms :
    (forall r y, In r rs -> In y ms -> w r y == w' r y) -> cost w rs ms == cost w' rs ms.
  Proof. intro same. apply sum_eq. intros [r y] ?. eauto using in_combine_l, in_combine_r. Qed.

  Lemma cost_nonneg w rs ms : (forall r y, In r rs -> In y ms -> 0 <= w r y) -> 0 <= cost w rs ms.
  Proof. intro. apply sum_nonneg. intros [r y] ?. eauto using in_combine_l, in_combine_r. Qed.

  Lemma cost_zero w rs ms : (forall r y, In r rs -> In y ms -> w r y == 0) -> cost w rs ms == 0.
  Proof. intro. apply sum_zero. intros [r y] ?. eauto using in_combine_l, in_combine_r. Qed.

  Lemma cost_plus w w' rs ms :
    cost (fun r y => w r y + w' r y) rs ms == cost w rs ms + cost w' rs ms.
  Proof. apply sum_plus. Qed.

  Lemma cost_minus w w' rs ms :
    cost (fun r y => w r y - w' r y) rs ms == cost w rs ms - cost w' rs ms.
  Proof. apply sum_minus. Qed.

  Lemma cost_scale k w rs ms : cost (fun r y => k * w r y) rs ms == k * cost w rs ms.
  Proof. apply sum_scale. Qed.

  Lemma cost_map {Other} (f : Other -> Point) w (rs ms : list Other) :
    cost w (map f rs) (map f ms) = cost (fun r y => w (f r) (f y)) rs ms.
  Proof.
    revert ms. induction rs as [|r rs IH]; intros [|y ms]; try reflexivity.
    cbn [map]. now rewrite cost_cons, IH.
  Qed.
End Costs.

Section Matchings.
  Context {Point : Type} (same : forall x y : Point, {x = y} + {x <> y}).
  Implicit Types (w : Point -> Point -> Q) (ss rs ms : list Point).

  (** * Using a server *)

  Lemma take_in x y ss : In x (take same y ss) -> In x ss.
  Proof. induction ss; simpl; [|destruct same; simpl]; tauto. Qed.

  Lemma take_other x y ss : x <> y -> In x ss -> In x (take same y ss).
  Proof. induction ss; simpl; [|destruct same; simpl]; intuition congruence. Qed.

  Lemma take_permutation y ss : In y ss -> Permutation ss (y :: take same y ss).
  Proof.
    induction ss as [|s ss IH]; simpl; [easy|]. destruct same as [-> | other]; [easy|].
    intros [-> | later]; [easy|]. rewrite perm_swap. auto.
  Qed.

  Lemma take_length y ss : In y ss -> length ss = S (length (take same y ss)).
  Proof. intro unused. apply (Permutation_length (take_permutation y ss unused)). Qed.

  (** Two servers can be used in either order. *)
  Lemma take_commutes x y ss : take same x (take same y ss) = take same y (take same x ss).
  Proof. induction ss; simpl; [easy|]. repeat (destruct same; simpl); congruence. Qed.

  Lemma take_swap x y ss : In y ss -> In x (take same y ss) -> In y (take same x ss).
  Proof. destruct (same y x) as [-> | other]; auto using take_other. Qed.

  (** * Matchings *)

  Lemma matching_cons ss r rs y ms :
    is_matching same ss (r :: rs) (y :: ms) = true
    <-> In y ss /\ is_matching same (take same y ss) rs ms = true.
  Proof. simpl. destruct in_dec; easy. Qed.

  (** A matching is as long as the requests, and with the unused servers it makes up all of them. *)
  Lemma matching_iff ss rs ms :
    is_matching same ss rs ms = true
    <-> length ms = length rs /\ exists unused, Permutation ss (ms ++ unused).
  Proof.
    revert ss ms. induction rs as [|r rs IH]; intros ss [|y ms]; try easy.
    - split; [|easy]. split; [easy | now exists ss].
    - rewrite matching_cons, IH. simpl. split.
      + intros (available & -> & unused & rest). split; [easy|]. exists unused.
        rewrite <- rest. now apply take_permutation.
      + intros ([= lengths] & unused & all).
        assert (available : In y ss) by (rewrite all; now left).
        repeat split; [easy..|]. exists unused.
        apply Permutation_cons_inv with y. now rewrite <- take_permutation.
  Qed.

  Lemma matching_length ss rs ms : is_matching same ss rs ms = true -> length ms = length rs.
  Proof. now intros []%matching_iff. Qed.

  Lemma matching_in ss rs ms y : is_matching same ss rs ms = true -> In y ms -> In y ss.
  Proof. intros (_ & unused & ->)%matching_iff used. auto with datatypes. Qed.

  (** Only the number of requests matters. *)
  Lemma matching_other_requests ss rs rs' ms :
    length rs = length rs' -> is_matching same ss rs ms = is_matching same ss rs' ms.
  Proof. intro lengths. apply eq_true_iff_eq. now rewrite !matching_iff, lengths. Qed.

  (** * The optimum *)

  Lemma optimum_le w ss rs ms :
    is_matching same ss rs ms = true -> optimum same w ss rs <= cost w rs ms.
  Proof.
    revert ss ms. induction rs as [|r rs IH]; intros ss [|y ms]; try easy.
    intros [available rest]%matching_cons. rewrite cost_cons.
    apply Qle_trans with (w r y + optimum same w (take same y ss) rs).
    - apply least_le, in_map_iff. now exists y.
    - now apply Qplus_le_r, IH.
  Qed.

  Lemma optimum_attained w ss rs : (length rs <= length ss)%nat ->
    exists ms, is_matching same ss rs ms = true /\ cost w rs ms == optimum same w ss rs.
  Proof.
    revert ss. induction rs as [|r rs IH]; intros ss enough; [now exists []|].
    cbn [optimum]. set (choices := map _ ss).
    assert (best : In (least choices) choices) by (apply least_in; now destruct ss).
    apply in_map_iff in best as (y & <- & available).
    destruct (IH (take same y ss)) as (ms & matched & cheapest).
    { rewrite (take_length y ss available) in enough. now apply le_S_n. }
    exists (y :: ms). now rewrite matching_cons, cost_cons, cheapest.
  Qed.
End Matchings.

(** The image of a matching is a matching of the images. *)
Lemma matching_map {A B} same same' (f : A -> B) ss rs ms :
  is_matching same ss rs ms = true -> is_matching same' (map f ss) (map f rs) (map f ms) = true.
Proof.
  rewrite !matching_iff, !map_length. intros (lengths & unused & all). split; [easy|].
  exists (map f unused). rewrite <- map_app. now apply Permutation_map.
Qed.

(** * Games on a table of distances *)

Definition is_point (t : table) (x : nat) : Prop := (x < length t)%nat.

Record metric (t : table) : Prop := {
  metric_zero x : is_point t x -> d t x x == 0;
  metric_positive x y : is_point t x -> is_point t y -> x <> y -> 0 < d t x y;
  metric_symmetric x y : is_point t x -> is_point t y -> d t x y == d t y x;
  metric_triangle x y z :
    is_point t x -> is_point t y -> is_point t z -> d t x z <= d t x y + d t y z }.

Lemma is_metric_metric t : is_metric t = true -> metric t.
Proof.
  assert (every : forall test, forallb test (seq 0 (length t)) = true ->
                    forall x, is_point t x -> test x = true).
  { intros test passed x point. apply (proj1 (forallb_forall _ _) passed), in_seq.
    split; [apply Nat.le_0_l | exact point]. }
  intro checked.
  pose proof (fun x y X => every _ (every _ checked x X) y) as pair. cbv beta in pair.
  split.
  - intros x X. destruct (andb_prop _ _ (pair x x X X)) as [[zero _]%andb_prop _].
    rewrite Nat.eqb_refl in zero. now apply Qeq_bool_iff.
  - intros x y X Y other%Nat.eqb_neq.
    destruct (andb_prop _ _ (pair x y X Y)) as [[positive _]%andb_prop _].
    rewrite other in positive. now apply Qlt_bool_iff.
  - intros x y X Y. destruct (andb_prop _ _ (pair x y X Y)) as [[_ symmetric]%andb_prop _].
    now apply Qeq_bool_iff.
  - intros x y z X Y Z. destruct (andb_prop _ _ (pair x y X Y)) as [_ triangle].
    apply Qle_bool_iff, (every _ triangle z Z).
Qed.

Lemma metric_nonneg t x y : metric t -> is_point t x -> is_point t y -> 0 <= d t x y.
Proof.
  intros M X Y. destruct (Nat.eq_dec x y) as [-> | other].
  - now rewrite metric_zero.
  - now apply Qlt_le_weak, metric_positive.
Qed.

Record game (t : table) (ss rs : list nat) : Prop := {
  game_metric : metric t;
  game_servers s : In s ss -> is_point t s;
  game_requests r : In r rs -> is_point t r;
  game_nonempty : (0 < length ss)%nat;
  game_enough : (length rs <= length ss)%nat }.

Lemma is_game_game t ss rs : is_game t ss rs = true -> game t ss rs.
Proof.
  unfold is_game. rewrite !andb_true_iff, forallb_forall, Nat.ltb_lt, Nat.leb_le.
  intros [[[M%is_metric_metric points] nonempty] enough].
  split; try easy; intros x listed; apply Nat.ltb_lt, points, in_or_app; auto.
Qed.

Lemma is_closest_iff t ss r y :
  is_closest t ss r y = true <-> In y ss /\ forall s, In s ss -> d t r y <= d t r s.
Proof.
  unfold is_closest. rewrite andb_true_iff, existsb_exists, forallb_forall. split.
  - intros [(s & listed & ->%Nat.eqb_eq) nearest]. split; [easy|].
    intros. now apply Qle_bool_iff, nearest.
  - intros [listed nearest]. split.
    + exists y. now rewrite Nat.eqb_refl.
    + intros. now apply Qle_bool_iff, nearest.
Qed.
