(** Theorem 1's algorithm does not look at the points of later requests.

    The tree and the law of β are made from the distances between servers, and a request is moved
    by its own distances to the servers. No other entry of the table is read. *)

From Rwgm Require Export MainTheorem.

Section TwoTables.
  Context {t t' : table} {ss rs : list nat} (agree : agree_on (ss ++ rs) t t').
  Variable lam : Q.

  Lemma same_lengths : lengths t ss = lengths t' ss.
  Proof. apply map_ext_in. intros [x y] (X & Y & _)%pairs_in. apply agree; auto with datatypes. Qed.

  Lemma same_radii beta : radii t ss lam beta = radii t' ss lam beta.
  Proof.
    assert (same : forall fuel r, rising t ss lam fuel r = rising t' ss lam fuel r).
    { induction fuel as [|fuel IH]; intro r; cbn [rising]; [easy|]. now rewrite IH, same_lengths. }
    unfold radii, spread. now rewrite same, same_lengths.
  Qed.

  Lemma same_continuous_law : continuous t ss lam = continuous t' ss lam.
  Proof. unfold continuous, critical. now rewrite same_radii, same_lengths. Qed.

  Lemma same_leaves order beta points : is_draw ss lam order beta -> incl points ss ->
    map (embed t ss lam order beta) points = map (embed t' ss lam order beta) points.
  Proof.
    intros drawn servers. apply map_ext_in. intros x X%servers. unfold embed. rewrite same_radii.
    apply map_ext. intro r. f_equal. apply filter_ext_in. intros w site%(order_in drawn).
    rewrite agree; auto with datatypes.
  Qed.

  Lemma same_moved_requests : map (g t ss) rs = map (g t' ss) rs.
  Proof.
    apply map_ext_in. intros r requested. unfold g. f_equal. apply filter_ext_in. intros y server.
    assert (same : forall s, In s ss -> d t r s = d t' r s) by auto with datatypes.
    apply eq_true_iff_eq. rewrite !is_closest_iff, (same y server).
    split; intros [_ nearest]; (split; [easy|]); intros s other.
    - rewrite <- (same s other). auto.
    - rewrite (same s other). auto.
  Qed.

  Lemma same_answers betas f : game t ss rs -> law betas (fun beta => 1 <= beta < lam) ->
    E (embedded t ss lam betas rs) f == E (embedded t' ss lam betas rs) f.
  Proof.
    intros G scales. unfold embedded. rewrite !E_bind, <- same_moved_requests.
    apply (E_eq _ _ _ _ (trees_law ss lam betas scales)). intros [order beta] drawn.
    now rewrite (same_leaves _ _ ss drawn (incl_refl ss)),
      (same_leaves _ _ _ drawn (moved_to_servers G)).
  Qed.
End TwoTables.

(** On each table the later requests can be dropped, since the algorithm is online. *)
Theorem embedded_ignores_later_points_proof : embedded_ignores_later_points.
Proof.
  intros t t' ss lam betas betas' rs later later' G G' large agree either_law f.
  assert (laws : betas' = betas /\ is_a_law_of_beta t ss lam betas
                 /\ is_a_law_of_beta t' ss lam betas).
  { unfold is_a_law_of_beta. rewrite <- (same_continuous_law agree) in *.
    destruct either_law as [[-> ->] | (N & -> & ->)];
      repeat split; eauto. }
  destruct laws as (-> & scales & scales').
  rewrite (proj2 (embedded_is_an_online_algorithm_proof _ _ _ _ _ _ G large scales) f).
  rewrite (proj2 (embedded_is_an_online_algorithm_proof _ _ _ _ _ _ G' large scales') f).
  apply (same_answers agree).
  - apply (earlier_game (is_game_game _ _ _ G)).
  - now apply (beta_law t ss lam large).
Qed.

(** Servers at 0 and 4, and a request at 2. The next is at 1 in one game, and at 3 in the other. *)
Example embedded_ignores_later_points_example : embedded_ignores_later_points_is_not_vacuous.
Proof.
  exists (line [0; 4; 2; 1]%Z), (line [0; 4; 2; 3]%Z), [0; 1]%nat, [2]%nat, 3%nat.
  split; [easy|]. split; [easy|]. split; [|easy].
  now intros x y [<- | [<- | [<- | []]]] [<- | [<- | [<- | []]]].
Qed.
