(** [random_embedding] draws the model's random tree, with β on a grid.

    It draws a uniform order of the sites, then β, and builds the tree for the two. The grid has
    2^64 points for each unit of a bound on the spread, so it is as fine as Theorem 8 asks. *)

From Rwgm Require Export OrderCode BetaCode EmbedCode EmbeddingTheorem.

(** The code and the model list the same sites, in different orders. *)
Lemma firsts_are_sites ss : NoDup (firsts ss) /\ Permutation (firsts ss) (sites ss).
Proof.
  assert (distinct : NoDup (firsts ss)) by apply NoDup_rev, NoDup_nodup.
  split; [easy|]. apply NoDup_Permutation; [easy | apply NoDup_nodup|].
  intro x. unfold firsts, sites. now rewrite <- in_rev, !nodup_In, <- in_rev.
Qed.

(** A grid of [bound]·2^k points is not empty, and has 2^k points for each unit of [bound]. *)
Lemma grid_size k bound : (0 < bound)%Z -> exists N,
  Z.of_nat (S N) = (bound * 2 ^ Z.of_nat k)%Z /\ nQ (S N) == pow 2 k * inject_Z bound.
Proof.
  intro positive. pose proof (Z.pow_pos_nonneg 2 (Z.of_nat k)) as some.
  set (N := Z.to_nat (bound * 2 ^ Z.of_nat k - 1)). exists N.
  assert (points : Z.of_nat (S N) = (bound * 2 ^ Z.of_nat k)%Z) by (unfold N; nia).
  split; [easy|]. unfold nQ. rewrite points, inject_Z_mult, Qmult_comm.
  apply Qmult_comp; [clear | reflexivity]. induction k as [|k IH]; [reflexivity|].
  rewrite Nat2Z.inj_succ, Z.pow_succ_r, inject_Z_mult, IH by lia. reflexivity.
Qed.

(** [top] bounds the height of every tree that can be drawn. *)
Lemma random_embedding_follows {Point} (metric : Metric Point) t row servers lam chance :
  let ss := map row servers in
  is_game_on metric t row servers [] -> 1 < lam -> fits_the_limit t ss lam ->
  exists N top, pow 2 64 * spread t ss <= nQ (S N) /\ with_fuel (fun _ =>
  follows (random_tree'random_embedding metric servers lam chance) (trees ss (on_grid lam (S N)))
    (fun e '(order, beta) => is_draw ss lam order beta /\ stands_for t ss lam order beta e
       /\ forall leaf, In leaf (Embedding'leaves e) -> (length leaf <= top)%nat)).
Proof.
  intros ss G lam_large fits.
  destruct (sites_spread metric t row servers G) as (site_of & distances & lowest & longest
    & exceeds & has_sites & site_count & has_lowest & has_exceeder & tests & positive & ratio).
  destruct (spread_bound_is lowest longest exceeds positive tests)
    as (bound & some & covers & finds_bound).
  destruct (grid_size 64 bound some) as (N & points & fine).
  destruct (embed_is metric t row servers lam G lam_large fits) as (top & builds).
  pose proof (draw_beta_follows lam chance bound (S N) lam_large some points) as draws.
  fold ss in site_count, ratio, builds. exists N, top. split.
  { rewrite fine. apply scale_le; [apply pow_nonneg; discriminate|].
    rewrite ratio. apply Qle_shift_div_r; [exact positive | rewrite Qmult_comm; exact covers]. }
  apply (fuel_weaken _ _ (fuel_both _ _ finds_bound (fuel_both _ _ draws builds))).
  clear points fine fits finds_bound draws builds. intros f (finds_bound & draws & builds).
  unfold random_tree'random_embedding.
  repeat (first [rewrite has_sites | rewrite has_lowest | rewrite has_exceeder
                | rewrite finds_bound]; run).
  resolve. rewrite site_count. destruct (firsts_are_sites ss) as [distinct alike].
  apply (follows_bind _ _ _ (order_follows chance _ _ distinct alike)).
  intros numbers order [shuffled ->].
  apply (follows_bind _ _ _ draws). intros beta beta' [equal_scales inside].
  destruct (builds numbers beta beta' shuffled equal_scales inside) as (e & -> & built).
  apply follows_ret. split; [split|]; [|assumption..].
  rewrite <- alike, <- (chosen_in_turn O (firsts ss)) at 1. now apply Permutation_map.
Qed.

(** On so fine a grid, the model's bound is within the one that is stated of the code. *)
Lemma fine_grid_alpha t ss lam N : 1 < lam -> pow 2 64 * spread t ss <= nQ (S N) ->
  grid_alpha t ss lam (S N) <= sampled_alpha ss lam.
Proof.
  intros lam_large fine. apply scale_le; [now apply alpha_nonneg|]. apply Qplus_le_r.
  apply Qle_shift_div_r; [apply nQ_pos, Nat.lt_0_succ|].
  rewrite Qmult_comm. apply Qle_shift_div_l; [reflexivity|]. rewrite Qmult_comm. exact fine.
Qed.
