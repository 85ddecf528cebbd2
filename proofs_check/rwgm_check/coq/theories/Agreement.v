(** The checker's side of the comparison between Python.v and CPython. No theorem depends on it. *)

From Rwgm Require Export Python.

(** Whether two values are the same to Python, with a dict's keys in the same order. *)
Class Alike A := alike : A -> A -> bool.
#[export] Instance alike_bool : Alike bool := eqb.
#[export] Instance alike_int : Alike Z := Z.eqb.
#[export] Instance alike_label : Alike Label := Nat.eqb.
#[export] Instance alike_fraction : Alike Q := Qeq_bool.
#[export] Instance alike_pair {A B} `{Alike A} `{Alike B} : Alike (A * B) :=
  fun x y => alike (fst x) (fst y) && alike (snd x) (snd y).
#[export] Instance alike_list {A} `{Alike A} : Alike (list A) := fun a b =>
  (length a =? length b)%nat && forallb (fun '(x, y) => alike x y) (combine a b).
#[export] Instance alike_dict {K V} `{Alike K} `{Alike V} : Alike (dict K V) :=
  fun a b => alike (entries a) (entries b).

(** Whether the code gives what CPython gave, where [None] is an exception. Each draw is answered
    from the next number of a fixed sequence. Where Python.v gives no meaning, it cannot be wrong. *)
Fixpoint agrees {A} `{Alike A} (number : Z) (code : M A) (given : option A) : bool :=
  match code, given with
  | Draw k next, _ => agrees (7 * number + 3) (next (number mod k)) given
  | Done x, Some y => alike x y
  | Fail Raised, None | Fail Untranslated, _ => true
  | _, _ => false
  end.
Fixpoint has_result {A} (number : Z) (code : M A) : bool :=
  match code with
  | Draw k next => has_result (7 * number + 3) (next (number mod k))
  | Done _ => true
  | Fail _ => false
  end.
(** A sample passes if every case agrees, and not every case fails. *)
Definition passes {A} `{Alike A} (cases : list (Z * M A * option A)) : bool :=
  forallb (fun '(number, code, given) => agrees number code given) cases
  && existsb (fun '(number, code, _) => has_result number code) cases.

#[export] Instance plenty : Fuel := 100%nat.
