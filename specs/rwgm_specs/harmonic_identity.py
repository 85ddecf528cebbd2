"""Lemma 4: a harmonic number is one more than the mean of those before it."""

from fractions import Fraction

from icontract import ensure

from rwgm.exact.logarithm import Term
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import equal, series

lemma = Section(
    "Lemma 4",
    Over.INDUCTION,
    position=4,
    summary="H_n is one more than the mean of H_0, …, H_{n−1}.",
)


def harmonic_series(n: int) -> Term:
    """The harmonic number H_n = 1 + 1/2 + … + 1/n, in a form that a solver can unfold."""
    return series(n, lambda k: Fraction(1) / k)


def one_above_mean(n: int) -> Term:
    """1 + (H_1 + … + H_{n−1})/n: one more than the mean of H_0, …, H_{n−1}."""
    return 1 + series(n - 1, harmonic_series) * (Fraction(1) / n)


@lemma.statement()
@ensure(lambda n, result: equal(result, harmonic_series(n)))
def harmonic_identity(n: int) -> Term:
    """H_n = 1 + (H_1 + … + H_{n−1})/n."""
    return one_above_mean(n)
