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

    @property
    def status(self) -> Status:
        """One counterexample refutes, and one engine that gave up leaves the claim open."""
        found = {evidence.status for evidence in self.evidence}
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
