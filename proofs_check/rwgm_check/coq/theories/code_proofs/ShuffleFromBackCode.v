(** The model's shuffle draws the first item first, and the code draws the last item first.

    The two have one law. Drawing the first item and then the last gives a uniform pair of distinct
    places, and so does drawing the last and then the first. Nothing here depends on the code. *)

From Rwgm Require Export Shuffle.

Local Notation take := (take Nat.eq_dec).

Lemma E_shuffle n l g : E (shuffle (S n) l) g
  == / nQ (length l) * sum (fun x => E (shuffle n (take x l)) (fun order => g (x :: order))) l.
Proof.
  cbn [shuffle]. rewrite E_bind, <- E_uniform. apply E_ext. intro x. apply E_bind_ret.
Qed.

(** It does not matter how the list is arranged before it is shuffled. *)
Lemma shuffle_ignores_order n : forall l l' g,
  Permutation l l' -> E (shuffle n l) g == E (shuffle n l') g.
Proof.
  induction n as [|n IH]; intros l l' g alike; [reflexivity|].
  rewrite !E_shuffle, <- (Permutation_length alike), <- (sum_permutation _ _ _ alike).
  apply Qmult_comp; [reflexivity|]. apply sum_eq. intros x listed.
  apply IH, (Permutation_cons_inv (a := x)).
  rewrite <- !take_permutation; [easy | now rewrite <- alike | easy].
Qed.

(** Both sides are the sum over all pairs, less the pairs of a place with itself. *)
Lemma sum_distinct_swap (f : nat -> nat -> Q) l :
  sum (fun x => sum (f x) (take x l)) l == sum (fun y => sum (fun x => f x y) (take y l)) l.
Proof.
  assert (pairs : forall h : nat -> nat -> Q, sum (fun x => sum (h x) (take x l)) l
                  == sum (fun x => sum (h x) l) l - sum (fun x => h x x) l).
  { intro h. rewrite <- sum_minus. apply sum_eq. intros x listed.
    rewrite (sum_permutation _ _ _ (take_permutation Nat.eq_dec x l listed)). cbn [sum]. ring. }
  now rewrite (pairs f), (pairs (fun y x => f x y)), (sum_swap f).
Qed.

(** The last item is uniform, and the others are shuffled before it. *)
Lemma shuffle_from_back n : forall l g, length l = S n -> E (shuffle (S n) l) g
  == / nQ (length l) * sum (fun y => E (shuffle n (take y l)) (fun order => g (order ++ [y]))) l.
Proof.
  induction n as [|n IH]; intros l g total; rewrite E_shuffle.
  all: apply Qmult_comp; [reflexivity|].
  { apply sum_eq. intros x _. cbn [shuffle]. now rewrite !E_ret. }
  assert (others : forall x, In x l -> length (take x l) = S n).
  { intros x listed%(take_length Nat.eq_dec). congruence. }
  set (ends := fun x y =>
    / nQ (S n) * E (shuffle n (take y (take x l))) (fun order => g (x :: order ++ [y]))).
  transitivity (sum (fun x => sum (ends x) (take x l)) l); [|rewrite sum_distinct_swap].
  - apply sum_eq. intros x rest%others. rewrite (IH _ _ rest), rest. symmetry. apply sum_scale.
  - apply sum_eq. intros y rest%others. rewrite E_shuffle, rest, <- sum_scale.
    apply sum_eq. intros x _. unfold ends. now rewrite take_commutes.
Qed.
