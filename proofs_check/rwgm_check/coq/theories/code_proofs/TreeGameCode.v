(** A refereed game of RWGM on any tree metric, from the instance to the cost.

    The referee lets the object's answers through, so they keep the model's law. The cost is a
    function of the answers, so its mean is the model's expected cost. *)

From Rwgm Require Export RwgmCode PlayCode.

Section Game.
  Context {Point : Type} {spare : Fuel} (metric : Metric Point) (leaf : Point -> list Label).
  Variables (x : instance) (ss rs : list Point).
  Let vertex_of p : vertex := rev (leaf p).
  Hypotheses (tree : is_tree x = true) (placed : places metric leaf (ss ++ rs)).
  Hypotheses (of_servers : map vertex_of ss = servers x).
  Hypotheses (of_requests : map vertex_of rs = requests x).
  Hypothesis fueled : (height x + length (requests x) < spare)%nat.

  Lemma same_sizes : length ss = server_count x /\ length rs = length (requests x).
  Proof. unfold server_count. now rewrite <- of_servers, <- of_requests, !map_length. Qed.

  Lemma the_instance_is :
    the_instance (Done metric) ss rs = Done (Build_Instance' Point metric ss rs).
  Proof.
    destruct same_sizes as [n r]. apply instance_is; [apply placed | |]; rewrite n, ?r.
    - now apply is_tree_nonempty.
    - apply (is_tree_game x tree).
  Qed.

  Lemma played_follows : let run := played (Done metric) ss rs RWGM in
    safe run (is_assignment (server_count x) (length (requests x)))
    /\ forall g, average run (fun numbers => g (chosen [] (servers x) numbers))
                 == E (rwgm (servers x) (requests x)) g.
  Proof.
    unfold played, RWGM. rewrite the_instance_is. run. destruct same_sizes as [n r].
    pose proof (rwgm_follows metric leaf ss rs (height x) fair placed) as object.
    change (map _ ss) with (map vertex_of ss) in object.
    change (map _ rs) with (map vertex_of rs) in object. cbv zeta in object.
    rewrite of_servers, of_requests in object.
    destruct object as (game & started & is_safe & averages); [now apply is_tree_game | lia..|].
    destruct (play_is_answers metric ss rs algorithm'RWGM'by_default (fun _ => True))
      as [valid alike]; [lia | |]; unfold answers in *; rewrite started in *.
    - apply (safe_weaken _ _ _ is_safe). now intros numbers (ms & ? & _).
    - split.
      + apply (safe_weaken _ _ _ valid). rewrite n, r. tauto.
      + intro g. rewrite alike. apply averages. now intros numbers ms [_ ->].
  Qed.

  Lemma played_has_the_law : has_the_law_of_rwgm x (played (Done metric) ss rs RWGM).
  Proof.
    destruct played_follows as [is_safe averages]. split; [now apply safe_always|].
    intro g. now rewrite mean_average.
  Qed.

  (** If the metric's distances are [D], the mean of what is paid is the model's cost under [D]. *)
  Lemma paid_on_average D :
    (forall r s, In r rs -> In s ss ->
       returns (distance_2 metric r s) (fun q => q == D (vertex_of r) (vertex_of s))) ->
    let total := paid (Done metric) ss rs RWGM in
    always total (fun _ => True)
    /\ mean total (fun q => q) == E (rwgm (servers x) (requests x)) (cost D (requests x)).
  Proof.
    intro distances. destruct played_follows as [is_safe averages], same_sizes as [n r].
    pose proof (fun numbers => cost_is metric vertex_of [] D ss rs numbers distances) as costs.
    rewrite n, r, of_servers, of_requests in costs.
    unfold paid. rewrite the_instance_is. run. split.
    - apply safe_always, (safe_andthen _ _ _ _ is_safe). now intros numbers (q & -> & _)%costs.
    - rewrite mean_average, average_andthen, <- averages. apply (average_eq _ _ _ _ is_safe).
      now intros numbers (q & -> & ?)%costs.
  Qed.
End Game.
