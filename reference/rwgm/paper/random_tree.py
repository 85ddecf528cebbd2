"""The random tree: drawing one, and listing all of them with their probabilities."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import count, pairwise, permutations
from math import factorial, lcm

from icontract import ensure

from rwgm.exact.chance import Budget, Chance
from rwgm.paper.embedding import (
    Distances,
    Embedding,
    balls,
    carve,
    check_height,
    embed,
    exceeder,
    least_distance,
    sites,
)
from rwgm.paper.hst import HST
from rwgm.paper.metric import Metric, Point


def pieces(lam: Fraction) -> dict[tuple[Fraction, Fraction], Fraction]:
    """[1, λ) cut at the powers of two. A piece [a, b) weighs (b − a)/a, so β is near log-uniform.

    >>> [str(weight) for weight in pieces(Fraction(5)).values()]
    ['1', '1', '1/4']
    """
    cuts = [Fraction(2**k) for k in range(int(lam).bit_length()) if 2**k < lam]
    return {(a, b): (b - a) / a for a, b in pairwise([*cuts, lam])}


@ensure(lambda lam, result: 1 <= result < lam)
def draw_beta(lam: Fraction, chance: Chance, spread: int) -> Fraction:
    """A piece by its weight, then a point of a fine grid on it.

    One value of β can stretch a pair by the whole spread, diameter over least distance, so each
    value has to be far rarer than that.
    """
    grid = spread << 64
    weights = pieces(lam)
    scale = lcm(*(weight.denominator for weight in weights.values()))
    a, b = list(weights)[chance.weighted([int(weight * scale) for weight in weights.values()])]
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


def scales(distances: Distances, lam: Fraction) -> Iterator[tuple[Fraction, Fraction]]:
    """The midpoint and the probability of each range of β in which no radius meets a distance."""
    least, critical = least_distance(distances), set()
    for ratio in {d / least for row in distances for d in row if d}:
        while ratio >= lam:
            ratio /= lam
        critical.add(ratio)
    weights = pieces(lam)
    for a, b in weights:
        for low, high in pairwise(sorted({a, b} | {x for x in critical if a < x < b})):
            yield (low + high) / 2, (high - low) / a / sum(weights.values())


@ensure(lambda result: sum(result.values()) == 1)
def embedding_law(
    metric: Metric, points: Sequence[Point], lam: Fraction, budget: Budget | None = None
) -> dict[Embedding, Fraction]:
    """Every tree with its probability.

    Within one range of β the shape is fixed and distances are linear in β, so the tree at the
    range's midpoint has the mean distances of them all.
    """
    budget, points = budget or Budget(), metric.points(points, "points")
    budget.spend(len(set(points)) ** 3)  # so that a large input is refused before its table is made
    site_of, distances = sites(metric, points)
    check_height(lam, least_distance(distances), exceeder(distances))
    n, trees = len(distances), {}
    for beta, probability in scales(distances, lam):
        budget.spend(factorial(n) * n)
        levels, unit = balls(distances, lam, beta), beta * least_distance(distances)
        shapes = Counter(tuple(carve(levels, order)) for order in permutations(range(n)))
        for paths, orders in shapes.items():
            tree = Embedding(HST(lam, len(levels)), unit, tuple(paths[site] for site in site_of))
            trees[tree] = probability * orders / factorial(n)
    return trees
