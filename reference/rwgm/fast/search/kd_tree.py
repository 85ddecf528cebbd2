"""Points with coordinates in a k-d tree. Floats narrow a search; exact distances settle it.

Every float distance comes with a slack that is far above its rounding error. What lies within the
slack of a threshold is handed to the metric, so no answer depends on how floats round.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import TypeAlias, cast

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import cKDTree
from scipy.spatial.distance import cdist

from rwgm.metrics.coordinates import Euclidean, Manhattan, extent
from rwgm.metrics.geo import RADIUS, Geo
from rwgm.metrics.integers import Integers, scaled, times
from rwgm.paper.metric import Line, Metric, Point

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]

_FAR = 1e140  # beyond this, or below its inverse, squares leave the range of floats


def has_coordinates(metric: Metric) -> bool:
    """A subclass may measure differently, so only the four types themselves count."""
    return type(metric) in (Line, Manhattan, Euclidean, Geo)


def axes(metric: Metric, points: Sequence[Point]) -> list[Sequence[Fraction]]:
    """The points' first coordinates, their second ones, and so on."""
    return [points] if isinstance(metric, Line) else [*zip(*points, strict=True)]


def _quotient(top: int, bottom: int) -> float:
    if top.bit_length() - bottom.bit_length() > 470:
        return _FAR if top > 0 else -_FAR  # its slack then covers every point
    return top / bottom


class Cloud:
    """Distinct points of a metric with coordinates. On the globe, floats measure chords."""

    def __init__(self, metric: Metric, points: Sequence[Point]) -> None:
        self.metric, self.points = metric, points
        self._p = 1 if isinstance(metric, Line | Manhattan) else 2
        self._step = metric.resolution if isinstance(metric, Euclidean | Geo) else Fraction()
        self._origin, self._unit = [x for (x,) in axes(metric, points[:1])], RADIUS
        if not isinstance(metric, Geo):  # shifted and scaled exactly, before any rounding
            self._unit = extent(axes(metric, points))
        self.x = self._places(points)
        self._tick = self._float(self._step)
        self._tolerance = 1e-14 * (self.x.shape[1] + 2)
        self._tree, self._members = cKDTree(self.x), np.arange(len(points))
        self._gone, self._wasted = np.zeros(len(points), bool), 0

    def _places(self, points: Sequence[Point]) -> Floats:
        if isinstance(self.metric, Geo):
            lat, lon = np.radians(np.array(points, float)).T
            return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], 1)
        (u, v), origin = self._unit.as_integer_ratio(), map(Fraction.as_integer_ratio, self._origin)
        columns = [
            [
                _quotient((p * s - r * q) * v, q * s * u)
                for p, q in map(Fraction.as_integer_ratio, axis)
            ]
            for axis, (r, s) in zip(axes(self.metric, points), origin, strict=True)
        ]
        return np.array(columns).T.copy()

    def _float(self, length: Fraction) -> float:
        return _quotient(*(length / self._unit).as_integer_ratio())

    def _slack(self, x: Floats, length: Floats | float) -> Floats:
        slack: Floats = self._tolerance * (np.abs(x).sum(axis=-1) + length) + 1 / _FAR
        return slack

    def _threshold(self, radius: Fraction) -> float:
        """The float length at which the metric's distance passes the radius."""
        length = self._float(radius - radius % self._step if self._step else radius)
        return 2 * math.sin(min(length, math.pi) / 2) if isinstance(self.metric, Geo) else length

    def _lengths(self, a: Floats, b: Floats) -> Floats:
        gaps = a - b
        if self._p == 1:
            return cast(Floats, np.einsum("...i->...", np.abs(gaps)))
        return cast(Floats, np.sqrt(np.einsum("...i,...i->...", gaps, gaps)))

    def _exact(self, i: int, j: int) -> Fraction:
        return self.metric.distance(self.points[i], self.points[j])

    def _pairs(self, among: Indices, tree: cKDTree, reach: Floats) -> tuple[Indices, Indices]:
        """All (point, place in the tree) within each point's reach."""
        found = tree.query_ball_point(self.x[among], reach, p=self._p, return_sorted=False)
        counts = np.fromiter(map(len, found), np.intp, len(among))
        return np.repeat(among, counts), np.fromiter(chain.from_iterable(found), np.intp)

    @cached_property
    def least_distance(self) -> Fraction:
        """Between two of the points; 1 if there is only one."""
        if len(self.points) == 1:
            return Fraction(1)
        gaps = np.asarray(self._tree.query(self.x, k=2, p=self._p)[0])[:, 1]
        slack = self._slack(self.x, gaps)
        most = (gaps + slack).min()
        close = np.flatnonzero(gaps - slack <= most)
        pairs = zip(*self._pairs(close, self._tree, most + slack[close]), strict=True)
        return min(self._exact(i, j) for i, j in pairs if i < j)

    def exceeds(self, radius: Fraction) -> bool:
        """Whether some two points are further apart than this."""
        limit = self._threshold(radius)
        slack = self._slack(self.x, limit)
        from_centre = self._lengths(self.x, (self.x.min(axis=0) + self.x.max(axis=0)) / 2)
        outer = np.flatnonzero(from_centre + from_centre.max() >= limit - 4 * slack.max())
        rim = cKDTree(self.x[outer])
        for i in outer[np.argsort(-from_centre[outer])]:
            inside = max(limit - slack[i], 0)
            if (
                rim.query_ball_point(self.x[i], inside, p=self._p, return_length=True) < len(outer)
                or not inside
            ):
                lengths = self._lengths(self.x[i], self.x[outer])
                far = np.flatnonzero(lengths >= limit - 2 * slack[i])
                if any(self._exact(i, j) > radius for j in outer[far[np.argsort(-lengths[far])]]):
                    return True
        return False

    def first_within(
        self, radius: Fraction, order: Indices, among: Indices, since: Indices
    ) -> Indices:
        """For each of these points, the first place in the order that lies within the radius.

        That place is known to be `since` or later. The order is searched in blocks of doubling
        size. If it is random, the first block with a point in range has only a few.
        """
        n, limit = len(order), self._threshold(radius)
        slack, first = self._slack(self.x, limit), np.full(n, n)
        # The point at that place is often still in range.
        stays = self._lengths(self.x[among], self.x[order[since]]) <= limit - slack[among]
        stays |= among == order[since]
        first[among[stays]] = since[stays]
        for start in (2**k - 1 for k in range(n.bit_length())):
            if not len(waiting := among[(first[among] == n) & (since <= 2 * start)]):
                continue
            block = order[start : 2 * start + 1]
            tree, reach = cKDTree(self.x[block], balanced_tree=False), limit + slack[waiting]
            bound = 1.01 * reach.max()
            hit = tree.query(self.x[waiting], p=self._p, distance_upper_bound=bound)[0] <= reach
            points, places = self._pairs(waiting[hit], tree, reach[hit])
            sure = self._lengths(self.x[points], self.x[block[places]]) <= limit - slack[points]
            sure |= points == block[places]
            np.minimum.at(first, points[sure], start + places[sure])
            for i, k in zip(points[~sure], places[~sure], strict=True):
                if start + k < first[i] and self._exact(i, block[k]) <= radius:
                    first[i] = start + k
        return first[among]

    def remove(self, index: int) -> None:
        """Leave a point out of later answers of `nearest`."""
        self._gone[index] = True

    def nearest(self, point: Point) -> list[int]:
        """The remaining points at the least exact distance."""
        if self._wasted > len(self._members):  # rebuilding now costs no more than was lost
            self._members, self._wasted = np.flatnonzero(~self._gone), 0
            self._tree = cKDTree(self.x[self._members])
        x, size, k = self._places([point])[0], len(self._members), 4
        while True:
            answer = self._tree.query(x, min(k, size), p=self._p)
            lengths, places = np.atleast_1d(answer[0]), np.atleast_1d(answer[1])
            found = self._members[places]
            free = ~self._gone[found]
            if free.any():
                least = lengths[free][0]
                # Rounding up ties distances that are up to one step apart.
                reach = least + 2 * self._slack(x, least) + 2 * self._tick
                if lengths[-1] > reach or k >= size:
                    break
            self._wasted += k - int(free.sum())
            k *= 4
        near: list[int] = found[free & (lengths <= reach)].tolist()
        if len(near) == 1:
            return near
        exact = {i: self.metric.distance(point, self.points[i]) for i in near}
        best = min(exact.values())
        return [i for i in near if exact[i] == best]

    def nearest_each(self, points: Sequence[Point]) -> list[int]:
        """The lowest of `nearest` for each point, while none has been removed."""
        x = self._places(points)
        lengths, found = map(np.asarray, self._tree.query(x, 2, p=self._p))
        close = lengths[:, 1] <= lengths[:, 0] + 2 * self._slack(x, lengths[:, 0]) + 2 * self._tick
        for k in np.flatnonzero(close).tolist():
            found[k, 0] = min(self.nearest(points[k]))
        return cast(list[int], found[:, 0].tolist())

    def row(self, point: Point) -> tuple[Integers, int]:
        """The exact distances to all the points, as numerators and their denominator."""
        x, tick = self._places([point])[0], self._tick
        if not 1e-13 * (1 + np.abs(x).max()) < tick < 1e13:
            return scaled([self.metric.distance(point, other) for other in self.points])
        lengths = cdist([x], self.x)[0]
        if isinstance(self.metric, Geo):
            lengths = 2 * np.arctan2(lengths, cdist([-x], self.x)[0])
        steps, slack = lengths / tick, self._slack(x, lengths.max()) / tick
        ticks = np.ceil(steps + slack).astype(np.int64)
        for j in np.flatnonzero(steps - slack <= ticks - 1).tolist():
            ticks[j] = self.metric.distance(point, self.points[j]) // self._step
        return times(ticks, self._step.numerator), self._step.denominator
