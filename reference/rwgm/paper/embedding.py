"""The tree for a given order and scale β, after Fakcharoenphol, Rao and Talwar."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from math import floor
from typing import TypeAlias

from icontract import ensure

from rwgm.exact.errors import InputError, LimitError
from rwgm.exact.numbers import exact, readable
from rwgm.exact.pictures import picture
from rwgm.paper.hst import HST, Leaf, valid_lambda
from rwgm.paper.metric import Metric, Point

MAX_LEVELS = 5000

Distances: TypeAlias = list[list[Fraction]]

#: For each level from the root's children down, and each site: the sites within the radius.
Balls: TypeAlias = list[list[set[int]]]


@dataclass(frozen=True)
class Embedding:
    """A λ-HST with a leaf for each point, as `embed` and `random_embedding` return it."""

    tree: HST  #: the tree, in which an edge at a leaf weighs 1
    unit: Fraction  #: the length of an edge at a leaf, in the metric's own units
    leaves: tuple[Leaf, ...]  #: each point's leaf, in the order of the points

    def distance(self, i: int, j: int) -> Fraction:
        """The distance in the tree between points number i and j, in the metric's own units."""
        return self.unit * self.tree.distance(self.leaves[i], self.leaves[j])

    def _repr_svg_(self) -> str | None:
        return picture(self)


def merge(metric: Metric, points: Sequence[Point]) -> tuple[list[int], list[Point]]:
    """Merge points at distance 0. Returns each point's site, and a point on each site.

    Sites are numbered in order of first appearance.
    """
    found: list[Point] = []
    site_of: list[int] = []
    for point in points:
        site = next((k for k, x in enumerate(found) if metric.distance(point, x) == 0), len(found))
        if site == len(found):
            found.append(point)
        site_of.append(site)
    return site_of, found


def sites(metric: Metric, points: Sequence[Point]) -> tuple[list[int], Distances]:
    """Each point's site, and the distances between sites."""
    site_of, found = merge(metric, points)
    return site_of, [[exact(metric.distance(a, b)) for b in found] for a in found]


def least_distance(distances: Distances) -> Fraction:
    """The least distance between two sites; 1 if there is only one."""
    return min((d for row in distances for d in row if d), default=Fraction(1))


def diameter(distances: Distances) -> Fraction:
    """The greatest distance between two sites; 0 if there is only one."""
    return max(d for row in distances for d in row)


def exceeder(distances: Distances) -> Callable[[Fraction], bool]:
    """A function that says whether the diameter exceeds a given length."""
    longest = diameter(distances)
    return lambda length: longest > length


def check_height(lam: Fraction, least: Fraction, exceeds: Callable[[Fraction], bool]) -> None:
    """Refuse a tree of over `MAX_LEVELS` levels, which a λ near 1 may ask for."""
    rough = Fraction(floor(min(lam, Fraction(16)) * 2**30), 2**30)  # keeps the power small
    if exceeds(least * rough**MAX_LEVELS):
        raise LimitError(f"the tree would have over {MAX_LEVELS:,} levels; use a larger λ")


def balls(distances: Distances, lam: Fraction, beta: Fraction) -> Balls:
    """For each level from the top, the sites within that level's radius of each site.

    Level i has radius β·λ^(i−1) times the least distance. The root's reaches the diameter.
    """
    radius = beta * least_distance(distances) / lam
    longest = diameter(distances)
    levels: Balls = []
    while radius < longest:
        levels.append([{k for k, d in enumerate(row) if d <= radius} for row in distances])
        radius *= lam
    return list(reversed(levels))


def carve(levels: Balls, order: Sequence[int]) -> list[Leaf]:
    """Each site's path from the root, as the levels split the clusters one after another.

    At each level a site goes to its *centre*: the first site in the order that lies in its ball.
    A branch is labelled by its lowest site, so equal trees are written alike.
    """
    paths: list[Leaf] = [() for _ in order]
    for level in levels:
        centres = [next(k for k in order if k in ball) for ball in level]
        clusters = list(zip(paths, centres, strict=True))
        paths = [(*path, clusters.index((path, centre))) for path, centre in clusters]
    return paths


def is_levelled(embedding: Embedding) -> bool:
    """Definition 1: with all leaves at one depth, the edges weigh 1, λ, λ², … units."""
    return embedding.unit > 0 and set(map(len, embedding.leaves)) == {embedding.tree.height}


def has_leaf_for_each(metric: Metric, points: Sequence[Point], embedding: Embedding) -> bool:
    """Whether two points share a leaf exactly when they are at distance 0."""
    placed = combinations(zip(metric.points(points, "points"), embedding.leaves, strict=True), 2)
    return all((x == y) == (metric.distance(a, b) == 0) for (a, x), (b, y) in placed)


def dominates(metric: Metric, points: Sequence[Point], embedding: Embedding) -> bool:
    """Definition 4: no two points are closer in the tree than in the metric."""
    numbered = combinations(enumerate(metric.points(points, "points")), 2)
    return all(metric.distance(a, b) <= embedding.distance(i, j) for (i, a), (j, b) in numbered)


@ensure(
    lambda metric, points, result: has_leaf_for_each(metric, points, result),
    "equal points, and no others, share a leaf",
)
@ensure(
    lambda metric, points, result: dominates(metric, points, result),
    "the tree dominates the metric",
)
@ensure(lambda result: is_levelled(result), "it is a λ-HST")
def embed(
    metric: Metric, points: Sequence[Point], lam: Fraction, order: Sequence[int], beta: Fraction
) -> Embedding:
    """The λ-HST that Theorem 8's construction gives when its two random choices are fixed.

    Points at distance 0 count as one *site*, and sites are numbered from 0 as they first appear.
    Level by level, each site joins the cluster of the first site in `order` that lies within the
    level's radius. The radii are β·λ^i times the least distance between sites, for λ = `lam` and a
    scale β = `beta` in [1, λ).

    >>> from rwgm import Line
    >>> embed(Line(), [0, 1, 5, 0], lam=2, order=[1, 0, 2], beta=1).leaves
    ((0, 0, 0, 0), (0, 0, 0, 1), (0, 2, 2, 2), (0, 0, 0, 0))
    """
    lam = valid_lambda(lam)
    beta = exact(beta)
    points = metric.points(points, "points")
    site_of, distances = sites(metric, points)
    if not points:
        raise InputError("points: there must be at least one point")
    if not 1 <= beta < lam:
        raise InputError(
            f"beta: β must lie in [1, λ) = [1, {readable(lam)}), not at {readable(beta)}"
        )
    if sorted(order) != list(range(len(distances))):
        raise InputError(f"order: it must list each of the {len(distances)} distinct points once")
    check_height(lam, least_distance(distances), exceeder(distances))
    paths = carve(balls(distances, lam, beta), order)
    unit = beta * least_distance(distances)
    return Embedding(HST(lam, len(paths[0])), unit, tuple(paths[site] for site in site_of))
