"""Great-circle distance, rounded up and decided in integers, so that every machine agrees.

Cosines are computed in fixed point, with more bits until a comparison is certain. That always
ends: the angle between points given in rational degrees has an algebraic cosine, and a rational
number of radians other than 0 has not. In *fixed point*, x is held as an integer near x·2^bits.
"""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from rwgm.exact.errors import InputError
from rwgm.exact.numbers import Numeral, readable
from rwgm.metrics.coordinates import Vector, valid_resolution, vector
from rwgm.paper.metric import Metric

RADIUS = Fraction("6371008.8")  # the Earth's mean, in metres
_BITS = 128


def _cos(angle: int, bits: int) -> int:
    """The cosine of an angle of up to 5 radians, both in fixed point."""
    square = angle * angle >> bits
    term = 1 << bits
    total = 0
    power = 0
    while term:
        total += -term if power % 4 else term
        power += 2
        term = (term * square >> bits) // (power * (power - 1))
    return total


@cache
def _right_angle(bits: int) -> int:
    """π/2 in fixed point. Each step from x to x + cos x triples the correct digits."""
    angle = 3 << (bits - 1)
    for _ in range(bits.bit_length()):
        angle += _cos(angle, bits)
    return angle


@lru_cache(maxsize=2**14)
def _unit_vector(point: Vector, bits: int) -> tuple[int, int, int]:
    """The x, y and z, in fixed point, of a latitude and a longitude on the sphere of radius 1."""
    right_angle = _right_angle(bits)
    lat, lon = (right_angle * x.numerator // (90 * x.denominator) for x in point)
    cos_lat = _cos(lat, bits)
    x = cos_lat * _cos(lon, bits) >> bits
    y = cos_lat * _cos(right_angle - lon, bits) >> bits
    z = _cos(right_angle - lat, bits)
    return x, y, z


def _is_within(a: Vector, b: Vector, radians: Fraction, bits: int = _BITS) -> bool:
    """Whether two different points are at most this many radians apart."""
    error = bits << 10  # each of under `bits` terms is off by a few units, in a few sums
    angle = (radians.numerator << bits) // radians.denominator
    half_turn = 2 * _right_angle(bits)
    if angle > half_turn + error:
        return True
    x, y, z = _unit_vector(a, bits)
    u, v, w = _unit_vector(b, bits)
    cos_between = (x * u + y * v + z * w) >> bits
    excess = cos_between - _cos(angle, bits)
    if abs(excess) > error and angle < half_turn - error:
        return excess > 0
    return _is_within(a, b, radians, 2 * bits)


def _approximate_angle(a: Vector, b: Vector) -> Fraction:
    """The radians between two points by floating point, as a start for the exact search."""
    axes = list(zip(_unit_vector(a, _BITS), _unit_vector(b, _BITS), strict=True))
    chord = math.hypot(*(x - y for x, y in axes))
    chord_to_antipode = math.hypot(*(x + y for x, y in axes))
    return Fraction(2 * math.atan2(chord, chord_to_antipode))


@dataclass(frozen=True)
class Geo(Metric):
    """Great-circle distance in metres, rounded up to a multiple of `resolution`.

    A point is (latitude, longitude) in degrees, on a sphere of radius 6,371,008.8 m.

    >>> earth = Geo()
    >>> float(earth.distance(earth.point([0, 179.5]), earth.point([0, -179.5])))
    111195.081
    """

    resolution: Fraction = Fraction(1, 1000)

    if TYPE_CHECKING:  # the constructor takes any numeral, and keeps a fraction

        def __init__(self, resolution: Numeral = ...) -> None: ...

    def __post_init__(self) -> None:
        object.__setattr__(self, "resolution", valid_resolution(self.resolution))

    def distance(self, a: Vector, b: Vector, /) -> Fraction:
        a, b = self.point(a), self.point(b)
        if a == b:
            return Fraction()
        # Search for the least number of steps that reaches from a to b. The guess is mostly right.
        step = self.resolution / RADIUS  # in radians
        enough = math.ceil(_approximate_angle(a, b) / step)
        too_few = enough - 1
        if too_few < 0 or _is_within(a, b, too_few * step) or not _is_within(a, b, enough * step):
            too_few = 0
            enough = math.ceil(4 / step)  # as 4 > π
        while enough - too_few > 1:
            middle = (too_few + enough) // 2
            if _is_within(a, b, middle * step):
                enough = middle
            else:
                too_few = middle
        return enough * self.resolution

    def point(self, value: object, /) -> Vector:
        """The value as an exact (latitude, longitude), or `InputError` if it is out of range.

        Each place has one form: longitude is above −180 and at most 180, and is 0 at the poles.
        """
        latitude, longitude = vector(value, 2)
        if abs(latitude) > 90:
            raise InputError(f"latitude {readable(latitude)} is out of range: −90 to 90")
        if not -180 <= longitude <= 360:
            raise InputError(f"longitude {readable(longitude)} is out of range: −180 to 360")
        if abs(latitude) == 90:
            return latitude, Fraction()
        if not -180 < longitude <= 180:
            longitude = 180 - (180 - longitude) % 360
        return latitude, longitude
