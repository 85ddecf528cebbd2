(** On a given tree, [given_tree] with RWGM pays at most λ times what any matching costs there.

    The code's tree has the distances of the model's, so servers on one site share a leaf, and the
    tree dominates the metric. [given_tree] moves each request to the leaf of its nearest server,
    and lets RWGM answer. So Theorem 3 applies to the code's own leaves. *)

From Rwgm Require Import MainTheorem.
From Rwgm Require Export DiscretizationCode EmbedCode RwgmCode AssignmentCode.

(** * The leaf of a site *)

Fixpoint first_index (ss : list nat) (x : nat) : nat :=
  match ss with [] => O | s :: ss => if Nat.eq_dec s x then O else S (first_index ss x) end.

Lemma first_index_finds ss x : In x ss ->
  (first_index ss x < length ss)%nat /\ nth (first_index ss x) ss O = x.
Proof.
  induction ss as [|s ss IH]; [easy|]. cbn [first_index length In].
  destruct Nat.eq_dec; cbn [nth]; intuition lia.
Qed.

(** The leaf of the first server on the site [x], as Paper.v writes it. *)
Definition site_leaf (ss : list nat) (e : Embedding') (x : nat) : vertex :=
  rev (nth (first_index ss x) (Embedding'leaves e) []).
(** The distance of two sites in the code's tree. *)
Definition distance_in (ss : list nat) (lam : Q) (e : Embedding') (x y : nat) : Q :=
  Embedding'unit e * distance lam (site_leaf ss e x) (site_leaf ss e y).

Lemma distinct_leaves_are_apart lam x : 0 <= lam -> forall y, length x = length y ->
  x = y \/ 0 < distance lam x y.
Proof.
  intro nonneg. induction x as [|a p IH]; intros [|b q] depths; try easy; [now left|].
  rewrite distance_cons. destruct veq; [now left | right].
  destruct (IH q (eq_add_S _ _ depths)) as [-> | apart]; [rewrite distance_same|]; nra.
Qed.

Section Leaves.
  Context {t ss lam order beta e} (tree : stands_for t ss lam order beta e).

  Lemma distance_in_is x y : In x ss -> In y ss ->
    distance_in ss lam e x y == tree_distance t ss lam order beta x y.
  Proof.
    intros [X at_x]%first_index_finds [Y at_y]%first_index_finds.
    unfold distance_in, site_leaf. now rewrite (has_the_distances _ _ _ _ _ _ tree), at_x, at_y.
  Qed.

  (** Servers on one site are at distance 0 in the tree, so they have one leaf. *)
  Lemma leaves_by_site : 0 <= lam -> Embedding'leaves e = map (fun x => rev (site_leaf ss e x)) ss.
  Proof.
    intro nonneg. destruct tree as [(h & _ & depth) each positive distances].
    set (path x := rev (site_leaf ss e x)).
    apply nth_ext with [] (path O); rewrite each; [now rewrite map_length|].
    intros i I. rewrite map_nth. destruct (first_index_finds ss _ (nth_In ss O I)) as [J same_site].
    specialize (distances _ _ I J). rewrite same_site, tree_distance_same in distances.
    unfold path, site_leaf. set (j := first_index ss _) in *.
    destruct (distinct_leaves_are_apart lam (rev (nth i (Embedding'leaves e) [])) nonneg
                (rev (nth j (Embedding'leaves e) []))) as [<- | apart].
    - rewrite !rev_length, !depth; [easy | apply nth_In; lia..].
    - now rewrite rev_involutive.
    - nra.
  Qed.
End Leaves.

(** * Passing requests on to the tree *)

Lemma OnTree_is {Point} `{Eq Point} {f : Fuel} (place : Point -> list Label) servers requests game :
  incl requests servers -> (length requests <= f)%nat ->
  returns (general'_OnTree (dict_of (combine servers (map place servers))) game)
          (fun outer => alike (serve_all outer requests) (serve_all game (map place requests))).
Proof.
  intros on_servers enough. eexists. split; [reflexivity|].
  replace (combine servers (map place servers)) with (map (fun p => (p, place p)) servers)
    by (clear; induction servers; cbn; congruence).
  set (listed := map _ servers). destruct (dict_of_spec listed) as (distinct & sound & complete).
  apply (relay _ (fun inner => (dict_of listed, inner))); [|easy]. intros inner r server%on_servers.
  unfold general'_OnTree'serve. resolve. rewrite (lookup_in _ r (place r) distinct); [easy|].
  assert (key : In r (map fst listed)) by (unfold listed; now rewrite map_map, map_id).
  apply complete, in_map_iff in key as (entry & <- & stored).
  now destruct (proj1 (in_map_iff _ _ _) (sound _ stored)) as (p & <- & _).
Qed.

Lemma given_tree_is {Point} `{Eq Point} {f : Fuel} {metric t row} {servers requests : list Point}
    place e rule game :
  is_game_on metric t row servers requests -> (length requests <= f)%nat ->
  Embedding'leaves e = map place servers ->
  rule (Embedding'tree e) (Embedding'leaves e) fair = Done game ->
  returns (general'given_tree e rule online'lowest) (fun start =>
    alike (answers start metric servers requests)
          (serve_all game (map place (map (nearest t row servers) requests)))).
Proof.
  intros on_metric enough placed started. unfold general'given_tree. cbv zeta.
  match goal with |- returns (discretization'discretized ?inner _) _ =>
    destruct (discretized_is on_metric inner enough) as (start & -> & moved) end.
  exists start. split; [easy|]. apply (alike_trans _ _ _ moved). unfold answers, zip_2_strict.
  rewrite started, placed, map_length, Nat.eqb_refl. run. resolve.
  destruct (OnTree_is place servers (map (nearest t row servers) requests) game)
    as (outer & -> & ?); [|now rewrite map_length | easy].
  intros ? (r & <- & _)%in_map_iff. apply (nearest_is_a_server on_metric).
Qed.

(** * The cost on one tree *)

Lemma chosen_of_map {A B} (f : A -> B) a b l r numbers : is_assignment (length l) r numbers ->
  chosen b (map f l) numbers = map f (chosen a l numbers).
Proof.
  intros (_ & _ & valid). unfold chosen. rewrite map_map. apply map_ext_in. intros s ?%valid.
  rewrite <- (map_nth f). apply nth_indep. rewrite map_length. lia.
Qed.

Section OnOneTree.
  Context {Point : Type} {metric : Metric Point} {t : table} {row : Point -> nat}.
  Context {servers requests : list Point}.
  Hypothesis on_metric : is_game_on metric t row servers requests.
  Notation ss := (map row servers).
  Notation gs := (map (Paper.g t ss) (map row requests)).
  Context {lam order beta} {e : Embedding'} (drawn : is_draw ss lam order beta).
  Hypothesis tree : stands_for t ss lam order beta e.
  Notation leaf := (site_leaf ss e).
  Notation valid := (is_assignment (length servers) (length requests)).

  Let G : game t ss (map row requests) := is_game_game _ _ _ (proj2 on_metric).

  Let lam_large : 1 < lam.
  Proof. destruct drawn. lra. Qed.

  Lemma site_leaf_is_listed x : In x ss -> In (rev (leaf x)) (Embedding'leaves e).
  Proof.
    intros [X _]%first_index_finds. unfold site_leaf. rewrite rev_involutive. apply nth_In.
    now rewrite (has_a_leaf_each _ _ _ _ _ _ tree).
  Qed.

  Lemma leaves_are_a_game h : (forall path, In path (Embedding'leaves e) -> length path = h) ->
    is_tree {| height := h; Paper.servers := map leaf ss; Paper.requests := map leaf gs |} = true.
  Proof.
    intro depth. unfold is_tree, server_count. cbn [height Paper.servers Paper.requests].
    rewrite <- map_app, !andb_true_iff, !(map_length leaf), (map_length (Paper.g t ss)).
    rewrite Nat.ltb_lt, Nat.leb_le, forallb_forall. repeat split; [|apply G..].
    intros ? (x & <- & listed)%in_map_iff. rewrite Nat.eqb_eq, <- rev_length.
    apply depth, site_leaf_is_listed.
    apply in_app_or in listed as [? | ?%(moved_to_servers G)]; easy.
  Qed.

  (** The answers are those of a run that follows the model's RWGM on the sites' leaves. *)
  Lemma given_tree_follows `{Eq Point} {f : Fuel} : (length requests <= f)%nat ->
    (forall path, In path (Embedding'leaves e) -> (length path < f)%nat) ->
    returns (general'given_tree e algorithm'RWGM'by_default online'lowest) (fun start =>
      follows (answers start metric servers requests) (rwgm (map leaf ss) (map leaf gs))
              (fun numbers ms => valid numbers /\ ms = chosen [] (map leaf ss) numbers)).
  Proof.
    intros enough low. destruct (is_an_hst _ _ _ _ _ _ tree) as (h & built & depth).
    destruct (hst_is lam h lam_large) as (tree_metric & built' & _ & placing & _).
    replace tree_metric with (Embedding'tree e) in placing by congruence.
    set (place p := rev (leaf (row p))).
    set (moved := map place (map (nearest t row servers) requests)).
    assert (placed : Embedding'leaves e = map place servers).
    { now rewrite (leaves_by_site tree), map_map by lra. }
    assert (of_servers : map (fun p => rev p) (Embedding'leaves e) = map leaf ss).
    { rewrite placed, !map_map. apply map_ext. intro. apply rev_involutive. }
    assert (of_requests : map (fun p => rev p) moved = map leaf gs).
    { unfold moved, place. rewrite !map_map. apply map_ext. intro.
      now rewrite rev_involutive, nearest_row. }
    assert (listed : forall r, In (place (nearest t row servers r)) (Embedding'leaves e)).
    { intro. rewrite placed. apply in_map, (nearest_is_a_server on_metric). }
    destruct (rwgm_follows (Embedding'tree e) (fun p => p) (Embedding'leaves e) moved h fair)
      as (game & started & run).
    - apply placing. unfold moved. rewrite map_map.
      intros path [? | (r & <- & _)%in_map_iff]%in_app_or; auto.
    - rewrite of_servers, of_requests. apply (is_tree_game _ (leaves_are_a_game h depth)).
    - pose proof (game_nonempty _ _ _ G) as some.
      rewrite <- (has_a_leaf_each _ _ _ _ _ _ tree) in some.
      apply (nth_In _ []) in some. rewrite <- (depth _ some). now apply low.
    - unfold moved. now rewrite !map_length.
    - destruct (given_tree_is place e _ game on_metric enough placed started)
        as (start & -> & same_run).
      exists start. split; [easy|]. apply (alike_follows _ _ _ _ same_run).
      rewrite of_servers, of_requests, placed in run. unfold moved in run.
      now rewrite !map_length in run.
  Qed.

  (** The metric charges no more than the tree, where Theorem 3 applies. *)
  Lemma cost_on_one_tree run best : 2 * harmonic (length ss) <= lam ->
    is_matching Nat.eq_dec ss gs best = true ->
    follows run (rwgm (map leaf ss) (map leaf gs))
            (fun numbers ms => valid numbers /\ ms = chosen [] (map leaf ss) numbers) ->
    average run (fun numbers => cost (d t) gs (chosen O ss numbers))
    <= lam * cost (distance_in ss lam e) gs best.
  Proof.
    intros large offline%(matching_map _ veq leaf) [is_safe averages].
    set (in_tree ms := Embedding'unit e * cost (distance lam) (map leaf gs) ms).
    assert (by_sites : forall ms, cost (distance_in ss lam e) gs ms == in_tree (map leaf ms)).
    { intro. unfold in_tree. rewrite (cost_map leaf). apply cost_scale. }
    apply Qle_trans with (average run (fun numbers => in_tree (chosen [] (map leaf ss) numbers))).
    - apply (average_le _ _ _ _ is_safe). intros numbers (_ & assigned & _).
      rewrite <- (map_length row servers), <- (map_length row requests) in assigned.
      rewrite (chosen_of_map leaf O _ _ _ _ assigned), <- by_sites. apply cost_le.
      intros x y X%(moved_to_servers G) Y.
      apply (matching_in _ _ _ _ _ (assignment_is_matching Nat.eq_dec O _ _ _ assigned)) in Y.
      rewrite (distance_in_is tree) by easy. now apply (tree_dominates G drawn).
    - rewrite (averages _ in_tree), by_sites by now intros ? ? [_ ->]. unfold in_tree.
      rewrite E_scale, Qmult_assoc, (Qmult_comm lam), <- Qmult_assoc.
      apply scale_le; [apply Qlt_le_weak, tree|].
      destruct (is_an_hst _ _ _ _ _ _ tree) as (h & _ & on_tree%leaves_are_a_game).
      apply (TreeTheorem.rwgm_is_competitive _ _ _ _ _ on_tree offline). now rewrite map_length.
  Qed.
End OnOneTree.
