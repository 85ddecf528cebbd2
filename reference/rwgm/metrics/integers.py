"""Fractions as arrays of integers: machine words where they fit, Python's own where not."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[Any]

WORD = 2**59  # leaves room to add a few such numbers


class Scaled(NamedTuple):
    numerators: Integers
    denominator: int


def integers(values: Sequence[int]) -> Integers:
    fits = min(values, default=0) > -WORD and max(values, default=0) < WORD
    return np.array(values, np.int64 if fits else object)


def from_ratios(ratios: Sequence[tuple[int, int]]) -> Scaled:
    """Pairs of a numerator and a denominator, over their least common denominator."""
    scale = lcm(*{bottom for _, bottom in ratios})
    return Scaled(integers([top * (scale // bottom) for top, bottom in ratios]), scale)


def scaled(values: Iterable[Fraction]) -> Scaled:
    return from_ratios([value.as_integer_ratio() for value in values])


def stacked(rows: list[Scaled]) -> Scaled:
    """A square table of these rows. The list is emptied on the way, to spare the memory."""
    scale, table = lcm(*(row.denominator for row in rows)), np.zeros((len(rows),) * 2, np.int64)
    while rows:
        row, denominator = rows.pop()
        if (row := times(row, scale // denominator)).dtype == object:
            table = table.astype(object, copy=False)
        table[len(rows)] = row
    return Scaled(table, scale)


def times(values: Integers, factor: int) -> Integers:
    """The product, in Python's integers if it would not fit a word."""
    if factor == 1:
        return values
    if values.dtype != object and max(1, int(np.abs(values).max(initial=0))) * factor >= WORD:
        values = values.astype(object)
    return values * factor
