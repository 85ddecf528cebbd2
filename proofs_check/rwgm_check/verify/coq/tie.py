"""A theorem counts for a claim only if Coq's model and the real Python agree, case by case."""

import json
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from rwgm.answers.method import twin_log
from rwgm.exact.logarithm import LogPolynomial, Term
from rwgm.paper.partners import delta
from rwgm_check.show.documents import document
from rwgm_check.verify.coq.compiler import CoqFailure
from rwgm_check.verify.coq.theorems import THEOREMS, Question
from rwgm_check.verify.coq.wire import ask, fraction
from rwgm_check.verify.evidence import (
    FAILURES,
    EngineDied,
    Evidence,
    Finding,
    explained,
    judge,
    size_of,
)
from rwgm_specs.claim import Case, Claim

STAND_IN = Fraction(17, 11)  # for log n, except that log 1 = 0
LARGER = 30  # seeded cases beyond the exhaustive scope


def _rational(side: Term) -> Fraction:
    if isinstance(side, LogPolynomial):
        return sum((a * STAND_IN ** len(logs) for logs, a in side.summands), Fraction())
    return Fraction(side)


def _sides(claim: Claim, finding: Finding) -> Question:
    """Where the Python compares two τ as dicts, Coq compares them at each vertex."""
    by_vertex = isinstance((first := finding.sides[0]).left, dict)
    if by_vertex:
        rows = sorted((1, first.left[u], first.right[u]) for u in first.left)
    else:
        rows = [
            ("≤=".index(c.relation), _rational(c.left), _rational(c.right)) for c in finding.sides
        ]

    def read(answer: Any) -> object:
        found = [
            (relation, fraction(left), fraction(right)) for (relation, left), right in answer[1]
        ]
        return answer[0], sorted(row for row in found if any(row[1:])) if by_vertex else found

    argument = THEOREMS[claim.id].case(finding.case), STAND_IN * (finding.size > 1)
    function = f"sides {claim.function.__name__}"
    return Question(
        "the precondition or the sides", function, argument, ([finding.size], rows), read
    )


def _variety(case: Case) -> int:
    instance = case["instance"]
    return len(instance.servers) + len(set(instance.servers)) + len(set(instance.requests))


def _larger(claim: Claim, evidence: Sequence[Evidence]) -> list[Finding]:
    """The largest of Hypothesis's cases that Coq can list, judged again without twins."""

    def is_listable(case: Case) -> bool:
        n = size_of(case)
        return n <= THEOREMS[claim.id].most and (
            n <= 6 or claim.each != {} or delta(case["instance"]) <= 2
        )

    sampled = (found.case for e in evidence if e.method == "hypothesis" for found in e.kept)
    cases = {tuple(case.values()): case for case in sampled if is_listable(case)}.values()
    largest = sorted(cases, key=_variety, reverse=True)[:LARGER]
    return [judge(claim, {**case, "method": "reference"}) for case in largest]


def tie(claim: Claim, evidence: Sequence[Evidence], folder: Path) -> Evidence:
    """Compare on the cases that the other engines kept. That the theorem compiles is seen apart."""
    whole = [found for e in evidence if e.method == "exhaustive" for found in e.kept]
    with twin_log() as ran:
        cases = whole + _larger(claim, evidence)
    seeded = len(cases) - len(whole)
    scope = f"for all n; model tied to the Python on the exhaustive scope and {seeded} seeded cases"
    tied = Evidence("coq", scope, len(cases), plain="by Coq, for all n")
    if ran.names or not whole or any(e.twins for e in evidence if e.method == "exhaustive"):
        return replace(
            tied,
            reason="the tie to Coq needs an exhaustive scope that runs the real algorithm",
        )
    try:
        if failed := next((found for found in cases if not found.holds), None):
            raise CoqFailure(
                f"the Python fails on {_shown(failed.case)}: {failed.error or 'refuted'}"
            )
        model = THEOREMS[claim.id].model
        asked = [
            (found.case, q) for found in cases for q in (*model(found.case), _sides(claim, found))
        ]
        answers = ask(
            folder, f"Tie_{claim.function.__name__}", ((q.function, q.argument) for _, q in asked)
        )
    except EngineDied:
        raise
    except FAILURES as error:
        return replace(
            tied, reason=str(error) if isinstance(error, CoqFailure) else explained(error, claim)
        )
    for (case, question), answer in zip(asked, answers, strict=True):
        if question.read(answer) != question.expected:
            return replace(
                tied, reason=f"Coq and the Python differ in {question.topic}, on {_shown(case)}"
            )
    return replace(tied, status="holds")


def _shown(case: Case) -> str:
    return json.dumps(
        document({name: x for name, x in case.items() if name not in ("log_n", "method")})
    )
