(** The function [harmonic] adds up 1/k for k = 1, ..., n. *)

From Rwgm Require Export ComprehensionCode.

Lemma sum_over_seq f n : sum f (seq 0 n) == sumn f n.
Proof.
  induction n as [|n IH]; [easy|]. rewrite seq_S, sum_app, IH. cbn [sum sumn Nat.add]. ring.
Qed.

Theorem shipped_harmonic_proof : shipped_harmonic.
Proof.
  intro n. unfold harmonic'harmonic, range_2. resolve. rewrite Z.add_simpl_r, Nat2Z.id.
  rewrite (collect_every _ (fun i => 1 / nQ (S i))).
  - eexists. split; [reflexivity|]. rewrite sum_of_fractions, sum_map, sum_over_seq, Qplus_0_l.
    apply sumn_eq. intros i _. apply Qmult_1_l.
  - intros i _. now rewrite Z.add_1_l, <- Nat2Z.inj_succ.
Qed.
