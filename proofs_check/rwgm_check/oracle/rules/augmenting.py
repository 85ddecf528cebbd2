"""Permutation and Robust Matching, which use the end of a cheapest augmenting path."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import inf
from typing import NamedTuple, TypeAlias

from rwgm import Instance, Metric, optimum
from rwgm.exact.numbers import readable
from rwgm.paper.metric import Point
from rwgm.paper.optimum import Cost
from rwgm_check.oracle.protocol.encoding import point_text
from rwgm_check.oracle.rules.base import IllegalMove, LegalMove, MoveRules, require_few_enough

T = 3  # the t of the t-net cost, as in rwgm.Robust

#: The offline matching that Robust keeps, as sorted pairs of a row and a column of the distances.
OfflineMatching: TypeAlias = tuple[tuple[int, int], ...]


class PermutationRules(MoveRules):
    """The used servers must carry an optimal matching of the requests so far: the state."""

    def judge(
        self, state: tuple[Point, ...], used: Sequence[int], request: Point, server: int
    ) -> LegalMove:
        """Accept `server` if it and the used ones can serve the requests so far at optimal cost."""
        requests = (*state, request)
        chosen = [self.servers[s] for s in [*used, server]]
        best_on_chosen = optimum(Instance(self.metric, chosen, requests))
        best = optimum(Instance(self.metric, self.servers, requests))
        if best_on_chosen > best:
            raise IllegalMove(
                f"its servers so far allow {readable(best_on_chosen)} at best, "
                f"not {readable(best)}",
                "extend along a shortest augmenting path",
            )
        return LegalMove(state=requests)


class _PartialPath(NamedTuple):
    """The last part of an augmenting path, which is followed back from the unused server."""

    vacancy: int  #: the column that needs a request next
    untouched: OfflineMatching
    new_pairs: OfflineMatching


class RobustRules(MoveRules):
    """The server must end an augmenting path of least t-net cost, for the kept offline matching.

    Tied paths to one server leave different matchings, so the state is the set of them all. The
    distances have a row for each point with a request, and a column for each point with a server.
    """

    initial_state = frozenset([()])

    def __init__(self, metric: Metric, servers: Sequence[Point]) -> None:
        super().__init__(metric, servers)
        self._columns = {point: k for k, point in enumerate(dict.fromkeys(servers))}
        self._rows: dict[Point, int] = {}
        self._distances: list[list[Cost]] = []

    def judge(
        self, state: frozenset[OfflineMatching], used: Sequence[int], request: Point, server: int
    ) -> LegalMove:
        """Accept `server` if it ends a cheapest augmenting path for some matching in `state`."""
        row = self._row_of(request)
        end = self._columns[self.servers[server]]
        free = self.free(used)
        matchings_after = set[OfflineMatching]()
        for matching in sorted(state):
            costs = self._path_costs(matching, row)
            best = min(free, key=lambda point: costs[self._columns[point]])
            least = costs[self._columns[best]]
            if costs[end] == least:
                matchings_after.update(self._augmented(matching, row, end, costs))
        if not matchings_after:
            raise IllegalMove(
                f"with t = {T} the cheapest path to it costs {readable(Fraction(costs[end]))}, "
                f"and one to the server at {point_text(best)} only {readable(Fraction(least))}",
                "augment along a path of least t-net cost",
            )
        require_few_enough(matchings_after)
        return LegalMove(state=frozenset(matchings_after))

    def _row_of(self, request: Point) -> int:
        """The request's row in the distances, which is added if its point is new."""
        if request not in self._rows:
            self._rows[request] = len(self._distances)
            row = [self.distance(request, point) for point in self._columns]
            # Integers are far quicker than fractions.
            self._distances.append([int(d) if d.denominator == 1 else d for d in row])
        return self._rows[request]

    def _path_costs(self, matching: OfflineMatching, row: int) -> list[Cost]:
        """The least cost of an augmenting path from `row` to each column.

        An edge outside `matching` costs `T` times its length, and one in it minus its length.
        """
        distances = self._distances
        row_costs: dict[int, Cost] = {row: 0}
        costs = [T * d for d in distances[row]]
        changed = True
        while changed:
            changed = False
            for r, s in matching:
                cost = costs[s] - distances[r][s]
                if cost < row_costs.get(r, inf):
                    row_costs[r] = cost
                    costs = [min(x, cost + T * d) for x, d in zip(costs, distances[r], strict=True)]
                    changed = True
        return costs

    def _augmented(
        self, matching: OfflineMatching, row: int, end: int, costs: list[Cost]
    ) -> Iterator[OfflineMatching]:
        """Yield the matching as augmented along each cheapest path from `row` to the column `end`.

        `costs` is from `_path_costs`.
        """
        distances = self._distances
        paths = [_PartialPath(end, matching, ())]
        seen = set(paths)
        for vacancy, untouched, new_pairs in paths:  # the list grows as it is read
            if costs[vacancy] == T * distances[row][vacancy]:
                yield tuple(sorted([*untouched, *new_pairs, (row, vacancy)]))
            for k, (r, s) in enumerate(untouched):
                is_tight = costs[s] - distances[r][s] == costs[vacancy] - T * distances[r][vacancy]
                if is_tight and s != vacancy:
                    longer = _PartialPath(
                        vacancy=s,
                        untouched=untouched[:k] + untouched[k + 1 :],
                        new_pairs=tuple(sorted([*new_pairs, (r, vacancy)])),
                    )
                    if longer not in seen:
                        seen.add(longer)
                        paths.append(longer)
            require_few_enough(paths)
