"""The O(log² n) algorithm of Bansal, Buchbinder, Gupta and Naor, as we reconstruct it."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from icontract import ensure, snapshot

from rwgm.exact.chance import Chance
from rwgm.paper.game import Instance, cost
from rwgm.paper.hst import as_tree, turning_height
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import no_server_left
from rwgm.paper.turns import optimal_turns


class BBGN:
    """Keep an optimal *virtual* matching on a tree, and really use the server that it gains.

    Unlike the real matching, the virtual one may change. A server's *level* is the height at which
    its virtual pair was made, or ∞ if it has none. The *seeker* is the request that lacks a virtual
    server. It may take one from a pair of a higher level, whose request is then the seeker.
    """

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree = as_tree(metric)
        self._chance = chance
        self._servers = metric.points(servers, "servers")
        self._level: dict[int, int] = {}
        self._partner: dict[int, Point] = {}  # each used server's request in the virtual matching

    @snapshot(lambda self: set(self._partner), name="used")
    @ensure(
        lambda self, OLD, result: set(self._partner) - OLD.used == {result},
        "the virtual matching gains this server alone",
    )
    @ensure(lambda self: is_optimal(self), "the virtual matching is optimal")
    def serve(self, request: Point, /) -> int:
        """Add the request to the virtual matching, and use the server that this gains."""
        seeker = self._tree.point(request)
        height = 0
        if len(self._partner) == len(self._servers):
            raise no_server_left()
        while True:
            while not (pool := self._pool(seeker, height)):
                height += 1
            server = self._chance.choice(pool)
            displaced = self._partner.get(server)
            old_level = self._level.get(server, 0)
            self._partner[server] = seeker
            self._level[server] = height
            if displaced is None:
                return server
            seeker = displaced
            height = old_level

    def _pool(self, seeker: Point, height: int) -> list[int]:
        """The servers below the seeker's ancestor of this height whose level is higher."""
        leaf = self._tree.leaf
        return [
            server
            for server, point in enumerate(self._servers)
            if turning_height(leaf(seeker), leaf(point)) <= height < self._level.get(server, inf)
        ]


def virtual_cost(matcher: BBGN) -> Fraction:
    """The cost of the virtual matching."""
    return cost(_instance_so_far(matcher), tuple(matcher._partner))


def _instance_so_far(matcher: BBGN) -> Instance:
    """The servers, and the requests so far in the order of the virtual matching's pairs."""
    return Instance(matcher._tree, matcher._servers, matcher._partner.values())


def is_optimal(matcher: BBGN) -> bool:
    """Whether the virtual matching is optimal for the requests so far."""
    optimum = matcher._tree.cost_of(optimal_turns(_instance_so_far(matcher)))
    return virtual_cost(matcher) == optimum
