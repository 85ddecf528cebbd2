"""Theorem 3's induction on the height."""

from fractions import Fraction

from icontract import ensure, require

from rwgm import HST, Instance, expected_cost, optimum
from rwgm.exact.logarithm import Term
from rwgm.families import cascade
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import as_tree, paper_lambda
from rwgm.paper.pruning import prune
from rwgm_specs.claim import Over
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.moves import charge
from rwgm_specs.notation import (
    affordable_method,
    expected_moves,
    has_height,
    is_uniform,
    on_hst,
    optimal_turns,
    rwgm_turns,
)
from rwgm_specs.tree_theorem import allowance, rwgm_cost, theorem, theorem_bounds


@theorem.step(over=Over.UNIFORM, needs=("height-one-moves",))
@require(lambda instance: is_uniform(instance))
@ensure(
    lambda instance, log_n, result: at_most(
        result, theorem_bounds(optimal_turns(instance), log_n)[0]
    )
)
def height_one_cost(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """The induction starts: at height 1, E = 2·E[M] ≤ 2τ·c_1·λ."""
    return 2 * expected_moves(instance, method)


@theorem.step(over=Over.SMALL_TREES, needs=("projection", "matching-cost"))
@require(lambda instance: has_height(instance, 1))
@ensure(lambda instance, log_n, method, result: equal(rwgm_cost(instance, log_n, method), result))
def cost_recurrence(instance: Instance, log_n: Term, method: Method) -> Term:
    """E[RWGM(T)] = λ·E[RWGM(T′)] + 2·E[M]; the paper needs only ≤."""
    return paper_lambda(log_n) * rwgm_cost(prune(instance), log_n, method) + 2 * expected_moves(
        instance, method
    )


def printed_charge(height: int, log_n: Term) -> Term:
    """The moves that the end of the paper's proof allows an optimal pair that turns at height ℓ.

    It is log n·Σ_{i<ℓ} (1 + log n)^i, which is less than Lemma 7 allows.
    """
    return log_n * charge(height - 1, 1 + log_n)


def printed_moves_bound(instance: Instance, log_n: Term) -> Term:
    """The bound on RWGM's expected moves used at the end of the paper's proof of Theorem 3.

    Each optimal pair that turns at height ℓ is allowed log n·Σ_{i<ℓ} (1 + log n)^i moves.
    """
    turns = enumerate(optimal_turns(instance))
    return sum(pairs * printed_charge(h, log_n) for h, pairs in turns)


@theorem.false_step(repair="coefficient-identity", over=Over.SMALL_TREES)
@require(lambda instance: has_height(instance, 2) and optimal_turns(instance)[1] == 0)
@ensure(lambda instance, log_n, result: at_most(result, printed_moves_bound(instance, log_n)))
def printed_coefficient(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """For ℓ > 1, log n·Σ_{i<ℓ} (1 + log n)^i will do as the coefficient of τ(u) in E[M]."""
    return expected_moves(instance, method)


@theorem.step(over=Over.TWO_LEVELS)
@require(lambda instance: len(instance.servers) >= 4)
@require(lambda instance: has_height(instance, 2) and optimal_turns(instance)[1] == 0)
@ensure(lambda instance, log_n, result: at_most(result, printed_moves_bound(instance, log_n)))
def printed_coefficient_later(instance: Instance, log_n: Term, method: Method) -> Fraction:
    """From four servers on, that coefficient will do.

    That coefficient of τ(u) in E[M] is the printed one, log n·Σ_{i<ℓ} (1 + log n)^i.
    """
    return expected_moves(instance, method)


def own_lambda_bound(instance: Instance) -> Term:
    """Theorem 3's bound on RWGM's cost, 2 Σ τ(u) Σ_{i≤h(u)} c_i λ^i, at the tree's own λ."""
    turns = enumerate(optimal_turns(instance))
    _, lam = on_hst(instance)
    return 2 * sum(pairs * allowance(h, lam) for h, pairs in turns)


@theorem.false_step(repair="tree-theorem", over=Over.SMALL_TREES)
@require(lambda instance: isinstance(instance.metric, HST))
@ensure(lambda instance, result: at_most(result, own_lambda_bound(instance)))
def any_lambda(instance: Instance, method: Method) -> Fraction:
    """The theorem's bound, read for any λ > 1 as its statement allows."""
    return as_tree(instance.metric).cost_of(rwgm_turns(instance, method))


@theorem.step(over=Over.FEW)
@ensure(lambda n, result: equal(result, harmonic(n) + harmonic(n) * (harmonic(n) - 1) / 3))
def constant_lambda(n: int) -> Fraction:
    """At λ = 2, n stars of n servers allow the ratio H_n + H_n(H_n − 1)/3."""
    stars = cascade(n, 2, Fraction(2))
    return expected_cost(stars, method=affordable_method(stars)) / optimum(stars)
