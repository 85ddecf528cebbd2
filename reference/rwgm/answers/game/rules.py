"""The positions of the game. The adversary requests any n of the points, repeats allowed."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod
from typing import TypeAlias

from rwgm.answers.offline import optimum
from rwgm.exact.errors import LimitError
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table
from rwgm.paper.game import Instance

#: Requests in order, and unused servers in rising order, each as the number of its point.
Requests: TypeAlias = tuple[int, ...]
Free: TypeAlias = tuple[int, ...]

MAX_SIZE = 300_000


def choices(free: Free) -> Iterator[tuple[int, Free]]:
    """Each point that has an unused server, with the servers that taking one leaves."""
    for server in dict.fromkeys(free):
        k = free.index(server)
        yield server, free[:k] + free[k + 1 :]


class Game:
    """An instance's servers, against every sequence of the points that it names."""

    def __init__(self, instance: Instance, max_size: int = MAX_SIZE) -> None:
        metric, self.setting, self.n = instance.metric, instance, len(instance.servers)
        named = [*instance.servers, *instance.requests]
        named += metric.vertices if isinstance(metric, Graph) else ()
        named += metric.labels if isinstance(metric, Table) else ()
        self.points = list(dict.fromkeys(named))
        sets = prod(count + 1 for count in Counter(instance.servers).values())
        if self.n > 100 or len(self.points) ** self.n * sets > max_size:
            raise LimitError(
                f"the game is too large: {len(self.points)}^{self.n} request sequences times the "
                f"sets of free servers is past the limit of {max_size:,}; --max-size raises it"
            )
        self.moves = range(len(self.points))
        self.start: Free = tuple(sorted(map(self.points.index, instance.servers)))
        self.d = [
            [metric.distance(a, b) for b in self.points[: self.start[-1] + 1]] for a in self.points
        ]
        self._optimum = cache(lambda requests: optimum(self.instance(requests)))

    def instance(self, requests: Requests) -> Instance:
        return Instance(
            self.setting.metric, self.setting.servers, [self.points[r] for r in requests]
        )

    def sequences(self, length: int | None = None) -> Iterator[Requests]:
        return product(self.moves, repeat=self.n if length is None else length)

    def optimum(self, requests: Requests) -> Fraction:
        return self._optimum(tuple(sorted(requests)))
