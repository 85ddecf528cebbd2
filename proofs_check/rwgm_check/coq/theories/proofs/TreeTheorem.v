(** Theorem 3: on a λ-HST with λ = 2(1 + ln n), RWGM is λ-competitive.

    With T_j and O_j as in Lemma 7, RWGM pays 2·Σ λ^j·T_j, and 2·T_j <= λ·(O_j + T_(j+1)). So a
    weight a·λ^j on T_j is traded for (a/2)·λ^(j+1) on O_j and on T_(j+1). Going up the tree, T_j
    gathers a = 1 + c_j, where c_j = 1/2 + ... + 1/2^j, and that stays below 2. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Moves.

(** * The ratio, at any fraction λ >= 2·H_n *)

(** The induction on the height needs the moves on the left as well. *)
Lemma cost_and_moves lam {h ss rs ms} :
  tree_game h ss rs -> is_matching veq ss rs ms = true -> 2 * harmonic (length ss) <= lam ->
  expected (distance lam) ss rs + 2 * expected moved ss rs <= lam * cost (distance lam) rs ms.
Proof.
  revert ss rs ms. induction h as [|h IH]; intros ss rs ms G matched large.
  - (* At height 0 nothing moves, and nothing costs anything. *)
    rewrite (expected_by_levels lam G), (expected_apart_at_root G), (cost_by_levels lam G matched).
    simpl. lra.
  - specialize (IH _ _ _ (pruned_game G) (matching_map veq veq parent _ _ _ matched)).
    rewrite map_length, (pruned_expected_apart 0 G) in IH. specialize (IH large).
    apply (scale_le lam) in IH; [|pose proof (harmonic_nonneg (length ss)); lra].
    assert (half : harmonic (length ss) <= (1 # 2) * lam) by lra.
    pose proof (moves_recurrence _ G matched half) as recurrence.
    rewrite (pruned_expected_cost lam G), (pruned_cost lam G matched). lra.
Qed.

Theorem rwgm_is_competitive : forall lam h ss rs ms,
  is_tree {| height := h; servers := ss; requests := rs |} = true ->
  is_matching veq ss rs ms = true -> 2 * harmonic (length ss) <= lam ->
  E (rwgm ss rs) (cost (distance lam) rs) <= lam * cost (distance lam) rs ms.
Proof.
  intros lam h ss rs ms G%is_tree_game matched large. cbn in G.
  pose proof (cost_and_moves lam G matched large) as bound.
  pose proof (expected_apart_nonneg 0 G) as nonneg. change (apart 0) with moved in nonneg.
  unfold expected in *. lra.
Qed.

(** * The paper's form, at λ = 2(1 + ln n) *)

Lemma rwgm_tail_counts x : is_tree x = true ->
  tail_counts x (rwgm_turns x) (fun j => expected (apart j) (servers x) (requests x)).
Proof.
  intro tree. pose proof (is_tree_game x tree) as G. split; [apply (expected_apart_at_root G)|].
  intros j low. unfold expected. rewrite <- E_minus.
  apply (E_eq _ _ _ _ (rwgm_law G)). intros ms matched. now apply turns_of_levels.
Qed.

Lemma c_closed_form i : c i == 1 - pow (1 # 2) i.
Proof. unfold c. induction i as [|i IH]; cbn [sumn]; [|rewrite IH]; simpl; ring. Qed.

Lemma c_range i : 0 <= c i <= 1.
Proof. rewrite c_closed_form. induction i; simpl; lra. Qed.

Lemma c_next i : 2 * c (S i) == 1 + c i.
Proof. rewrite !c_closed_form. simpl. ring. Qed.

From Coq Require Import Lra.
Local Open Scope R_scope.

Section Unrolling.
  Variables (x : instance) (ms : list vertex).
  Hypothesis tree : is_tree x = true.
  Hypothesis matched : is_matching veq (servers x) (requests x) ms = true.
  Let lam := 2 * growth x.

  Lemma lambda_power_nonneg k : 0 <= lam ^ k.
  Proof. apply pow_le. pose proof (growth_nonneg x tree). unfold lam. lra. Qed.

  (** The levels below k are paid for, but for what they hand on to level k. *)
  Lemma cost_unrolled k :
    real_sum (fun j => lam ^ j * online_apart x j) k
    <= real_sum (fun j => Q2R (c (S j)) * lam ^ S j * offline_apart x ms j) k
       + Q2R (c k) * lam ^ k * online_apart x k.
  Proof.
    induction k as [|k IH]; cbn [real_sum].
    - change (c 0) with 0%Q. rewrite Q2R_integer. lra.
    - pose proof (Qeq_eqR _ _ (c_next k)) as next.
      rewrite Q2R_mult, Q2R_plus, !Q2R_integer in next.
      replace (Q2R (c k)) with (2 * Q2R (c (S k)) - 1) in IH by lra.
      (* Level k now weighs 2·c_(k+1)·λ^k. Multiply its recurrence by that. *)
      assert (weight : 0 <= Q2R (c (S k)) * lam ^ k).
      { apply Rmult_le_pos; [apply Q2R_nonneg, c_range | apply lambda_power_nonneg]. }
      pose proof (Rmult_le_compat_l _ _ _ weight (real_recurrence x ms tree matched k)).
      change (lam ^ S k) with (2 * growth x * lam ^ k). lra.
  Qed.

  (** Every c_i is at most 1. *)
  Lemma allowance_le k :
    real_sum (fun j => Q2R (c (S j)) * lam ^ S j * offline_apart x ms j) k
    <= lam * real_sum (fun j => lam ^ j * offline_apart x ms j) k.
  Proof.
    induction k as [|k IH]; cbn [real_sum]; [lra|].
    pose proof (Qle_Rle _ _ (proj2 (c_range (S k)))) as small. rewrite Q2R_integer in small.
    apply (Rmult_le_compat_r (lam ^ S k * offline_apart x ms k)) in small.
    - change (lam ^ S k) with (lam * lam ^ k) in *. lra.
    - apply Rmult_le_pos; [apply lambda_power_nonneg | apply offline_apart_nonneg].
  Qed.
End Unrolling.

Theorem tree_theorem_proof : holds tree_theorem.
Proof.
  intros x tree. destruct (tight_exists (is_tree_game x tree)) as (tight & T).
  pose proof (optimal_tail_counts x tree T) as offline.
  cbn [tree_theorem size ensure]. set (log_n := ln _).
  assert (lambda : value log_n paper_lambda = 2 * growth x).
  { simpl. now rewrite !Q2R_integer. }
  set (allowed := over_turns x _ _).
  assert (allowance : value log_n allowed = real_sum
    (fun j => Q2R (c (S j)) * (2 * growth x) ^ S j * offline_apart x tight j) (height x)).
  { unfold allowed. rewrite (value_over_turns _ _ offline). apply real_sum_eq. intro j.
    cbn [value]. now rewrite value_power, lambda. }
  constructor; [|apply one_condition]; cbn [is_met value]; rewrite allowance, Q2R_integer.
  - rewrite (value_cost_formula _ _ (rwgm_tail_counts x tree)), lambda.
    pose proof (cost_unrolled x tight tree (proj1 T) (height x)) as bound.
    rewrite online_apart_at_root in bound by assumption. unfold online_apart in bound. lra.
  - rewrite (value_cost_formula _ _ offline), lambda.
    pose proof (allowance_le x tight tree (height x)) as bound. unfold offline_apart in *. lra.
Qed.

Example tree_theorem_example : exists x, require tree_theorem x = true.
Proof. now exists example_tree. Qed.

(** * The direct statement, against the optimum *)

Theorem rwgm_is_competitive_proof : Paper.rwgm_is_competitive.
Proof.
  intros [h ss rs] lam tree large. unfold solved. cbn [servers requests].
  destruct (optimum_attained veq (distance lam) ss rs) as (best & matched & <-).
  - apply (is_tree_game _ tree).
  - now apply (rwgm_is_competitive lam h).
Qed.

Example rwgm_is_competitive_example : rwgm_is_competitive_is_not_vacuous.
Proof. now exists example_tree, 5%Q. Qed.
