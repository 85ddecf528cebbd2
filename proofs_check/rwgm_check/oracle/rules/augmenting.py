"""Permutation and Robust Matching, which use the end of a cheapest augmenting path."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import TypeAlias

from rwgm import Instance, Metric, optimum
from rwgm.exact.numbers import readable
from rwgm.paper.metric import Point
from rwgm.paper.optimum import Cost
from rwgm_check.oracle.rules.base import Illegal, Rules, Ruling, limit, shown

T = 3  # as in rwgm.Robust

#: A kept matching: sorted pairs of a request's and a server's point, each by its number.
Kept: TypeAlias = tuple[tuple[int, int], ...]


class PermutationRules(Rules):
    """The used servers must carry an optimal matching of the requests so far."""

    def judge(
        self, memory: tuple[Point, ...], used: Sequence[int], request: Point, server: int
    ) -> Ruling:
        requests = (*memory, request)
        mine = optimum(Instance(self.metric, [self.servers[s] for s in [*used, server]], requests))
        if mine > (best := optimum(Instance(self.metric, self.servers, requests))):
            why = f"its servers so far allow {readable(mine)} at best, not {readable(best)}"
            raise Illegal(why, "extend along a shortest augmenting path")
        return requests, ()


class RobustRules(Rules):
    """Tied paths to one server leave different matchings, so the memory is the set of them all."""

    opening = frozenset([()])

    def __init__(self, metric: Metric, servers: Sequence[Point]) -> None:
        super().__init__(metric, servers)
        self._sites = {point: k for k, point in enumerate(dict.fromkeys(servers))}
        self._requests: dict[Point, int] = {}
        self._d: list[list[Cost]] = []

    def _numbered(self, request: Point) -> int:
        if request not in self._requests:
            self._requests[request] = len(self._d)
            row = [self.distance(request, point) for point in self._sites]
            self._d.append([int(d) if d.denominator == 1 else d for d in row])  # far quicker
        return self._requests[request]

    def judge(
        self, memory: frozenset[Kept], used: Sequence[int], request: Point, server: int
    ) -> Ruling:
        new, end = self._numbered(request), self._sites[self.servers[server]]
        free, following = self.free(used), set[Kept]()
        for kept in sorted(memory):
            reach = self._reach(kept, new)
            best = min(free, key=lambda point: reach[self._sites[point]])
            if reach[end] == (least := reach[self._sites[best]]):
                following.update(self._augmented(kept, new, end, reach))
        if not following:
            raise Illegal(
                f"with t = {T} the cheapest path to it costs {readable(Fraction(reach[end]))}, "
                f"and one to the server at {shown(best)} only {readable(Fraction(least))}",
                "augment along a path of least t-net cost",
            )
        limit(following)
        return frozenset(following), ()

    def _reach(self, kept: Kept, new: int) -> list[Cost]:
        """The least cost of a path to each server, by Bellman and Ford's method."""
        seekers: dict[int, Cost] = {new: 0}
        reach, changed = [T * d for d in self._d[new]], True
        while changed:
            changed = False
            for r, s in kept:
                if (cost := reach[s] - self._d[r][s]) < seekers.get(r, inf):
                    seekers[r], changed = cost, True
                    reach = [min(x, cost + T * d) for x, d in zip(reach, self._d[r], strict=True)]
        return reach

    def _augmented(self, kept: Kept, new: int, end: int, reach: list[Cost]) -> Iterator[Kept]:
        """The matching after each cheapest path, which is followed back from its end."""
        paths: list[tuple[int, Kept, Kept]] = [(end, kept, ())]  # vacancy, old pairs, new pairs
        seen = set(paths)
        for vacancy, old, made in paths:
            if reach[vacancy] == T * self._d[new][vacancy]:
                yield tuple(sorted([*old, *made, (new, vacancy)]))
            for k, (r, s) in enumerate(old):
                tight = reach[s] - self._d[r][s] == reach[vacancy] - T * self._d[r][vacancy]
                if tight and s != vacancy:
                    path = s, old[:k] + old[k + 1 :], tuple(sorted([*made, (r, vacancy)]))
                    paths += {path} - seen
                    seen.add(path)
            limit(paths)
