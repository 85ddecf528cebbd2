"""The offline optimum, by shortest augmenting paths, with prices that certify it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from icontract import ensure, require

from rwgm.paper.game import Instance, Matching, is_matching

Cost: TypeAlias = Fraction | int
Costs: TypeAlias = Sequence[Sequence[Cost]]  #: a row for each request, a column for each server


class GrowingMatching:
    """A matching that takes in one request at a time along a cheapest augmenting path.

    A path costs t times its edges outside the matching, less its edges inside. Prices y keep
    y(r) + y(s) ≤ t·d(r, s), and y(r) + y(s) = d(r, s) on the matching, so Dijkstra's method finds
    the path. With t = 1 this is the Hungarian method, and the matching stays optimal.
    """

    def __init__(self, servers: int, t: Cost = 1) -> None:
        self.t = t
        self.rows: list[Sequence[Cost]] = []
        self.server_of: list[int] = []
        self.request_of: dict[int, int] = {}
        self.request_prices: list[Cost] = []
        self.server_prices: list[Cost] = [0] * servers

    def add(self, row: Sequence[Cost], choose: Callable[[list[int]], int] = min) -> int:
        """Match a request with these distances. Returns the free server at the path's end."""
        new = len(self.rows)
        self.rows.append(row)
        self.server_of.append(-1)
        self.request_prices.append(0)
        reach, came_from, ends = self._search(new)
        end = choose(ends)
        self.request_prices[new] = reach[end]
        for server, request in self.request_of.items():
            if (gain := reach[end] - reach[server]) > 0:
                self.request_prices[request] += gain
                self.server_prices[server] -= gain
        server = end
        while server != -1:
            request = self.request_of[server] = came_from[server]
            self.request_prices[request] -= (self.t - 1) * self.rows[request][server]
            self.server_of[request], server = server, self.server_of[request]
        return end

    def _search(self, new: int) -> tuple[list[Cost], list[int], list[int]]:
        """How far each server is in reduced cost, from which request, and the nearest free ones."""
        t, prices = self.t, self.server_prices
        reach = [t * d - price for d, price in zip(self.rows[new], prices, strict=True)]
        came_from = [new] * len(reach)
        free = [s for s in range(len(reach)) if s not in self.request_of]
        waiting = sorted(self.request_of)
        while True:
            least = min(reach[s] for s in free)
            through = min(waiting, key=reach.__getitem__, default=None)
            # Servers at exactly the least cost are opened too, so that every tie is found.
            if through is None or reach[through] > least:
                return reach, came_from, [s for s in free if reach[s] == least]
            waiting.remove(through)
            request = self.request_of[through]
            row, start = self.rows[request], reach[through] - self.request_prices[request]
            for s in waiting + free:
                if (onward := start + t * row[s] - prices[s]) < reach[s]:
                    reach[s], came_from[s] = onward, request


@dataclass(frozen=True)
class Assignment:
    """A matching, with prices that show that none is cheaper."""

    matching: Matching
    request_prices: tuple[Cost, ...]
    server_prices: tuple[Cost, ...]


def is_certified(costs: Costs, assignment: Assignment) -> bool:
    """Weak duality: no matching costs less than feasible prices add up to, and this one no more."""
    matching, u, v = assignment.matching, assignment.request_prices, assignment.server_prices
    return (
        len(set(matching)) == len(costs)
        and all(price <= 0 for price in v)
        and all(u[r] + v[s] <= d for r, row in enumerate(costs) for s, d in enumerate(row))
        and sum(costs[r][s] for r, s in enumerate(matching)) == sum(u) + sum(v)
    )


@require(lambda costs: all(len(row) == len(costs[0]) >= len(costs) for row in costs))
@ensure(lambda costs, result: is_certified(costs, result), "prices show that none is cheaper")
def solve(costs: Costs) -> Assignment:
    """A cheapest way to give each row a column of its own.

    >>> solve([[2**53, 2**53 + 1], [2**53, 2**53 + 2]]).matching
    (1, 0)
    """
    kept = GrowingMatching(len(costs[0]) if costs else 0)
    for row in costs:
        kept.add(row)
    return Assignment(tuple(kept.server_of), tuple(kept.request_prices), tuple(kept.server_prices))


def no_exchange_helps(instance: Instance, matching: Matching) -> bool:
    """Whether no request gains by taking another server, and passing its own to that one's user."""
    d = [[instance.metric.distance(r, s) for s in instance.servers] for r in instance.requests]
    rows = dict(zip(matching, d, strict=True))
    return all(
        row[s] + (rows[t][t] - rows[t][s] if t in rows else 0) <= row[t]
        for s, row in rows.items()
        for t in range(len(row))
    )


@ensure(
    lambda instance, result: no_exchange_helps(instance, result), "no exchange makes it cheaper"
)
@ensure(lambda instance, result: is_matching(instance, result), "it is a matching")
def cheapest_matching(instance: Instance) -> Matching:
    """The paper's OM."""
    distance = instance.metric.distance
    return solve([[distance(r, s) for s in instance.servers] for r in instance.requests]).matching
