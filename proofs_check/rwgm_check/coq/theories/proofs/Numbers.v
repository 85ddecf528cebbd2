(** Arithmetic on fractions: counts, powers, finite sums, extremes and harmonic numbers. *)

From Coq Require Export Permutation Lia Lqa.
From Rwgm Require Export Paper.

(** * Comparisons *)

Lemma Qlt_bool_iff a b : Qlt_bool a b = true <-> a < b.
Proof.
  unfold Qlt_bool. rewrite negb_true_iff, <- not_true_iff_false, Qle_bool_iff.
  split; [apply Qnot_le_lt | apply Qlt_not_le].
Qed.

Lemma Qlt_bool_spec a b : BoolSpec (a < b) (b <= a) (Qlt_bool a b).
Proof.
  destruct (Qlt_bool a b) eqn:test; constructor.
  - now apply Qlt_bool_iff.
  - now apply Qle_bool_iff, negb_false_iff.
Qed.

Lemma Qle_bool_spec a b : BoolSpec (a <= b) (b < a) (Qle_bool a b).
Proof.
  destruct (Qle_bool a b) eqn:test; constructor.
  - now apply Qle_bool_iff.
  - now apply Qlt_bool_iff, negb_true_iff.
Qed.

Lemma scale_le k a b : 0 <= k -> a <= b -> k * a <= k * b.
Proof. intros. rewrite !(Qmult_comm k). now apply Qmult_le_compat_r. Qed.

(** * Counts as fractions *)

Lemma nQ_0 : nQ 0 = 0.
Proof. reflexivity. Qed.

Lemma nQ_plus a b : nQ (a + b) == nQ a + nQ b.
Proof. unfold nQ. now rewrite Nat2Z.inj_add, inject_Z_plus. Qed.

Lemma nQ_S n : nQ (S n) == nQ n + 1.
Proof. rewrite <- Nat.add_1_r. apply nQ_plus. Qed.

Lemma nQ_le a b : (a <= b)%nat -> nQ a <= nQ b.
Proof. unfold nQ. rewrite <- Zle_Qle. apply inj_le. Qed.

Lemma nQ_nonneg n : 0 <= nQ n.
Proof. apply (nQ_le 0), Nat.le_0_l. Qed.

Lemma nQ_pos n : (0 < n)%nat -> 0 < nQ n.
Proof. intro positive. now apply Qlt_le_trans with (nQ 1); [|apply nQ_le]. Qed.

Lemma nQ_length_pos {A} (l : list A) : l <> [] -> 0 < nQ (length l).
Proof. destruct l; [easy|]. intros _. apply nQ_pos, Nat.lt_0_succ. Qed.

(** * Powers *)

Lemma pow_nonneg x n : 0 <= x -> 0 <= pow x n.
Proof. intro. induction n; [easy | now apply Qmult_le_0_compat]. Qed.

Lemma pow_pos x n : 0 < x -> 0 < pow x n.
Proof. intro. induction n; [easy | now apply Qmult_lt_0_compat]. Qed.

Lemma pow_at_least_one x n : 1 <= x -> 1 <= pow x n.
Proof. intro. induction n; simpl; nra. Qed.

(** * Sums over a list *)

Section Sums.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (l : list A).

  Lemma sum_le f g l : (forall x, In x l -> f x <= g x) -> sum f l <= sum g l.
  Proof. induction l; simpl; intros; [easy | apply Qplus_le_compat; auto]. Qed.

  Lemma sum_eq f g l : (forall x, In x l -> f x == g x) -> sum f l == sum g l.
  Proof. induction l; simpl; intros; [easy | apply Qplus_comp; auto]. Qed.

  Lemma sum_plus f g l : sum (fun x => f x + g x) l == sum f l + sum g l.
  Proof. induction l as [|x l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_minus f g l : sum (fun x => f x - g x) l == sum f l - sum g l.
  Proof. induction l as [|x l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_scale k f l : sum (fun x => k * f x) l == k * sum f l.
  Proof. induction l as [|x l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_const k l : sum (fun _ => k) l == nQ (length l) * k.
  Proof. induction l as [|x l IH]; cbn [sum length]; [rewrite nQ_0 | rewrite IH, nQ_S]; ring. Qed.

  Lemma sum_zero f l : (forall x, In x l -> f x == 0) -> sum f l == 0.
  Proof. intro zero. rewrite (sum_eq _ _ _ zero), sum_const. ring. Qed.

  Lemma sum_nonneg f l : (forall x, In x l -> 0 <= f x) -> 0 <= sum f l.
  Proof. intro nonneg. rewrite <- (sum_zero (fun _ => 0) l) by easy. now apply sum_le. Qed.

  Lemma sum_app f l l' : sum f (l ++ l') == sum f l + sum f l'.
  Proof. induction l as [|x l IH]; simpl; [|rewrite IH]; ring. Qed.

  Lemma sum_permutation f l l' : Permutation l l' -> sum f l == sum f l'.
  Proof. induction 1; simpl; lra. Qed.

  Lemma sum_map {B} f (k : B -> A) (l : list B) : sum f (map k l) = sum (fun x => f (k x)) l.
  Proof. induction l; simpl; congruence. Qed.
End Sums.

Lemma sum_swap {A B} (f : A -> B -> Q) xs ys :
  sum (fun x => sum (f x) ys) xs == sum (fun y => sum (fun x => f x y) xs) ys.
Proof.
  induction xs as [|x xs IH]; simpl.
  - now rewrite sum_zero.
  - now rewrite sum_plus, IH.
Qed.

(** * Sums over 0, ..., n - 1 *)

Lemma sumn_le f g n : (forall i, (i < n)%nat -> f i <= g i) -> sumn f n <= sumn g n.
Proof. induction n; simpl; intros; [easy | apply Qplus_le_compat; auto]. Qed.

Lemma sumn_eq f g n : (forall i, (i < n)%nat -> f i == g i) -> sumn f n == sumn g n.
Proof. induction n; simpl; intros; [easy | apply Qplus_comp; auto]. Qed.

Lemma sumn_scale k f n : sumn (fun i => k * f i) n == k * sumn f n.
Proof. induction n as [|n IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma sumn_const k n : sumn (fun _ => k) n == nQ n * k.
Proof. induction n as [|n IH]; cbn [sumn]; [rewrite nQ_0 | rewrite IH, nQ_S]; ring. Qed.

Lemma sumn_shift f n : sumn f (S n) == f O + sumn (fun i => f (S i)) n.
Proof. induction n; simpl in *; lra. Qed.

Lemma sumn_telescope f n : sumn (fun i => f i - f (S i)) n == f O - f n.
Proof. induction n as [|n IH]; simpl; [|rewrite IH]; ring. Qed.

Lemma sumn_monotone f a b : (forall i, 0 <= f i) -> (a <= b)%nat -> sumn f a <= sumn f b.
Proof. intro nonneg. induction 1 as [|b]; simpl; [|specialize (nonneg b)]; lra. Qed.

Lemma sumn_nonneg f n : (forall i, 0 <= f i) -> 0 <= sumn f n.
Proof. intro nonneg. apply (sumn_monotone f 0 n nonneg), Nat.le_0_l. Qed.

(** * The least and the largest of a list *)

Lemma least_le l x : In x l -> least l <= x.
Proof.
  unfold least. generalize (hd 0 l) as start. intro start.
  induction l as [|y l IH]; simpl; [easy|]. intros [-> | later].
  - apply Q.le_min_l.
  - apply Q.min_le_iff. auto.
Qed.

Lemma least_in l : l <> [] -> In (least l) l.
Proof.
  assert (chosen : forall start, In (fold_right Qmin start l) (start :: l)).
  { intro start. induction l as [|y l IH]; simpl in *; [auto|].
    unfold Qmin at 1 3 5, GenericMinMax.gmin. destruct (y ?= _); tauto. }
  intro nonempty. unfold least. destruct (chosen (hd 0 l)) as [<- | listed]; [|easy].
  destruct l; [easy | now left].
Qed.

Lemma le_largest l x : In x l -> x <= largest l.
Proof.
  induction l as [|y l IH]; simpl; [easy|]. intros [-> | later].
  - apply Q.le_max_l.
  - apply Q.max_le_iff. auto.
Qed.

Lemma largest_nonneg l : 0 <= largest l.
Proof. induction l; simpl; [easy | apply Q.max_le_iff; auto]. Qed.

Lemma largest_le l bound : 0 <= bound -> (forall x, In x l -> x <= bound) -> largest l <= bound.
Proof. intro. induction l; simpl; intros; [easy | apply Q.max_lub; auto]. Qed.

(** * Harmonic numbers *)

Lemma harmonic_S n : harmonic (S n) = harmonic n + / nQ (S n).
Proof. reflexivity. Qed.

Lemma harmonic_monotone a b : (a <= b)%nat -> harmonic a <= harmonic b.
Proof. apply sumn_monotone. intro. apply Qinv_le_0_compat, nQ_nonneg. Qed.

Lemma harmonic_nonneg n : 0 <= harmonic n.
Proof. apply (harmonic_monotone 0), Nat.le_0_l. Qed.

Lemma harmonic_at_least_one n : (1 <= n)%nat -> 1 <= harmonic n.
Proof. apply (harmonic_monotone 1). Qed.
