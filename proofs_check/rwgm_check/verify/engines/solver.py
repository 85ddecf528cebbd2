"""z3: run a claim's own Python on unknown reals, and ask for a counterexample."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple

import z3

from rwgm.exact.logarithm import Base
from rwgm.z3_support import check, from_z3
from rwgm_check.verify.engines.unknowns import (
    Index,
    Real,
    TranslationState,
    Untranslatable,
    term_of,
)
from rwgm_check.verify.evidence import FAILURES, Evidence, describe_error, findings
from rwgm_specs.claim import Case, Claim, Over
from rwgm_specs.formulas import RELATIONS, Comparison
from rwgm_specs.registry import claims

SECONDS = 20  # each query of ours needs milliseconds
BASE_CASES = range(1, 5)


class _Translation(NamedTuple):
    """A claim as z3 formulas."""

    hypotheses: Any
    statement: Any  #: nothing is divided by 0, and the hypotheses imply the conclusions


def _formula(condition: Comparison) -> Any:
    """A comparison as a z3 formula."""
    if not isinstance(condition.left, Real) and not isinstance(condition.right, Real):
        return z3.BoolVal(bool(condition))
    return RELATIONS[condition.relation](term_of(condition.left), term_of(condition.right))


def _translate(claim: Claim, first: int | None = None, offset: int | None = None) -> _Translation:
    """Turn a claim into z3 formulas by running it on unknown reals.

    Its first parameter is instead the number `first`, or k + `offset` for an unknown whole k, if
    one of those is given.
    """
    state = TranslationState()
    case: dict[str, object] = {name: Real(z3.Real(name), state) for name in claim.parameters}
    if first or offset:
        case[claim.parameters[0]] = Index("k", offset, state) if offset else first
    met = z3.BoolVal(True)  # the hypotheses so far
    obligations = []

    def require(*formulas: Any) -> None:
        """Require the formulas, and that no divisor so far is 0, under the hypotheses so far."""
        obligations.append(z3.Implies(met, z3.And(*formulas, *(d != 0 for d in state.divisors))))
        state.divisors.clear()

    try:
        for hypothesis in map(_formula, claim.hypotheses(case)):
            require()
            met = z3.simplify(z3.And(met, hypothesis))
            if z3.is_false(met):
                break
        else:
            require(*map(_formula, claim.conclusions(case)))
    except FAILURES as error:
        state.refuse(f"it: {describe_error(error, claim)}")
    if state.refusal:
        state.refuse(state.refusal)
    return _Translation(met, z3.And(*obligations))


def _solve(*formulas: Any) -> tuple[Any, Any]:
    """Whether the formulas can all hold (sat, unsat or unknown), and the solver that said so."""
    solver = z3.Solver()
    solver.add(*formulas)
    return check(solver, SECONDS), solver


def _prove_or_refute(claim: Claim, first: int | None, evidence: Evidence) -> bool:
    """Whether z3 proves the claim, with its first parameter fixed at `first` if that is given.

    A counterexample of z3's is added to the evidence only if plain Python confirms it.
    """
    answer, solver = _solve(z3.Not(_translate(claim, first).statement))
    if answer == z3.sat:
        values = {name: _value_in_model(solver.model(), name) for name in claim.parameters}
        case: Case = {**values, claim.parameters[0]: first} if first else values
        for finding in findings(claim, case, "e"):
            if not finding.holds:
                evidence.note(finding)
    elif answer == z3.unsat:
        evidence.cases += 1
    return bool(answer == z3.unsat)


def _value_in_model(model: Any, name: str) -> Fraction:
    """The value of an unknown in z3's model, as a fraction. An irrational one is rounded."""
    value = model.eval(z3.Real(name), model_completion=True)
    return from_z3(value.approx(20) if z3.is_algebraic_value(value) else value)


def _step_follows(claim: Claim, base: Base) -> bool:
    """Whether z3 proves the induction step, that the claim at k + 1 implies it at k + 2.

    It may assume the claims that this one depends on, if z3 proves them by induction too.
    """
    known = [_translate(claim, offset=1).statement]
    for lemma in (claims()[name] for name in claim.needs):
        if lemma.over is Over.INDUCTION and by_induction(lemma, base)[0].status == "proved":
            known += [_translate(lemma, offset=offset).statement for offset in (1, 2)]
    return bool(_solve(*known, z3.Not(_translate(claim, offset=2).statement))[0] == z3.unsat)


def _conclude(claim: Claim, evidence: Evidence, proof: Callable[[], bool]) -> list[Evidence]:
    """Run `proof`, and return the evidence marked as proved or with the reason why it is not.

    A proof counts only if some values meet the claim's hypotheses.
    """
    try:
        if not proof():
            reason = "z3 found neither a proof nor a rational counterexample"
        else:
            firsts: Iterable[int | None] = range(1, 21) if claim.over is Over.INDUCTION else [None]
            if any(_solve(_translate(claim, first).hypotheses)[0] == z3.sat for first in firsts):
                evidence.status = "proved"
                return [evidence]
            reason = "z3 found no values that meet the preconditions"
    except Untranslatable as refusal:
        reason = f"z3 cannot take {refusal}"
    if not evidence.counterexample:
        evidence.reason = reason
    return [evidence]


def for_all_reals(claim: Claim, base: Base, /) -> list[Evidence]:
    """The engine that has z3 prove a claim for all real values of its parameters."""
    scope = "all reals"
    if claim.kind == "step":
        scope += "; outside the solver: that the hypotheses describe a run"
    evidence = Evidence("z3", scope, plain="by z3, for all reals")
    return _conclude(claim, evidence, lambda: _prove_or_refute(claim, None, evidence))


def by_induction(claim: Claim, base: Base, /) -> list[Evidence]:
    """The engine that has z3 prove a claim by induction on its first parameter."""
    evidence = Evidence(
        "z3",
        f"base and step, for all {claim.parameters[0]}; "
        "outside the solver: the induction principle, and unfolding sums and powers",
        plain=f"by z3 and induction, for all {claim.parameters[0]}",
    )

    def proof() -> bool:
        if not all(_prove_or_refute(claim, first, evidence) for first in BASE_CASES):
            return False
        if not _step_follows(claim, base):
            return False
        evidence.cases += 1
        return True

    return _conclude(claim, evidence, proof)
