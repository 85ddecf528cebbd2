"""CrossHair: run the real code on symbolic integers, down every path."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, combinations_with_replacement
from types import GenericAlias
from typing import Any
from unittest.mock import patch

from crosshair.condition_parser import CompositeConditionParser
from crosshair.core import deep_realize
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType
from crosshair.tracers import NoTracing
from icontract import ViolationError

from rwgm.exact.contracts import switch_on
from rwgm.exact.logarithm import Base
from rwgm_check.verify.engines.exhaustive import Exhaustive
from rwgm_check.verify.evidence import FAILURES, Evidence, findings
from rwgm_specs.claim import Case, Claim

# With contracts off, CrossHair would assume the callees' postconditions. Now it has to run them.
switch_on()

CPU_SECONDS = 600.0  # for one shape; each needs a few on an ordinary machine


@dataclass(frozen=True)
class Symbolic:
    """Cases built from a fixed number of unbounded integers."""

    scope: str
    numbers: int
    build: Callable[[Sequence[int]], Case]
    signed: bool = False

    def smallest(self) -> Exhaustive:
        """Plain integers first: they find most mistakes at once, and in their smallest form."""
        totals = (combinations_with_replacement(range(self.numbers), total) for total in range(4))
        rows = [[*map(units.count, range(self.numbers))] for units in chain(*totals)]
        scope = f"{self.scope}: the numbers that add up to 3 at most"
        return Exhaustive(scope, lambda: map(self.build, rows))

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        evidence = Evidence("crosshair", self.scope, plain=self.scope)
        suspects: list[Sequence[int]] = []

        def harness(numbers: Any) -> bool:
            """post: _"""
            if not self.signed and any(number < 0 for number in numbers):
                return True
            with suppress(*FAILURES):
                if not all(claim.hypotheses(case := self.build(numbers))):
                    return True
                if all(claim.conclusions(case)):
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
        checkables = analyze_function(harness, options)
        with (
            # Wording a violation would run its condition again, down paths without end.
            patch("icontract._checkers._create_violation_error", lambda *_, **__: ViolationError()),
            # CrossHair would spend most of its time reading callees' docstrings for contracts.
            patch.object(CompositeConditionParser, "get_fn_conditions", lambda *_: None),
        ):
            states = [message.state for message in run_checkables(checkables)]
        for numbers in suspects:  # a refutation counts only if plain Python agrees
            for finding in findings(claim, self.build(numbers), "e"):
                if not finding.holds:
                    evidence.note(finding)
                    return [evidence]
        # If no path met the preconditions, "confirmed" would be empty.
        if states == [MessageType.CONFIRMED] and evidence.cases:
            evidence.status = "holds"
        else:
            evidence.reason = "CrossHair could not confirm every path"
        return [evidence]
