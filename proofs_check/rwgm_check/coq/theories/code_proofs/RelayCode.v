(** A matcher that passes each request on to another, after moving it, answers as the other does on
    the moved requests. Both [_MAI] and [_OnTree] are of this kind.

    The two runs are [alike]: they make the same draws, and end in the same way. That holds whatever
    the other matcher does, even if it fails. Nothing here depends on what the code does. *)

From Rwgm Require Export Reasoning.

Inductive alike {A} : M A -> M A -> Prop :=
  | alike_refl m : alike m m
  | alike_draw k next next' :
      (forall i, alike (next i) (next' i)) -> alike (Draw k next) (Draw k next').

Lemma alike_trans {A} (a b c : M A) : alike a b -> alike b c -> alike a c.
Proof.
  intro first. revert c. induction first as [|k next next' each IH]; [easy|].
  intros c second. inversion second; subst; apply alike_draw; auto.
Qed.

Lemma alike_before {A B} (m m' : M A) (rest : A -> M B) :
  alike m m' -> alike (andthen m rest) (andthen m' rest).
Proof. induction 1; [apply alike_refl | now apply alike_draw]. Qed.

(** Two runs that start with the same computation. *)
Lemma alike_after {A B C} (m : M A) (middle : A -> M B) (last : B -> M C) rest :
  (forall x, alike (andthen (middle x) last) (rest x)) ->
  alike (andthen (andthen m middle) last) (andthen m rest).
Proof. intro each. induction m; [apply each | apply alike_refl | now apply alike_draw]. Qed.

Lemma alike_outcomes {A} (m m' : M A) f : alike m m' -> E (outcomes m) f == E (outcomes m') f.
Proof. induction 1; [reflexivity|]. cbn [outcomes]. rewrite !E_bind. now apply E_ext. Qed.

Lemma alike_average {A} (m m' : M A) f : alike m m' -> average m f == average m' f.
Proof. induction 1; [reflexivity | now apply E_ext]. Qed.

Lemma alike_safe {A} (m m' : M A) P : alike m m' -> safe m' P -> safe m P.
Proof. induction 1; cbn [safe]; eauto using law_weaken. Qed.

Lemma alike_follows {A B} (m m' : M A) (p : dist B) R :
  alike m m' -> follows m' p R -> follows m p R.
Proof.
  intros same_run [is_safe averages]. split; [now apply (alike_safe _ m')|].
  intros. rewrite (alike_average _ _ _ same_run). auto.
Qed.

(** [around inner] are the attributes of an object that holds the matcher [inner]. *)
Lemma relay {Point Other S} serve (around : Matcher Other -> S) (move : Point -> Other) requests :
  (forall inner r, In r requests -> serve (around inner) r
     = do answer <- serve_1 inner (move r); Done (fst answer, around (snd answer))) ->
  forall spare inner, (length requests <= spare)%nat ->
  alike (serve_all (matcher spare serve (around inner)) requests)
        (serve_all inner (map move requests)).
Proof.
  induction requests as [|r later IH]; intros passes spare inner enough; [apply alike_refl|].
  destruct spare as [|spare]; [easy|]. cbn [serve_all map matcher serve_1].
  rewrite passes by now left. induction (serve_1 inner (move r)) as [[number next] | |].
  - run. apply alike_before, IH; auto using le_S_n with datatypes.
  - apply alike_refl.
  - now apply alike_draw.
Qed.
