"""Coordinates that stand for "unknown", such as 0, 0 among the points of one city."""

import re
from collections.abc import Sequence
from functools import cache

from rwgm.metrics.coordinates import Vector
from rwgm.metrics.geo import Geo
from rwgm.paper.metric import Line, Metric, Point

FAR = 30  # times the extent of the other points
LEAST_OTHERS = 4  # distinct points, for their extent to mean something
OPEN_SEA = 3  # degrees; there is no land so near to 0, 0


def as_vector(point: Point, metric: Metric) -> Vector:
    """The point as a tuple of coordinates. A point of the line becomes a tuple of one."""
    return (point,) if isinstance(metric, Line) else point


def _is_usual(point: Vector) -> bool:
    """Whether the coordinates are all one usual mark: 0 or −1 for two or more, or 999, −9999, …."""
    first = point[0]
    if first.denominator != 1 or any(x != first for x in point[1:]) or abs(first) > 10**12:
        return False
    return (len(point) > 1 and first in (0, -1)) or bool(re.fullmatch("-?999+", str(first)))


class Placeholders:
    """Knows a placeholder by its usual value, and by how far it is from these other points.

    The origin of a plane may well be a real place, so it counts only if `with_doubtful`.
    """

    def __init__(
        self, metric: Metric, others: Sequence[Point], *, with_doubtful: bool = False
    ) -> None:
        self._with_origin = with_doubtful or isinstance(metric, Geo)
        self._metric = metric
        self._others = others
        self._is_far = cache(self._is_far_from_the_others)

    def __contains__(self, point: Point) -> bool:
        vector = as_vector(point, self._metric)
        is_suspect = _is_usual(vector) and (self._with_origin or vector[0] not in (0, -1))
        return is_suspect and self._is_far(vector)

    def _is_far_from_the_others(self, point: Vector) -> bool:
        """Whether the point is nowhere near those of the others that have no usual value."""
        vectors = {as_vector(other, self._metric) for other in self._others}
        real = [vector for vector in vectors if not _is_usual(vector)]
        nearest = min(
            (max(abs(x - y) for x, y in zip(point, other, strict=True)) for other in real),
            default=0,
        )
        if isinstance(self._metric, Geo):
            are_measured = any(x.denominator > 1 for other in real for x in other)
            return are_measured and nearest > OPEN_SEA
        if len(real) < LEAST_OTHERS:
            return False
        extent = max(max(axis) - min(axis) for axis in zip(*real, strict=True))
        return bool(nearest > FAR * extent)
