"""Theorem 3: on a λ-HST with λ = 2(1 + log n), RWGM is λ-competitive."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from icontract import ensure, require

from rwgm import Instance
from rwgm.exact.logarithm import Term
from rwgm.method import Method
from rwgm.paper.hst import is_tree, paper_lambda
from rwgm.paper.turns import cost_formula
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, power, series
from rwgm_specs.notation import optimal_turns, rwgm_turns

theorem = Section(
    "Theorem 3",
    Over.TREES,
    position=7.5,
    summary="On a tree with λ = 2(1 + log n), RWGM is λ-competitive.",
)


def c(t: int) -> Term:
    """The paper's constant c_t, where c_1 = 1/2 and c_t = c_{t−1} + (1/2)^t."""
    return series(t, lambda i: power(Fraction(1, 2), i))


def allowance(height: int, lam: Term) -> Term:
    """Σ_{i≤h} c_i λ^i: half of what an optimal pair that turns at this height may cost RWGM."""
    return series(height, lambda i: c(i) * power(lam, i))


@lru_cache(maxsize=4096)
def theorem_bounds(turns: Sequence[int], log_n: Term) -> tuple[Term, Term]:
    """Theorem 3's two bounds on RWGM's expected cost: 2 Σ τ(u) Σ_{i≤h(u)} c_i λ^i, and λ·opt.

    `turns[h]` is the number of optimal pairs that turn at height h, and λ = 2(1 + log n).
    """
    lam = paper_lambda(log_n)
    sharp = 2 * sum(pairs * allowance(h, lam) for h, pairs in enumerate(turns) if pairs)
    return sharp, lam * cost_at_paper_lambda(turns, log_n)


@lru_cache(maxsize=4096)
def cost_at_paper_lambda(turns: Sequence[Term], log_n: Term) -> Term:
    """The cost of a matching in which `turns[h]` pairs turn at height h, at λ = 2(1 + log n)."""
    return cost_formula(turns, paper_lambda(log_n))


def rwgm_cost(instance: Instance, log_n: Term, method: Method) -> Term:
    """RWGM's expected cost at λ = 2(1 + log n), whatever the instance's own λ.

    RWGM's choices do not depend on λ.
    """
    return cost_at_paper_lambda(rwgm_turns(instance, method), log_n)


@theorem.statement(
    needs=(
        "height-one-cost",
        "cost-recurrence",
        "moves",
        "coefficient-identity",
        "constants",
    )
)
@require(lambda instance: is_tree(instance))
@ensure(
    lambda instance, log_n, result: at_most(
        result, theorem_bounds(optimal_turns(instance), log_n)[0]
    )
)
@ensure(lambda instance, log_n: at_most(*theorem_bounds(optimal_turns(instance), log_n)))
def tree_theorem(instance: Instance, log_n: Term, method: Method) -> Term:
    """At λ = 2(1 + log n), E ≤ 2 Σ τ(u) Σ_{i≤h(u)} c_i λ^i ≤ λ·opt."""
    return rwgm_cost(instance, log_n, method)
