"""The best randomized ratio against an oblivious adversary, with a certificate from each side."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import count
from typing import TypeAlias

from rwgm.answers.game.deterministic import Score, score
from rwgm.answers.game.linear import Equation, candidates
from rwgm.answers.game.rules import Free, Game, Requests, choices
from rwgm.exact.errors import LimitError

#: The requests so far, the servers free before the last of them, and the one that it gets.
Move: TypeAlias = tuple[Requests, Free, int]


@dataclass(frozen=True)
class Value:
    ratio: Fraction
    strategy: Mapping[Move, Fraction]  #: the odds of each move in its position
    adversary: Mapping[Requests, Fraction]  #: the probability of each sequence


def guarantee(game: Game, strategy: Mapping[Move, Fraction]) -> Score:
    """The strategy's worst expected ratio. Where it gives no odds, all moves are equally likely."""

    def worst(requests: Requests, law: dict[Free, Fraction], paid: Fraction) -> Score:
        if len(requests) == game.n:
            return score(paid, game.optimum(requests))
        scores = []
        for r in game.moves:
            following: dict[Free, Fraction] = defaultdict(Fraction)
            spent = paid
            for free, p in law.items():
                odds = {s: max(0, strategy.get(((*requests, r), free, s), 0)) for s in free}
                odds = odds if any(odds.values()) else dict.fromkeys(free, 1)
                for s, left in choices(free):
                    if share := p * odds[s] / sum(odds.values()):
                        following[left] += share
                        spent += share * game.d[r][s]
            scores.append(worst((*requests, r), following, spent))
        return max(scores)

    return worst((), {game.start: Fraction(1)}, Fraction())


def threat(game: Game, adversary: Mapping[Requests, Fraction]) -> Fraction:
    """Yao's principle: E[cost] of the best reply to the adversary's draw, over E[opt]."""
    reach: dict[Requests, Fraction] = defaultdict(Fraction)
    for sequence, p in adversary.items():
        for length in range(game.n):
            reach[sequence[: length + 1]] += p

    @cache
    def least(requests: Requests, free: Free) -> Fraction:
        replies = (
            min(reach[then] * game.d[r][s] + least(then, left) for s, left in choices(free))
            for r in game.moves
            if (then := (*requests, r)) in reach
        )
        return sum(replies, Fraction())

    best = sum(p * game.optimum(sequence) for sequence, p in adversary.items())
    return least((), game.start) / best if best else Fraction()


class _Program:
    """Variable 0 is the ratio, and a move's variable is the probability that it is made.

    There is an equation for each sequence, cost + slack = ratio·opt, and one for each position,
    where as much probability leaves as came. The last request has no choice, so it has none.
    """

    def __init__(self, game: Game) -> None:
        self.game, self.numbers = game, count(1)
        self.moves: dict[Move, int] = {}
        self.equations: list[Equation] = []
        self.rows: dict[Requests, tuple[int, Fraction]] = {}  # a sequence's equation, and its scale
        start = next(self.numbers)
        self.equations.append(({start: Fraction(1)}, Fraction(1)))
        self._unfold((), {game.start: [start]}, {})

    def _unfold(
        self, earlier: Requests, arrivals: dict[Free, list[int]], cost: dict[int, Fraction]
    ) -> None:
        for r in self.game.moves:
            requests, spent = (*earlier, r), dict(cost)
            if len(requests) == self.game.n:
                for (s,), variables in arrivals.items():
                    spent |= {j: spent.get(j, 0) + self.game.d[r][s] for j in variables}
                self._bound(requests, spent)
                continue
            following = defaultdict(list)
            for free, variables in arrivals.items():
                flow = dict.fromkeys(variables, Fraction(-1))
                for s, left in choices(free):
                    j = self.moves[requests, free, s] = next(self.numbers)
                    flow[j], spent[j] = Fraction(1), self.game.d[r][s]
                    following[left].append(j)
                self.equations.append((flow, Fraction()))
            self._unfold(requests, following, spent)

    def _bound(self, requests: Requests, cost: dict[int, Fraction]) -> None:
        best = self.game.optimum(requests)
        scale = best or max(cost.values()) or Fraction(1)
        row = {j: a / scale for j, a in (cost | {0: -best}).items() if a}
        self.rows[requests] = len(self.equations), scale
        self.equations.append((row | {next(self.numbers): Fraction(1)}, Fraction()))


def best_randomized(game: Game) -> Value | None:
    """The value at which a strategy and an adversary meet; None if every optimum is 0."""
    if not any(map(game.optimum, game.sequences())):
        return None
    program = _Program(game)
    for x, y in candidates(program.equations, next(program.numbers)):
        strategy = {move: x[j] for move, j in program.moves.items() if x.get(j)}
        weights = {s: -y[i] / scale for s, (i, scale) in program.rows.items() if y.get(i, 0) < 0}
        total = sum(weights.values())
        adversary = {sequence: weight / total for sequence, weight in weights.items()}
        if guarantee(game, strategy) == (False, ratio := threat(game, adversary)):
            return Value(ratio, strategy, adversary)
    raise LimitError("no exact solution of the game was found within the solver's time limit")
