"""The law of Theorem 8's tree, worked out rather than drawn."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import factorial

from icontract import ensure

from rwgm.exact.chance import Budget
from rwgm.paper.embedding import (
    Balls,
    Distances,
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
from rwgm.paper.random_tree import pieces


def scales(distances: Distances, lam: Fraction) -> list[tuple[Fraction, Fraction, Fraction]]:
    """Each range [low, high) of β in which no radius meets a distance, with its probability."""
    least, critical = least_distance(distances), set()
    for ratio in {d / least for row in distances for d in row if d}:
        while ratio >= lam:
            ratio /= lam
        critical.add(ratio)
    weights = pieces(lam)
    return [
        (low, high, (high - low) / a / sum(weights.values()))
        for a, b in weights
        for low, high in pairwise(sorted({a, b} | {x for x in critical if a < x < b}))
    ]


def _orders(levels: Balls, n: int) -> Iterator[tuple[list[int], Fraction]]:
    """An order for each way to give the balls their centres, with that way's probability.

    A site that lies in no ball still without a centre changes nothing, wherever it comes.
    """
    every = frozenset(frozenset(ball) for level in levels for ball in level if len(ball) > 1)
    ways: dict[frozenset[tuple[frozenset[int], int]], tuple[list[int], Fraction]]
    ways = {frozenset(): ([], Fraction(1))}
    while ways:
        ways, earlier = {}, ways
        for centres, (order, p) in earlier.items():
            waiting = every.difference(ball for ball, _ in centres)
            if not (candidates := frozenset().union(*waiting)):
                yield [*order, *(site for site in range(n) if site not in order)], p
            for site in candidates:
                key = centres | {(ball, site) for ball in waiting if site in ball}
                ways[key] = [*order, site], p / len(candidates) + ways.get(key, ([], 0))[1]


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
    n, ranges = len(distances), scales(distances, lam)
    budget.spend(len(ranges) * factorial(n) * n)
    trees: dict[Embedding, Fraction] = defaultdict(Fraction)
    for low, high, probability in ranges:
        levels, unit = balls(distances, lam, low), (low + high) / 2 * least_distance(distances)
        tree = HST(lam, len(levels))
        for order, share in _orders(levels, n):
            paths = carve(levels, order)
            trees[Embedding(tree, unit, tuple(paths[k] for k in site_of))] += probability * share
    return dict(trees)
