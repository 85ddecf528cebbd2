"""Definition 5's distribution: the random tree of Theorem 8."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from icontract import ensure

from rwgm.exact.chance import Chance
from rwgm.paper.embedding import (
    Distances,
    Embedding,
    embed,
    exceeder,
    least_distance,
    sites,
)
from rwgm.paper.metric import Metric, Point


@ensure(
    lambda lam, result: [a for a, _ in result] + [lam] == [1] + [b for _, b in result],
    "they tile [1, λ)",
)
@ensure(lambda result: all(a < b <= 2 * a for a, b in result), "none more than doubles")
def pieces(lam: Fraction) -> list[tuple[Fraction, Fraction]]:
    """The intervals [a, b) that are left when [1, λ) is cut at the powers of two.

    >>> [(int(a), int(b)) for a, b in pieces(Fraction(5))]
    [(1, 2), (2, 4), (4, 5)]
    """
    found: list[tuple[Fraction, Fraction]] = []
    a = Fraction(1)
    while 2 * a < lam:
        found.append((a, 2 * a))
        a = 2 * a
    return [*found, (a, lam)]


def piece_weights(lam: Fraction) -> list[Fraction]:
    """(b − a)/a for each piece [a, b). They add up to W, and make β nearly log-uniform."""
    return [(b - a) / a for a, b in pieces(lam)]


@ensure(lambda lam, result: 1 <= result < lam, "β lies in [1, λ)")
def draw_beta(lam: Fraction, chance: Chance, spread: int) -> Fraction:
    """Draw β: a piece by its weight, then a point of a fine grid on it.

    One value of β can stretch a pair by the whole spread, diameter over least distance, so each
    value has to be far rarer than that.
    """
    grid = spread * 2**64
    a, b = pieces(lam)[chance.weighted(piece_weights(lam))]
    return a + (b - a) * Fraction(chance.below(grid), grid)


def spread_bound(least: Fraction, exceeds: Callable[[Fraction], bool]) -> int:
    """A power of 2^64 that is at least the spread. `exceeds(d)` says whether the diameter does."""
    bound: int = 2**64
    while exceeds(least * bound):
        bound *= 2**64
    return bound


def random_embedding(
    metric: Metric, points: Sequence[Point], lam: Fraction, chance: Chance
) -> Embedding:
    """Draw the order of the sites, then β, and build that tree."""
    _, distances = sites(metric, points)
    spread = spread_bound(least_distance(distances), exceeder(distances))
    order = chance.order(len(distances))
    return embed(metric, points, lam, order, draw_beta(lam, chance, spread))


class BetaRange(NamedTuple):
    """The values low ≤ β < high, on which β is uniform, and the probability of drawing one."""

    low: Fraction
    high: Fraction
    probability: Fraction


def beta_ranges(distances: Distances, lam: Fraction) -> list[BetaRange]:
    """Cut [1, λ) into ranges of β within which no ball changes and β's density is constant."""
    least = least_distance(distances)
    critical = set()  # the values of β at which some radius equals a distance
    for ratio in {d / least for row in distances for d in row if d}:
        while ratio >= lam:
            ratio /= lam
        critical.add(ratio)
    total = sum(piece_weights(lam))
    ranges = []
    for start, stop in pieces(lam):
        cuts = {start, stop} | {beta for beta in critical if start < beta < stop}
        for low, high in pairwise(sorted(cuts)):
            ranges.append(BetaRange(low, high, (high - low) / start / total))
    return ranges
