(** From fractions to real numbers: the value of a term, and H_n <= 1 + ln n.

    The logarithm lies below its tangents, so 1/(n + 1) <= ln (n + 1) - ln n. Add these up. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Numbers.
From Coq Require Import Lra.
Local Open Scope R_scope.

(** * Fractions as real numbers *)

Lemma Q2R_integer z : Q2R (z # 1) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma Q2R_nQ n : Q2R (nQ n) = INR n.
Proof. rewrite INR_IZR_INZ. apply Q2R_integer. Qed.

Lemma Q2R_nonneg q : (0 <= q)%Q -> 0 <= Q2R q.
Proof. rewrite <- (Q2R_integer 0). apply Qle_Rle. Qed.

Lemma Q2R_pow q n : Q2R (Paper.pow q n) = Q2R q ^ n.
Proof. induction n as [|n IH]; simpl; [apply Q2R_integer | now rewrite Q2R_mult, IH]. Qed.

(** * The logarithm *)

Lemma log_below_tangent a b : 0 < a -> 0 < b -> ln b - ln a <= (b - a) / a.
Proof.
  intros a_positive b_positive. pose proof (exp_ineq1_le (ln b + - ln a)) as tangent.
  rewrite exp_plus, exp_Ropp, !exp_ln in tangent by assumption.
  replace ((b - a) / a) with (b * / a - 1) by (field; lra). lra.
Qed.

Lemma harmonic_log : forall n, (1 <= n)%nat -> Q2R (harmonic n) <= 1 + ln (INR n).
Proof.
  induction 1 as [|n positive IH].
  - simpl INR. rewrite ln_1. unfold Q2R. simpl. lra.
  - apply le_INR in positive. simpl in positive.
    rewrite harmonic_S, Q2R_plus, Q2R_inv, Q2R_nQ, S_INR by easy.
    pose proof (log_below_tangent (INR n + 1) (INR n)) as tangent. unfold Rdiv in tangent. lra.
Qed.

(** * The value of a term *)

(** f 0 + ... + f (n - 1), in real numbers. *)
Fixpoint real_sum (f : nat -> R) (n : nat) : R :=
  match n with O => 0 | S n => real_sum f n + f n end.

Lemma real_sum_eq f f' n : (forall i, f i = f' i) -> real_sum f n = real_sum f' n.
Proof. intro same. induction n; simpl; congruence. Qed.

Lemma Q2R_sumn f n : Q2R (sumn f n) = real_sum (fun i => Q2R (f i)) n.
Proof. induction n as [|n IH]; simpl; [apply Q2R_integer | now rewrite Q2R_plus, IH]. Qed.

Lemma value_power log_n x n : value log_n (power x n) = value log_n x ^ n.
Proof. induction n as [|n IH]; simpl; [apply Q2R_integer | now rewrite IH]. Qed.

(** A condition between fractions is met if it is true of the fractions. *)
Lemma at_most_met log_n (a b : Q) : (a <= b)%Q -> is_met log_n (at_most a b).
Proof. apply Qle_Rle. Qed.

Lemma equal_met log_n (a b : Q) : (a == b)%Q -> is_met log_n (equal a b).
Proof. apply Qeq_eqR. Qed.

Lemma one_condition log_n condition : is_met log_n condition -> Forall (is_met log_n) [condition].
Proof. auto. Qed.
