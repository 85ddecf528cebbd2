(** Finite probability: expectation is linear and monotone, and drawing in two stages gives a law
    whose expectation is an expectation of expectations. *)

From Rwgm Require Export Numbers.

Section Expectation.
  Context {A : Type}.
  Implicit Types (f g : A -> Q) (p : dist A) (P : A -> Prop).

  (** Putting fractions in lowest terms changes nothing. *)
  Lemma E_sum p f : E p f == sum (fun a => fst a * f (snd a)) p.
  Proof.
    induction p as [|a p IH]; [reflexivity|].
    cbn [sum]. rewrite <- IH. apply Qred_correct.
  Qed.

  Lemma E_ret x f : E (ret x) f == f x.
  Proof. rewrite E_sum. simpl. ring. Qed.

  Lemma E_uniform l f : E (uniform l) f == / nQ (length l) * sum f l.
  Proof. rewrite E_sum. unfold uniform. rewrite sum_map. simpl. apply sum_scale. Qed.

  (** * Linearity *)

  Lemma E_ext p f g : (forall x, f x == g x) -> E p f == E p g.
  Proof. intro same. rewrite !E_sum. apply sum_eq. intros. now rewrite same. Qed.

  Lemma E_plus p f g : E p (fun x => f x + g x) == E p f + E p g.
  Proof. rewrite !E_sum, <- sum_plus. apply sum_eq. intros. ring. Qed.

  Lemma E_minus p f g : E p (fun x => f x - g x) == E p f - E p g.
  Proof. rewrite !E_sum, <- sum_minus. apply sum_eq. intros. ring. Qed.

  Lemma E_scale p k f : E p (fun x => k * f x) == k * E p f.
  Proof. rewrite !E_sum, <- sum_scale. apply sum_eq. intros. ring. Qed.

  Lemma E_sumn p (f : A -> nat -> Q) n :
    E p (fun x => sumn (f x) n) == sumn (fun i => E p (fun x => f x i)) n.
  Proof.
    induction n as [|n IH]; cbn [sumn]; [|now rewrite E_plus, IH].
    rewrite E_sum. apply sum_zero. intros. ring.
  Qed.

  (** * Under a law, only its outcomes matter *)

  Lemma E_le p P f g : law p P -> (forall x, P x -> f x <= g x) -> E p f <= E p g.
  Proof.
    intros [_ outcomes] below. rewrite !E_sum. apply sum_le.
    intros a [nonneg possible]%outcomes. apply scale_le; auto.
  Qed.

  Lemma E_eq p P f g : law p P -> (forall x, P x -> f x == g x) -> E p f == E p g.
  Proof.
    intros [_ outcomes] same. rewrite !E_sum. apply sum_eq.
    intros a [_ possible]%outcomes. now rewrite same.
  Qed.

  Lemma E_const p P k : law p P -> E p (fun _ => k) == k.
  Proof.
    intros [total _]. rewrite (E_ext _ _ (fun _ => k * 1)) by (intro; ring).
    rewrite E_scale, total. ring.
  Qed.

  Lemma E_bound p P f k : law p P -> (forall x, P x -> f x <= k) -> E p f <= k.
  Proof. intros is_law below. rewrite <- (E_const p P k is_law). now apply (E_le p P). Qed.

  Lemma E_nonneg p P f : law p P -> (forall x, P x -> 0 <= f x) -> 0 <= E p f.
  Proof. intros is_law nonneg. rewrite <- (E_const p P 0 is_law). now apply (E_le p P). Qed.

  Lemma E_uniform_le l f k : l <> [] -> sum f l <= nQ (length l) * k -> E (uniform l) f <= k.
  Proof.
    intros positive%nQ_length_pos total. rewrite E_uniform, Qmult_comm.
    apply Qle_shift_div_r; [easy | now rewrite Qmult_comm].
  Qed.

  (** * Laws *)

  Lemma law_ret x P : P x -> law (ret x) P.
  Proof. split; [apply E_ret|]. now intros a [<- | []]. Qed.

  Lemma law_weaken p P P' : law p P -> (forall x, P x -> P' x) -> law p P'.
  Proof. intros [total outcomes] weaker. split; [easy|]. intros a []%outcomes. auto. Qed.

  Lemma law_uniform (l : list A) : l <> [] -> law (uniform l) (fun x => In x l).
  Proof.
    intros positive%nQ_length_pos. split.
    - rewrite E_uniform, sum_const. field. lra.
    - intros a (x & <- & listed)%in_map_iff. split; [|easy].
      apply Qinv_le_0_compat, nQ_nonneg.
  Qed.
End Expectation.

(** * Drawing in two stages *)

Lemma E_bind {A B} (p : dist A) (k : A -> dist B) f : E (bind p k) f == E p (fun x => E (k x) f).
Proof.
  rewrite !E_sum. induction p as [|a p IH]; [reflexivity|].
  cbn [bind flat_map sum]. rewrite sum_app. apply Qplus_comp; [|exact IH].
  rewrite sum_map, E_sum, <- sum_scale. apply sum_eq. intros. simpl. ring.
Qed.

Lemma E_bind_ret {A B} (p : dist A) (k : A -> B) f :
  E (bind p (fun x => ret (k x))) f == E p (fun x => f (k x)).
Proof. rewrite E_bind. apply E_ext. intro. apply E_ret. Qed.

Lemma law_bind {A B} (p : dist A) (k : A -> dist B) P P' :
  law p P -> (forall x, P x -> law (k x) P') -> law (bind p k) P'.
Proof.
  intros first second. split.
  - rewrite E_bind, (E_eq p P _ (fun _ => 1) first); [apply first | apply second].
  - intros ab (a & in_first & (b & <- & in_second)%in_map_iff)%in_flat_map.
    apply first in in_first as [a_nonneg a_possible].
    apply (second _ a_possible) in in_second as [b_nonneg b_possible].
    split; [now apply Qmult_le_0_compat | easy].
Qed.
