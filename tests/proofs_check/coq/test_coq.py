"""A Coq theorem counts only while it compiles, assumes nothing, and is about our algorithm."""

import json
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from helpers import MNP_IN_THE_CLASS, planted
from rwgm_check.coq import audit, compiler
from rwgm_check.coq.compiler import Build
from rwgm_check.coq.shipped import compile_translation, translate
from rwgm_check.coq.theorems import THEOREMS, statements_of
from rwgm_check.verify import verify
from rwgm_check.verify.scopes import plan
from rwgm_specs.registry import claims


def test_every_statement_of_the_paper_but_the_stars_has_a_theorem(tmp_path):
    paper = {c.id for c in claims().values() if c.kind == "statement" and c.section.paper}
    assert paper - THEOREMS.keys() == {"star-deterministic", "star-randomized"}
    build = Build(tmp_path)
    stated = re.findall(r"Definition (\w+) : (?:claim|Prop)", build.sources["Paper"])
    stated += re.findall(r"Definition (shipped_\w+) : Prop", build.sources["Shipped"])
    statements = {name for name in stated if not name.endswith(audit.EXAMPLE_TYPE)}
    assert statements == {name for claim in THEOREMS for name in statements_of(claim)}
    assert audit.digest(build) == audit.DIGEST


def test_each_claim_rests_on_some_statement_about_the_python():
    assert all(any(map(audit.is_about_the_code, statements_of(claim))) for claim in THEOREMS)


@pytest.mark.parametrize(
    ("claim", "function"), [("optimum-split", "pruning.prune"), ("tree-ratio", "guarantees.rho")]
)
def test_a_claim_about_an_untranslated_function_is_of_the_model(claim, function):
    assert not [x for x in translate().sources.values() if x.python_name.endswith(function)]
    assert THEOREMS[claim].untranslated == function.partition(".")[2]


def test_without_coq_it_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setenv("PATH", "")
    run = cli("verify", "--coq")
    assert (run.status, "apt install coq" in run.err) == (2, True)
    assert "coqc or rocq" in run.err
    assert "natural logarithm" in cli("verify", "--coq", "--log-base=2").err


@pytest.mark.subprocess
def test_without_coqc_it_runs_rocq_compile(file, monkeypatch, tmp_path):
    rocq = file('#!/bin/sh\necho "$@"\n', "rocq")
    rocq.chmod(0o755)
    monkeypatch.setenv("PATH", str(rocq.parent))
    arguments = compiler.coqc(tmp_path, "Empty", "").split()
    assert (arguments[0], arguments[-1]) == ("compile", "Empty.v")


@pytest.mark.parametrize("file", audit.TRUSTED)
def test_the_digest_covers_each_trusted_file_but_not_its_comments(tmp_path, file):
    build = Build(tmp_path)
    before = audit.digest(build)
    build.sources[file] += compiler.without_comments("(* a (* nested *)\n comment *)")
    assert audit.digest(build) == before
    build.sources[file] += "Definition more := 1."
    assert audit.digest(build) != before


@pytest.fixture
def changed(tmp_path, monkeypatch):
    """Change a copy of the model's proofs, as its author might, and give the claim's result.

    After a change the proofs about the Python are left out, since they would all compile again.
    """
    theories = shutil.copytree(compiler.THEORIES, tmp_path / "theories")
    monkeypatch.setattr(compiler, "THEORIES", theories)
    monkeypatch.setattr(plan.finite, "_sizes", lambda most: [(1, 1), (2, 2), (3, 3)])

    def run(name, *changes, new_digest=True):
        for file, pattern, text in changes:
            source, count = re.subn(
                pattern, text, (theories / file).read_text("utf-8"), count=1, flags=re.S
            )
            assert count
            (theories / file).write_text(source, "utf-8")
        if changes:
            monkeypatch.setitem(THEOREMS, name, replace(THEOREMS[name], of_the_code=()))
        if new_digest:
            monkeypatch.setattr(audit, "DIGEST", audit.digest(Build(tmp_path)))
        before = sorted(theories.rglob("*"))
        (found, *_) = verify(claims()[name], coq=True).claims
        assert sorted(theories.rglob("*")) == before
        return found

    return run


def proof(text):
    """Replace the proof of Lemma 4."""
    statement = "Theorem harmonic_identity_proof : holds harmonic_identity."
    return (
        "proofs/HarmonicIdentity.v",
        r"Theorem harmonic_identity_proof.*?Qed\.",
        text.replace("THEOREM", statement),
    )


def example(file, statement, text):
    """Replace a statement's example by this type and proof."""
    start = f"Example {statement}_example"
    return f"proofs/{file}.v", rf"{start}.*?Qed\.", f"{start} : {text} Qed."


LEMMA_4 = r"\[equal \(1 \+ sumn .*?\]"
SPOILT = {
    "an Admitted": (
        [proof("THEOREM Admitted.")],
        "assumes HarmonicIdentity.harmonic_identity_proof",
    ),
    "an axiom": (
        [proof("Axiom all : False.\nTHEOREM destruct all. Qed.")],
        "assumes HarmonicIdentity.all",
    ),
    "a proof that fails": ([proof("THEOREM Qed.")], "does not compile"),
    "a theorem about something else": (
        [proof("Theorem harmonic_identity_proof : True. exact I. Qed.")],
        "Audit.v does not compile",
    ),
    "no example": ([("proofs/HarmonicIdentity.v", "identity_example", "other")], "no file proves"),
    "an example of something else": (
        [example("HarmonicIdentity", "harmonic_identity", "True. exact I.")],
        "Audit.v does not compile",
    ),
    "a weaker bound": (
        [
            ("Paper.v", LEMMA_4, "[equal (harmonic n) (harmonic n); equal 0 0]"),
            proof("THEOREM repeat constructor. Qed."),
        ],
        "differ in the precondition or the sides",
    ),
    "a narrower precondition": (
        [("Paper.v", r"require n := 0 <\? n", "require n := (0 <? n) && (n <? 9)")],
        "differ in the precondition or the sides",
    ),
}


@pytest.mark.coq
class TestWithCoq:
    def test_the_report_says_which_part_is_proved_of_the_model(self, changed):
        report = verify(claims()["one-tau"], claims()["optimum-split"], coq=True)
        scopes = [found.evidence[-1].scope.split(",")[0] for found in report.claims]
        assert scopes == ["of the translated Python", "of the model"]
        assert "but optimum-split is proved of the model" in str(report)

    def test_unchanged_it_is_proved(self, changed):
        found = changed("harmonic-identity", new_digest=False)
        assert (found.status, found.evidence[-1].method, found.evidence[-1].status) == (
            "proved",
            "coq",
            "proved",
        )

    @pytest.mark.parametrize("fault", SPOILT)
    def test_a_spoilt_proof_loses_the_status(self, changed, fault):
        changes, reason = SPOILT[fault]
        found = changed("harmonic-identity", *changes)
        assert (found.status, reason in found.reason) == ("undecided", True), found.reason

    def test_a_proposition_needs_the_example_that_is_stated_for_it(self, changed):
        statement = "rwgm_is_an_online_algorithm"
        found = changed("multiplicities", example("Rwgm", statement, "True. exact I."))
        assert found.status == "undecided"
        assert f"{statement} is not proved: Audit.v does not compile" in found.reason

    def test_another_meaning_of_true_is_noticed(self, changed):
        always_true = "Tie.v", r"(Definition is_true .*? :=).*?\(ensure c x\)\.", r"\1 True."
        empty_proof = proof("Theorem harmonic_identity_proof : True. exact I. Qed.")
        found = changed("harmonic-identity", always_true, empty_proof, new_digest=False)
        assert (found.status, "has changed" in found.reason) == ("undecided", True), found.reason

    def test_a_weakening_that_no_case_shows_is_noticed(self, changed):
        change = "Paper.v", r"128 \* log_n", "129 * log_n"
        assert "has changed" in changed("harmonic-identity", change, new_digest=False).reason

    def test_mnps_rule_in_the_python_loses_the_status(self, tmp_path):
        command = "-m", "rwgm_check", "verify", "moves", "--coq", "--json"
        found = json.loads(planted(tmp_path, *MNP_IN_THE_CLASS, *command).stdout)["claims"][0]
        assert (found["evidence"][-1]["method"], found["evidence"][-1]["status"]) == (
            "coq",
            "undecided",
        )

    def test_coqchk_agrees(self, tmp_path):
        """Coq's separate checker goes through the compiled proofs and all that they use."""
        build = Build(tmp_path)
        compile_translation(build)
        for name in build.sources:
            build.compile(name)
        names = [f"Rwgm.{name}" for name in build.sources if name not in ("Tie", "Agreement")]
        checker = ["coqchk"] if shutil.which("coqchk") else ["rocq", "check"]
        done = subprocess.run(
            [*checker, "-silent", "-o", "-Q", ".", "Rwgm", *names],
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=True,
        )
        axioms = re.findall(r"^ +(\S+)$", done.stdout + done.stderr, re.M)
        assert {".".join(name.split(".")[-2:]) for name in axioms} == audit.STANDARD_AXIOMS
