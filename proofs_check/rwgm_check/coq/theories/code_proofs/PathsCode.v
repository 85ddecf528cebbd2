(** What [is_below] and [ancestors] compute.

    The Python writes a vertex as its path from the root, so its ancestors are its prefixes. *)

From Rwgm Require Export Reasoning.

Notation path := (list nat) (only parsing).
Definition under (v top : path) : bool := equals (firstn (length top) v) top.
(** From the vertex itself up to the root. *)
Definition prefixes (v : path) : list path :=
  map (fun i => firstn (length v - i) v) (seq 0 (S (length v))).

Lemma prefixes_child v a : prefixes (v ++ [a]) = (v ++ [a]) :: prefixes v.
Proof.
  unfold prefixes. rewrite <- cons_seq, <- seq_shift, map_cons, map_map, Nat.sub_0_r, firstn_all.
  f_equal. rewrite last_length. apply map_ext. intro i. rewrite firstn_app.
  replace (_ - length v)%nat with O by lia. apply app_nil_r.
Qed.

Lemma counting_down n : rev (seq 0 (S n)) = map (fun i => n - i)%nat (seq 0 (S n)).
Proof.
  induction n as [|n IH]; [easy|]. rewrite seq_S at 1. rewrite rev_unit, IH.
  now rewrite <- (cons_seq (S n)), <- (seq_shift (S n)), map_cons, map_map.
Qed.

Lemma is_below_is v top : hst'is_below v top = Done (under v top).
Proof. unfold hst'is_below. resolve. now rewrite upto_nat. Qed.

Lemma ancestors_is v : hst'ancestors v = Done (prefixes v).
Proof.
  unfold hst'ancestors. resolve. erewrite collect_map by reflexivity.
  rewrite Z.add_1_r, <- Nat2Z.inj_succ, range_nat, <- map_rev, counting_down, !map_map.
  f_equal. apply map_ext. intro. apply upto_nat.
Qed.
