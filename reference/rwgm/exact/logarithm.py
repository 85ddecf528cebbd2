"""Numbers such as 2(1 + ln n), compared without rounding.

A number is kept as a polynomial in logarithms, with rational coefficients. Written in logarithms of
primes, it cancels to a fraction, or is enclosed ever more narrowly until its sign is certain. With
one logarithm there is such a sign, as a logarithm is whole or transcendental (Lindemann; Gelfond
and Schneider). What cannot be done exactly is refused.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context
from fractions import Fraction
from functools import lru_cache, reduce, total_ordering
from itertools import product
from math import isqrt, prod
from numbers import Number
from operator import mul
from typing import Literal, NoReturn, TypeAlias, cast, get_args

from icontract import ensure, require

from rwgm.exact.errors import InputError, LimitError, brief

MAX_SIGN_DIGITS = 4096
MAX_FACTOR = 10**6

Base: TypeAlias = Literal["e", "2", "10"]
Interval: TypeAlias = tuple[Fraction, Fraction]

#: Summands: the numbers whose logarithms are multiplied, in rising order, and the coefficient.
Summands: TypeAlias = tuple[tuple[tuple[int, ...], Fraction | int], ...]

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
@dataclass(frozen=True, eq=False)
class LogPolynomial:
    """A sum of products of logarithms to one base. Start from `log`."""

    base: Base
    summands: Summands

    def _summands_of(self, other: object) -> Summands:
        if isinstance(other, int | Fraction):
            return (((), other),)
        if not isinstance(other, LogPolynomial):
            raise TypeError(f"{brief(other)} is not an exact number")
        if other.base != self.base:
            raise TypeError("cannot mix logarithms to two different bases")
        return other.summands

    def __add__(self, other: Term) -> Term:
        return _collected(self.base, self.summands + self._summands_of(other))

    def __mul__(self, other: Term) -> Term:
        pairs = product(self.summands, self._summands_of(other))
        return _collected(self.base, ((tuple(sorted(x + y)), a * b) for (x, a), (y, b) in pairs))

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Term:
        return self * -1

    def __sub__(self, other: Term) -> Term:
        return self + -other

    def __rsub__(self, other: Term) -> Term:
        return -self + other

    def __truediv__(self, other: Term) -> Term:
        if isinstance(other, LogPolynomial):
            return other.__rtruediv__(self)
        return self * Fraction(1, other)

    def __rtruediv__(self, other: Term) -> NoReturn:
        raise TypeError("cannot divide by a logarithm exactly; multiply the other side by it")

    def __pow__(self, exponent: int) -> Term:
        if not isinstance(exponent, int) or exponent < 0:
            raise TypeError(f"a power of a logarithm must be 0, 1, 2, …, not {brief(exponent)}")
        return reduce(mul, [self] * exponent, Fraction(1))

    def __bool__(self) -> bool:
        return _sign(self.base, self.summands) != 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Number | LogPolynomial):
            return NotImplemented
        return self is other or not self - cast(Term, other)

    def __lt__(self, other: Term) -> bool:
        gap = self - other
        return (_sign(gap.base, gap.summands) if isinstance(gap, LogPolynomial) else gap) < 0

    def __hash__(self) -> int:
        plain = _in_primes(self.base, self.summands)
        return hash((plain.base, plain.summands) if isinstance(plain, LogPolynomial) else plain)


def _collected(base: Base, summands: Iterable[tuple[tuple[int, ...], Fraction | int]]) -> Term:
    total: dict[tuple[int, ...], Fraction | int] = {}
    for numbers, coefficient in summands:
        total[numbers] = total.get(numbers, 0) + coefficient
    kept = tuple(sorted(summand for summand in total.items() if summand[1]))
    return LogPolynomial(base, kept) if kept and kept[-1][0] else Fraction(total.get((), 0))


def _factored_log(n: int, base: Base) -> Term:
    """log n as a sum over its primes. In base 10, log 5 is 1 − log 2."""
    total: Term = 0
    while n > 1:
        prime = next((p for p in range(2, min(isqrt(n), MAX_FACTOR) + 1) if n % p == 0), n)
        if prime > MAX_FACTOR**2:
            raise LimitError(f"cannot factor {brief(n)}, to see whether its logarithm cancels")
        total += 1 - log(2, base) if (prime, base) == (5, "10") else log(prime, base)
        n //= prime
    return total


@lru_cache(maxsize=4096)
def _in_primes(base: Base, summands: Summands) -> Term:
    return sum(reduce(mul, (_factored_log(n, base) for n in ns), a) for ns, a in summands)


def enclose(value: Term, digits: int = 20) -> Interval:
    """Two fractions with the value between them."""
    if not isinstance(value, LogPolynomial):
        return Fraction(value), Fraction(value)
    low = high = Fraction()
    for numbers, a in value.summands:
        logs = [enclose_log(n, value.base, digits) for n in numbers]
        ends = a * prod(x for x, _ in logs), a * prod(y for _, y in logs)
        low, high = low + min(ends), high + max(ends)
    return low, high


@lru_cache(maxsize=4096)
def _sign(base: Base, summands: Summands) -> int:
    value: Term = LogPolynomial(base, summands)
    for digits in (2**k for k in range(3, MAX_SIGN_DIGITS.bit_length())):
        low, high = enclose(value, digits)
        if low > 0 or high < 0 or low == high:
            return (low > 0) - (high < 0)
        if digits == 32:  # so near to 0 that it may cancel
            value = _in_primes(base, summands)
    raise LimitError(f"two sides agree to {MAX_SIGN_DIGITS:,} digits, and are not seen to be equal")


def log(x: Fraction | int, base: Base = "e") -> Term:
    """The logarithm of a positive integer or fraction, for exact arithmetic and comparison.

    The base is "e", "2" or "10". Results can be added, multiplied and compared, but not divided by.

    >>> 1 + log(2) > Fraction(3, 2) > 1 + log(2, "10"), log(4) == 2 * log(2)
    (True, True)
    """
    if not isinstance(x, int | Fraction) or x <= 0 or base not in get_args(Base):
        given = f"{brief(x)} to base {brief(base)}"
        raise InputError(f'log takes a positive int or Fraction, and "e", "2" or "10", not {given}')
    if x.denominator > 1:
        return log(x.numerator, base) - log(x.denominator, base)
    n = x.numerator
    whole = {1: 0} if base == "e" else {int(base) ** k: k for k in range(n.bit_length())}
    return Fraction(whole[n]) if n in whole else LogPolynomial(base, (((n,), 1),))
