"""What an engine finds out about a claim, and the judging of one case that they all share."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from typing import Literal, Protocol, TypeAlias

from icontract import ViolationError

from rwgm.exact.logarithm import Base, enclose, log
from rwgm_specs.claim import Case, Claim, Comparison

Status: TypeAlias = Literal["proved", "holds", "refuted", "undecided"]


@dataclass(frozen=True)
class Finding:
    """A case, with both sides of each of the claim's conditions."""

    case: Case
    sides: list[Comparison]

    @property
    def holds(self) -> bool:
        return all(self.sides)

    @property
    def size(self) -> int:
        """The number of servers, or 0 for a case that has none."""
        return (
            len(self.case["instance"].servers) if "instance" in self.case else self.case.get("n", 0)
        )

    @property
    def closeness(self) -> Fraction | None:
        """Left side over right side of the first bound, for the report. It decides nothing."""
        first = self.sides[0]
        if first.relation != "≤" or first.right == 0:
            return None
        if first.left == first.right:
            return Fraction(1)
        return enclose(first.left, 12)[0] / enclose(first.right, 12)[1]


@dataclass
class Evidence:
    """One engine's verdict, and how far it looked."""

    method: str
    scope: str
    cases: int = 0
    status: Status = "undecided"
    first: Finding | None = None
    counterexample: Finding | None = None
    #: For each number of servers, the case that came closest to the bound.
    tightest: dict[int, tuple[Fraction, Finding]] = field(default_factory=dict)

    def note(self, finding: Finding) -> bool:
        """Count a case, and say whether the claim survived it."""
        self.cases += 1
        self.first = self.first or finding
        if not finding.holds:
            self.status, self.counterexample = "refuted", finding
            return False
        if self.status == "undecided":
            self.status = "holds"
        closeness = finding.closeness
        if closeness is not None and closeness > self.tightest.get(finding.size, (0,))[0]:
            self.tightest[finding.size] = closeness, finding
        return True


class Engine(Protocol):
    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]: ...


def completions(claim: Claim, case: Case, base: Base, limit: int | None = None) -> Iterator[Case]:
    """The case with log n, and with each value of the claim's "for every" parameters."""
    if "log_n" in claim.parameters and "log_n" not in case:
        n = len(case["instance"].servers) if "instance" in case else case["n"]
        case = {**case, "log_n": log(n, base)}
    if not all(claim.hypotheses(case)):
        return
    missing = next((name for name in claim.each if name not in case), None)
    if missing is None:
        yield case
        return
    for value in islice(claim.each[missing](case["instance"]), limit):
        yield from completions(claim, {**case, missing: value}, base, limit)


def judge(claim: Claim, case: Case) -> Finding:
    """Evaluate a complete case. A contract that breaks inside the reference fails it too."""
    try:
        return Finding(case, claim.conclusions(case))
    except ViolationError as broken:
        return Finding(case, [Comparison(f"broken contract: {broken}", "=", "none broken")])
