(** How to reason about translated code. Nothing here depends on what the code does. *)

From Rwgm Require Export Rwgm Shipped.
Open Scope Q_scope.

(** * Code that follows a model *)

Fixpoint safe {A} (m : M A) (P : A -> Prop) : Prop :=
  match m with
  | Done x => P x
  | Fail _ => False
  | Draw k next => law (uniform (range_1 k)) (fun i => safe (next i) P)
  end.
Fixpoint average {A} (m : M A) (f : A -> Q) : Q :=
  match m with
  | Done x => f x
  | Fail _ => 0
  | Draw k next => E (uniform (range_1 k)) (fun i => average (next i) f)
  end.
(** The code draws what the model draws, where [R] says which results stand for which. *)
Definition follows {A B} (m : M A) (p : dist B) (R : A -> B -> Prop) : Prop :=
  safe m (fun a => exists b, R a b)
  /\ forall f g, (forall a b, R a b -> f a == g b) -> average m f == E p g.

Lemma safe_andthen {A B} (m : M A) (k : A -> M B) P P' :
  safe m P -> (forall x, P x -> safe (k x) P') -> safe (andthen m k) P'.
Proof. induction m; cbn [safe andthen]; eauto using law_weaken. Qed.

Lemma safe_weaken {A} (m : M A) (P P' : A -> Prop) :
  safe m P -> (forall x, P x -> P' x) -> safe m P'.
Proof. induction m; cbn [safe]; eauto using law_weaken. Qed.

Lemma average_andthen {A B} (m : M A) (k : A -> M B) f :
  average (andthen m k) f == average m (fun x => average (k x) f).
Proof. induction m; cbn [average andthen]; [easy.. | now apply E_ext]. Qed.

Lemma follows_ret {A B} (a : A) (b : B) (R : A -> B -> Prop) : R a b -> follows (Done a) (ret b) R.
Proof. split; [now exists b|]. intros. rewrite E_ret. cbn [average]. auto. Qed.

Lemma follows_bind {A B A' B'} {m : M A} {p : dist B} {R} (k : A -> M A') (k' : B -> dist B') R' :
  follows m p R -> (forall a b, R a b -> follows (k a) (k' b) R') ->
  follows (andthen m k) (bind p k') R'.
Proof.
  intros [first first_average] second. split.
  - apply (safe_andthen _ _ _ _ first). intros a [b related]. apply (second a b related).
  - intros f g agree. rewrite average_andthen, E_bind. apply first_average.
    intros a b related. now apply second.
Qed.

Lemma follows_law {A B} {m : M A} (p q : dist B) R :
  (forall g, E p g == E q g) -> follows m p R -> follows m q R.
Proof. intros alike [is_safe averages]. split; [easy|]. intros. rewrite <- alike. auto. Qed.

(** What comes after draws nothing. *)
Lemma follows_then {A B A' B'} {m : M A} {p : dist B} {R} (h : B -> B') (k : A -> M A') q R' :
  follows m p R -> (forall g, E p (fun b => g (h b)) == E q g) ->
  (forall a b, R a b -> exists a', k a = Done a' /\ R' a' (h b)) -> follows (andthen m k) q R'.
Proof.
  intros first image second. apply (follows_law (bind p (fun b => ret (h b)))).
  - intro. now rewrite E_bind_ret.
  - apply (follows_bind _ _ _ first). intros a b (a' & -> & ?)%second. now apply follows_ret.
Qed.

Lemma average_le {A} (m : M A) P f g :
  safe m P -> (forall x, P x -> f x <= g x) -> average m f <= average m g.
Proof. induction m; cbn [safe average]; [auto | easy |]. eauto using E_le. Qed.

Lemma average_eq {A} (m : M A) P f g :
  safe m P -> (forall x, P x -> f x == g x) -> average m f == average m g.
Proof.
  intros is_safe agree. apply Qle_antisym; apply (average_le _ _ _ _ is_safe).
  all: intros x ->%agree; apply Qle_refl.
Qed.

(** [safe] and [average] are the [always] and [mean] of Shipped.v, by recursion on the code. *)
Lemma safe_always {A} (m : M A) P : safe m P -> always m P.
Proof.
  unfold always. induction m; cbn [safe outcomes]; intro is_safe; [now apply law_ret | easy |].
  now apply (law_bind _ _ _ _ is_safe).
Qed.

Lemma mean_average {A} (m : M A) f : mean m f == average m f.
Proof.
  unfold mean. induction m; cbn [outcomes average]; [now rewrite E_ret.. |].
  rewrite E_bind. now apply E_ext.
Qed.

(** * Fuel *)

Lemma fuel_weaken (P P' : Fuel -> Prop) : with_fuel P -> (forall f, P f -> P' f) -> with_fuel P'.
Proof. intros [enough holds] implies. exists enough. auto. Qed.

Lemma fuel_both (P P' : Fuel -> Prop) :
  with_fuel P -> with_fuel P' -> with_fuel (fun f => P f /\ P' f).
Proof. intros [a first] [b second]. exists (a + b)%nat. split; [apply first | apply second]; lia. Qed.

Lemma fuel_above n : with_fuel (fun f => (n < f)%nat).
Proof. now exists (S n). Qed.

(** * Running code *)

(** Replace the overloaded primitives by what they are at their types. *)
Ltac resolve := cbv [
  contents iter_list iter_dict len_1 count count_list count_dict count_set
  truth truth_bool truth_int truth_fraction truth_sized truth_function
  holds_item holds_set holds_dict followed_by as_item joins_alike joins_labels
  add subtract multiply less greater less_or_equal greater_or_equal
  first_as second_as meet_alike meet_ZQ meet_QZ meet_ZR
  zero plus minus times to_the no_more ints fractions reals
  getitem setitem index_list index_dict dict_1 pairs_list pairs_dict
  remove_1 removes_list removes_set as_fraction rational_int rational_fraction
  exact_1 whole_2 exact_weights_1 label_1 labels_1 listed_2 as_metric_1 matching_of_2 int_1
  is_integral has_serve Fraction_0 Fraction_1 items_0 values_0 enumerate_1 reversed_1].

(** Take the steps that neither fail nor draw. *)
Ltac run := cbn [andthen append_1 entries members fst snd negb].

(** * Lists *)

Lemma equals_true {A} `{Eq A} (x y : A) : equals x y = true <-> x = y.
Proof. unfold equals, equals_key. now destruct same. Qed.

Lemma NoDup_front {A} (a b : list A) : NoDup (a ++ b) -> NoDup a.
Proof. induction b; [now rewrite app_nil_r | eauto using NoDup_remove_1]. Qed.

Lemma position_nat {A} (l : list A) n : position l (Z.of_nat n) = Z.of_nat n.
Proof. unfold position. destruct (Z.ltb_spec (Z.of_nat n) 0); lia. Qed.

Lemma upto_nat {A} (l : list A) n : upto l (Z.of_nat n) = firstn n l.
Proof. unfold upto. now rewrite position_nat, Nat2Z.id. Qed.

Lemma element_nat {A} (l : list A) n x : nth_error l n = Some x -> element l (Z.of_nat n) = Done x.
Proof.
  intro there. unfold element. rewrite position_nat, Nat2Z.id, there.
  destruct (Z.ltb_spec (Z.of_nat n) 0); [lia | easy].
Qed.

(** A comprehension whose parts neither fail nor draw. *)
Lemma collect_is {A B} (test : A -> bool) (item : A -> B) l each :
  (forall x, In x l -> each x = Done (if test x then [item x] else [])) ->
  collect l each = Done (map item (filter test l)).
Proof.
  induction l as [|x l IH]; intro pure; [easy|]. cbn [collect filter].
  rewrite pure, IH by auto with datatypes. now destruct (test x).
Qed.

Lemma collect_map {A B} (item : A -> B) l each :
  (forall x, each x = Done [item x]) -> collect l each = Done (map item l).
Proof. intro pure. induction l as [|x l IH]; cbn [collect]; now rewrite ?pure, ?IH. Qed.

Lemma range_nat n : range_1 (Z.of_nat n) = map Z.of_nat (seq 0 n).
Proof. unfold range_1. now rewrite Nat2Z.id. Qed.

Lemma numbered_in {A} (l : list A) : forall start i x, In (i, x) (numbered start l) ->
  exists n, i = (start + Z.of_nat n)%Z /\ nth_error l n = Some x.
Proof.
  induction l as [|y l IH]; [easy|]. intros start i x [[= <- <-] | (n & -> & there)%IH].
  - exists O. split; [lia | easy].
  - exists (S n). split; [lia | easy].
Qed.

Lemma numbered_values {A} (l : list A) start : map snd (numbered start l) = l.
Proof. revert start. induction l; cbn; intros; f_equal; auto. Qed.

Lemma numbered_distinct {A} (l : list A) start : NoDup (map fst (numbered start l)).
Proof.
  revert start. induction l; intro; cbn; constructor; [|easy].
  intros ([i x] & [= ->] & (n & ? & _)%numbered_in)%in_map_iff. lia.
Qed.

(** * Dicts *)

Section Dicts.
  Context {K V : Type} `{Eq K}.
  Implicit Types (l : list (K * V)).

  Lemma store_cases l k :
    (lookup l k = None /\ ~ In k (map fst l) /\ forall v, store l k v = l ++ [(k, v)])
    \/ exists a old b, lookup l k = Some old /\ l = a ++ (k, old) :: b
                       /\ forall v, store l k v = a ++ (k, v) :: b.
  Proof.
    induction l as [|[k' v'] l IH]; cbn; [now left|]. destruct same as [<- | other].
    - right. now exists [], v', l.
    - destruct IH as [(? & ? & stored) | (a & old & b & ? & -> & stored)].
      + left. repeat split; [easy | intuition | intro; now rewrite stored].
      + right. exists ((k', v') :: a), old, b. repeat split; [easy|]. intro. now rewrite stored.
  Qed.

  Lemma store_distinct l k v : NoDup (map fst l) -> NoDup (map fst (store l k v)).
  Proof.
    destruct (store_cases l k) as [(_ & new & ->) | (a & old & b & _ & split & ->)].
    - rewrite <- Permutation_cons_append. now constructor.
    - now rewrite split, !map_app.
  Qed.

  Lemma lookup_in l k v : NoDup (map fst l) -> In (k, v) l -> lookup l k = Some v.
  Proof.
    induction l as [|[k' v'] l IH]; [easy|]. cbn. intros [new distinct]%NoDup_cons_iff listed.
    destruct same as [<- | other], listed as [[= ] | listed]; auto; try congruence.
    now apply (in_map fst) in listed.
  Qed.

  Lemma dict_of_spec l : let t := entries (dict_of l) in
    NoDup (map fst t) /\ incl t l /\ incl (map fst l) (map fst t).
  Proof.
    cbn. induction l as [|[k v] l (distinct & sound & complete)] using rev_ind.
    - repeat split; [constructor | easy..].
    - rewrite fold_left_app. cbn. set (t := fold_left _ l []) in *.
      split; [now apply store_distinct|]. unfold incl in *.
      destruct (store_cases t k) as [(_ & _ & ->) | (a & old & b & _ & split & ->)].
      2: rewrite split in sound, complete.
      all: split; intro x; [specialize (sound x) | specialize (complete x)].
      all: rewrite ?map_app, ?in_app_iff in *; cbn in *; tauto.
  Qed.
End Dicts.
