"""Section 2: move each request to its nearest server, and play the game there."""

from collections.abc import Sequence
from dataclasses import dataclass

from icontract import ensure, require

from rwgm.exact.chance import Chance
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, Ties, lowest


def are_nearest(
    metric: Metric, servers: Sequence[Point], among: Sequence[int], request: Point, tied: list[int]
) -> bool:
    """Whether the tied servers are equally far, and all the others further."""
    d = {s: metric.distance(request, servers[s]) for s in among}
    return all(d[s] == d[tied[0]] if s in tied else d[s] > d[tied[0]] for s in among)


@ensure(
    lambda metric, servers, among, request, result: are_nearest(
        metric, servers, among, request, result
    ),
    "none is nearer, and none as near is left out",
)
def nearest_among(
    metric: Metric, servers: Sequence[Point], among: Sequence[int], request: Point
) -> list[int]:
    """Those of the numbered servers that are closest to the request."""
    distances = {s: metric.distance(request, servers[s]) for s in among}
    least = min(distances.values())
    return [s for s, distance in distances.items() if distance == least]


def is_closest(metric: Metric, servers: Sequence[Point], request: Point, chosen: int) -> bool:
    """Whether no server is closer to the request than the chosen one."""
    distance = metric.distance(request, servers[chosen])
    return all(distance <= metric.distance(request, server) for server in servers)


@require(lambda servers: len(servers) > 0)
@ensure(
    lambda metric, servers, request, result: is_closest(metric, servers, request, result),
    "no server is closer",
)
def g(
    metric: Metric, servers: Sequence[Point], request: Point, chance: Chance, ties: Ties = lowest
) -> int:
    """The paper's g: the number of a server nearest to the request, whether used or not."""
    return ties(nearest_among(metric, servers, range(len(servers)), request), chance)


@dataclass(frozen=True)
class _MAI:
    """One game of MAI: it moves each request to g(r), and lets `ma` serve it there."""

    metric: Metric
    servers: Sequence[Point]
    chance: Chance
    ties: Ties
    ma: Matcher

    def serve(self, request: Point, /) -> int:
        nearest = g(self.metric, self.servers, self.metric.point(request), self.chance, self.ties)
        return self.ma.serve(self.servers[nearest])


def discretized(algorithm: Algorithm, *, ties: Ties = lowest) -> Algorithm:
    """Turn an MA, which takes requests only at the servers' points, into MAI, which takes any."""

    def start(metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
        servers = metric.points(servers, "servers")
        return _MAI(metric, servers, chance, ties, algorithm(metric, servers, chance))

    return start
