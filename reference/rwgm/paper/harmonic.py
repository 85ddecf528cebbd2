"""The harmonic numbers, in which Lemmas 4 to 6 are stated."""

from fractions import Fraction
from functools import lru_cache


@lru_cache(maxsize=1024)
def harmonic(m: int) -> Fraction:
    """H_m = 1 + 1/2 + … + 1/m, which is 0 for m ≤ 0.

    >>> harmonic(4)
    Fraction(25, 12)
    """
    return sum((Fraction(1, k) for k in range(1, m + 1)), Fraction())
