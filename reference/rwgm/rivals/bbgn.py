"""The O(log² n) algorithm of Bansal, Buchbinder, Gupta and Naor, as we reconstruct it."""

from collections.abc import Sequence
from fractions import Fraction
from math import inf

from icontract import ensure, snapshot

from rwgm.exact.chance import Chance
from rwgm.paper.game import Instance, cost
from rwgm.paper.general import Embedded
from rwgm.paper.hst import Tree, as_tree, turning_height
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, no_server_left
from rwgm.paper.turns import optimal_turns


class BBGN:
    """Keep an optimal *virtual* matching on a tree, and really use the server that it gains.

    A server's *level* is the height at which its virtual pair was made. A request may take a server
    from a pair of a higher level, whose request then has to seek again.
    """

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree, self._chance = as_tree(metric), chance
        self._servers = metric.points(servers, "servers")
        self._level: dict[int, int] = {}
        self._partner: dict[int, Point] = {}

    @snapshot(lambda self: set(self._partner), name="used")
    @ensure(
        lambda self, OLD, result: set(self._partner) - OLD.used == {result},
        "the virtual matching gains this server alone",
    )
    @ensure(lambda self: is_optimal(self), "the virtual matching is optimal")
    def serve(self, request: Point, /) -> int:
        """The number of the server that the request gets."""
        seeker, height = self._tree.point(request), 0
        if len(self._partner) == len(self._servers):
            raise no_server_left()
        while True:
            while not (pool := self._pool(seeker, height)):
                height += 1
            server = self._chance.choice(pool)
            displaced = self._partner.get(server), self._level.get(server, 0)
            self._partner[server], self._level[server] = seeker, height
            seeker, height = displaced
            if seeker is None:
                return server

    def _pool(self, seeker: Point, height: int) -> list[int]:
        """The servers under the seeker's ancestor of this height whose level is above it."""
        leaf = self._tree.leaf
        return [
            server
            for server, point in enumerate(self._servers)
            if turning_height(leaf(seeker), leaf(point)) <= height < self._level.get(server, inf)
        ]


def virtual_cost(game: BBGN) -> Fraction:
    """The length of the virtual matching."""
    return cost(_so_far(game), tuple(game._partner))


def _so_far(game: BBGN) -> Instance:
    return Instance(game._tree, game._servers, game._partner.values())


def is_optimal(game: BBGN) -> bool:
    """BBGN's invariant."""
    return virtual_cost(game) == game._tree.cost_of(optimal_turns(_so_far(game)))


def bbgn_on(metric: Metric) -> Algorithm:
    """Away from trees it is discretized and embedded as in Theorem 1, but with λ = 2."""
    return BBGN if isinstance(metric, Tree) else Embedded(rule=BBGN, lam=Fraction(2))
