"""The steps of our proof of Theorem 8, which the paper cites.

The random tree is drawn from an order of the points and a scale β. At level i, each point joins the
first point in the order that is within the radius rad_i of it, its *centre*. The level *parts* two
points if it gives them different centres.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, permutations, product
from math import factorial
from typing import Any, NamedTuple

from icontract import ensure, require

from rwgm import Instance
from rwgm.exact.budget import Budget
from rwgm.exact.logarithm import Term, log
from rwgm.exact.replay import law
from rwgm.method import Method
from rwgm.paper.embedding import dominates, embed, has_leaf_for_each, merge, sites
from rwgm.paper.hst import is_tree, turning_height
from rwgm.paper.random_tree import beta_ranges, piece_weights
from rwgm.random_trees.sampler import sampled_trees
from rwgm_specs.claim import Over
from rwgm_specs.embedding_theorem import alpha, lambdas, stretch, theorem, trees
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.notation import REFERENCE_POINTS


class Separation(NamedTuple):
    """How one drawn tree separates two points x and y, at the highest level i where it does."""

    pair: tuple[int, int]  #: the numbers of x and y
    distance: Fraction  #: d(x, y)
    tree_distance: Fraction  #: d_T(x, y), with β at the low end of its range
    radius: Fraction  #: rad_i, for the same β
    centre: int  #: the first point in the order within rad_i of either
    nearer: Fraction  #: the smaller of the centre's distances to x and y
    farther: Fraction  #: the larger one
    probability: Fraction  #: that of this order and this range of β
    mean_scale: Fraction  #: the mean β of the range, divided by its low end


@lru_cache(maxsize=1024)
def separations(instance: Instance, lam: Fraction) -> list[Separation]:
    """A record of where the random tree splits each pair of server points, with its probability.

    There is one for each pair, order of the points, and range of the scale β that gives one tree.
    """
    _, points = merge(instance.metric, instance.servers)
    Budget().spend(factorial(len(points)) * len(points) ** 6)
    _, d = sites(instance.metric, points)
    numbers = range(len(points))
    found = []
    for (low, high, p), order in product(beta_ranges(d, lam), permutations(numbers)):
        tree = embed(instance.metric, points, lam, order, low)
        probability = p / factorial(len(points))
        mean_scale = (low + high) / 2 / low
        for x, y in combinations(numbers, 2):
            radius = tree.unit * lam ** (turning_height(tree.leaves[x], tree.leaves[y]) - 2)
            centre = next(w for w in order if min(d[w][x], d[w][y]) <= radius)
            nearer, farther = sorted([d[centre][x], d[centre][y]])
            found.append(
                Separation(
                    pair=(x, y),
                    distance=d[x][y],
                    tree_distance=tree.distance(x, y),
                    radius=radius,
                    centre=centre,
                    nearer=nearer,
                    farther=farther,
                    probability=probability,
                    mean_scale=mean_scale,
                )
            )
    return found


def has_a_pair(instance: Instance) -> bool:
    """Whether the metric is not a tree, and two of the servers are at a positive distance."""
    return not is_tree(instance) and len(merge(instance.metric, instance.servers)[1]) >= 2


EVERY_PAIR_AND_LAMBDA = {"over": Over.PAIRS, "each": {"lam": lambdas}}


@theorem.step(**EVERY_PAIR_AND_LAMBDA)
@require(lambda instance: has_a_pair(instance))
@ensure(lambda lam, result: at_most(result, 2 * lam))
def cluster_diameter(instance: Instance, lam: Fraction) -> Fraction:
    """If i is the highest level to part x and y, then d(x, y) ≤ 2·rad_{i+1} = 2λ·rad_i."""
    return max(x.distance / x.radius for x in separations(instance, lam))


@theorem.step(**EVERY_PAIR_AND_LAMBDA)
@require(lambda instance: has_a_pair(instance))
@ensure(lambda lam, result: at_most(result, 2 * lam**2 / (lam - 1)))
def parting_distance(instance: Instance, lam: Fraction) -> Fraction:
    """If i is the highest level to part x and y, then d_T(x, y) ≤ 2λ²·rad_i/(λ − 1).

    Returns the largest d_T(x, y) / rad_i.
    """
    return max(x.tree_distance / x.radius for x in separations(instance, lam))


@theorem.step(**EVERY_PAIR_AND_LAMBDA)
@require(lambda instance: has_a_pair(instance))
@ensure(lambda result: equal(result, 0))
def parting_centre(instance: Instance, lam: Fraction) -> int:
    """If level i parts x and y, then near(w) ≤ rad_i < far(w) ≤ near(w) + d(x, y).

    Here w is the first point in the order that is within rad_i of x or y, and near(w) and far(w)
    are its distances to the two. Returns the number of exceptions.
    """
    return sum(
        not x.nearer <= x.radius < x.farther <= x.nearer + x.distance
        for x in separations(instance, lam)
    )


@theorem.step(over=Over.FEW)
@ensure(lambda n, result: equal(result, [Fraction(1, k) for k in range(1, n + 1)]))
def first_of_k(n: int) -> list[Term]:
    """In the random order, the k-th point precedes the k − 1 before it with probability 1/k."""
    orders = law(lambda chance: tuple(chance.order(n))).items()
    return [
        sum(p for order, p in orders if min(range(k + 1), key=order.index) == k) for k in range(n)
    ]


@theorem.step(over=Over.REALS)
@require(lambda a: a > 0)
@require(lambda weight: weight > 0)
@require(lambda a, beta: a <= beta)
@require(lambda a, beta: beta <= 2 * a)
@ensure(lambda beta, weight, result: at_most(result, Fraction(2) / (beta * weight)))
def radius_density(a: Fraction, beta: Fraction, weight: Fraction) -> Term:
    """In a piece [a, b) with b ≤ 2a, the density of β is 1/(aW) ≤ 2/(βW)."""
    return Fraction(1) / (a * weight)


@theorem.step(
    **EVERY_PAIR_AND_LAMBDA,
    needs=("parting-distance", "parting-centre", "first-of-k", "radius-density"),
)
@require(lambda instance: has_a_pair(instance))
@ensure(lambda lam, result: at_most(result, alpha(1, lam)))
def centre_share(instance: Instance, lam: Fraction) -> Fraction:
    """The k-th nearest point adds at most 4λ²/(k(λ − 1)W) to a pair's expected stretch."""
    _, d = sites(instance.metric, instance.servers)
    shares = defaultdict[Any, Fraction](Fraction)
    for x in separations(instance, lam):
        k = sum(min(row[i] for i in x.pair) <= x.nearer for row in d)
        shares[x.pair, x.centre] += k * x.probability * x.mean_scale * x.tree_distance / x.distance
    return max(shares.values())


@theorem.step(over=Over.NATURALS)
@ensure(lambda n, result: at_most(log(1 + Fraction(n * n, 16)), result))
def total_weight(n: int) -> Term:
    """W ≥ ln λ, here at λ = 1 + n²/16."""
    return sum(piece_weights(1 + Fraction(n * n, 16)))


@theorem.step(**EVERY_PAIR_AND_LAMBDA)
@require(lambda instance: has_a_pair(instance) and len(set(instance.servers)) <= REFERENCE_POINTS)
@ensure(lambda instance, lam, result: at_most(result, alpha(len(instance.servers), lam)))
def grid_stretch(instance: Instance, lam: Fraction) -> Fraction:
    """The bound α also holds for the finite grid from which a run really draws β."""
    return stretch(instance, sampled_trees(instance.metric, instance.servers, lam, on_grid=True))


@theorem.step(each={"lam": lambdas}, needs=("cluster-diameter",))
@require(lambda instance: not is_tree(instance))
@ensure(lambda result: equal(result, 0))
def domination(instance: Instance, lam: Fraction, method: Method) -> int:
    """No tree shortens a distance, or parts two servers at distance 0.

    Returns the number of trees that do.
    """
    given = instance.metric, instance.servers
    law = trees(instance, lam, method)
    return sum(not (dominates(*given, tree) and has_leaf_for_each(*given, tree)) for tree in law)
