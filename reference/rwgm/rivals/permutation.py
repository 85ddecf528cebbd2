"""The deterministic algorithms that follow an offline matching: Permutation and Robust Matching."""

from collections.abc import Sequence
from fractions import Fraction

from rwgm.exact.chance import Chance
from rwgm.exact.errors import InputError
from rwgm.exact.numbers import exact
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Ties, lowest, no_server_left
from rwgm.paper.optimum import GrowingMatching


class Robust:
    """Raghvendra's Robust Matching: use the server at the end of a cheapest augmenting path.

    A path costs t times its edges outside the kept matching, less its edges inside.
    """

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        t: Fraction | int = 3,
        ties: Ties = lowest,
    ) -> None:
        if exact(t) < 1:
            raise InputError(f"t must be at least 1, not {t}")
        self._metric, self._chance, self._ties = metric, chance, ties
        self._servers = metric.points(servers, "servers")
        self._kept = GrowingMatching(len(servers), exact(t))

    def serve(self, request: Point, /) -> int:
        """The number of the server that the request gets."""
        if len(self._kept.rows) == len(self._servers):
            raise no_server_left()
        point = self._metric.point(request)
        row = [self._metric.distance(point, server) for server in self._servers]
        return self._kept.add(row, lambda tied: self._ties(tied, self._chance))


class Permutation(Robust):
    """The case t = 1, where the kept matching is optimal. It is (2n − 1)-competitive."""

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, ties: Ties = lowest
    ) -> None:
        super().__init__(metric, servers, chance, t=1, ties=ties)
