(** The two laws of the scale β, and why a radius seldom falls between two distances.

    β has a density of at most 2/(βW), and the radii of different levels do not overlap. So the
    radii that fall in an interval add up, on average, to at most 2/W times its length.

    In place of that integral stands a sum that telescopes. Each value of β stands for a cell of
    [1, λ). If its radius falls in the interval, so does the whole cell, or nearly so on a grid. The
    cells of all levels lie side by side, so their lengths add up to no more than the interval's. *)

From Rwgm Require Export Probability.

(** * Finite sums may be taken in either order *)

Lemma E_of_sum {A B} (p : dist A) (f : A -> B -> Q) l :
  E p (fun x => sum (f x) l) == sum (fun w => E p (fun x => f x w)) l.
Proof.
  induction l as [|w l IH]; cbn [sum]; [|now rewrite E_plus, IH].
  rewrite E_sum. apply sum_zero. intros. ring.
Qed.

Lemma E_swap {A B} (p : dist A) (q : dist B) f :
  E p (fun x => E q (f x)) == E q (fun y => E p (fun x => f x y)).
Proof.
  rewrite (E_ext _ _ _ (fun x => E_sum q (f x))), E_of_sum, (E_sum q).
  apply sum_eq. intros. apply E_scale.
Qed.

(** * Intervals *)

(** 1 if [r] is in the interval [near, far), and 0 if not. *)
Definition falls_in (near far r : Q) : Q := if Qle_bool near r && Qlt_bool r far then 1 else 0.

(** The length of the part of that interval that lies below [r]. *)
Definition covered (near far r : Q) : Q := Qmax near (Qmin r far) - near.

#[export] Instance falls_in_proper near far : Proper (Qeq ==> Qeq) (falls_in near far).
Proof. intros r r' same. unfold falls_in, Qlt_bool. now rewrite same. Qed.

#[export] Instance covered_proper near far : Proper (Qeq ==> Qeq) (covered near far).
Proof. intros r r' same. unfold covered. now rewrite same. Qed.

Lemma falls_in_nonneg near far r : 0 <= falls_in near far r.
Proof. unfold falls_in. now destruct andb. Qed.

Lemma covered_range near far r : near <= far -> 0 <= covered near far r <= far - near.
Proof.
  intro ordered. unfold covered. pose proof (Q.le_max_l near (Qmin r far)).
  pose proof (Q.max_lub _ _ _ ordered (Q.le_min_r r far)). lra.
Qed.

(** Suppose that whenever [r] is in the interval, the cell [low, high) is in a wider one. *)
Lemma cell_is_covered near far wider low high r : low <= high ->
  (near <= r < far -> near <= low /\ high <= wider) ->
  (high - low) * falls_in near far r <= covered near wider high - covered near wider low.
Proof.
  intros ordered whole. unfold falls_in, covered.
  pose proof (Q.max_le_compat_l _ _ near (Q.min_le_compat_r _ _ wider ordered)) as monotone.
  destruct (Qle_bool_spec near r), (Qlt_bool_spec r far); cbn [andb]; try lra.
  destruct whole as [from upto]; [easy|]. rewrite !Q.min_l, !Q.max_r; lra.
Qed.

(** * The pieces of [1, λ) *)

(** Fuel is counted by rounding up. *)
Lemma nQ_ceiling q : 0 <= q -> q <= nQ (Z.to_nat (Qceiling q)).
Proof.
  intro nonneg. unfold nQ. rewrite Z2Nat.id; [apply Qle_ceiling|].
  apply (Qceiling_resp_le 0 q nonneg).
Qed.

Section Pieces.
  Variable lam : Q.
  Hypothesis lam_large : 1 < lam.

  (** A piece lies in [1, λ), and spans at most a doubling. *)
  Definition is_piece (a b : Q) : Prop := 1 <= a /\ a < b /\ b <= 2 * a /\ b <= lam.

  (** The pieces lie side by side from 1 to λ. This is induction over them, from the last. *)
  Lemma pieces_induction (P : Q -> list (Q * Q) -> Prop) :
    P lam [] -> (forall a b rest, is_piece a b -> P b rest -> P a ((a, b) :: rest)) ->
    P 1 (pieces lam).
  Proof.
    intros at_end extend.
    (* A doubling adds at least 1, so the fuel is enough. *)
    enough (from : forall fuel a, 1 <= a < lam -> lam <= a + nQ fuel -> P a (doubling lam fuel a)).
    { apply from; [lra|]. pose proof (nQ_ceiling lam). lra. }
    induction fuel as [|fuel IH]; intros a inside enough; [rewrite nQ_0 in enough; lra|].
    rewrite nQ_S in enough. cbn [doubling]. unfold is_piece in extend.
    destruct (Qlt_bool_spec (2 * a) lam); apply extend; try lra.
    - apply IH; lra.
    - exact at_end.
  Qed.

  Lemma pieces_are_pieces a b : In (a, b) (pieces lam) -> is_piece a b.
  Proof.
    apply (pieces_induction (fun _ l => In (a, b) l -> is_piece a b)); [easy|].
    intros a' b' rest first IH [[= <- <-] | later]; auto.
  Qed.

  Lemma pieces_telescope G : sum (fun '(a, b) => G b - G a) (pieces lam) == G lam - G 1.
  Proof.
    apply (pieces_induction (fun from l => sum (fun '(a, b) => G b - G a) l == G lam - G from)).
    - cbn [sum]. ring.
    - intros a b rest _ IH. cbn [sum]. rewrite IH. ring.
  Qed.

  Lemma W_positive : 0 < W lam.
  Proof.
    unfold W. set (weight := fun '(a, b) => (b - a) / a).
    apply (pieces_induction (fun a l => 0 <= sum weight l /\ (a < lam -> 0 < sum weight l))).
    - cbn [sum]. lra.
    - intros a b rest (from & ordered & _) [IH _]. cbn [sum].
      assert (0 < weight (a, b)) by (apply Qlt_shift_div_l; lra). lra.
    - exact lam_large.
  Qed.

  Lemma E_piece f :
    E (piece lam) f == / W lam * sum (fun '(a, b) => (b - a) / a * f (a, b)) (pieces lam).
  Proof.
    unfold piece. rewrite E_sum, sum_map, <- sum_scale. apply sum_eq.
    intros [a b] _. unfold Qdiv. cbn [fst snd]. ring.
  Qed.

  Lemma piece_law : law (piece lam) (fun '(a, b) => is_piece a b).
  Proof.
    pose proof W_positive. split.
    - rewrite E_piece, (sum_eq _ (fun '(a, b) => (b - a) / a)) by (intros [a b] _; ring).
      fold (W lam). field. lra.
    - intros ? ([a b] & <- & listed%pieces_are_pieces)%in_map_iff. split; [|easy].
      destruct listed as (from & ordered & _). repeat apply Qle_shift_div_l; lra.
  Qed.

  (** Draw a piece, and then β on it by the law [on]. *)
  Variable on : Q * Q -> dist Q.
  Hypothesis on_law : forall a b, is_piece a b -> law (on (a, b)) (fun beta => a <= beta < b).

  Lemma piecewise_law : law (bind (piece lam) on) (fun beta => 1 <= beta < lam).
  Proof.
    apply (law_bind _ _ _ _ piece_law). intros [a b] is_one.
    apply (law_weaken _ _ _ (on_law a b is_one)). unfold is_piece in is_one. intros beta ?. lra.
  Qed.

  (** If [G] bounds the integral of [f] on each piece, then E[β·f(β)] is at most 2/W times the
      bound on all of [1, λ). For on a piece β is at most 2a, and the density is 1/(aW). *)
  Lemma piecewise_density f G : (forall beta, 0 <= f beta) ->
    (forall a b, is_piece a b -> (b - a) * E (on (a, b)) f <= G b - G a) ->
    E (bind (piece lam) on) (fun beta => beta * f beta) <= 2 / W lam * (G lam - G 1).
  Proof.
    intros nonneg integral. unfold Qdiv.
    rewrite E_bind, E_piece, (Qmult_comm 2), <- Qmult_assoc.
    apply scale_le; [apply Qinv_le_0_compat, Qlt_le_weak, W_positive|].
    rewrite <- pieces_telescope, <- sum_scale. apply sum_le.
    intros [a b] is_one%pieces_are_pieces. specialize (integral a b is_one).
    pose proof is_one as (from & ordered & double & _).
    apply Qle_trans with ((b - a) / a * (2 * a * E (on (a, b)) f)).
    - apply scale_le; [apply Qle_shift_div_l; lra|].
      rewrite <- E_scale. apply (E_le _ _ _ _ (on_law a b is_one)).
      intros beta ?. apply Qmult_le_compat_r; [lra | apply nonneg].
    - apply Qle_trans with (2 * ((b - a) * E (on (a, b)) f)); [|lra].
      apply Qle_lteq. right. field. lra.
  Qed.
End Pieces.

(** * β on one piece: the continuous law *)

(** The parts into which the cuts divide [a, b), and the law of their midpoints. *)
Definition parts (cuts : list Q) (a b : Q) : list (Q * Q) := fold_right cut [(a, b)] cuts.
Definition midpoints (cuts : list Q) : Q * Q -> dist Q := fun '(a, b) =>
  map (fun '(low, high) => ((high - low) / (b - a), Qred ((low + high) / 2))) (parts cuts a b).

(** The parts lie side by side from [a] to [b]. *)
Lemma parts_telescope G cuts a b :
  sum (fun '(low, high) => G high - G low) (parts cuts a b) == G b - G a.
Proof.
  induction cuts as [|at_ cuts IH]; [simpl; ring|].
  rewrite <- IH. cbn [parts fold_right]. fold (parts cuts a b). clear IH.
  induction (parts cuts a b) as [|[low high] rest IH]; [reflexivity|].
  cbn [cut flat_map]. rewrite sum_app. apply Qplus_comp; [|exact IH].
  destruct andb; cbn [sum]; ring.
Qed.

(** A part lies in its piece, and has no cut strictly inside. *)
Lemma parts_are_uncut cuts a b low high : a < b -> In (low, high) (parts cuts a b) ->
  (a <= low /\ low < high /\ high <= b) /\ forall at_, In at_ cuts -> at_ <= low \/ high <= at_.
Proof.
  intro ordered. revert low high. induction cuts as [|new cuts IH]; intros low high.
  - intros [[= <- <-] | []]. split; [lra | easy].
  - intros ([low' high'] & [inside uncut]%IH & within)%in_flat_map.
    assert (smaller : low' <= low /\ low < high /\ high <= high' /\ (new <= low \/ high <= new)).
    { destruct (Qlt_bool_spec low' new), (Qlt_bool_spec new high'); simpl in within.
      all: repeat destruct within as [[= <- <-] | within]; easy || lra. }
    split; [lra|]. intros at_ [<- | old%uncut]; lra.
Qed.

Lemma midpoint_inside low high : low < high -> low < Qred ((low + high) / 2) < high.
Proof.
  intro ordered. rewrite Qred_correct. split; [apply Qlt_shift_div_l | apply Qlt_shift_div_r]; lra.
Qed.

Lemma E_midpoints cuts a b f : a < b ->
  (b - a) * E (midpoints cuts (a, b)) f
  == sum (fun '(low, high) => (high - low) * f (Qred ((low + high) / 2))) (parts cuts a b).
Proof.
  intro. unfold midpoints. rewrite E_sum, sum_map, <- sum_scale. apply sum_eq.
  intros [low high] _. cbn [fst snd]. field. lra.
Qed.

Lemma midpoints_law cuts a b : a < b -> law (midpoints cuts (a, b)) (fun beta => a <= beta < b).
Proof.
  intro ordered. split.
  - apply (Qmult_inj_l _ _ (b - a)); [lra|]. rewrite E_midpoints, Qmult_1_r by assumption.
    rewrite <- (parts_telescope (fun x => x) cuts). apply sum_eq. intros [low high] _. ring.
  - intros ? ([low high] & <- & [inside _]%(parts_are_uncut _ _ _ _ _ ordered))%in_map_iff.
    cbn [fst snd]. pose proof (midpoint_inside low high). split; [apply Qle_shift_div_l|]; lra.
Qed.

(** The radius s·β meets the distance [l] at a cut, or never. *)
Definition is_at_a_cut (cuts : list Q) (s l : Q) : Prop :=
  l <= 0 \/ exists at_, In at_ cuts /\ l == s * at_.

(** If both ends of the interval are at cuts, each part is wholly in it or wholly out. *)
Lemma midpoints_integral cuts a b s near far : 0 < a < b -> 0 < s ->
  is_at_a_cut cuts s near -> is_at_a_cut cuts s far ->
  (b - a) * E (midpoints cuts (a, b)) (fun beta => s * falls_in near far (s * beta))
  <= covered near far (s * b) - covered near far (s * a).
Proof.
  intros [from ordered] positive near_is_cut far_is_cut. rewrite E_midpoints by assumption.
  rewrite <- (parts_telescope (fun x => covered near far (s * x)) cuts). apply sum_le.
  intros [low high] [inside uncut]%(parts_are_uncut _ _ _ _ _ ordered).
  assert (outside : forall l, is_at_a_cut cuts s l -> l <= s * low \/ s * high <= l).
  { intros l [zero | (at_ & side%uncut & ->)]; [left; nra|]. now rewrite !Qmult_le_l. }
  destruct (midpoint_inside low high) as [above below]; [easy|].
  apply (Qmult_lt_l _ _ s positive) in above, below. set (beta := Qred _) in *.
  eapply Qle_trans; [|apply (cell_is_covered near far far _ _ (s * beta))]; try lra.
  apply outside in near_is_cut, far_is_cut. lra.
Qed.

(** * β on one piece: the grid *)

(** The k-th of N evenly spaced values on [a, b), and the uniform law on all of them. *)
Definition grid_point (N : nat) (a b : Q) (k : nat) : Q := a + (b - a) * nQ k / nQ N.
Definition grid_points (N : nat) : Q * Q -> dist Q := fun '(a, b) =>
  uniform (map (grid_point N a b) (seq 0 N)).

Lemma grid_point_inside N a b k : a < b -> (k < N)%nat -> a <= grid_point N a b k < b.
Proof.
  intros ordered early. unfold grid_point.
  pose proof (nQ_nonneg k). apply nQ_le in early. rewrite nQ_S in early.
  assert (0 <= (b - a) * nQ k / nQ N) by (apply Qle_shift_div_l; nra).
  assert ((b - a) * nQ k / nQ N < b - a) by (apply Qlt_shift_div_r; nra). lra.
Qed.

Lemma grid_points_law N a b : a < b -> law (grid_points (S N) (a, b)) (fun beta => a <= beta < b).
Proof.
  intro ordered. eapply law_weaken; [now apply law_uniform|].
  intros ? (k & <- & early%in_seq)%in_map_iff. now apply grid_point_inside.
Qed.

Lemma sum_telescope G n from :
  sum (fun k => G (S k) - G k) (seq from n) == G (from + n)%nat - G from.
Proof.
  revert from. induction n as [|n IH]; intro from; cbn [seq sum].
  - rewrite Nat.add_0_r. ring.
  - rewrite IH, Nat.add_succ_comm. ring.
Qed.

(** A step of the grid is at most 1/N of the radius, so a cell juts out by at most far/N. *)
Lemma grid_points_integral N a b s near far wider : (0 < N)%nat -> a < b <= 2 * a -> 0 < s ->
  far + far / nQ N <= wider ->
  (b - a) * E (grid_points N (a, b)) (fun beta => s * falls_in near far (s * beta))
  <= covered near wider (s * b) - covered near wider (s * a).
Proof.
  intros many%nQ_pos [ordered double] positive room.
  set (G := fun k => covered near wider (s * grid_point N a b k)).
  apply Qle_trans with (G (0 + N)%nat - G O).
  2: { (* The grid runs from a to b. *)
       apply Qle_lteq. right. unfold G, grid_point. rewrite nQ_0. cbn [Nat.add].
       apply Qminus_comp; apply covered_proper; field; lra. }
  unfold grid_points. rewrite <- sum_telescope, E_uniform, map_length, seq_length, sum_map.
  rewrite <- !sum_scale. apply sum_le. intros k [_ early]%in_seq.
  destruct (grid_point_inside N a b k ordered early) as [from _].
  (* The k-th cell has the radii from r to r + gap. *)
  set (r := s * grid_point N a b k). set (gap := s * (b - a) / nQ N).
  assert (next : s * grid_point N a b (S k) == r + gap).
  { unfold r, gap, grid_point. rewrite nQ_S. field. lra. }
  assert (forward : 0 <= gap) by (apply Qle_shift_div_l; nra).
  unfold G. fold r. rewrite next. eapply Qle_trans; [|apply (cell_is_covered near far _ _ _ r)].
  - unfold gap, Qdiv. lra.
  - lra.
  - intros [above below]. enough (gap <= far / nQ N) by lra.
    apply Qmult_le_compat_r; [unfold r in below; nra | now apply Qinv_le_0_compat, Qlt_le_weak].
Qed.

(** * All levels together *)

Section Levels.
  Variables (t : table) (ss : list nat) (lam : Q).
  Hypothesis lam_large : 1 < lam.
  Notation rising := (rising t ss lam).
  Notation radii := (radii t ss lam).
  Notation lengths := (lengths t ss).

  (** Either law draws β from [1, λ). *)
  Lemma beta_law betas : is_a_law_of_beta t ss lam betas -> law betas (fun beta => 1 <= beta < lam).
  Proof.
    intros [-> | [N ->]]; apply (piecewise_law lam lam_large); intros a b (_ & ordered & _).
    - now apply midpoints_law.
    - now apply grid_points_law.
  Qed.

  Lemma rising_positive fuel r s : 0 < r -> In s (rising fuel r) -> 0 < s.
  Proof.
    revert r. induction fuel as [|fuel IH]; intros r positive; cbn [Paper.rising]; [easy|].
    destruct Qlt_bool; [|easy]. intros [<- | later]; [easy|].
    apply (IH (lam * r)); [nra | easy].
  Qed.

  (** The radii at β are β times the first few of the radii at 1. *)
  Lemma rising_scaled f beta fuel s r : Proper (Qeq ==> Qeq) f -> (forall r, 0 < r -> 0 <= f r) ->
    1 <= beta -> 0 < s -> r == s * beta ->
    sum f (rising fuel r) <= sum (fun s => f (s * beta)) (rising fuel s).
  Proof.
    intros proper nonneg large. revert s r.
    induction fuel as [|fuel IH]; intros s r positive scaled; [easy|].
    pose proof (rising_positive (S fuel) s) as all_positive. cbn [Paper.rising] in *.
    destruct (Qlt_bool_spec r (largest lengths)).
    - destruct (Qlt_bool_spec s (largest lengths)); [|nra].
      cbn [sum]. rewrite (proper _ _ scaled). apply Qplus_le_r.
      apply IH; [nra | rewrite scaled; ring].
    - apply sum_nonneg. intros s' ?%(all_positive s' positive). apply nonneg. nra.
  Qed.

  (** Each level's range of radii ends where the next one's begins. *)
  Lemma rising_telescope near far fuel r : near <= far ->
    sum (fun s => covered near far (s * lam) - covered near far (s * 1)) (rising fuel r)
    <= far - near - covered near far r.
  Proof.
    intro ordered. revert r. induction fuel as [|fuel IH]; intro r; cbn [Paper.rising].
    all: pose proof (covered_range near far r ordered).
    - cbn [sum]. lra.
    - destruct Qlt_bool; cbn [sum]; [|lra].
      rewrite Qmult_1_r, (Qmult_comm r). specialize (IH (lam * r)). lra.
  Qed.

  Hypothesis least_positive : 0 < least lengths.

  Lemma first_radius_positive beta : 1 <= beta -> 0 < beta * least lengths / lam.
  Proof. intro. apply Qlt_shift_div_l; nra. Qed.

  Lemma radii_positive beta r : 1 <= beta -> In r (radii beta) -> 0 < r.
  Proof. intro. now apply rising_positive, first_radius_positive. Qed.

  (** The total of the radii that fall in [near, far). *)
  Definition radii_between (near far beta : Q) : Q :=
    sum (fun r => r * falls_in near far r) (radii beta).

  (** From a bound for each level and each piece to a bound for the whole law. *)
  Lemma all_levels on near far wider : near <= wider ->
    (forall a b, is_piece lam a b -> law (on (a, b)) (fun beta => a <= beta < b)) ->
    (forall s a b, In s (radii 1) -> is_piece lam a b ->
       (b - a) * E (on (a, b)) (fun beta => s * falls_in near far (s * beta))
       <= covered near wider (s * b) - covered near wider (s * a)) ->
    E (bind (piece lam) on) (radii_between near far) <= 2 / W lam * (wider - near).
  Proof.
    intros ordered on_law integral.
    apply Qle_trans with (E (bind (piece lam) on)
      (fun beta => sum (fun s => s * beta * falls_in near far (s * beta)) (radii 1))).
    { (* Count every level that the tree has at β = 1. *)
      apply (E_le _ _ _ _ (piecewise_law lam lam_large on on_law)). intros beta [large _].
      apply (rising_scaled (fun r => r * falls_in near far r)); try easy.
      - intros r r' same. now rewrite same.
      - auto using Qmult_le_0_compat, Qlt_le_weak, falls_in_nonneg.
      - now apply first_radius_positive.
      - unfold Qdiv. ring. }
    rewrite E_of_sum. apply Qle_trans with (2 / W lam *
      sum (fun s => covered near wider (s * lam) - covered near wider (s * 1)) (radii 1)).
    - (* One level has the radii from s to λs. *)
      rewrite <- sum_scale. apply sum_le. intros s level.
      rewrite (E_ext _ _ (fun beta => beta * (s * falls_in near far (s * beta)))) by (intro; ring).
      apply (piecewise_density lam lam_large on on_law _ (fun x => covered near wider (s * x))).
      + intro beta. apply Qmult_le_0_compat; [|apply falls_in_nonneg].
        now apply Qlt_le_weak, (radii_positive 1).
      + auto.
    - (* The levels lie side by side. *)
      apply scale_le; [apply Qle_shift_div_l; [now apply W_positive | lra]|].
      eapply Qle_trans; [now apply rising_telescope|].
      pose proof (covered_range near wider (1 * least lengths / lam) ordered). lra.
  Qed.

  (** The distance between two sites, which may be the same. *)
  Definition is_distance (l : Q) : Prop := l == 0 \/ exists l', In l' lengths /\ l == l'.

  (** What Theorem 8 needs of a law of β. The slack is in units of the least distance. *)
  Definition is_smooth (betas : dist Q) (slack : Q) : Prop :=
    law betas (fun beta => 1 <= beta < lam) /\
    forall near far, is_distance near -> is_distance far -> near <= far ->
      E betas (radii_between near far) <= 2 / W lam * (far + slack * least lengths - near).

  (** The continuous law needs no slack. *)
  Theorem continuous_is_smooth : is_smooth (continuous t ss lam) 0.
  Proof.
    split; [apply beta_law; now left|]. intros near far near_distance far_distance ordered.
    rewrite Qmult_0_l, Qplus_0_r. apply (all_levels (midpoints (critical t ss lam))); [easy|..].
    { intros a b (_ & ? & _). now apply midpoints_law. }
    intros s a b level (from & nonempty & _).
    assert (positive : 0 < s) by now apply (radii_positive 1).
    (* The pieces were cut wherever this level's radius meets a distance. *)
    assert (was_cut : forall l, is_distance l -> is_at_a_cut (critical t ss lam) s l).
    { intros l [zero | (l' & listed & same)]; [left; lra | right].
      exists (Qred (l' / s)). split.
      - apply in_flat_map. exists l'. split; [easy|]. apply in_map_iff. now exists s.
      - rewrite Qred_correct, same. field. lra. }
    apply midpoints_integral; auto. lra.
  Qed.

  (** On a grid of N values a cell juts out by at most 1/N of the diameter. *)
  Theorem grid_is_smooth N : is_smooth (on_grid lam (S N)) (spread t ss / nQ (S N)).
  Proof.
    split; [apply beta_law; right; now exists N|]. intros near far _ far_distance ordered.
    pose proof (nQ_pos (S N) (Nat.lt_0_succ N)) as many. pose proof (largest_nonneg lengths).
    assert (slack : spread t ss / nQ (S N) * least lengths == largest lengths / nQ (S N)).
    { unfold spread. field. lra. }
    rewrite slack. apply (all_levels (grid_points (S N))).
    - assert (0 <= largest lengths / nQ (S N)) by (apply Qle_shift_div_l; lra). lra.
    - intros a b (_ & ? & _). now apply grid_points_law.
    - intros s a b level (_ & nonempty & double & _).
      apply grid_points_integral; [apply Nat.lt_0_succ | easy | now apply (radii_positive 1) |].
      apply Qplus_le_r, Qmult_le_compat_r; [|now apply Qinv_le_0_compat, Qlt_le_weak].
      destruct far_distance as [-> | (l & listed & ->)]; [easy | now apply le_largest].
  Qed.
End Levels.
