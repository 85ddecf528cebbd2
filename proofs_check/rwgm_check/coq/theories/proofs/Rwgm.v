(** RWGM is an online algorithm, and seen from one level up it is RWGM on the pruned tree.

    Each step draws an unused server, so a run draws a matching. The parent of that server is drawn
    by a step on the pruned tree, and a step does not depend on the order of the servers. *)

From Rwgm Require Export Probability Trees.

(** * One step *)

Lemma step_stays ss r : In r ss -> step ss r = ret r.
Proof. destruct r; cbn [step]; now destruct in_dec. Qed.

(** At height 0 the request and the first server both stand on the root. *)
Lemma root_has_server {ss r rs} : tree_game 0 ss (r :: rs) -> In r ss.
Proof.
  intros [of_server of_request enough]. destruct ss as [|s ss]; [easy|]. left.
  transitivity (@nil nat); [|symmetry]; apply length_zero_iff_nil; auto with datatypes.
Qed.

(** So a request on an empty leaf has a parent to climb to. *)
Lemma step_climbs {h ss r rs} : tree_game h ss (r :: rs) -> ~ In r ss ->
  step ss r = bind (step (map parent ss) (parent r)) (fun u => uniform (green_children ss u)).
Proof.
  intros G absent. destruct r as [|a p].
  - rewrite <- (request_depth G [] (in_eq _ _)) in G. now apply root_has_server in G.
  - cbn [step]. now destruct in_dec.
Qed.

Lemma descent_law ss u : In u (map parent ss) ->
  law (uniform (green_children ss u)) (fun y => In y ss /\ parent y = u).
Proof.
  intro green. eapply law_weaken; [|apply green_children_in].
  now apply law_uniform, green_children_nonempty.
Qed.

(** A step draws an unused server. *)
Lemma step_law {h ss r rs} : tree_game h ss (r :: rs) -> law (step ss r) (fun y => In y ss).
Proof.
  revert ss r rs. induction h as [|h IH]; intros ss r rs G.
  - apply root_has_server in G. rewrite step_stays by assumption. now apply law_ret.
  - destruct (in_dec veq r ss) as [present | absent].
    + rewrite step_stays by assumption. now apply law_ret.
    + rewrite (step_climbs G absent). apply (law_bind _ _ _ _ (IH _ _ _ (pruned_game G))).
      intros u green. now apply (law_weaken _ _ _ (descent_law ss u green)).
Qed.

(** * A run *)

Lemma rwgm_law {h ss rs} :
  tree_game h ss rs -> law (rwgm ss rs) (fun ms => is_matching veq ss rs ms = true).
Proof.
  revert ss. induction rs as [|r rs IH]; intros ss G; cbn [rwgm]; [now apply law_ret|].
  apply (law_bind _ _ _ _ (step_law G)). intros y unused.
  apply (law_bind _ _ _ _ (IH _ (remaining_game G unused))). intros ms matched.
  now apply law_ret, matching_cons.
Qed.

Lemma E_rwgm_cons ss r rs f :
  E (rwgm ss (r :: rs)) f
  == E (step ss r) (fun y => E (rwgm (take veq y ss) rs) (fun ms => f (y :: ms))).
Proof. cbn [rwgm]. rewrite E_bind. apply E_ext. intro y. apply E_bind_ret. Qed.

(** The later steps have total probability 1, whatever the earlier ones drew. *)
Lemma rwgm_online {h ss rs later} : tree_game h ss (rs ++ later) -> is_online (rwgm ss) rs later.
Proof.
  revert ss. induction rs as [|r rs IH]; intros ss G f.
  - cbn [rwgm length firstn]. rewrite E_ret. apply (E_const _ _ _ (rwgm_law G)).
  - cbn [app] in *. rewrite !E_rwgm_cons. apply (E_eq _ _ _ _ (step_law G)). intros y unused.
    apply (IH _ (remaining_game G unused) (fun ms => f (y :: ms))).
Qed.

Theorem rwgm_is_an_online_algorithm_proof : rwgm_is_an_online_algorithm.
Proof.
  intros h ss rs later G%is_tree_game. cbn in G. split; [|apply (rwgm_online G)].
  apply (rwgm_law (h := h)). destruct G as [of_server of_request enough]. split.
  - assumption.
  - auto with datatypes.
  - rewrite app_length in enough. lia.
Qed.

Example rwgm_is_an_online_algorithm_example : rwgm_is_an_online_algorithm_is_not_vacuous.
Proof. now exists 2%nat, (servers example_tree), [[0; 2]; [0; 1]]%nat, [[0; 0]; [0; 0]]%nat. Qed.

(** * Expected costs *)

(** RWGM's expected cost, if serving [r] from [y] costs [w r y]. *)
Definition expected (w : vertex -> vertex -> Q) (ss rs : list vertex) : Q :=
  E (rwgm ss rs) (cost w rs).

Lemma expected_nil w ss : expected w ss [] = 0.
Proof. reflexivity. Qed.

Lemma expected_cons w {h ss r rs} : tree_game h ss (r :: rs) ->
  expected w ss (r :: rs) == E (step ss r) (fun y => w r y + expected w (take veq y ss) rs).
Proof.
  intro G. unfold expected. rewrite E_rwgm_cons.
  apply (E_eq _ _ _ _ (step_law G)). intros y unused.
  rewrite (E_plus _ (fun _ => w r y) (cost w rs)).
  now rewrite (E_const _ _ _ (rwgm_law (remaining_game G unused))).
Qed.

Lemma expected_apart_nonneg j {h ss rs} : tree_game h ss rs -> 0 <= expected (apart j) ss rs.
Proof.
  intro G. apply (E_nonneg _ _ _ (rwgm_law G)). intros. auto using cost_nonneg, apart_nonneg.
Qed.

Lemma expected_apart_at_root {h ss rs} : tree_game h ss rs -> expected (apart h) ss rs == 0.
Proof.
  intro G. rewrite <- (E_const _ _ 0 (rwgm_law G)).
  apply (E_eq _ _ _ _ (rwgm_law G)). intro ms. apply (none_apart_at_root G).
Qed.

Lemma expected_by_levels lam {h ss rs} : tree_game h ss rs ->
  expected (distance lam) ss rs == 2 * sumn (fun j => pow lam j * expected (apart j) ss rs) h.
Proof.
  intro G. unfold expected.
  rewrite (E_eq _ _ _ _ (rwgm_law G) (fun ms => cost_by_levels lam G)), E_scale, E_sumn.
  apply Qmult_comp; [reflexivity|]. apply sumn_eq. intros. apply E_scale.
Qed.

(** * Projection *)

Lemma step_ignores_order r ss ss' f : Permutation ss ss' -> E (step ss r) f == E (step ss' r) f.
Proof.
  revert ss ss' f. induction r as [|a p IH]; intros ss ss' f reordered; cbn [step].
  all: destruct (in_dec veq _ ss) as [here | here], (in_dec veq _ ss'); try reflexivity.
  all: try now rewrite reordered in here.
  (* Both steps climb. They come down through the same children, in another order. *)
  rewrite !E_bind, (IH _ (map parent ss')) by now apply Permutation_map.
  apply E_ext. intro u.
  assert (children : Permutation (green_children ss u) (green_children ss' u)).
  { apply NoDup_Permutation; try apply green_children_distinct.
    intro y. now rewrite !green_children_in, reordered. }
  now rewrite !E_uniform, (sum_permutation _ _ _ children), (Permutation_length children).
Qed.

(** The way down ends on a child of the vertex that the pruned tree's step drew. *)
Lemma step_projection f {h ss r rs} : tree_game h ss (r :: rs) ->
  E (step ss r) (fun y => f (parent y)) == E (step (map parent ss) (parent r)) f.
Proof.
  intro G. destruct (in_dec veq r ss) as [present | absent].
  - now rewrite !step_stays, !E_ret by auto using in_map.
  - rewrite (step_climbs G absent), E_bind.
    apply (E_eq _ _ _ _ (step_law (pruned_game G))). intros u descent%descent_law.
    rewrite <- (E_const _ _ (f u) descent). apply (E_eq _ _ _ _ descent). now intros y [_ ->].
Qed.

(** The induction needs the pruned servers in any order, since [take] may remove another copy. *)
Lemma reordered_projection f {h ss rs} pruned :
  tree_game h ss rs -> Permutation (map parent ss) pruned ->
  E (rwgm ss rs) (fun ms => f (map parent ms)) == E (rwgm pruned (map parent rs)) f.
Proof.
  revert f ss pruned. induction rs as [|r rs IH]; intros f ss pruned G reordered; [reflexivity|].
  cbn [map]. rewrite !E_rwgm_cons, <- (step_ignores_order _ _ _ _ reordered).
  rewrite <- (step_projection _ G). apply (E_eq _ _ _ _ (step_law G)). intros y unused.
  apply (IH (fun ms => f (parent y :: ms)) _ _ (remaining_game G unused)).
  apply Permutation_cons_inv with (parent y).
  rewrite <- take_permutation, <- reordered by (rewrite <- reordered; now apply in_map).
  symmetry. apply (Permutation_map parent (take_permutation veq y ss unused)).
Qed.

(** The parents of RWGM's servers have the law of RWGM's servers on the pruned tree. *)
Theorem projection f {h ss rs} : tree_game h ss rs ->
  E (rwgm ss rs) (fun ms => f (map parent ms)) == E (rwgm (map parent ss) (map parent rs)) f.
Proof. intro G. now apply (reordered_projection f _ G). Qed.

Lemma pruned_expected_apart j {h ss rs} : tree_game h ss rs ->
  expected (apart j) (map parent ss) (map parent rs) == expected (apart (S j)) ss rs.
Proof. intro G. unfold expected. rewrite <- (projection _ G). apply E_ext, pruned_apart. Qed.

Lemma pruned_expected_cost lam {h ss rs} : tree_game h ss rs ->
  expected (distance lam) ss rs
  == 2 * expected moved ss rs + lam * expected (distance lam) (map parent ss) (map parent rs).
Proof.
  intro G. unfold expected. rewrite <- (projection _ G), <- !E_scale, <- E_plus.
  apply (E_eq _ _ _ _ (rwgm_law G)). intro ms. apply (pruned_cost lam G).
Qed.
