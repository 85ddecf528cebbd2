"""Checking that a statement in Paper.v says what the Python's contract of that name says.

The algorithms are translated and proved. A contract is not, so it is *tied* to its statement: on
each case, the two must have the same precondition and the same value on each side.
"""

import json
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from rwgm.exact.logarithm import LogPolynomial, Term
from rwgm.method import twin_log
from rwgm.paper.partners import delta
from rwgm_check.coq.compiler import CoqFailure
from rwgm_check.coq.theorems import THEOREMS
from rwgm_check.coq.wire import evaluate, fraction
from rwgm_check.errors import EngineDied
from rwgm_check.show.documents import document
from rwgm_check.verify.evidence import FAILURES, Evidence, Finding, describe_error, judge, size_of
from rwgm_specs.claim import Case, Claim

STAND_IN = Fraction(17, 11)  # for log n, except that log 1 = 0
SEEDED_CASES = 30  # beyond the exhaustive scope
RELATIONS = "≤="  # in the order in which Tie.v numbers them


def _at_stand_in(side: Term) -> Fraction:
    """One side of a claim's condition as an exact fraction, to compare with Coq's value for it.

    Logarithms are not fractions, so each is replaced by the arbitrary fraction `STAND_IN`, which
    Coq is also given for log n. This tests that the two formulas agree, not that the claim holds.
    """
    if isinstance(side, LogPolynomial):
        return sum((a * STAND_IN ** len(logs) for logs, a in side.summands), Fraction())
    return Fraction(side)


def _agrees(finding: Finding, answer: Any) -> bool:
    """Whether Coq's answer on a case matches Python's finding: the precondition holds, and the
    number of servers and the left and right values of each condition are the same.
    """
    size, conditions = answer
    in_coq = [
        (RELATIONS[relation], fraction(left), fraction(right))
        for (relation, left), right in conditions
    ]
    first = finding.sides[0]
    if isinstance(first.left, dict):
        # The Python compares two τ as dicts, and Coq compares them at each vertex.
        in_python = sorted(("=", first.left[u], first.right[u]) for u in first.left)
        in_coq = sorted(row for row in in_coq if any(row[1:]))
    else:
        in_python = [
            (c.relation, _at_stand_in(c.left), _at_stand_in(c.right)) for c in finding.sides
        ]
    return size == [finding.size] and in_coq == in_python


def _variety(case: Case) -> int:
    """A score that is high for a case with many servers, and many different points."""
    instance = case["instance"]
    return len(instance.servers) + len(set(instance.servers)) + len(set(instance.requests))


def _largest_seeded(claim: Claim, evidence: Sequence[Evidence]) -> list[Finding]:
    """The findings on the largest sampled cases in `evidence` that Coq can evaluate in time.

    They are computed again, by the reference.
    """

    def is_affordable(case: Case) -> bool:
        n = size_of(case)
        return n <= THEOREMS[claim.id].most_servers and (
            n <= 6 or claim.each != {} or delta(case["instance"]) <= 2
        )

    sampled = (found.case for e in evidence if e.method == "hypothesis" for found in e.kept)
    cases = {tuple(case.values()): case for case in sampled if is_affordable(case)}.values()
    largest = sorted(cases, key=_variety, reverse=True)[:SEEDED_CASES]
    return [judge(claim, {**case, "method": "reference"}) for case in largest]


def _as_json(case: Case) -> str:
    """The case in JSON, without the automatically supplied parameters `log_n` and `method`."""
    given = {name: value for name, value in case.items() if name not in ("log_n", "method")}
    return json.dumps(document(given))


def _compare(claim: Claim, findings: Sequence[Finding], folder: Path) -> None:
    """Raise `CoqFailure` unless each finding holds, and Coq gives the same sides on its case."""
    for found in findings:
        if not found.holds:
            cause = found.error or "refuted"
            raise CoqFailure(f"the Python fails on {_as_json(found.case)}: {cause}")
    name = claim.function.__name__
    arguments = [
        (THEOREMS[claim.id].write_case(found.case), STAND_IN if found.size > 1 else 0)
        for found in findings
    ]
    answers = evaluate(folder, f"Tie_{name}", f"sides {name}", arguments)
    for found, answer in zip(findings, answers, strict=True):
        if not _agrees(found, answer):
            raise CoqFailure(
                "Coq and the Python differ in the precondition or the sides, "
                f"on {_as_json(found.case)}"
            )


def _coverage(claim: Claim, seeded: int) -> Evidence:
    """An undecided evidence record that describes what a Coq proof of the claim would cover, and
    what is only tested. `seeded` is the number of sampled cases compared with Coq.
    """
    cases = f"on the exhaustive scope and {seeded} seeded cases"
    if untranslated := THEOREMS[claim.id].untranslated:
        scope = f"of the model, for all n; `{untranslated}` and the contract are tied to it {cases}"
        return Evidence("coq", scope, plain="of the model, by Coq, for all n")
    scope = f"of the translated Python, for all n; the contract is tied to the statement {cases}"
    return Evidence("coq", scope, plain="of the Python, by Coq, for all n")


def tie(claim: Claim, evidence: Sequence[Evidence], folder: Path) -> Evidence:
    """Check that a claim and its statement in Coq give the same values on cases in `evidence`.

    The result's status is "holds" if so, and else undecided, with the reason. No proof is checked
    here. `folder` holds the compiled Coq files.
    """
    exhaustive = [e for e in evidence if e.method == "exhaustive"]
    listed = [found for e in exhaustive for found in e.kept]
    with twin_log() as twins:
        seeded = _largest_seeded(claim, evidence)
    tied = replace(_coverage(claim, len(seeded)), cases=len(listed) + len(seeded))
    if twins.names or not listed or any(e.twins for e in exhaustive):
        reason = "the tie to Coq needs an exhaustive scope that runs the real algorithm"
        return replace(tied, reason=reason)
    try:
        _compare(claim, listed + seeded, folder)
    except EngineDied:
        raise
    except CoqFailure as failure:
        return replace(tied, reason=str(failure))
    except FAILURES as error:
        return replace(tied, reason=describe_error(error, claim))
    return replace(tied, status="holds")
