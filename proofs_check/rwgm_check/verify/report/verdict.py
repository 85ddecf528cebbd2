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
        """The ids of the claims that vouch for the twins that this check used."""
        # An engine that gave up has counted the case on which it did, which is no answer.
        answered = (e for e in self.evidence if e.cases > (1 if e.reason else 0))
        return {twin for evidence in answered for twin in evidence.twins}

    @property
    def status(self) -> Status:
        """The claim's status: the first of refuted, undecided, proved, holds that an engine gave.

        Evidence counts as undecided if it used a twin that failed its own check.
        """
        found = {
            "undecided" if self.broken & {*e.twins} else e.status
            for e in self.evidence
            if e.cases or e.reason
        }
        order: tuple[Status, ...] = ("refuted", "undecided", "proved", "holds")
        return next((status for status in order if status in found), "undecided")

    @property
    def as_recorded(self) -> bool:
        """Whether the outcome is the expected one: refuted if known to be false, and else true."""
        if self.claim.repair is None:
            return self.status in ("proved", "holds")
        # A false step need not fail on every instance.
        given = all(evidence.method == "instance" for evidence in self.evidence)
        return self.status == "refuted" or (given and self.status == "holds")

    @property
    def reason(self) -> str | None:
        """Why the claim is undecided, or None. A failed case is preferred to a solver's reason."""
        if self.status != "undecided":
            return None
        if broken := self.broken & self.twins:
            return f"it rests on {min(broken)}, which failed: the twin may not be the algorithm"
        ranked = sorted(self.evidence, key=lambda evidence: not evidence.counterexample)
        return next((e.reason for e in ranked if e.reason), "no case meets its preconditions")

    @property
    def counterexample(self) -> Finding | None:
        """The first case that failed or could not be judged, or None."""
        return next((e.counterexample for e in self.evidence if e.counterexample), None)

    @property
    def tightest(self) -> list[tuple[Fraction, Finding]]:
        """For each engine and number of servers, the highest ratio of left to right side in the
        claim's first inequality, with the case that gave it. The highest ratio is first.
        """
        found = [pair for evidence in self.evidence for pair in evidence.tightest.values()]
        return sorted(found, key=lambda pair: (pair[0], pair[1].size), reverse=True)
