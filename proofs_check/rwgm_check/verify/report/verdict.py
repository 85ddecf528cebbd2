"""A claim's status, derived from what its engines found."""

from dataclasses import dataclass
from fractions import Fraction

from rwgm_check.verify.evidence import Evidence, Finding, Status
from rwgm_specs.claim import Claim


@dataclass(frozen=True)
class Verdict:
    """All the evidence on one claim."""

    claim: Claim
    evidence: list[Evidence]
    broken: frozenset[str] = frozenset()  #: twins that were not shown to equal the algorithm

    @property
    def twins(self) -> set[str]:
        """The claims of the twins that gave an answer."""
        answered = (e for e in self.evidence if e.cases > bool(e.reason))
        return {twin for evidence in answered for twin in evidence.twins}

    @property
    def status(self) -> Status:
        """One counterexample refutes. An engine that gave up, or a broken twin, leaves it open."""
        found = {
            "undecided" if self.broken & {*e.twins} else e.status
            for e in self.evidence
            if e.cases or e.reason
        }
        order: tuple[Status, ...] = ("refuted", "undecided", "proved", "holds")
        return next((status for status in order if status in found), "undecided")

    @property
    def as_recorded(self) -> bool:
        """Whether a step known to be false was refuted, or any other claim was not."""
        if self.claim.repair is None:
            return self.status in ("proved", "holds")
        # A false step need not fail on every instance.
        given = all(evidence.method == "instance" for evidence in self.evidence)
        return self.status == "refuted" or (given and self.status == "holds")

    @property
    def reason(self) -> str | None:
        """Why it is undecided. What went wrong on a real case says more than a solver's excuse."""
        if self.status != "undecided":
            return None
        if broken := self.broken & self.twins:
            return f"it rests on {min(broken)}, which failed: the twin may not be the algorithm"
        ranked = sorted(self.evidence, key=lambda evidence: not evidence.counterexample)
        return next((e.reason for e in ranked if e.reason), "no case meets its preconditions")

    @property
    def counterexample(self) -> Finding | None:
        return next((e.counterexample for e in self.evidence if e.counterexample), None)

    @property
    def tightest(self) -> list[tuple[Fraction, Finding]]:
        """The closest case of each size: the closest first, and the largest among equals."""
        found = [pair for evidence in self.evidence for pair in evidence.tightest.values()]
        return sorted(found, key=lambda pair: (pair[0], pair[1].size), reverse=True)
