"""Great-circle distance, rounded up and decided in integers, so that every machine agrees.

Cosines are computed in fixed point, with more bits until a comparison is certain. That always
ends: the angle between points given in rational degrees has an algebraic cosine, and a rational
number of radians other than 0 has not.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from rwgm.exact.errors import InputError
from rwgm.exact.numbers import readable
from rwgm.metrics.coordinates import Vector, valid_resolution, vector
from rwgm.paper.metric import Metric

RADIUS = Fraction("6371008.8")
_BITS = 128


def _cos(angle: int, bits: int) -> int:
    """cos(angle / 2^bits)·2^bits by its series, for angles up to 5."""
    square, term, total, k = angle * angle >> bits, 1 << bits, 0, 0
    while term:
        total += -term if k % 4 else term
        k += 2
        term = (term * square >> bits) // (k * (k - 1))
    return total


@cache
def _right_angle(bits: int) -> int:
    """x + cos x converges to π/2, and triples its correct digits each time."""
    angle = 3 << (bits - 1)
    for _ in range(bits.bit_length()):
        angle += _cos(angle, bits)
    return angle


@lru_cache(maxsize=2**14)
def _direction(point: Vector, bits: int) -> tuple[int, int, int]:
    quarter = _right_angle(bits)
    lat, lon = (quarter * x.numerator // (90 * x.denominator) for x in point)
    ring = _cos(lat, bits)
    x, y = ring * _cos(lon, bits) >> bits, ring * _cos(quarter - lon, bits) >> bits
    return x, y, _cos(quarter - lat, bits)


def _is_within(a: Vector, b: Vector, arc: Fraction, bits: int = _BITS) -> bool:
    """Whether two different points are at most this many radians apart."""
    error = bits << 10  # each of under `bits` terms is off by a few units, in a few sums
    angle, half_turn = (arc.numerator << bits) // arc.denominator, 2 * _right_angle(bits)
    if angle > half_turn + error:
        return True
    (x, y, z), (u, v, w) = _direction(a, bits), _direction(b, bits)
    gap = (x * u + y * v + z * w >> bits) - _cos(angle, bits)
    if abs(gap) > error and angle < half_turn - error:
        return gap > 0
    return _is_within(a, b, arc, 2 * bits)


def _guess(a: Vector, b: Vector) -> Fraction:
    """The angle in floating point, as a place to start."""
    u, v = _direction(a, _BITS), _direction(b, _BITS)
    chords = (math.hypot(*(x + sign * y for x, y in zip(u, v, strict=True))) for sign in (-1, 1))
    return Fraction(2 * math.atan2(*chords))


@dataclass(frozen=True)
class Geo(Metric):
    """Metres on a sphere of radius 6,371,008.8 m. A point is (latitude, longitude) in degrees.

    >>> earth = Geo()
    >>> float(earth.distance(earth.point([0, 179.5]), earth.point([0, -179.5])))
    111195.081
    """

    resolution: Fraction = Fraction(1, 1000)

    def __post_init__(self) -> None:
        object.__setattr__(self, "resolution", valid_resolution(self.resolution))

    def distance(self, a: Vector, b: Vector, /) -> Fraction:
        a, b = self.point(a), self.point(b)
        if a == b:
            return Fraction()
        tick = self.resolution / RADIUS
        enough = math.ceil(_guess(a, b) / tick)
        short = enough - 1
        if short < 0 or _is_within(a, b, short * tick) or not _is_within(a, b, enough * tick):
            short, enough = 0, math.ceil(4 / tick)
        while enough - short > 1:
            middle = (short + enough) // 2
            short, enough = (short, middle) if _is_within(a, b, middle * tick) else (middle, enough)
        return enough * self.resolution

    def point(self, value: object, /) -> Vector:
        """Each place has one spelling: the poles lie at longitude 0, the date line at 180."""
        latitude, longitude = vector(value, 2)
        if abs(latitude) > 90:
            raise InputError(f"latitude {readable(latitude)} is out of range: −90 to 90")
        if not -180 <= longitude <= 360:
            raise InputError(f"longitude {readable(longitude)} is out of range: −180 to 360")
        if abs(latitude) == 90:
            return latitude, Fraction()
        return latitude, longitude if -180 < longitude <= 180 else 180 - (180 - longitude) % 360
