(** [nearest_among] gives the numbers of the servers that are closest to a request, in their order.

    The numbers are distinct, so its dict of distances is just the list of them. The least of these
    is attained, and a server is closest exactly if its distance equals the least. *)

From Rwgm Require Export Reasoning.

Lemma dict_of_distinct_keys {K V} `{Eq K} (l : list (K * V)) :
  NoDup (map fst l) -> dict_of l = Dict l.
Proof.
  unfold dict_of. intro distinct. f_equal. induction l as [|[k v] l IH] using rev_ind; [easy|].
  rewrite map_app in distinct. rewrite fold_left_app, (IH (NoDup_front _ _ distinct)).
  apply NoDup_remove_2 in distinct. cbn [fold_left fst snd].
  destruct (store_cases l k) as [(_ & _ & ->) | (a & old & b & _ & -> & _)]; [easy|].
  destruct distinct. rewrite app_nil_r, map_app. apply in_elt.
Qed.

(** Python's [min] gives an item that is no more than any. *)
Lemma min_is_attained (l : list Q) : l <> [] ->
  returns (min_1 l) (fun lowest => In lowest l /\ forall x, In x l -> lowest <= x).
Proof.
  destruct l as [|first l]; [easy|]. intros _. eexists. split; [reflexivity|].
  induction l as [|y l [listed lowest]] using rev_ind.
  { split; [now left|]. intros x [<- | []]. apply Qle_refl. }
  rewrite fold_left_app, app_comm_cons. set (so_far := fold_left _ l first) in *.
  cbn [fold_left]. unfold min_2. resolve.
  destruct (Qle_bool_spec so_far y); cbn [negb]; (split; [auto with datatypes|]).
  all: intros x [?%lowest | [<- | []]]%in_app_or; lra.
Qed.

(** A valid number is that of a server, and of its row. *)
Lemma numbered_server {Point} (row : Point -> nat) servers s :
  (0 <= s < Z.of_nat (length servers))%Z -> exists p,
  element servers s = Done p /\ In p servers /\ nth (Z.to_nat s) (map row servers) O = row p.
Proof.
  intro valid. destruct (nth_error servers (Z.to_nat s)) as [p|] eqn:there.
  - exists p. repeat split.
    + rewrite <- (Z2Nat.id s) by easy. now apply element_nat.
    + apply (nth_error_In _ _ there).
    + now apply nth_error_nth, map_nth_error.
  - apply nth_error_None in there. lia.
Qed.

(** Of the servers with the numbers [among], the numbers of those that are closest to [r]. *)
Definition tied (t : table) (ss : list nat) (among : list Z) (r : nat) : list Z :=
  filter (fun s => is_closest t (chosen O ss among) r (nth (Z.to_nat s) ss O)) among.

Lemma tied_in t ss among r s : In s (tied t ss among r)
  <-> In s among /\ is_closest t (chosen O ss among) r (nth (Z.to_nat s) ss O) = true.
Proof. unfold tied. now rewrite filter_In. Qed.

Lemma some_are_tied t ss among r : among <> [] -> tied t ss among r <> [].
Proof.
  intros nonempty none. set (lengths := map (d t r) (chosen O ss among)).
  assert (attained : In (least lengths) lengths) by (apply least_in; now destruct among).
  apply in_map_iff in attained as (y & lowest & listed).
  destruct (proj1 (in_map_iff _ _ _) listed) as (s & <- & candidate).
  apply (@in_nil _ s). rewrite <- none, tied_in, is_closest_iff, lowest.
  unfold lengths. auto using least_le, in_map.
Qed.

Lemma nearest_among_is {Point} (metric : Metric Point) t row all servers among r :
  measures metric t row all -> incl servers all -> In r all -> among <> [] -> NoDup among ->
  (forall s, In s among -> (0 <= s < Z.of_nat (length servers))%Z) ->
  discretization'nearest_among metric servers among r
  = Done (tied t (map row servers) among (row r)).
Proof.
  intros measured known requested nonempty distinct valid.
  set (far s := d t (row r) (nth (Z.to_nat s) (map row servers) O)).
  assert (every : filter (fun _ => true) among = among).
  { clear. induction among as [|s l IH]; cbn; congruence. }
  unfold discretization'nearest_among.
  cbv [contents iter_list getitem index_list values_0 items_0].
  rewrite (collect_is (fun _ => true) (fun s => (s, far s))), every.
  2: { intros s (p & -> & server & its_row)%valid%(numbered_server row). run.
       unfold far. now rewrite (has_distances _ _ _ _ measured), its_row by auto. }
  run. rewrite dict_of_distinct_keys by now rewrite map_map, map_id.
  run. rewrite map_map. cbn [snd].
  destruct (min_is_attained (map (fun s => far s) among)) as (lowest & -> & attained & below).
  { now destruct among. }
  run. rewrite (collect_is (fun pair => Qeq_bool (snd pair) lowest) fst).
  2: { intros [s length] _. unfold equals, equals_fraction. cbn [fst snd]. now destruct Qeq_bool. }
  f_equal. transitivity (filter (fun s => Qeq_bool (far s) lowest) among).
  { clear. induction among as [|s l IH]; cbn; [easy|]. destruct Qeq_bool; cbn; congruence. }
  apply filter_ext_in. intros s listed. apply eq_true_iff_eq.
  rewrite Qeq_bool_iff, is_closest_iff. fold (far s). split.
  - intro least. split; [apply in_map_iff; eauto|].
    intros ? (other & <- & candidate)%in_map_iff. rewrite least.
    apply below, (in_map far), candidate.
  - intros [_ closest]. apply Qle_antisym; [|apply below, (in_map far), listed].
    apply in_map_iff in attained as (best & <- & candidate). apply closest, in_map_iff. eauto.
Qed.

(** Ties go to the first. *)
Lemma lowest_is s others chance : online'lowest (s :: others) chance = Done s.
Proof. reflexivity. Qed.
