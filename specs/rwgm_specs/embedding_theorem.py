"""Theorem 8: a random λ-HST dominates the metric, and stretches each pair little on average."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from icontract import ensure, require

from rwgm import Instance
from rwgm.exact.budget import Budget
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import default_lambda, is_tree
from rwgm.paper.random_tree import piece_weights
from rwgm.random_trees.law import TreeLaw, tree_law
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most
from rwgm_specs.notation import cached_with_twins

theorem = Section(
    "Theorem 8",
    Over.POINTS,
    position=8,
    summary="In a random tree, each pair's mean stretch is at most α.",
)


@lru_cache(maxsize=256)
def alpha(n: int, lam: Fraction) -> Fraction:
    """The bound on a pair's expected stretch in the random tree on n points.

    It is α = 4λ²H_n / ((λ − 1)W), where W ≥ ln λ is the total weight of the pieces of [1, λ) from
    which the scale β is drawn.
    """
    return 4 * lam**2 * harmonic(n) / ((lam - 1) * sum(piece_weights(lam)))


def lambdas(instance: Instance) -> Iterator[Fraction]:
    """The values of λ to check: Theorem 1's first, then a small, a middling and a large one."""
    yield from dict.fromkeys([default_lambda(len(instance.servers)), *map(Fraction, (1.5, 2, 13))])


@cached_with_twins
def trees(instance: Instance, lam: Fraction, method: Method) -> TreeLaw:
    """Every tree that the random embedding of the servers can give, with its probability."""
    return tree_law(instance.metric, instance.servers, lam, method, Budget())


def stretch(instance: Instance, law: TreeLaw) -> Fraction:
    """The largest E[d_T(x, y)] / d(x, y) of two servers; `law` gives each tree T's probability."""
    metric, servers = instance.metric, instance.servers
    ratios = [
        sum(p * tree.distance(i, j) for tree, p in law.items()) / d
        for i, j in combinations(range(len(servers)), 2)
        if (d := metric.distance(servers[i], servers[j]))
    ]
    return max(ratios, default=Fraction())


@theorem.statement(each={"lam": lambdas}, needs=("domination", "centre-share", "total-weight"))
@require(lambda instance: not is_tree(instance))
@ensure(lambda instance, lam, result: at_most(result, alpha(len(instance.servers), lam)))
def embedding_theorem(instance: Instance, lam: Fraction, method: Method) -> Fraction:
    """Each pair's expected stretch is at most α = 4λ²H_n / ((λ − 1)W)."""
    return stretch(instance, trees(instance, lam, method))
