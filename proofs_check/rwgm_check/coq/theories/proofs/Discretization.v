(** Lemma 2: moving each request to a nearest server's point turns a ratio c into 2c + 1.

    Let D be the total distance that the requests move. Every matching costs at least D, and moving
    the requests, either way, changes a matching's cost by at most D. So the moved requests have an
    optimum of at most 2·opt, and the real cost is at most c·2·opt + opt. *)

From Rwgm Require Export Logarithms Matchings Probability.

(** No server is nearer than the nearest. *)
Lemma detour_le_cost t ss rs gs ms :
  forallb (fun '(r, y) => is_closest t ss r y) (combine rs gs) = true ->
  length gs = length ms -> incl ms ss -> cost (d t) rs gs <= cost (d t) rs ms.
Proof.
  revert gs ms. induction rs as [|r rs IH]; intros [|y gs] [|s ms]; try easy.
  intros [[_ nearest]%is_closest_iff rest]%andb_prop [= lengths] [server others]%incl_cons_inv.
  rewrite !cost_cons. apply Qplus_le_compat; auto.
Qed.

Lemma closest_are_servers t ss rs gs :
  forallb (fun '(r, y) => is_closest t ss r y) (combine rs gs) = true ->
  length gs = length rs -> incl gs ss.
Proof.
  revert gs. induction rs as [|r rs IH]; intros [|y gs]; try easy.
  intros [[server _]%is_closest_iff rest]%andb_prop [= lengths]. apply incl_cons; auto.
Qed.

(** The triangle inequality, pair by pair. *)
Lemma cost_triangle t xs ys zs : metric t -> length ys = length xs -> length zs = length xs ->
  Forall (is_point t) xs -> Forall (is_point t) ys -> Forall (is_point t) zs ->
  cost (d t) xs zs <= cost (d t) xs ys + cost (d t) ys zs.
Proof.
  intro M. revert ys zs. induction xs as [|x xs IH]; intros [|y ys] [|z zs]; try easy.
  intros [= ys_length] [= zs_length]. rewrite !Forall_cons_iff, !cost_cons.
  intros [X Xs] [Y Ys] [Z Zs]. pose proof (metric_triangle t M x y z X Y Z).
  specialize (IH ys zs ys_length zs_length Xs Ys Zs). lra.
Qed.

Lemma cost_symmetric t xs ys : metric t -> Forall (is_point t) xs -> Forall (is_point t) ys ->
  cost (d t) xs ys == cost (d t) ys xs.
Proof.
  intros M Xs. revert ys. induction Xs as [|x xs X _ IH]; intros ys [|y ys' Y Ys]; try easy.
  now rewrite !cost_cons, IH, metric_symmetric.
Qed.

Section Moving.
  Variables (t : table) (ss rs gs : list nat).
  Hypothesis G : game t ss rs.
  Hypothesis lengths : length gs = length rs.
  Hypothesis closest : forallb (fun '(r, y) => is_closest t ss r y) (combine rs gs) = true.

  Let M : metric t := game_metric t ss rs G.

  Lemma requests_are_points : Forall (is_point t) rs.
  Proof. apply Forall_forall, G. Qed.

  Lemma moved_are_points : Forall (is_point t) gs.
  Proof. apply Forall_forall. intros. now apply G, (closest_are_servers t ss rs gs). Qed.

  Lemma matched_are_points ms : is_matching Nat.eq_dec ss rs ms = true -> Forall (is_point t) ms.
  Proof. intro. apply Forall_forall. eauto using game_servers, matching_in. Qed.

  (** Step 1: D <= opt. *)
  Lemma detour_le_optimum : cost (d t) rs gs <= opt t ss rs.
  Proof.
    unfold opt.
    destruct (optimum_attained Nat.eq_dec (d t) ss rs) as (best & matched & <-); [apply G|].
    apply (detour_le_cost t ss); [assumption | |].
    - now rewrite (matching_length _ _ _ _ matched).
    - intro y. apply (matching_in _ _ _ _ y matched).
  Qed.

  (** Step 2: keep the optimal matching, and move its requests. *)
  Lemma moved_optimum : opt t ss gs <= 2 * opt t ss rs.
  Proof.
    pose proof detour_le_optimum as detour. unfold opt in *.
    destruct (optimum_attained Nat.eq_dec (d t) ss rs) as (best & matched & cheapest); [apply G|].
    apply Qle_trans with (cost (d t) gs best).
    { apply optimum_le. now rewrite (matching_other_requests _ ss gs rs). }
    eapply Qle_trans; [apply (cost_triangle t gs rs best M)|];
      auto using requests_are_points, moved_are_points, matched_are_points.
    - now rewrite (matching_length _ _ _ _ matched).
    - rewrite (cost_symmetric t gs rs M moved_are_points requests_are_points). lra.
  Qed.

  (** Step 3: move the requests of any matching back. *)
  Lemma moved_back ms : is_matching Nat.eq_dec ss rs ms = true ->
    cost (d t) rs ms <= opt t ss rs + cost (d t) gs ms.
  Proof.
    intro matched. eapply Qle_trans; [|apply Qplus_le_l, detour_le_optimum].
    apply cost_triangle;
      eauto using requests_are_points, moved_are_points, matched_are_points, matching_length.
  Qed.

  (** Step 4. *)
  Lemma ratio_after_moving ratio ms : is_matching Nat.eq_dec ss rs ms = true -> 0 <= ratio ->
    cost (d t) gs ms <= ratio * opt t ss gs -> cost (d t) rs ms <= (2 * ratio + 1) * opt t ss rs.
  Proof.
    intros matched nonneg competitive. pose proof (moved_back ms matched).
    pose proof (scale_le ratio _ _ nonneg moved_optimum). lra.
  Qed.

  Lemma moved_cost_nonneg ms : is_matching Nat.eq_dec ss rs ms = true -> 0 <= cost (d t) gs ms.
  Proof.
    intro matched. apply cost_nonneg. intros y s moved used. apply (metric_nonneg t y s M).
    - revert y moved. apply Forall_forall, moved_are_points.
    - revert s used. now apply Forall_forall, matched_are_points.
  Qed.

  Lemma moved_optimum_nonneg : 0 <= opt t ss gs.
  Proof.
    unfold opt. destruct (optimum_attained Nat.eq_dec (d t) ss gs) as (best & matched & <-).
    - rewrite lengths. apply G.
    - apply moved_cost_nonneg. now rewrite (matching_other_requests _ ss rs gs).
  Qed.
End Moving.

Theorem discretization_proof : holds discretization.
Proof.
  intros [[[[t ss] rs] gs] ms]. cbn [discretization require ensure].
  rewrite !andb_true_iff, Nat.eqb_eq.
  intros [[[[G%is_game_game matched] lengths] closest] has_ratio].
  apply one_condition, at_most_met.
  destruct (Qlt_bool_spec 0 (opt t ss gs)) as [positive | _];
    apply (ratio_after_moving t ss rs gs G lengths closest _ ms matched).
  - apply Qle_shift_div_l; [assumption|]. rewrite Qmult_0_l. now apply (moved_cost_nonneg t ss rs).
  - rewrite Qmult_comm, Qmult_div_r; lra.
  - easy.
  - apply Qeq_bool_iff in has_ratio. rewrite has_ratio, Qmult_1_l.
    now apply (moved_optimum_nonneg t ss rs).
Qed.

(** Points 0, 1 and 2 on a line, where the bound is met with equality. *)
Example discretization_example : exists x, require discretization x = true.
Proof.
  now exists ([[0; 1; 2]; [1; 0; 1]; [2; 1; 0]], [0; 2]%nat, [1; 0]%nat, [0; 0]%nat, [0; 2]%nat).
Qed.

(** * For expectations *)

Lemma moved_pairs t ss rs gs : are_moved t ss rs gs ->
  length gs = length rs /\ forallb (fun '(r, y) => is_closest t ss r y) (combine rs gs) = true.
Proof.
  induction 1 as [|r y rs gs closest _ [lengths rest]]; [easy|].
  cbn [length combine forallb]. now rewrite lengths, closest, rest.
Qed.

(** Step 3 holds for each outcome, and so for the mean. *)
Theorem expected_discretization_proof : expected_discretization.
Proof.
  intros t ss rs gs ma ratio G%is_game_game [lengths closest]%moved_pairs runs nonneg competitive.
  apply Qle_trans with (E ma (fun ms => opt t ss rs + cost (d t) gs ms)).
  - apply (E_le _ _ _ _ runs). intros ms matched. apply (moved_back t ss rs gs G lengths closest).
    now rewrite (matching_other_requests _ ss rs gs).
  - rewrite E_plus, (E_const _ _ _ runs).
    pose proof (scale_le _ _ _ nonneg (moved_optimum t ss rs gs G lengths closest)). lra.
Qed.

(** The same game, with an MA that tosses a coin. *)
Example expected_discretization_example : expected_discretization_is_not_vacuous.
Proof.
  exists [[0; 1; 2]; [1; 0; 1]; [2; 1; 0]], [0; 2]%nat, [1; 0]%nat, [0; 0]%nat.
  exists (uniform [[0; 2]; [2; 0]]%nat), 1.
  split; [easy|]. split; [repeat constructor|]. split; [|easy].
  eapply law_weaken; [now apply law_uniform|]. now intros ms [<- | [<- | []]].
Qed.
