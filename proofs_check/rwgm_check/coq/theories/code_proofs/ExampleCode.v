(** The hypotheses of the statements about the code can be met.

    On a metric, the points are integers, and those with the same tens share a row of the table. So
    the servers 10 and 11 are at distance 0. With three servers the default λ is 5, since 1 < ln 3
    <= 3/2. *)

From Coq Require Import Reals Qpower.
From Rwgm Require Import EmbeddingTheorem.
From Rwgm Require Export Reasoning.

Definition tens (p : Z) : nat := Z.to_nat (p / 10).

Definition example_metric : Metric Z := {|
  is_a_tree := false;
  height_0 := Fail Raised;
  point_1 := Done;
  points_2 l _ := Done l;
  distance_2 a b := Done (d example_line (tens a) (tens b));
  leaf_1 _ := Fail Raised |}.

(** Two sites have a spread of 1, which is below any power of λ. *)
Lemma example_fits : fits_the_limit example_line (map tens [0; 10; 11]%Z) (nQ 5).
Proof. apply Qle_trans with 1; [easy|]. apply Qpower_1_le; easy. Qed.

From Coq Require Import Lra.

(** ln (11/10) >= 1/11 and ln (3/2) <= 1/2, and 3 lies between powers of these. *)
Lemma log_three : (1 < ln 3 <= 3 / 2)%R.
Proof.
  pose proof (log_below_tangent (11 / 10) 1) as above.
  pose proof (log_below_tangent 1 (3 / 2)) as below. rewrite ln_1 in above, below.
  assert (from : (ln ((11 / 10) ^ 11) < ln 3)%R) by (apply ln_increasing; lra).
  assert (till : (ln 3 < ln ((3 / 2) ^ 3))%R) by (apply ln_increasing; lra).
  rewrite ln_pow in from, till by lra. simpl INR in *. lra.
Qed.

Lemma a_game_on_a_metric : some_game_on_a_metric.
Proof.
  exists example_metric, example_line, tens, [0; 10; 11]%Z, [20; 30]%Z, 5%nat.
  split; [now repeat split|]. do 2 (split; [reflexivity|]). split; [|exact example_fits].
  unfold is_default_lambda. rewrite !INR_IZR_INZ. simpl Z.of_nat. pose proof log_three. lra.
Qed.

Lemma a_game_on_a_tree : some_game_on_a_tree.
Proof.
  exists {| height := 1; servers := [[0]; [1]]%nat; requests := [[2]; [0]]%nat |}, 3%Q, [1; 0]%Z.
  do 5 (split; [easy|]). split; [reflexivity|]. split.
  - repeat constructor; simpl; intuition discriminate.
  - now intros s [<-|[<-|[]]].
Qed.

Example some_games_example : some_games.
Proof. exact (conj a_game_on_a_tree a_game_on_a_metric). Qed.
