"""Points with coordinates: Manhattan distance, and Euclidean distance rounded up."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt, lcm
from typing import TypeAlias

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.numbers import exact, readable
from rwgm.paper.metric import Metric

Vector: TypeAlias = tuple[Fraction, ...]
_UNORDERED = str, bytes, Mapping, Set  # they can be looped over, but are no coordinates


def vector(value: object, dimension: int) -> Vector:
    """So many exact coordinates."""
    if type(value) is tuple:
        if len(value) == dimension and {*map(type, value)} == {Fraction}:
            return value
    elif isinstance(value, _UNORDERED) or not isinstance(value, Iterable):
        raise InputError(f"a point is a list of numbers, not {brief(value)}")
    coordinates = tuple(map(exact, value))
    if not coordinates or len(coordinates) != dimension:
        wanted, shown = dimension or "at least 1", ", ".join(map(readable, coordinates))
        raise InputError(f"[{shown[:60]}] has {len(coordinates)} coordinates, not {wanted}")
    return coordinates


def _gaps(a: Vector, b: Vector) -> Iterator[tuple[int, int]]:
    """Each difference as a numerator and a denominator, which is quicker than in lowest terms."""
    for x, y in zip(a, b, strict=True):
        (p, q), (r, s) = exact(x).as_integer_ratio(), exact(y).as_integer_ratio()
        yield p * s - r * q, q * s


def extent(axes: Iterable[Sequence[Fraction]]) -> Fraction:
    """The longest side of the box around these coordinates; 1 if it has none."""
    sides = []
    for axis in axes:
        alike: dict[int, list[int]] = defaultdict(list)  # integers compare much faster
        for p, q in map(Fraction.as_integer_ratio, axis):
            alike[q].append(p)
        ends = [Fraction(end(tops), q) for q, tops in alike.items() for end in (min, max)]
        sides.append(max(ends) - min(ends))
    return max(sides) or Fraction(1)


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
        return sum((Fraction(abs(p), q) for p, q in _gaps(a, b)), Fraction())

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
        (step, per), top, bottom = self.resolution.as_integer_ratio(), 0, 1
        for p, q in _gaps(a, b):
            common = lcm(bottom, q)
            top, bottom = top * (common // bottom) ** 2 + (p * (common // q)) ** 2, common
        square = -(-top * per**2 // (bottom * step) ** 2)  # in steps, rounded up
        return Fraction(step * (isqrt(square - 1) + 1 if square else 0), per)

    def point(self, value: object, /) -> Vector:
        return vector(value, self.dimension)


def default_resolution(servers: Sequence[Vector]) -> Fraction:
    """10⁻⁹ of the longest side of the box around the servers, rounded down to a power of ten."""
    side = extent(zip(*servers, strict=True))
    exponent = Decimal(side.numerator).adjusted() - Decimal(side.denominator).adjusted()
    return Fraction(10) ** (exponent - (Fraction(10) ** exponent > side) - 9)
