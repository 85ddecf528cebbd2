(** All that a reader has to trust: the paper's definitions and statements, under the Python's
    names. There are no proofs here. The other files prove each statement [s] as [s_proof], and
    show as [s_example] that its hypotheses can be met. For a claim, that is a case that meets
    [require]. For any other statement it is [s_is_not_vacuous]. *)

From Coq Require Import Reals Qreals.
From Coq Require Export List Arith Bool ZArith QArith Qminmax Qround.
Export ListNotations.
Open Scope Q_scope.

(** * Numbers and chance *)

Definition nQ (n : nat) : Q := inject_Z (Z.of_nat n).
Definition Qlt_bool (a b : Q) : bool := negb (Qle_bool b a).
Fixpoint pow (x : Q) (n : nat) : Q := match n with O => 1 | S n => x * pow x n end.
Fixpoint sum {A} (f : A -> Q) (l : list A) : Q :=
  match l with [] => 0 | x :: l => f x + sum f l end.
(** f 0 + ... + f (n - 1). *)
Fixpoint sumn (f : nat -> Q) (n : nat) : Q := match n with O => 0 | S n => sumn f n + f n end.
Definition least (l : list Q) : Q := fold_right Qmin (hd 0 l) l.
Definition largest (l : list Q) : Q := fold_right Qmax 0 l.
Definition harmonic : nat -> Q := sumn (fun i => / nQ (S i)).

(** A distribution lists its outcomes with their probabilities. [bind] draws one, then goes on. *)
Definition dist (A : Type) := list (Q * A).
Definition ret {A} (x : A) : dist A := [(1, x)].
Definition bind {A B} (d : dist A) (k : A -> dist B) : dist B :=
  flat_map (fun a => map (fun b => (fst a * fst b, snd b)) (k (snd a))) d.
Definition uniform {A} (l : list A) : dist A := map (fun x => (/ nQ (length l), x)) l.
(** Expectation. [Qred] only puts a fraction in lowest terms. *)
Definition E {A} (d : dist A) (f : A -> Q) : Q :=
  fold_right (fun a total => Qred (fst a * f (snd a) + total)) 0 d.
(** [d] is a probability distribution, and all of its outcomes satisfy [P]. *)
Definition law {A} (d : dist A) (P : A -> Prop) : Prop :=
  E d (fun _ => 1) == 1 /\ forall a, In a d -> 0 <= fst a /\ P (snd a).

(** * What a claim is

    As in the Python, it has preconditions, and postconditions whose two sides may hold log n.
    Those are kept as terms, so that they can also be computed at a fraction in place of log n. *)

Inductive term := Num (q : Q) | LogN | Plus (a b : term) | Times (a b : term).
Coercion Num : Q >-> term.
Fixpoint value (log_n : R) (t : term) : R :=
  match t with
  | Num q => Q2R q
  | LogN => log_n
  | Plus a b => (value log_n a + value log_n b)%R
  | Times a b => (value log_n a * value log_n b)%R
  end.
Fixpoint power (x : term) (n : nat) : term := match n with O => 1 | S n => Times x (power x n) end.
(** f 1 + ... + f n. *)
Fixpoint series (n : nat) (f : nat -> term) : term :=
  match n with O => 0 | S m => Plus (series m f) (f n) end.

Inductive condition := at_most (a b : term) | equal (a b : term).
Definition is_met (log_n : R) (c : condition) : Prop :=
  match c with
  | at_most a b => (value log_n a <= value log_n b)%R
  | equal a b => value log_n a = value log_n b
  end.
Record claim (Case : Type) :=
  { size : Case -> nat; require : Case -> bool; ensure : Case -> list condition }.
Arguments size {Case}. Arguments require {Case}. Arguments ensure {Case}.
(** The claim is true of every case, at the real natural logarithm of its number of servers. *)
Definition holds {Case} (c : claim Case) : Prop :=
  forall x, require c x = true -> Forall (is_met (ln (INR (size c x)))) (ensure c x).

(** * Section 1: the game

    A matching lists the point of each request's server. Servers on one point are alike. *)

Section Game.
  Context {Point : Type} (same : forall x y : Point, {x = y} + {x <> y}).
  (** The servers that are left once one on [y] is used. *)
  Fixpoint take (y : Point) (ss : list Point) : list Point :=
    match ss with [] => [] | s :: ss => if same y s then ss else s :: take y ss end.
  Fixpoint is_matching (ss rs ms : list Point) : bool :=
    match rs, ms with
    | [], [] => true
    | _ :: rs, y :: ms => if in_dec same y ss then is_matching (take y ss) rs ms else false
    | _, _ => false
    end.
  Definition cost (d : Point -> Point -> Q) (rs ms : list Point) : Q :=
    sum (fun pair => d (fst pair) (snd pair)) (combine rs ms).
  Fixpoint optimum (d : Point -> Point -> Q) (ss rs : list Point) : Q :=
    match rs with
    | [] => 0
    | r :: rs => least (map (fun s => d r s + optimum d (take s ss) rs) ss)
    end.
End Game.

(** An algorithm is online if the law of its first answers does not depend on later requests. *)
Definition is_online {Point} (answers : list Point -> dist (list Point)) (rs later : list Point) :=
  forall f, E (answers (rs ++ later)) (fun ms => f (firstn (length rs) ms)) == E (answers rs) f.

(** * Section 3: trees *)

(** Definition 1. A vertex is its path of labels up to the root, so the root is [[]]. *)
Definition vertex := list nat.
Definition veq : forall x y : vertex, {x = y} + {x <> y} := list_eq_dec Nat.eq_dec.
Definition parent : vertex -> vertex := @tl nat.
Fixpoint turning_height (x y : vertex) : nat :=
  if veq x y then O else match x with [] => O | _ :: p => S (turning_height p (parent y)) end.
(** Two edges of weight 1 at the leaves, and above them a tree that is λ times as large. *)
Fixpoint distance (lam : Q) (x y : vertex) : Q :=
  if veq x y then 0 else match x with [] => 0 | _ :: p => 2 + lam * distance lam p (parent y) end.

Record instance := { height : nat; servers : list vertex; requests : list vertex }.
Definition server_count (x : instance) : nat := length (servers x).
Definition is_tree (x : instance) : bool :=
  forallb (fun leaf => length leaf =? height x) (servers x ++ requests x)
  && (0 <? server_count x) && (length (requests x) <=? server_count x).

(** RWGM, with [ss] the unused servers. The calls of [step] climb to the first green vertex, and its
    returns are Pick-a-leaf: each goes down to a green child, drawn uniformly. *)
Definition green_children (ss : list vertex) (u : vertex) : list vertex :=
  nodup veq (filter (fun s => if veq (parent s) u then true else false) ss).
Fixpoint step (ss : list vertex) (r : vertex) : dist vertex :=
  if in_dec veq r ss then ret r else
  match r with
  | [] => []
  | _ :: p => bind (step (map parent ss) p) (fun u => uniform (green_children ss u))
  end.
Fixpoint rwgm (ss rs : list vertex) : dist (list vertex) :=
  match rs with
  | [] => ret []
  | r :: rs =>
      bind (step ss r) (fun y => bind (rwgm (take veq y ss) rs) (fun ms => ret (y :: ms)))
  end.

Definition rwgm_is_an_online_algorithm : Prop := forall h ss rs later,
  is_tree {| height := h; servers := ss; requests := rs ++ later |} = true ->
  law (rwgm ss rs) (fun ms => is_matching veq ss rs ms = true) /\ is_online (rwgm ss) rs later.
Definition rwgm_is_an_online_algorithm_is_not_vacuous : Prop := exists h ss rs later,
  is_tree {| height := h; servers := ss; requests := rs ++ later |} = true
  /\ rs <> [] /\ later <> [].

(** E[M], the pairs matched across distinct leaves. On the uniform metric it is the cost. *)
Definition moved (x y : vertex) : Q := if veq x y then 0 else 1.
Definition expected_moves (x : instance) : Q :=
  E (rwgm (servers x) (requests x)) (cost moved (requests x)).

(** Lemma 4. *)
Definition harmonic_identity : claim nat := {|
  size n := n;
  require n := 0 <? n;
  ensure n := [equal (1 + sumn (fun i => harmonic (S i)) (n - 1) / nQ n) (harmonic n)] |}.

(** Lemma 6, and Lemma 5 as its case with no repeats. *)
Definition delta (ss rs : list vertex) : nat :=
  list_sum (map (fun x => count_occ veq rs x - count_occ veq ss x)%nat (nodup veq rs)).
Definition uniform_bound (x : instance) : Q :=
  sumn (fun i => harmonic (server_count x - i)) (delta (servers x) (requests x)).
Definition is_uniform (x : instance) : bool := is_tree x && (height x =? 1).
Definition has_no_repeats (l : list vertex) : bool := length (nodup veq l) =? length l.

Definition multiplicities : claim instance := {|
  size := server_count;
  require := is_uniform;
  ensure x := [at_most (expected_moves x) (uniform_bound x)] |}.
Definition uniform_case : claim instance := {|
  size := server_count;
  require x := is_uniform x && has_no_repeats (servers x) && has_no_repeats (requests x);
  ensure := ensure multiplicities |}.

(** Definition 3. [tau_of] counts the pairs of a matching that turn at u. [tau] is
    min(S_u, R_u) less the same for u's children, with S and R the counts below. *)
Definition turning_point (x y : vertex) : vertex := skipn (turning_height x y) x.
Definition tau_of (x : instance) (ms : list vertex) (u : vertex) : Q :=
  cost (fun r s => if veq (turning_point r s) u then 1 else 0) (requests x) ms.
Definition below (u : vertex) (leaves : list vertex) : list vertex :=
  filter (fun x => if veq (skipn (length x - length u) x) u then true else false) leaves.
Definition inside (x : instance) (u : vertex) : Q :=
  nQ (Nat.min (length (below u (servers x))) (length (below u (requests x)))).
(** The vertices of height h with a request below them. No pair turns at any other. *)
Definition vertices (x : instance) (h : nat) : list vertex :=
  nodup veq (map (skipn h) (requests x)).
Definition tau (x : instance) (h : nat) (u : vertex) : Q :=
  inside x u - match h with O => 0 | S h => sum (inside x) (green_children (vertices x h) u) end.
Definition optimal_turns (x : instance) (h : nat) : Q := sum (tau x h) (vertices x h).
Definition turns_of (x : instance) (ms : list vertex) (h : nat) : Q :=
  sum (tau_of x ms) (vertices x h).
(** Σ_u τ(u)·f(h(u)), over the heights from 1. *)
Definition over_turns (x : instance) (turns : nat -> Q) (f : nat -> term) : term :=
  series (height x) (fun h => Times (turns h) (f h)).
Definition cost_formula (x : instance) (turns : nat -> Q) (lam : term) : term :=
  Times 2 (over_turns x turns (fun h => series h (fun i => power lam (i - 1)))).

Definition solved (lam : Q) (ss rs : list vertex) : Q := optimum veq (distance lam) ss rs.
Definition is_matched (x : instance) (lam : Q) (ms : list vertex) : bool :=
  is_tree x && Qlt_bool 1 lam && is_matching veq (servers x) (requests x) ms.

Definition matching_cost : claim (instance * Q * list vertex) := {|
  size '(x, _, _) := server_count x;
  require '(x, lam, ms) := is_matched x lam ms;
  ensure '(x, lam, ms) :=
    [equal (cost (distance lam) (requests x) ms) (cost_formula x (turns_of x ms) lam)] |}.
Definition one_tau : claim (instance * Q * list vertex) := {|
  size '(x, _, _) := server_count x;
  require '(x, lam, ms) := is_matched x lam ms
    && Qeq_bool (cost (distance lam) (requests x) ms) (solved lam (servers x) (requests x));
  ensure '(x, _, ms) := flat_map
    (fun h => map (fun u => equal (tau_of x ms u) (tau x h u)) (vertices x h))
    (seq 0 (S (height x))) |}.
(** opt*: under each vertex of height 1, the cheapest matching of as many pairs as fit. *)
Definition inside_stars (x : instance) (lam : Q) : Q :=
  sum (fun u => let ss := below u (servers x) in let rs := below u (requests x) in
                if length rs <=? length ss then solved lam ss rs else solved lam rs ss)
      (vertices x 1).
Definition optimum_split : claim (instance * Q) := {|
  size '(x, _) := server_count x;
  require '(x, lam) := is_tree x && Qlt_bool 1 lam && (1 <=? height x);
  ensure '(x, lam) := [equal (solved lam (servers x) (requests x))
    (lam * solved lam (map parent (servers x)) (map parent (requests x))
     + 2 * sumn (fun i => optimal_turns x (2 + i)) (height x - 1) + inside_stars x lam)] |}.

(** Lemma 7. *)
Definition moves : claim instance := {|
  size := server_count;
  require := is_tree;
  ensure x := [at_most (expected_moves x)
                 (over_turns x (optimal_turns x) (fun h => series h (power (Plus 1 LogN))))] |}.

(** Theorem 3, at λ = 2(1 + log n). Costs are given by Definition 3's formula, so that λ can be
    irrational. The last term is λ·opt. *)
Definition paper_lambda : term := Times 2 (Plus 1 LogN).
Definition c (i : nat) : Q := sumn (fun j => pow (1 # 2) (S j)) i.
Definition rwgm_turns (x : instance) (h : nat) : Q :=
  E (rwgm (servers x) (requests x)) (fun ms => turns_of x ms h).
Definition tree_theorem : claim instance := {|
  size := server_count;
  require := is_tree;
  ensure x :=
    let allowance h := series h (fun i => Times (c i) (power paper_lambda i)) in
    let bound := Times 2 (over_turns x (optimal_turns x) allowance) in
    [at_most (cost_formula x (rwgm_turns x) paper_lambda) bound;
     at_most bound (Times paper_lambda (cost_formula x (optimal_turns x) paper_lambda))] |}.

(** Theorem 3 directly: the expected distance that RWGM pays is at most λ·opt. Every fraction
    λ >= 2(1 + ln n) is covered, since H_n <= 1 + ln n. *)
Definition rwgm_is_competitive : Prop := forall x lam,
  is_tree x = true -> 2 * harmonic (server_count x) <= lam ->
  E (rwgm (servers x) (requests x)) (cost (distance lam) (requests x))
  <= lam * solved lam (servers x) (requests x).
Definition rwgm_is_competitive_is_not_vacuous : Prop := exists x lam,
  is_tree x = true /\ 2 * harmonic (server_count x) <= lam
  /\ 0 < solved lam (servers x) (requests x).

(** * Section 2: any metric

    A game meets finitely many points. They are numbered, and a table holds their distances. *)

Definition table := list (list Q).
Definition d (t : table) (x y : nat) : Q := nth y (nth x t []) 0.
Definition is_metric (t : table) : bool :=
  let all test := forallb test (seq 0 (length t)) in
  all (fun x => all (fun y =>
    (if x =? y then Qeq_bool (d t x y) 0 else Qlt_bool 0 (d t x y))
    && Qeq_bool (d t x y) (d t y x) && all (fun z => Qle_bool (d t x z) (d t x y + d t y z)))).
Definition is_game (t : table) (ss rs : list nat) : bool :=
  is_metric t && forallb (fun x => x <? length t) (ss ++ rs)
  && (0 <? length ss) && (length rs <=? length ss).
Definition opt (t : table) (ss rs : list nat) : Q := optimum Nat.eq_dec (d t) ss rs.
Definition is_closest (t : table) (ss : list nat) (r y : nat) : bool :=
  existsb (Nat.eqb y) ss && forallb (fun s => Qle_bool (d t r y) (d t r s)) ss.

(** Lemma 2. [gs] are the moved requests, with ties broken in any way, and [ms] is MA's matching.
    Its ratio c is the least that MA can claim after this game. *)
Definition discretization : claim (table * list nat * list nat * list nat * list nat) := {|
  size '(_, ss, _, _, _) := length ss;
  require '(t, ss, rs, gs, ms) := is_game t ss rs && is_matching Nat.eq_dec ss rs ms
    && (length gs =? length rs) && forallb (fun '(r, y) => is_closest t ss r y) (combine rs gs)
    && (Qlt_bool 0 (opt t ss gs) || Qeq_bool (cost (d t) gs ms) 0);
  ensure '(t, ss, rs, gs, ms) :=
    let c := if Qlt_bool 0 (opt t ss gs) then cost (d t) gs ms / opt t ss gs else 1 in
    [at_most (cost (d t) rs ms) ((2 * c + 1) * opt t ss rs)] |}.

(** Lemma 2 for expectations. [ma] is the law of MA's matching of the moved requests. *)
Definition are_moved (t : table) (ss rs gs : list nat) : Prop :=
  Forall2 (fun r y => is_closest t ss r y = true) rs gs.
Definition expected_discretization : Prop := forall t ss rs gs ma ratio,
  is_game t ss rs = true -> are_moved t ss rs gs ->
  law ma (fun ms => is_matching Nat.eq_dec ss gs ms = true) ->
  0 <= ratio -> E ma (cost (d t) gs) <= ratio * opt t ss gs ->
  E ma (cost (d t) rs) <= (2 * ratio + 1) * opt t ss rs.
Definition expected_discretization_is_not_vacuous : Prop := exists t ss rs gs ma ratio,
  is_game t ss rs = true /\ are_moved t ss rs gs
  /\ law ma (fun ms => is_matching Nat.eq_dec ss gs ms = true)
  /\ 0 <= ratio /\ E ma (cost (d t) gs) <= ratio * opt t ss gs
  /\ rs <> gs /\ length ma = 2%nat.

(** The remark after Lemma 2, with ties broken in any way. *)
Fixpoint is_greedy (t : table) (ss rs ms : list nat) : bool :=
  match rs, ms with
  | [], [] => true
  | r :: rs, y :: ms => is_closest t ss r y && is_greedy t (take Nat.eq_dec y ss) rs ms
  | _, _ => false
  end.
Definition greedy_bound : claim (table * list nat * list nat * list nat) := {|
  size '(_, ss, _, _) := length ss;
  require '(t, ss, rs, ms) := is_game t ss rs && is_greedy t ss rs ms;
  ensure '(t, ss, rs, ms) :=
    [at_most (cost (d t) rs ms) ((pow 2 (length ss) - 1) * opt t ss rs)] |}.

(** * Section 4: the random tree *)

Section Embedding.
  Variables (t : table) (ss : list nat) (lam : Q).
  Definition sites : list nat := nodup Nat.eq_dec ss.
  Definition pairs : list (nat * nat) := filter (fun '(x, y) => x <? y) (list_prod sites sites).
  Definition lengths : list Q := map (fun '(x, y) => d t x y) pairs.
  (** With one site there are no lengths. Then this is 0/0 = 0, and the tree is one vertex. *)
  Definition spread : Q := largest lengths / least lengths.

  (** r, λr, λ²r, ..., while they are below the diameter. The fuel is enough for that. *)
  Fixpoint rising (fuel : nat) (r : Q) : list Q :=
    match fuel with
    | O => []
    | S fuel => if Qlt_bool r (largest lengths) then r :: rising fuel (lam * r) else []
    end.
  Definition radii (beta : Q) : list Q :=
    rising (Z.to_nat (Qceiling (lam * spread / (lam - 1)))) (beta * least lengths / lam).
  (** A point's leaf: for each radius from the least, the first site in the order within it. *)
  Definition embed (order : list nat) (beta : Q) : nat -> vertex :=
    let levels := radii beta in
    fun x => map (fun r => hd x (filter (fun w => Qle_bool (d t w x) r) order)) levels.
  Definition tree_distance (order : list nat) (beta : Q) (x y : nat) : Q :=
    beta * least lengths * distance lam (embed order beta x) (embed order beta y).

  Fixpoint shuffle (n : nat) (l : list nat) : dist (list nat) :=
    match n with
    | O => ret []
    | S n =>
        bind (uniform l) (fun x => bind (shuffle n (take Nat.eq_dec x l)) (fun o => ret (x :: o)))
    end.

  (** [1, λ) is cut at the powers of two. A piece [a, b) weighs (b - a)/a, and W is their total. *)
  Fixpoint doubling (fuel : nat) (a : Q) : list (Q * Q) :=
    match fuel with
    | O => []
    | S fuel => if Qlt_bool (2 * a) lam then (a, 2 * a) :: doubling fuel (2 * a) else [(a, lam)]
    end.
  Definition pieces : list (Q * Q) := doubling (Z.to_nat (Qceiling lam)) 1.
  Definition W : Q := sum (fun '(a, b) => (b - a) / a) pieces.
  Definition piece : dist (Q * Q) := map (fun '(a, b) => ((b - a) / a / W, (a, b))) pieces.

  (** The law of β in a run: a piece by its weight, then one of N evenly spaced values on it. *)
  Definition on_grid (N : nat) : dist Q :=
    bind piece (fun '(a, b) => uniform (map (fun k => a + (b - a) * nQ k / nQ N) (seq 0 N))).

  (** The law behind exact answers has β uniform on its piece. Cut the piece wherever a radius
      meets a distance. On each part the tree has one shape, and its distances are linear in β, so
      the part's midpoint stands for it. *)
  Definition cut (at_ : Q) : list (Q * Q) -> list (Q * Q) := flat_map (fun '(low, high) =>
    if Qlt_bool low at_ && Qlt_bool at_ high then [(low, at_); (at_, high)] else [(low, high)]).
  Definition critical : list Q := flat_map (fun l => map (fun r => Qred (l / r)) (radii 1)) lengths.
  Definition continuous : dist Q := bind piece (fun '(a, b) =>
    map (fun '(low, high) => ((high - low) / (b - a), Qred ((low + high) / 2)))
        (fold_right cut [(a, b)] critical)).

  Definition trees (betas : dist Q) : dist (list nat * Q) :=
    bind (shuffle (length sites) sites) (fun order => bind betas (fun beta => ret (order, beta))).
  (** The largest E[d_T(x, y)] / d(x, y). *)
  Definition stretch (betas : dist Q) : Q := largest (map (fun '(x, y) =>
    E (trees betas) (fun '(order, beta) => tree_distance order beta x y) / d t x y) pairs).
  Definition alpha : Q := 4 * lam * lam * harmonic (length ss) / ((lam - 1) * W).

  (** Theorem 1's algorithm: move each request to the first nearest server, draw a tree, and run
      RWGM on it. A leaf's lowest label is its point, unless the tree is a single vertex. *)
  Definition g (r : nat) : nat := hd r (filter (is_closest t ss r) ss).
  Definition embedded (betas : dist Q) (rs : list nat) : dist (list nat) :=
    let moved := map g rs in
    bind (trees betas) (fun '(order, beta) =>
      let leaf := embed order beta in
      bind (rwgm (map leaf ss) (map leaf moved))
           (fun leaves => ret (map (hd (hd O ss)) leaves))).
  Definition expected_cost (betas : dist Q) (rs : list nat) : Q :=
    E (embedded betas rs) (cost (d t) rs).

  (** Either law of β: on a grid of at least one value, or continuous. *)
  Definition is_a_law_of_beta (betas : dist Q) : Prop :=
    betas = continuous \/ exists N, betas = on_grid (S N).
End Embedding.

(** Theorem 8. Every tree dominates the metric, and the mean stretch is at most α. On a grid the
    bound grows by spread/N, and a run takes N >= 2^64·spread. *)
Definition domination : Prop := forall t ss lam betas,
  is_game t ss [] = true -> 1 < lam -> is_a_law_of_beta t ss lam betas ->
  law (trees ss betas) (fun '(order, beta) =>
    forall x y, In x ss -> In y ss -> d t x y <= tree_distance t ss lam order beta x y).
Definition domination_is_not_vacuous : Prop := exists t ss lam betas,
  is_game t ss [] = true /\ 1 < lam /\ is_a_law_of_beta t ss lam betas /\ length (sites ss) = 3%nat.
Definition embedding_theorem : claim (table * list nat * Q) := {|
  size '(_, ss, _) := length ss;
  require '(t, ss, lam) := is_game t ss [] && Qlt_bool 1 lam;
  ensure '(t, ss, lam) := [at_most (stretch t ss lam (continuous t ss lam)) (alpha ss lam)] |}.
Definition grid_alpha (t : table) (ss : list nat) (lam : Q) (N : nat) : Q :=
  alpha ss lam * (1 + spread t ss / nQ N).
Definition sampled_embedding : claim (table * list nat * Q * nat) := {|
  size '(_, ss, _, _) := length ss;
  require '(t, ss, lam, N) := is_game t ss [] && Qlt_bool 1 lam && (0 <? N);
  ensure '(t, ss, lam, N) :=
    [at_most (stretch t ss lam (on_grid lam N)) (grid_alpha t ss lam N)] |}.

(** W >= ln λ, which gives α the paper's order from λ = 2 on. *)
Definition weight_bound : Prop := forall lam, 1 < lam -> (ln (Q2R lam) <= Q2R (W lam))%R.
Definition weight_bound_is_not_vacuous : Prop := exists lam, 1 < lam /\ length (pieces lam) = 3%nat.

(** Theorem 8 for λ < 2. Draw the μ-HST for the least power μ = λ^k that is at least 2, and cut each
    edge into k. That is a λ-HST with the same distances, and its stretch is at most 16·H_n. *)
Definition subdivide (k : nat) : vertex -> vertex := flat_map (fun label => repeat label k).
Definition subdivided_distance t ss (lam : Q) (k : nat) order beta (x y : nat) : Q :=
  let mu := pow lam k in
  let leaf point := subdivide k (embed t ss mu order beta point) in
  beta * least (lengths t ss) * (lam - 1) / (mu - 1) * distance lam (leaf x) (leaf y).
Definition embedding_below_two : Prop := forall t ss lam,
  is_game t ss [] = true -> 1 < lam < 2 -> exists k,
  let mu := pow lam k in
  let draws := trees ss (continuous t ss mu) in
  pow lam (k - 1) < 2 <= mu
  /\ law draws (fun '(order, beta) => forall x y, In x ss -> In y ss ->
       length (subdivide k (embed t ss mu order beta x)) = (k * length (radii t ss mu beta))%nat
       /\ subdivided_distance t ss lam k order beta x y == tree_distance t ss mu order beta x y
       /\ d t x y <= subdivided_distance t ss lam k order beta x y)
  /\ forall x y, In x ss -> In y ss ->
       E draws (fun '(order, beta) => subdivided_distance t ss lam k order beta x y)
       <= 16 * harmonic (length ss) * d t x y.
Definition embedding_below_two_is_not_vacuous : Prop := exists t ss lam,
  is_game t ss [] = true /\ 1 < lam < 2 /\ length (sites ss) = 3%nat.

(** Theorem 1, for any λ >= 2·H_n, and so for the least integer that is at least 2(1 + ln n). *)
Definition embedded_is_an_online_algorithm : Prop := forall t ss lam betas rs later,
  is_game t ss (rs ++ later) = true -> 1 < lam -> is_a_law_of_beta t ss lam betas ->
  law (embedded t ss lam betas rs) (fun ms => is_matching Nat.eq_dec ss rs ms = true)
  /\ is_online (embedded t ss lam betas) rs later.
Definition embedded_is_an_online_algorithm_is_not_vacuous : Prop := exists t ss lam betas rs later,
  is_game t ss (rs ++ later) = true /\ 1 < lam /\ is_a_law_of_beta t ss lam betas
  /\ rs <> [] /\ later <> [].
Definition main_theorem : claim (table * list nat * list nat * Q) := {|
  size '(_, ss, _, _) := length ss;
  require '(t, ss, rs, lam) := is_game t ss rs && Qle_bool (2 * harmonic (length ss)) lam;
  ensure '(t, ss, rs, lam) := [at_most (expected_cost t ss lam (continuous t ss lam) rs)
                                 ((2 * lam * alpha ss lam + 1) * opt t ss rs)] |}.
Definition sampled_main_theorem : claim (table * list nat * list nat * Q * nat) := {|
  size '(_, ss, _, _, _) := length ss;
  require '(t, ss, rs, lam, N) :=
    is_game t ss rs && Qle_bool (2 * harmonic (length ss)) lam && (0 <? N);
  ensure '(t, ss, rs, lam, N) := [at_most (expected_cost t ss lam (on_grid lam N) rs)
                                    ((2 * lam * grid_alpha t ss lam N + 1) * opt t ss rs)] |}.

(** Theorem 1's algorithm does not look at the points of later requests. Take two tables that agree
    on the servers and on the requests [rs] so far. However the two games go on, the answers to
    [rs] have one law. *)
Definition agree_on (points : list nat) (t t' : table) : Prop :=
  forall x y, In x points -> In y points -> d t x y = d t' x y.
Definition embedded_ignores_later_points : Prop := forall t t' ss lam betas betas' rs later later',
  is_game t ss (rs ++ later) = true -> is_game t' ss (rs ++ later') = true -> 1 < lam ->
  agree_on (ss ++ rs) t t' ->
  (betas = continuous t ss lam /\ betas' = continuous t' ss lam)
    \/ (exists N, betas = on_grid lam (S N) /\ betas' = on_grid lam (S N)) ->
  forall f, E (embedded t ss lam betas (rs ++ later)) (fun ms => f (firstn (length rs) ms))
         == E (embedded t' ss lam betas' (rs ++ later')) (fun ms => f (firstn (length rs) ms)).
Definition embedded_ignores_later_points_is_not_vacuous : Prop := exists t t' ss rs next,
  is_game t ss (rs ++ [next]) = true /\ is_game t' ss (rs ++ [next]) = true
  /\ agree_on (ss ++ rs) t t' /\ rs <> [] /\ g t ss next <> g t' ss next.

(** Theorem 1 in closed form: from 16 servers on, the ratio is at most 128·ln³ n / ln ln n. *)
Definition closed_bound : Prop := forall t ss rs (lam : nat) betas,
  let log_n := ln (INR (length ss)) in
  is_game t ss rs = true -> (16 <= length ss)%nat ->
  (INR lam - 1 < 2 * (1 + log_n) <= INR lam)%R ->
  betas = continuous t ss (nQ lam)
    \/ (exists N, betas = on_grid (nQ lam) (S N) /\ pow 2 64 * spread t ss <= nQ (S N)) ->
  (Q2R (expected_cost t ss (nQ lam) betas rs) <= 128 * log_n ^ 3 / ln log_n * Q2R (opt t ss rs))%R.
Definition closed_bound_is_not_vacuous : Prop := exists t ss rs (lam : nat),
  is_game t ss rs = true /\ (16 <= length ss)%nat
  /\ (INR lam - 1 < 2 * (1 + ln (INR (length ss))) <= INR lam)%R /\ rs <> [].

(** * Beyond the paper *)

(** On the uniform metric, a request at a point with no server adds at most 1 + log n moves. *)
Definition strangers (x : instance) : list nat :=
  filter (fun i => if in_dec veq (nth i (requests x) []) (servers x) then false else true)
         (seq 0 (length (requests x))).
Definition extra_request : claim (instance * nat) := {|
  size '(x, _) := server_count x;
  require '(x, extra) := is_uniform x && existsb (Nat.eqb extra) (strangers x);
  ensure '(x, extra) :=
    let others := firstn extra (requests x) ++ skipn (S extra) (requests x) in
    let without := {| height := height x; servers := servers x; requests := others |} in
    [at_most (expected_moves x - expected_moves without) (Plus 1 LogN)] |}.

(** RWGM's ratio on a given tree, for every λ > 1. [ranked_sum] divides the j-th largest by j. *)
Fixpoint insert (a : Q) (l : list Q) : list Q :=
  match l with [] => [a] | b :: rest => if Qle_bool b a then a :: l else b :: insert a rest end.
Definition decreasing : list Q -> list Q := fold_right insert [].
Definition ranked_sum (l : list Q) : Q :=
  sumn (fun j => nth j (decreasing l) 0 / nQ (S j)) (length l).
(** ρ(u) for a vertex of height h. Only children with a server below them count. *)
Fixpoint rho (ss : list vertex) (lam : Q) (h : nat) (u : vertex) : Q :=
  match h with
  | O => 0
  | S h =>
      ranked_sum (map (fun v => 1 + rho ss lam h v / lam) (green_children (map (skipn h) ss) u))
  end.
Definition largest_rho (x : instance) (lam : Q) : Q := largest (flat_map
  (fun h => map (rho (servers x) lam h) (map (skipn h) (servers x))) (seq 0 (S (height x)))).
Definition tree_ratio : claim (instance * Q) := {|
  size '(x, _) := server_count x;
  require '(x, lam) := is_tree x && Qlt_bool 1 lam;
  ensure '(x, lam) := [at_most (cost_formula x (rwgm_turns x) lam)
                         (Times (largest_rho x lam) (cost_formula x (optimal_turns x) lam))] |}.
