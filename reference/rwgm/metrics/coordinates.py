"""Points with coordinates: Manhattan distance, and Euclidean distance rounded up."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from math import isqrt, lcm
from typing import TYPE_CHECKING, TypeAlias

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.numbers import Numeral, exact, is_normal, readable, whole
from rwgm.metrics.arguments import wrong_kind
from rwgm.metrics.labels import is_numpy_scalar
from rwgm.paper.metric import Metric

Vector: TypeAlias = tuple[Fraction, ...]
_NO_COORDINATES = str, bytes, Mapping, Set  # although they can be looped over


def vector(value: object, dimension: int) -> Vector:
    """The value as a tuple of `dimension` fractions. Raises `InputError` if it is no such point."""
    if type(value) is tuple:
        if len(value) == dimension and value and all(map(is_normal, value)):
            return value
    elif (
        isinstance(value, _NO_COORDINATES)
        or not isinstance(value, Iterable)
        or is_numpy_scalar(value)
    ):
        raise InputError(f"a point is a list of numbers, not {brief(value)}")
    coordinates = tuple(map(exact, value))
    if not coordinates or len(coordinates) != dimension:
        wanted = dimension or "at least 1"
        shown = ", ".join(map(readable, coordinates))
        raise InputError(f"[{shown[:60]}] has {len(coordinates)} coordinates, not {wanted}")
    return coordinates


def _differences(a: Vector, b: Vector) -> list[tuple[int, int]]:
    """a − b on each axis, as a numerator and a denominator. Lowest terms would be slower."""
    differences = []
    try:
        for x, y in zip(a, b, strict=True):
            # A fraction needs no reading, but its parts may be NumPy's narrow integers.
            p, q = (x if type(x) is Fraction else exact(x)).as_integer_ratio()
            r, s = (y if type(y) is Fraction else exact(y)).as_integer_ratio()
            differences.append((int(p) * int(s) - int(r) * int(q), int(q) * int(s)))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(
            f"the points must be equally long lists of numbers, not {brief(a)} and {brief(b)}"
        ) from None
    return differences


def extent(axes: Iterable[Sequence[Fraction]]) -> Fraction:
    """The longest side of the box around some points, given their coordinates axis by axis.

    It is 1 if the points all coincide.
    """
    sides = []
    for axis in axes:
        numerators: dict[int, list[int]] = defaultdict(list)  # integers compare much faster
        for p, q in map(Fraction.as_integer_ratio, axis):
            numerators[q].append(p)
        lowest = min(Fraction(min(ps), q) for q, ps in numerators.items())
        highest = max(Fraction(max(ps), q) for q, ps in numerators.items())
        sides.append(highest - lowest)
    return max(sides) or Fraction(1)


def _valid_dimension(value: object, example: str) -> int:
    """The value as a Python integer that counts coordinates. A refusal shows the example call.

    0 is let through, so that a file's point without coordinates is refused with its place.
    """
    with suppress(InputError):
        return whole(value, "dimension", least=0)
    raise wrong_kind("dimension", value, "the number of coordinates", example)


def valid_resolution(value: object) -> Fraction:
    """The value as a positive fraction, the step to which distances are rounded up. Or refuse."""
    with at("resolution"):
        resolution = exact(value)
        if resolution <= 0:
            raise InputError(f"it must be positive, not {readable(resolution)}")
        return resolution


@dataclass(frozen=True)
class Manhattan(Metric):
    """The sum of the absolute differences of the coordinates.

    A point is a sequence of `dimension` numbers.
    """

    dimension: int = 2

    def __post_init__(self) -> None:
        object.__setattr__(self, "dimension", _valid_dimension(self.dimension, "Manhattan(3)"))

    def distance(self, a: Vector, b: Vector, /) -> Fraction:
        return sum((Fraction(abs(p), q) for p, q in _differences(a, b)), Fraction())

    def point(self, value: object, /) -> Vector:
        return vector(value, self.dimension)


@dataclass(frozen=True)
class Euclidean(Metric):
    """Straight-line distance, rounded up to a multiple of `resolution`.

    A point is a sequence of `dimension` numbers. Rounding up keeps the triangle inequality;
    rounding to the nearest would not.

    >>> Euclidean(resolution="0.01").distance((0, 0), (1, 1))
    Fraction(71, 50)
    """

    dimension: int = 2
    resolution: Fraction = Fraction(1, 10**9)

    if TYPE_CHECKING:  # the constructor takes any numeral, and keeps a fraction

        def __init__(self, dimension: int = 2, resolution: Numeral = ...) -> None: ...

    def __post_init__(self) -> None:
        example = "Euclidean(3, resolution='0.01')"
        object.__setattr__(self, "dimension", _valid_dimension(self.dimension, example))
        object.__setattr__(self, "resolution", valid_resolution(self.resolution))

    def distance(self, a: Vector, b: Vector, /) -> Fraction:
        # The squared distance is square / denominator², in integers for speed.
        square, denominator = 0, 1
        for p, q in _differences(a, b):
            common = lcm(denominator, q)
            square = square * (common // denominator) ** 2 + (p * (common // q)) ** 2
            denominator = common
        step_p, step_q = self.resolution.as_integer_ratio()
        steps_squared = -(-square * step_q**2 // (denominator * step_p) ** 2)  # rounded up
        steps = isqrt(steps_squared - 1) + 1 if steps_squared else 0  # its root, rounded up
        return Fraction(steps * step_p, step_q)

    def point(self, value: object, /) -> Vector:
        return vector(value, self.dimension)


def default_resolution(servers: Sequence[Vector]) -> Fraction:
    """10⁻⁹ of the longest side of the box around the servers, rounded down to a power of ten."""
    side = extent(zip(*servers, strict=True))
    exponent = Decimal(side.numerator).adjusted() - Decimal(side.denominator).adjusted()
    if Fraction(10) ** exponent > side:
        exponent -= 1
    return Fraction(10) ** (exponent - 9)
