"""Try every case of a stated scope, smallest first."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from rwgm import Instance
from rwgm.exact.logarithm import Base
from rwgm_check.verify.evidence import Evidence, findings, judge, size_of
from rwgm_specs.claim import Case, Claim


@dataclass(frozen=True)
class Exhaustive:
    """The engine that evaluates a claim on every listed case, and stops at the first failure."""

    scope: str
    cases: Callable[[], Iterable[Case]]
    method: str = "exhaustive"
    plain: str | None = None  #: the scope in a few words, if those differ
    states: int | None = None  #: if given, a case that needs more is passed over

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        evidence = Evidence(
            self.method, self.scope, plain=self.scope if self.plain is None else self.plain
        )
        # As log 1 = 0, one server would refute a false step without showing what is wrong with it.
        cases = (case for case in self.cases() if not claim.repair or size_of(case) != 1)
        for case in cases:
            for finding in evidence.within(self.states, findings(claim, case, base)):
                if not evidence.note(finding):
                    return [evidence]
        return [evidence]


@dataclass(frozen=True)
class Given:
    """The engine that evaluates a claim on one instance, which the user gave."""

    instance: Instance

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        # Matchings and tie-breaks are exponentially many, and each costs more as n grows.
        most = max(1, 160_000 // len(self.instance.servers) ** 3)
        evidence = Evidence("instance", "the given instance")
        for finding in findings(claim, {"instance": self.instance}, base, most):
            if finding.too_large and finding.case.get("method") == "reference":
                finding = judge(claim, {**finding.case, "method": "fast"})
            if not evidence.note(finding):
                break
        if claim.each:
            evidence.scope += f", with up to {most:,} values of {' and '.join(claim.each)}"
        return [evidence] if evidence.cases else []
