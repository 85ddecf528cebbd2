(** What the primitives of the translated Python mean. All of it is trusted; there are no proofs.

    An int is a [Z], a Fraction is a [Q], and a tuple or a list is a [list]. An operation that has
    no instance at some type does not compile. So dividing two ints, which gives a float, has no
    meaning; of two literals, which Coq would read as fractions, the translator refuses it.
    Where a definition fails and Python would not, a proof can only get harder. *)

From Coq Require Import Reals.
From Coq Require Export ZArith QArith Qround List Bool.
From Rwgm Require Import Paper.
Export ListNotations.
Open Scope Z_scope.

(** * Computations *)

(** A computation returns, fails, or draws one of 0, ..., k - 1 and goes on. Nothing catches. *)
Inductive error := Raised | OutOfFuel | Untranslated.
Inductive M (A : Type) := Done (x : A) | Fail (e : error) | Draw (k : Z) (next : Z -> M A).
Arguments Done {A}. Arguments Fail {A}. Arguments Draw {A}.

Fixpoint andthen {A B} (m : M A) (rest : A -> M B) : M B :=
  match m with
  | Done x => rest x
  | Fail e => Fail e
  | Draw k next => Draw k (fun i => andthen (next i) rest)
  end.
Notation "'do' x <- m ; rest" := (andthen m (fun x => rest))
  (at level 200, x pattern, m at level 100, rest at level 200).

Definition range_2 (start stop : Z) : list Z :=
  map (fun i => start + Z.of_nat i) (seq 0 (Z.to_nat (stop - start))).
Definition range_1 (stop : Z) : list Z := map Z.of_nat (seq 0 (Z.to_nat stop)).

(** Its distribution, in the probability monad of Paper.v, with [None] for a failure. Each draw is
    uniform, and independent of the earlier ones. This is all that is assumed of a [Chance]. *)
Fixpoint outcomes {A} (m : M A) : dist (option A) :=
  match m with
  | Done x => ret (Some x)
  | Fail _ => ret None
  | Draw k next => bind (uniform (range_1 k)) (fun i => outcomes (next i))
  end.
Inductive Chance := fair.
Definition draw (_ : Chance) (k : Z) : M Z := Draw k Done.

(** The most rounds of a [while] loop, and the most requests to a matcher. More is a failure. *)
Class Fuel := fuel : nat.

(** A round of a [while] loop says whether there is another. *)
Fixpoint rounds {S} (spare : nat) (state : S) (round : S -> M (bool * S)) : M S :=
  match spare with
  | O => Fail OutOfFuel
  | S spare =>
      do (again, state) <- round state; if again then rounds spare state round else Done state
  end.
Definition while_loop `{Fuel} {S} := @rounds S fuel.
Fixpoint for_loop {A S} (l : list A) (state : S) (round : S -> A -> M S) : M S :=
  match l with [] => Done state | x :: l => do state <- round state x; for_loop l state round end.

(** A comprehension. A generator is run to its end at once. It changes no variable, so this can only
    add errors and unused draws: where the translation has no error, it has the Python's law. *)
Fixpoint collect {A B} (l : list A) (each : A -> M (list B)) : M (list B) :=
  match l with
  | [] => Done []
  | x :: l => do first <- each x; do rest <- collect l each; Done (first ++ rest)
  end.

(** * Values *)

(** Labels are only compared, so any numbering of the ints and strings will do. *)
Notation Label := nat (only parsing).
Definition int_label (n : Z) : Label := Z.to_nat (if n <? 0 then -2 * n - 1 else 2 * n).
(** Text only names things in messages. *)
Notation Text := unit (only parsing).
(** A dict keeps its keys in order of first insertion. A set has no order: nothing loops over it. *)
Record dict (K V : Type) := Dict { entries : list (K * V) }.
Record pyset (A : Type) := Members { members : list A }.
Arguments Dict {K V}. Arguments entries {K V}. Arguments Members {A}. Arguments members {A}.

(** What can be a key, or be looked for. *)
Class Eq A := same : forall x y : A, {x = y} + {x <> y}.
#[export] Instance eq_int : Eq Z := Z.eq_dec.
#[export] Instance eq_label : Eq Label := Nat.eq_dec.
#[export] Instance eq_tuple {A} `{Eq A} : Eq (list A) := list_eq_dec same.
#[export] Instance eq_pair {A B} `{Eq A} `{Eq B} : Eq (A * B).
Proof. intros x y. decide equality; apply same. Defined.

Class Equals A B := equals : A -> B -> bool.
#[export] Instance equals_key {A} `{Eq A} : Equals A A | 2 :=
  fun x y => if same x y then true else false.
#[export] Instance equals_fraction : Equals Q Q := Qeq_bool.
#[export] Instance equals_fraction_int : Equals Q Z := fun x n => Qeq_bool x (inject_Z n).

Class Iter C A := contents : C -> list A.
#[export] Instance iter_list {A} : Iter (list A) A := fun l => l.
#[export] Instance iter_dict {K V} : Iter (dict K V) K := fun t => map fst (entries t).

Class Sized C := count : C -> nat.
#[export] Instance count_list {A} : Sized (list A) := @length A.
#[export] Instance count_dict {K V} : Sized (dict K V) := fun t => length (entries t).
#[export] Instance count_set {A} : Sized (pyset A) := fun s => length (members s).
Definition len_1 {C} `{Sized C} (x : C) : Z := Z.of_nat (count x).

Class Truth A := truth : A -> bool.
#[export] Instance truth_bool : Truth bool := fun b => b.
#[export] Instance truth_int : Truth Z := fun n => negb (n =? 0).
#[export] Instance truth_fraction : Truth Q := fun x => negb (Qeq_bool x 0).
#[export] Instance truth_sized {C} `{Sized C} : Truth C | 2 := fun x => negb (count x =? 0)%nat.
#[export] Instance truth_function {A B} : Truth (option (A -> B)) :=
  fun f => match f with Some _ => true | None => false end.

Class Holds C A := holds_item : C -> A -> bool.
Definition listed {A} `{Eq A} (l : list A) (x : A) : bool := if in_dec same x l then true else false.
#[export] Instance holds_set {A} `{Eq A} : Holds (pyset A) A := fun s => listed (members s).
#[export] Instance holds_dict {K V} `{Eq K} : Holds (dict K V) K := fun t => listed (contents t).

(** [( *l, x)]. An int may join a tuple of labels. *)
Class Joins A B := as_item : B -> A.
#[export] Instance joins_alike {A} : Joins A A | 2 := fun x => x.
#[export] Instance joins_labels : Joins Label Z := int_label.
Definition followed_by {A B} `{Joins A B} (l : list A) (x : B) : list A := l ++ [as_item x].

(** * Numbers

    An expression in logarithms is a real number. Two kinds of number meet in the wider one. *)

Definition Real := R.
Class Number A := {
  zero : A; plus : A -> A -> A; minus : A -> A -> A; times : A -> A -> A;
  to_the : A -> Z -> A; no_more : A -> A -> bool }.
#[export] Instance ints : Number Z := Build_Number Z 0 Z.add Z.sub Z.mul Z.pow Z.leb.
#[export] Instance fractions : Number Q := Build_Number Q 0%Q Qplus Qminus Qmult Qpower Qle_bool.
#[export] Instance reals : Number Real :=
  Build_Number Real 0%R Rplus Rminus Rmult powerRZ (fun x y => if Rle_dec x y then true else false).

Class Meet A B C := { first_as : A -> C; second_as : B -> C }.
#[export] Instance meet_alike {A} : Meet A A A | 2 := Build_Meet A A A (fun x => x) (fun x => x).
#[export] Instance meet_ZQ : Meet Z Q Q := Build_Meet Z Q Q inject_Z (fun x => x).
#[export] Instance meet_QZ : Meet Q Z Q := Build_Meet Q Z Q (fun x => x) inject_Z.
#[export] Instance meet_ZR : Meet Z Real Real := Build_Meet Z Real Real IZR (fun x => x).

Section Arithmetic.
  Context {A B C : Type} `{Meet A B C} `{Number C} (a : A) (b : B).
  Definition add : C := plus (first_as a) (second_as b).
  Definition subtract : C := minus (first_as a) (second_as b).
  Definition multiply : C := times (first_as a) (second_as b).
  Definition less_or_equal : bool := no_more (first_as a) (second_as b).
  Definition greater_or_equal : bool := no_more (second_as b) (first_as a).
  Definition less : bool := negb greater_or_equal.
  Definition greater : bool := negb less_or_equal.
  Definition min_2 : C := if greater then second_as b else first_as a.
  Definition max_2 : C := if less then second_as b else first_as a.
End Arithmetic.

Definition divide (a b : Q) : M Q := if Qeq_bool b 0 then Fail Raised else Done (a / b)%Q.
Definition floor_divide (a b : Z) : M Z := if b =? 0 then Fail Raised else Done (a / b).
Definition raise_to {A} `{Number A} (x : A) (n : Z) : M A :=
  if n <? 0 then Fail Untranslated else Done (to_the x n).

Definition Fraction_0 : Q := 0%Q.
Definition Fraction_1 (n : Z) : Q := inject_Z n.
Definition Fraction_2 (a b : Z) : M Q := divide (inject_Z a) (inject_Z b).
Definition numerator (x : Q) : Z := Qnum (Qred x).
Definition denominator (x : Q) : Z := Zpos (Qden (Qred x)).
Definition floor_1 : Q -> Z := Qfloor.
Definition int_1 (n : Z) : Z := n.
(** [lcm( *l)]. *)
Definition lcm_of (l : list Z) : Z := fold_right Z.lcm 1 l.
Definition log_1 (n : Z) : M Real := if 0 <? n then Done (ln (IZR n)) else Fail Raised.

(** * Dicts *)

Section Dicts.
  Context {K V : Type} `{Eq K}.
  Fixpoint lookup (l : list (K * V)) (k : K) : option V :=
    match l with [] => None | (k', v) :: l => if same k k' then Some v else lookup l k end.
  Fixpoint store (l : list (K * V)) (k : K) (v : V) : list (K * V) :=
    match l with
    | [] => [(k, v)]
    | (k', v') :: l => if same k k' then (k, v) :: l else (k', v') :: store l k v
    end.
  Definition dict_of (l : list (K * V)) : dict K V :=
    Dict (fold_left (fun t kv => store t (fst kv) (snd kv)) l []).
  Definition get_2 (t : dict K V) (k : K) (default : V) : V :=
    match lookup (entries t) k with Some v => v | None => default end.
End Dicts.
Definition items_0 {K V} (t : dict K V) : list (K * V) := entries t.
Definition values_0 {K V} (t : dict K V) : list V := map snd (entries t).
Definition Counter_1 {K} `{Eq K} (l : list K) : dict K Z :=
  fold_left (fun t k => Dict (store (entries t) k (get_2 t k 0 + 1))) l (Dict []).

Class Pairs C D := dict_1 : C -> D.
#[export] Instance pairs_list {K V} `{Eq K} : Pairs (list (K * V)) (dict K V) := dict_of.
#[export] Instance pairs_dict {K V} : Pairs (dict K V) (dict K V) := fun t => t.

(** * Subscripts count from the end if they are negative *)

Definition position {A} (l : list A) (i : Z) : Z := if i <? 0 then i + Z.of_nat (length l) else i.
Definition element {A} (l : list A) (i : Z) : M A :=
  match (if position l i <? 0 then None else nth_error l (Z.to_nat (position l i))) with
  | Some x => Done x
  | None => Fail Raised
  end.
(** [l[:i]], and all that follows the item at i. *)
Definition upto {A} (l : list A) (i : Z) : list A := firstn (Z.to_nat (position l i)) l.
Definition past {A} (l : list A) (i : Z) : list A := skipn (S (Z.to_nat (position l i))) l.

Class Index C K V := { getitem : C -> K -> M V; setitem : C -> K -> V -> M C }.
#[export] Instance index_list {A} : Index (list A) Z A := {
  getitem := element;
  setitem l i x := do _ <- element l i; Done (upto l i ++ x :: past l i) }.
#[export] Instance index_dict {K V} `{Eq K} : Index (dict K V) K V := {
  getitem t k := match lookup (entries t) k with Some v => Done v | None => Fail Raised end;
  setitem t k v := Done (Dict (store (entries t) k v)) }.

(** * Built-in functions and methods, each with its number of arguments *)

Fixpoint numbered {A} (i : Z) (l : list A) : list (Z * A) :=
  match l with [] => [] | x :: l => (i, x) :: numbered (i + 1) l end.
Definition enumerate_1 {A} (l : list A) : list (Z * A) := numbered 0 l.
Definition reversed_1 {A} (l : list A) : list A := rev l.
Definition zip_2_strict {A B} (a : list A) (b : list B) : M (list (A * B)) :=
  if (length a =? length b)%nat then Done (combine a b) else Fail Raised.
Definition any_1 {A} `{Truth A} (l : list A) : bool := existsb truth l.
Definition next_1 {A} (l : list A) : M A := match l with x :: _ => Done x | [] => Fail Raised end.
Definition next_2 {A} (l : list A) (default : A) : A := hd default l.

Section Totals.
  Context {A : Type} `{Number A}.
  Definition sum_2 (l : list A) (start : A) : A := fold_left plus l start.
  Definition sum_1 (l : list A) : A := sum_2 l zero.
  Definition min_1_default (l : list A) (default : A) : A :=
    match l with [] => default | x :: l => fold_left min_2 l x end.
  Definition min_1 (l : list A) : M A :=
    match l with [] => Fail Raised | x :: l => Done (fold_left min_2 l x) end.
  Definition max_1 (l : list A) : M A :=
    match l with [] => Fail Raised | x :: l => Done (fold_left max_2 l x) end.
End Totals.

Fixpoint running (total : Z) (l : list Z) : list Z :=
  match l with [] => [] | x :: l => total + x :: running (total + x) l end.
Definition accumulate_1 : list Z -> list Z := running 0.
Fixpoint put_in_order (x : Z) (l : list Z) : list Z :=
  match l with [] => [x] | y :: rest => if x <=? y then x :: l else y :: put_in_order x rest end.
Definition sorted_1 : list Z -> list Z := fold_right put_in_order [].
Definition bisect_right_2 (l : list Z) (x : Z) : M Z :=
  if same (sorted_1 l) l then Done (len_1 (filter (fun y => y <=? x) l)) else Fail Untranslated.

Section Search.
  Context {A : Type} `{Eq A}.
  Definition set_1 (l : list A) : pyset A := Members (nodup same l).
  Definition intersect (s t : pyset A) : pyset A := Members (filter (listed (members t)) (members s)).
  Definition count_1 (l : list A) (x : A) : Z := Z.of_nat (count_occ same l x).
  Fixpoint index_1 (l : list A) (x : A) : M Z :=
    match l with
    | [] => Fail Raised
    | y :: l => if same x y then Done 0 else do i <- index_1 l x; Done (i + 1)
    end.
  Definition without (l : list A) (x : A) : M (list A) :=
    if listed l x then Done (take same x l) else Fail Raised.
End Search.

(** A method that changes its object gives its result, and the object as it leaves it. *)
Definition append_1 {A} (l : list A) (x : A) : M (unit * list A) := Done (tt, l ++ [x]).
Definition pop_1 {A} (l : list A) (i : Z) : M (A * list A) :=
  do x <- element l i; Done (x, upto l i ++ past l i).
Class Removes C A := remove_1 : C -> A -> M (unit * C).
#[export] Instance removes_list {A} `{Eq A} : Removes (list A) A :=
  fun l x => do rest <- without l x; Done (tt, rest).
#[export] Instance removes_set {A} `{Eq A} : Removes (pyset A) A :=
  fun s x => do rest <- without (members s) x; Done (tt, Members rest).

(** * Objects *)

(** A metric is any object with these members. The theorems say what they assume of them. *)
Record Metric (Point : Type) := {
  is_a_tree : bool;
  height_0 : M Z;
  point_1 : Point -> M Point;
  points_2 : list Point -> Text -> M (list Point);
  distance_2 : Point -> Point -> M Q;
  leaf_1 : Point -> M (list Label) }.
Arguments is_a_tree {Point}. Arguments height_0 {Point}. Arguments point_1 {Point}.
Arguments points_2 {Point}. Arguments distance_2 {Point}. Arguments leaf_1 {Point}.

(** A matcher answers a request with a server's number, and with what it has become. *)
Inductive Matcher (Point : Type) := Serving (serve : Point -> M (Z * Matcher Point)).
Arguments Serving {Point}.
Definition serve_1 {Point} (m : Matcher Point) (request : Point) : M (Z * Matcher Point) :=
  let 'Serving serve := m in serve request.
(** The object whose attributes are [state], and whose method [serve] may change them. *)
Fixpoint matcher {Point S} (spare : nat) (serve : S -> Point -> M (Z * S)) (state : S) :=
  Serving (fun request =>
    match spare with
    | O => Fail OutOfFuel
    | S spare => do (server, state) <- serve state request; Done (server, matcher spare serve state)
    end).

Definition is_integral (_ : Z) : bool := true.
Definition has_serve {Point} (_ : Matcher Point) : bool := true.

(** * The project's own conversions

    They turn what users give into Python's own ints, Fractions and tuples, or refuse it. On those,
    which are all that there is here, they change nothing. *)

Definition exact_1 (x : Q) : Q := x.
Definition whole_2 (n : Z) (_ : Text) : Z := n.
Definition whole_2_least (n : Z) (_ : Text) (least : Z) : M Z :=
  if n <? least then Fail Raised else Done n.
Class Rational A := as_fraction : A -> Q.
#[export] Instance rational_int : Rational Z := inject_Z.
#[export] Instance rational_fraction : Rational Q := fun x => x.
Definition exact_weights_1 {A} `{Rational A} (l : list A) : list Q := map as_fraction l.
Definition label_1 (x : Label) : Label := x.
Definition labels_1 (path : list Label) : list Label := path.
Definition listed_2 {A} (l : list A) (_ : Text) : list A := l.
Definition as_metric_1 {Point} (metric : Metric Point) : Metric Point := metric.
Definition matching_of_2 {I} (_ : I) (servers : list Z) : list Z := servers.

#[export] Hint Mode Eq ! : typeclass_instances.
#[export] Hint Mode Equals ! ! : typeclass_instances.
#[export] Hint Mode Iter ! - : typeclass_instances.
#[export] Hint Mode Sized ! : typeclass_instances.
#[export] Hint Mode Truth ! : typeclass_instances.
#[export] Hint Mode Holds ! - : typeclass_instances.
#[export] Hint Mode Joins ! ! : typeclass_instances.
#[export] Hint Mode Number ! : typeclass_instances.
#[export] Hint Mode Meet ! ! - : typeclass_instances.
#[export] Hint Mode Pairs ! - : typeclass_instances.
#[export] Hint Mode Index ! - - : typeclass_instances.
#[export] Hint Mode Removes ! - : typeclass_instances.
#[export] Hint Mode Rational ! : typeclass_instances.
