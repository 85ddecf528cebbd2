(** The function [play] of rwgm/paper/online.py puts the requests to a matcher, through a referee.

    The referee keeps the set of free servers, and fails on an answer that is not in it. If the
    matcher's answers are always distinct and in range, then that never happens, and [play] draws
    and returns just what the matcher does. *)

From Coq Require Import Morphisms.
From Rwgm Require Export InstanceCode MatchingCode.

(** * Code with the same law *)

Lemma safe_in_stages {A B} (m : M A) (k : A -> M B) P :
  safe (andthen m k) P <-> safe m (fun x => safe (k x) P).
Proof.
  induction m as [x | e | n next IH]; cbn [safe andthen]; [easy..|].
  split; intro is_law; apply (law_weaken _ _ _ is_law); intro i; apply IH.
Qed.

(** Code that never fails has a result. *)
Lemma safe_has_result {A} (m : M A) P : safe m P -> exists x, P x.
Proof.
  induction m as [x | e | n next IH]; cbn [safe]; [eauto | easy |]. intros [total each].
  destruct (uniform (range_1 n)) as [|a p]; [discriminate total|].
  apply (IH (snd a)), each, in_eq.
Qed.

Definition same_law {A} (m m' : M A) : Prop :=
  (forall P, safe m P <-> safe m' P) /\ forall g, average m g == average m' g.

#[local] Instance same_law_equivalence {A} : Equivalence (@same_law A).
Proof.
  split.
  - now split.
  - intros m m' [safety averages]. split; intro; now symmetry.
  - intros m m' m'' [safety averages] [safety' averages'].
    split; intro; [now rewrite safety | now rewrite averages].
Qed.

#[local] Instance same_law_first {A B} : Proper (same_law ==> eq ==> same_law) (@andthen A B).
Proof.
  intros m m' [safety averages] k ? <-.
  split; intro; [now rewrite !safe_in_stages | now rewrite !average_andthen].
Qed.

(** What comes after [m] matters only at the results of [m]. *)
Lemma same_law_after {A B} {m : M A} {P} (k k' : A -> M B) :
  safe m P -> (forall x, P x -> same_law (k x) (k' x)) -> same_law (andthen m k) (andthen m k').
Proof.
  intros is_safe agree. split.
  - intro P'. induction m as [x | e | n next IH]; cbn [safe andthen]; [now apply agree | easy |].
    split; intros [total each]; split; trivial; intros a possible.
    all: split; [now apply each | apply IH; [now apply is_safe | now apply each]].
  - intro g. rewrite !average_andthen. apply (average_eq _ _ _ _ is_safe).
    intros x possible. now apply agree.
Qed.

Lemma same_law_regroup {A B C} (m : M A) (k : A -> M B) (k' : B -> M C) :
  same_law (andthen (andthen m k) k') (andthen m (fun x => andthen (k x) k')).
Proof.
  split; [intro P | intro g]; induction m as [x | e | n next IH]; cbn [safe average andthen].
  1, 2, 4, 5: reflexivity.
  - split; intro is_law; apply (law_weaken _ _ _ is_law); intro i; apply IH.
  - now apply E_ext.
Qed.

Lemma same_law_done {A} (m : M A) : same_law (andthen m (fun x => Done x)) m.
Proof. split; intro; [apply safe_in_stages | apply average_andthen]. Qed.

(** * The referee *)

Lemma referee_init_is {Point} (game : Matcher Point) n :
  online'Referee'__init__ game n = Done (game, n, Members (nodup same (range_1 n))).
Proof. reflexivity. Qed.

(** A free server is let through, and is then no longer free. *)
Lemma referee_serve_is {Point} (game : Matcher Point) n free r :
  safe (serve_1 game r) (fun answer => In (fst answer) free) ->
  same_law (online'Referee'serve game n (Members free) r)
    (do (s, game) <- serve_1 game r; Done (s, (game, n, Members (take same s free)))).
Proof.
  intro is_safe. unfold online'Referee'serve. resolve. run.
  replace (length free =? 0)%nat with false
    by (destruct (safe_has_result _ _ is_safe); now destruct free).
  apply (same_law_after _ _ is_safe). intros [s next] unused. unfold without. run.
  now rewrite !listed_in.
Qed.

(** If the answers are distinct and free, then so is the first, and so are the rest without it. *)
Lemma first_answer_is_free {Point} (game : Matcher Point) r later (free : list Z) :
  safe (serve_all game (r :: later)) (fun numbers => NoDup numbers /\ incl numbers free) ->
  safe (serve_1 game r) (fun '(s, next) => In s free /\
    safe (serve_all next later) (fun numbers => NoDup numbers /\ incl numbers (take same s free))).
Proof.
  cbn [serve_all]. intros is_safe%safe_in_stages. apply (safe_weaken _ _ _ is_safe).
  intros [s next] rest%safe_in_stages. cbn [safe] in rest. split.
  - destruct (safe_has_result _ _ rest) as (numbers & _ & unused). apply unused, in_eq.
  - apply (safe_weaken _ _ _ rest). intros numbers [[new distinct]%NoDup_cons_iff unused].
    split; [easy|]. intros s' used. apply take_other; [congruence | auto with datatypes].
Qed.

Lemma referee_is {Point} {f : Fuel} (game : Matcher Point) n requests :
  (length requests <= f)%nat ->
  safe (serve_all game requests) (is_assignment n (length requests)) ->
  returns (online'Referee game (Z.of_nat n))
    (fun referee => same_law (serve_all referee requests) (serve_all game requests)).
Proof.
  intros enough valid. unfold online'Referee. rewrite referee_init_is. run.
  eexists. split; [reflexivity|]. set (free := nodup same _). unfold fuel.
  assert (is_safe : safe (serve_all game requests) (fun l => NoDup l /\ incl l free)).
  { apply (safe_weaken _ _ _ valid). intros numbers assigned. split; [apply assigned|].
    intros s used. now apply nodup_In, (assignment_in_range assigned). }
  clear valid. clearbody free. revert f game free enough is_safe.
  induction requests as [|r later IH]; [reflexivity|].
  intros [|spare] game free enough is_safe%first_answer_is_free; [inversion enough|].
  cbn [serve_all matcher serve_1]. rewrite referee_serve_is, !same_law_regroup.
  - apply (same_law_after _ _ is_safe). intros [s next] [_ rest]. run.
    now rewrite (IH spare next _ (le_S_n _ _ enough) rest).
  - apply (safe_weaken _ _ _ is_safe). now intros [s next] [unused _].
Qed.

(** * The game *)

(** A loop that serves each request and notes the answer. *)
Lemma loop_serves {Point} (round : Matcher Point * list Z -> Point -> M (Matcher Point * list Z)) :
  (forall game front r, round (game, front) r
     = do answer <- serve_1 game r; Done (snd answer, front ++ [fst answer])) ->
  forall requests game front P, safe (serve_all game requests) P ->
  same_law (do (_, numbers) <- for_loop requests (game, front) round; Done numbers)
           (do numbers <- serve_all game requests; Done (front ++ numbers)).
Proof.
  intro serves. induction requests as [|r later IH]; intros game front P; cbn [for_loop serve_all].
  - run. now rewrite app_nil_r.
  - intros is_safe%safe_in_stages. rewrite serves, !same_law_regroup.
    apply (same_law_after _ _ is_safe). intros [s next] rest%safe_in_stages. run.
    rewrite (IH _ _ _ rest), same_law_regroup. apply (same_law_after _ _ rest).
    intros numbers _. run. now rewrite <- app_assoc.
Qed.

(** The referee lets an algorithm's valid answers through as they are. *)
Lemma play_is_answers {Point} {f : Fuel} (metric : Metric Point) servers requests start P :
  let valid numbers := is_assignment (length servers) (length requests) numbers /\ P numbers in
  let run := online'play (Build_Instance' Point metric servers requests) start fair in
  (length requests <= f)%nat -> safe (answers start metric servers requests) valid ->
  safe run valid /\ forall g, average run g == average (answers start metric servers requests) g.
Proof.
  intros valid playing enough is_safe.
  enough (same_law playing (answers start metric servers requests)) as [safety averages]
    by now rewrite safety.
  unfold playing, online'play, answers in *. resolve.
  cbn [Instance'metric Instance'servers Instance'requests]. apply safe_in_stages in is_safe.
  apply (same_law_after _ _ is_safe). intros game answered.
  destruct (referee_is game (length servers) requests enough) as (referee & -> & passes).
  { apply (safe_weaken _ _ _ answered). now intros numbers [assigned _]. }
  run. rewrite <- passes, <- (same_law_done (serve_all referee requests)).
  apply passes in answered. now apply loop_serves with (front := []) (2 := answered).
Qed.
