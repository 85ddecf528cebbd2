"""Refuse a hopeless enumeration after a few games, rather than after all that the limit allows.

Let each draw fall evenly among its options, and multiply the numbers of options. If there are N
ways to play, that product passes 4N with probability at most 1/4. So we refuse when it passes four
times what the limit allows in each of 12 games. The odds of a wrong refusal are below 10⁻⁷.
"""

from random import Random

from rwgm.exact.budget import Budget
from rwgm.exact.replay import Replay
from rwgm.paper.game import Instance
from rwgm.paper.online import Algorithm, play

TRIAL_GAMES, MARGIN = 12, 4
SMALL = 64  # servers times requests, up to which the games are quick


class _TooManyWays(BaseException):
    """Ends a trial game. An algorithm's own `except Exception` does not catch it."""


class _CountingChance(Replay):
    """Draws at random, until the numbers of options multiply to more than `most`."""

    def __init__(self, generator: Random, most: int, budget: Budget) -> None:
        super().__init__([], budget)
        self._random = generator
        self._ways_left = most

    def _untried(self, width: int) -> int:
        """Draw from range(width), or raise `_TooManyWays` if the widths' product is too large."""
        self._ways_left //= width
        if not self._ways_left:
            raise _TooManyWays
        return self._random.randrange(width)


def refuse_hopeless(instance: Instance, algorithm: Algorithm, budget: Budget) -> None:
    """Raise LimitError early if the algorithm has far too many runs to list within `budget`."""
    game_price = len(instance.servers) * len(instance.requests)
    if game_price <= SMALL:
        return
    budget.afford(game_price)
    generator = Random(0)
    most = MARGIN * budget.max_states // game_price
    for _ in range(TRIAL_GAMES):
        try:
            play(instance, algorithm, _CountingChance(generator, most, Budget(budget.max_states)))
        except _TooManyWays:
            continue
        return
    budget.afford(budget.max_states + 1)
