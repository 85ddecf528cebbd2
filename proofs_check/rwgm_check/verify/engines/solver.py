"""z3: run a claim's own Python on symbolic reals, and ask for a counterexample."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any
from unittest.mock import patch

import z3

from rwgm.exact.logarithm import Base
from rwgm_check.verify.evidence import Evidence, judge
from rwgm_specs.claim import RELATIONS, Case, Claim, Over
from rwgm_specs.registry import claims

TIMEOUT_MS = 120_000  # each query needs milliseconds on an ordinary machine
BASE_CASES = range(1, 5)


class _Branching(Exception):
    """An `if`, `and` or `or` on a symbolic value, which Python would answer with a silent False."""


def _refuse(*_: object) -> bool:
    raise _Branching


@dataclass(frozen=True, eq=False)
class Index:
    """The whole number k + offset, for an unknown k ≥ 0.

    A power or a sum up to k is a fresh real, about which nothing is assumed. The `offset` further
    factors or terms are written out, which is all that an induction step needs.
    """

    name: str
    offset: int

    __eq__ = __bool__ = _refuse

    def __sub__(self, amount: int) -> "Index":
        if amount > self.offset:
            raise ValueError("an index may not go below k, which can be 0")
        return Index(self.name, self.offset - amount)

    def __rtruediv__(self, numerator: Any) -> Any:
        return numerator / (z3.Real(f"@{self.name}") + self.offset)

    def _fresh(self, kind: str, of: Any) -> Any:
        text = z3.simplify(z3.RealVal(0) + of).sexpr().replace("|", "")
        if f"@{self.name} " in text.replace(")", " ").replace("\n", " ") + " ":
            raise ValueError("a base or a summand may not depend on the index's upper end")
        return z3.Real(f"{kind}[{text}]@{self.name}")

    def power(self, base: Any) -> Any:
        value = self._fresh("power", base)
        for _ in range(self.offset):
            value = value * base
        return value

    def series(self, term: Callable[[Any], Any]) -> Any:
        head = self._fresh("sum", term(Index(f"{self.name}i", 1)))
        return head + sum(term(Index(self.name, i)) for i in range(1, self.offset + 1))


def _all(formulas: list[Any]) -> Any:
    return z3.And(*(z3.BoolVal(f) if isinstance(f, bool) else f for f in formulas))


def _formulas(claim: Claim, case: Case) -> tuple[Any, Any]:
    """The claim's hypotheses and its conclusions, as z3 terms."""
    with patch.object(z3.AstRef, "__bool__", _refuse):
        hypotheses, sides = list(claim.hypotheses(case)), claim.conclusions(case)
    return _all(hypotheses), _all([RELATIONS[c.relation](c.left, c.right) for c in sides])


def _ask(*formulas: Any) -> tuple[Any, Any]:
    solver = z3.Solver()
    solver.set(timeout=TIMEOUT_MS)
    solver.add(*formulas)
    return solver.check(), solver


def _follows(hypotheses: Any, conclusions: Any) -> bool:
    """Only `unsat` proves anything, and only from hypotheses that can be met."""
    return bool(
        _ask(hypotheses)[0] == z3.sat and _ask(hypotheses, z3.Not(conclusions))[0] == z3.unsat
    )


def _decide(claim: Claim, case: Case, evidence: Evidence) -> bool:
    """Prove the case for all values of its unknowns, or look for rational values that refute it."""
    hypotheses, conclusions = _formulas(claim, case)
    if _follows(hypotheses, conclusions):
        evidence.cases += 1
        return True
    answer, solver = _ask(hypotheses, z3.Not(conclusions))
    if answer == z3.sat:
        values = {name: _value(solver.model(), term) for name, term in case.items()}
        if all(claim.hypotheses(values)) and not (finding := judge(claim, values)).holds:
            evidence.note(finding)
    return False


def _value(model: Any, term: Any) -> Fraction | int:
    if isinstance(term, int):
        return term
    value = model.eval(term, model_completion=True)
    return Fraction((value.approx(20) if z3.is_algebraic_value(value) else value).as_fraction())


def _at(claim: Claim, index: Any) -> Case:
    return {name: z3.Real(name) for name in claim.parameters} | {claim.parameters[0]: index}


def for_all_reals(claim: Claim, base: Base, /) -> list[Evidence]:
    """Prove a claim whose parameters are all real."""
    evidence = Evidence("z3", "all reals; outside the solver: that the hypotheses describe a run")
    with suppress(_Branching):
        if _decide(claim, {name: z3.Real(name) for name in claim.parameters}, evidence):
            evidence.status = "proved"
    return [evidence]


def by_induction(claim: Claim, base: Base, /) -> list[Evidence]:
    """Prove the base and the step, using those of the claim's needs that are proved alike."""
    evidence = Evidence(
        "z3",
        f"base and step, for all {claim.parameters[0]}; "
        "outside the solver: the induction principle, and unfolding sums and powers",
    )
    with suppress(_Branching):
        based = all(_decide(claim, _at(claim, first), evidence) for first in BASE_CASES)
        if based and _step_follows(claim, base):
            evidence.cases += 1
            evidence.status = "proved"
    return [evidence]


def _step_follows(claim: Claim, base: Base) -> bool:
    here, onward = Index("k", 1), Index("k", 2)
    known = [z3.Real("@k") >= 0, z3.And(*_formulas(claim, _at(claim, here)))]
    for lemma in (claims()[name] for name in claim.needs):
        if lemma.over is Over.INDUCTION and by_induction(lemma, base)[0].status == "proved":
            known += [z3.Implies(*_formulas(lemma, _at(lemma, index))) for index in (here, onward)]
    hypotheses, conclusions = _formulas(claim, _at(claim, onward))
    # Preconditions that mention the index could fail at k + 1 and hold at k + 2.
    constant = not any(claim.parameters[0] in c.condition_args for c in claim.preconditions)
    return constant and _follows(z3.And(hypotheses, *known), conclusions)
