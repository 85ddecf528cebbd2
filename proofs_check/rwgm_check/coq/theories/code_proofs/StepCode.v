(** One step of the Python draws its leaf as the model's [step] does.

    The Python climbs to the first green ancestor and then walks down in a loop, where the model
    recurses on the pruned tree. Both come to [down]: a uniform green child, level after level.
    The Python writes a vertex as its path from the root and the model as its path to the root, so
    [rev] takes one to the other. *)

From Rwgm Require Export PathsCode ChanceCode.

(** * What each function computes *)

(** The entry is a leaf below [v] with an unused server. *)
Definition stocked (v : path) (entry : path * Z) : bool :=
  under (fst entry) v && (0 <? snd entry)%Z.
Definition green (free : dict path Z) (v : path) : bool := existsb (stocked v) (entries free).

Lemma greater_than_zero (n : Z) : greater n 0%Z = (0 <? n)%Z.
Proof. symmetry. apply Z.ltb_antisym. Qed.

Lemma differs_true (x y : path) : negb (equals x y) = true <-> x <> y.
Proof. now rewrite negb_true_iff, <- not_true_iff_false, equals_true. Qed.

Lemma is_green_is free v : step'is_green free v = Done (green free v).
Proof.
  unfold step'is_green, green. rewrite (collect_map (stocked v)).
  - run. unfold any_1. resolve. f_equal. induction (entries free); cbn; congruence.
  - intros [leaf n]. unfold stocked. rewrite is_below_is, greater_than_zero. run.
    now destruct (under leaf v), (0 <? n)%Z.
Qed.

(** [climb] stops at the first green ancestor. *)
Lemma climb_is free v top rest :
  filter (green free) (prefixes v) = top :: rest -> step'climb free v = Done top.
Proof.
  intro first. unfold step'climb. rewrite ancestors_is. run. resolve.
  rewrite (collect_is (green free) (fun u => u)), first; [easy|].
  intros u _. rewrite is_green_is. run. now destruct (green free u).
Qed.

(** [evenly] gives weight 1 to each child that lies on the way to an unused server. *)
Lemma evenly_is free v : exists children,
  step'evenly free v = Done (Dict (map (fun child => (child, 1%Z)) children)) /\ NoDup children
  /\ forall child, In child children <-> exists entry,
       In entry (entries free) /\ stocked v entry = true /\ fst entry <> v
       /\ firstn (S (length v)) (fst entry) = child.
Proof.
  unfold step'evenly. rewrite (collect_is (stocked v) fst).
  2: { intros [leaf n] _. unfold stocked. rewrite is_below_is, greater_than_zero. run.
       now destruct (under leaf v), (0 <? n)%Z. }
  run. resolve.
  rewrite (collect_is (fun x => negb (equals x v)) (fun x => (firstn (S (length v)) x, 1%Z))).
  2: { intros leaf _. rewrite <- upto_nat, Nat2Z.inj_succ. now destruct (equals leaf v). }
  run. set (odds := map _ _). destruct (dict_of_spec odds) as (distinct & sound & complete).
  destruct (dict_of odds) as [t]. cbn [entries] in *. exists (map fst t). repeat split.
  - do 2 f_equal. rewrite map_map. rewrite <- (map_id t) at 1. apply map_ext_in.
    now intros x (leaf & <- & _)%sound%in_map_iff.
  - assumption.
  - intros (x & <- & (leaf & <- & kept)%sound%in_map_iff)%in_map_iff.
    apply filter_In in kept as [listed other%differs_true].
    apply in_map_iff in listed as (entry & <- & []%filter_In). now exists entry.
  - intros (entry & listed & has & other%differs_true & <-). apply complete.
    unfold odds. rewrite map_map. apply in_map_iff. exists (fst entry). split; [easy|].
    apply filter_In. split; [|easy]. now apply in_map, filter_In.
Qed.

(** * One step *)

(** The leaves with a positive count are those of the model's unused servers. *)
Definition describes (free : dict path Z) (ss : list vertex) : Prop :=
  forall s, In s ss <-> exists n, In (rev s, n) (entries free) /\ (0 < n)%Z.

Lemma rev_injective (x y : path) : rev x = rev y -> x = y.
Proof. intro alike. now rewrite <- (rev_involutive x), alike, rev_involutive. Qed.

Section Step.
  Variables (free : dict path Z) (ss : list vertex) (h : nat).
  Hypotheses (described : describes free ss) (depth : forall s, In s ss -> length s = h).

  (** The green vertices of height j, and the model's way down from one of them. *)
  Let level j := map (skipn j) ss.
  Fixpoint down (j : nat) (u : vertex) : dist vertex :=
    match j with O => ret u | S j => bind (uniform (green_children (level j) u)) (down j) end.

  Lemma level_parent j : map parent (level j) = level (S j).
  Proof. unfold level. rewrite map_map. apply map_ext, parent_of_ancestor. Qed.

  Lemma ancestor_rev s j n : In s ss -> (j + n = h)%nat -> firstn n (rev s) = rev (skipn j s).
  Proof. intros ?%depth ?. rewrite firstn_rev. do 2 f_equal. lia. Qed.

  (** The stocked entries below a vertex are the model's servers below it. *)
  Lemma stocked_iff j u (P : path -> Prop) : (j + length u = h)%nat ->
    (exists entry, In entry (entries free) /\ stocked (rev u) entry = true /\ P (fst entry))
    <-> exists s, In s ss /\ skipn j s = u /\ P (rev s).
  Proof.
    intro height. unfold stocked, under. rewrite rev_length. split.
    - intros ([leaf n] & listed & [above%equals_true has%Z.ltb_lt]%andb_prop & holds).
      cbn [fst snd] in *. rewrite <- (rev_involutive leaf) in listed, above, holds.
      assert (unused : In (rev leaf) ss) by (apply described; eauto).
      rewrite (ancestor_rev _ j) in above by easy. eauto using rev_injective.
    - intros (s & unused & above & holds). destruct (proj1 (described s) unused) as (n & ? & ?).
      exists (rev s, n). cbn [fst snd].
      now rewrite andb_true_iff, equals_true, Z.ltb_lt, (ancestor_rev _ j), above.
  Qed.

  Lemma green_iff j u : (j + length u = h)%nat -> green free (rev u) = true <-> In u (level j).
  Proof.
    intros [to from]%(stocked_iff j u (fun _ => True)). unfold green, level.
    rewrite existsb_exists, in_map_iff. split.
    - intros (entry & ? & ?). destruct to as (s & ? & ? & _); eauto.
    - intros (s & ? & ?). destruct from as (entry & ? & ? & _); eauto.
  Qed.

  (** The model climbs to the first green ancestor, and goes down from there. *)
  Lemma first_green r : ss <> [] -> forall j, (j + length r = h)%nat -> exists k u rest,
    filter (green free) (prefixes (rev r)) = rev u :: rest
    /\ In u (level k) /\ (k + length u = h)%nat
    /\ forall f, E (down k u) f == E (step (level j) r) (fun v => E (down j v) f).
  Proof.
    intro nonempty. induction r as [|a p IH]; intros j height.
    all: pose proof (green_iff _ _ height) as G.
    - assert (root : In [] (level j)).
      { destruct ss as [|s ?] eqn:all; [easy|]. left. apply skipn_all2.
        rewrite depth by now left. cbn in height. lia. }
      exists j, [], []. apply G in root as is_green. cbn [rev] in *.
      cbn [prefixes length seq map filter]. rewrite firstn_nil, is_green, step_stays by easy.
      repeat split; [easy..|]. intro. now rewrite E_ret.
    - cbn [rev] in *. rewrite prefixes_child. cbn [filter step]. destruct in_dec as [here | absent].
      + rewrite (proj2 G here). exists j, (a :: p). eexists. repeat split; [easy..|].
        intro. now rewrite E_ret.
      + destruct (green free _); [tauto|]. cbn [length] in height.
        destruct (IH (S j)) as (k & u & rest & ? & ? & ? & alike); [lia|]. exists k, u, rest.
        repeat split; [easy..|]. intro f. rewrite alike, E_bind, level_parent.
        apply E_ext. intro. apply E_bind.
  Qed.

  Lemma evenly_at_leaf u : length u = h -> step'evenly free (rev u) = Done (Dict []).
  Proof.
    intro height. destruct (evenly_is free (rev u)) as ([|child ?] & -> & _ & members); [easy|].
    destruct (proj1 (stocked_iff O u (fun x => x <> rev u /\ firstn (S (length (rev u))) x = child)
                       height)) as (s & _ & <- & []); [apply members; now left | easy].
  Qed.

  (** Above the leaves, [evenly] lists the model's green children in some order. *)
  Lemma evenly_above j u : (S j + length u = h)%nat -> exists children,
    step'evenly free (rev u) = Done (Dict (map (fun child => (child, 1%Z)) children))
    /\ Permutation (map (@rev nat) children) (green_children (level j) u).
  Proof.
    intro height. destruct (evenly_is free (rev u)) as (children & -> & distinct & members).
    exists children. split; [easy|]. apply NoDup_Permutation.
    { apply (NoDup_map_inv (@rev nat)).
      now rewrite map_map, (map_ext _ _ (@rev_involutive nat)), map_id. }
    { apply green_children_distinct. }
    intro y. transitivity (In (rev y) children).
    { rewrite in_map_iff.
      split; [intros (x & <- & ?) | exists (rev y)]; now rewrite rev_involutive. }
    rewrite members, green_children_in, rev_length. unfold level. rewrite in_map_iff.
    rewrite (stocked_iff _ _ (fun x => x <> rev u /\ firstn (S (length u)) x = rev y) height).
    split.
    - intros (s & unused & above & _ & child). rewrite (ancestor_rev _ j) in child by (easy || lia).
      apply rev_injective in child as <-. rewrite parent_of_ancestor. eauto.
    - intros [(s & <- & unused) above]. rewrite parent_of_ancestor in above. exists s.
      repeat split; [easy.. | | apply ancestor_rev; [easy | lia]].
      intros ->%rev_injective. apply depth in unused. lia.
  Qed.

  Lemma pick_a_leaf_follows {spare : Fuel} chance j u :
    In u (level j) -> (j + length u = h)%nat -> (j < spare)%nat ->
    follows (step'pick_a_leaf free (rev u) chance step'evenly) (down j u)
            (fun leaf y => leaf = rev y /\ In y ss).
  Proof.
    intros is_green height enough. unfold step'pick_a_leaf, while_loop, fuel.
    apply (follows_then (R := fun leaf y => leaf = rev y /\ In y ss) (p := down j u) (fun y => y));
      [|easy | eauto].
    revert u spare is_green height enough.
    induction j as [|j IH]; intros u [|spare] is_green height enough; try lia; cbn [rounds down].
    - rewrite evenly_at_leaf by easy. apply follows_ret. split; [easy|].
      now apply in_map_iff in is_green as (s & <- & ?).
    - apply (follows_bind
               (R := fun state y => state = (true, rev y) /\ In y (level j) /\ parent y = u)).
      2: { intros ? y (-> & below & <-). apply IH; [easy | | lia].
           apply in_map_iff in below as (s & <- & ?%depth). rewrite skipn_length. lia. }
      destruct (evenly_above j u height) as (children & -> & alike).
      assert (nonempty : children <> []).
      { intros ->. apply Permutation_nil in alike. revert alike.
        apply green_children_nonempty. now rewrite level_parent. }
      run. resolve. run. replace (negb _) with false by now destruct children.
      rewrite !map_map. cbn [fst snd]. rewrite map_id.
      apply (follows_then (@rev nat) _ _ _ (weighted_evenly chance children nonempty)).
      + intro g. rewrite !E_uniform, <- (sum_permutation _ _ _ alike).
        now rewrite <- (Permutation_length alike), sum_map, map_length.
      + intros i child [drawn listed]. rewrite drawn. eexists.
        split; [reflexivity|]. rewrite rev_involutive, <- green_children_in, <- alike.
        auto using in_map.
  Qed.

  Lemma step_follows {spare : Fuel} chance request :
    ss <> [] -> length request = h -> (h < spare)%nat ->
    follows (step'step free request chance step'evenly) (step ss (rev request))
            (fun leaf y => leaf = rev y /\ In y ss).
  Proof.
    intros nonempty height enough.
    destruct (first_green (rev request) nonempty O) as (k & u & rest & first & ? & ? & alike).
    { now rewrite rev_length. }
    rewrite rev_involutive in first. unfold step'step. rewrite (climb_is _ _ _ _ first). run.
    apply (follows_law (down k u)); [|apply pick_a_leaf_follows; easy || lia].
    intro g. rewrite alike. unfold level. cbn [skipn]. rewrite map_id.
    apply E_ext. intro. apply E_ret.
  Qed.
End Step.
