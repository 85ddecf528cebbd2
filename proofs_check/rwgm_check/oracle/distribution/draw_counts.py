"""Games, taken apart into their draws and counted beside the probabilities that they should have.

A joint law is right exactly when each draw has the right law given the whole history, so draws are
grouped by history. Long games seldom repeat a history, so sampled draws are also counted in
*pools*, which gather the draws of one request across histories. A child's *rank* is its place
among the sorted children of its draw, so that draws at different vertices can share a pool.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import inf, log
from typing import NamedTuple, TypeAlias

from rwgm import HST
from rwgm.paper.hst import Leaf, Vertex
from rwgm.rivals.mnp import in_proportion
from rwgm_check.oracle.distribution.statistics import THRESHOLD, log_evidence, refutes, rules_out
from rwgm_check.oracle.fault import Fault, OutcomeOdds
from rwgm_check.oracle.implementation import GameAnswers
from rwgm_check.oracle.protocol.encoding import point_text
from rwgm_check.oracle.rules.move_checker import MoveChecker
from rwgm_check.oracle.rules.theorem_1 import RevealedTreeChecker

_PICK_A_LEAF_STEP = "Step 2, Pick-a-leaf: the draw among the green children"
_BBGN_STEP = "the even draw among the servers of a higher level"

#: Each child's probability as a numerator and a denominator, which hash far faster than a fraction.
_Probabilities: TypeAlias = tuple[tuple[int, int], ...]


class _Pool(NamedTuple):
    """What the draws of a pool have in common. A field that is None plays no part."""

    depth: int | None = None
    previous_draw: tuple[int, int] | None = None  #: the rank that it chose, and its width
    last_winner: int | None = None  #: the rank of the child last chosen at the same vertex
    previous_game: int | None = None  #: the rank that its first draw chose

    @property
    def is_by_depth_alone(self) -> bool:
        """Whether it gathers all the draws at one depth."""
        return self == _Pool(self.depth)

    def description(self) -> str:
        """The words that follow "draws" in a report."""
        if self.previous_game is not None:
            return f"first, after a game that began with child {self.previous_game}"
        if self.last_winner is not None:
            return f"at depth {self.depth}, where child {self.last_winner} won last time"
        if self.previous_draw is not None:
            rank, width = self.previous_draw
            return f"at depth {self.depth}, after a draw of child {rank} of {width}"
        return f"at depth {self.depth}"


class _DrawGroup(NamedTuple):
    """Draws that should all have the same probabilities: those of one history, or of one pool."""

    request: int
    probabilities: _Probabilities
    history: tuple[Leaf, ...] | None = None  #: the leaves used so far, or None for a pool
    children: tuple[Vertex, ...] = ()
    pool: _Pool | None = None


class _FirstDraw(NamedTuple):
    request: int
    probabilities: _Probabilities
    rank: int


class DrawCounts:
    """How often each child was chosen in each group of draws, over the games of one case."""

    def __init__(self, checker: MoveChecker, *, pooled: bool) -> None:
        self._checker = checker
        self._pooled = pooled
        self.games = 0  #: sampled so far
        self._first_draws: dict[GameAnswers, _FirstDraw] = {}
        self._example_games: dict[_DrawGroup, GameAnswers] = {}  # on revealed trees, for reports
        self._counts: dict[_DrawGroup, dict[int, Fraction | int]] = defaultdict(
            lambda: defaultdict(int)
        )

    @property
    def tests(self) -> int:
        """The number of probabilities under test: one for each child in each group."""
        return sum(len(group.probabilities) for group in self._counts)

    def add_sample(self, games: Sequence[GameAnswers]) -> None:
        """Check and count sampled games, which must be in playing order.

        To test that games are independent, each game's first draw is also counted by the first draw
        of the game before.
        """
        self.add(Counter(games))
        self.games += len(games)
        first_draws = [self._first_draws[game] for game in games if game in self._first_draws]
        for (earlier, draw), count in Counter(pairwise(first_draws)).items():
            pool = _Pool(previous_game=earlier.rank)
            group = _DrawGroup(draw.request, draw.probabilities, pool=pool)
            self._counts[group][draw.rank] += count
        self._first_draws.clear()

    def add(self, games: Mapping[GameAnswers, Fraction | int]) -> None:
        """Check and count games, each weighted by its occurrences or by its exact probability."""
        for answers, weight in games.items():
            self._add_game(answers, weight)

    def _add_game(self, answers: GameAnswers, weight: Fraction | int) -> None:
        """Check one game's moves, and add `weight` to the child taken at each draw.

        A draw is counted under its history. If pooling is on, it is also counted by its depth:
        alone, with the previous draw, and with the last one at the same vertex.
        """
        on_revealed_tree = isinstance(self._checker, RevealedTreeChecker)
        previous_draw: tuple[int, int] | None = None
        last_chosen_at: dict[Vertex, Vertex] = {}
        for request, (history, draws) in enumerate(self._checker.follow(answers)):
            for draw in draws:
                if len(draw.options) == 1:
                    continue
                children = tuple(sorted(draw.options))
                probabilities = tuple(draw.options[child].as_integer_ratio() for child in children)
                rank = children.index(draw.chosen)
                group = _DrawGroup(request, probabilities, history, children)
                self._counts[group][rank] += weight
                if on_revealed_tree:
                    self._example_games[group] = answers
                if not self._pooled:
                    continue
                if answers not in self._first_draws:
                    self._first_draws[answers] = _FirstDraw(request, probabilities, rank)
                depth = len(draw.vertex)
                pools = [_Pool(depth)]
                if previous_draw:
                    pools.append(_Pool(depth, previous_draw=previous_draw))
                last_chosen = last_chosen_at.get(draw.vertex)
                if last_chosen in children:
                    pools.append(_Pool(depth, last_winner=children.index(last_chosen)))
                for pool in pools:
                    self._counts[_DrawGroup(request, probabilities, pool=pool)][rank] += weight
                previous_draw = rank, len(children)
                last_chosen_at[draw.vertex] = draw.chosen

    def check_exactly(self) -> None:
        """Raise `Fault` for the earliest draw whose odds are not exactly right."""
        for group in sorted(self._counts, key=lambda group: group.request):
            if any(child.expected != child.observed for child in self._odds(group)):
                raise self._fault(group, "exactly, over all of its draws")

    def check_statistically(self) -> float:
        """Raise `Fault` if the sampled counts refute the probability that some child should have.

        Otherwise return a score of how biased they look: the logarithm of the largest likelihood
        ratio against a right probability, less that of the number of probabilities tested.
        """
        strongest = -inf
        suspects = []
        for group, counts in self._counts.items():
            n = int(sum(counts.values()))
            for rank, (numerator, denominator) in enumerate(group.probabilities):
                k = int(counts.get(rank, 0))
                evidence = log_evidence(k, n, numerator / denominator)
                strongest = max(strongest, evidence)
                if evidence > log(THRESHOLD) - 1:  # a margin for the floats
                    suspects.append((group, k, n, Fraction(numerator, denominator)))
        # An early draw with a whole history makes the clearest report.
        suspects.sort(key=lambda suspect: (suspect[0].history is None, suspect[0].request))
        for group, k, n, p in suspects:
            if refutes(k, n, p):
                raise self._fault(group, f"in {n:,} sampled draws")
        return strongest - log(self.tests or 1)

    def rules_out(self, bias: float) -> bool:
        """Whether the pools by depth alone show that no probability is off by `bias` or more."""
        return all(
            rules_out(int(counts.get(rank, 0)), int(sum(counts.values())), a / b, bias)
            for group, counts in self._counts.items()
            if group.pool and group.pool.is_by_depth_alone
            for rank, (a, b) in enumerate(group.probabilities)
        )

    def _odds(self, group: _DrawGroup) -> tuple[OutcomeOdds, ...]:
        """Each child's name, right probability and observed share in the group."""
        counts = self._counts[group]
        total = sum(counts.values())
        return tuple(
            OutcomeOdds(
                point_text(group.children[rank]) if group.children else f"green child {rank}",
                expected=Fraction(*probability),
                observed=Fraction(counts.get(rank, 0), total),
            )
            for rank, probability in enumerate(group.probabilities)
        )

    def _is_mnp_for_rwgm(self, group: _DrawGroup, observed: list[Fraction]) -> bool:
        """Whether RWGM was wanted but the odds are MNP's, which is the commonest mistake."""
        instance = self._checker.instance
        if self._checker.algorithm != "rwgm" or not isinstance(instance.metric, HST):
            return False
        if group.history is None:
            return False
        free = Counter(instance.servers) - Counter(group.history)
        weights = in_proportion(free, group.children[0][:-1])
        total = sum(weights.values())
        return observed == [Fraction(weights[child], total) for child in group.children]

    def _describe(self, group: _DrawGroup) -> str:
        """Say for a report which draws the group counts: which request's, and where."""
        point = self._checker.instance.requests[group.request]
        request = f"request {group.request} at {point_text(point)}"
        if group.pool:
            return f"{request} draws {group.pool.description()}"
        vertex = group.children[0][:-1]
        descent = f"{request} goes down from {point_text(vertex) if vertex else 'the root'}"
        if group.history:
            return f"after the leaves {point_text(group.history)} were used, {descent}"
        return descent

    def _fault(self, group: _DrawGroup, how_found: str) -> Fault:
        """The fault of a group with wrong odds, with a hint at the cause.

        `how_found` is a phrase for the message, such as "in 500 sampled draws".
        """
        odds = self._odds(group)
        observed = [child.observed for child in odds]
        clauses = [f"the distribution is off: {self._describe(group)} with other odds, {how_found}"]
        if 1 in observed:
            clauses.append("it always takes the same child")
        elif self._is_mnp_for_rwgm(group, observed):
            clauses.append("they follow the number of servers, which is MNP's rule")
        if group in self._example_games:
            tree, *moves = self._example_games[group]
            via, _ = moves[group.request]
            clauses += [f"in one such game it went via server {via}", tree.description()]
        step = _BBGN_STEP if self._checker.algorithm == "bbgn" else _PICK_A_LEAF_STEP
        return Fault("wrong", "; ".join(clauses), step, odds, self.games, kind="distribution")
