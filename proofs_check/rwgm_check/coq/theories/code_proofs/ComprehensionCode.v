(** Comprehensions and sums whose parts neither fail nor draw. Nothing here depends on what the code
    does. *)

From Rwgm Require Export Reasoning.

(** A comprehension over the images of a list, which keeps the items that pass a test. *)
Lemma collect_some {A B C} (view : A -> B) (test : A -> bool) (item : A -> C) l each :
  (forall x, In x l -> each (view x) = Done (if test x then [item x] else [])) ->
  collect (map view l) each = Done (map item (filter test l)).
Proof.
  intro pure. rewrite <- (collect_is _ _ _ _ pure). clear pure.
  induction l as [|x l IH]; cbn [map collect]; now rewrite ?IH.
Qed.

(** The same, with no test. *)
Lemma collect_every {A B C} (view : A -> B) (item : A -> C) l each :
  (forall x, In x l -> each (view x) = Done [item x]) ->
  collect (map view l) each = Done (map item l).
Proof.
  induction l as [|x l IH]; intro pure; [easy|]. cbn [map collect].
  now rewrite pure, IH by auto with datatypes.
Qed.

(** A loop that appends each item to a list. *)
Lemma loop_copies {A} (l : list A) round :
  (forall front x, In x l -> round front x = Done (front ++ [x])) -> for_loop l [] round = Done l.
Proof.
  change (Done l) with (Done ([] ++ l)). generalize (@nil A) at 2 3 as front.
  induction l as [|x l IH]; intros front appends; cbn [for_loop]; [now rewrite app_nil_r|].
  rewrite appends by now left. run. rewrite IH by auto with datatypes. now rewrite <- app_assoc.
Qed.

Lemma sum_of_fractions (l : list Q) start : sum_2 l start == start + sum (fun q => q) l.
Proof.
  unfold sum_2. resolve. revert start.
  induction l as [|q l IH]; intro start; cbn [fold_left sum]; [|rewrite IH]; ring.
Qed.
