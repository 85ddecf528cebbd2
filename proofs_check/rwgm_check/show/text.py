"""Numbers as text."""

from decimal import Context, Decimal
from fractions import Fraction

from rwgm.exact.numbers import written

_LONGEST_FRACTION = 200


def decimal(value: Fraction | int, digits: int = 7) -> str:
    """The value as a decimal of so many significant digits, with an exponent if it is extreme."""
    context = Context(prec=digits)
    rounded = context.divide(Decimal(value.numerator), Decimal(value.denominator))
    notation = "f" if -7 < rounded.adjusted() < 16 else "e"
    return format(rounded.normalize(context), notation)


def number(value: Fraction | int) -> str:
    """The value as an exact fraction with its decimal beside it; the decimal alone if it is long.

    >>> number(Fraction(79, 6)), number(Fraction(57, 2)), number(16)
    ('79/6 ≈ 13.16667', '57/2 = 28.5', '16')
    """
    exact = written(value)
    rounded = decimal(value)
    if len(exact) > _LONGEST_FRACTION:
        return f"≈ {rounded} (--json gives all digits)"
    if value.denominator == 1:
        return exact
    sign = "=" if Fraction(rounded) == value else "≈"
    return f"{exact} {sign} {rounded}"


def worst_ratio(ratio: Fraction | None, *, pays: bool) -> str:
    """A competitive ratio, or why there is none. `pays`: whether the algorithm ever does."""
    if ratio:
        return number(ratio)
    return "unbounded: it pays when the optimum is 0" if pays else "none: every optimum is 0"
