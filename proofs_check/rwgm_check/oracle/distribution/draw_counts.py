"""Games, taken apart into their draws and counted beside the probabilities that they should have.

A joint law is right exactly when each draw has the right law given the whole history, so that is
one grouping. Long games seldom repeat a history, so sampled draws are also pooled across histories.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import inf, log
from typing import NamedTuple

from rwgm import HST
from rwgm.paper.hst import Leaf, Vertex
from rwgm.rivals.mnp import in_proportion
from rwgm_check.oracle.distribution.statistics import THRESHOLD, refutes, rules_out, surprise
from rwgm_check.oracle.fault import Fault, Game
from rwgm_check.oracle.rules.base import shown
from rwgm_check.oracle.rules.move_checker import MoveChecker
from rwgm_check.oracle.rules.theorem_1 import RevealedTreeChecker, described

PICK = "Step 2, Pick-a-leaf: the draw among the green children"
DRAW = "the even draw among the servers of a higher level"
_DEPTH = "at depth "
_Odds = tuple[tuple[int, int], ...]  # fractions as pairs, which hash far faster


class _Group(NamedTuple):
    """Draws that should all have the same odds."""

    request: int
    odds: _Odds
    history: tuple[Leaf, ...] | None = None
    children: tuple[Vertex, ...] = ()
    pooled_by: str = ""


class DrawCounts:
    def __init__(self, referee: MoveChecker, *, pool: bool) -> None:
        self._referee, self._pool, self.games = referee, pool, 0
        self._openings: dict[Game, tuple[int, _Odds, int]] = {}
        self._shown_by: dict[_Group, Game] = {}  # one game on a revealed tree, for the report
        self._counts: dict[_Group, dict[int, Fraction | int]] = defaultdict(
            lambda: defaultdict(int)
        )

    @property
    def tests(self) -> int:
        return sum(len(group.odds) for group in self._counts)

    def add_sample(self, games: Sequence[Game]) -> None:
        """Count games, and also test each one's first draw against that of the game before."""
        self.add(Counter(games))
        self.games += len(games)
        openings = [self._openings[game] for game in games if game in self._openings]
        for ((_, _, before), (r, odds, rank)), count in Counter(pairwise(openings)).items():
            pool = f"first, after a game that began with child {before}"
            self._counts[_Group(r, odds, pooled_by=pool)][rank] += count
        self._openings.clear()

    def add(self, games: Mapping[Game, Fraction | int]) -> None:
        """Count games, each with its number of occurrences or its exact probability."""
        revealed = isinstance(self._referee, RevealedTreeChecker)
        for answers, weight in games.items():
            before, last_pick = "", dict[Vertex, Vertex]()
            for r, (history, draws) in enumerate(self._referee.follow(answers)):
                for draw in (draw for draw in draws if len(draw.options) > 1):
                    children = tuple(sorted(draw.options))
                    odds = tuple(draw.options[child].as_integer_ratio() for child in children)
                    rank = children.index(draw.chosen)
                    self._counts[group := _Group(r, odds, history, children)][rank] += weight
                    if revealed:
                        self._shown_by[group] = answers
                    if self._pool:
                        self._openings.setdefault(answers, (r, odds, rank))
                        level = f"{_DEPTH}{len(draw.vertex)}"
                        pools = {level, level + before}
                        if (again := last_pick.get(draw.vertex)) in children:
                            pools.add(f"{level}, where child {children.index(again)} won last time")
                        for pool in pools:
                            self._counts[_Group(r, odds, pooled_by=pool)][rank] += weight
                        before = f", after a draw of child {rank} of {len(children)}"
                        last_pick[draw.vertex] = draw.chosen

    def check_exactly(self) -> None:
        """The earliest draw whose law differs is a fault."""
        for group in sorted(self._counts, key=lambda group: group.request):
            if any(expected != observed for _, expected, observed in self._odds(group)):
                raise self._fault(group, "exactly, over all of its draws")

    def check_statistically(self) -> float:
        """A refuted draw is a fault. Otherwise, the worst one's surprise, discounted for rivals."""
        worst, suspects = -inf, []
        for group, counts in self._counts.items():
            n = int(sum(counts.values()))
            for rank, (a, b) in enumerate(group.odds):
                k = int(counts.get(rank, 0))
                worst = max(worst, found := surprise(k, n, a / b))
                if found > log(THRESHOLD) - 1:
                    suspects.append((group, k, n, Fraction(a, b)))
        for group, k, n, p in sorted(suspects, key=lambda s: (s[0].history is None, s[0].request)):
            if refutes(k, n, p):
                raise self._fault(group, f"in {n:,} sampled draws")
        return worst - log(self.tests or 1)

    def rules_out(self, bias: float) -> bool:
        """Whether, at each depth, no child can be this far off."""
        return all(
            rules_out(int(counts.get(rank, 0)), int(sum(counts.values())), a / b, bias)
            for group, counts in self._counts.items()
            if group.pooled_by.removeprefix(_DEPTH).isdigit()
            for rank, (a, b) in enumerate(group.odds)
        )

    def _odds(self, group: _Group) -> tuple[tuple[str, Fraction, Fraction], ...]:
        counts = self._counts[group]
        names = [*map(shown, group.children)] or [
            f"green child {k}" for k in range(len(group.odds))
        ]
        return tuple(
            (name, Fraction(*p), Fraction(counts.get(rank, 0), sum(counts.values())))
            for rank, (name, p) in enumerate(zip(names, group.odds, strict=True))
        )

    def _by_servers(self, group: _Group) -> list[Fraction] | None:
        """The odds under MNP's rule, which is the commonest mistake for RWGM's."""
        instance = self._referee.instance
        if self._referee.algorithm != "rwgm" or not isinstance(instance.metric, HST):
            return None
        free = Counter(instance.servers) - Counter(group.history)
        below = in_proportion(free, group.children[0][:-1])
        return [Fraction(below[child], sum(below.values())) for child in group.children]

    def _fault(self, group: _Group, how: str) -> Fault:
        instance, odds, hint = self._referee.instance, self._odds(group), ""
        place = f"request {group.request} at {shown(instance.requests[group.request])}"
        if group.history is None:
            place += f" draws {group.pooled_by}"
        else:
            vertex = group.children[0][:-1]
            earlier = (
                f"after the leaves {shown(group.history)} were used, " if group.history else ""
            )
            place = f"{earlier}{place} goes down from {shown(vertex) if vertex else 'the root'}"
            if [observed for _, _, observed in odds] == self._by_servers(group):
                hint = "; they follow the number of servers, which is MNP's rule"
        if any(observed == 1 for _, _, observed in odds):
            hint = "; it always takes the same child"
        if group in self._shown_by:
            tree, *moves = self._shown_by[group]
            hint += f"; in one such game it went via server {moves[group.request][0]}"
            hint += described(tree)
        return Fault(
            "wrong",
            f"the distribution is off: {place} with other odds, {how}{hint}",
            DRAW if self._referee.algorithm == "bbgn" else PICK,
            odds,
            self.games,
            kind="distribution",
        )
