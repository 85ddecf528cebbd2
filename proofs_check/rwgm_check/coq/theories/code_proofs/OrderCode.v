(** [Chance.order], a Fisher–Yates shuffle from the back, has the law of the model's [shuffle].

    The list is a front that is still to be shuffled, and a back that is settled. A round swaps a
    uniform item of the front into the front's last place, and that place joins the back. *)

From Rwgm Require Export ChanceCode.
From Rwgm Require Import ShuffleFromBackCode.

(** * Lists *)

Lemma getitem_between {A} (a b : list A) x n : length a = n ->
  getitem (a ++ x :: b) (Z.of_nat n) = Done x.
Proof. intros <-. apply element_nat. now rewrite nth_error_app2, Nat.sub_diag. Qed.

Lemma setitem_between {A} (a b : list A) x y n : length a = n ->
  setitem (a ++ x :: b) (Z.of_nat n) y = Done (a ++ y :: b).
Proof.
  intro place. pose proof (getitem_between a b x n place) as there. revert there. resolve.
  intros ->. run. unfold past. rewrite upto_nat, position_nat, Nat2Z.id, <- place. f_equal.
  clear place. induction a as [|z a IH]; [easy | exact (f_equal (cons z) IH)].
Qed.

(** Exchanging the item at [j] with the last of the front leaves the others in the front. *)
Lemma exchange_with_last {A} (default : A) front back i j : length front = S i -> (j < S i)%nat ->
  let drawn := nth j front default in exists last between rest,
  getitem (front ++ back) (Z.of_nat j) = Done drawn
  /\ getitem (front ++ back) (Z.of_nat i) = Done last
  /\ setitem (front ++ back) (Z.of_nat i) drawn = Done between
  /\ setitem between (Z.of_nat j) last = Done (rest ++ drawn :: back)
  /\ Permutation front (drawn :: rest).
Proof.
  destruct front as [|last others _] using rev_ind; [easy|].
  rewrite app_length, Nat.add_1_r, <- app_assoc. intros [= place] inside drawn. cbn [app].
  exists last, (others ++ drawn :: back).
  rewrite (getitem_between _ _ _ i place), (setitem_between _ _ _ _ i place).
  destruct (Nat.eq_dec j i) as [-> | earlier].
  - exists others. replace drawn with last by (unfold drawn; now rewrite <- place, nth_middle).
    rewrite getitem_between, setitem_between by easy. now rewrite <- Permutation_cons_append.
  - destruct (@nth_split _ j others default) as (a & b & parts & before); [lia|].
    rewrite <- (app_nth1 _ [last]) in parts by lia. fold drawn in parts.
    exists (a ++ last :: b). clearbody drawn. rewrite parts, <- !app_assoc. cbn [app].
    rewrite getitem_between, setitem_between by easy. repeat split.
    rewrite <- (Permutation_cons_append b). symmetry. apply Permutation_middle.
Qed.

(** A list is its items at the places 0, 1, 2, ... *)
Lemma items_by_place {A} (default : A) l : map (fun j => nth j l default) (seq 0 (length l)) = l.
Proof.
  induction l as [|x l IH]; [easy|]. cbn [length seq map]. rewrite <- seq_shift, map_map.
  exact (f_equal (cons x) IH).
Qed.

(** * The loop *)

(** The round for the place [i] settles a uniform item of the places up to [i]. *)
Definition settles_one (round : list Z -> Z -> M (list Z)) : Prop :=
  forall front back i, length front = S i ->
  follows (round (front ++ back) (Z.of_nat i)) (uniform front) (fun items drawn =>
    exists rest, items = rest ++ drawn :: back /\ Permutation front (drawn :: rest)).

(** Such rounds shuffle the front. [view] takes a number to the model's point. *)
Lemma settling_shuffles round (view : Z -> nat) n : settles_one round ->
  forall all front back, length front = S n -> Permutation all (front ++ back) ->
  follows (for_loop (rev (map Z.of_nat (seq 1 n))) (front ++ back) round)
    (bind (shuffle (S n) (map view front)) (fun order => ret (order ++ map view back)))
    (fun items order => Permutation all items /\ order = map view items).
Proof.
  intros settles all. induction n as [|n IH]; intros front back total arranged.
  - (* The one item that is left stays where it is. *)
    apply (follows_law (ret (map view (front ++ back)))); [|now apply follows_ret].
    intro g. destruct front as [|x [|]]; try discriminate total.
    rewrite E_bind_ret, E_shuffle. cbn [map sum shuffle length]. rewrite !E_ret.
    change (nQ 1) with 1. cbn [app map]. field.
  - rewrite seq_S, map_app, rev_app_distr. cbn [map rev app for_loop Nat.add].
    apply (follows_law (bind (uniform front) (fun y =>
      bind (shuffle (S n) (take Nat.eq_dec (view y) (map view front)))
           (fun order => ret (order ++ map view (y :: back)))))).
    { intro g. rewrite E_bind_ret, shuffle_from_back by now rewrite map_length.
      rewrite E_bind, E_uniform, map_length, sum_map. apply Qmult_comp; [reflexivity|].
      apply sum_eq. intros y _. rewrite E_bind_ret. apply E_ext. intro order.
      now rewrite <- app_assoc. }
    apply (follows_bind _ _ _ (settles front back _ total)). intros items y (rest & -> & moved).
    eapply follows_law; [|apply IH].
    + intro g. rewrite !E_bind_ret.
      apply shuffle_ignores_order, (Permutation_cons_inv (a := view y)).
      apply (Permutation_map view) in moved.
      rewrite <- take_permutation; [now symmetry | rewrite moved; now left].
    + apply Permutation_length in moved. cbn [length] in moved. congruence.
    + rewrite arranged, moved. apply Permutation_middle.
Qed.

(** * The order *)

Lemma range_from_one n : range_2 1 (Z.of_nat (S n)) = map Z.of_nat (seq 1 n).
Proof.
  unfold range_2. replace (Z.to_nat _) with n by lia. rewrite <- seq_shift, map_map.
  apply map_ext. lia.
Qed.

Lemma chosen_in_turn {A} (default : A) l : chosen default l (range_1 (Z.of_nat (length l))) = l.
Proof.
  unfold chosen. rewrite range_nat, map_map. etransitivity; [|apply (items_by_place default)].
  apply map_ext. intro j. now rewrite Nat2Z.id.
Qed.

(** For any arrangement [l] of the sites, also one that differs from the list that the model
    shuffles. *)
Lemma order_follows chance (l l' : list nat) : NoDup l -> Permutation l l' ->
  follows (chance'Chance'order chance (Z.of_nat (length l))) (shuffle (length l') l')
    (fun numbers order => Permutation (range_1 (Z.of_nat (length l))) numbers
                          /\ order = chosen O l numbers).
Proof.
  intros _ alike. rewrite <- (Permutation_length alike).
  apply (follows_law (shuffle (length l) l)); [intro g; now apply shuffle_ignores_order|].
  pose proof (chosen_in_turn O l) as in_turn.
  destruct (length l) as [|n]; [now apply follows_ret|].
  unfold chance'Chance'order. cbv zeta.
  match goal with |- context [for_loop _ _ ?body] => set (round := body) end.
  assert (settles : settles_one round).
  { intros front back i total. unfold round.
    replace (add (Z.of_nat i) 1%Z) with (Z.of_nat (S i)) by (resolve; lia).
    apply (follows_then (fun j => nth j front 0%Z) _ _ _ (below_follows _ _ (Nat.lt_0_succ i))).
    - intro g. rewrite !E_uniform, seq_length, <- total, <- (sum_map g (fun j => nth j front 0%Z)).
      now rewrite items_by_place.
    - intros number j [-> inside].
      destruct (exchange_with_last 0%Z front back i j total inside)
        as (last & between & rest & read_drawn & read_last & put_drawn & put_last & moved).
      repeat (first [rewrite read_drawn | rewrite read_last | rewrite put_drawn | rewrite put_last];
              run).
      eauto. }
  clearbody round. resolve. rewrite range_from_one. set (all := range_1 _) in *.
  assert (total : length all = S n) by (unfold all; now rewrite range_nat, map_length, seq_length).
  pose proof (settling_shuffles round (fun s => nth (Z.to_nat s) l O) n settles all all [] total)
    as loop. rewrite app_nil_r in loop.
  apply (follows_then (fun order => order) _ _ _ (loop (Permutation_refl _))); [|now eauto].
  intro g. rewrite E_bind_ret. fold (chosen O l all). rewrite in_turn.
  apply E_ext. intro order. now rewrite app_nil_r.
Qed.
