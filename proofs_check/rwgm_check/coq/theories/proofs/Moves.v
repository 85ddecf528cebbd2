(** Lemma 7: E[M] <= Σ_u τ(u)·(L + ... + L^h(u)), with L = 1 + ln n.

    Let T_j be the mean number of RWGM's pairs that are apart at height j, and O_j that number in
    any one matching. The potential gives T_0 <= L·(O_0 + T_1). Pruning the tree j times turns this
    into T_j <= L·(O_j + T_(j+1)). Unroll it up to the root, where T is 0. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Multiplicities OneTau.

(** * The recurrence *)

(** Each of the δ excess requests weighs at most L, and every matching moves that many. *)
Lemma moves_recurrence L {h ss rs ms} :
  tree_game h ss rs -> is_matching veq ss rs ms = true -> harmonic (length ss) <= L ->
  expected moved ss rs <= L * (cost moved rs ms + expected (apart 1) ss rs).
Proof.
  intros G matched large. eapply Qle_trans; [apply (moves_le_potential L G large)|].
  rewrite Qmult_plus_distr_r. apply Qplus_le_l.
  eapply Qle_trans; [apply (potential_bound _ harmonic); auto using Qle_refl, harmonic_monotone|].
  apply Qle_trans with (sumn (fun _ => L) (delta ss rs)).
  - apply sumn_le. intros i _. eapply Qle_trans; [|exact large].
    apply harmonic_monotone, Nat.le_sub_l.
  - rewrite sumn_const, Qmult_comm. apply scale_le; [|now apply delta_le_moves].
    eapply Qle_trans; [apply harmonic_nonneg | exact large].
Qed.

(** The same on the tree pruned j times. *)
Lemma level_recurrence L j {h ss rs ms} :
  tree_game h ss rs -> is_matching veq ss rs ms = true -> harmonic (length ss) <= L ->
  expected (apart j) ss rs <= L * (cost (apart j) rs ms + expected (apart (S j)) ss rs).
Proof.
  revert h ss rs ms. induction j as [|j IH]; intros h ss rs ms G matched large.
  - apply (moves_recurrence L G matched large).
  - rewrite <- (pruned_expected_apart j G), <- (pruned_expected_apart (S j) G), <- pruned_apart.
    apply (IH _ _ _ _ (pruned_game G) (matching_map veq veq parent _ _ _ matched)).
    now rewrite map_length.
Qed.

(** * At L = 1 + ln n *)

Local Open Scope R_scope.

(** T_j, O_j and L, as real numbers. *)
Definition online_apart (x : instance) (j : nat) : R :=
  Q2R (expected (apart j) (servers x) (requests x)).
Definition offline_apart (x : instance) (ms : list vertex) (j : nat) : R :=
  Q2R (cost (apart j) (requests x) ms).
Definition growth (x : instance) : R := 1 + ln (INR (server_count x)).

Lemma offline_apart_nonneg x ms j : 0 <= offline_apart x ms j.
Proof. apply Q2R_nonneg, cost_nonneg. intros. apply apart_nonneg. Qed.

Section Unrolling.
  Variables (x : instance) (ms : list vertex).
  Hypothesis tree : is_tree x = true.
  Hypothesis matched : is_matching veq (servers x) (requests x) ms = true.

  Lemma growth_nonneg : 0 <= growth x.
  Proof.
    eapply Rle_trans; [|now apply harmonic_log, is_tree_nonempty].
    apply Q2R_nonneg, harmonic_nonneg.
  Qed.

  Lemma online_apart_at_root : online_apart x (height x) = 0.
  Proof. rewrite <- (Q2R_integer 0). now apply Qeq_eqR, expected_apart_at_root, is_tree_game. Qed.

  Lemma real_recurrence j :
    online_apart x j <= growth x * (offline_apart x ms j + online_apart x (S j)).
  Proof.
    pose proof (is_tree_game x tree) as G.
    eapply Rle_trans; [apply Qle_Rle, (level_recurrence _ j G matched (Qle_refl _))|].
    rewrite Q2R_mult, Q2R_plus. apply Rmult_le_compat_r.
    - apply Rplus_le_le_0_compat; [apply offline_apart_nonneg|].
      apply Q2R_nonneg, (expected_apart_nonneg _ G).
    - now apply harmonic_log, is_tree_nonempty.
  Qed.

  (** The recurrence, used k times. *)
  Lemma moves_unrolled k :
    online_apart x 0
    <= real_sum (fun j => growth x ^ S j * offline_apart x ms j) k
       + growth x ^ k * online_apart x k.
  Proof.
    induction k as [|k IH]; cbn [real_sum]; [right; ring|].
    eapply Rle_trans; [exact IH|]. rewrite Rplus_assoc. apply Rplus_le_compat_l.
    eapply Rle_trans; [apply Rmult_le_compat_l, real_recurrence; apply pow_le, growth_nonneg|].
    right. simpl. ring.
  Qed.
End Unrolling.

Theorem moves_proof : holds moves.
Proof.
  intros x tree. destruct (tight_exists (is_tree_game x tree)) as (tight & T).
  apply one_condition. cbn [is_met].
  rewrite (value_over_turns _ _ (optimal_tail_counts x tree T)).
  eapply Rle_trans; [apply (moves_unrolled x tight tree (proj1 T) (height x))|].
  rewrite online_apart_at_root, Rmult_0_r, Rplus_0_r by assumption.
  right. apply real_sum_eq. intro j. rewrite value_power. cbn [value]. now rewrite Q2R_integer.
Qed.

Example moves_example : exists x, require moves x = true.
Proof. now exists example_tree. Qed.
