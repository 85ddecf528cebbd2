(** The function [cost_formula] is Definition 3's formula, at any real λ. The code doubles each
    path's length, and the model doubles the total. The code also has a term for height 0, which
    is 0. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Logarithms ComprehensionCode.
Local Open Scope R_scope.

Lemma sum_of_reals (f : nat -> Real) n : sum_1 (map f (seq 0 n)) = real_sum f n.
Proof.
  unfold sum_1, sum_2. induction n as [|n IH]; [easy|].
  now rewrite seq_S, map_app, fold_left_app, IH.
Qed.

Lemma numbered_seq {A} (f : nat -> A) n start :
  numbered (Z.of_nat start) (map f (seq start n)) = map (fun i => (Z.of_nat i, f i)) (seq start n).
Proof.
  revert start. induction n as [|n IH]; intro start; [easy|]. cbn [seq map numbered].
  now rewrite Z.add_1_r, <- Nat2Z.inj_succ, IH.
Qed.

Lemma path_length_is h (lam : Real) :
  hst'path_length (Z.of_nat h) lam = Done (2 * real_sum (fun i => lam ^ i) h).
Proof.
  unfold hst'path_length, contents, iter_list. rewrite range_nat.
  rewrite (collect_every _ (fun i => lam ^ i)).
  - run. now rewrite sum_of_reals.
  - intros i _. unfold raise_to. destruct (Z.ltb_spec (Z.of_nat i) 0); [lia|].
    now rewrite pow_powerRZ.
Qed.

Lemma cost_formula_is (turns : nat -> Real) n (lam : Real) :
  turns'cost_formula (map turns (seq 0 n)) lam
  = Done (real_sum (fun h => turns h * (2 * real_sum (fun i => lam ^ i) h)) n).
Proof.
  unfold turns'cost_formula, contents, iter_list, enumerate_1.
  rewrite (numbered_seq turns n 0 : numbered 0 _ = _).
  erewrite collect_every by (intros h _; rewrite path_length_is; reflexivity).
  run. now rewrite sum_of_reals.
Qed.

Lemma value_geometric log_n lam h :
  value log_n (series h (fun i => power lam (i - 1))) = real_sum (fun i => value log_n lam ^ i) h.
Proof.
  induction h as [|h IH]; cbn [series value real_sum]; [apply Q2R_integer|].
  now rewrite IH, value_power, Nat.sub_succ, Nat.sub_0_r.
Qed.

Theorem shipped_cost_formula_proof : shipped_cost_formula.
Proof.
  intros x turns lam log_n. rewrite cost_formula_is. f_equal.
  unfold cost_formula, over_turns. cbn [value]. rewrite Q2R_integer.
  induction (height x) as [|h IH].
  - cbn [series value real_sum]. rewrite Q2R_integer. ring.
  - change (real_sum ?f (S (S h))) with (real_sum f (S h) + f (S h)).
    change (series (S h) ?f) with (Plus (series h f) (f (S h))).
    cbn [value]. rewrite IH, value_geometric. ring.
Qed.
