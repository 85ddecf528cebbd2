from fractions import Fraction

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rwgm import Chance, InputError, LimitError, harmonic
from rwgm.exact.chance import Budget, law, outcomes, state_limit
from rwgm.exact.errors import brief
from rwgm.exact.logarithm import enclose, enclose_log, log
from rwgm.exact.numbers import MAX_DIGITS, exact, readable, written
from rwgm.paper.hst import default_lambda


@pytest.mark.parametrize(
    ("value", "expected"),
    [(0.1, "1/10"), (np.int64(7), "7"), (" -.5 ", "-1/2"), ("1E-2", "1/100"), (2**70, str(2**70))],
)
def test_numbers_are_read_exactly(value, expected):
    assert written(exact(value)) == expected


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (True, "not a finite number"),
        (float("nan"), "not a finite number"),
        ("1_000", "not a finite number"),
        ([1], "not a finite number"),
        ("3/0", "divides by zero"),
        (f"1e-{MAX_DIGITS + 1}", "exponent past the limit"),
        ("1" * (MAX_DIGITS + 1), "longer than the limit"),
    ],
)
def test_bad_numbers_are_refused(value, cause):
    with pytest.raises(InputError, match=cause):
        exact(value)


def test_numbers_at_the_limit_are_read():
    assert exact(f"1e{MAX_DIGITS}") == exact("9" * MAX_DIGITS) + 1
    assert readable(Fraction(10**50 + 1, 8)) == "125" + "0" * 47 + ".125"


def test_long_values_are_quoted_briefly():
    assert brief("x" * 58) == repr("x" * 58)
    assert brief("x" * 59) == "'" + "x" * 56 + "..."
    assert brief(10**5000) == "a value too large to show"


def test_harmonic_numbers():
    assert [str(harmonic(m)) for m in (-1, 0, 1, 2, 3)] == ["0", "0", "1", "3/2", "11/6"]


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


def test_default_lambda():
    assert [default_lambda(n) for n in (1, 2, 3, 4, 5, 7, 8)] == [2, 4, 5, 5, 6, 6, 7]


def test_every_kind_of_draw_has_its_law():
    third = Fraction(1, 3)
    assert law(lambda c: c.weighted([1, 0, 2])) == {0: third, 2: 2 * third}
    assert law(lambda c: Chance(c.below).weighted([1, 0, 2])) == {0: third, 2: 2 * third}
    assert law(lambda c: c.randrange(1, 6, 2)) == dict.fromkeys([1, 3, 5], third)
    assert list(law(lambda c: tuple(c.order(3))).values()) == [Fraction(1, 6)] * 6
    assert law(lambda c: c.getrandbits(2)) == dict.fromkeys(range(4), Fraction(1, 4))
    assert Chance(lambda k: k // 4).random() == 0.25
    assert Chance(lambda k: k - 1).random() == 1 - 2**-53


def test_forced_choices_draw_nothing():
    never = Chance(lambda k: pytest.fail("drew"))
    assert (never.below(1), never.weighted([5])) == (0, 0)
    with pytest.raises(InputError, match="below 0"):
        never.below(0)


def test_a_seed_gives_the_same_draws_everywhere():
    assert Chance.seeded(7).order(8) == [6, 7, 2, 4, 0, 3, 1, 5]


def test_the_budget_stops_at_its_limit():
    assert len(list(outcomes(lambda c: c.below(20), Budget(20)))) == 20
    with state_limit(20), pytest.raises(LimitError, match="limit of 20 states"):
        list(outcomes(lambda c: c.below(21)))
    assert Budget().max_states > 20
    with pytest.raises(LimitError):
        Budget(39).spend(2, forecast=400)


def test_outside_randomness_is_noticed():
    calls = iter([2, 1])
    with pytest.raises(InputError, match="randomness besides"):
        list(outcomes(lambda c: c.below(next(calls))))
