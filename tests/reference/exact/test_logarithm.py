from fractions import Fraction

import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rwgm import RwgmError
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


@given(*[st.fractions("1/20", 60, max_denominator=20)] * 2, st.sampled_from(["e", "2", "10"]))
def test_the_laws_of_logarithms_hold(x, y, base):
    whole, parts = log(x * y, base), log(x, base) + log(y, base)
    assert (whole == parts, whole != parts, whole < parts, whole <= parts) == (1, 0, 0, 1)
    assert (whole**2 - parts * parts == 0, bool(whole - parts), len({whole, parts})) == (1, 0, 1)
    assert log(x**3, base) / 3 == log(x, base) != log(x, base) + Fraction(1, 10**60)
    assert (log(x, base) < log(y, base), -log(x, base) < -log(y, base)) == (x < y, x > y)


@pytest.mark.parametrize(
    ("arithmetic", "cause"),
    [
        (lambda x: x**-1, "must be 0, 1, 2"),
        (lambda x: x ** Fraction(1, 2), "must be 0, 1, 2"),
        (lambda x: 1 / x, "cannot divide"),
        (lambda x: x / x, "cannot divide"),
        (lambda x: x / 2.0, "Rational"),
        (lambda x: 0.5 * x, "not an exact number"),
        (lambda x: x < 0.7, "not an exact number"),
        (lambda x: x == 0.7, "not an exact number"),
        (lambda x: x == log(3, "2"), "two different bases"),
        (lambda x: float(x), "must be a string or a real"),
        (lambda x: log(x), "positive int or Fraction"),
        (lambda x: log(0), "positive int or Fraction"),
        (lambda x: log(2.0), "positive int or Fraction"),
        (lambda x: log(3, 2), "to base 2"),
        (lambda x: log((2**61 - 1) ** 2) == 2 * log(2**61 - 1), "cannot factor"),
    ],
)
def test_what_cannot_be_exact_is_refused(arithmetic, cause):
    with pytest.raises((TypeError, RwgmError), match=cause):
        arithmetic(log(2))


def test_a_sign_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr("rwgm.exact.logarithm.MAX_SIGN_DIGITS", 64)
    with pytest.raises(RwgmError, match="agree to 64 digits"):
        assert log(7) > enclose(log(7), 100)[0]
