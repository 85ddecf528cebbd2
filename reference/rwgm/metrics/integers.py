"""Fractions as arrays of integers: machine words where they fit, Python's own where not."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[Any]

WORD = 2**59  # the bound on a number in a 64-bit word; it leaves room to add a few


class Scaled(NamedTuple):
    """Fractions over one common denominator."""

    numerators: Integers
    denominator: int


def integers(values: Sequence[int]) -> Integers:
    """The values as an array: of 64-bit words if all are below `WORD`, else of Python integers."""
    fits = min(values, default=0) > -WORD and max(values, default=0) < WORD
    return np.array(values, np.int64 if fits else object)


def from_ratios(ratios: Sequence[tuple[int, int]]) -> Scaled:
    """Put pairs of a numerator and a denominator over their least common denominator."""
    common = lcm(*{q for _, q in ratios})
    return Scaled(integers([p * (common // q) for p, q in ratios]), common)


def scaled(values: Iterable[Fraction]) -> Scaled:
    """Put the fractions over their least common denominator."""
    return from_ratios([value.as_integer_ratio() for value in values])


def stacked(rows: list[Scaled]) -> Scaled:
    """Join n rows of n fractions into a square table over one denominator.

    The list is emptied on the way, to spare the memory.
    """
    common = lcm(*(row.denominator for row in rows))
    table = np.zeros((len(rows), len(rows)), np.int64)
    while rows:
        numerators, denominator = rows.pop()
        numerators = times(numerators, common // denominator)
        if numerators.dtype == object:
            table = table.astype(object, copy=False)
        table[len(rows)] = numerators
    return Scaled(table, common)


def times(values: Integers, factor: int) -> Integers:
    """Multiply an array by a factor, changing to Python's integers if a word would overflow."""
    if factor == 1:
        return values
    if values.dtype != object and max(1, int(np.abs(values).max(initial=0))) * factor >= WORD:
        values = values.astype(object)
    return values * factor
