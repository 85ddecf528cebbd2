"""Theorem 1's proof: three reductions, whose factors multiply."""

from dataclasses import replace
from fractions import Fraction

from icontract import ensure, require

from rwgm import Embedding, Instance, expected_cost
from rwgm.exact.logarithm import Term, log
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import default_lambda, is_tree
from rwgm_specs.claim import Over
from rwgm_specs.embedding_theorem import alpha, trees
from rwgm_specs.formulas import at_most
from rwgm_specs.main_theorem import competitive_ratio, lambda_and_alpha, theorem
from rwgm_specs.notation import Nearest, moved, optimum
from rwgm_specs.proofs.discretization import EVERY_G, largest_excess


def tree_games(
    instance: Instance, g: Nearest, method: Method
) -> list[tuple[Instance, Embedding, Fraction]]:
    """(game, tree, probability) for each tree that Theorem 1's embedding of the servers can give.

    The game is played on that tree, with request i moved to the leaf of its nearest server g[i].
    """
    law = trees(replace(instance, requests=()), lambda_and_alpha(instance)[0], method)
    return [(Instance(t.tree, t.leaves, [t.leaves[s] for s in g]), t, p) for t, p in law.items()]


@theorem.step(each=EVERY_G, needs=("domination",))
@require(lambda instance: not is_tree(instance))
@ensure(
    lambda instance, g, method, result: at_most(
        expected_cost(moved(instance, g), method=method), result
    )
)
def dominated_cost(instance: Instance, g: Nearest, method: Method) -> Term:
    """MA pays no more in the metric than RWGM pays in the tree."""
    return sum(
        p * tree.unit * expected_cost(game, method=method)
        for game, tree, p in tree_games(instance, g, method)
    )


@theorem.step(each=EVERY_G, needs=("tree-theorem",))
@require(lambda instance: not is_tree(instance))
@ensure(lambda result: at_most(result, 0))
def tree_guarantee(instance: Instance, g: Nearest, method: Method) -> Fraction:
    """On each tree E ≤ λ·opt_T: Theorem 3 survives rounding λ up to an integer.

    Returns the largest excess of E over λ·opt_T.
    """
    games = {game for game, _, _ in tree_games(instance, g, method)}
    lam, _ = lambda_and_alpha(instance)
    return largest_excess(
        [expected_cost(game, method=method) for game in games],
        [lam * optimum(game) for game in games],
    )


@theorem.step(each=EVERY_G, needs=("embedding-theorem",))
@require(lambda instance: not is_tree(instance))
@ensure(
    lambda instance, g, result: at_most(
        result, lambda_and_alpha(instance)[1] * optimum(moved(instance, g))
    )
)
def embedded_optimum(instance: Instance, g: Nearest, method: Method) -> Term:
    """E[opt_T] ≤ α·opt_g.

    The expected optimum in the tree is at most α times that of the moved requests in the metric.
    """
    return sum(p * tree.unit * optimum(game) for game, tree, p in tree_games(instance, g, method))


@theorem.step(over=Over.NATURALS)
@ensure(lambda n, result: at_most(result, 8 * default_lambda(n) * harmonic(n)))
def stretch_order(n: int) -> Term:
    """α·ln λ ≤ 8λH_n, which makes α = O(log² n / log log n)."""
    return alpha(n, default_lambda(n)) * log(int(default_lambda(n)))


@theorem.step(over=Over.REALS, needs=("factor-chain",))
@require(lambda lam: lam > 1)
@require(lambda stretch: stretch >= 1)
@require(lambda ma, lam, opt_tree: ma <= lam * opt_tree)
@require(lambda opt_tree, stretch, opt_moved: opt_tree <= stretch * opt_moved)
@require(lambda opt_moved, opt: opt_moved <= 2 * opt)
@ensure(lambda lam, stretch, opt, result: at_most(result, competitive_ratio(lam, stretch) * opt))
def composition(
    lam: Term, stretch: Term, ma: Term, opt_tree: Term, opt_moved: Term, opt: Term
) -> Term:
    """The factors multiply: MA + opt ≤ λ·α·2·opt + opt, for all real λ and α."""
    return ma + opt
