"""One test, valid however long and however adaptively the sampling goes on.

Suppose that an outcome has probability p at each of n trials, and is seen k times. Then
1 / ((n + 1)·C(n, k)·p^k·(1 − p)^(n − k)) is the likelihood ratio of a uniform prior on p, a
martingale with mean 1. By Ville's inequality it ever reaches `THRESHOLD` with probability at most
1/`THRESHOLD`. A run makes at most `MAX_TESTS` tests, so sampling fails a right program with
probability at most 10⁻⁶.

The same inequality gives the power. If the outcome's probability is off by a bias or more, the
likelihood ratio of p to p ± bias ever reaches 1/(1 − `POWER`) with probability at most
1 − `POWER`. So a program with that bias seldom gets it ruled out, however long it is sampled.
"""

from bisect import bisect_left
from fractions import Fraction
from math import comb, lgamma, log

MAX_TESTS = 10**8
THRESHOLD = MAX_TESTS * 10**6
POWER = 0.99
WIDTHS = range(2, 8)


def surprise(k: int, n: int, p: float) -> float:
    """The logarithm of that ratio, in floats: it ranks suspects and sizes samples."""
    return lgamma(k + 1) + lgamma(n - k + 1) - lgamma(n + 2) - k * log(p) - (n - k) * log(1 - p)


def refutes(k: int, n: int, p: Fraction) -> bool:
    """Whether the ratio has reached the threshold, in integers."""
    a, b = p.numerator, p.denominator
    return bool(THRESHOLD * (n + 1) * comb(n, k) * a**k * (b - a) ** (n - k) <= b**n)


def rules_out(k: int, n: int, p: float, bias: float) -> bool:
    """Whether that second ratio has reached its threshold, on both sides of p."""
    return all(
        k * log(p / q) + (n - k) * log((1 - p) / (1 - q)) >= -log(1 - POWER)
        for q in (p - bias, p + bias)
        if 0 < q < 1
    )


def catches(n: int, width: int, bias: float) -> bool:
    """Whether n even choices among so many show a child that is this far off, up or down."""
    from scipy.special import bdtr

    p, middle, bar = 1 / width, n // width, log(THRESHOLD)
    high = middle + bisect_left(range(middle, n + 1), True, key=lambda k: surprise(k, n, p) >= bar)
    low = bisect_left(range(middle), True, key=lambda k: surprise(k, n, p) < bar) - 1
    too_often = high <= n and 1 - bdtr(high - 1, n, min(p + bias, 1)) >= POWER
    return bool(too_often and (bias > p or (low >= 0 and bdtr(low, n, p - bias) >= POWER)))


def games_to_catch(width: int, bias: float) -> int:
    n = 100
    while not catches(n, width, bias):
        n += n // 50
    return n
