(** Greedy serves each request from a closest free server.

    It keeps the numbers of the free servers. Their rows are, in some order, the servers that the
    model has left, and being closest does not depend on the order. *)

From Rwgm Require Export PlayCode NearestCode.

Section Greedy.
  Context {Point : Type} (metric : Metric Point) (t : table) (row : Point -> nat).
  Variables (all servers : list Point).
  Hypothesis measured : measures metric t row all.
  Hypothesis known : incl servers all.

  Let ss := map row servers.
  Let valid (free : list Z) := forall s, In s free -> (0 <= s < Z.of_nat (length servers))%Z.
  (** The attributes of a [Greedy] object. *)
  Let state (free : list Z) := (metric, fair, online'lowest, servers, free).

  Lemma greedy_init_is : greedy'Greedy'__init__ metric servers fair online'lowest
                         = Done (state (range_1 (Z.of_nat (length servers)))).
  Proof. unfold greedy'Greedy'__init__. now rewrite (takes_points _ _ _ _ measured). Qed.

  Lemma greedy_serve_is free r : In r all -> free <> [] -> NoDup free -> valid free -> exists s,
    greedy'Greedy'serve metric fair online'lowest servers free r
    = Done (s, state (take same s free))
    /\ In s free /\ is_closest t (chosen O ss free) (row r) (nth (Z.to_nat s) ss O) = true.
  Proof.
    intros requested nonempty distinct in_range. unfold greedy'Greedy'serve. resolve.
    replace (length free =? 0)%nat with false by now destruct free.
    rewrite (takes_point _ _ _ _ measured) by easy. run.
    rewrite (nearest_among_is metric t row all) by easy. fold ss.
    pose proof (tied_in t ss free (row r)) as closest.
    destruct (tied t ss free (row r)) as [|s others] eqn:ties; [now apply some_are_tied in ties|].
    specialize (proj1 (closest s) (in_eq _ _)) as [unused best]. exists s. split; [|easy].
    run. rewrite lowest_is. run. unfold without, listed. now destruct in_dec.
  Qed.

  (** Any matcher that serves in that way gives a greedy matching of the servers that are left. *)
  Lemma greedy_run serve :
    (forall free r,
       serve (state free) r = greedy'Greedy'serve metric fair online'lowest servers free r) ->
    forall requests spare free unused,
    incl requests all -> (length requests <= spare)%nat -> (length requests <= length free)%nat ->
    NoDup free -> valid free -> Permutation (chosen O ss free) unused ->
    returns (serve_all (matcher spare serve (state free)) requests) (fun numbers =>
      length numbers = length requests /\ NoDup numbers /\ incl numbers free
      /\ is_greedy t unused (map row requests) (chosen O ss numbers) = true).
  Proof.
    intro serves. induction requests as [|r requests IH].
    all: intros spare free unused requested fuelled enough distinct in_range rows.
    { exists []. now repeat constructor. }
    apply incl_cons_inv in requested as [first later]. destruct spare as [|spare]; [easy|].
    destruct (greedy_serve_is free r) as (s & served & available & closest); try easy.
    { now destruct free. }
    cbn [serve_all matcher serve_1]. rewrite serves, served. run.
    pose proof (take_permutation same s free available) as taken.
    rewrite taken in distinct, enough. apply NoDup_cons_iff in distinct as [gone distinct].
    set (y := nth (Z.to_nat s) ss O) in *. apply is_closest_iff in closest.
    setoid_rewrite rows in closest.
    destruct (IH spare (take same s free) (take Nat.eq_dec y unused))
      as (numbers & -> & lengths & once & from_free & greedy); auto using le_S_n.
    - intros s' still%take_in. auto.
    - apply Permutation_cons_inv with y. rewrite <- take_permutation, <- rows by easy.
      symmetry. apply (Permutation_map (fun s => nth (Z.to_nat s) ss O) taken).
    - exists (s :: numbers). repeat split.
      + cbn [length]. now rewrite lengths.
      + constructor; auto.
      + intros s' [<- | still%from_free%take_in]; easy.
      + apply andb_true_intro. split; [now apply is_closest_iff | easy].
  Qed.

  Lemma greedy_answers {f : Fuel} requests :
    incl requests all -> (length requests <= f)%nat -> (length requests <= length servers)%nat ->
    returns (answers greedy'Greedy'by_default metric servers requests) (fun numbers =>
      is_assignment (length servers) (length requests) numbers
      /\ is_greedy t ss (map row requests) (chosen O ss numbers) = true).
  Proof.
    intros requested fuelled enough.
    unfold answers, greedy'Greedy'by_default, greedy'Greedy.
    rewrite greedy_init_is. set (free := range_1 _).
    assert (in_range : valid free).
    { unfold free. rewrite range_nat. intros ? (n & <- & ?%in_seq)%in_map_iff. lia. }
    unfold state. run. match goal with |- context [matcher _ ?method] => set (serve := method) end.
    destruct (greedy_run serve (fun _ _ => eq_refl) requests f free ss)
      as (numbers & served & lengths & once & from_free & greedy); try easy.
    - unfold free. now rewrite range_nat, map_length, seq_length.
    - unfold free. rewrite range_nat. apply (NoDup_map_inv Z.to_nat).
      rewrite map_map, (map_ext _ _ Nat2Z.id), map_id. apply seq_NoDup.
    - unfold free, ss. now rewrite <- (map_length row), chosen_range.
    - exists numbers. split; [easy|]. split; [|easy].
      unfold is_assignment, valid in *. auto.
  Qed.
End Greedy.

Theorem shipped_greedy_proof : shipped_greedy.
Proof.
  intros Point metric t row servers requests [measured [_ _ _ nonempty enough]%is_game_game].
  rewrite !map_length in *. exists (length requests). intros f fuelled.
  cbv beta. apply safe_always. unfold played, the_instance. run.
  rewrite (instance_is _ _ _ (takes_points _ _ _ _ measured) nonempty enough). run.
  eapply safe_weaken; [apply play_is_answers; [easy|] | intros numbers [_ greedy]; exact greedy].
  destruct (greedy_answers metric t row _ servers measured) with (f := f) (requests := requests)
    as (numbers & -> & greedy); auto with datatypes.
Qed.
