(** Definition 3: opt = λ·opt' + Σ_(h(u) >= 2) 2·τ(u) + opt*.

    Take a matching that leaves no room in any subtree. It is optimal, and so is its image on the
    pruned tree. Pruning takes 2 off each pair that moves. Those that turn at height 2 or more give
    the sum over τ, and those that turn at height 1 give opt*, star by star. *)

From Rwgm Require Export OneTau.

(** * Pruning *)

Lemma pruned_count_below j u leaves :
  count_below j u (map parent leaves) == count_below (S j) u leaves.
Proof.
  unfold count_below. rewrite sum_map. apply sum_eq. intros. now rewrite ancestor_of_parent.
Qed.

(** Pruning changes no count below a vertex, so it keeps a matching tight. *)
Lemma pruned_tight ss rs ms :
  is_tight ss rs ms -> is_tight (map parent ss) (map parent rs) (map parent ms).
Proof.
  intros [matched no_room]. split; [now apply (matching_map veq)|]. intros j u.
  unfold room. rewrite !pruned_count_below, <- (no_room (S j) u), cost_map.
  apply cost_eq. intros. unfold within, under. now rewrite apart_parents, ancestor_of_parent.
Qed.

(** * One star *)

(** In a star, every request costs 2, except for as many as can stay on their leaves. *)
Lemma star_optimum lam u leaves {h ss rs} : 0 <= lam -> tree_game h ss rs ->
  (forall s, In s ss -> parent s = u) -> (forall r, In r rs -> parent r = u) ->
  NoDup leaves -> (forall v, In v ss -> In v rs -> In v leaves) ->
  solved lam ss rs == 2 * (nQ (length rs) - sum (fun v => room 0 v ss rs) leaves).
Proof.
  intros nonneg G server_parent request_parent distinct covered.
  destruct (tight_exists G) as (tight & T). rewrite (tight_is_optimal lam nonneg G T).
  destruct T as [matched no_room]. rewrite (pruned_cost lam G matched), cost_map.
  rewrite (cost_zero (fun r y => distance lam (parent r) (parent y))).
  - rewrite (apart_or_within 0 leaves ss rs tight matched distinct).
    + rewrite (sum_eq _ _ _ (fun v _ => no_room O v)). ring.
    + cbn [skipn]. intros r s ? ? ->. auto.
  - intros r y requested used%(matching_in veq _ _ _ y matched).
    now rewrite (request_parent r), (server_parent y), distance_same.
Qed.

(** The leaves below a vertex of height 1 are its children. *)
Lemma below_star u leaves : (forall v, In v leaves -> length v = S (length u)) ->
  forall v, In v (below u leaves) <-> In v leaves /\ parent v = u.
Proof.
  intros depths v. unfold below. rewrite filter_In.
  split; intros [listed child]; (split; [assumption|]); revert child.
  all: rewrite (depths v listed), Nat.sub_succ_l, Nat.sub_diag by apply le_n.
  all: now destruct veq.
Qed.

(** The star of a leaf holds all that stands on the leaf. *)
Lemma count_in_star v leaves : count_below 0 v (below (parent v) leaves) == count_below 0 v leaves.
Proof.
  unfold count_below, below. induction leaves as [|leaf leaves IH]; [reflexivity|].
  cbn [filter]. destruct veq as [_ | outside]; cbn [sum]; rewrite IH; [reflexivity|].
  unfold indicator at 2. cbn [skipn]. destruct veq as [-> | _]; [destruct outside | ring].
  destruct v as [|a p]; [reflexivity|]. cbn [parent tl length].
  now rewrite Nat.sub_succ_l, Nat.sub_diag.
Qed.

(** So the pairs inside the star of [u] cost 2·τ(u). *)
Lemma star_cost x lam u : is_tree x = true -> 0 <= lam -> (1 <= height x)%nat ->
  In u (vertices x 1) ->
  let ss := below u (servers x) in let rs := below u (requests x) in
  (if length rs <=? length ss then solved lam ss rs else solved lam rs ss) == 2 * tau x 1 u.
Proof.
  intros tree nonneg tall depth%(vertex_depth x 1 u tree tall) ss rs.
  rewrite Nat.add_1_r in depth. destruct (is_tree_game x tree) as [of_server of_request _].
  rewrite <- depth in of_server, of_request.
  pose proof (below_star u _ of_server) as in_ss. fold ss in in_ss.
  pose proof (below_star u _ of_request) as in_rs. fold rs in in_rs.
  (* The leaves of the star that have requests, and the room on each. *)
  set (leaves := green_children (vertices x 0) u).
  assert (covered : forall v, In v rs -> In v leaves).
  { intros v [requested child]%in_rs. apply green_children_in.
    split; [apply (ancestor_in_vertices x 0 v requested) | assumption]. }
  assert (rooms : sum (inside x) leaves == sum (fun v => room 0 v ss rs) leaves).
  { apply sum_eq. intros v [listed <-]%green_children_in. unfold room, ss, rs.
    rewrite !count_in_star. apply (inside_is_room x 0 v tree (Nat.le_0_l _) listed). }
  unfold tau. fold leaves. rewrite rooms. unfold inside. fold ss rs.
  assert (ss_depth : forall v, In v ss -> length v = S (length u)) by (intros v []%in_ss; auto).
  assert (rs_depth : forall v, In v rs -> length v = S (length u)) by (intros v []%in_rs; auto).
  destruct (Nat.leb_spec (length rs) (length ss)) as [enough | short%Nat.lt_le_incl].
  - rewrite Nat.min_r by assumption.
    apply (star_optimum lam u leaves nonneg (Build_tree_game _ _ _ ss_depth rs_depth enough));
      [apply in_ss | apply in_rs | apply green_children_distinct | auto].
  - (* With too few servers, servers and requests change places. *)
    rewrite Nat.min_l, (sum_eq _ (fun v => room 0 v rs ss)) by (easy || (intros; apply Q.min_comm)).
    apply (star_optimum lam u leaves nonneg (Build_tree_game _ _ _ rs_depth ss_depth short));
      [apply in_rs | apply in_ss | apply green_children_distinct | auto].
Qed.

(** * The whole tree *)

Theorem optimum_split_proof : holds optimum_split.
Proof.
  intros [x lam] [[tree large%Qlt_bool_iff]%andb_prop tall%Nat.leb_le]%andb_prop.
  apply one_condition, equal_met. assert (nonneg : 0 <= lam) by lra.
  pose proof (is_tree_game x tree) as G. destruct (tight_exists G) as (tight & T).
  destruct (optimal_tail_counts x tree T) as [top differences].
  set (above := fun j => cost (apart j) (requests x) tight).
  assert (stars : inside_stars x lam == 2 * (above 0%nat - above 1%nat)).
  { unfold above. rewrite <- (differences O tall). unfold optimal_turns. rewrite <- sum_scale.
    apply sum_eq. intro u. now apply star_cost. }
  assert (higher : sumn (fun i => optimal_turns x (2 + i)) (height x - 1) == above 1%nat).
  { rewrite (sumn_eq _ (fun i => above (S i) - above (S (S i))))
      by (intros; apply differences; lia).
    rewrite (sumn_telescope (fun i => above (S i))).
    replace (S (height x - 1)) with (height x) by lia. unfold above. rewrite top. ring. }
  rewrite stars, higher, (tight_is_optimal lam nonneg G T), (pruned_cost lam G (proj1 T)).
  rewrite (tight_is_optimal lam nonneg (pruned_game G) (pruned_tight _ _ _ T)).
  change (cost moved (requests x) tight) with (above O). ring.
Qed.

Example optimum_split_example : exists x, require optimum_split x = true.
Proof. now exists (example_tree, 3). Qed.
