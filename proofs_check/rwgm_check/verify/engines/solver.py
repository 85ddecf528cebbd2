"""z3: run a claim's own Python on unknown reals, and ask for a counterexample."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import z3

from rwgm.answers.z3_support import check, from_z3
from rwgm.exact.logarithm import Base
from rwgm_check.verify.engines.unknowns import Index, Notes, Real, Untranslatable, term_of
from rwgm_check.verify.evidence import FAILURES, Evidence, explained, findings
from rwgm_specs.claim import Case, Claim, Over
from rwgm_specs.formulas import RELATIONS, Comparison
from rwgm_specs.registry import claims

SECONDS = 20  # each query of ours needs milliseconds
BASE_CASES = range(1, 5)


class _Translation(NamedTuple):
    hypotheses: Any
    statement: Any  #: nothing is divided by 0, and the hypotheses imply the conclusions


def _formula(condition: Comparison) -> Any:
    if not isinstance(condition.left, Real) and not isinstance(condition.right, Real):
        return z3.BoolVal(bool(condition))
    return RELATIONS[condition.relation](term_of(condition.left), term_of(condition.right))


def _translate(claim: Claim, first: int | None = None, offset: int | None = None) -> _Translation:
    """The first parameter may be a given number, or k + offset. All the rest are unknown reals."""
    notes = Notes()
    case: dict[str, object] = {name: Real(z3.Real(name), notes) for name in claim.parameters}
    if first or offset:
        case[claim.parameters[0]] = Index("k", offset, notes) if offset else first
    met, owed = z3.BoolVal(True), []

    def owe(*formulas: Any) -> None:
        owed.append(z3.Implies(met, z3.And(*formulas, *(d != 0 for d in notes.divisors))))
        notes.divisors.clear()

    try:
        for hypothesis in map(_formula, claim.hypotheses(case)):
            owe()
            if z3.is_false(met := z3.simplify(z3.And(met, hypothesis))):
                break
        else:
            owe(*map(_formula, claim.conclusions(case)))
    except FAILURES as error:
        notes.refuse(f"it: {explained(error, claim)}")
    if notes.refusal:
        notes.refuse(notes.refusal)
    return _Translation(met, z3.And(*owed))


def _ask(*formulas: Any) -> tuple[Any, Any]:
    solver = z3.Solver()
    solver.add(*formulas)
    return check(solver, SECONDS), solver


def _decide(claim: Claim, first: int | None, evidence: Evidence) -> bool:
    """Prove a case for all values of its unknowns, or look for fractions that refute it."""
    answer, solver = _ask(z3.Not(_translate(claim, first).statement))
    if answer == z3.sat:
        values = {name: _value(solver.model(), name) for name in claim.parameters}
        case: Case = {**values, claim.parameters[0]: first} if first else values
        for finding in findings(claim, case, "e"):
            if not finding.holds:
                evidence.note(finding)
    evidence.cases += answer == z3.unsat
    return bool(answer == z3.unsat)


def _value(model: Any, name: str) -> Fraction:
    value = model.eval(z3.Real(name), model_completion=True)
    return from_z3(value.approx(20) if z3.is_algebraic_value(value) else value)


def _step_follows(claim: Claim, base: Base) -> bool:
    known = [_translate(claim, offset=1).statement]
    for lemma in (claims()[name] for name in claim.needs):
        if lemma.over is Over.INDUCTION and by_induction(lemma, base)[0].status == "proved":
            known += [_translate(lemma, offset=offset).statement for offset in (1, 2)]
    return bool(_ask(*known, z3.Not(_translate(claim, offset=2).statement))[0] == z3.unsat)


def _conclude(claim: Claim, evidence: Evidence, proof: Callable[[], bool]) -> list[Evidence]:
    """Only `unsat` proves anything, and only from hypotheses that can be met."""
    try:
        if not proof():
            reason = "z3 found neither a proof nor a rational counterexample"
        else:
            firsts: Iterable[int | None] = range(1, 21) if claim.over is Over.INDUCTION else [None]
            if any(_ask(_translate(claim, first).hypotheses)[0] == z3.sat for first in firsts):
                evidence.status = "proved"
                return [evidence]
            reason = "z3 found no values that meet the preconditions"
    except Untranslatable as refusal:
        reason = f"z3 cannot take {refusal}"
    if not evidence.counterexample:
        evidence.reason = reason
    return [evidence]


def for_all_reals(claim: Claim, base: Base, /) -> list[Evidence]:
    """Prove a claim whose parameters are all real."""
    outside = "; outside the solver: that the hypotheses describe a run" * (claim.kind == "step")
    evidence = Evidence("z3", f"all reals{outside}", plain="by z3, for all reals")
    return _conclude(claim, evidence, lambda: _decide(claim, None, evidence))


def by_induction(claim: Claim, base: Base, /) -> list[Evidence]:
    """Prove the base and the step, using those of the claim's needs that are proved alike."""
    evidence = Evidence(
        "z3",
        f"base and step, for all {claim.parameters[0]}; "
        "outside the solver: the induction principle, and unfolding sums and powers",
        plain=f"by z3 and induction, for all {claim.parameters[0]}",
    )

    def proof() -> bool:
        based = all(_decide(claim, first, evidence) for first in BASE_CASES)
        evidence.cases += (follows := based and _step_follows(claim, base))
        return follows

    return _conclude(claim, evidence, proof)
