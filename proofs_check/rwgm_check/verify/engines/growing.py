"""Families of hard instances, each tried at growing sizes for as long as the claim can afford."""

import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from rwgm import Instance
from rwgm.exact.budget import state_limit
from rwgm.exact.logarithm import Base
from rwgm_check.verify.evidence import Evidence, Finding, findings
from rwgm_specs.claim import Claim

COMPLETIONS = 4  # matchings or tie-breaks for each instance

#: A family ends with the first instance that takes so many calls of functions, which is a second or
#: two. States alone would not do, as a claim's own loops count none, and a clock is not repeatable.
MAX_CALLS = 1_000_000


def _counting_calls(judged: Iterable[Finding]) -> tuple[list[Finding], int]:
    """Work out the findings, which must be lazy, and count the calls and returns in that."""
    events = 0

    def count(*_: object) -> None:
        nonlocal events
        events += 1

    before = sys.getprofile()
    sys.setprofile(count)
    try:
        return list(judged), events // 2
    finally:
        sys.setprofile(before)


@dataclass(frozen=True)
class Growing:
    """The engine that evaluates a claim on each family's instances, smallest first."""

    families: Mapping[str, Callable[[int], Iterable[Instance]]]  #: each lists up to a given size
    most: int  #: servers
    states: int | None = None  #: if given, the claim may be costly, and one case may take so many

    def _judged(self, claim: Claim, instance: Instance, base: Base) -> tuple[list[Finding], bool]:
        """The findings on the instance that were not too large, and whether to try a larger one."""
        judged = findings(claim, {"instance": instance}, base, COMPLETIONS)
        if self.states is None:
            return list(judged), True
        with state_limit(self.states):
            found, calls = _counting_calls(judged)
        finished = [finding for finding in found if not finding.too_large]
        return finished, len(finished) == len(found) and calls < MAX_CALLS

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        evidence = Evidence("families", "")
        reached: dict[str, int] = {}
        for name, family in self.families.items():
            for instance in family(self.most):
                found, can_go_on = self._judged(claim, instance, base)
                for finding in found:
                    reached[name] = finding.size
                    evidence.scope = ", ".join(f"{kind} n ≤ {n}" for kind, n in reached.items())
                    evidence.plain = f"hard cases to {max(reached.values())}"
                    if not evidence.note(finding):
                        return [evidence]
                if not can_go_on:
                    break
        return [evidence]
