"""Points with coordinates: Manhattan distance, and Euclidean distance rounded up."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import ceil, isqrt
from typing import TypeAlias

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.numbers import exact, readable
from rwgm.paper.metric import Metric

Vector: TypeAlias = tuple[Fraction, ...]


def vector(value: object, dimension: int) -> Vector:
    """So many exact coordinates."""
    if isinstance(value, str | dict) or not isinstance(value, Iterable):
        raise InputError(f"a point is a list of numbers, not {brief(value)}")
    coordinates = tuple(map(exact, value))
    if not coordinates or len(coordinates) != dimension:
        wanted = dimension or "at least 1"
        raise InputError(f"{brief(value)} has {len(coordinates)} coordinates, not {wanted}")
    return coordinates


def valid_resolution(value: object) -> Fraction:
    """The value as the step to which distances are rounded up."""
    with at("resolution"):
        if (resolution := exact(value)) <= 0:
            raise InputError(f"it must be positive, not {readable(resolution)}")
        return resolution


@dataclass(frozen=True)
class Manhattan(Metric):
    """The sum of the differences of the coordinates."""

    dimension: int = 2

    def distance(self, a: Vector, b: Vector, /) -> Fraction:
        return sum((abs(x - y) for x, y in zip(a, b, strict=True)), Fraction())

    def point(self, value: object, /) -> Vector:
        return vector(value, self.dimension)


@dataclass(frozen=True)
class Euclidean(Metric):
    """Straight-line distance, rounded up to a multiple of the resolution.

    Rounding up keeps the triangle inequality; rounding to the nearest would not.

    >>> Euclidean(resolution="0.01").distance((0, 0), (1, 1))
    Fraction(71, 50)
    """

    dimension: int = 2
    resolution: Fraction = Fraction(1, 10**9)

    def __post_init__(self) -> None:
        object.__setattr__(self, "resolution", valid_resolution(self.resolution))

    def distance(self, a: Vector, b: Vector, /) -> Fraction:
        square = ceil(sum((x - y) ** 2 for x, y in zip(a, b, strict=True)) / self.resolution**2)
        return self.resolution * (isqrt(square - 1) + 1 if square else 0)

    def point(self, value: object, /) -> Vector:
        return vector(value, self.dimension)


def default_resolution(servers: Sequence[Vector]) -> Fraction:
    """10⁻⁹ of the longest side of the box around the servers, rounded down to a power of ten."""
    extent = max(max(axis) - min(axis) for axis in zip(*servers, strict=True)) or Fraction(1)
    exponent = Decimal(extent.numerator).adjusted() - Decimal(extent.denominator).adjusted()
    return Fraction(10) ** (exponent - (Fraction(10) ** exponent > extent) - 9)
