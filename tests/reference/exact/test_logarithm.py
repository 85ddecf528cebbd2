from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rwgm.exact.logarithm import enclose, enclose_log, log


@given(st.integers(2, 10**6), st.sampled_from(["e", "2", "10"]), st.integers(3, 40))
def test_the_enclosure_holds_the_logarithm(n, base, digits):
    with mpmath.workdps(90):
        truth = Fraction(str(mpmath.log(n) / (1 if base == "e" else mpmath.log(int(base)))))
    low, high = enclose_log(n, base, digits)
    assert low < truth < high < low * (1 + Fraction(500, 10**digits))


def test_a_comparison_far_below_float_precision():
    close = Fraction("0.693147180559945309417232121458176568")  # ln 2, cut off
    assert close < log(2) < close + Fraction(1, 10**36)
    assert 3 - log(2) ** 2 < 3 - close**2
    low, high = enclose(1 - 2 * log(2))
    assert low < 1 - 2 * close < high < 0


def test_equal_sides_are_equal():
    x = 1 + log(3)
    assert (x**3 - x * x * x, x - log(3)) == (0, 1)
    assert x <= x * 1
    assert not x < x
    assert [log(1), log(1, "2"), log(8, "2"), log(1000, "10")] == [0, 0, 3, 3]
    with pytest.raises(TypeError, match="two different"):
        log(2) + log(3)
