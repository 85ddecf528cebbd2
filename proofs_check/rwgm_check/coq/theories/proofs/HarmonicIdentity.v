(** Lemma 4: H_n = 1 + (H_1 + ... + H_(n-1)) / n.

    Clear the denominator, and it is an induction on n. *)

From Rwgm Require Export Logarithms.

(** H_0 + ... + H_(n-1) = n·(H_n - 1). *)
Lemma harmonic_sum n : sumn harmonic n == nQ n * (harmonic n - 1).
Proof.
  induction n as [|n IH]; [reflexivity|].
  cbn [sumn]. rewrite IH, harmonic_S, nQ_S. field.
  pose proof (nQ_nonneg n). lra.
Qed.

Theorem harmonic_identity_proof : holds harmonic_identity.
Proof.
  intros [|n] positive; [easy|]. apply one_condition, equal_met.
  (* The term H_0 is 0, so the sum may as well start there. *)
  assert (from_zero : sumn (fun i => harmonic (S i)) (S n - 1) == sumn harmonic (S n)).
  { rewrite sumn_shift, Nat.sub_succ, Nat.sub_0_r. symmetry. apply Qplus_0_l. }
  rewrite from_zero, harmonic_sum. now field.
Qed.

Example harmonic_identity_example : exists n, require harmonic_identity n = true.
Proof. now exists 5%nat. Qed.
