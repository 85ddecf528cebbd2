(** [draw_beta] draws β by the model's law on a grid, and [spread_bound] bounds the spread.

    Both loops end because each round adds at least 1 to a number that has a fixed bound. The code's
    pieces are the model's, term for term, so β is a weighted draw and then a uniform one. *)

From Rwgm Require Export ChanceCode Scales.

(** * A bound on the spread *)

(** A loop that multiplies by [factor] until it is large enough, and has at most [gap] to go. *)
Lemma multiplying_up lowest longest factor : 0 < lowest -> (1 < factor)%Z ->
  forall gap start, (0 < start)%Z -> longest <= lowest * inject_Z (start + Z.of_nat gap) ->
  exists bound, (0 < bound)%Z /\ longest <= lowest * inject_Z bound /\ forall spare round,
    (gap < spare)%nat ->
    (forall k, round k = Done (if Qlt_bool (lowest * inject_Z k) longest
                               then (true, k * factor)%Z else (false, k))) ->
    rounds spare start round = Done bound.
Proof.
  intros positive large gap. induction gap as [gap IH] using lt_wf_ind. intros start from near.
  destruct (Qlt_bool (lowest * inject_Z start) longest) eqn:short.
  - destruct gap as [|gap]; [rewrite Z.add_0_r in near; apply Qlt_bool_iff in short; lra|].
    destruct (IH gap (Nat.lt_succ_diag_r _) (start * factor)%Z) as (bound & ? & ? & ends); [nia|..].
    + apply (Qle_trans _ _ _ near), scale_le; [lra|]. rewrite <- Zle_Qle. nia.
    + exists bound. repeat split; [easy..|]. intros [|spare] round enough each; [lia|].
      cbn [rounds]. rewrite each, short. apply ends; [lia | easy].
  - exists start. repeat split; [easy | now apply Qle_bool_iff, negb_false_iff |].
    intros [|spare] round enough each; [lia|]. cbn [rounds]. now rewrite each, short.
Qed.

Lemma two_to_the_64 : raise_to 2%Z 64 = Done (2 ^ 64)%Z.
Proof. reflexivity. Qed.

Lemma spread_bound_is lowest longest exceeds : 0 < lowest ->
  (forall x, exceeds x = Done (Qlt_bool x longest)) ->
  exists bound, (0 < bound)%Z /\ longest <= lowest * inject_Z bound
    /\ with_fuel (fun _ => random_tree'spread_bound lowest exceeds = Done bound).
Proof.
  intros positive compares. unfold random_tree'spread_bound. rewrite two_to_the_64.
  assert (large : (1 < 2 ^ 64)%Z) by reflexivity. revert large. generalize (2 ^ 64)%Z.
  intros factor large. set (gap := Z.to_nat (Qceiling (longest / lowest))).
  destruct (multiplying_up lowest longest factor positive large gap factor)
    as (bound & ? & ? & ends); [lia|..].
  - rewrite <- (Qmult_div_r longest lowest) by lra. apply scale_le; [lra|].
    apply (Qle_trans _ _ _ (Qle_ceiling _)). rewrite <- Zle_Qle. lia.
  - exists bound. repeat split; [easy..|].
    apply (fuel_weaken _ _ (fuel_above gap)). intros spare enough. run. unfold while_loop.
    rewrite ends; [easy.. |]. intro k. rewrite compares. resolve. now destruct Qlt_bool.
Qed.

(** * The pieces of [1, λ) *)

(** A loop that doubles [a] lists the model's pieces from [a] on, all but the last. *)
Lemma doubling_up lam round gap spare found a :
  (forall found a, round (found, a) = Done (if Qlt_bool (2 * a) lam
     then (true, (found ++ [(a, 2 * a)], 2 * a)) else (false, (found, a)))) ->
  1 <= a < lam -> lam <= a + nQ gap -> (gap < spare)%nat ->
  exists all last, rounds spare (found, a) round = Done (all, last)
                   /\ all ++ [(last, lam)] = found ++ doubling lam gap a.
Proof.
  intro each. revert spare found a.
  induction gap as [|gap IH]; intros spare found a inside near enough.
  - rewrite nQ_0 in near. lra.
  - rewrite nQ_S in near. destruct spare as [|spare]; [lia|]. cbn [rounds doubling]. rewrite each.
    destruct (Qlt_bool_spec (2 * a) lam); run; [|now exists found, a].
    destruct (IH spare (found ++ [(a, 2 * a)]) (2 * a)) as (all & last & ends & listed);
      [lra | lra | lia |].
    exists all, last. now rewrite listed, <- app_assoc.
Qed.

Lemma pieces_is lam : 1 < lam -> with_fuel (fun _ => random_tree'pieces lam = Done (pieces lam)).
Proof.
  intro large. unfold pieces. pose proof (nQ_ceiling lam) as near. set (gap := Z.to_nat _) in *.
  apply (fuel_weaken _ _ (fuel_above gap)). intros spare enough.
  unfold random_tree'pieces, while_loop, fuel. resolve. change (inject_Z 1) with 1.
  match goal with |- context [rounds _ _ ?body] => set (round := body) end.
  destruct (doubling_up lam round gap spare [] 1)
    as (all & last & -> & listed); [|lra | lra | easy | run; now rewrite listed].
  intros found a. unfold round, Qlt_bool. change (inject_Z 2) with 2. now destruct Qle_bool.
Qed.

Lemma divide_by_positive a b : 0 < b -> divide a b = Done (a / b).
Proof.
  intro positive. unfold divide. destruct (Qeq_bool b 0) eqn:test; [|easy].
  apply Qeq_bool_iff in test. lra.
Qed.

Lemma piece_weights_is lam : 1 < lam -> with_fuel (fun _ =>
  random_tree'piece_weights lam = Done (map (fun '(a, b) => (b - a) / a) (pieces lam))).
Proof.
  intro large. apply (fuel_weaken _ _ (pieces_is lam large)). intros spare listed.
  unfold random_tree'piece_weights. rewrite listed. run. resolve.
  rewrite (collect_is (fun _ => true) (fun '(a, b) => (b - a) / a)).
  - do 2 f_equal. clear. induction (pieces lam); cbn [filter]; congruence.
  - intros [a b] [from _]%(pieces_are_pieces lam large). now rewrite divide_by_positive by lra.
Qed.

(** * Drawing β *)

(** A draw by these weights is the model's draw of a piece. *)
Lemma piece_follows lam chance : 1 < lam ->
  follows (chance'Chance'weighted chance (map (fun '(a, b) => (b - a) / a) (pieces lam)))
          (piece lam) (fun i p => element (pieces lam) i = Done p /\ In p (pieces lam)).
Proof.
  intro large. eapply follows_law; [|apply weighted_follows].
  - intro g. unfold piece. rewrite !E_sum, !sum_map. apply sum_eq. now intros [a b] _.
  - intro none. pose proof (W_positive lam large) as positive. unfold W in positive.
    now rewrite none in positive.
  - intros [a b] (from & ordered & _)%(pieces_are_pieces lam large). apply Qlt_shift_div_l; lra.
Qed.

Lemma draw_beta_follows lam chance bound N : 1 < lam -> (0 < bound)%Z ->
  Z.of_nat N = (bound * 2 ^ 64)%Z -> with_fuel (fun _ =>
  follows (random_tree'draw_beta lam chance bound) (on_grid lam N)
          (fun beta beta' => beta == beta' /\ 1 <= beta' < lam)).
Proof.
  intros large positive size. assert (many : (0 < N)%nat) by lia.
  apply (fuel_weaken _ _ (fuel_both _ _ (pieces_is lam large) (piece_weights_is lam large))).
  intros spare [listed weighed]. unfold random_tree'draw_beta.
  rewrite two_to_the_64, listed, weighed. run.
  change (multiply bound (2 ^ 64)%Z) with (bound * 2 ^ 64)%Z. rewrite <- size. clear size.
  apply (follows_bind _ _ _ (piece_follows lam chance large)).
  intros i [a b] [there (from & ordered & _ & below_lam)%(pieces_are_pieces lam large)].
  resolve. rewrite there. run.
  apply (follows_then (grid_point N a b) _ _ _ (below_follows chance N many)).
  - intro g. now rewrite !E_uniform, map_length, sum_map.
  - intros j k [-> early]. unfold Fraction_2. rewrite divide_by_positive by now apply nQ_pos.
    eexists. split; [reflexivity|]. split; [unfold grid_point, nQ, Qdiv; ring|].
    pose proof (grid_point_inside N a b k ordered early). lra.
Qed.
