"""The greedy algorithm, which the remark after Lemma 2 bounds by 2ⁿ − 1."""

from collections.abc import Sequence

from icontract import ensure, snapshot

from rwgm.exact.chance import Chance
from rwgm.paper.discretization import is_closest, nearest_among
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Ties, lowest, no_server_left


class Greedy:
    """Give each request the nearest unused server."""

    _metric: Metric
    _chance: Chance
    _ties: Ties
    _servers: Sequence[Point]
    _free: list[int]

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, ties: Ties = lowest
    ) -> None:
        self._metric = metric
        self._chance = chance
        self._ties = ties
        self._servers = metric.points(servers, "servers")
        self._free = list(range(len(servers)))

    @snapshot(lambda self: set(self._free), name="free")
    @ensure(
        lambda self, OLD, result: result in OLD.free and set(self._free) == OLD.free - {result},
        "an unused server is used up",
    )
    @ensure(
        lambda self, request, result: _none_nearer(self, request, result), "no unused one is nearer"
    )
    def serve(self, request: Point, /) -> int:
        """The number of the server that the request gets."""
        if not self._free:
            raise no_server_left()
        point = self._metric.point(request)
        tied = nearest_among(self._metric, self._servers, list(self._free), point)
        server = self._ties(tied, self._chance)
        self._free.remove(server)
        return server


def _none_nearer(game: Greedy, request: Point, chosen: int) -> bool:
    """Whether no server that is still free is nearer to the request than the chosen one."""
    points = [game._servers[s] for s in (chosen, *game._free)]
    return is_closest(game._metric, points, game._metric.point(request), 0)
