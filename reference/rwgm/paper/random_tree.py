"""Definition 5's distribution: the random tree of Theorem 8."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count, pairwise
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
@ensure(
    lambda result: all(0 < w == b / a - 1 <= 1 for (a, b), w in result.items()),
    "each weighs b/a − 1 ≤ 1",
)
def pieces(lam: Fraction) -> dict[tuple[Fraction, Fraction], Fraction]:
    """[1, λ) cut at the powers of two. A piece [a, b) weighs (b − a)/a, so β is near log-uniform.

    >>> [str(weight) for weight in pieces(Fraction(5)).values()]
    ['1', '1', '1/4']
    """
    cuts = [Fraction(2**k) for k in range(int(lam).bit_length()) if 2**k < lam]
    return {(a, b): (b - a) / a for a, b in pairwise([*cuts, lam])}


@ensure(lambda lam, result: 1 <= result < lam, "β lies in [1, λ)")
def draw_beta(lam: Fraction, chance: Chance, spread: int) -> Fraction:
    """A piece by its weight, then a point of a fine grid on it.

    One value of β can stretch a pair by the whole spread, diameter over least distance, so each
    value has to be far rarer than that.
    """
    grid = spread << 64
    weights = pieces(lam)
    a, b = list(weights)[chance.weighted(list(weights.values()))]
    return a + (b - a) * Fraction(chance.below(grid), grid)


def spread_bound(least: Fraction, exceeds: Callable[[Fraction], bool]) -> int:
    """A power of 2^64 that is at least the spread. `exceeds(d)` says whether the diameter does."""
    return next(1 << bits for bits in count(64, 64) if not exceeds(least * (1 << bits)))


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
    weights = pieces(lam)
    total = sum(weights.values())
    ranges = []
    for start, stop in weights:
        cuts = {start, stop} | {beta for beta in critical if start < beta < stop}
        for low, high in pairwise(sorted(cuts)):
            ranges.append(BetaRange(low, high, (high - low) / start / total))
    return ranges
