"""The law of an algorithm's state, and what one more request does to it.

A law is kept as whole-number weights in lowest terms. That is quicker than fractions, and equal
laws are then equal values.
"""

from collections import defaultdict
from collections.abc import Hashable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple, TypeAlias

from rwgm.adversary.responses import Responses
from rwgm.adversary.rules import Game
from rwgm.exact.budget import Budget
from rwgm.exact.chance import whole_weights

#: Each state's number, with a weight in proportion to its probability.
StateLaw: TypeAlias = frozenset[tuple[int, int]]

TERMS_PER_STATE = 12  # so many additions of weights take as long as one state of a budget


class _Step(NamedTuple):
    """What one request does in one state. Its cost and probabilities are over `denominator`."""

    denominator: int
    cost: int  #: the expected distance, in the game's `unit`
    following: list[tuple[int, int]]  #: each next state's number, with its probability


def _in_lowest_terms(weights: Mapping[int, int]) -> StateLaw:
    """The law with these weights."""
    divisor = gcd(*weights.values())
    return frozenset([(state, weight // divisor) for state, weight in weights.items()])


class StateLaws:
    """The laws of one algorithm's state in one game."""

    def __init__(self, game: Game, responses: Responses, budget: Budget) -> None:
        self._game = game
        self._responses = responses
        self._budget = budget
        self._states: list[Hashable] = []
        self._number_of: dict[Hashable, int] = {}
        self._steps: list[dict[int, _Step]] = [{} for _ in game.requestable]
        start = responses.first_states()
        weights = zip(map(self._number, start), whole_weights(start.values()), strict=True)
        self.first = _in_lowest_terms(dict(weights))  #: the law before any request

    def _number(self, state: Hashable) -> int:
        """The state's number. States are numbered as they are met."""
        number = self._number_of.setdefault(state, len(self._states))
        if number == len(self._states):
            self._states.append(state)
        return number

    def _new_step(self, state: int, r: int) -> _Step:
        """Work out and remember what a request at point r does in the state of this number."""
        game = self._game
        moves = self._responses.moves(self._states[state], game.points[r])
        self._budget.spend(len(moves))
        weights = whole_weights([move.probability for move in moves])
        cost = 0
        following: dict[int, int] = defaultdict(int)
        for move, weight in zip(moves, weights, strict=True):
            cost += weight * game.whole_distances[r][game.point_of[move.server]]
            following[self._number(move.state)] += weight
        step = self._steps[r][state] = _Step(sum(weights), cost, list(following.items()))
        return step

    def after(self, law: StateLaw, r: int) -> tuple[Fraction, StateLaw]:
        """The expected cost of a request at point r, in the game's `unit`, and the next law."""
        known = self._steps[r]
        steps = [(known.get(state) or self._new_step(state, r), weight) for state, weight in law]
        common = lcm(*{step.denominator for step, _ in steps})
        cost = terms = 0
        next_weights: dict[int, int] = defaultdict(int)
        for step, weight in steps:
            share = weight * (common // step.denominator)
            cost += share * step.cost
            terms += 2 + len(step.following)
            for state, odds in step.following:
                next_weights[state] += share * odds
        self._budget.spend(1 + terms // TERMS_PER_STATE)
        return Fraction(cost, sum(next_weights.values())), _in_lowest_terms(next_weights)
