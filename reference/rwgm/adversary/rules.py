"""The positions of the game. The adversary requests any n of the points, repeats allowed."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache, cached_property
from itertools import product
from math import lcm
from typing import TypeAlias

from rwgm.files.json.instance_file import InstanceWithPoints
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table
from rwgm.offline import optimum
from rwgm.paper.game import Instance
from rwgm.paper.metric import Point

#: The requests in the order of their coming, each as the index of its point in `Game.points`.
Requests: TypeAlias = tuple[int, ...]

#: The unused servers in rising order, each as the index of its point. A point may be repeated.
FreeServers: TypeAlias = tuple[int, ...]

#: (unbounded, ratio). Paying anything when the optimum is 0 is worse than every ratio.
Score: TypeAlias = tuple[bool, Fraction]

#: The most request sequences times sets of free servers, for which a game is solved.
MAX_SIZE = 300_000


def server_choices(free: FreeServers) -> Iterator[tuple[int, FreeServers]]:
    """Yield each point that has an unused server, with the servers left once that one is taken."""
    for server in dict.fromkeys(free):
        k = free.index(server)
        yield server, free[:k] + free[k + 1 :]


def score(paid: Fraction, best: Fraction) -> Score:
    """A sort key for paid / best: (whether it is unbounded, the ratio or 0 if best is 0)."""
    return (False, paid / best) if best else (paid > 0, Fraction())


def _named_points(instance: Instance, further: Iterable[Point]) -> list[Point]:
    """The distinct points among the servers, the requests, the file's `points`, the further ones,
    and those of a graph or a table, in that order.
    """
    points = [*instance.servers, *instance.requests]
    if isinstance(instance, InstanceWithPoints):
        points += instance.points
    points += instance.metric.points(further, "points")
    if isinstance(instance.metric, Graph):
        points += instance.metric.vertices
    if isinstance(instance.metric, Table):
        points += instance.metric.labels
    return list(dict.fromkeys(points))


class Game:
    """An instance's n servers, against every sequence of n of its points and the further ones."""

    def __init__(self, instance: Instance, further: Iterable[Point] = ()) -> None:
        self.setting = instance  #: gives the metric and the servers
        self.n = len(instance.servers)
        self.points = _named_points(instance, further)
        self.requestable = range(len(self.points))  #: what the adversary may request
        index_of = {point: index for index, point in enumerate(self.points)}
        self.point_of = [index_of[server] for server in instance.servers]  #: of each server
        self.all_free: FreeServers = tuple(sorted(self.point_of))
        self._optimum = cache(lambda requests: optimum(self.instance(requests)))

    @cached_property
    def distances(self) -> list[list[Fraction]]:
        """d[r][s] is the distance from a request at point r to a server at point s."""
        server_points = self.points[: self.all_free[-1] + 1]
        distance = self.setting.metric.distance
        # The server comes first, so that a graph is searched from the servers alone.
        return [[Fraction(distance(b, a)) for b in server_points] for a in self.points]

    @cached_property
    def unit(self) -> Fraction:
        """A length of which every distance is a whole multiple."""
        return Fraction(1, lcm(*{d.denominator for row in self.distances for d in row}))

    @cached_property
    def whole_distances(self) -> list[list[int]]:
        """The `distances` as multiples of `unit`, which add up faster than fractions."""
        return [[int(d / self.unit) for d in row] for row in self.distances]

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
