"""Exact numbers: reading them, and writing them."""

import re
import sys
from collections import defaultdict
from collections.abc import Iterable
from decimal import Context, Decimal
from fractions import Fraction
from math import floor, inf
from numbers import Rational, Real
from typing import Any, TypeAlias, TypeGuard

from rwgm.exact.errors import InputError, at, brief

#: A number as users may give it, such as 4, Fraction(5, 2) or "5/2".
Numeral: TypeAlias = Fraction | int | float | str

MAX_DIGITS = 4000
_NUMERAL = re.compile(r"[+-]?(\d+/\d+|(\d+\.?\d*|\.\d+)([eE](?P<exponent>[+-]?\d+))?)", re.ASCII)
_DECIMAL = re.compile(r"(-?\d{1,40})(?:\.(\d{1,40}))?(?:[eE]([+-]?\d\d?))?", re.ASCII)


def plain_decimal(text: str) -> tuple[int, int] | None:
    """A short number such as -12.5 or 1e-3, as (numerator, denominator). None for other text.

    So -12.5 gives (-125, 10). This is several times quicker than `Fraction`, and most numbers in
    files are such.
    """
    if not (parts := _DECIMAL.fullmatch(text)):
        return None
    units, decimals, exponent = parts.groups("")
    numerator = int(units + decimals)
    places = len(decimals) - int(exponent or 0)
    return (numerator, 10**places) if places >= 0 else (numerator * 10**-places, 1)


def is_normal(value: object) -> TypeGuard[Fraction]:
    """Whether the value is a plain `Fraction` of Python's own integers.

    A `Fraction` may also hold NumPy's integers, which are 64 bits wide and overflow in silence.
    """
    if type(value) is not Fraction:
        return False
    numerator, denominator = value.as_integer_ratio()
    return type(numerator) is int and type(denominator) is int


def exact(value: object) -> Fraction:
    """Read a number without rounding. A float stands for the decimal that it prints as.

    >>> exact("79/6"), exact(0.1), exact("1e3")
    (Fraction(79, 6), Fraction(1, 10), Fraction(1000, 1))
    """
    if type(value) not in (float, str):  # asking an abstract class takes long
        if is_normal(value):
            return value
        if isinstance(value, Rational) and not isinstance(value, bool):
            return Fraction(int(value.numerator), int(value.denominator))
    text = "" if isinstance(value, (list, tuple, dict)) else str(value).strip()
    if ratio := plain_decimal(text):
        return Fraction(*ratio)
    if len(text) > MAX_DIGITS:
        raise InputError(f"{brief(value)} is longer than the limit of {MAX_DIGITS} characters")
    if not (numeral := _NUMERAL.fullmatch(text)):
        raise InputError(f'{brief(value)} is not a finite number such as 4, 0.25 or "5/2"')
    if abs(int(numeral["exponent"] or 0)) > MAX_DIGITS:
        raise InputError(f"{brief(value)} has an exponent past the limit of ±{MAX_DIGITS}")
    try:
        return Fraction(text)
    except ZeroDivisionError:
        raise InputError(f"{brief(value)} divides by zero") from None


def binary_value(value: Any) -> Fraction | None:
    """The value that a finite number holds, or None if it is no such number. Nothing is rounded.

    >>> binary_value(0.25), binary_value(0.1) == Fraction(1, 10), binary_value("1")
    (Fraction(1, 4), False, None)
    """
    if getattr(value, "shape", None) == ():  # one of NumPy's single values
        value = value.item()
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    try:
        return Fraction(*value.as_integer_ratio())
    except (AttributeError, OverflowError, ValueError):
        return None


def whole(value: object, name: str, *, least: int | None = None) -> int:
    """The value as a Python integer. A refusal calls it by the given name.

    >>> whole(Fraction(6, 2), "runs", least=1)
    3
    """
    number = value if type(value) is int else binary_value(value)
    if number is None or number.denominator != 1:
        raise InputError(f"{name}: it must be a whole number, not {brief(value)}")
    if least is not None and number < least:
        raise InputError(f"{name}: it must be at least {least}, not {written(number)}")
    return number.numerator


def upper_limit(value: Any, name: str) -> int:
    """A limit on some count, rounded down to an integer. Infinity and NaN set no limit.

    >>> upper_limit(1e6, "max_states"), upper_limit(float("inf"), "max_states") > 10**18
    (1000000, True)
    """
    if isinstance(value, str):
        with at(name):
            return floor(exact(value))
    if (number := binary_value(value)) is not None:
        return floor(number)
    if not isinstance(value, Real | Decimal):
        raise InputError(f"{name}: it must be a number, not {brief(value)}")
    return -1 if value == -inf else sys.maxsize


def total(values: Iterable[Fraction]) -> Fraction:
    """The sum of many fractions. Those with one denominator are added as integers, for speed."""
    numerators: dict[int, int] = defaultdict(int)
    for value in values:
        numerator, denominator = value.as_integer_ratio()
        numerators[denominator] += numerator
    return sum((Fraction(p, q) for q, p in numerators.items()), Fraction())


def written(value: Fraction | int) -> str:
    """Write a number as "16" or "79/6". Plain `str` refuses very long ones."""
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    return f"{top}" if bottom == 1 else f"{top}/{bottom}"


def readable(value: Fraction) -> str:
    """Write a number as a decimal where that is exact, and else as a fraction.

    >>> readable(Fraction(181, 2)), readable(Fraction(1, 3))
    ('90.5', '1/3')
    """
    top, bottom = Decimal(value.numerator), Decimal(value.denominator)
    quotient = Context(prec=top.adjusted() + 40).divide(top, bottom)
    return f"{quotient:f}" if Fraction(quotient) == value else written(value)
