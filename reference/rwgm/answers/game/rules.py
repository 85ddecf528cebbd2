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
from rwgm.paper.metric import Point

#: The requests in the order of their coming, each as the index of its point in `Game.points`.
Requests: TypeAlias = tuple[int, ...]

#: The unused servers in rising order, each as the index of its point. A point may be repeated.
FreeServers: TypeAlias = tuple[int, ...]

MAX_SIZE = 300_000


def server_choices(free: FreeServers) -> Iterator[tuple[int, FreeServers]]:
    """Yield each point that has an unused server, with the servers left once that one is taken."""
    for server in dict.fromkeys(free):
        k = free.index(server)
        yield server, free[:k] + free[k + 1 :]


def _named_points(instance: Instance) -> list[Point]:
    """The distinct points of the servers, then of the requests, then of a graph or a table."""
    points = [*instance.servers, *instance.requests]
    if isinstance(instance.metric, Graph):
        points += instance.metric.vertices
    if isinstance(instance.metric, Table):
        points += instance.metric.labels
    return list(dict.fromkeys(points))


class Game:
    """An instance's n servers, against every sequence of n of the points that it names.

    It is refused if the number of sequences times that of the sets of free servers is over
    `max_size`.
    """

    def __init__(self, instance: Instance, max_size: int = MAX_SIZE) -> None:
        self.setting = instance  #: gives the metric and the servers
        self.n = len(instance.servers)
        self.points = _named_points(instance)
        free_sets = prod(count + 1 for count in Counter(instance.servers).values())
        if self.n > 100 or len(self.points) ** self.n * free_sets > max_size:
            raise LimitError(
                f"the game is too large: {len(self.points)}^{self.n} request sequences times the "
                f"sets of free servers is past the limit of {max_size:,}; --max-size raises it"
            )
        self.requestable = range(len(self.points))  #: what the adversary may request
        self.all_free: FreeServers = tuple(sorted(map(self.points.index, instance.servers)))
        server_points = self.points[: self.all_free[-1] + 1]
        #: d[r][s] is the distance from a request at point r to a server at point s.
        self.distances = [
            [instance.metric.distance(a, b) for b in server_points] for a in self.points
        ]
        self._optimum = cache(lambda requests: optimum(self.instance(requests)))

    def instance(self, requests: Requests) -> Instance:
        """The instance with the game's metric and servers, and these requests."""
        points = [self.points[r] for r in requests]
        return Instance(self.setting.metric, self.setting.servers, points)

    def sequences(self, length: int | None = None) -> Iterator[Requests]:
        """All sequences of so many requests, or else of n."""
        return product(self.requestable, repeat=self.n if length is None else length)

    def optimum(self, requests: Requests) -> Fraction:
        """The cost of the best offline matching of these requests. It is cached for any order."""
        return self._optimum(tuple(sorted(requests)))
