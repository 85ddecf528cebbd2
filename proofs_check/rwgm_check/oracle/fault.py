"""What the oracle can find wrong with an implementation."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal


@dataclass(frozen=True)
class OutcomeOdds:
    """The probability that one outcome of a draw should have, and the one that it was seen with."""

    outcome: str
    expected: Fraction
    observed: Fraction


@dataclass(eq=False)
class Fault(Exception):
    """Something wrong with the implementation under test, raised where it is found."""

    verdict: Literal["wrong", "crashed", "timeout", "protocol-error"]
    reason: str
    step: str | None = None  #: the step of the algorithm at fault, where that can be told
    odds: tuple[OutcomeOdds, ...] = ()  #: of the draw whose distribution is wrong
    games: int = 0  #: how many sampled games showed it, or 0 if no statistics were used
    trees: int = 0  #: how many random trees it took to show a stretch above α
    case: Any = None  #: the instance, or the `PointSet` of an embedding
    stderr: str = ""
    kind: str = ""  #: with the verdict and the step, what tells it from unrelated faults

    @property
    def can_shrink(self) -> bool:
        """Whether it is a wrong answer or a crash, on a known case."""
        return self.case is not None and self.verdict in ("wrong", "crashed")
