(** The code's sites: [merge] and [sites].

    The model calls a site by its row in the table of distances. The code numbers the sites as they
    first appear among the servers, and makes its own table, in that order. Two servers are at
    distance 0 exactly when they share a row, so [merge] keeps one server for each row. *)

From Rwgm Require Export Reasoning EmbeddingTree.

(** * Code that draws nothing *)

Lemma returns_value {A} (x : A) (P : A -> Prop) : P x -> returns (Done x) P.
Proof. now exists x. Qed.

Lemma returns_next {A B} (m : M A) (k : A -> M B) P P' :
  returns m P -> (forall x, P x -> returns (k x) P') -> returns (andthen m k) P'.
Proof. intros (x & -> & holds) rest. now apply rest. Qed.


(** One more round of a loop that has come this far. *)
Lemma one_more_round {A S} (l : list A) x round : forall state result : S,
  for_loop l state round = Done result ->
  forall P, returns (round result x) P -> returns (for_loop (l ++ [x]) state round) P.
Proof.
  induction l as [|y l IH]; cbn [for_loop app]; intros state result.
  - intros [= ->] P (last & -> & holds). now exists last.
  - destruct (round state y); [apply IH | easy..].
Qed.

(** A comprehension over the image of a list, with one item for each. *)
Lemma collect_image {A B C} (f : A -> B) (item : A -> C) l each :
  (forall x, In x l -> each (f x) = Done [item x]) -> collect (map f l) each = Done (map item l).
Proof.
  induction l as [|x l IH]; intro pure; [easy|]. cbn [collect map].
  now rewrite pure, IH by auto with datatypes.
Qed.

Lemma collect_each {A B} (item : A -> B) l each :
  (forall x, In x l -> each x = Done [item x]) -> collect l each = Done (map item l).
Proof.
  intro pure. rewrite <- (collect_image (fun x => x) item l each pure). now rewrite map_id.
Qed.

(** * Numbering the items of a list *)

Section Numbering.
  Context {A : Type} `{Eq A}.
  Implicit Types (l : list A).

  (** Where [x] first stands in the list, or the list's length if it is not there. *)
  Fixpoint first_at l (x : A) : nat :=
    match l with [] => O | y :: l => if same x y then O else S (first_at l x) end.
  Definition number_in l (x : A) : Z := Z.of_nat (first_at l x).

  Lemma first_at_finds l x : In x l -> nth_error l (first_at l x) = Some x.
  Proof.
    induction l as [|y l IH]; [easy|]. cbn. destruct same as [-> | other]; [easy|].
    intros [-> | later]; [easy | now apply IH].
  Qed.

  Lemma first_at_end l x : first_at l x = length l <-> ~ In x l.
  Proof.
    induction l as [|y l IH]; cbn; [tauto|].
    destruct same; rewrite ?Nat.succ_inj_wd; intuition congruence.
  Qed.

  Lemma first_at_front l more x : In x l -> first_at (l ++ more) x = first_at l x.
  Proof. induction l as [|y l IH]; cbn; [easy|]. destruct same; intuition congruence. Qed.

  Lemma first_at_last l x : first_at (l ++ [x]) x = first_at l x.
  Proof. induction l as [|y l IH]; cbn; destruct same; congruence. Qed.

  Lemma first_at_nth l k default : NoDup l -> (k < length l)%nat ->
    first_at l (nth k l default) = k.
  Proof.
    intros distinct inside. pose proof (first_at_finds l _ (nth_In l default inside)) as found.
    symmetry. apply (proj1 (NoDup_nth_error l) distinct); [easy|].
    rewrite found. now apply nth_error_nth'.
  Qed.

  Lemma number_in_inj l x y : In x l -> In y l -> number_in l x = number_in l y -> x = y.
  Proof. intros X%first_at_finds Y%first_at_finds alike%Nat2Z.inj. congruence. Qed.

  Lemma element_by_number {B} (f : A -> B) l x :
    In x l -> element (map f l) (number_in l x) = Done (f x).
  Proof. intro. now apply element_nat, map_nth_error, first_at_finds. Qed.

  Lemma index_by_number l x : In x l -> index_1 l x = Done (number_in l x).
  Proof.
    unfold number_in. induction l as [|y l IH]; [easy|]. cbn [index_1 first_at].
    destruct same as [-> | other]; [easy|]. intros [-> | ->%IH]; [easy|]. run. f_equal. lia.
  Qed.

  (** A search for the first item with the key [x]. *)
  Lemma first_with_key {B} (key : B -> A) x (items : list B) start :
    hd (start + Z.of_nat (length items))%Z
       (map fst (filter (fun item => equals x (key (snd item))) (numbered start items)))
    = (start + number_in (map key items) x)%Z.
  Proof.
    unfold number_in, equals, equals_key. revert start.
    induction items as [|y items IH]; intro start; [easy|].
    cbn [numbered filter snd map first_at length]. destruct (same x (key y)); [cbn; lia|].
    rewrite !Nat2Z.inj_succ, <- !Z.add_1_l, !Z.add_assoc. apply IH.
  Qed.
End Numbering.

(** * The sites *)

(** The rows that have servers, in order of first appearance: the code's sites. *)
Definition firsts (ss : list nat) : list nat := rev (nodup Nat.eq_dec (rev ss)).

Lemma in_firsts ss x : In x (firsts ss) <-> In x ss.
Proof. unfold firsts. now rewrite <- in_rev, nodup_In, <- in_rev. Qed.

Lemma firsts_are_distinct ss : NoDup (firsts ss).
Proof. apply NoDup_rev, NoDup_nodup. Qed.

Lemma firsts_with_old ss x : In x ss -> firsts (ss ++ [x]) = firsts ss.
Proof. rewrite in_rev. unfold firsts. rewrite rev_unit. cbn [nodup]. now destruct in_dec. Qed.

Lemma firsts_with_new ss x : ~ In x ss -> firsts (ss ++ [x]) = firsts ss ++ [x].
Proof. rewrite in_rev. unfold firsts. rewrite rev_unit. cbn [nodup]. now destruct in_dec. Qed.

(** The code's table of the distances between sites. *)
Definition site_table (t : table) (ss : list nat) : list (list Q) :=
  map (fun x => map (d t x) (firsts ss)) (firsts ss).

Lemma zero_between_sites {t ss rs} (G : game t ss rs) x y :
  In x ss -> In y ss -> d t x y == 0 <-> x = y.
Proof.
  intros X Y. split; [|intros <-; now apply (site_zero G)].
  destruct (Nat.eq_dec x y) as [same | other]; [easy|].
  pose proof (distance_range G x y X Y other). lra.
Qed.

Section Sites.
  Context {Point} {metric : Metric Point} {t : table} {row : Point -> nat} {servers : list Point}.
  Hypothesis on_metric : is_game_on metric t row servers [].
  Notation ss := (map row servers).

  Lemma game_of_servers : game t ss [].
  Proof. apply is_game_game, on_metric. Qed.

  Lemma between_servers a b : In a servers -> In b servers ->
    distance_2 metric a b = Done (d t (row a) (row b)).
  Proof. intros. apply on_metric; auto with datatypes. Qed.

  Lemma merge_is points : incl points servers ->
    returns (embedding'merge metric points) (fun '(site_of, found) =>
      site_of = map (number_in (firsts (map row points))) (map row points)
      /\ map row found = firsts (map row points) /\ incl found servers).
  Proof.
    intro known. unfold embedding'merge. resolve.
    apply returns_next with (P := fun '(found, site_of) =>
      site_of = map (number_in (firsts (map row points))) (map row points)
      /\ map row found = firsts (map row points) /\ incl found servers).
    2: { intros [found site_of] holds. now apply returns_value. }
    induction points as [|p points IH] using rev_ind; [now apply returns_value|].
    apply incl_app_inv in known as [known [is_server _]%incl_cons_inv].
    destruct (IH known) as ([found site_of] & so_far & -> & rows & kept).
    apply (one_more_round _ _ _ _ _ so_far). clear IH so_far.
    rewrite (collect_is (fun item => equals (row p) (row (snd item))) fst).
    2: { (* The test for distance 0 compares rows. *)
         intros [k q] (n & _ & other_server%nth_error_In%kept)%numbered_in.
         rewrite between_servers by assumption. run.
         replace (equals (d t _ _) _) with (equals (row p) (row q)); [now destruct equals|].
         apply eq_true_iff_eq. rewrite equals_true. symmetry.
         etransitivity; [apply Qeq_bool_iff|].
         apply (zero_between_sites game_of_servers); now apply in_map. }
    run. unfold next_2. rewrite (first_with_key row (row p) found 0 : hd (Z.of_nat _) _ = _).
    rewrite Z.add_0_l, <- (map_length row found), rows, !(map_app row). cbn [map].
    set (seen := map row points) in *. unfold equals, equals_key.
    destruct same as [new%Nat2Z.inj%first_at_end | old]; apply returns_value.
    - rewrite in_firsts in new. rewrite firsts_with_new, !map_app, rows by assumption.
      split; [|split; [easy | now apply incl_app, incl_cons]].
      unfold number_in. cbn [map]. rewrite first_at_last. f_equal. apply map_ext_in.
      intros x listed. now rewrite first_at_front by now apply in_firsts.
    - rewrite firsts_with_old, map_app; [easy|].
      destruct (in_dec Nat.eq_dec (row p) seen) as [listed | new]; [easy|].
      destruct old. unfold number_in. f_equal. apply first_at_end. now rewrite in_firsts.
  Qed.

  Lemma sites_is :
    embedding'sites metric servers = Done (map (number_in (firsts ss)) ss, site_table t ss).
  Proof.
    unfold embedding'sites, site_table. resolve.
    destruct (merge_is servers (incl_refl _)) as ([site_of found] & -> & -> & <- & kept). run.
    rewrite (collect_each (fun a => map (d t (row a)) (map row found))).
    { now rewrite (map_map row _ found). }
    intros a is_found. rewrite map_map, (collect_each (fun b => d t (row a) (row b))); [easy|].
    intros b also_found. now rewrite between_servers by auto.
  Qed.
End Sites.
