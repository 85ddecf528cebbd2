(** [default_lambda] counts up from 2, and so stops at the least integer that is at least
    2(1 + ln n). *)

From Coq Require Import Reals.
From Rwgm Require Export Reasoning.
From Coq Require Import Lra.

(** A loop that adds 1 while it is below [goal] ends at [goal], rounded up. *)
Lemma counting_up goal last round : (IZR last - 1 < goal <= IZR last)%R ->
  (forall k, round k = Done (if Rle_dec goal (IZR k) then (false, k) else (true, k + 1)%Z)) ->
  forall spare k, (k <= last < k + Z.of_nat spare)%Z -> rounds spare k round = Done last.
Proof.
  intros rounded each. induction spare as [|spare IH]; intros k between; [lia|].
  cbn [rounds]. rewrite each. destruct Rle_dec as [reached | short]; run.
  - assert (last - 1 < k)%Z by (apply lt_IZR; rewrite minus_IZR; lra). f_equal. lia.
  - assert (k < last)%Z by (apply lt_IZR; lra). apply IH. lia.
Qed.

Lemma ln_count_nonneg n : (0 < n)%nat -> (0 <= ln (INR n))%R.
Proof.
  intros [more | <-]%(le_INR 1); cbn [INR]; rewrite <- ln_1; [|lra].
  left. apply ln_increasing; [lra | exact more].
Qed.

Lemma default_lambda_exists n : (0 < n)%nat -> exists lam, is_default_lambda n lam.
Proof.
  intros nonneg%ln_count_nonneg. unfold is_default_lambda. set (goal := (2 * _)%R).
  destruct (archimed (- goal)) as [above near]. exists (Z.to_nat (1 - up (- goal))).
  rewrite INR_IZR_INZ, Z2Nat.id; [|apply le_IZR]; rewrite minus_IZR; unfold goal in *; lra.
Qed.

Lemma paper_lambda_is log_n : hst'paper_lambda log_n = Done (2 * (1 + log_n))%R.
Proof. reflexivity. Qed.

Lemma default_lambda_is n lam : (0 < n)%nat -> is_default_lambda n lam ->
  with_fuel (fun _ => hst'default_lambda (Z.of_nat n) = Done (nQ lam)).
Proof.
  intros positive rounded. apply (fuel_weaken _ _ (fuel_above lam)). intros spare enough.
  pose proof (ln_count_nonneg n positive) as nonneg.
  unfold is_default_lambda in rounded. rewrite (INR_IZR_INZ lam) in rounded.
  assert (2 <= Z.of_nat lam)%Z by (apply le_IZR; lra).
  unfold hst'default_lambda, while_loop, fuel. cbv zeta.
  rewrite (counting_up _ _ _ rounded); [reflexivity | | lia].
  intro k. unfold log_1. rewrite (proj2 (Z.ltb_lt _ _)), <- INR_IZR_INZ by lia. run.
  rewrite paper_lambda_is. run. resolve. now destruct Rle_dec.
Qed.

Theorem shipped_default_lambda_proof : shipped_default_lambda.
Proof.
  intros n positive. destruct (default_lambda_exists n positive) as [lam rounded].
  exists lam. auto using default_lambda_is.
Qed.
