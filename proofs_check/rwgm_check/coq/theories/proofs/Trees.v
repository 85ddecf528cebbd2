(** Trees, level by level. The ancestor of [x] at height j is [skipn j x]. Two leaves are "apart"
    at the heights below their turning point, and each such height j adds 2·λ^j to their distance.

    Taking the parent of every leaf prunes the tree, and lowers every height by one. *)

From Rwgm Require Export Matchings.

(** * Games on a tree *)

(** All servers and requests are leaves of a tree of height [h], and there are enough servers. *)
Record tree_game (h : nat) (ss rs : list vertex) : Prop := {
  server_depth s : In s ss -> length s = h;
  request_depth r : In r rs -> length r = h;
  enough_servers : (length rs <= length ss)%nat }.
Arguments server_depth {h ss rs}.
Arguments request_depth {h ss rs}.
Arguments enough_servers {h ss rs}.

Lemma is_tree_game x : is_tree x = true -> tree_game (height x) (servers x) (requests x).
Proof.
  unfold is_tree. rewrite !andb_true_iff, forallb_forall, Nat.leb_le. intros [[leaves _] enough].
  split; [..|easy]; intros; apply Nat.eqb_eq, leaves, in_or_app; auto.
Qed.

Lemma is_tree_nonempty x : is_tree x = true -> (1 <= server_count x)%nat.
Proof. now intros [[_ nonempty%Nat.ltb_lt]%andb_prop _]%andb_prop. Qed.

Lemma parent_length x : length (parent x) = pred (length x).
Proof. now destruct x. Qed.

Lemma pruned_game {h ss rs} :
  tree_game h ss rs -> tree_game (pred h) (map parent ss) (map parent rs).
Proof.
  intros [of_server of_request enough]. split.
  - intros ? (s & <- & <-%of_server)%in_map_iff. apply parent_length.
  - intros ? (r & <- & <-%of_request)%in_map_iff. apply parent_length.
  - now rewrite !map_length.
Qed.

(** What is left after the first request is again a game. *)
Lemma remaining_game {h ss r rs y} :
  tree_game h ss (r :: rs) -> In y ss -> tree_game h (take veq y ss) rs.
Proof.
  intros [of_server of_request enough] unused. split.
  - eauto using take_in.
  - auto with datatypes.
  - rewrite (take_length veq y ss unused) in enough. now apply le_S_n.
Qed.

(** So is a game with one request left out. *)
Lemma game_without earlier {h ss r later} :
  tree_game h ss (earlier ++ r :: later) -> tree_game h ss (earlier ++ later).
Proof.
  intros [of_server of_request enough]. split.
  - assumption.
  - intros r' [|]%in_app_or; auto with datatypes.
  - rewrite app_length in *. cbn [length] in enough. lia.
Qed.

Lemma matched_depth {h ss rs ms} y :
  tree_game h ss rs -> is_matching veq ss rs ms = true -> In y ms -> length y = h.
Proof. intros G matched used. eapply (server_depth G), matching_in; eassumption. Qed.

(** * Green children *)

Lemma green_children_in ss u y : In y (green_children ss u) <-> In y ss /\ parent y = u.
Proof. unfold green_children. rewrite nodup_In, filter_In. now destruct veq. Qed.

Lemma green_children_distinct ss u : NoDup (green_children ss u).
Proof. apply NoDup_nodup. Qed.

Lemma green_children_nonempty ss u : In u (map parent ss) -> green_children ss u <> [].
Proof.
  intros (y & child & unused)%in_map_iff none.
  apply (in_nil (a := y)). rewrite <- none. now apply green_children_in.
Qed.

(** * Leaves that are apart at a height *)

Lemma moved_same x : moved x x = 0.
Proof. unfold moved. now destruct veq. Qed.

Lemma moved_other x y : x <> y -> moved x y = 1.
Proof. unfold moved. now destruct veq. Qed.

Lemma moved_range x y : 0 <= moved x y <= 1.
Proof. unfold moved. now destruct veq. Qed.

Definition apart (j : nat) (x y : vertex) : Q := moved (skipn j x) (skipn j y).

Lemma ancestor_of_parent j x : skipn j (parent x) = skipn (S j) x.
Proof. destruct x; [apply skipn_nil | reflexivity]. Qed.

Lemma parent_of_ancestor j x : parent (skipn j x) = skipn (S j) x.
Proof. revert x. induction j as [|j IH]; intros [|a x]; try reflexivity. apply IH. Qed.

Lemma apart_parents j x y : apart j (parent x) (parent y) = apart (S j) x y.
Proof. unfold apart. now rewrite !ancestor_of_parent. Qed.

Lemma apart_nonneg j x y : 0 <= apart j x y.
Proof. apply moved_range. Qed.

(** All leaves meet at the root. *)
Lemma none_apart_at_root {h ss rs ms} :
  tree_game h ss rs -> is_matching veq ss rs ms = true -> cost (apart h) rs ms == 0.
Proof.
  intros G matched. apply cost_zero. intros r y requested used. unfold apart.
  rewrite !skipn_all2; [now rewrite moved_same | |].
  - now rewrite (matched_depth y G matched used).
  - now rewrite (request_depth G r requested).
Qed.

Lemma pruned_apart j rs ms :
  cost (apart j) (map parent rs) (map parent ms) == cost (apart (S j)) rs ms.
Proof. rewrite cost_map. apply cost_eq. intros. now rewrite apart_parents. Qed.

(** * Distances *)

Lemma distance_same lam x : distance lam x x = 0.
Proof. destruct x; cbn [distance]; now destruct veq. Qed.

Lemma distance_parents lam x y : length x = length y ->
  distance lam x y == 2 * moved x y + lam * distance lam (parent x) (parent y).
Proof.
  intro depths. destruct (veq x y) as [-> | other].
  - rewrite !distance_same, moved_same. ring.
  - rewrite moved_other by assumption. destruct x as [|a p]; [now destruct y|].
    cbn [distance]. now destruct veq.
Qed.

(** Pruning takes two edges of weight 1 off each pair that moves, and divides the rest by λ. *)
Lemma pruned_cost lam {h ss rs ms} : tree_game h ss rs -> is_matching veq ss rs ms = true ->
  cost (distance lam) rs ms
  == 2 * cost moved rs ms + lam * cost (distance lam) (map parent rs) (map parent ms).
Proof.
  intros G matched. rewrite cost_map, <- !cost_scale, <- cost_plus.
  apply cost_eq. intros r y requested used. apply distance_parents.
  now rewrite (request_depth G r), (matched_depth y G matched).
Qed.

(** So a matching costs 2·λ^j for each pair that is apart at height j. *)
Lemma cost_by_levels lam {h ss rs ms} : tree_game h ss rs -> is_matching veq ss rs ms = true ->
  cost (distance lam) rs ms == 2 * sumn (fun j => pow lam j * cost (apart j) rs ms) h.
Proof.
  revert ss rs ms. induction h as [|h IH]; intros ss rs ms G matched.
  - apply cost_zero. intros r y ->%(request_depth G)%length_zero_iff_nil _.
    cbn [distance]. now destruct veq.
  - rewrite (pruned_cost lam G matched).
    rewrite (IH _ _ _ (pruned_game G) (matching_map veq veq parent _ _ _ matched)).
    rewrite sumn_shift.
    rewrite (sumn_eq (fun j => pow lam (S j) * _)
               (fun j => lam * (pow lam j * cost (apart j) (map parent rs) (map parent ms)))).
    + rewrite sumn_scale. change (apart 0) with moved. simpl pow. ring.
    + intros j _. rewrite pruned_apart. simpl pow. ring.
Qed.

(** * A tree for the examples *)

(** Three stars under the root. The third has a request and no server. *)
Definition example_tree : instance := {|
  height := 2;
  servers := [[0; 0]; [1; 0]; [1; 0]; [0; 1]]%nat;
  requests := [[0; 2]; [0; 1]; [0; 0]; [0; 0]]%nat |}.
