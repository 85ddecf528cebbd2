"""Run the engines on one claim."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from icontract import ensure

from rwgm import InputError
from rwgm.answers.method import twin_log
from rwgm.exact.budget import state_limit
from rwgm.exact.logarithm import Base
from rwgm_check.instances.shrinking import simpler_instances
from rwgm_check.verify.coq.theorems import has_theorem
from rwgm_check.verify.coq.tie import tie
from rwgm_check.verify.engines.exhaustive import Given
from rwgm_check.verify.evidence import (
    FAILURES,
    Effort,
    Engine,
    EngineDied,
    Evidence,
    Finding,
    explained,
    findings,
)
from rwgm_specs.claim import Claim
from rwgm_specs.formulas import ClaimError


@ensure(lambda calls: calls.append("checked") is None)
def _under_contract(calls: list[str]) -> list[str]:
    """The list itself, to which the postcondition adds a word if it is run."""
    return calls


def require_contracts() -> None:
    """Refuse to go on if contracts are off: every check would pass, having checked nothing."""
    if not __debug__:
        raise InputError("contracts are switched off; run without python -O or PYTHONOPTIMIZE")
    if not _under_contract([]):
        raise InputError(
            "contracts are switched off in this process, as importing CrossHair does; "
            "run the check in a process that has not imported it"
        )


def _shrunk(claim: Claim, finding: Finding, base: Base) -> Finding:
    """Take parts of a sampled instance away, for as long as it fails in the same way."""
    while True:
        whole = finding.case["instance"]
        bare = [replace(whole, requests=())] * bool(whole.requests)
        fewer = (
            {"instance": instance, "method": "fast"}
            for instance in chain(bare, simpler_instances(whole))
        )
        others = (other for case in fewer for other in findings(claim, case, base, 8))
        alike = (x for x in others if not x.holds and bool(x.error) == bool(finding.error))
        if (simpler := next(alike, None)) is None:
            return finding
        finding = simpler


def _run(engine: Engine, claim: Claim, base: Base) -> list[Evidence]:
    with twin_log() as ran:
        try:
            found = engine(claim, base)
        except EngineDied:
            raise
        except FAILURES as error:  # Hypothesis, for one, objects to a claim that answers at random
            return [Evidence("form", "not finished", reason=explained(error, claim))]
        for e in (e for e in found if e.method in ("hypothesis", "families")):
            if e.counterexample and not e.counterexample.too_large:
                e.note(_shrunk(claim, e.counterexample, base))
    twins = sorted({f"{name}-twin" for name in ran.names} - {claim.id})
    return [replace(evidence, twins=tuple(twins)) for evidence in found]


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
        from rwgm_check.verify.scopes.plan import planned  # loads the solvers

        engines = planned(claim, effort)
    found: list[Evidence] = []
    with state_limit(effort.max_states):
        for engine in engines:
            found += _run(engine, claim, effort.base)
            if any(evidence.counterexample for evidence in found):
                break
    # A precondition may leave one engine nothing to do. If it leaves them all, nothing is decided.
    return [e for e in found if e.cases or e.reason or e.passed_over] or found


def check(claim: Claim, effort: Effort) -> list[Evidence]:
    """All the evidence on a claim. Coq's is only the tie, until the proofs have been audited."""
    found = _attack(claim, effort)
    if effort.coq and has_theorem(claim) and not any(e.counterexample for e in found):
        found.append(tie(claim, found, effort.coq))
    return [replace(evidence, kept=[]) for evidence in found]
