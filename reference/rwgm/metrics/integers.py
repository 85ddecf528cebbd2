"""Fractions as arrays of integers: machine words where they fit, Python's own where not."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Integers: TypeAlias = NDArray[Any]

WORD = 2**59  # leaves room to add a few such numbers


def scaled(values: Sequence[Fraction]) -> tuple[Integers, int]:
    """The numerators over the least common denominator, and that denominator."""
    scale = lcm(*{value.denominator for value in values})
    whole = [value.numerator * (scale // value.denominator) for value in values]
    return np.array(whole, np.int64 if max(map(abs, whole), default=0) < WORD else object), scale


def times(values: Integers, factor: int) -> Integers:
    """The product, in Python's integers if it would not fit a word."""
    if values.dtype != object and max(1, int(np.abs(values).max(initial=0))) * factor >= WORD:
        values = values.astype(object)
    return values * factor
