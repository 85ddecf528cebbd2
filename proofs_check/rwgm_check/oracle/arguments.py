"""Checks of the numbers that a user gives the oracle.

Every comparison with NaN is false, so a NaN that got in would switch a check off unnoticed.
"""

from math import inf
from numbers import Real
from typing import Any

from rwgm import InputError
from rwgm.exact.errors import brief


def _is_between(value: Any, least: float, most: float) -> bool:
    """Whether the value is a real number from `least` to `most`, which NaN is not."""
    is_real = isinstance(value, Real) and not isinstance(value, bool)
    return is_real and bool(least <= value <= most)


def bias_as_probability(percentage_points: float) -> float:
    """Convert a bias, the error in a probability that sampling must detect, from percent to 0–1.

    Raise `InputError` unless it is from 0.1 to 14 percentage points.
    """
    if not _is_between(percentage_points, 0.1, 14):
        raise InputError(
            f"bias: it must be from 0.1 to 14 percentage points, not {brief(percentage_points)}"
        )
    return float(percentage_points) / 100


def require_at_least(name: str, value: float, least: float, *, finite: bool = True) -> None:
    """Raise `InputError` if the value is no number, is below `least`, or is infinite and `finite`.

    `name` is what the message calls the value.
    """
    if not _is_between(value, least, inf) or (finite and value == inf):
        wanted = "a finite number" if finite else "a number"
        raise InputError(f"{name}: it must be {wanted} of at least {least:g}, not {brief(value)}")
