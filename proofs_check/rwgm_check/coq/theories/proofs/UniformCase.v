(** Lemma 5 is the case of Lemma 6 in which no leaf has two servers or two requests. *)

From Rwgm Require Import Multiplicities.

Theorem uniform_case_proof : holds uniform_case.
Proof. intros x [[uniform _]%andb_prop _]%andb_prop. exact (multiplicities_proof x uniform). Qed.

Example uniform_case_example : exists x, require uniform_case x = true.
Proof.
  now exists {| height := 1;
                servers := [[0]; [1]; [2]]%nat;
                requests := [[3]; [0]; [1]]%nat |}.
Qed.
