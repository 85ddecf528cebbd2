(** What is proved of the Python itself. A reader has to trust this file, as well as Paper.v,
    Python.v and the translator. The files of code_proofs prove each statement [s] as [s_proof].

    Code.v is the translation of the installed source, made afresh in each run. In it the function
    [climb] of rwgm/paper/step.py is [step'climb], and [f'by_default] is f with its defaults. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Paper Python Code.
Open Scope Q_scope.

(** * How to speak of code *)

(** The code has a probability distribution, it never fails, and every result satisfies [P].
    Raising an exception is a failure, and so is running out of fuel. *)
Definition always {A} (code : M A) (P : A -> Prop) : Prop :=
  law (outcomes code) (fun o => match o with Some x => P x | None => False end).
(** The expected value of [f] at the code's result. It is only used beside [always]. *)
Definition mean {A} (code : M A) (f : A -> Q) : Q :=
  E (outcomes code) (fun o => match o with Some x => f x | None => 0 end).
(** The code draws nothing, and returns a value that satisfies [P]. *)
Definition returns {A} (code : M A) (P : A -> Prop) : Prop := exists x, code = Done x /\ P x.
(** [P] holds for every large enough amount of fuel. So every loop ends. *)
Definition with_fuel (P : Fuel -> Prop) : Prop := exists enough, forall f, (enough <= f)%nat -> P f.

Definition Algorithm Point := Metric Point -> list Point -> Chance -> M (Matcher Point).

Section Games.
  Context {Point : Type} `{Fuel}.
  Variables (metric : M (Metric Point)) (servers requests : list Point).

  (** Instance(metric, servers, requests) *)
  Definition the_instance : M (Instance' Point) := do m <- metric; game'Instance m servers requests.
  (** play(instance, algorithm, chance) *)
  Definition played (algorithm : M (Algorithm Point)) : M (list Z) :=
    do instance <- the_instance; do start <- algorithm; online'play instance start fair.
  (** cost(instance, play(instance, algorithm, chance)) *)
  Definition paid (algorithm : M (Algorithm Point)) : M Q :=
    do matching <- played algorithm; do instance <- the_instance; game'cost instance matching.
End Games.

(** Each of [r] requests has the number of a server of its own, among [n] servers. *)
Definition is_assignment (n r : nat) (numbers : list Z) : Prop :=
  length numbers = r /\ NoDup numbers /\ forall s, In s numbers -> (0 <= s < Z.of_nat n)%Z.
(** The servers with these numbers. *)
Definition chosen {A} (default : A) (ss : list A) (numbers : list Z) : list A :=
  map (fun s => nth (Z.to_nat s) ss default) numbers.

(** * Trees

    The Python writes a leaf as its path from the root, and Paper.v as its path to the root. *)

Definition paths : list vertex -> list (list Label) := map (@rev nat).
Definition hst (lam : Q) (x : instance) := hst'HST lam (Z.of_nat (height x)).
Definition on_hst (lam : Q) (x : instance) :=
  the_instance (hst lam x) (paths (servers x)) (paths (requests x)).
(** A point of the uniform metric is the one label of a leaf at height 1. *)
Definition points : list vertex -> list Label := map (hd O).
Definition on_uniform (x : instance) :=
  the_instance hst'Uniform (points (servers x)) (points (requests x)).
Definition RWGM {Point} `{Fuel} : M (Algorithm Point) := Done algorithm'RWGM'by_default.

(** The run gives each request a server of its own, and their leaves have the law of [rwgm]. *)
Definition has_the_law_of_rwgm (x : instance) (run : M (list Z)) : Prop :=
  always run (is_assignment (server_count x) (length (requests x)))
  /\ forall f, mean run (fun numbers => f (chosen [] (servers x) numbers))
               == E (rwgm (servers x) (requests x)) f.

Definition shipped_rwgm : Prop := forall x lam, is_tree x = true -> 1 < lam -> with_fuel (fun _ =>
  has_the_law_of_rwgm x (played (hst lam x) (paths (servers x)) (paths (requests x)) RWGM)).

(** On the uniform metric its expected cost is E[M], which Lemmas 5 and 6 bound. *)
Definition shipped_rwgm_on_uniform : Prop := forall x, is_uniform x = true -> with_fuel (fun _ =>
  let ss := points (servers x) in let rs := points (requests x) in
  has_the_law_of_rwgm x (played hst'Uniform ss rs RWGM)
  /\ always (paid hst'Uniform ss rs RWGM) (fun _ => True)
  /\ mean (paid hst'Uniform ss rs RWGM) (fun total => total) == expected_moves x).

(** Theorem 3: RWGM as shipped is λ-competitive, for any λ >= 2·H_n. *)
Definition shipped_rwgm_is_competitive : Prop := forall x lam,
  is_tree x = true -> 2 * harmonic (server_count x) <= lam -> with_fuel (fun _ =>
  let total := paid (hst lam x) (paths (servers x)) (paths (requests x)) RWGM in
  always total (fun _ => True)
  /\ mean total (fun total => total) <= lam * solved lam (servers x) (requests x)).

(** * The costs and turns that the statements speak of *)

Definition shipped_harmonic : Prop := forall n,
  returns (harmonic'harmonic (Z.of_nat n)) (fun result => result == harmonic n).

Definition shipped_delta : Prop := forall x, is_uniform x = true ->
  (do instance <- on_uniform x; partners'delta instance)
  = Done (Z.of_nat (delta (servers x) (requests x))).

Definition shipped_cost : Prop := forall x lam numbers,
  is_tree x = true -> 1 < lam -> is_assignment (server_count x) (length (requests x)) numbers ->
  returns (do instance <- on_hst lam x; game'cost instance numbers)
    (fun result => result == cost (distance lam) (requests x) (chosen [] (servers x) numbers)).

Definition shipped_tau_of : Prop := forall x lam numbers,
  is_tree x = true -> 1 < lam -> is_assignment (server_count x) (length (requests x)) numbers ->
  returns (do instance <- on_hst lam x; turns'tau_of instance numbers) (fun result =>
    forall u, inject_Z (get_2 result (rev u) 0%Z) == tau_of x (chosen [] (servers x) numbers) u).

(** τ at each vertex that has a request below it, and its totals by height. *)
Definition shipped_optimal_turns : Prop := forall x lam, is_tree x = true -> 1 < lam ->
  returns (do instance <- on_hst lam x; turns'tau instance) (fun result =>
    forall h u, (h <= height x)%nat -> In u (vertices x h) ->
    inject_Z (get_2 result (rev u) 0%Z) == tau x h u)
  /\ returns (do instance <- on_hst lam x; turns'optimal_turns instance) (fun result =>
    length result = S (height x)
    /\ forall h, (h <= height x)%nat -> inject_Z (nth h result 0%Z) == optimal_turns x h).

(** For every real λ, so also for the paper's irrational one. *)
Definition shipped_cost_formula : Prop := forall x (turns : nat -> Q) lam log_n,
  turns'cost_formula (map (fun h => Q2R (turns h)) (seq 0 (S (height x)))) (value log_n lam)
  = Done (value log_n (cost_formula x turns lam)).

(** * Any metric *)

(** The metric takes these points as they are, and its distances between them are those of the
    table [t], in which a point has the row [row]. Points at distance 0 share their row. *)
Record measures {Point} (metric : Metric Point) (t : table) (row : Point -> nat) (all : list Point)
  : Prop := {
  takes_point : forall p, In p all -> point_1 metric p = Done p;
  takes_points : forall l, incl l all -> points_2 metric l tt = Done l;
  has_distances : forall a b, In a all -> In b all ->
    distance_2 metric a b = Done (d t (row a) (row b)) }.

(** A game on such a metric, with at least one server, and no more requests than servers. *)
Definition is_game_on {Point} metric t (row : Point -> nat) (servers requests : list Point) : Prop :=
  measures metric t row (servers ++ requests)
  /\ is_game t (map row servers) (map row requests) = true.

(** A matcher's answers to the requests, one after another. *)
Fixpoint serve_all {Point} (game : Matcher Point) (requests : list Point) : M (list Z) :=
  match requests with
  | [] => Done []
  | r :: later =>
      do (number, game) <- serve_1 game r; do numbers <- serve_all game later;
      Done (number :: numbers)
  end.
Definition answers {Point} (start : Algorithm Point) metric servers requests : M (list Z) :=
  do game <- start metric servers fair; serve_all game requests.
(** The first of the servers that are closest to the request. *)
Definition nearest {Point} t (row : Point -> nat) (servers : list Point) (r : Point) : Point :=
  hd r (filter (fun s => is_closest t (map row servers) (row r) (row s)) servers).

(** Lemma 2's MAI answers as any MA does when each request is moved to a closest server. *)
Definition shipped_discretized : Prop :=
  forall Point metric t row (servers requests : list Point) (ma : Algorithm Point),
  is_game_on metric t row servers requests -> with_fuel (fun _ => forall f,
  E (outcomes (do mai <- discretization'discretized'by_default ma;
               answers mai metric servers requests)) f
  == E (outcomes (answers ma metric servers (map (nearest t row servers) requests))) f).

(** Each run of Greedy is one of those that the remark after Lemma 2 bounds. *)
Definition shipped_greedy : Prop := forall Point metric t row (servers requests : list Point),
  is_game_on metric t row servers requests -> with_fuel (fun _ =>
  always (played (Done metric) servers requests (Done greedy'Greedy'by_default)) (fun numbers =>
    is_greedy t (map row servers) (map row requests) (chosen O (map row servers) numbers) = true)).

(** The code refuses a tree of over 5,000 levels. With λ capped at 16 and rounded down to 30 binary
    places, that is a spread above λ^5000. So for an integer λ, any spread up to 2^5000 fits. *)
Definition fits_the_limit (t : table) (ss : list nat) (lam : Q) : Prop :=
  spread t ss <= (inject_Z (Qfloor (Qmin lam 16 * 2 ^ 30)) / 2 ^ 30) ^ 5000.
(** α for the finite grid from which a run draws β. *)
Definition sampled_alpha (ss : list nat) (lam : Q) : Q := alpha ss lam * (1 + / 2 ^ 64).

(** Theorem 8: in the tree that [random_embedding] draws, no two points are closer than in the
    metric, and their mean distance is at most α times as large. The tree is a λ-HST. *)
Definition shipped_embedding : Prop := forall Point metric t row (servers : list Point) lam,
  let ss := map row servers in
  is_game_on metric t row servers [] -> 1 < lam -> fits_the_limit t ss lam -> with_fuel (fun _ =>
  let drawn := random_tree'random_embedding metric servers lam fair in
  always drawn (fun e => exists h, hst'HST lam h = Done (Embedding'tree e))
  /\ forall i j, (i < length ss)%nat -> (j < length ss)%nat ->
     let apart := d t (nth i ss O) (nth j ss O) in
     let in_tree := do e <- drawn; embedding'Embedding'distance
       (Embedding'tree e) (Embedding'unit e) (Embedding'leaves e) (Z.of_nat i) (Z.of_nat j) in
     always in_tree (fun length => apart <= length)
     /\ mean in_tree (fun length => length) <= sampled_alpha ss lam * apart).

(** The default λ is the least integer that is at least 2(1 + ln n). *)
Definition is_default_lambda (n lam : nat) : Prop :=
  (INR lam - 1 < 2 * (1 + ln (INR n)) <= INR lam)%R.
Definition shipped_default_lambda : Prop := forall n, (0 < n)%nat -> exists lam,
  is_default_lambda n lam /\ with_fuel (fun _ => hst'default_lambda (Z.of_nat n) = Done (nQ lam)).

(** Theorem 1: [Embedded()] as shipped pays at most 2λα + 1 times the optimum, on average. From 16
    servers on, that is at most 128·ln³ n / ln ln n times. *)
Definition shipped_main_theorem : Prop :=
  forall Point (keys : Eq Point) metric t row (servers requests : list Point) lam,
  let ss := map row servers in let best := opt t ss (map row requests) in
  let log_n := ln (INR (length ss)) in
  is_game_on metric t row servers requests ->
  is_default_lambda (length ss) lam -> fits_the_limit t ss (nQ lam) -> with_fuel (fun _ =>
  let total := paid (Done metric) servers requests general'Embedded'by_default in
  let expected := mean total (fun total => total) in
  always total (fun _ => True)
  /\ expected <= (2 * nQ lam * sampled_alpha ss (nQ lam) + 1) * best
  /\ ((16 <= length ss)%nat -> (Q2R expected <= 128 * log_n ^ 3 / ln log_n * Q2R best)%R)).

(** * The hypotheses can be met

    There is a game on a tree, and one on a metric, that meet all the hypotheses above. *)

Definition some_game_on_a_tree : Prop := exists x lam numbers,
  is_uniform x = true /\ is_tree x = true /\ length (requests x) = 2%nat
  /\ 1 < lam /\ 2 * harmonic (server_count x) <= lam
  /\ is_assignment (server_count x) (length (requests x)) numbers.
Definition some_game_on_a_metric : Prop := exists metric t row (servers requests : list Z) lam,
  is_game_on metric t row servers requests /\ length servers = 3%nat /\ length requests = 2%nat
  /\ is_default_lambda 3 lam /\ fits_the_limit t (map row servers) (nQ lam).
Definition some_games : Prop := some_game_on_a_tree /\ some_game_on_a_metric.
