(** [Chance.below] draws uniformly, and [Chance.weighted] in proportion to the weights.

    The weights are scaled to whole numbers of tickets. Think of an urn that lists each item once
    for each of its tickets. The code draws a place in the urn uniformly, and finds the item at that
    place by counting the running totals that the place has reached. *)

From Rwgm Require Export Reasoning Shuffle.

(** * A uniform draw *)

Lemma draw_follows chance k : (0 < k)%nat ->
  follows (draw chance (Z.of_nat k)) (uniform (seq 0 k)) (fun i n => i = Z.of_nat n /\ (n < k)%nat).
Proof.
  intro positive. split; cbn [draw safe average]; rewrite range_nat.
  - eapply law_weaken; [apply law_uniform; now destruct k|].
    intros i (n & <- & [_ early]%in_seq)%in_map_iff. now exists n.
  - intros f g agree. rewrite !E_uniform, map_length, sum_map. apply Qmult_comp; [easy|].
    apply sum_eq. intros n [_ early]%in_seq. now apply agree.
Qed.

Lemma below_follows chance k : (0 < k)%nat ->
  follows (chance'Chance'below chance (Z.of_nat k)) (uniform (seq 0 k))
          (fun i n => i = Z.of_nat n /\ (n < k)%nat).
Proof.
  intro positive. unfold chance'Chance'below. resolve.
  rewrite (proj2 (Z.leb_le _ _)) by lia. run.
  destruct (equals _ _) eqn:forced; [apply equals_true in forced | now apply draw_follows].
  replace k with 1%nat by lia. apply (follows_ret _ O). lia.
Qed.

(** * Whole numbers of tickets *)

Lemma lcm_of_positive l : (forall n, In n l -> 0 < n)%Z -> (0 < lcm_of l)%Z.
Proof.
  induction l as [|n l IH]; intro positive; [easy|]. cbn [lcm_of fold_right]. fold (lcm_of l).
  assert (0 < n /\ 0 < lcm_of l)%Z by auto with datatypes.
  pose proof (Z.lcm_nonneg n (lcm_of l)). pose proof (Z.lcm_eq_0 n (lcm_of l)). lia.
Qed.

Lemma lcm_of_multiple l n : In n l -> (n | lcm_of l)%Z.
Proof.
  induction l as [|m l IH]; [easy|]. intros [-> | later]; [apply Z.divide_lcm_l|].
  apply (Z.divide_trans _ _ _ (IH later)), Z.divide_lcm_r.
Qed.

(** A multiple of its denominator makes a fraction whole. *)
Lemma scaled_is_whole scale q : (denominator q | scale)%Z ->
  inject_Z (numerator q * (scale / denominator q)) == inject_Z scale * q.
Proof.
  intros [k ->]. rewrite Z.div_mul by easy. rewrite <- (Qred_correct q) at 3.
  unfold numerator, denominator, Qeq. cbn [inject_Z Qmult Qnum Qden Pos.mul]. ring.
Qed.

(** Python's [min] of a list is one of its items. *)
Lemma min_1_in (l : list Z) : l <> [] -> exists n, min_1 l = Done n /\ In n l.
Proof.
  destruct l as [|first l]; [easy|]. intros _. eexists. split; [reflexivity|].
  revert first. induction l as [|n l IH]; intro first; [now left|]. cbn [fold_left].
  destruct (IH (min_2 first n)) as [<- | later]; [|now do 2 right].
  unfold min_2. destruct greater; cbn; auto.
Qed.

(** The tickets are the weights times one positive number. *)
Lemma whole_weights_is {A W} `{Rational W} (l : list A) (weight : A -> W) :
  l <> [] -> (forall x, In x l -> 0 < as_fraction (weight x)) ->
  exists (tickets : A -> nat) scale,
    chance'whole_weights (map weight l) = Done (map (fun x => Z.of_nat (tickets x)) l)
    /\ 0 < scale /\ forall x, In x l -> nQ (tickets x) == scale * as_fraction (weight x).
Proof.
  intros nonempty positive. set (w x := as_fraction (weight x)).
  set (scale := lcm_of (map denominator (map w l))).
  set (whole q := (numerator q * (scale / denominator q))%Z).
  assert (scale_positive : 0 < inject_Z scale).
  { rewrite <- (Zlt_Qlt 0). apply lcm_of_positive. now intros n (q & <- & _)%in_map_iff. }
  assert (scaled : forall x, In x l -> inject_Z (whole (w x)) == inject_Z scale * w x).
  { intros x there. now apply scaled_is_whole, lcm_of_multiple, in_map, in_map. }
  assert (some : forall x, In x l -> (0 < whole (w x))%Z).
  { intros x there. rewrite Zlt_Qlt, scaled by easy. now apply Qmult_lt_0_compat, positive. }
  exists (fun x => Z.to_nat (whole (w x))), (inject_Z scale). split; [|split; [easy|]].
  2: { intros x there. unfold nQ. rewrite Z2Nat.id by now apply Z.lt_le_incl, some.
       now apply scaled. }
  rewrite (map_ext_in (fun x => Z.of_nat _) (fun x => whole (w x)))
    by (intros x ?%some; now apply Z2Nat.id, Z.lt_le_incl).
  unfold chance'whole_weights, exact_weights_1. rewrite map_map. fold w. resolve.
  rewrite (collect_map denominator) by easy. run. fold scale.
  rewrite (collect_map whole), map_map by easy. run.
  replace (any_1 _) with true.
  - destruct (min_1_in (map (fun x => whole (w x)) l)) as (n & found & there); [now destruct l|].
    apply in_map_iff in there as (x & <- & there%some). unfold ints in found. rewrite found. run.
    now rewrite (proj2 (Z.leb_le _ _)) by lia.
  - destruct l as [|x l]; [easy|]. specialize (some x (or_introl eq_refl)).
    cbn [map any_1 existsb]. unfold truth, truth_int. now rewrite (proj2 (Z.eqb_neq _ _)) by lia.
Qed.

(** * The urn *)

Section Urn.
  Context {A : Type} (tickets : A -> nat).
  Definition urn : list A -> list A := flat_map (fun x => repeat x (tickets x)).
  Notation counts := (map (fun x => Z.of_nat (tickets x))).

  Lemma urn_length x l : length (urn (x :: l)) = (tickets x + length (urn l))%nat.
  Proof. cbn [urn flat_map]. now rewrite app_length, repeat_length. Qed.

  Lemma urn_size l : sum_1 (counts l) = Z.of_nat (length (urn l)).
  Proof.
    enough (from : forall start, fold_left Z.add (counts l) start
                                 = (start + Z.of_nat (length (urn l)))%Z) by apply from.
    induction l as [|x l IH]; intro start; [cbn; lia|].
    cbn [map fold_left]. rewrite IH, urn_length. lia.
  Qed.

  Lemma sum_urn g l : sum g (urn l) == sum (fun x => nQ (tickets x) * g x) l.
  Proof.
    induction l as [|x l IH]; [easy|]. cbn [urn flat_map sum]. rewrite sum_app.
    apply Qplus_comp; [|exact IH].
    rewrite (sum_eq _ (fun _ => g x)), sum_const, repeat_length; [easy|].
    now intros y ->%repeat_spec.
  Qed.

  Lemma running_sorted l start : sorted_1 (running start (counts l)) = running start (counts l).
  Proof.
    revert start. unfold sorted_1. induction l as [|x l IH]; intro start; [easy|].
    cbn [map running fold_right]. rewrite IH. destruct l; [easy|].
    cbn [map running put_in_order]. now rewrite (proj2 (Z.leb_le _ _)) by lia.
  Qed.

  (** How many of the running totals, counted from [start], are at most [place]. *)
  Definition totals_reached l start place : nat :=
    length (filter (fun total => total <=? place)%Z (running start (counts l))).

  Lemma no_total_reached l start place : (place < start)%Z -> totals_reached l start place = O.
  Proof.
    revert start. unfold totals_reached. induction l as [|x l IH]; intros start early; [easy|].
    cbn [map running filter]. rewrite (proj2 (Z.leb_gt _ _)) by lia. apply IH. lia.
  Qed.

  (** That count is the index of the item at this place in the urn. *)
  Lemma totals_find_item l : forall start n, (n < length (urn l))%nat ->
    nth_error l (totals_reached l start (start + Z.of_nat n)) = nth_error (urn l) n.
  Proof.
    induction l as [|x l IH]; intros start n inside; [easy|]. rewrite urn_length in inside.
    unfold totals_reached. cbn [map running filter urn flat_map]. fold urn.
    destruct (Z.leb_spec (start + Z.of_nat (tickets x)) (start + Z.of_nat n)).
    - rewrite nth_error_app2; rewrite repeat_length; [|lia].
      rewrite <- (IH (start + Z.of_nat (tickets x))%Z) by lia.
      now replace (_ + Z.of_nat (n - tickets x))%Z with (start + Z.of_nat n)%Z by lia.
    - fold (totals_reached l (start + Z.of_nat (tickets x)) (start + Z.of_nat n)).
      rewrite no_total_reached, nth_error_app1, nth_error_repeat; rewrite ?repeat_length.
      all: easy || lia.
  Qed.

  Lemma bisect_finds_item l n x : nth_error (urn l) n = Some x ->
    exists i, bisect_right_2 (accumulate_1 (counts l)) (Z.of_nat n) = Done i
              /\ element l i = Done x /\ In x l.
  Proof.
    intro there. rewrite <- (totals_find_item l 0) in there by (apply nth_error_Some; congruence).
    unfold bisect_right_2, accumulate_1. rewrite running_sorted. destruct same; [|easy].
    eexists. split; [reflexivity|]. split; [now apply element_nat | eauto using nth_error_In].
  Qed.
End Urn.

(** * A weighted draw *)

Lemma sum_over_places {A} (g : A -> Q) default l :
  sum (fun n => g (nth n l default)) (seq 0 (length l)) = sum g l.
Proof.
  induction l as [|x l IH]; [easy|]. cbn [length seq sum].
  rewrite <- seq_shift, sum_map. cbn [nth]. now rewrite IH.
Qed.

Lemma weighted_follows {A W} `{Rational W} chance (l : list A) (weight : A -> W) :
  let total := sum (fun x => as_fraction (weight x)) l in
  l <> [] -> (forall x, In x l -> 0 < as_fraction (weight x)) ->
  follows (chance'Chance'weighted chance (map weight l))
          (map (fun x => (as_fraction (weight x) / total, x)) l)
          (fun i x => element l i = Done x /\ In x l).
Proof.
  intros total nonempty positive. unfold chance'Chance'weighted.
  destruct (whole_weights_is l weight nonempty positive) as (tickets & scale & -> & ? & scaled).
  assert (first : exists x rest, l = x :: rest) by (destruct l; [easy | eauto]).
  destruct first as (first & rest & split).
  assert (total_positive : 0 < total).
  { subst l. apply (Qplus_lt_le_compat 0 _ 0); [|apply sum_nonneg].
    all: auto using Qlt_le_weak with datatypes. }
  run. destruct (equals _ _) eqn:forced.
  - (* There is one item, and nothing is drawn. *)
    apply equals_true in forced. subst l. destruct rest; [|cbn in forced; lia].
    apply (follows_law (ret first)); [|apply follows_ret; auto with datatypes].
    intro g. rewrite E_ret, E_sum. subst total. cbn [map sum fst snd] in *. field. lra.
  - assert (size : nQ (length (urn tickets l)) == scale * total).
    { rewrite <- (Qmult_1_r (nQ _)), <- sum_const, sum_urn. unfold total. rewrite <- sum_scale.
      apply sum_eq. intros x ->%scaled. ring. }
    assert (filled : (0 < length (urn tickets l))%nat).
    { destruct (length (urn tickets l)); [rewrite nQ_0 in size; nra | lia]. }
    rewrite urn_size.
    apply (follows_then (fun n => nth n (urn tickets l) first) _ _ _ (below_follows _ _ filled)).
    + intro g. rewrite E_uniform, seq_length, sum_over_places, sum_urn, size, E_sum, sum_map.
      rewrite <- sum_scale. apply sum_eq. intros x ->%scaled. cbn [fst snd]. field. lra.
    + intros i n [-> inside]. now apply bisect_finds_item, nth_error_nth'.
Qed.

(** Equal weights give a uniform draw. *)
Lemma weighted_evenly {A} chance (l : list A) : l <> [] ->
  follows (chance'Chance'weighted chance (map (fun _ => 1%Z) l)) (uniform l)
          (fun i x => element l i = Done x /\ In x l).
Proof.
  intro nonempty. eapply follows_law; [|now apply weighted_follows].
  intro g. rewrite E_uniform, E_sum, sum_map, <- sum_scale. apply sum_eq. intros x _.
  cbn [fst snd]. rewrite sum_const. change (as_fraction 1%Z) with 1.
  apply nQ_length_pos in nonempty. field. lra.
Qed.
