"""What the referee needs to know of an algorithm."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Hashable, Sequence, Sized
from dataclasses import dataclass
from functools import cache
from json import dumps
from typing import Any, TypeAlias

from rwgm import LimitError, Metric
from rwgm.paper.metric import Point
from rwgm.paper.trace import Draw
from rwgm_check.oracle.protocol.encoding import spelt

#: What the algorithm may remember after a move, and the draws behind the move.
Ruling: TypeAlias = tuple[Hashable, tuple[Draw, ...]]

MAX_MEMORIES = 5040  # hidden states that one game's answers may leave open


def shown(point: Point) -> str:
    return dumps(spelt(point))


def limit(memories: Sized) -> None:
    if len(memories) > MAX_MEMORIES:
        raise LimitError(
            f"its answers leave over {MAX_MEMORIES:,} inner states of the algorithm possible, "
            "too many to follow; use fewer requests"
        )


@dataclass
class Illegal(Exception):
    why: str
    step: str | None = None


class Rules(ABC):
    """Servers on one point are interchangeable."""

    #: The memory of a game that has not begun.
    opening: Hashable = ()

    def __init__(self, metric: Metric, servers: Sequence[Point]) -> None:
        self.metric, self.servers = metric, tuple(servers)
        self.distance = cache(metric.distance)  # which has a contract to check

    def free(self, used: Sequence[int]) -> Counter[Point]:
        return Counter(self.servers) - Counter(self.servers[s] for s in used)

    @abstractmethod
    def judge(self, memory: Any, used: Sequence[int], request: Point, server: int) -> Ruling:
        """Raises `Illegal` if the algorithm never gives this unused server to the request."""
