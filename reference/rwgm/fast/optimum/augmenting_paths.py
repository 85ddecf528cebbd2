"""`GrowingMatching` on arrays of integers. It takes the same paths as the plain version."""

from collections.abc import Sequence
from math import lcm

import numpy as np
from icontract import ensure

from rwgm.exact.chance import Chance
from rwgm.exact.errors import LimitError
from rwgm.fast.search.nearest import search_space
from rwgm.metrics.integers import Integers, times
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric, Point

MAX_ENTRIES = 100_000_000


def check_entries(requests: int, servers: int) -> None:
    if (requests - 1) * servers >= MAX_ENTRIES:
        raise LimitError(f"augmenting paths keep all distances: the limit is {MAX_ENTRIES:,}")


class FastRobust:
    """Robust Matching for a whole number t, and so Permutation and the optimum for t = 1.

    Rows hold t·d. Prices never pass the largest of those, so sums of a few fit where rows fit.
    """

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, t: int = 3
    ) -> None:
        site_of, self._space = search_space(metric, servers)
        self._site_of, self._t, self._scale = np.array(site_of), t, 1
        self.rows: list[Integers] = []
        self.server_of: list[int] = []
        self.request_of = np.full(len(servers), -1)
        self.request_prices: Integers = np.zeros(len(servers), np.int64)
        self.server_prices: Integers = np.zeros(len(servers), np.int64)

    def foresee(self, requests: Sequence[Point]) -> None:
        check_entries(len(requests), len(self._site_of))

    def _take_in(self, request: Point) -> None:
        """Add the request's row, and bring everything to one denominator and one integer type."""
        check_entries(len(self.rows) + 1, len(self._site_of))
        row, scale = self._space.row(request)
        if (factor := lcm(scale, self._scale) // self._scale) > 1:
            self._scale *= factor
            self.rows = [times(old, factor) for old in self.rows]
            self.request_prices = times(self.request_prices, factor)
            self.server_prices = times(self.server_prices, factor)
        self.rows.append(times(row[self._site_of], self._t * self._scale // scale))
        self.server_of.append(-1)
        kind = np.result_type(
            self.request_prices, self.server_prices, *{r.dtype for r in self.rows}
        )
        self.request_prices = self.request_prices.astype(kind)
        self.server_prices = self.server_prices.astype(kind)

    def serve(self, request: Point, /) -> int:
        self._take_in(request)
        new, u, v = len(self.rows) - 1, self.request_prices, self.server_prices
        reach, came_from = self.rows[new] - v, np.full(len(v), new)
        free, waiting = np.flatnonzero(self.request_of < 0), np.flatnonzero(self.request_of >= 0)
        while len(waiting):
            through = waiting[reach[waiting].argmin()]
            if reach[through] > reach[free].min():
                break
            waiting = waiting[waiting != through]
            r = self.request_of[through]
            onward = self.rows[r] - v + (reach[through] - u[r])
            closer = onward < reach
            reach[closer], came_from[closer] = onward[closer], r
        end = server = int(free[reach[free].argmin()])
        u[new] = reach[end]
        opened = np.flatnonzero(reach < reach[end])
        u[self.request_of[opened]] += reach[end] - reach[opened]
        v[opened] -= reach[end] - reach[opened]
        while server != -1:
            r = self.request_of[server] = came_from[server]
            u[r] -= int(self.rows[r][server]) // self._t * (self._t - 1)
            self.server_of[r], server = server, self.server_of[r]
        return end


def is_certified(kept: FastRobust) -> bool:
    """The plain solver's dual certificate, a row at a time."""
    u, v = kept.request_prices, kept.server_prices
    paid = sum(int(row[s]) for row, s in zip(kept.rows, kept.server_of, strict=True))
    return (
        len(set(kept.server_of)) == len(kept.rows)
        and bool((v <= 0).all())
        and all((u[r] + v <= row).all() for r, row in enumerate(kept.rows))
        and paid == sum(map(int, u)) + sum(map(int, v))
    )


@ensure(lambda result: is_certified(result))
def fast_solve(instance: Instance) -> FastRobust:
    """An optimal matching, as `server_of`, with its prices."""
    kept = FastRobust(instance.metric, instance.servers, Chance.seeded(0), t=1)
    for request in instance.requests:
        kept.serve(request)
    return kept
