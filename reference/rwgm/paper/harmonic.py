"""The harmonic numbers, in which Lemmas 4 to 6 are stated."""

from fractions import Fraction
from functools import lru_cache
from math import lcm

from icontract import ensure


def _backwards(m: int) -> Fraction:
    common = lcm(*range(1, m + 1))
    return Fraction(sum(common // k for k in range(m, 0, -1)), common)


@lru_cache(maxsize=1024)
@ensure(lambda m, result: result == _backwards(m), "it is the sum over one denominator too")
def harmonic(m: int) -> Fraction:
    """H_m = 1 + 1/2 + … + 1/m, which is 0 for m ≤ 0.

    >>> harmonic(4)
    Fraction(25, 12)
    """
    return sum((Fraction(1, k) for k in range(1, m + 1)), Fraction())
