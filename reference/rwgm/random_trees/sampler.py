"""Every random choice of the paper's sampler of trees, listed.

It draws β from a grid of over 2^128 values. The tree's shape changes at only a few of them, so the
sampler runs once for each range between those, at the range's mean. Distances are linear in β, so
their means come out right too.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from math import ceil, factorial, log
from typing import TypeVar, cast

from rwgm.exact.budget import MAX_STATES, Budget
from rwgm.exact.chance import Chance
from rwgm.exact.replay import law
from rwgm.paper.embedding import Embedding, check_height, exceeder, least_distance, sites
from rwgm.paper.metric import Metric, Point
from rwgm.paper.random_tree import beta_ranges, pieces, random_embedding

T = TypeVar("T")

LEAST_GRID = 2**64  # a draw among so many options is β's; the others are among the points


class _GridChance(Chance):
    """A source of random draws that copies `chance`, except when the tree's scale β is drawn.

    `from_grid(k)` answers that draw, with a number between 0 and k that need not be whole.
    """

    def __init__(self, chance: Chance, from_grid: Callable[[int], Fraction]) -> None:
        super().__init__(lambda k: chance.below(k) if k < LEAST_GRID else cast(int, from_grid(k)))
        self._chance = chance

    def weighted(self, weights: Sequence[Fraction | int]) -> int:
        """Draw an index with probability proportional to its weight, from the wrapped source."""
        return self._chance.weighted(weights)


def _by_ranges(chance: Chance, cuts: Sequence[Fraction], *, on_grid: bool) -> Chance:
    """Wrap the random source so that drawing the tree's scale β picks a range, and gives its mean.

    `cuts` rise from 0 to 1 and split the draw's options into ranges, each picked by its size. With
    `on_grid` the options are whole numbers; without, a continuum.
    """

    def mean_of_a_range(size: int) -> Fraction:
        ends = [ceil(size * cut) if on_grid else size * cut for cut in cuts]
        drawn = chance.weighted([high - low for low, high in pairwise(ends)])
        last = ends[drawn + 1] - 1 if on_grid else ends[drawn + 1]
        return Fraction(ends[drawn] + last, 2)

    return _GridChance(chance, mean_of_a_range)


def on_coarse_grid(chance: Chance, grid: int) -> Chance:
    """Wrap the random source so that the draw of the tree's scale β has only `grid` outcomes.

    They are evenly spaced among its usual 2^128 or more. All other draws pass through unchanged.
    """
    return _GridChance(chance, lambda size: Fraction(size * chance.below(grid), grid))


def embedding_height(metric: Metric, points: Sequence[Point], lam: Fraction) -> int:
    """About how high Theorem 8's tree on these points is. The reference slows down with that."""
    distances = sites(metric, points)[1]
    spread = Fraction(max(map(max, distances))) / Fraction(least_distance(distances))
    if spread <= 1:
        return 1
    per_level = max(log(lam.numerator) - log(lam.denominator), 1e-9)
    return 1 + ceil((log(spread.numerator) - log(spread.denominator)) / per_level)


def charge_for_sampler(
    metric: Metric, points: Sequence[Point], lam: Fraction, budget: Budget
) -> None:
    """Charge `budget` for listing every random λ-HST on the points; LimitError if that is too much.

    There is one tree for each order of the distinct points and each range of the random scale β.
    """
    budget.afford(len(set(points)) ** 3)  # a large input is refused before its table is made
    distances = sites(metric, points)[1]
    check_height(lam, least_distance(distances), exceeder(distances))
    trees = factorial(len(distances)) * len(beta_ranges(distances, lam))
    budget.spend(trees * len(points) ** 2 * ceil(embedding_height(metric, points, lam) / 8))


def law_over_trees(
    experiment: Callable[[Chance], T],
    metric: Metric,
    points: Sequence[Point],
    lam: Fraction,
    *,
    on_grid: bool = False,
) -> dict[T, Fraction]:
    """The probability of each result of `experiment`, which draws a random λ-HST on these points.

    It is rerun for all outcomes of its draws, with each range of β at its mean. β is continuous as
    in Theorem 8, or with `on_grid` discrete as the sampler draws it.
    """
    ranges = beta_ranges(sites(metric, points)[1], lam)
    starts = {(low - a) / (b - a) for low, _, _ in ranges for a, b in pieces(lam) if a <= low < b}
    cuts = [*sorted(starts), Fraction(1)]
    budget = Budget(MAX_STATES)  # the caller's own has been charged in advance
    return law(lambda chance: experiment(_by_ranges(chance, cuts, on_grid=on_grid)), budget)


def sampled_trees(
    metric: Metric, points: Sequence[Point], lam: Fraction, *, on_grid: bool = False
) -> dict[Embedding, Fraction]:
    """Each λ-HST that `random_embedding` (Theorem 8) gives on the points, with its probability.

    β and `on_grid` are as in `law_over_trees`.
    """
    draw = partial(random_embedding, metric, points, lam)
    return law_over_trees(draw, metric, points, lam, on_grid=on_grid)
