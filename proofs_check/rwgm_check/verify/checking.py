"""Run the engines on one claim."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from icontract import ensure

from rwgm import InputError
from rwgm.exact.budget import state_limit
from rwgm.exact.logarithm import Base
from rwgm.method import twin_log
from rwgm_check.coq.theorems import has_theorem
from rwgm_check.errors import EngineDied
from rwgm_check.instances.shrinking import simpler_instances
from rwgm_check.verify.engines.exhaustive import Given
from rwgm_check.verify.engines.tie import tie
from rwgm_check.verify.evidence import (
    FAILURES,
    Effort,
    Engine,
    Evidence,
    Finding,
    describe_error,
    findings,
)
from rwgm_specs.claim import Claim
from rwgm_specs.formulas import ClaimError


@ensure(lambda calls: calls.append("checked") is None)
def _contract_probe(calls: list[str]) -> list[str]:
    """The list itself, to which the postcondition adds a word if it is run."""
    return calls


def require_contracts() -> None:
    """Refuse to go on if contracts are off: every check would pass, having checked nothing."""
    if not __debug__:
        raise InputError("contracts are switched off; run without python -O or PYTHONOPTIMIZE")
    if not _contract_probe([]):
        raise InputError(
            "contracts are switched off in this process, as importing CrossHair does; "
            "run the check in a process that has not imported it"
        )


def _shrunk(claim: Claim, finding: Finding, base: Base) -> Finding:
    """The failure on the smallest instance, reached by simplifying, that fails in the same way."""
    while True:
        instance = finding.case["instance"]
        without_requests = [replace(instance, requests=())] if instance.requests else []
        candidates = (
            candidate
            for smaller in chain(without_requests, simpler_instances(instance))
            for candidate in findings(claim, {"instance": smaller, "method": "fast"}, base, limit=8)
        )
        alike = (x for x in candidates if not x.holds and bool(x.error) == bool(finding.error))
        simpler = next(alike, None)
        if simpler is None:
            return finding
        finding = simpler


def _run_engine(engine: Engine, claim: Claim, base: Base) -> list[Evidence]:
    """Run one engine on the claim, and return its evidence, which names the twins that ran.

    A counterexample from sampling or from a structured family is shrunk first.
    """
    with twin_log() as ran:
        try:
            found = engine(claim, base)
        except EngineDied:
            raise
        except FAILURES as error:  # Hypothesis, for one, objects to a claim that answers at random
            return [Evidence("form", "not finished", reason=describe_error(error, claim))]
        for evidence in found:
            failed = evidence.counterexample
            if evidence.method in ("hypothesis", "families") and failed and not failed.too_large:
                evidence.note(_shrunk(claim, failed, base))
    twins = sorted({f"{name}-twin" for name in ran.names} - {claim.id})
    return [replace(evidence, twins=tuple(twins)) for evidence in found]


def _run_engines(claim: Claim, effort: Effort) -> list[Evidence]:
    """Run the claim's engines until one finds a failing case, and return their evidence.

    The list is empty if the claim does not apply to the user's instance.
    """
    require_contracts()
    try:
        claim.check_form()
    except ClaimError as error:
        return [Evidence("form", "not run", reason=describe_error(error, claim))]
    engines: Sequence[Engine]
    if effort.instance:
        engines = [Given(effort.instance)] if "instance" in claim.parameters else []
    else:
        from rwgm_check.verify.scopes.plan import planned  # loads the solvers

        engines = planned(claim, effort)
    found: list[Evidence] = []
    with state_limit(effort.max_states):
        for engine in engines:
            found += _run_engine(engine, claim, effort.base)
            if any(evidence.counterexample for evidence in found):
                break
    # A precondition may leave one engine nothing to do. If it leaves them all, nothing is decided.
    return [e for e in found if e.cases or e.reason or e.passed_over] or found


def check(claim: Claim, effort: Effort) -> list[Evidence]:
    """Check one claim with each planned engine, and return the evidence.

    With `effort.coq`, a last entry may say whether the claim agrees with its statement in Coq.
    Whether Coq accepts the proof is left to the caller.
    """
    found = _run_engines(claim, effort)
    if effort.coq and has_theorem(claim) and not any(e.counterexample for e in found):
        found.append(tie(claim, found, effort.coq))
    return [replace(evidence, kept=[]) for evidence in found]
