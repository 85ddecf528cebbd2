"""The algebra that ends Theorem 3's proof, for every level ℓ and every real log n ≥ 0."""

from fractions import Fraction

from icontract import ensure, require

from rwgm.exact.logarithm import Term
from rwgm.paper.hst import paper_lambda
from rwgm_specs.claim import Over
from rwgm_specs.formulas import at_most, equal, less, power, series
from rwgm_specs.moves import charge
from rwgm_specs.proofs.tree_theorem import printed_charge
from rwgm_specs.tree_theorem import allowance, c, theorem

HALF = Fraction(1, 2)


def inherited(level: int, log_n: Term) -> Term:
    """The coefficient of τ(u) at level ℓ that the induction hypothesis for T′ gives, times λ.

    It is Σ_{i<ℓ} c_i λ^{i+1}.
    """
    return paper_lambda(log_n) * allowance(level - 1, paper_lambda(log_n))


def increments(level: int, log_n: Term) -> Term:
    """c_1 λ + Σ_{i=2}^{ℓ} (c_i − c_{i−1}) λ^i, for ℓ = `level` and λ = 2(1 + log n).

    In Theorem 3's proof, the coefficient of τ(u) may exceed the induction's by this much.
    """
    return series(level, lambda i: (c(i) - c(i - 1)) * power(paper_lambda(log_n), i))


@theorem.step(over=Over.INDUCTION)
@ensure(lambda i, result: equal(result, 1 - power(HALF, i)))
@ensure(lambda result: less(result, 1))
def constants(i: int) -> Term:
    """c_i = 1 − 2^{−i} < 1."""
    return c(i)


@theorem.step(over=Over.INDUCTION)
@require(lambda log_n: log_n >= 0)
@ensure(lambda i, log_n, result: equal(power(HALF, i) * power(paper_lambda(log_n), i), result))
@ensure(lambda result: at_most(1, result))
def halved_powers(i: int, log_n: Term) -> Term:
    """(1/2)^i λ^i = (1 + log n)^i ≥ 1."""
    return power(1 + log_n, i)


@theorem.step(over=Over.REALS)
@ensure(lambda log_n, result: at_most(log_n, result))
def first_level(log_n: Term) -> Term:
    """For ℓ = 1: log n ≤ c_1·2(1 + log n)."""
    return c(1) * paper_lambda(log_n)


@theorem.step(over=Over.INDUCTION)
@ensure(lambda level, log_n, result: equal(result, power(1 + log_n, level) - (1 + log_n)))
def geometric_sum(level: int, log_n: Term) -> Term:
    """log n·Σ_{i<ℓ} (1 + log n)^i = (1 + log n)^ℓ − (1 + log n)."""
    return printed_charge(level, log_n)


@theorem.step(over=Over.INDUCTION, needs=("halved-powers",))
@require(lambda log_n: log_n >= 0)
@ensure(lambda level, log_n, result: at_most(power(1 + log_n, level), result))
@ensure(lambda level, log_n, result: equal(result, charge(level, 1 + log_n)))
def last_display(level: int, log_n: Term) -> Term:
    """(1 + log n)^ℓ ≤ Σ_{i≤ℓ} (1/2)^i (2 + 2 log n)^i = Σ_{i≤ℓ} (1 + log n)^i."""
    return series(level, lambda i: power(HALF, i) * power(paper_lambda(log_n), i))


@theorem.step(over=Over.INDUCTION, needs=("geometric-sum", "last-display", "halved-powers"))
@require(lambda log_n: log_n >= 0)
@ensure(lambda level, log_n, result: at_most(result, increments(level, log_n)))
def increments_display(level: int, log_n: Term) -> Term:
    """log n·Σ_{i<ℓ} (1 + log n)^i ≤ Σ_{i=2}^{ℓ} (c_i − c_{i−1}) λ^i + c_1 λ."""
    return printed_charge(level, log_n)


@theorem.step(over=Over.INDUCTION, needs=("increments-display", "first-level", "halved-powers"))
@require(lambda log_n: log_n >= 0)
@ensure(lambda level, log_n, result: at_most(result, allowance(level, paper_lambda(log_n))))
def coefficient_display(level: int, log_n: Term) -> Term:
    """log n·Σ_{i<ℓ} (1 + log n)^i + Σ_{i<ℓ} c_i λ^{i+1} ≤ Σ_{i≤ℓ} c_i λ^i."""
    return printed_charge(level, log_n) + inherited(level, log_n)


@theorem.step(over=Over.INDUCTION, needs=("halved-powers",))
@require(lambda log_n: log_n >= 0)
@ensure(lambda level, log_n, result: equal(result, allowance(level, paper_lambda(log_n))))
def coefficient_identity(level: int, log_n: Term) -> Term:
    """With Lemma 7's coefficient: Σ_{i≤ℓ} (1 + log n)^i + Σ_{i<ℓ} c_i λ^{i+1} = Σ_{i≤ℓ} c_i λ^i."""
    return charge(level, 1 + log_n) + inherited(level, log_n)
