"""What the search for the worst requests will take, in a budget's states."""

from fractions import Fraction
from itertools import pairwise
from math import comb

from rwgm.adversary.rules import Game

FORECAST_STEPS = 5  # the work is forecast for so many further requests at most


def count_multisets(most: int, points: int) -> int:
    """The number of multisets of up to `most` requests at so many points."""
    return comb(most + points, points)


def price(game: Game, multisets: int) -> int:
    """The work of adding each possible request to so many multisets."""
    return multisets * len(game.points) * (20 + game.n) // 80


def forecast(work: list[int], requests_left: int, sites: int) -> int:
    """A low guess at the work still to come, from that of each request so far.

    It takes the work to go on growing, and its growth to go on slowing, as they last did. Until
    that is known, it takes the numbers of free sets among so many `sites` of servers as its guide.
    """
    growths = [Fraction(later, earlier) for earlier, later in pairwise(work)]
    slowing = min(Fraction(1), growths[-1] / growths[-2]) if len(growths) > 1 else Fraction(1, 3)
    growth = growths[-1] if growths else sites / slowing
    total = Fraction()
    step = Fraction(work[-1])
    for _ in range(min(requests_left, FORECAST_STEPS)):
        growth *= slowing
        step *= growth
        total += step
    return int(total)
