"""The best randomized ratio against an oblivious adversary, with a certificate from each side.

A *position* is the requests so far, with the servers that were free before the last of them. A
*strategy* gives the odds of each server in each position, and its worst ratio bounds the best ratio
from above. An *adversary* draws a whole sequence of requests in advance, and by Yao's principle the
best reply to it bounds the ratio from below. A linear program suggests one of each. Both bounds are
then worked out afresh in fractions, and must be equal.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from rwgm.adversary.linear import Equation, candidates
from rwgm.adversary.rules import FreeServers, Game, Requests, Score, score, server_choices
from rwgm.exact.errors import LimitError

#: The requests so far, the servers free before the last of them, and the one that it gets.
ServerChoice: TypeAlias = tuple[Requests, FreeServers, int]

_RATIO = 0  # the variable that the linear program minimizes


@dataclass(frozen=True)
class Equilibrium:
    """The best ratio, a strategy that attains it, and an adversary that allows no better."""

    ratio: Fraction
    strategy: Mapping[ServerChoice, Fraction]  #: the odds of each choice in its position
    adversary: Mapping[Requests, Fraction]  #: the probability of each sequence


def strategy_ratio(game: Game, strategy: Mapping[ServerChoice, Fraction]) -> Score:
    """The greatest ratio of expected cost to optimum over all request sequences, as (is unbounded,
    ratio). `strategy` maps (requests so far, free servers, chosen server) to that choice's odds.

    In a position where it gives no odds, all points with a free server are equally likely.
    """

    def worst(earlier: Requests, free_law: dict[FreeServers, Fraction], paid: Fraction) -> Score:
        """The greatest ratio over the sequences that begin so, at the expected cost `paid`."""
        if len(earlier) == game.n:
            return score(paid, game.optimum(earlier))
        scores = []
        for r in game.requestable:
            requests = (*earlier, r)
            next_law: dict[FreeServers, Fraction] = defaultdict(Fraction)
            next_paid = paid
            for free, reached in free_law.items():
                odds = {s: max(0, strategy.get((requests, free, s), 0)) for s in free}
                if not any(odds.values()):
                    odds = dict.fromkeys(free, 1)
                for s, left in server_choices(free):
                    probability = reached * odds[s] / sum(odds.values())
                    if probability:
                        next_law[left] += probability
                        next_paid += probability * game.distances[r][s]
            scores.append(worst(requests, next_law, next_paid))
        return max(scores)

    return worst((), {game.all_free: Fraction(1)}, Fraction())


def adversary_bound(game: Game, adversary: Mapping[Requests, Fraction]) -> Fraction:
    """The lower bound on every algorithm's ratio that this law of request sequences proves.

    By Yao's principle it is E[cost] of the best deterministic reply, over E[opt]; 0 if that is 0.
    """
    prefix_probability: dict[Requests, Fraction] = defaultdict(Fraction)
    for sequence, probability in adversary.items():
        for length in range(1, game.n + 1):
            prefix_probability[sequence[:length]] += probability

    @cache
    def least_cost(earlier: Requests, free: FreeServers) -> Fraction:
        """The least expected cost of the later requests, times the probability of the earlier."""
        total = Fraction()
        for r in game.requestable:
            requests = (*earlier, r)
            if requests in prefix_probability:
                total += min(
                    prefix_probability[requests] * game.distances[r][s] + least_cost(requests, left)
                    for s, left in server_choices(free)
                )
        return total

    mean_optimum = sum(p * game.optimum(sequence) for sequence, p in adversary.items())
    return least_cost((), game.all_free) / mean_optimum if mean_optimum else Fraction()


class _LinearProgram:
    """The linear program whose solution is the best strategy, and whose dual's is the adversary.

    A choice's variable is the probability that it is made, if its requests come. Each position has
    an equation that says that as much probability leaves it as arrives. Each whole sequence has the
    equation expected cost + slack = ratio·optimum. The last request has only one server left, so it
    needs no variables.
    """

    def __init__(self, game: Game) -> None:
        self.game = game
        self.variables = 1  # how many there are; the first is the ratio
        self.equations: list[Equation] = []
        self._variable_of: dict[ServerChoice, int] = {}
        # For each sequence, the index of its equation, and what that was divided by.
        self._equation_of: dict[Requests, tuple[int, Fraction]] = {}
        start = self._new_variable()  # the probability of the first position, which is 1
        self.equations.append(({start: Fraction(1)}, Fraction(1)))
        self._add_continuations((), {game.all_free: [start]}, {})

    def _new_variable(self) -> int:
        """Add a variable, and return its index."""
        self.variables += 1
        return self.variables - 1

    def _add_continuations(
        self, earlier: Requests, arrivals: dict[FreeServers, list[int]], cost: dict[int, Fraction]
    ) -> None:
        """Add the variables and equations for all that may follow the earlier requests.

        `arrivals` has, for each set of free servers, the variables that add up to its probability.
        `cost` has each variable's coefficient in the expected cost so far.
        """
        for r in self.game.requestable:
            requests = (*earlier, r)
            next_cost = dict(cost)
            if len(requests) == self.game.n:
                for (last_server,), variables in arrivals.items():
                    for j in variables:
                        next_cost[j] = next_cost.get(j, 0) + self.game.distances[r][last_server]
                self._add_ratio_equation(requests, next_cost)
                continue
            next_arrivals = defaultdict(list)
            for free, variables in arrivals.items():
                flow = dict.fromkeys(variables, Fraction(-1))
                for s, left in server_choices(free):
                    j = self._new_variable()
                    self._variable_of[requests, free, s] = j
                    flow[j] = Fraction(1)
                    next_cost[j] = self.game.distances[r][s]
                    next_arrivals[left].append(j)
                self.equations.append((flow, Fraction()))
            self._add_continuations(requests, next_arrivals, next_cost)

    def _add_ratio_equation(self, requests: Requests, cost: dict[int, Fraction]) -> None:
        """Require that a whole sequence's expected cost be at most the ratio times its optimum."""
        optimum = self.game.optimum(requests)
        divisor = optimum or max(cost.values()) or Fraction(1)  # floats do best near 1
        row = {j: a / divisor for j, a in (cost | {_RATIO: -optimum}).items() if a}
        slack = self._new_variable()
        row[slack] = Fraction(1)
        self._equation_of[requests] = len(self.equations), divisor
        self.equations.append((row, Fraction()))

    def strategy(self, x: Mapping[int, Fraction]) -> dict[ServerChoice, Fraction]:
        """The odds of each choice, read from a solution of the program."""
        return {choice: x[j] for choice, j in self._variable_of.items() if x.get(j)}

    def adversary(self, y: Mapping[int, Fraction]) -> dict[Requests, Fraction]:
        """The probability of each request sequence, read from a solution of the dual."""
        weights = {
            sequence: -y[i] / divisor
            for sequence, (i, divisor) in self._equation_of.items()
            if y.get(i, 0) < 0
        }
        total = sum(weights.values())
        return {sequence: weight / total for sequence, weight in weights.items()}


def best_randomized(game: Game) -> Equilibrium | None:
    """The best ratio of any randomized algorithm, with proofs; None if every optimum is 0."""
    if not any(map(game.optimum, game.sequences())):
        return None
    program = _LinearProgram(game)
    for x, y in candidates(program.equations, program.variables):
        strategy = program.strategy(x)
        adversary = program.adversary(y)
        is_unbounded, upper_bound = strategy_ratio(game, strategy)
        lower_bound = adversary_bound(game, adversary)
        if not is_unbounded and upper_bound == lower_bound:
            return Equilibrium(lower_bound, strategy, adversary)
    raise LimitError("no exact solution of the game was found within the solver's time limit")
