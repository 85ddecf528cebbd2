"""Try every case of a stated scope, smallest first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import islice

from rwgm import Instance
from rwgm.exact.logarithm import Base
from rwgm_check.verify.evidence import Evidence, completions, judge
from rwgm_specs.claim import Case, Claim


@dataclass(frozen=True)
class Exhaustive:
    scope: str
    cases: Callable[[], Iterable[Case]]
    method: str = "exhaustive"

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        evidence = Evidence(self.method, self.scope)
        complete = (whole for case in self.cases() for whole in completions(claim, case, base))
        for case in complete:
            if not evidence.note(judge(claim, case)):
                break
        return [evidence]


@dataclass(frozen=True)
class Given:
    """One instance of the user's."""

    instance: Instance

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        # Matchings and tie-breaks are exponentially many, and each costs more as n grows.
        most = max(1, 160_000 // len(self.instance.servers) ** 3)
        evidence = Evidence("instance", "the given instance")
        cases = completions(claim, {"instance": self.instance}, base, limit=most)
        for case in islice(cases, most):
            if not evidence.note(judge(claim, case)):
                break
        if claim.each:
            evidence.scope += f", with up to {most:,} values of {' and '.join(claim.each)}"
        return [evidence] if evidence.cases else []
