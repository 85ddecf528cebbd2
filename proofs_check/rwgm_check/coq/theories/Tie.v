(** The checker's side of the tie between Paper.v and the Python: it reads questions, computes the
    answers in the model, and writes them out. No theorem depends on this file. *)

From Coq Require Import Reals Qreals Uint63.
From Rwgm Require Import Paper.

(** What a proof has to prove. It is written out again so that a change to [holds] is refused. *)
Fixpoint real (log_n : R) (t : term) : R :=
  match t with
  | Num q => Q2R q
  | LogN => log_n
  | Plus a b => (real log_n a + real log_n b)%R
  | Times a b => (real log_n a * real log_n b)%R
  end.
Definition is_true {Case} (c : claim Case) : Prop :=
  forall x, require c x = true -> Forall (fun condition =>
    match condition with
    | at_most a b => (real (ln (INR (size c x))) a <= real (ln (INR (size c x))) b)%R
    | equal a b => real (ln (INR (size c x))) a = real (ln (INR (size c x))) b
    end) (ensure c x).

(** The same term, at a fraction in place of log n. *)
Fixpoint rational (log_n : Q) (t : term) : Q :=
  Qred match t with
       | Num q => q
       | LogN => log_n
       | Plus a b => rational log_n a + rational log_n b
       | Times a b => rational log_n a * rational log_n b
       end.

(** * The wire

    Coq reads and prints large terms slowly, so data travel as symbols, 15 to a machine word:
    0 to 7 are octal digits, 8 ends a number, 9 and 10 are brackets, and 15 is padding. *)

Inductive datum := Atom (n : N) | Row (items : list datum).

Definition unpack (word : int) : list Z :=
  map (fun k => to_Z_rec 4 (word >> k)%uint63)
      [56; 52; 48; 44; 40; 36; 32; 28; 24; 20; 16; 12; 8; 4; 0]%uint63.
Definition shift (state : N * list (list datum)) (symbol : Z) : N * list (list datum) :=
  match symbol, state with
  | 8%Z, (n, row :: rows) => (0%N, (Atom n :: row) :: rows)
  | 9%Z, (_, rows) => (0%N, [] :: rows)
  | 10%Z, (_, done :: row :: rows) => (0%N, (Row (rev' done) :: row) :: rows)
  | 15%Z, _ => state
  | _, (n, rows) => (8 * n + Z.to_N symbol, rows)%N
  end.
Definition parse (words : list int) : list datum :=
  rev' (hd [] (snd (fold_left (fun state word => fold_left shift (unpack word) state)
                              words (0%N, [[]])))).

(** The symbols come out last first. *)
Fixpoint digits (p : positive) (out : list int) : list int :=
  let low := of_Z (Z.land (Zpos p) 7) in
  match p with
  | xO (xO (xO q | xI q) | xI (xO q | xI q)) | xI (xO (xO q | xI q) | xI (xO q | xI q)) =>
      low :: digits q out
  | _ => low :: out
  end.
Fixpoint symbols (out : list int) (x : datum) : list int :=
  match x with
  | Atom N0 => 8%uint63 :: out
  | Atom (Npos p) => 8%uint63 :: digits p out
  | Row items => 10%uint63 :: fold_left symbols items (9%uint63 :: out)
  end.
(** A word starts as 1, so that its length shows. *)
Definition pack (words : list int) (symbol : int) : list int :=
  match words with
  | word :: rest =>
      if (word <? 1 << 60)%uint63 then (word << 4 lor symbol)%uint63 :: rest
      else (16 lor symbol)%uint63 :: words
  | [] => []
  end.
(** Short lists of words, since printing recurses along a list. *)
Definition chunk '((room, chunks) : nat * list (list int)) (word : int) :=
  match room, chunks with
  | S room, words :: rest => (room, (word :: words) :: rest)
  | _, _ => (100%nat, [word] :: chunks)
  end.
Definition print (answers : list datum) : list (list int) :=
  snd (fold_left chunk (fold_left pack (rev' (fold_left symbols answers [])) [1%uint63]) (O, [])).

Class Wire (A : Type) := { read : datum -> A; write : A -> datum }.
Definition item (k : nat) (x : datum) : datum :=
  match x with Row items => nth k items x | _ => x end.
Definition number (x : datum) : N := match x with Atom n => n | _ => 0%N end.

#[export] Instance natural : Wire nat :=
  { read x := N.to_nat (number x); write n := Atom (N.of_nat n) }.
#[export] Instance fraction : Wire Q := {
  read x := match x with
            | Atom n => inject_Z (Z.of_N n)
            | _ => Z.of_N (number (item 0 x)) # Z.to_pos (Z.of_N (number (item 1 x)))
            end;
  write q := let q := Qred q in
    Row (Atom (Z.abs_N (Qnum q)) :: Atom (Npos (Qden q))
         :: match Qnum q with Zneg _ => [Atom 0] | _ => [] end) }.
#[export] Instance row {A} `{Wire A} : Wire (list A) :=
  { read x := match x with Row items => map read items | _ => [] end;
    write l := Row (map write l) }.
#[export] Instance couple {A B} `{Wire A} `{Wire B} : Wire (A * B) :=
  { read x := (read (item 0 x), read (item 1 x)); write p := Row [write (fst p); write (snd p)] }.
#[export] Instance game : Wire instance := {
  read x :=
    {| height := read (item 0 x); servers := read (item 1 x); requests := read (item 2 x) |};
  write x := Row [] }.

Definition answer {A B} `{Wire A} `{Wire B} (f : A -> B) (words : list int) :=
  print (map (fun question => write (f (read question))) (parse words)).

(** * The question *)

(** The claim's n, if the case meets its preconditions. Then each condition as a relation, 0 for <=
    and 1 for =, with its two sides. *)
Definition sides {Case} (c : claim Case) '((x, log_n) : Case * Q) : list nat * list (nat * Q * Q) :=
  (if require c x then [size c x] else [], map (fun condition =>
     match condition with
     | at_most a b => (0%nat, rational log_n a, rational log_n b)
     | equal a b => (1%nat, rational log_n a, rational log_n b)
     end) (ensure c x)).
