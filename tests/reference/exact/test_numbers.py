from fractions import Fraction

import numpy as np
import pytest

from rwgm import InputError
from rwgm.exact.errors import brief
from rwgm.exact.numbers import MAX_DIGITS, exact, readable, written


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


def test_a_fraction_of_numpys_integers_is_made_plain():
    large = exact(Fraction(np.int64(2**62), np.int64(3)))
    assert large * large == Fraction(2**124, 9)
