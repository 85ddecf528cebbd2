"""What the oracle needs to know of an algorithm to judge one move.

`used` holds the numbers of the servers already taken. The *state* is whatever else the algorithm
remembers. Where its answers do not show that, the state is the set of all that it might remember:
its *hidden states*.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Sequence, Sized
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from rwgm import LimitError, Metric
from rwgm.paper.metric import Point
from rwgm.paper.trace import Draw

MAX_HIDDEN_STATES = 5040


class LegalMove(NamedTuple):
    """The algorithm's state after a legal move, and the draws that lead to the move."""

    state: Hashable
    draws: tuple[Draw, ...] = ()


@dataclass
class IllegalMove(Exception):
    """Why the algorithm never makes a move, and the step of the algorithm that forbids it."""

    why: str
    step: str | None = None


def require_few_enough(hidden_states: Sized) -> None:
    """Raise `LimitError` if there are too many hidden states to follow."""
    if len(hidden_states) > MAX_HIDDEN_STATES:
        raise LimitError(
            f"its answers leave over {MAX_HIDDEN_STATES:,} inner states of the algorithm possible, "
            "too many to follow; use fewer requests"
        )


class MoveRules(ABC):
    """An algorithm's legal moves among given servers. Servers on one point are interchangeable."""

    initial_state: Hashable = ()

    def __init__(self, metric: Metric, servers: Sequence[Point]) -> None:
        self.metric = metric
        self.servers = tuple(servers)
        self.distance = cache(metric.distance)  # which has a contract to check

    def free(self, used: Sequence[int]) -> Counter[Point]:
        """The number of unused servers on each point that has any."""
        return Counter(self.servers) - Counter(self.servers[s] for s in used)

    @abstractmethod
    def judge(self, state: Any, used: Sequence[int], request: Point, server: int) -> LegalMove:
        """Accept giving the request this unused server, or raise `IllegalMove`."""
