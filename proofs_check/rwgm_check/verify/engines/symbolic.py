"""CrossHair: run the real code on symbolic integers, down every path."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from types import GenericAlias
from typing import Any

import icontract._checkers

from rwgm.exact.logarithm import Base
from rwgm_check.verify.evidence import Evidence, Finding, judge
from rwgm_specs.claim import Case, Claim, Comparison

# Importing CrossHair switches icontract off for the whole process, and it would then assume the
# callees' postconditions. With the checks put back, they run as ordinary code on every path.
_checks = {k: v for k, v in vars(icontract._checkers).items() if k.startswith("_assert_")}
from crosshair.core import deep_realize  # noqa: E402
from crosshair.core_and_libs import analyze_function, run_checkables  # noqa: E402
from crosshair.options import AnalysisKind, AnalysisOptionSet  # noqa: E402
from crosshair.statespace import MessageType  # noqa: E402
from crosshair.tracers import NoTracing  # noqa: E402

vars(icontract._checkers).update(_checks)

CPU_SECONDS = 600.0  # for one condition; each needs a few on an ordinary machine


@dataclass(frozen=True)
class Symbolic:
    """Cases built from a fixed number of unbounded integers."""

    scope: str
    numbers: int
    build: Callable[[Sequence[int]], Case]
    signed: bool = False

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        """A verdict for each condition: from one walk if that confirms all, else one each."""
        conditions = range(len(claim.postconditions))
        together = self._explore(claim, conditions)
        verdicts = []
        for k in conditions:
            alone = together.status == "holds" or len(conditions) == 1
            found = together if alone else self._explore(claim, [k])
            scope = found.scope + (f", condition {k + 1}" if len(conditions) > 1 else "")
            verdicts.append(replace(found, scope=scope))
        return verdicts

    def _explore(self, claim: Claim, conditions: Sequence[int]) -> Evidence:
        evidence = Evidence("crosshair", self.scope)
        suspects: list[Sequence[int]] = []

        def harness(numbers: Any) -> bool:
            """post: _"""
            if not self.signed and any(number < 0 for number in numbers):
                return True
            case = self.build(numbers)
            if not all(claim.hypotheses(case)):
                return True
            # icontract cannot always word a violation on symbolic values, and raises otherwise.
            with suppress(Exception):
                if _meets(judge(claim, case), conditions):
                    with NoTracing():  # type: ignore[no-untyped-call]
                        evidence.cases += 1
                    return True
            suspects.append(deep_realize(numbers))
            return False

        harness.__annotations__["numbers"] = GenericAlias(tuple, (int,) * self.numbers)
        options = AnalysisOptionSet(
            analysis_kind=[AnalysisKind.PEP316],
            per_condition_timeout=CPU_SECONDS,
            per_path_timeout=CPU_SECONDS,
            max_uninteresting_iterations=10**9,
            report_all=True,
        )
        states = [message.state for message in run_checkables(analyze_function(harness, options))]
        for numbers in suspects:  # a refutation counts only if plain Python agrees
            if not _meets(finding := judge(claim, self.build(numbers)), conditions):
                evidence.note(finding)
                return evidence
        # If no path met the preconditions, "confirmed" would be empty.
        if states == [MessageType.CONFIRMED] and evidence.cases:
            evidence.status = "holds"
        else:
            evidence.scope = f"not confirmed: {self.scope}"
        return evidence


def _meets(finding: Finding, conditions: Sequence[int]) -> bool:
    """Whether the chosen conditions hold. A broken contract leaves a single side, which fails."""
    sides: list[Comparison] = finding.sides
    return all(sides[min(k, len(sides) - 1)] for k in conditions)
