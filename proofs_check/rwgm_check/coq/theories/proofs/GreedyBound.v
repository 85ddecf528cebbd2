(** The remark after Lemma 2: greedy is (2^n - 1)-competitive.

    Greedy's first pair costs at most opt. If the optimum gave that server to another request, send
    that request to the first one's optimal server instead. So the game that is left has an optimum
    of at most 2·opt, and a ratio c for n - 1 servers gives 2c + 1 for n. *)

From Rwgm Require Export Logarithms Matchings.

Local Notation take := (take Nat.eq_dec).
Local Notation is_matching := (is_matching Nat.eq_dec).

(** Doing without the server [y] in place of [s] costs at most their distance. *)
Lemma exchange t y s ss rs ms : metric t -> Forall (is_point t) ss -> Forall (is_point t) rs ->
  In y ss -> In s ss -> is_matching (take s ss) rs ms = true ->
  exists ms', is_matching (take y ss) rs ms' = true
              /\ cost (d t) rs ms' <= cost (d t) rs ms + d t y s.
Proof.
  intros M points requests y_unused s_unused.
  assert (y_point : is_point t y) by now apply (proj1 (Forall_forall _ _) points).
  assert (s_point : is_point t s) by now apply (proj1 (Forall_forall _ _) points).
  clear points. revert ss ms y_unused s_unused.
  induction requests as [|r rs r_point _ IH]; intros ss [|z ms] y_unused s_unused; try easy.
  { exists []. split; [easy|]. rewrite Qplus_0_l. now apply metric_nonneg. }
  intros [z_unused rest]%matching_cons. rewrite take_commutes in rest.
  pose proof (take_swap _ z s ss s_unused z_unused) as s_still.
  destruct (Nat.eq_dec y z) as [<- | other].
  - (* This request had [y]. It gets [s]. *)
    exists (s :: ms). rewrite matching_cons, !cost_cons. split; [easy|].
    pose proof (metric_triangle t M r y s r_point y_point s_point). lra.
  - (* This request keeps its server. *)
    destruct (IH (take z ss) ms (take_other _ y z ss other y_unused) s_still rest)
      as (ms' & matched & cheap).
    exists (z :: ms'). rewrite matching_cons, !cost_cons, take_commutes. split; [|lra].
    eauto using take_other, take_in.
Qed.

(** The induction, against any matching [ms]. *)
Lemma greedy_ratio t ss rs greedy ms :
  metric t -> Forall (is_point t) ss -> Forall (is_point t) rs ->
  is_greedy t ss rs greedy = true -> is_matching ss rs ms = true ->
  cost (d t) rs greedy <= (pow 2 (length ss) - 1) * cost (d t) rs ms.
Proof.
  intros M points requests. revert ss greedy ms points.
  induction requests as [|r rs r_point requests IH]; intros ss [|y greedy] [|s ms] points; try easy.
  { intros _ _. change (cost _ _ _) with 0. lra. }
  intros [[y_unused nearest]%is_closest_iff later]%andb_prop [s_unused rest]%matching_cons.
  specialize (nearest s s_unused). pose proof (proj1 (Forall_forall _ _) points) as point.
  destruct (exchange t y s ss rs ms) as (ms' & matched & cheap); try assumption.
  assert (rest_nonneg : 0 <= cost (d t) rs ms).
  { rewrite Forall_forall in requests.
    apply cost_nonneg. eauto 6 using metric_nonneg, take_in, matching_in. }
  (* The game that is left has a matching of at most twice the cost. *)
  assert (doubled : cost (d t) rs ms' <= 2 * (d t r s + cost (d t) rs ms)).
  { pose proof (metric_triangle t M y r s (point y y_unused) r_point (point s s_unused)).
    pose proof (metric_symmetric t M y r (point y y_unused) r_point). lra. }
  assert (left_points : Forall (is_point t) (take y ss)).
  { apply Forall_forall. eauto using take_in. }
  specialize (IH _ _ _ left_points later matched).
  rewrite (take_length Nat.eq_dec y ss y_unused), !cost_cons. cbn [pow].
  apply (scale_le (pow 2 (length (take y ss)) - 1)) in doubled; [lra|].
  apply -> Qle_minus_iff. now apply pow_at_least_one.
Qed.

Theorem greedy_bound_proof : holds greedy_bound.
Proof.
  intros [[[t ss] rs] ms] [[M of_server of_request _ enough]%is_game_game greedy]%andb_prop.
  apply one_condition, at_most_met. unfold opt.
  destruct (optimum_attained Nat.eq_dec (d t) ss rs enough) as (best & matched & <-).
  apply greedy_ratio; try assumption; now apply Forall_forall.
Qed.

(** Points 0, 1 and 2 on a line. Greedy breaks the first tie badly, and pays 3 times the optimum. *)
Example greedy_bound_example : exists x, require greedy_bound x = true.
Proof. now exists ([[0; 1; 2]; [1; 0; 1]; [2; 1; 0]], [0; 2]%nat, [1; 0]%nat, [0; 2]%nat). Qed.
