(** Dicts that hold counts. A key that is absent counts as 0.

    A [Counter], and each loop that adds to the counts, is a [tally] of keys with amounts. *)

From Rwgm Require Export Reasoning.

Section Counts.
  Context {K : Type} `{Eq K}.
  Implicit Types (t : dict K Z) (k : K) (ks : list K) (l : list (K * Z)).

  Definition keys t : list K := map fst (entries t).
  Definition amount t k : Q := inject_Z (get_2 t k 0%Z).

  (** * Reading *)

  Lemma get_absent t k : ~ In k (keys t) -> get_2 t k 0%Z = 0%Z.
  Proof.
    unfold get_2, keys. destruct (store_cases (entries t) k) as [[-> _] | (a & n & b & _ & -> & _)].
    - easy.
    - intros []. rewrite map_app. apply in_elt.
  Qed.

  Lemma getitem_present t k : In k (keys t) -> getitem t k = Done (get_2 t k 0%Z).
  Proof.
    resolve. unfold get_2.
    now destruct (store_cases (entries t) k) as [(_ & absent & _) | (a & n & b & -> & _)].
  Qed.

  Lemma entries_by_key t :
    NoDup (keys t) -> entries t = map (fun k => (k, get_2 t k 0%Z)) (keys t).
  Proof.
    intro distinct. unfold keys. rewrite map_map, <- (map_id (entries t)) at 1. apply map_ext_in.
    intros [k n] entry. unfold get_2. cbn [fst]. now rewrite (lookup_in _ k n).
  Qed.

  (** * Adding to the counts *)

  Definition bump t k (n : Z) : dict K Z := Dict (store (entries t) k (get_2 t k 0 + n)%Z).
  Definition tally t l : dict K Z := fold_left (fun t kn => bump t (fst kn) (snd kn)) l t.
  (** The total of the amounts, each times the weight of its key. *)
  Definition weighed (w : K -> Q) l : Q := sum (fun kn => w (fst kn) * inject_Z (snd kn)) l.
  (** The weight that is 1 on [k], and 0 elsewhere. *)
  Definition only k k' : Q := if same k' k then 1 else 0.

  Lemma bump_keys t k n k' : In k' (keys (bump t k n)) <-> In k' (keys t) \/ k = k'.
  Proof.
    unfold keys, bump. cbn [entries].
    destruct (store_cases (entries t) k) as [(_ & _ & ->) | (a & old & b & _ & split & ->)].
    2: rewrite split.
    all: rewrite !map_app, !in_app_iff; cbn; tauto.
  Qed.

  Lemma bump_weighed w t k n :
    weighed w (entries (bump t k n)) == weighed w (entries t) + w k * inject_Z n.
  Proof.
    unfold weighed, bump, get_2. cbn [entries].
    destruct (store_cases (entries t) k) as [(-> & _ & ->) | (a & old & b & -> & split & ->)].
    2: rewrite split.
    all: rewrite !sum_app; cbn [sum fst snd]; rewrite inject_Z_plus; ring.
  Qed.

  Lemma tally_distinct l t : NoDup (keys t) -> NoDup (keys (tally t l)).
  Proof.
    revert t. induction l as [|kn l IH]; intros t distinct; [easy|]. now apply IH, store_distinct.
  Qed.

  Lemma tally_keys l t k : In k (keys (tally t l)) <-> In k (keys t) \/ In k (map fst l).
  Proof.
    revert t. unfold tally. induction l as [|kn l IH]; intro t; cbn [fold_left map In]; [tauto|].
    rewrite IH, bump_keys. tauto.
  Qed.

  Lemma tally_weighed w l t :
    weighed w (entries (tally t l)) == weighed w (entries t) + weighed w l.
  Proof.
    revert t. unfold tally. induction l as [|kn l IH]; intro t; cbn [fold_left].
    - cbn [weighed sum]. ring.
    - rewrite IH, bump_weighed. unfold weighed. cbn [sum]. ring.
  Qed.

  Lemma sum_only k ks : NoDup ks -> sum (only k) ks == if in_dec same k ks then 1 else 0.
  Proof.
    induction 1 as [|k' ks new _ IH]; [easy|]. cbn [sum].
    rewrite IH. unfold only.
    destruct (in_dec same k (k' :: ks)) as [there | there], (same k' k), (in_dec same k ks);
      cbn in there; try reflexivity; exfalso; intuition congruence.
  Qed.

  Lemma amount_weighed t k : NoDup (keys t) -> amount t k == weighed (only k) (entries t).
  Proof.
    intro distinct. unfold weighed. rewrite (entries_by_key t distinct), sum_map. cbn [fst snd].
    rewrite (sum_eq _ (fun k' => amount t k * only k k')).
    - rewrite sum_scale, sum_only by easy. destruct in_dec; [ring|].
      unfold amount. now rewrite get_absent.
    - intros k' _. unfold only, amount. destruct same as [-> | _]; ring.
  Qed.

  Lemma tally_amount l t k :
    NoDup (keys t) -> amount (tally t l) k == amount t k + weighed (only k) l.
  Proof. intro. now rewrite !amount_weighed, tally_weighed by auto using tally_distinct. Qed.

  (** A loop whose rounds add to the counts, and keep the keys that they need. *)
  Lemma loop_tally {A} (changes : A -> list (K * Z)) (items : list A) round t :
    (forall t' x, In x items -> incl (keys t) (keys t') ->
                  round t' x = Done (tally t' (changes x))) ->
    for_loop items t round = Done (tally t (flat_map changes items)).
  Proof.
    revert t. induction items as [|x items IH]; intros t adds; [easy|]. cbn [for_loop flat_map].
    rewrite adds by auto with datatypes. run. rewrite IH.
    - unfold tally. now rewrite fold_left_app.
    - intros t' y later kept. apply adds; [now right|]. intros k old. apply kept, tally_keys. auto.
  Qed.

  Lemma weighed_flat_map {A} w (changes : A -> list (K * Z)) items :
    weighed w (flat_map changes items) == sum (fun x => weighed w (changes x)) items.
  Proof.
    unfold weighed. induction items as [|x items IH]; [easy|]. cbn [flat_map sum].
    now rewrite sum_app, IH.
  Qed.

  (** * Counters *)

  Lemma counter_tally ks : Counter_1 ks = tally (Dict []) (map (fun k => (k, 1%Z)) ks).
  Proof.
    unfold Counter_1. generalize (@Dict K Z []). induction ks as [|k ks IH]; [easy|].
    intro t. apply IH.
  Qed.

  Lemma counter_keys ks k : In k (keys (Counter_1 ks)) <-> In k ks.
  Proof. rewrite counter_tally, tally_keys, map_map, map_id. cbn. tauto. Qed.

  Lemma counter_weighed w ks : weighed w (entries (Counter_1 ks)) == sum w ks.
  Proof.
    rewrite counter_tally, tally_weighed, Qplus_0_l. unfold weighed. rewrite sum_map.
    apply sum_eq. intros. apply Qmult_1_r.
  Qed.

  Lemma counter_amount ks k : amount (Counter_1 ks) k == sum (only k) ks.
  Proof.
    rewrite <- counter_weighed. apply amount_weighed. rewrite counter_tally.
    apply tally_distinct, NoDup_nil.
  Qed.

  (** * A dict comprehension *)

  (** [{k: f(k) for k in ks}]. *)
  Lemma tabulated (f : K -> Z) ks : let t := dict_of (map (fun k => (k, f k)) ks) in
    NoDup (keys t) /\ (forall k, In k (keys t) <-> In k ks)
    /\ forall k, In k ks -> get_2 t k 0%Z = f k.
  Proof.
    intro t. destruct (dict_of_spec (map (fun k => (k, f k)) ks)) as (distinct & sound & all).
    fold t in distinct, sound, all. rewrite map_map, map_id in all. repeat split; [easy | | |].
    - now intros (kn & <- & (k' & <- & there)%sound%in_map_iff)%in_map_iff.
    - apply all.
    - intros k ([k' n] & <- & entry)%all%in_map_iff. unfold get_2. cbn [fst].
      rewrite (lookup_in _ k' n) by easy. now apply sound, in_map_iff in entry as (? & [= -> ] & _).
  Qed.
End Counts.
