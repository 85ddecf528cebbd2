"""Run the engines on one claim."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NoReturn
from unittest.mock import patch

from rwgm import InputError
from rwgm.answers.routes import watched
from rwgm.exact.chance import state_limit
from rwgm.exact.contracts import switch_on
from rwgm.exact.logarithm import Base
from rwgm_check.instances.shrinking import smaller
from rwgm_check.verify.coq.theorems import has_theorem
from rwgm_check.verify.coq.tie import tie
from rwgm_check.verify.engines.exhaustive import Given
from rwgm_check.verify.evidence import (
    Effort,
    Engine,
    Evidence,
    Finding,
    explained,
    findings,
    keeping,
)
from rwgm_specs.claim import Claim
from rwgm_specs.formulas import ClaimError


def require_contracts() -> None:
    """Without contracts every check would pass, having checked nothing."""
    if not __debug__:
        raise InputError("contracts are switched off; run without python -O or PYTHONOPTIMIZE")
    switch_on()


def _refuse_float(value: float) -> NoReturn:
    raise ClaimError(f"a fraction is compared with the float {value!r}, not with an exact number")


def _shrunk(claim: Claim, finding: Finding, base: Base) -> Finding:
    """Take parts of a sampled instance away, for as long as it fails in the same way."""
    while True:
        fewer = ({"instance": instance} for instance in smaller(finding.case["instance"]))
        others = (other for case in fewer for other in findings(claim, case, base, 8))
        alike = (x for x in others if not x.holds and bool(x.error) == bool(finding.error))
        if (simpler := next(alike, None)) is None:
            return finding
        finding = simpler


def _attack(claim: Claim, effort: Effort) -> list[Evidence]:
    """Run the engines until one finds a case that fails. Nothing, if the claim does not apply."""
    require_contracts()
    try:
        claim.check_form()
    except ClaimError as error:
        return [Evidence("form", "not run", reason=explained(error, claim))]
    engines: Sequence[Engine]
    if effort.instance:
        engines = [Given(effort.instance)] * ("instance" in claim.parameters)
    else:
        from rwgm_check.verify.plan import planned  # loads the solvers

        engines = planned(claim, effort)
    found: list[Evidence] = []
    # A plain `result <= 1.5 * opt` shows no sides, but Fraction takes the float in through this.
    with (
        patch.object(Fraction, "from_float", staticmethod(_refuse_float)),
        state_limit(effort.max_states),
    ):
        for engine in engines:
            with watched(itself=getattr(engine, "itself", False)) as twins:
                more = engine(claim, effort.base)
                for e in (e for e in more if e.method in ("hypothesis", "families")):
                    if e.counterexample and not e.counterexample.too_large:
                        e.note(_shrunk(claim, e.counterexample, effort.base))
            found += [replace(e, twins=tuple(f"{x}-twin" for x in sorted(twins))) for e in more]
            if any(evidence.counterexample for evidence in found):
                break
    return found


def check(claim: Claim, effort: Effort) -> list[Evidence]:
    """All the evidence on a claim. Coq's is only the tie, until the proofs have been audited."""
    if not effort.coq or not has_theorem(claim):
        return _attack(claim, effort)
    token = keeping.set(True)
    try:
        found = _attack(claim, effort)
    finally:
        keeping.reset(token)
    if not any(evidence.counterexample for evidence in found):
        found.append(tie(claim, found, effort.coq))
    return [replace(evidence, kept=[]) for evidence in found]
