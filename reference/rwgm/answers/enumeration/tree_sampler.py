"""Every random choice of the real sampler of trees, enumerated.

It draws β from a grid of over 2^128 values. The tree's shape changes at only a few of them, so the
sampler runs once for each range between those, at the range's mean. Distances are linear in β, so
their means come out right too.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from math import ceil
from typing import TypeVar, cast

from rwgm.exact.chance import Chance, law
from rwgm.fast.expectation.tree_law import scales
from rwgm.paper.embedding import Embedding, sites
from rwgm.paper.metric import Metric, Point
from rwgm.paper.random_tree import pieces, random_embedding

T = TypeVar("T")


class _Wide(Chance):
    """Answers the one draw that is too wide to walk in its own way, and leaves the rest alone."""

    def __init__(self, walk: Chance, wide: Callable[[int], Fraction]) -> None:
        super().__init__(lambda k: walk.below(k) if k < 2**64 else cast(int, wide(k)))
        self._walk = walk

    def weighted(self, weights: Sequence[Fraction | int]) -> int:
        return self._walk.weighted(weights)


def _by_ranges(walk: Chance, cuts: Sequence[Fraction], *, on_grid: bool) -> Chance:
    def mean_of_a_range(k: int) -> Fraction:
        ends = [ceil(k * cut) if on_grid else k * cut for cut in cuts]
        i = walk.weighted([high - low for low, high in pairwise(ends)])
        return Fraction(ends[i] + ends[i + 1] - on_grid, 2)

    return _Wide(walk, mean_of_a_range)


def sampled_law(
    experiment: Callable[[Chance], T],
    metric: Metric,
    points: Sequence[Point],
    lam: Fraction,
    *,
    on_grid: bool = False,
) -> dict[T, Fraction]:
    """The law of an experiment that draws a tree on these points.

    Unless `on_grid`, the grid is taken as continuous, as in Theorem 8's proof.
    """
    ranges = scales(sites(metric, points)[1], lam)
    starts = {(low - a) / (b - a) for low, _, _ in ranges for a, b in pieces(lam) if a <= low < b}
    cuts = [*sorted(starts), Fraction(1)]
    return law(lambda walk: experiment(_by_ranges(walk, cuts, on_grid=on_grid)))


@lru_cache(maxsize=1024)
def sampled_trees(
    metric: Metric, points: tuple[Point, ...], lam: Fraction, *, on_grid: bool = False
) -> dict[Embedding, Fraction]:
    """Every tree that `random_embedding` gives, with its probability."""
    draw = partial(random_embedding, metric, points, lam)
    return sampled_law(draw, metric, points, lam, on_grid=on_grid)


def coarse(walk: Chance, grid: int) -> Chance:
    """Makes the sampler draw β from only so many evenly spaced values of its grid."""
    return _Wide(walk, lambda k: Fraction(k * walk.below(grid), grid))
