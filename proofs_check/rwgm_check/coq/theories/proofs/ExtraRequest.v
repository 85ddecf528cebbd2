(** On the uniform metric, one extra request at a point with no server adds at most H_k moves on
    average, where k counts the points with a server. That is at most 1 + ln n.

    The extra request moves, and takes a server from one of the k green points at random. Call what
    the later requests then pay more the loss of that point. By induction on those requests, the k
    losses add up to at most H_0 + ... + H_(k-1). So by Lemma 4 their mean is at most H_k - 1. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Export Potential.

(** * RWGM on one star *)

Local Notation green ss := (green_children ss []).
Local Notation moves_in := (expected moved).

Lemma root_is_green {ss r rs} : tree_game 1 ss (r :: rs) -> parent r = [] /\ In [] (map parent ss).
Proof.
  intros G%pruned_game. assert (root : parent r = []).
  { apply length_zero_iff_nil, (request_depth G), in_eq. }
  split; [assumption|]. rewrite <- root. apply (root_has_server G).
Qed.

Lemma moves_present {h ss r rs} : tree_game h ss (r :: rs) -> In r ss ->
  moves_in ss (r :: rs) == moves_in (take veq r ss) rs.
Proof.
  intros G present. rewrite (expected_cons _ G), step_stays, E_ret, moved_same by assumption. ring.
Qed.

(** How many more moves the requests make if the server on [y] is taken away. *)
Definition loss (ss rs : list vertex) (y : vertex) : Q :=
  moves_in (take veq y ss) rs - moves_in ss rs.

(** A first request on an empty leaf adds its own move, and the mean loss. *)
Lemma moves_absent {ss r rs} : tree_game 1 ss (r :: rs) -> ~ In r ss ->
  moves_in ss (r :: rs) - moves_in ss rs == 1 + E (uniform (green ss)) (loss ss rs).
Proof.
  intros G absent. destruct (root_is_green G) as [root is_green].
  pose proof (descent_law ss [] is_green) as descent.
  rewrite (expected_cons _ G), (step_climbs G absent), root, E_bind, step_stays, E_ret by easy.
  rewrite <- (E_const _ _ (moves_in ss rs) descent), <- (E_const _ _ 1 descent).
  rewrite <- E_minus, <- E_plus. apply (E_eq _ _ _ _ descent). intros y [unused _].
  rewrite moved_other by congruence. unfold loss. ring.
Qed.

(** * The losses add up to at most H_0 + ... + H_(k-1) *)

Definition small_losses (ss rs : list vertex) : Prop :=
  sum (loss ss rs) (green ss) <= sumn harmonic (green_count ss []).

(** If they do, then by Lemma 4 such a first request adds at most H_k. *)
Lemma first_request {ss r rs} : tree_game 1 ss (r :: rs) -> ~ In r ss -> small_losses ss rs ->
  moves_in ss (r :: rs) - moves_in ss rs <= harmonic (green_count ss []).
Proof.
  intros G absent small. rewrite (moves_absent G absent).
  enough (E (uniform (green ss)) (loss ss rs) <= harmonic (green_count ss []) - 1) by lra.
  apply E_uniform_le; [apply green_children_nonempty, (root_is_green G)|].
  now rewrite <- harmonic_sum.
Qed.

Section NextRequest.
  Variables (ss : list vertex) (r : vertex) (rs : list vertex).
  Hypothesis G : tree_game 1 ss (r :: rs).
  Hypothesis fits : forall y, In y ss -> tree_game 1 (take veq y ss) (r :: rs).
  Hypothesis IH : forall y, In y ss -> small_losses (take veq y ss) rs.

  (** A request that finds a server takes it in both games, unless that is the very server that was
      taken away, and the last on its point. Then it is an extra request among k - 1 points. *)
  Lemma losses_present : In r ss -> small_losses ss (r :: rs).
  Proof.
    intro present. apply (sum_over_green harmonic _ r ss [] present).
    - eapply Qle_trans; [|apply (IH r present)]. apply sum_le. intros y [later _]%green_children_in.
      unfold loss. rewrite (moves_present G present), take_commutes.
      rewrite (moves_present (fits y (take_in _ _ _ _ later))) by now apply take_swap.
      apply Qle_refl.
    - intros _ last. unfold loss. rewrite (moves_present G present).
      apply first_request; auto.
  Qed.

  (** A request on an empty leaf takes a uniform green point y. So the mean loss before it is the
      mean, over y, of the mean loss after y has gone, and each of those is at most H_k - 1. *)
  Lemma losses_absent : ~ In r ss -> small_losses ss (r :: rs).
  Proof.
    intro absent. unfold small_losses. rewrite harmonic_sum. unfold green_count.
    set (added := fun ss => moves_in ss (r :: rs) - moves_in ss rs).
    assert (regrouped : sum (loss ss (r :: rs)) (green ss)
                        == sum (fun y => added (take veq y ss) - 1) (green ss)).
    { rewrite (sum_eq _ (fun y => added (take veq y ss) + loss ss rs y - added ss))
        by (intros; unfold loss, added; ring).
      rewrite !sum_minus, sum_plus, !sum_const. unfold added at 2.
      rewrite (moves_absent G absent), E_uniform. field.
      apply Qnot_eq_sym, Qlt_not_eq, nQ_length_pos, green_children_nonempty, (root_is_green G). }
    rewrite regrouped, <- sum_const. apply sum_le. intros y [unused _]%green_children_in.
    apply Qplus_le_l. eapply Qle_trans; [|apply harmonic_monotone, (green_count_take y)].
    apply first_request; eauto using take_in.
  Qed.
End NextRequest.

(** The request [extra] stands for the server that is to spare. *)
Lemma total_loss {ss extra rs} : tree_game 1 ss (extra :: rs) -> small_losses ss rs.
Proof.
  revert ss extra. induction rs as [|r rs IH]; intros ss extra G.
  { unfold small_losses. rewrite sum_zero by reflexivity. apply sumn_nonneg, harmonic_nonneg. }
  pose proof (fun y => remaining_game (y := y) G) as fits.
  apply (game_without []) in G.
  destruct (in_dec veq r ss); [apply losses_present | apply losses_absent]; eauto.
Qed.

(** * The extra request, at any place *)

(** The earlier requests are served alike in both games, and leave no more green points. *)
Theorem extra_request_harmonic {ss earlier extra later} :
  tree_game 1 ss (earlier ++ extra :: later) -> ~ In extra ss ->
  moves_in ss (earlier ++ extra :: later) - moves_in ss (earlier ++ later)
  <= harmonic (green_count ss []).
Proof.
  revert ss. induction earlier as [|r earlier IH]; intros ss G absent.
  { apply (first_request G absent (total_loss G)). }
  pose proof (game_without _ G) as shorter. cbn [app] in *.
  rewrite (expected_cons _ G), (expected_cons _ shorter), <- E_minus.
  apply (E_bound _ _ _ _ (step_law G)). intros y unused.
  specialize (IH _ (remaining_game G unused) (fun still => absent (take_in _ _ _ _ still))).
  pose proof (harmonic_monotone _ _ (green_count_take y ss [])). lra.
Qed.

Lemma split_at {A} (l : list A) i default :
  (i < length l)%nat -> l = firstn i l ++ nth i l default :: skipn (S i) l.
Proof.
  revert i. induction l as [|a l IH]; intros [|i] listed; try easy.
  apply (f_equal (cons a)), IH. now apply Nat.succ_lt_mono.
Qed.

Theorem extra_request_proof : holds extra_request.
Proof.
  intros [x extra] [[tree star%Nat.eqb_eq]%andb_prop stranger]%andb_prop.
  apply existsb_exists in stranger as (? & [[_ listed]%in_seq stranger]%filter_In & <-%Nat.eqb_eq).
  destruct in_dec as [|absent]; [easy|].
  pose proof (is_tree_game x tree) as G. rewrite star, (split_at _ extra [] listed) in G.
  pose proof (extra_request_harmonic G absent) as bound. rewrite <- split_at in bound by assumption.
  apply one_condition. cbn [is_met value]. rewrite Q2R_integer.
  eapply Rle_trans; [apply Qle_Rle | apply harmonic_log, (is_tree_nonempty x tree)].
  eapply Qle_trans; [exact bound | apply harmonic_monotone, green_count_le].
Qed.

Example extra_request_example : exists x, require extra_request x = true.
Proof.
  now exists ({| height := 1;
                 servers := [[0]; [0]; [1]; [2]];
                 requests := [[1]; [3]; [2]; [0]] |}, 1)%nat.
Qed.
