"""Theorems 8 and 1 for the law that a run really samples, in which β lies on a grid of N values.

The grid costs a factor 1 + spread/N, where the spread is the diameter over the least distance.
A run's N is far too large to list, so the real sampler is run on coarser grids.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from icontract import ensure, require

from rwgm import Chance, Instance, Matcher, Metric
from rwgm.exact.logarithm import Term
from rwgm.exact.replay import law
from rwgm.expectation.request_by_request import pair_law
from rwgm.paper.embedding import least_distance, sites
from rwgm.paper.expectation import mean_cost
from rwgm.paper.general import Embedded
from rwgm.paper.hst import default_lambda, is_tree
from rwgm.paper.metric import Point
from rwgm.paper.random_tree import random_embedding
from rwgm.random_trees.sampler import on_coarse_grid
from rwgm_specs import embedding_theorem, main_theorem
from rwgm_specs.claim import Over
from rwgm_specs.embedding_theorem import alpha, lambdas, stretch
from rwgm_specs.formulas import at_most
from rwgm_specs.main_theorem import competitive_ratio
from rwgm_specs.notation import affordable_method, optimum


def grid_sizes(instance: Instance) -> tuple[int, ...]:
    """The values of N to check, which are the same for every instance."""
    return 1, 3


def spread(instance: Instance) -> Fraction:
    """The largest distance between two servers, divided by the least positive one."""
    distances = sites(instance.metric, instance.servers)[1]
    return max(map(max, distances)) / least_distance(distances)


def grid_alpha(instance: Instance, lam: Fraction, grid: int) -> Fraction:
    """The bound α·(1 + spread/N) on expected stretch, where N is `grid`."""
    return alpha(len(instance.servers), lam) * (1 + spread(instance) / grid)


def can_be_sampled(instance: Instance) -> bool:
    """Whether the metric is not a tree, and the instance is small enough to list all draws."""
    return not is_tree(instance) and affordable_method(instance) == "reference"


@embedding_theorem.theorem.step(over=Over.PAIRS, each={"lam": lambdas, "grid": grid_sizes})
@require(lambda instance: can_be_sampled(instance))
@ensure(lambda instance, lam, grid, result: at_most(result, grid_alpha(instance, lam, grid)))
def sampled_embedding(instance: Instance, lam: Fraction, grid: int) -> Fraction:
    """With β on a grid of N values, each pair's expected stretch is at most α·(1 + spread/N)."""
    given = instance.metric, instance.servers, lam
    return stretch(instance, law(lambda walk: random_embedding(*given, on_coarse_grid(walk, grid))))


@embedding_theorem.theorem.step(over=Over.POINTS)
@require(lambda instance: not is_tree(instance))
@ensure(lambda instance, result: at_most(2**64 * spread(instance), result))
def grid_size(instance: Instance) -> int:
    """A run's grid has N ≥ 2^64·spread values, so the factor is at most 1 + 2^{−64}."""
    asked: list[int] = []

    def first(k: int) -> int:
        asked.append(k)
        return 0

    random_embedding(instance.metric, instance.servers, Fraction(2), Chance(first))
    return asked[-1]


@dataclass(frozen=True)
class OnGrid:
    """Theorem 1's real algorithm, with the scale β drawn from a grid of only `grid` values."""

    grid: int

    def __call__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
        return Embedded()(metric, servers, on_coarse_grid(chance, self.grid))


def grid_ratio(instance: Instance, grid: int) -> Term:
    """Theorem 1's competitive ratio when β is drawn from a grid of this many values."""
    lam = default_lambda(len(instance.servers))
    return competitive_ratio(lam, grid_alpha(instance, lam, grid))


@main_theorem.theorem.step(
    over=Over.SAMPLER, each={"grid": grid_sizes}, needs=("sampled-embedding", "grid-size")
)
@require(lambda instance: can_be_sampled(instance))
@ensure(
    lambda instance, grid, result: at_most(result, grid_ratio(instance, grid) * optimum(instance))
)
def sampled_main_theorem(instance: Instance, grid: int) -> Fraction:
    """With β on such a grid, E ≤ (2λα·(1 + spread/N) + 1)·opt."""
    return mean_cost(instance, pair_law(instance, OnGrid(grid)))
