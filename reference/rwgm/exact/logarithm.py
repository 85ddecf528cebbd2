"""Numbers such as 2(1 + ln n), compared without rounding.

A number is kept as a polynomial in log n with rational coefficients. In base e, 2 or 10, log n is
a whole number or transcendental (Lindemann; Gelfond and Schneider). So a polynomial that is not
constant is not zero, and narrowing an enclosure of log n always ends with its sign.
"""

from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import lru_cache, total_ordering
from itertools import zip_longest
from typing import Literal, TypeAlias

from icontract import ensure, require

Base: TypeAlias = Literal["e", "2", "10"]
Interval: TypeAlias = tuple[Fraction, Fraction]

#: An exact number. A solver runs the same formulas on unknowns that offer the same arithmetic.
Term: TypeAlias = "LogPolynomial | Fraction | int"


@lru_cache(maxsize=1024)
@require(lambda n: n >= 2)
@ensure(lambda result: 0 < result[0] < result[1])
def enclose_log(n: int, base: Base, digits: int) -> Interval:
    """Two fractions with log n strictly between them."""
    if base == "e":
        context = Context(prec=digits)
        nearest = context.ln(n)  # correctly rounded, so its two neighbours enclose the truth
        return Fraction(context.next_minus(nearest)), Fraction(context.next_plus(nearest))
    low, high = enclose_log(n, "e", digits)
    base_low, base_high = enclose_log(int(base), "e", digits)
    return low / base_high, high / base_low


@total_ordering
@dataclass(frozen=True)
class LogPolynomial:
    """Σ coefficients[i]·(log n)^i, for an irrational log n. Start from `log`."""

    n: int
    base: Base
    coefficients: tuple[Fraction | int, ...]

    def _with(self, coefficients: list[Fraction | int]) -> Term:
        while len(coefficients) > 1 and coefficients[-1] == 0:
            coefficients.pop()
        if len(coefficients) == 1:
            return Fraction(coefficients[0])
        return LogPolynomial(self.n, self.base, tuple(coefficients))

    def _terms_of(self, other: Term) -> tuple[Fraction | int, ...]:
        if not isinstance(other, LogPolynomial):
            return (other,)
        if (other.n, other.base) != (self.n, self.base):
            raise TypeError("cannot mix the logarithms of two different numbers")
        return other.coefficients

    def __add__(self, other: Term) -> Term:
        terms = zip_longest(self.coefficients, self._terms_of(other), fillvalue=0)
        return self._with([a + b for a, b in terms])

    def __mul__(self, other: Term) -> Term:
        terms = self._terms_of(other)
        product: list[Fraction | int] = [0] * (len(self.coefficients) + len(terms) - 1)
        for i, a in enumerate(self.coefficients):
            for j, b in enumerate(terms):
                product[i + j] += a * b
        return self._with(product)

    __radd__ = __add__
    __rmul__ = __mul__

    def __sub__(self, other: Term) -> Term:
        return self + -1 * other

    def __rsub__(self, other: Term) -> Term:
        return -1 * self + other

    def __pow__(self, exponent: int) -> Term:
        power: Term = 1
        for _ in range(exponent):
            power = self * power
        return power

    def __lt__(self, other: Term) -> bool:
        return _is_negative(self - other)


def enclose(value: Term, digits: int = 20) -> Interval:
    """Two fractions with the value between them."""
    if not isinstance(value, LogPolynomial):
        return Fraction(value), Fraction(value)
    low, high = enclose_log(value.n, value.base, digits)
    ends = [sorted((a * low**i, a * high**i)) for i, a in enumerate(value.coefficients)]
    return sum((a for a, _ in ends), Fraction()), sum((b for _, b in ends), Fraction())


@lru_cache(maxsize=4096)
def _is_negative(value: Term) -> bool:
    digits = 8
    while True:
        low, high = enclose(value, digits)
        if high < 0 or low >= 0:
            return high < 0
        digits *= 2


@require(lambda n: n >= 1)
def log(n: int, base: Base = "e") -> Term:
    """The logarithm of n, for exact arithmetic and comparison.

    >>> 1 + log(2) > Fraction(3, 2) > 1 + log(2, "10")
    True
    """
    whole = {1: 0} if base == "e" else {int(base) ** k: k for k in range(n.bit_length())}
    return Fraction(whole[n]) if n in whole else LogPolynomial(n, base, (0, 1))
