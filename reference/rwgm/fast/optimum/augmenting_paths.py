"""`GrowingMatching` on arrays of integers. It takes the same paths as the plain version.

The *reduced cost* t·d(r, s) − y(r) − y(s) of a pair is never negative, so Dijkstra's method finds
the cheapest augmenting path from a new request to a free server.
"""

from collections.abc import Sequence
from math import lcm

import numpy as np
from icontract import ensure

from rwgm.exact.chance import Chance
from rwgm.exact.errors import LimitError
from rwgm.fast.search.kd_tree import Indices
from rwgm.fast.search.nearest import site_search
from rwgm.metrics.integers import Integers, times
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric, Point

MAX_ENTRIES = 100_000_000
_UNMATCHED = -1


def check_table_size(requests: int, servers: int) -> None:
    """Raise LimitError if a table of distances, requests by servers, would be too large to keep."""
    if (requests - 1) * servers >= MAX_ENTRIES:
        raise LimitError(f"augmenting paths keep all distances: the limit is {MAX_ENTRIES:,}")


class FastRobust:
    """Robust Matching for a whole number t, and so Permutation and the optimum for t = 1.

    `rows[r][s]` is t·d(r, s). Rows and prices are numerators over one denominator. No price passes
    the largest entry of a row, so sums of a few fit a machine word wherever the rows do.
    """

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, t: int = 3
    ) -> None:
        site_of, self._search = site_search(metric, servers)
        self._site_of = np.array(site_of)
        self._t = t
        self._denominator = 1
        self.rows: list[Integers] = []
        self.server_of: list[int] = []
        self.request_of = np.full(len(servers), _UNMATCHED)
        self.request_prices: Integers = np.zeros(len(servers), np.int64)
        self.server_prices: Integers = np.zeros(len(servers), np.int64)

    def prepare_for(self, requests: Sequence[Point]) -> None:
        """Raise LimitError now, and not after hours of work, if these requests will be too many."""
        check_table_size(len(requests), len(self._site_of))

    def _add_row(self, request: Point) -> None:
        """Add the request's row.

        All rows and prices are brought to one denominator, and the prices to an integer type
        that is wide enough.
        """
        check_table_size(len(self.rows) + 1, len(self._site_of))
        to_sites, denominator = self._search.distances_from(request)
        factor = lcm(denominator, self._denominator) // self._denominator
        if factor > 1:
            self._denominator *= factor
            self.rows = [times(row, factor) for row in self.rows]
            self.request_prices = times(self.request_prices, factor)
            self.server_prices = times(self.server_prices, factor)
        self.rows.append(times(to_sites[self._site_of], self._t * self._denominator // denominator))
        self.server_of.append(_UNMATCHED)
        row_types = {row.dtype for row in self.rows}
        widest = np.result_type(self.request_prices, self.server_prices, *row_types)
        self.request_prices = self.request_prices.astype(widest)
        self.server_prices = self.server_prices.astype(widest)

    def _cheapest_path(self, new: int) -> tuple[Integers, Indices, int]:
        """Find the cheapest augmenting path from the request `new` to a free server.

        Returns the least reduced cost found to each server, the request from which each server is
        reached, and the free server at the path's end.
        """
        reach = self.rows[new] - self.server_prices
        came_from = np.full(len(reach), new)
        free = np.flatnonzero(self.request_of == _UNMATCHED)
        waiting = np.flatnonzero(self.request_of != _UNMATCHED)
        while len(waiting):
            through = waiting[reach[waiting].argmin()]
            if reach[through] > reach[free].min():
                break
            waiting = waiting[waiting != through]
            r = self.request_of[through]
            onward = self.rows[r] - self.server_prices + (reach[through] - self.request_prices[r])
            closer = onward < reach
            reach[closer] = onward[closer]
            came_from[closer] = r
        return reach, came_from, int(free[reach[free].argmin()])

    def serve(self, request: Point, /) -> int:
        """Augment along the request's cheapest path, and use the server at its end."""
        self._add_row(request)
        new = len(self.rows) - 1
        reach, came_from, end = self._cheapest_path(new)
        # Change the prices so that every pair on the path has the reduced cost 0.
        self.request_prices[new] = reach[end]
        nearer = np.flatnonzero(reach < reach[end])
        gains = reach[end] - reach[nearer]
        self.request_prices[self.request_of[nearer]] += gains
        self.server_prices[nearer] -= gains
        server = end
        while server != _UNMATCHED:
            r = came_from[server]
            self.request_of[server] = r
            distance = int(self.rows[r][server]) // self._t
            self.request_prices[r] -= (
                self._t - 1
            ) * distance  # a matched pair's prices add up to d
            self.server_of[r], server = server, self.server_of[r]
        return end


def is_certified(solver: FastRobust) -> bool:
    """Whether the prices are a certificate for the solver's matching. Its t must be 1."""
    request_prices, server_prices = solver.request_prices, solver.server_prices
    cost = sum(int(row[s]) for row, s in zip(solver.rows, solver.server_of, strict=True))
    return (
        len(set(solver.server_of)) == len(solver.rows)
        and bool((server_prices <= 0).all())
        and all(
            (request_prices[r] + server_prices <= row).all() for r, row in enumerate(solver.rows)
        )
        and cost == sum(map(int, request_prices)) + sum(map(int, server_prices))
    )


@ensure(lambda result: is_certified(result))
def fast_solve(instance: Instance) -> FastRobust:
    """A solver whose `server_of` is an optimal matching, found by the Hungarian method."""
    solver = FastRobust(instance.metric, instance.servers, Chance.seeded(0), t=1)
    for request in instance.requests:
        solver.serve(request)
    return solver
