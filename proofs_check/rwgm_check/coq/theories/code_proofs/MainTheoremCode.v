(** Theorem 1 for [Embedded()] as shipped.

    Fix one optimal matching of the moved requests. On each tree that the code draws, it pays at
    most λ times what that matching costs there (OneTreeCode.v). That bound depends only on the
    order and β, so its mean is the model's: at most λα times the optimum (Theorem 8). Moving the
    requests back turns λα into 2λα + 1 (Lemma 2). The closed form is then that of ClosedBound.v. *)

From Coq Require Import Reals Qreals.
From Rwgm Require Import ClosedBound.
From Rwgm Require Export OneTreeCode RandomTreeCode LambdaCode PlayCode.

(** * The numbers *)

Lemma default_lambda_is_large n lam : (0 < n)%nat -> is_default_lambda n lam ->
  2 * harmonic n <= nQ lam.
Proof.
  intros small%harmonic_log [_ rounded]. apply Rle_Qle.
  rewrite Q2R_mult, Q2R_integer, Q2R_nQ. Lra.lra.
Qed.

Lemma default_lambda_is_unique n a b : is_default_lambda n a -> is_default_lambda n b -> a = b.
Proof.
  intros [] []. enough (a < S b /\ b < S a)%nat by lia. split; apply INR_lt; rewrite S_INR; Lra.lra.
Qed.

Lemma closed_ratio ss lam : let log_n := ln (INR (length ss)) in
  (16 <= length ss)%nat -> is_default_lambda (length ss) lam ->
  (Q2R (2 * nQ lam * sampled_alpha ss (nQ lam) + 1) <= 128 * log_n ^ 3 / ln log_n)%R.
Proof.
  intros L sixteen rounded. unfold is_default_lambda in rounded. fold L in rounded.
  rewrite <- Q2R_nQ in rounded.
  assert (large : (8 / 3 <= L)%R).
  { apply le_INR in sixteen. simpl in sixteen.
    apply Rle_trans with (ln 16); [apply log_sixteen | apply log_monotone; Lra.lra]. }
  assert (lam_large : 1 < nQ lam) by (apply Rlt_Qlt; rewrite Q2R_integer; Lra.lra).
  assert (nearly : sampled_alpha ss (nQ lam) <= alpha ss (nQ lam) * (101 # 100)).
  { now apply (scale_le _ _ _ (alpha_nonneg ss _ lam_large)). }
  apply Qle_Rle in nearly. rewrite Q2R_mult, Q2R_alpha in nearly by assumption.
  eapply Rle_trans.
  2: apply (order_of_growth L _ (Q2R (harmonic (length ss))) (Q2R (W (nQ lam))) large rounded).
  - rewrite Q2R_plus, 2 Q2R_mult, !Q2R_integer.
    apply Rplus_le_compat_r, Rmult_le_compat_l; [Lra.lra | exact nearly].
  - split; [apply Q2R_nonneg, harmonic_nonneg | apply harmonic_log; lia].
  - now apply total_weight.
Qed.

(** * The code *)

Lemma lambda_of_is n lam : (0 < n)%nat -> is_default_lambda n lam ->
  with_fuel (fun _ => general'lambda_of None (Z.of_nat n) = Done (nQ lam)).
Proof.
  intros (found & rounded & computed)%shipped_default_lambda_proof default.
  now rewrite (default_lambda_is_unique n lam found).
Qed.

Lemma average_shift {A} (m : M A) P k f :
  safe m P -> average m (fun x => k + f x) == k + average m f.
Proof.
  induction m as [| |n next IH]; cbn [safe average]; [easy.. |]. intro is_safe.
  now rewrite (E_eq _ _ _ _ is_safe IH), E_plus, (E_const _ _ _ is_safe).
Qed.

Section MainTheorem.
  Context {Point : Type} {keys : Eq Point} {metric : Metric Point} {t : table} {row : Point -> nat}.
  Context {servers requests : list Point} {lam : nat}.
  Notation ss := (map row servers).
  Notation rs := (map row requests).
  Notation gs := (map (Paper.g t ss) rs).
  Notation valid := (is_assignment (length servers) (length requests)).
  Notation ratio := (sampled_alpha ss (nQ lam)).
  Hypothesis on_metric : is_game_on metric t row servers requests.
  Hypothesis default : is_default_lambda (length ss) lam.
  Hypothesis fits : fits_the_limit t ss (nQ lam).

  Let measured : measures metric t row (servers ++ requests) := proj1 on_metric.
  Let G : game t ss rs := is_game_game _ _ _ (proj2 on_metric).
  Let large : 2 * harmonic (length ss) <= nQ lam :=
    default_lambda_is_large _ _ (game_nonempty _ _ _ G) default.

  Let lam_large : 1 < nQ lam.
  Proof. pose proof (harmonic_at_least_one _ (game_nonempty _ _ _ G)). Lqa.lra. Qed.

  Lemma game_before_requests : is_game_on metric t row servers [].
  Proof.
    pose proof on_metric as [[point points distances] is_a_game]. split.
    - rewrite app_nil_r. split; auto with datatypes.
    - revert is_a_game. unfold is_game. rewrite !forallb_app, !andb_true_iff. cbn. tauto.
  Qed.

  (** [Embedded.__call__] draws a tree, and then answers as [given_tree] does on it. *)
  Lemma call_is {f : Fuel} rule ties :
    general'lambda_of None (Z.of_nat (length ss)) = Done (nQ lam) ->
    alike (answers (general'Embedded'__call__ rule None ties) metric servers requests)
          (do e <- random_tree'random_embedding metric servers (nQ lam) fair;
           do start <- general'given_tree e rule ties; answers start metric servers requests).
  Proof.
    rewrite map_length. intro computed. unfold answers, general'Embedded'__call__.
    rewrite (takes_points _ _ _ _ measured) by auto with datatypes. run. resolve.
    rewrite computed. run. apply alike_after. intro e. apply alike_after. intro. apply alike_refl.
  Qed.

  (** On the moved requests the ratio is λα. *)
  Lemma Embedded_is : with_fuel (fun _ => returns general'Embedded'by_default (fun start =>
    let run := answers start metric servers requests in
    safe run valid /\ average run (fun numbers => cost (d t) gs (chosen O ss numbers))
                      <= nQ lam * (ratio * opt t ss gs))).
  Proof.
    destruct (random_embedding_follows metric t row servers (nQ lam) fair)
      as (N & top & fine & draws); [apply game_before_requests | exact lam_large | exact fits |].
    pose proof (lambda_of_is _ _ (game_nonempty _ _ _ G) default) as computes.
    apply (fuel_weaken _ _
             (fuel_both _ _ (fuel_both _ _ draws computes) (fuel_above (top + length requests)))).
    clear draws computes. intros f [[[draws averages] computed] enough].
    eexists. split; [reflexivity|].
    pose proof (call_is algorithm'RWGM'by_default online'lowest computed) as same_run.
    set (on_tree := fun e : Embedding' => andthen _ _) in same_run.
    destruct (optimum_attained Nat.eq_dec (d t) ss gs) as (best & matched & cheapest).
    { rewrite map_length. apply G. }
    (* The run on each tree that can be drawn. *)
    assert (each : safe (random_tree'random_embedding metric servers (nQ lam) fair) (fun e =>
      safe (on_tree e) valid
      /\ average (on_tree e) (fun numbers => cost (d t) gs (chosen O ss numbers))
         <= nQ lam * cost (distance_in ss (nQ lam) e) gs best)).
    { apply (safe_weaken _ _ _ draws). intros e ([order beta] & drawn & tree & low). unfold on_tree.
      destruct (given_tree_follows on_metric drawn tree (f := f)) as (start & -> & run);
        [lia | intros path ?%low; lia |]. split.
      - apply (safe_weaken _ _ _ (proj1 run)). now intros numbers (ms & ? & _).
      - now apply (cost_on_one_tree on_metric drawn tree). }
    split; [apply (alike_safe _ _ _ same_run), (safe_andthen _ _ _ _ each); now intros e []|].
    (* The mean over the trees. *)
    rewrite (alike_average _ _ _ same_run), average_andthen.
    eapply Qle_trans; [eapply (average_le _ _ _ _ each); intros e bounds; apply bounds|].
    rewrite (averages _ (fun draw => nQ lam * let '(order, beta) := draw in
                           cost (tree_distance t ss (nQ lam) order beta) gs best)).
    - rewrite E_scale. apply scale_le; [apply nQ_nonneg|].
      eapply Qle_trans; [apply (mean_tree_cost G large (grid_bound _ _ _ N) best matched)|].
      rewrite cheapest. apply Qmult_le_compat_r; [now apply fine_grid_alpha|].
      apply (moved_optimum_nonneg t ss rs gs G (map_length _ _)), moved_to_closest, G.
    - intros e [order beta] (_ & tree & _). apply Qmult_comp; [reflexivity|]. apply cost_eq.
      intros x y X%(moved_to_servers G) Y%(matching_in _ _ _ _ _ matched).
      now apply distance_in_is.
  Qed.

  (** Moving the requests back costs at most opt, and their optimum was at most 2·opt. *)
  Lemma ratio_on_real_requests run : safe run valid ->
    average run (fun numbers => cost (d t) gs (chosen O ss numbers))
    <= nQ lam * (ratio * opt t ss gs) ->
    average run (fun numbers => cost (d t) rs (chosen O ss numbers))
    <= (2 * nQ lam * ratio + 1) * opt t ss rs.
  Proof.
    intros is_safe bound. pose proof (moved_to_closest t ss rs (game_nonempty _ _ _ G)) as closest.
    eapply Qle_trans.
    { eapply (average_le _ _ _ _ is_safe). intros numbers assigned.
      apply (moved_back t ss rs gs G (map_length _ _) closest), assignment_is_matching.
      now rewrite !map_length. }
    rewrite (average_shift _ _ _ _ is_safe).
    assert (nonneg : 0 <= nQ lam * ratio).
    { now apply (Qmult_le_0_compat _ _ (nQ_nonneg _)),
        (Qmult_le_0_compat _ _ (alpha_nonneg ss _ lam_large)). }
    pose proof (scale_le _ _ _ nonneg (moved_optimum t ss rs gs G (map_length _ _) closest)).
    Lqa.lra.
  Qed.

  (** If an algorithm's answers are valid, it pays what they cost in the table. *)
  Lemma paid_is {f : Fuel} start : (length requests <= f)%nat ->
    let run := answers start metric servers requests in
    let total := paid (Done metric) servers requests (Done start) in
    safe run valid -> safe total (fun _ => True)
    /\ average total (fun total => total)
       == average run (fun numbers => cost (d t) rs (chosen O ss numbers)).
  Proof.
    intros enough run total is_safe. unfold total, paid, played, the_instance. run.
    rewrite instance_is; [| apply measured | rewrite <- !(map_length row); apply G..]. run.
    destruct (play_is_answers metric servers requests start (fun _ => True) enough)
      as [plays averages]; [now apply (safe_weaken _ _ _ is_safe)|].
    assert (measure : forall r s, In r requests -> In s servers ->
              returns (distance_2 metric r s) (fun q => q == d t (row r) (row s))).
    { intros. eexists. split; [apply measured; auto with datatypes | reflexivity]. }
    pose proof (fun numbers => cost_is metric row O (d t) _ _ numbers measure) as costs. split.
    - apply (safe_andthen _ _ _ _ plays). now intros numbers [(amount & -> & _)%costs _].
    - rewrite average_andthen, averages. apply (average_eq _ _ _ _ is_safe).
      now intros numbers (amount & -> & ?)%costs.
  Qed.
End MainTheorem.

Theorem shipped_main_theorem_proof : shipped_main_theorem.
Proof.
  intros Point keys metric t row servers requests lam ss best log_n on_metric default fits.
  apply (fuel_weaken _ _
           (fuel_both _ _ (Embedded_is on_metric default fits) (fuel_above (length requests)))).
  intros f [(start & -> & is_safe & moved) enough%Nat.lt_le_incl] total expected.
  destruct (paid_is on_metric start enough is_safe) as [ends pays].
  assert (bound : expected <= (2 * nQ lam * sampled_alpha ss (nQ lam) + 1) * best).
  { unfold expected, total. rewrite mean_average, pays.
    now apply (ratio_on_real_requests on_metric default). }
  split; [now apply safe_always|]. split; [exact bound|]. intro sixteen.
  apply (Rle_trans _ _ _ (Qle_Rle _ _ bound)). rewrite Q2R_mult.
  apply Rmult_le_compat_r; [|now apply closed_ratio].
  apply Q2R_nonneg, opt_nonneg, is_game_game, on_metric.
Qed.
