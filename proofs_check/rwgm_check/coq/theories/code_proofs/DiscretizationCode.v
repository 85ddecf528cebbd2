(** Lemma 2's MAI, as shipped, answers as MA does on the moved requests.

    With its default ties, [g] gives the lowest number of a closest server. So [_MAI] passes on to
    MA the first of the servers that are closest to each request. *)

From Rwgm Require Export NearestCode RelayCode.

Lemma chosen_all {A} (default : A) l : chosen default l (range_1 (Z.of_nat (length l))) = l.
Proof.
  unfold chosen. rewrite range_nat, map_map.
  rewrite (map_ext _ (fun i => nth i l default)) by (intro; now rewrite Nat2Z.id).
  induction l as [|x l IH]; [easy|]. cbn [length seq map nth]. rewrite <- seq_shift, map_map.
  now f_equal.
Qed.

Lemma filter_of_map {A B} (f : A -> B) test l :
  filter test (map f l) = map f (filter (fun x => test (f x)) l).
Proof. induction l as [|x l IH]; cbn; [easy|]. destruct test; cbn; congruence. Qed.

Section Discretized.
  Context {Point : Type} {metric : Metric Point} {t : table} {row : Point -> nat}.
  Context {servers requests : list Point}.
  Hypothesis on_metric : is_game_on metric t row servers requests.
  Notation ss := (map row servers).
  Notation nearest := (nearest t row servers).
  Notation numbers := (range_1 (Z.of_nat (length servers))).

  Let measured : measures metric t row (servers ++ requests) := proj1 on_metric.

  Lemma number_is_valid s : In s numbers -> (0 <= s < Z.of_nat (length servers))%Z.
  Proof. rewrite range_nat. intros (i & <- & ?%in_seq)%in_map_iff. lia. Qed.

  Lemma some_number : numbers <> [].
  Proof.
    pose proof (game_nonempty _ _ _ (is_game_game _ _ _ (proj2 on_metric))) as nonempty.
    rewrite range_nat. now destruct servers.
  Qed.

  (** The nearest server is the one with the first of the tied numbers. *)
  Lemma first_tied r : exists s others,
    tied t ss numbers (row r) = s :: others /\ element servers s = Done (nearest r).
  Proof.
    assert (closest : filter (fun p => is_closest t ss (row r) (row p)) servers
                      = chosen r servers (tied t ss numbers (row r))).
    { set (test := is_closest t ss (row r)). rewrite <- (chosen_all r servers) at 1.
      unfold chosen at 1. rewrite filter_of_map. apply f_equal, filter_ext_in.
      intros s valid%number_is_valid. rewrite <- (map_length row servers), chosen_all.
      rewrite <- (map_nth row). apply (f_equal test), nth_indep. rewrite map_length. lia. }
    pose proof (some_are_tied t ss numbers (row r) some_number) as some.
    pose proof (tied_in t ss numbers (row r)) as listed. unfold Shipped.nearest. rewrite closest.
    destruct (tied t ss numbers (row r)) as [|s others]; [easy|]. exists s, others. split; [easy|].
    destruct (proj1 (listed s) (in_eq _ _)) as [valid%number_is_valid _].
    rewrite <- (Z2Nat.id s) at 1 by easy. apply element_nat, nth_error_nth'. lia.
  Qed.

  Lemma nearest_is_a_server r : In (nearest r) servers.
  Proof.
    destruct (first_tied r) as (s & others & first & found).
    pose proof (in_eq s others) as listed. rewrite <- first in listed.
    apply tied_in in listed as [(p & there & server & _)%number_is_valid%(numbered_server row) _].
    congruence.
  Qed.

  (** Its row is the model's g. *)
  Lemma nearest_row r : row (nearest r) = Paper.g t ss (row r).
  Proof. unfold Shipped.nearest, Paper.g. rewrite filter_of_map. now destruct filter. Qed.

  Lemma g_is r chance : In r requests ->
    returns (discretization'g metric servers r chance online'lowest)
            (fun s => element servers s = Done (nearest r)).
  Proof.
    intro requested. destruct (first_tied r) as (s & others & first & found).
    exists s. split; [|easy]. unfold discretization'g. resolve.
    rewrite (nearest_among_is _ _ _ _ _ _ _ measured), first;
      auto using some_number, number_is_valid with datatypes.
    apply (NoDup_map_inv Z.to_nat).
    rewrite range_nat, map_map, (map_ext _ _ Nat2Z.id), map_id. apply seq_NoDup.
  Qed.

  Lemma MAI_is {f : Fuel} chance ma : (length requests <= f)%nat ->
    returns (discretization'_MAI metric servers chance online'lowest ma)
            (fun mai => alike (serve_all mai requests) (serve_all ma (map nearest requests))).
  Proof.
    intro enough. eexists. split; [reflexivity|].
    apply (relay _ (fun inner => (metric, servers, chance, online'lowest, inner))); [|easy].
    intros inner r requested. unfold discretization'_MAI'serve.
    rewrite (takes_point _ _ _ _ measured) by auto with datatypes. run.
    destruct (g_is r chance requested) as (s & -> & found). run. resolve. now rewrite found.
  Qed.

  Lemma discretized_is {f : Fuel} ma : (length requests <= f)%nat ->
    returns (discretization'discretized ma online'lowest) (fun mai =>
      alike (answers mai metric servers requests)
            (answers ma metric servers (map nearest requests))).
  Proof.
    intro enough. eexists. split; [reflexivity|]. unfold answers.
    rewrite (takes_points _ _ _ _ measured) by auto with datatypes. run.
    apply alike_after. intro inner. now destruct (MAI_is fair inner enough) as (mai & -> & ?).
  Qed.
End Discretized.

Theorem shipped_discretized_proof : shipped_discretized.
Proof.
  intros Point metric t row servers requests ma on_metric. exists (length requests).
  intros f enough value. unfold discretization'discretized'by_default.
  destruct (discretized_is on_metric ma enough) as (mai & -> & same_run). now apply alike_outcomes.
Qed.
