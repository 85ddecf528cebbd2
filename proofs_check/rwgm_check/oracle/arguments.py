"""Checks of the numbers that a user gives the oracle.

Every comparison with NaN is false, so a NaN that got in would switch a check off unnoticed.
"""

from fractions import Fraction

from rwgm import InputError
from rwgm.exact.errors import brief
from rwgm.exact.numbers import binary_value


def bias_as_probability(percentage_points: float) -> float:
    """Convert a bias from percentage points to a probability. Refuse one outside 0.1 to 14."""
    points = binary_value(percentage_points)
    if points is None or not Fraction(1, 10) <= points <= 14:
        raise InputError(
            f"bias: it must be from 0.1 to 14 percentage points, not {brief(percentage_points)}"
        )
    return float(points) / 100


def require_at_least(name: str, value: float, least: float) -> None:
    """Raise `InputError` if the flag with this name is below `least`, or is NaN."""
    if not value >= least:
        raise InputError(f"{name}: it must be a number of at least {least:g}, not {brief(value)}")
