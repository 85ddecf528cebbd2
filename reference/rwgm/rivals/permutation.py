"""The deterministic algorithms that follow an offline matching: Permutation and Robust Matching."""

from collections.abc import Sequence
from fractions import Fraction

from rwgm.exact.chance import Chance
from rwgm.exact.errors import InputError, at
from rwgm.exact.numbers import exact, readable
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Ties, lowest, no_server_left
from rwgm.paper.optimum import GrowingMatching


def valid_t(value: object) -> Fraction:
    """The value as Robust Matching's t, a fraction. Raises `InputError` if it is below 1."""
    with at("t"):
        t = exact(value)
    if t < 1:
        raise InputError(f"t must be at least 1, not {readable(t)}")
    return t


class Robust:
    """Raghvendra's Robust Matching: use the server at the end of a cheapest augmenting path.

    A path costs t times its edges outside the kept matching, less its edges inside. Permutation is
    the case t = 1, where the kept matching is optimal.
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
        self._metric = metric
        self._chance = chance
        self._ties = ties
        self._servers = metric.points(servers, "servers")
        self._kept = GrowingMatching(len(servers), valid_t(t))

    def serve(self, request: Point, /) -> int:
        """Augment the kept matching along the cheapest path, and use the server at its end."""
        if len(self._kept.rows) == len(self._servers):
            raise no_server_left()
        point = self._metric.point(request)
        row = [self._metric.distance(point, server) for server in self._servers]
        return self._kept.add(row, lambda tied: self._ties(tied, self._chance))


class Permutation(Robust):
    """Robust Matching with t = 1, after Kalyanasundaram and Pruhs, and Khuller and others."""

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, ties: Ties = lowest
    ) -> None:
        super().__init__(metric, servers, chance, t=1, ties=ties)
