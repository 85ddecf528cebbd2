(** [tau] and [optimal_turns] are the model's τ, and its totals by height.

    The code keeps min(S_u, R_u) for the vertices with both a server and a request below them, and
    takes each one's from its parent's. The model sums over the vertices with a request below them.
    The sums agree, because the number is 0 at the vertices that the code leaves out. *)

From Rwgm Require Export OnTreeCode BelowCode TurningPoints.

(** * Sums over the keys of a dict *)

(** If [test] picks out the keys that are among the vertices [us], the two sums are the same. *)
Lemma sum_by_keys (t : dict (list nat) Z) test us : NoDup (keys t) -> NoDup us ->
  (forall u, In (rev u) (keys t) -> test (rev u) = true <-> In u us) ->
  sum (amount t) (filter test (keys t)) == sum (fun u => amount t (rev u)) us.
Proof.
  intros distinct once picks. rewrite <- (sum_map (amount t) (@rev nat)).
  rewrite (sum_permutation _ _ (filter (listed (keys t)) (map (@rev nat) us))).
  - induction (map _ us) as [|p l IH]; [easy|]. cbn [filter]. unfold listed at 1.
    destruct in_dec as [_ | absent]; cbn [sum]; rewrite IH; [easy|].
    unfold amount. rewrite (get_absent t p absent). ring.
  - apply NoDup_Permutation; try apply NoDup_filter; [easy | |].
    { apply (NoDup_map_inv (@rev nat)).
      now rewrite map_map, (map_ext _ _ (@rev_involutive nat)), map_id. }
    intro p. rewrite <- (rev_involutive p), !filter_In, in_map_iff. setoid_rewrite rev_same.
    unfold listed. destruct in_dec as [key | absent]; [|easy]. rewrite (picks _ key).
    split; [intros [_ picked]; eauto | now intros [(u & -> & picked) _]].
Qed.

(** * Vertices with a request below them *)

Lemma reaches_parent leaves a u : reaches leaves (a :: u) -> reaches leaves u.
Proof.
  intros (v & listed & j & above). exists v. split; [easy|]. exists (S j).
  now rewrite <- parent_of_ancestor, above.
Qed.

(** A vertex's depth tells its height. *)
Lemma vertices_by_depth x h u : is_tree x = true -> (h <= height x)%nat ->
  reaches (requests x) u -> In u (vertices x h) <-> (length u + h = height x)%nat.
Proof.
  intros tree low (r & requested & above%ancestor_by_depth). split; [now apply vertex_depth|].
  intro depth. apply vertices_in. exists r. split; [|easy]. rewrite <- above. f_equal.
  rewrite (request_depth (is_tree_game x tree) r requested). lia.
Qed.

(** The path [p] from the root leads to a child of [u]. *)
Definition is_child (u : vertex) (p : list nat) : bool :=
  match rev p with [] => false | _ :: above => if veq above u then true else false end.

(** τ(u) from a dict [room] that holds min(S_u, R_u). *)
Lemma tau_by_keys x room h u : is_tree x = true -> (h <= height x)%nat -> In u (vertices x h) ->
  NoDup (keys room) -> (forall v, In (rev v) (keys room) -> reaches (requests x) v) ->
  (forall v, amount room (rev v) == inside x v) ->
  amount room (rev u) - sum (amount room) (filter (is_child u) (keys room)) == tau x h u.
Proof.
  intros tree low depth%(vertex_depth x h u tree low) distinct reached holds.
  unfold tau. apply Qminus_comp; [easy|]. destruct h as [|h].
  - rewrite (sum_by_keys room _ []); [easy | easy | constructor |].
    intros v (r & deep%(request_depth (is_tree_game x tree)) & j & above)%reached.
    apply (f_equal (@length nat)) in above. rewrite skipn_length in above.
    unfold is_child. rewrite rev_involutive. destruct v as [|a v]; [easy|].
    destruct veq as [-> | _]; [|easy]. cbn [length] in above. lia.
  - rewrite (sum_by_keys room _ (green_children (vertices x h) u));
      auto using sum_eq, green_children_distinct.
    intros v key%reached. rewrite green_children_in, vertices_by_depth by (easy || lia).
    unfold is_child. rewrite rev_involutive. destruct v as [|a v]; cbn [length parent tl].
    + split; [easy | lia].
    + destruct veq as [-> | other]; [|easy]. repeat split. lia.
Qed.

(** * The code *)

(** The dict holds τ, and its keys are vertices with a request below them. *)
Record holds_tau (x : instance) (t : dict (list nat) Z) : Prop := {
  keys_distinct : NoDup (keys t);
  keys_reached u : In (rev u) (keys t) -> reaches (requests x) u;
  amount_is_tau h u : (h <= height x)%nat -> In u (vertices x h) -> amount t (rev u) == tau x h u }.

(** What a vertex takes from its parent. *)
Definition deduction (entry : list nat * Z) : list (list nat * Z) :=
  match rev (fst entry) with [] => [] | _ :: above => [(rev above, (- snd entry)%Z)] end.

(** In all, a vertex loses the amounts of its children. *)
Lemma deductions_weighed u room : NoDup (keys room) ->
  weighed (only (rev u)) (flat_map deduction (entries room))
  == - sum (amount room) (filter (is_child u) (keys room)).
Proof.
  intro distinct. rewrite weighed_flat_map, (entries_by_key room distinct), sum_map. clear distinct.
  induction (keys room) as [|p l IH]; [easy|]. cbn [sum filter]. rewrite IH.
  unfold deduction, is_child at 2, weighed, only. cbn [fst snd].
  destruct (rev p) as [|a v]; cbn [sum fst snd]; [ring|].
  rewrite inject_Z_opp. fold (amount room p).
  destruct same as [alike | alike]; rewrite rev_same in alike.
  all: destruct veq; try easy; cbn [sum]; ring.
Qed.

Lemma upto_parent (p : list nat) a : upto (p ++ [a]) (-1) = p.
Proof.
  unfold upto, position. rewrite last_length. cbn [Z.ltb Z.compare].
  replace (Z.to_nat _) with (length p + 0)%nat by lia. rewrite firstn_app_2. apply app_nil_r.
Qed.

Lemma tau_from_counts_is x : is_tree x = true ->
  returns (turns'tau_from_counts (Counter_1 (paths (servers x))) (Counter_1 (paths (requests x))))
          (holds_tau x).
Proof.
  intro tree. unfold turns'tau_from_counts.
  destruct (below_is (servers x)) as (of_servers & -> & _ & server_keys & server_counts).
  destruct (below_is (requests x)) as (of_requests & -> & _ & request_keys & request_counts).
  set (fewer p := Z.min (get_2 of_servers p 0%Z) (get_2 of_requests p 0%Z)).
  run. rewrite (collect_is (listed (keys of_servers)) (fun p => (p, fewer p))).
  2: { intros p key. change (holds_item of_servers p) with (listed (keys of_servers) p).
       unfold listed. destruct in_dec; [|easy]. rewrite !getitem_present by easy. run.
       do 3 f_equal. unfold fewer, min_2. resolve. destruct Z.leb eqn:order; cbn [negb]; lia. }
  run. set (both := filter _ _). destruct (tabulated fewer both) as (distinct & its_keys & values).
  set (room := dict_of _) in *.
  assert (room_keys : forall u,
    In (rev u) (keys room) <-> reaches (requests x) u /\ reaches (servers x) u).
  { intro u. unfold both, listed in its_keys. rewrite its_keys, filter_In.
    rewrite <- request_keys, <- server_keys. now destruct in_dec. }
  assert (holds : forall u, amount room (rev u) == inside x u).
  { intro u. apply inject_Z_injective. rewrite Nat2Z.inj_min.
    destruct (in_dec same (rev u) (keys room)) as [key%its_keys | absent].
    - now rewrite values, <- server_counts, <- request_counts.
    - rewrite (get_absent room _ absent). rewrite room_keys in absent.
      destruct (in_dec same (rev u) (keys of_servers)) as [key | key]; rewrite server_keys in key.
      + rewrite (none_below (requests x)) by tauto. cbn [length]. lia.
      + rewrite (none_below (servers x)) by easy. cbn [length]. lia. }
  rewrite (loop_tally deduction).
  2: { intros t [p n] entry%(in_map fst) kept. unfold deduction. cbn [fst snd] in *.
       destruct p as [|a p _] using rev_ind; [easy|]. rewrite rev_unit, upto_parent, rev_involutive.
       rewrite getitem_present; [resolve; now rewrite last_length|].
       rewrite <- (rev_involutive (p ++ _)), rev_unit in entry. apply room_keys in entry as [].
       apply kept. rewrite <- (rev_involutive p). apply room_keys. eauto using reaches_parent. }
  eexists. split; [reflexivity|]. resolve. split.
  - now apply tally_distinct.
  - intros u [key | (change & at_u & ([p n] & entry & deducted)%in_flat_map)%in_map_iff]%tally_keys.
    { now apply room_keys. }
    apply (in_map fst) in entry. unfold deduction in deducted. cbn [fst] in *.
    rewrite <- (rev_involutive p) in entry. apply room_keys in entry as [reached _].
    destruct (rev p) as [|a v]; [easy|]. destruct deducted as [<- | []].
    apply rev_same in at_u as <-. now apply reaches_parent in reached.
  - intros h u low listed. rewrite tally_amount, deductions_weighed by easy.
    apply tau_by_keys; try easy. intro v. now rewrite room_keys.
Qed.

Section Instance.
  Variables (x : instance) (metric : Metric (list nat)).
  Hypothesis tree : is_tree x = true.
  Hypothesis a_tree : hst'as_tree metric = Done metric.
  Hypothesis finds : forall p, leaf_1 metric p = Done p.
  Let played_on := Build_Instance' _ metric (paths (servers x)) (paths (requests x)).

  Lemma height_is : hst'height played_on = height_0 metric.
  Proof. unfold hst'height. cbn [played_on Instance'metric]. now rewrite a_tree. Qed.

  Lemma leaves_is : hst'leaves played_on = Done (paths (servers x), paths (requests x)).
  Proof.
    unfold hst'leaves. cbn [played_on Instance'metric]. rewrite a_tree. run.
    rewrite !(collect_map (fun p => p)) by (intro; now rewrite finds). now rewrite !map_id.
  Qed.

  (** Dropping the keys whose amount is 0 changes no amount. *)
  Lemma tau_is : returns (turns'tau played_on) (holds_tau x).
  Proof.
    unfold turns'tau. rewrite leaves_is. run.
    destruct (tau_from_counts_is x tree) as (t & -> & [distinct reached amounts]).
    resolve. run. set (turning p := negb (get_2 t p 0 =? 0)%Z).
    match goal with |- context [collect ?items ?each] => assert (nonzero :
      collect items each = Done (map (fun p => (p, get_2 t p 0%Z)) (filter turning (keys t)))) end.
    { rewrite (entries_by_key t distinct). induction (keys t) as [|p l IH] in |- *; [easy|].
      cbn [map collect filter]. rewrite IH. fold (turning p). now destruct (turning p). }
    rewrite nonzero. eexists. split; [reflexivity|].
    destruct (tabulated (fun p => get_2 t p 0%Z) (filter turning (keys t)))
      as (once & its_keys & values).
    set (result := dict_of _) in *. split; [easy | |].
    - intros u [key _]%its_keys%filter_In. auto.
    - intros h u low listed. rewrite <- amounts by easy. apply inject_Z_injective.
      destruct (in_dec same (rev u) (keys result)) as [key%its_keys | absent]; [auto|].
      rewrite (get_absent result _ absent). rewrite its_keys, filter_In in absent.
      destruct (in_dec same (rev u) (keys t)); [|now rewrite get_absent].
      unfold turning in absent. destruct (Z.eqb_spec (get_2 t (rev u) 0%Z) 0); [easy | tauto].
  Qed.

  Lemma by_height_is t : holds_tau x t ->
    returns (turns'by_height t (Z.of_nat (height x))) (fun result => length result = S (height x)
      /\ forall h, (h <= height x)%nat -> inject_Z (nth h result 0%Z) == optimal_turns x h).
  Proof.
    intros [distinct reached amounts]. unfold turns'by_height.
    set (at_height (h : Z) (p : list nat) :=
      equals (Z.of_nat (height x) - Z.of_nat (length p))%Z h).
    set (total h := sum_1 (map (fun p => get_2 t p 0%Z) (filter (at_height h) (keys t)))).
    rewrite (collect_map total).
    2: { intro h. rewrite (collect_is (at_height h) (fun p => get_2 t p 0%Z)); [easy|].
         intros p key. rewrite getitem_present by easy. unfold at_height. resolve.
         now destruct equals. }
    eexists. split; [reflexivity|]. resolve.
    rewrite Z.add_1_r, <- Nat2Z.inj_succ, range_nat, map_map, map_length, seq_length.
    split; [easy|]. intros h low.
    erewrite nth_error_nth by (apply map_nth_error, (nth_error_nth' _ O); rewrite seq_length; lia).
    rewrite seq_nth by lia. unfold optimal_turns.
    rewrite <- (sum_eq _ _ _ (fun u => amounts h u low)).
    rewrite <- (sum_by_keys t (at_height (Z.of_nat h))); [| easy | apply NoDup_nodup |].
    - unfold total, sum_1, sum_2. cbn [Nat.add].
      induction (filter _ _) as [|p l IH] using rev_ind; [easy|].
      rewrite map_app, fold_left_app, sum_app, <- IH. cbn [map fold_left sum]. resolve.
      rewrite inject_Z_plus. unfold amount. ring.
    - intros u key%reached. unfold at_height.
      rewrite equals_true, vertices_by_depth, rev_length by easy. lia.
  Qed.
End Instance.

Theorem shipped_optimal_turns_proof : shipped_optimal_turns.
Proof.
  intros x lam tree large.
  destruct (on_hst_is x lam tree large) as (metric & -> & a_tree & its_height & finds).
  run. unfold turns'optimal_turns. destruct (tau_is x metric tree a_tree finds) as (t & -> & holds).
  split.
  - exists t. split; [easy | apply holds].
  - rewrite height_is, its_height by easy. now apply by_height_is.
Qed.
