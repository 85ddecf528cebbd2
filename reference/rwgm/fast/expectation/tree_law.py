"""The exact law of Theorem 8's random tree, without listing every scale β and every order.

The tree's shape depends on β only through which distances lie within each radius, so [1, λ) falls
into a few ranges of one shape. It depends on the order of the sites only through each ball's
*centre*, which is the first of the ball's sites in that order.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import factorial
from typing import TypeAlias

from icontract import ensure

from rwgm.exact.budget import Budget
from rwgm.paper.embedding import (
    Balls,
    Embedding,
    balls,
    carve,
    check_height,
    exceeder,
    least_distance,
    sites,
)
from rwgm.paper.hst import HST
from rwgm.paper.metric import Metric, Point
from rwgm.paper.random_tree import beta_ranges

#: The balls that have a centre so far, each with that centre.
Centres: TypeAlias = frozenset[tuple[frozenset[int], int]]


def _representative_orders(levels: Balls, n: int) -> Iterator[tuple[list[int], Fraction]]:
    """Yield an order of the n sites for each way to centre all the balls, with its probability.

    `levels` has, for each radius, each site's *ball*: the sites within that radius of it.
    """
    all_balls = frozenset(frozenset(ball) for level in levels for ball in level if len(ball) > 1)
    prefixes: dict[Centres, tuple[list[int], Fraction]] = {frozenset(): ([], Fraction(1))}
    while prefixes:
        longer: dict[Centres, tuple[list[int], Fraction]] = {}
        for centres, (prefix, probability) in prefixes.items():
            uncentred = all_balls.difference(ball for ball, _ in centres)
            candidates = frozenset().union(*uncentred)
            if not candidates:
                rest = [site for site in range(n) if site not in prefix]
                yield prefix + rest, probability
            for site in candidates:
                extended = centres | {(ball, site) for ball in uncentred if site in ball}
                _, by_other_orders = longer.get(extended, ([], 0))
                longer[extended] = [*prefix, site], probability / len(candidates) + by_other_orders
        prefixes = longer


@ensure(lambda result: sum(result.values()) == 1)
def embedding_law(
    metric: Metric, points: Sequence[Point], lam: Fraction, budget: Budget | None = None
) -> dict[Embedding, Fraction]:
    """Each λ-HST that Theorem 8 may draw on these points, with its probability.

    A range of β is represented by its midpoint, whose tree has the range's mean distances.
    """
    budget = budget or Budget()
    points = metric.points(points, "points")
    budget.spend(len(set(points)) ** 3)  # so that a large input is refused before its table is made
    site_of, distances = sites(metric, points)
    check_height(lam, least_distance(distances), exceeder(distances))
    n = len(distances)
    ranges = beta_ranges(distances, lam)
    budget.spend(len(ranges) * factorial(n) * n)
    trees: dict[Embedding, Fraction] = defaultdict(Fraction)
    for low, high, range_probability in ranges:
        levels = balls(distances, lam, low)
        unit = (low + high) / 2 * least_distance(distances)
        tree = HST(lam, len(levels))
        for order, order_probability in _representative_orders(levels, n):
            leaf_of = carve(levels, order)
            embedding = Embedding(tree, unit, tuple(leaf_of[site] for site in site_of))
            trees[embedding] += range_probability * order_probability
    return dict(trees)
