(** An [RWGM] object plays a whole game as the model's [rwgm] does.

    The object keeps a table from each leaf to the numbers of its unused servers. Read as a list of
    servers, the table is always the model's list of unused servers, in some order. *)

From Rwgm Require Export MetricCode.
From Rwgm Require Import StepCode.

(** The unused servers in an object's table: each one's number, and its vertex in the model. *)
Local Notation rows := (list (path * list Z)).
Definition stock : rows -> list (Z * vertex) :=
  flat_map (fun row => map (fun n => (n, rev (fst row))) (snd row)).

Lemma stock_middle a leaf numbers b :
  Permutation (stock (a ++ (leaf, numbers) :: b))
              (map (fun n => (n, rev leaf)) numbers ++ stock (a ++ b)).
Proof. unfold stock. rewrite !flat_map_app. apply Permutation_app_swap_app. Qed.

Lemma stock_in t s : In s (map snd (stock t)) <-> exists n rest, In (rev s, n :: rest) t.
Proof.
  unfold stock. rewrite in_map_iff. split.
  - intros (? & <- & ([leaf [|n rest]] & listed & (? & <- & ?)%in_map_iff)%in_flat_map); [easy|].
    cbn. rewrite rev_involutive. eauto.
  - intros (n & rest & listed). exists (n, s). split; [easy|]. apply in_flat_map. eexists.
    split; [exact listed|]. left. cbn. now rewrite rev_involutive.
Qed.

(** The counts that [serve] hands to [step] describe the unused servers. *)
Lemma counts_describe t ss : Permutation (map snd (stock t)) ss ->
  describes (dict_of (map (fun row => (fst row, Z.of_nat (length (snd row))))
                          (filter (fun row => truth (snd row)) t))) ss.
Proof.
  intros alike s. rewrite <- alike, stock_in. set (counts := map _ _).
  destruct (dict_of_spec counts) as (_ & sound & complete). split.
  - intros (n & rest & listed).
    assert (key : In (rev s) (map fst counts)).
    { unfold counts. rewrite map_map. apply in_map_iff. eexists (_, n :: rest).
      split; [reflexivity | now apply filter_In]. }
    apply complete, in_map_iff in key as ([? k] & [= ->] & there). exists k. split; [easy|].
    now apply sound, in_map_iff in there as ([? [|]] & [= _ <-] & []%filter_In).
  - intros (k & ([? [|]] & [= -> _] & []%filter_In)%sound%in_map_iff & _); [easy | eauto].
Qed.

Section Game.
  Context {Point : Type} {spare : Fuel} (metric : Metric Point) (leaf : Point -> path).
  Variable chance : Chance.
  Hypothesis finds : forall p, leaf_1 metric p = Done (leaf p).
  Let vertex_of p : vertex := rev (leaf p).
  Let object (t : rows) := (metric, chance, @None (unit -> M unit), Dict t).

  (** At first the table holds every server. *)
  Lemma rwgm_init_is servers requests : places metric leaf (servers ++ requests) -> exists t,
    algorithm'RWGM'__init__ metric servers chance None = Done (object t)
    /\ NoDup (map fst t) /\ Permutation (stock t) (numbered 0 (map vertex_of servers)).
  Proof.
    intros [tree _ accepted _]. unfold algorithm'RWGM'__init__, hst'as_tree. rewrite tree.
    resolve. run. rewrite accepted by apply incl_appl, incl_refl. run. clear accepted.
    match goal with |- context [for_loop _ _ ?body] => set (round := body) end.
    enough (loop : forall i t, NoDup (map fst t) -> exists t',
      for_loop (numbered i servers) (Dict t) round = Done (Dict t') /\ NoDup (map fst t')
      /\ Permutation (stock t') (stock t ++ numbered i (map vertex_of servers))).
    { destruct (loop 0%Z [] (NoDup_nil _)) as (t & -> & ?). now exists t. }
    induction servers as [|p servers IH]; intros i t distinct; cbn [numbered map for_loop].
    - exists t. now rewrite app_nil_r.
    - unfold round at 1. rewrite finds. unfold get_2. run.
      edestruct (IH (i + 1)%Z) as (t' & -> & ? & grown); [now apply store_distinct|].
      exists t'. repeat split; [easy|]. apply (Permutation_trans grown).
      refine (Permutation_trans _ (Permutation_middle _ _ _)).
      apply (Permutation_app_tail _ (l' := _ :: _)).
      destruct (store_cases t (leaf p)) as [(-> & _ & ->) | (a & old & b & -> & split & ->)].
      + now rewrite stock_middle, app_nil_r.
      + rewrite split, !stock_middle, map_app, <- app_assoc. symmetry. apply Permutation_middle.
  Qed.

  (** [serve] takes one server out of the table, on the leaf that the model draws. *)
  Lemma rwgm_serve_follows {h ss r rs} t :
    tree_game h ss (vertex_of r :: rs) -> (h < spare)%nat -> point_1 metric r = Done r ->
    NoDup (map fst t) -> Permutation (map snd (stock t)) ss ->
    follows (algorithm'RWGM'serve metric chance None (Dict t) r) (step ss (vertex_of r))
      (fun result y => exists n t', result = (n, object t') /\ NoDup (map fst t')
                                    /\ Permutation (stock t) ((n, y) :: stock t')).
  Proof.
    intros [of_server of_request enough] fueled accepted distinct alike.
    unfold algorithm'RWGM'serve. rewrite accepted. run. rewrite finds. run.
    rewrite (collect_is (fun row : path * list Z => truth (snd row))
                        (fun row => (fst row, Z.of_nat (length (snd row)))))
      by now intros [? [|]].
    run. pose proof (counts_describe t ss alike) as described. set (free := dict_of _) in *.
    assert (nonempty : ss <> []) by now destruct ss.
    replace (truth free) with true.
    2: { destruct ss as [|s ?]; [easy|]. destruct (proj1 (described s) (in_eq _ _)) as (? & ? & _).
         now destruct free as [[|]]. }
    resolve. run.
    eapply (follows_then (fun y => y)); [apply (step_follows free ss h); try easy | easy |].
    { rewrite <- rev_length. apply of_request. now left. }
    intros ? y [-> unused]. rewrite <- alike in unused.
    apply stock_in in unused as (n & rest & row).
    apply (lookup_in _ _ _ distinct) in row. rewrite row.
    eexists. split; [reflexivity|]. exists n, (store t (rev y) rest).
    repeat split; [now apply store_distinct|].
    destruct (store_cases t (rev y)) as [[? _] | (a & old & b & found & split & ->)]; [congruence|].
    replace old with (n :: rest) in split by congruence.
    now rewrite split, !stock_middle, rev_involutive.
  Qed.

  (** The object with the table [t], and fuel for [turns] more requests. *)
  Let game turns t : Matcher Point :=
    matcher turns (fun '(tree, coin, trace, table) => algorithm'RWGM'serve tree coin trace table)
            (object t).

  Lemma rwgm_serve_all_follows h requests : (h < spare)%nat ->
    (forall r, In r requests -> point_1 metric r = Done r) ->
    forall turns t ss, (length requests <= turns)%nat -> tree_game h ss (map vertex_of requests) ->
    NoDup (map fst t) -> Permutation (map snd (stock t)) ss ->
    follows (serve_all (game turns t) requests) (rwgm ss (map vertex_of requests))
      (fun numbers ms => exists used unused,
         numbers = map fst used /\ ms = map snd used /\ length used = length requests
         /\ Permutation (stock t) (used ++ unused)).
  Proof.
    intro fueled. induction requests as [|r requests IH].
    all: intros accepted turns t ss enough G distinct alike.
    - apply follows_ret. now exists [], (stock t).
    - destruct turns as [|turns]; [easy|]. apply le_S_n in enough. cbn [serve_all map rwgm] in *.
      pose proof (rwgm_serve_follows t G fueled (accepted r (in_eq _ _)) distinct alike) as first.
      apply (follows_bind (R := fun result y => exists n t', result = (n, game turns t')
               /\ NoDup (map fst t') /\ Permutation (stock t) ((n, y) :: stock t'))).
      { apply (follows_then (fun y => y) _ _ _ first); [easy|].
        intros ? y (n & t' & -> & ?). eexists. split; [reflexivity|]. now exists n, t'. }
      intros ? y (n & t' & -> & distinct' & taken). rewrite taken in alike. cbn [map snd] in alike.
      assert (unused : In y ss) by (rewrite <- alike; now left).
      eapply follows_bind; [apply IH; eauto using remaining_game, in_cons|].
      + apply Permutation_cons_inv with y. now rewrite <- take_permutation.
      + intros ? ? (used & rest & -> & -> & size & split). apply follows_ret.
        exists ((n, y) :: used), rest. cbn [length]. now rewrite size, taken, split.
  Qed.
End Game.

Local Lemma follows_implied {A B} (m : M A) (p : dist B) (R R' : A -> B -> Prop) :
  follows m p R -> (forall a b, R a b -> R' a b) -> follows m p R'.
Proof.
  intros [is_safe averages] weaker. split; [|auto].
  apply (safe_weaken _ _ _ is_safe). intros a [b related]. eauto.
Qed.

(** Servers taken from the numbered list have distinct numbers, which say where they stand. *)
Lemma taken_are_chosen (ss : list vertex) used unused :
  Permutation (numbered 0 ss) (used ++ unused) ->
  is_assignment (length ss) (length used) (map fst used)
  /\ map snd used = chosen [] ss (map fst used).
Proof.
  intro split.
  assert (placed_on : forall n y, In (n, y) used ->
                        exists i, n = Z.of_nat i /\ nth_error ss i = Some y).
  { intros n y ?. apply (numbered_in ss 0). rewrite split. auto with datatypes. }
  split; [split; [apply map_length | split]|].
  - pose proof (numbered_distinct ss 0) as numbers. rewrite split, map_app in numbers.
    now apply NoDup_front in numbers.
  - intros ? ([n y] & <- & (i & -> & there)%placed_on)%in_map_iff.
    assert (inside : (i < length ss)%nat) by (apply nth_error_Some; congruence). cbn [fst]. lia.
  - unfold chosen. rewrite map_map. apply map_ext_in. intros [n y] (i & -> & there)%placed_on.
    cbn [fst snd]. rewrite Nat2Z.id. symmetry. now apply nth_error_nth.
Qed.

(** An [RWGM] object gives each request a server of its own, whose leaves have the model's law. *)
Lemma rwgm_follows {Point} {f : Fuel} (metric : Metric Point) leaf servers requests h chance :
  let ss := map (fun p => rev (leaf p)) servers in
  let rs := map (fun p => rev (leaf p)) requests in
  places metric leaf (servers ++ requests) -> tree_game h ss rs ->
  (h < f)%nat -> (length requests <= f)%nat ->
  exists game, algorithm'RWGM'by_default metric servers chance = Done game
  /\ follows (serve_all game requests) (rwgm ss rs) (fun numbers ms =>
       is_assignment (length servers) (length requests) numbers /\ ms = chosen [] ss numbers).
Proof.
  intros ss rs placed G fueled enough. pose proof placed as [_ accepted _ finds].
  unfold algorithm'RWGM'by_default, algorithm'RWGM.
  destruct (rwgm_init_is metric leaf chance finds _ _ placed) as (t & -> & distinct & all).
  eexists. split; [reflexivity|]. eapply follows_implied.
  - apply (rwgm_serve_all_follows metric leaf chance finds h); auto with datatypes.
    now rewrite all, numbered_values.
  - intros ? ? (used & unused & -> & -> & <- & taken). rewrite all in taken.
    apply taken_are_chosen in taken. now rewrite map_length in taken.
Qed.
