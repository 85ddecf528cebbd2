"""A test of a probability, valid however long and however adaptively the sampling goes on.

Suppose that an outcome has probability p at each of n trials, and is seen k times. Then
1 / ((n + 1)·C(n, k)·p^k·(1 − p)^(n − k)) is the likelihood ratio of a uniform prior to p. We
call it the *evidence* against p. It is a martingale with mean 1, so by Ville's inequality it ever
reaches `THRESHOLD` with probability at most 1/`THRESHOLD`. A run makes at most `MAX_TESTS` tests,
so sampling fails a right program with probability at most 10⁻⁶.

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


def log_evidence(k: int, n: int, p: float) -> float:
    """The log likelihood ratio of a uniform prior to probability p, for k successes in n trials.

    A large value speaks against p. It is a float; `refutes` makes the exact decision.
    """
    return lgamma(k + 1) + lgamma(n - k + 1) - lgamma(n + 2) - k * log(p) - (n - k) * log(1 - p)


def refutes(k: int, n: int, p: Fraction) -> bool:
    """Whether k successes in n trials reject p as the probability of success, in exact arithmetic.

    They do when the likelihood ratio of a uniform prior to p reaches `THRESHOLD`.
    """
    a, b = p.numerator, p.denominator
    return bool(THRESHOLD * (n + 1) * comb(n, k) * a**k * (b - a) ** (n - k) <= b**n)


def rules_out(k: int, n: int, p: float, bias: float) -> bool:
    """Whether k successes in n trials are 1/(1 − `POWER`) times likelier under p than p ± bias."""
    return all(
        k * log(p / q) + (n - k) * log((1 - p) / (1 - q)) >= -log(1 - POWER)
        for q in (p - bias, p + bias)
        if 0 < q < 1
    )


def _catches(n: int, width: int, bias: float) -> bool:
    """Whether n draws refute 1/width with probability `POWER`, if the truth is 1/width ± bias."""
    from scipy.special import bdtr  # the binomial distribution function

    p = 1 / width
    expected = n // width

    def is_refuted(k: int) -> bool:
        return log_evidence(k, n, p) >= log(THRESHOLD)

    least_too_high = expected + bisect_left(range(expected, n + 1), True, key=is_refuted)
    if least_too_high > n or 1 - bdtr(least_too_high - 1, n, min(p + bias, 1)) < POWER:
        return False
    if bias > p:  # no probability is that far below p
        return True
    most_too_low = bisect_left(range(expected), True, key=lambda k: not is_refuted(k)) - 1
    return most_too_low >= 0 and bool(bdtr(most_too_low, n, p - bias) >= POWER)


def games_to_catch(width: int, bias: float) -> int:
    """About how many trials detect, with probability `POWER`, that 1/`width` is off by `bias`.

    A trial is one choice among `width` children, which should be equally likely.
    """
    n = 100
    while not _catches(n, width, bias):
        n += n // 50
    return n
