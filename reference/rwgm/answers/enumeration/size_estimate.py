"""Refuse a hopeless enumeration after a few games, rather than after all that the limit allows.

Let each draw fall evenly among its options, and multiply the numbers of options. If there are N
ways to play, that product passes 4N with probability at most 1/4. So we refuse when it passes four
times what the limit allows in each of 12 games. The odds of a wrong refusal are below 10⁻⁷.
"""

from random import Random

from rwgm.exact.chance import Budget, Replay
from rwgm.paper.game import Instance
from rwgm.paper.online import Algorithm, play

PROBES, MARGIN = 12, 4
SMALL = 64  # servers times requests, up to which the games are quick


class _TooMany(BaseException):
    """Ends a probe. An algorithm's own `except Exception` does not catch it."""


class _Probe(Replay):
    def __init__(self, dice: Random, most: int, budget: Budget) -> None:
        super().__init__([], budget)
        self._dice, self._left = dice, most

    def _untried(self, width: int) -> int:
        self._left //= width
        if not self._left:
            raise _TooMany
        return self._dice.randrange(width)


def refuse_hopeless(instance: Instance, algorithm: Algorithm, budget: Budget) -> None:
    if (price := len(instance.servers) * len(instance.requests)) <= SMALL:
        return
    budget.afford(price)
    dice, most = Random(0), MARGIN * budget.max_states // price
    for _ in range(PROBES):
        try:
            play(instance, algorithm, _Probe(dice, most, Budget(budget.max_states)))
        except _TooMany:
            continue
        return
    budget.afford(budget.max_states + 1)
