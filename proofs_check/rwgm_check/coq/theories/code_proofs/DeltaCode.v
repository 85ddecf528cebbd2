(** The function [delta] is Lemma 6's δ: over the distinct requested points, the total excess of
    requests over servers. The code's [Counter] lists those points in another order than the model,
    which does not change the sum. *)

From Rwgm Require Export UniformCode InstanceCode.

Section Counting.
  Context {K : Type} `{Eq K}.

  Lemma lookup_after_store {V} (l : list (K * V)) k v k' :
    lookup (store l k v) k' = if same k' k then Some v else lookup l k'.
  Proof.
    induction l as [|[key old] l IH]; [easy|]. cbn [store]. destruct (same k key); cbn [lookup].
    all: rewrite ?IH; repeat destruct same; congruence.
  Qed.

  Lemma keys_after_store {V} (l : list (K * V)) k v k' :
    In k' (map fst (store l k v)) <-> In k' (map fst l) \/ k = k'.
  Proof.
    induction l as [|[key old] l IH]; cbn; [tauto|]. destruct same as [<- | other]; cbn; tauto.
  Qed.

  (** A [Counter] has each item of the list once, with the number of times that it occurs. *)
  Lemma counter_counts (l : list K) : let t := Counter_1 l in
    NoDup (map fst (entries t)) /\ (forall k, In k (map fst (entries t)) <-> In k l)
    /\ forall k, get_2 t k 0%Z = count_1 l k.
  Proof.
    unfold Counter_1, count_1. induction l as [|x l (distinct & keys & counts)] using rev_ind.
    - split; [constructor | easy].
    - rewrite fold_left_app. cbn [fold_left entries]. split; [now apply store_distinct|].
      split; intro k.
      + rewrite keys_after_store, keys, in_app_iff. cbn [In]. tauto.
      + unfold get_2 at 1. cbn [entries]. rewrite lookup_after_store, count_occ_app.
        destruct (same k x) as [-> | other].
        * rewrite counts, count_occ_cons_eq by easy. cbn [count_occ]. lia.
        * rewrite count_occ_cons_neq, Nat.add_0_r by congruence. apply counts.
  Qed.
End Counting.

Lemma sum_of_counts (l : list nat) : sum_1 (map Z.of_nat l) = Z.of_nat (list_sum l).
Proof.
  unfold sum_1, sum_2. resolve. rewrite fold_symmetric by (intros; lia).
  induction l as [|n l IH]; [easy|]. cbn [map fold_right]. rewrite IH. apply eq_sym, Nat2Z.inj_add.
Qed.

Lemma delta_is (metric : Metric Label) ss rs : let leaves := map (fun p => [p]) in
  partners'delta (Build_Instance' Label metric ss rs)
  = Done (Z.of_nat (delta (leaves ss) (leaves rs))).
Proof.
  intro leaves. unfold partners'delta, delta. resolve. cbn [Instance'servers Instance'requests].
  destruct (counter_counts rs) as (distinct & keys & counts). unfold get_2 in counts.
  set (counted := entries (Counter_1 rs)) in *.
  set (excess v := (count_occ veq (leaves rs) v - count_occ veq (leaves ss) v)%nat).
  assert (injective : forall p q : Label, [p] = [q] -> p = q) by congruence.
  rewrite <- (map_id counted), (collect_every _ (fun entry => Z.of_nat (excess [fst entry]))).
  - run. rewrite <- map_map, sum_of_counts. do 2 f_equal.
    rewrite <- (map_map (fun entry => [fst entry]) excess), <- (map_map fst (fun p => [p])).
    apply Permutation_list_sum, Permutation_map, NoDup_Permutation.
    + apply (NoDup_map_inv (hd O)). now rewrite map_map, map_id.
    + apply NoDup_nodup.
    + intro v. unfold leaves. rewrite nodup_In.
      split; apply incl_map; intro p; apply keys.
  - intros [p n] entry. specialize (counts p). rewrite (lookup_in _ _ _ distinct entry) in counts.
    subst n. unfold excess, leaves, count_1, max_2. resolve. run.
    rewrite <- !(count_occ_map _ same veq injective). do 2 f_equal.
    match goal with |- context [(?a <=? ?b)%Z] => destruct (Z.leb_spec a b) end; run; lia.
Qed.

(** A leaf of height 1 is its one label. *)
Lemma points_as_leaves l :
  (forall v, In v l -> length v = 1%nat) -> map (fun p => [p]) (points l) = l.
Proof.
  intro depths. unfold points. rewrite map_map, <- map_id. apply map_ext_in.
  now intros [|p [|]] depth%depths.
Qed.

Theorem shipped_delta_proof : shipped_delta.
Proof.
  intros x [tree star%Nat.eqb_eq]%andb_prop. unfold on_uniform, the_instance.
  destruct (is_tree_game x tree) as [of_server of_request enough]. rewrite star in *.
  destruct uniform_is as (metric & -> & placed & _). run. rewrite instance_is.
  - run. now rewrite delta_is, !points_as_leaves.
  - apply placed.
  - unfold points. rewrite map_length. now apply is_tree_nonempty.
  - unfold points. now rewrite !map_length.
Qed.
