(** Theorem 1 in closed form: from 16 servers on, the ratio is at most 128·ln³ n / ln ln n.

    Let L = ln n, which is at least 8/3. Then λ <= 2L + 3 and H_n <= 1 + L are within constants of
    L. A piece [a, b) weighs at least ln (b/a), so W >= ln λ >= ln L. The ratio 2λα + 1 is about
    8λ²·H_n/W, and the constant 128 leaves room for the rest, and for the grid. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export MainTheorem.

(** * Either law is within a hundredth of α *)

(** A run's grid adds only 2^-64 of α. The closed bound can afford far more. *)
Lemma nearly_alpha t ss lam betas : 1 < lam ->
  betas = continuous t ss lam
    \/ (exists N, betas = on_grid lam (S N) /\ Paper.pow 2 64 * spread t ss <= nQ (S N)) ->
  exists ratio, is_bound_for t ss lam betas ratio /\ ratio <= alpha ss lam * (101 # 100).
Proof.
  intros nonneg%(alpha_nonneg ss) [-> | (N & -> & fine)]; eexists; (split; [constructor|]).
  - lra.
  - apply (scale_le _ _ _ nonneg). pose proof (nQ_pos (S N) (Nat.lt_0_succ N)).
    enough (spread t ss / nQ (S N) <= 1 # 100) by lra. apply Qle_shift_div_r; [easy|].
    change (Paper.pow 2 64) with 18446744073709551616 in fine. lra.
Qed.

Lemma opt_nonneg {t ss rs} : game t ss rs -> 0 <= opt t ss rs.
Proof.
  intro G. unfold opt.
  destruct (optimum_attained Nat.eq_dec (d t) ss rs) as (best & matched & <-); [apply G|].
  apply cost_nonneg. intros r y requested used%(matching_in _ _ _ _ _ matched).
  destruct G. auto using metric_nonneg.
Qed.

(** From here on the numbers are real. *)
From Coq Require Import Lra.
Local Open Scope R_scope.

(** * Logarithms *)

Lemma log_monotone a b : 0 < a -> a <= b -> ln a <= ln b.
Proof. intros positive [smaller | ->]; [now apply Rlt_le, ln_increasing | apply Rle_refl]. Qed.

(** ln (15/14) >= 1/15 and ln (9/8) <= 1/8, and 16 lies between powers of these. *)
Lemma log_sixteen : 8 / 3 <= ln 16 <= 3.
Proof.
  pose proof (log_below_tangent (15 / 14) 1) as above.
  pose proof (log_below_tangent 1 (9 / 8)) as below. rewrite ln_1 in above, below.
  assert (from : ln ((15 / 14) ^ 10) <= ln 2) by (apply log_monotone; lra).
  assert (upto : ln 2 <= ln ((9 / 8) ^ 6)) by (apply log_monotone; lra).
  replace 16 with (2 ^ 4) by lra. rewrite ln_pow in * by lra. simpl INR in *. lra.
Qed.

(** W >= ln λ, piece by piece. *)
Lemma total_weight lam : (1 < lam)%Q -> ln (Q2R lam) <= Q2R (W lam).
Proof.
  intro lam_large. unfold W. set (weight := fun '(a, b) => ((b - a) / a)%Q).
  enough (total : ln (Q2R lam) - ln (Q2R 1) <= Q2R (sum weight (pieces lam))).
  { rewrite Q2R_integer, ln_1 in total. lra. }
  apply (pieces_induction lam lam_large
           (fun a l => ln (Q2R lam) - ln (Q2R a) <= Q2R (sum weight l))).
  - cbn [sum]. rewrite Q2R_integer. lra.
  - intros a b rest (from & ordered & _) IH. cbn [sum weight].
    rewrite Q2R_plus, Q2R_div, Q2R_minus by Lqa.lra.
    apply Qle_Rle in from. apply Qlt_Rlt in ordered. rewrite Q2R_integer in from.
    pose proof (log_below_tangent (Q2R a) (Q2R b)). lra.
Qed.

Theorem weight_bound_proof : weight_bound.
Proof. exact total_weight. Qed.

Example weight_bound_example : weight_bound_is_not_vacuous.
Proof. now exists 5%Q. Qed.

(** * The constant *)

Lemma Q2R_alpha ss lam : (1 < lam)%Q -> Q2R (alpha ss lam)
  = 4 * Q2R lam * Q2R lam * Q2R (harmonic (length ss)) / ((Q2R lam - 1) * Q2R (W lam)).
Proof.
  intro lam_large. pose proof (W_positive lam lam_large). unfold alpha.
  rewrite Q2R_div by Lqa.nra. now rewrite !Q2R_mult, Q2R_minus, !Q2R_integer.
Qed.

(** Here [h] stands for H_n and [w] for W. *)
Lemma order_of_growth L lam h w : 8 / 3 <= L -> lam - 1 < 2 * (1 + L) <= lam ->
  0 <= h <= 1 + L -> ln lam <= w ->
  2 * lam * (4 * lam * lam * h / ((lam - 1) * w) * (101 / 100)) + 1 <= 128 * L ^ 3 / ln L.
Proof.
  intros large rounded harmonic weight.
  assert (log_positive : 0 < ln L) by (rewrite <- ln_1; apply ln_increasing; lra).
  assert (log_small : ln L <= w) by (pose proof (log_monotone L lam); lra).
  (* Bound each factor of the leading term. *)
  assert (leading : lam * lam * h * (lam / (lam - 1)) * / w
                    <= (25 / 8 * L) * (25 / 8 * L) * (11 / 8 * L) * (7 / 6) * / ln L).
  { assert (0 < lam / (lam - 1)) by (apply Rdiv_lt_0_compat; lra).
    assert (0 < / w) by (apply Rinv_0_lt_compat; lra).
    assert (/ w <= / ln L) by now apply Rinv_le_contravar.
    assert (lam / (lam - 1) <= 7 / 6).
    { apply Rmult_le_reg_r with (lam - 1); [|field_simplify]; lra. }
    set (fraction := lam / (lam - 1)) in *.
    do 4 (apply Rmult_le_compat; [repeat (lra || apply Rmult_le_pos) | lra | | lra]).
    lra. }
  (* The final 1 is small beside it. *)
  assert (one : 1 <= L ^ 3 / ln L).
  { apply Rmult_le_reg_r with (ln L); [easy|]. field_simplify; [|lra].
    pose proof (log_below_tangent 1 L) as tangent. rewrite ln_1 in tangent.
    pose proof (Rle_pow L 1 3 ltac:(lra) ltac:(auto)). lra. }
  unfold Rdiv in *. rewrite Rinv_mult. lra.
Qed.

Theorem closed_bound_proof : closed_bound.
Proof.
  intros t ss rs lam betas L G%is_game_game sixteen rounded either_law.
  assert (large : 8 / 3 <= L).
  { apply le_INR in sixteen. simpl in sixteen.
    apply Rle_trans with (ln 16); [apply log_sixteen | apply log_monotone; lra]. }
  pose proof (harmonic_log _ (game_nonempty _ _ _ G)) as harmonic_small. fold L in harmonic_small.
  rewrite <- Q2R_nQ in rounded.
  assert (lam_large : (1 < nQ lam)%Q) by (apply Rlt_Qlt; rewrite Q2R_integer; lra).
  assert (enough : (2 * harmonic (length ss) <= nQ lam)%Q).
  { apply Rle_Qle. rewrite Q2R_mult, Q2R_integer. lra. }
  destruct (nearly_alpha t ss _ betas lam_large either_law) as (ratio & bound & nearly%Qle_Rle).
  (* Theorem 1 gives the ratio 2λ·ratio + 1. It remains to bound that. *)
  eapply Rle_trans; [apply Qle_Rle, (competitive_ratio G enough bound)|].
  rewrite Q2R_mult. apply Rmult_le_compat_r; [apply Q2R_nonneg, (opt_nonneg G)|].
  eapply Rle_trans.
  2: apply (order_of_growth L _ (Q2R (harmonic (length ss))) (Q2R (W (nQ lam))) large rounded).
  - rewrite Q2R_plus, !Q2R_mult, !Q2R_integer. rewrite Q2R_mult, Q2R_alpha in nearly by assumption.
    apply Rplus_le_compat_r, Rmult_le_compat_l; [lra | exact nearly].
  - split; [apply Q2R_nonneg, harmonic_nonneg | assumption].
  - now apply total_weight.
Qed.

(** Sixteen servers in a row, with λ = 8, and two requests on one point. *)
Example closed_bound_example : closed_bound_is_not_vacuous.
Proof.
  exists (line (map Z.of_nat (seq 0 16))), (seq 0 16), [5; 5]%nat, 8%nat.
  split; [now vm_compute|]. split; [easy|]. split; [|easy].
  rewrite seq_length, !INR_IZR_INZ. simpl Z.of_nat. pose proof log_sixteen. lra.
Qed.
