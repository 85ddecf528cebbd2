(** Definition 3: a matching costs 2·Σ_u τ_M(u)·(1 + λ + ... + λ^(h(u)-1)).

    Exchange the two sums. The term λ^j is then counted once for each pair that turns above height
    j, that is, for each pair that is apart at height j. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Logarithms TurningPoints.

(** [turns] counts pairs by the height of their turn, and [above j] those that turn above j. *)
Definition tail_counts (x : instance) (turns above : nat -> Q) : Prop :=
  above (height x) == 0 /\ forall j, (j < height x)%nat -> turns (S j) == above j - above (S j).

Lemma matching_tail_counts x ms :
  is_tree x = true -> is_matching veq (servers x) (requests x) ms = true ->
  tail_counts x (turns_of x ms) (fun j => cost (apart j) (requests x) ms).
Proof.
  intros tree matched. split.
  - apply (none_apart_at_root (is_tree_game x tree) matched).
  - now apply turns_of_levels.
Qed.

(** Summation by parts. *)
Lemma value_over_turns log_n f {x turns above} : tail_counts x turns above ->
  value log_n (over_turns x turns (fun h => series h f))
  = real_sum (fun j => value log_n (f (S j)) * Q2R (above j))%R (height x).
Proof.
  intros [top differences].
  assert (partial : forall k, (k <= height x)%nat ->
    (value log_n (series k (fun h => Times (turns h) (series h f)))
     = real_sum (fun j => value log_n (f (S j)) * Q2R (above j)) k
       - value log_n (series k f) * Q2R (above k))%R).
  { induction k as [|k IH]; intro low; cbn [series value real_sum].
    - rewrite Q2R_integer. ring.
    - rewrite IH, (Qeq_eqR _ _ (differences k low)), Q2R_minus by now apply Nat.lt_le_incl. ring. }
  unfold over_turns. rewrite partial, (Qeq_eqR _ _ top), Q2R_integer by apply le_n. ring.
Qed.

Lemma value_cost_formula log_n lam {x turns above} : tail_counts x turns above ->
  value log_n (cost_formula x turns lam)
  = (2 * real_sum (fun j => value log_n lam ^ j * Q2R (above j)) (height x))%R.
Proof.
  intro counts. unfold cost_formula. cbn [value].
  rewrite (value_over_turns _ _ counts), Q2R_integer. f_equal.
  apply real_sum_eq. intro j. now rewrite value_power, Nat.sub_succ, Nat.sub_0_r.
Qed.

(** At a fraction λ, the formula is a fraction. *)
Lemma rational_cost_formula log_n (lam : Q) {x turns above} : tail_counts x turns above ->
  value log_n (cost_formula x turns lam)
  = Q2R (2 * sumn (fun j => Paper.pow lam j * above j) (height x)).
Proof.
  intro counts. rewrite (value_cost_formula _ _ counts), Q2R_mult, Q2R_integer, Q2R_sumn. f_equal.
  apply real_sum_eq. intro j. now rewrite Q2R_mult, Q2R_pow.
Qed.

Theorem matching_cost_proof : holds matching_cost.
Proof.
  intros [[x lam] ms] [[tree _]%andb_prop matched]%andb_prop. apply one_condition. cbn [is_met].
  rewrite (rational_cost_formula _ _ (matching_tail_counts x ms tree matched)).
  apply Qeq_eqR, (cost_by_levels lam (is_tree_game x tree) matched).
Qed.

Example matching_cost_example : exists x, require matching_cost x = true.
Proof. now exists (example_tree, 3, servers example_tree). Qed.
