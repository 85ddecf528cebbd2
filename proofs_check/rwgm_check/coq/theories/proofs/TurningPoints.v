(** Definition 3: counting the pairs of a matching by where they turn.

    A pair turns at height j + 1 if it is apart at height j and no longer at j + 1. So the pairs
    that turn at a vertex are those inside its subtree, less those inside a child's. *)

From Rwgm Require Export Trees.

(** * Sums over vertices *)

Definition indicator (v u : vertex) : Q := if veq v u then 1 else 0.

Lemma indicator_nonneg v u : 0 <= indicator v u.
Proof. unfold indicator. now destruct veq. Qed.

Lemma sum_indicator v us : NoDup us -> sum (indicator v) us == if in_dec veq v us then 1 else 0.
Proof.
  induction 1 as [|u us new _ IH]; [reflexivity|]. cbn [sum]. rewrite IH. unfold indicator.
  destruct (veq v u), (in_dec veq v us), (in_dec veq v (u :: us)) as [listed | listed];
    simpl in listed; try reflexivity; exfalso; intuition congruence.
Qed.

(** The cost [w] of a pair, counted only if its request is below the vertex [u] of height j. *)
Definition under (j : nat) (u : vertex) (w : vertex -> vertex -> Q) (r y : vertex) : Q :=
  w r y * indicator (skipn j r) u.

(** A request is below one vertex of each height. *)
Lemma sum_under j us w rs ms : NoDup us ->
  sum (fun u => cost (under j u w) rs ms) us
  == cost (fun r y => if in_dec veq (skipn j r) us then w r y else 0) rs ms.
Proof.
  intro distinct. unfold cost, under. rewrite sum_swap. apply sum_eq. intros [r y] _. cbn [fst snd].
  rewrite sum_scale, sum_indicator by assumption. destruct in_dec; ring.
Qed.

Lemma vertices_in x j u : In u (vertices x j) <-> exists r, skipn j r = u /\ In r (requests x).
Proof. unfold vertices. now rewrite nodup_In, in_map_iff. Qed.

Lemma ancestor_in_vertices x j r : In r (requests x) -> In (skipn j r) (vertices x j).
Proof. intro. apply vertices_in. now exists r. Qed.

Lemma vertex_depth x j u :
  is_tree x = true -> (j <= height x)%nat -> In u (vertices x j) -> (length u + j = height x)%nat.
Proof.
  intros G%is_tree_game low (r & <- & depth%(request_depth G))%vertices_in.
  rewrite skipn_length. lia.
Qed.

(** * The height of the turn *)

Lemma turning_height_le j r y :
  length r = length y -> (turning_height r y <= j)%nat <-> skipn j r = skipn j y.
Proof.
  revert j y. induction r as [|a p IH]; intros j [|b q] depths; try discriminate depths.
  - split; auto using Nat.le_0_l.
  - injection depths as depths. cbn [turning_height].
    destruct veq as [<- | other]; [split; auto using Nat.le_0_l|].
    destruct j as [|j]; [easy|]. rewrite <- Nat.succ_le_mono. apply (IH j q depths).
Qed.

Lemma apart_below_turn j r y :
  length r = length y -> apart j r y = if j <? turning_height r y then 1 else 0.
Proof.
  intros meet%(turning_height_le j). unfold apart, moved.
  destruct veq as [same%meet | other], (Nat.ltb_spec j (turning_height r y)); try easy.
  - lia.
  - tauto.
Qed.

(** The pair turns at height j. *)
Definition turns_at (j : nat) (r y : vertex) : Q := if turning_height r y =? j then 1 else 0.

Lemma turns_at_leaf r y : length r = length y -> turns_at 0 r y == 1 - apart 0 r y.
Proof.
  intro depths. rewrite apart_below_turn by assumption. unfold turns_at.
  now destruct (turning_height r y).
Qed.

Lemma turns_at_inner j r y :
  length r = length y -> turns_at (S j) r y == apart j r y - apart (S j) r y.
Proof.
  intro depths. rewrite !apart_below_turn by assumption. unfold turns_at.
  destruct (Nat.eqb_spec (turning_height r y) (S j)), (Nat.ltb_spec j (turning_height r y)),
    (Nat.ltb_spec (S j) (turning_height r y)); try reflexivity; lia.
Qed.

(** * Counting turns *)

(** The pair lies inside the subtree of the vertex [u] of height j. *)
Definition within (j : nat) (u : vertex) : vertex -> vertex -> Q :=
  under j u (fun r y => 1 - apart j r y).

Section Turns.
  Variables (x : instance) (ms : list vertex).
  Hypothesis tree : is_tree x = true.
  Hypothesis matched : is_matching veq (servers x) (requests x) ms = true.

  Lemma pair_depths r y : In r (requests x) -> In y ms -> length r = length y.
  Proof.
    intros requested used. pose proof (is_tree_game x tree) as G.
    now rewrite (request_depth G r), (matched_depth y G matched).
  Qed.

  (** A vertex's depth tells its height, so a pair that turns there turns at that height. *)
  Lemma tau_of_under j u : (j <= height x)%nat -> In u (vertices x j) ->
    tau_of x ms u == cost (under j u (turns_at j)) (requests x) ms.
  Proof.
    intros low listed. apply cost_eq. intros r y requested used.
    unfold under, turns_at, indicator, turning_point.
    destruct (Nat.eqb_spec (turning_height r y) j) as [-> | elsewhere]; [ring|].
    destruct veq as [<- | _]; [exfalso | ring].
    apply (vertex_depth x j _ tree low) in listed. rewrite skipn_length in listed.
    pose proof (pair_depths r y requested used) as depths.
    assert (turning_height r y <= length r)%nat.
    { apply turning_height_le; [assumption|]. now rewrite skipn_all, depths, skipn_all. }
    pose proof (request_depth (is_tree_game x tree) r requested). lia.
  Qed.

  (** The pairs that turn at height j + 1 are apart at j, and not at j + 1. *)
  Lemma turns_of_levels j : (j < height x)%nat ->
    turns_of x ms (S j) == cost (apart j) (requests x) ms - cost (apart (S j)) (requests x) ms.
  Proof.
    intro low. unfold turns_of. rewrite (sum_eq _ _ _ (fun u => tau_of_under (S j) u low)).
    rewrite sum_under, <- cost_minus by apply NoDup_nodup.
    apply cost_eq. intros r y requested used. destruct in_dec as [_ | []].
    - now apply turns_at_inner, pair_depths.
    - now apply ancestor_in_vertices.
  Qed.

  Lemma tau_of_leaf u : In u (vertices x 0) -> tau_of x ms u == cost (within 0 u) (requests x) ms.
  Proof.
    intro listed. rewrite (tau_of_under 0 u (Nat.le_0_l _) listed).
    apply cost_eq. intros r y requested used. unfold within, under.
    now rewrite turns_at_leaf by now apply pair_depths.
  Qed.

  (** The pairs that turn at [u] are inside its subtree, and inside no child's. *)
  Lemma tau_of_inner j u : (j < height x)%nat -> In u (vertices x (S j)) ->
    tau_of x ms u
    == cost (within (S j) u) (requests x) ms
       - sum (fun v => cost (within j v) (requests x) ms) (green_children (vertices x j) u).
  Proof.
    intros low listed. unfold within.
    rewrite (tau_of_under (S j) u low listed), sum_under by apply green_children_distinct.
    rewrite <- cost_minus. apply cost_eq. intros r y requested used. unfold under, indicator.
    rewrite turns_at_inner by now apply pair_depths.
    (* The request is below [u] just if it is below one of its children. *)
    pose proof (ancestor_in_vertices x j r requested) as ancestor.
    destruct in_dec as [child | child]; rewrite green_children_in, parent_of_ancestor in child.
    - destruct veq; [ring | tauto].
    - destruct veq; [tauto | ring].
  Qed.
End Turns.
