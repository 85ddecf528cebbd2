"""Searches among points with coordinates, by a k-d tree. Floats narrow; exact distances settle.

Each point has a *vector* of floats. The points are shifted and scaled to an extent of about 1, and
those of the globe go on the unit sphere. A *length* is the float distance between two vectors,
which on the globe is the chord. A *distance* is always the metric's own, and exact.

Every length comes with a *slack* that is far above its rounding error. What lies within the slack
of a threshold is handed to the metric, so no answer depends on how floats round.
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

_HUGE = 1e140  # beyond this, or below its inverse, squares leave the range of floats


def has_coordinates(metric: Metric) -> bool:
    """Whether the metric is exactly Line, Manhattan, Euclidean or Geo, which a k-d tree can search.

    Subclasses do not count, as they may measure distances otherwise.
    """
    return type(metric) in (Line, Manhattan, Euclidean, Geo)


def axes(metric: Metric, points: Sequence[Point]) -> list[Sequence[Fraction]]:
    """The points' first coordinates, their second ones, and so on."""
    return [points] if isinstance(metric, Line) else [*zip(*points, strict=True)]


def _capped_quotient(numerator: int, denominator: int) -> float:
    """The quotient as a float, or ±`_HUGE` if it is far larger than that."""
    if numerator.bit_length() - denominator.bit_length() > 470:
        return _HUGE if numerator > 0 else -_HUGE  # its slack then covers every point
    return numerator / denominator


class KDTreeSearch:
    """Exact searches among sites with coordinates."""

    def __init__(self, metric: Metric, points: Sequence[Point]) -> None:
        self.metric = metric
        self.points = points
        self._norm = 1 if isinstance(metric, Line | Manhattan) else 2
        self._origin = [coordinate for (coordinate,) in axes(metric, points[:1])]
        self._unit = RADIUS if isinstance(metric, Geo) else extent(axes(metric, points))
        # Two of the metrics round each distance up to a multiple of their resolution.
        self._resolution = metric.resolution if isinstance(metric, Euclidean | Geo) else Fraction()
        self._float_resolution = self._in_units(self._resolution)
        self._vectors = self._to_vectors(points)
        self._relative_slack = 1e-14 * (self._vectors.shape[1] + 2)
        self._tree = cKDTree(self._vectors)
        self._sites_in_tree = np.arange(len(points))
        self._is_removed = np.zeros(len(points), bool)
        self._wasted = 0  # how often `nearest` has met a removed site since the tree was built

    def _to_vectors(self, points: Sequence[Point]) -> Floats:
        """The points' vectors, one to a row. They are shifted and scaled before any rounding."""
        if isinstance(self.metric, Geo):
            lat, lon = np.radians(np.array(points, float)).T
            return np.stack([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)], 1)
        # (p/q − r/s) / (u/v), in integers, as fractions would take far longer.
        u, v = self._unit.as_integer_ratio()
        origin = map(Fraction.as_integer_ratio, self._origin)
        columns = [
            [
                _capped_quotient((p * s - r * q) * v, q * s * u)
                for p, q in map(Fraction.as_integer_ratio, axis)
            ]
            for axis, (r, s) in zip(axes(self.metric, points), origin, strict=True)
        ]
        return np.array(columns).T.copy()

    def _in_units(self, distance: Fraction) -> float:
        """The distance as a float, on the vectors' scale."""
        return _capped_quotient(*(distance / self._unit).as_integer_ratio())

    def _slack(self, vectors: Floats, length: Floats | float) -> Floats:
        """For each vector, the slack of this length from it."""
        slack: Floats = self._relative_slack * (np.abs(vectors).sum(axis=-1) + length) + 1 / _HUGE
        return slack

    def _threshold(self, radius: Fraction) -> float:
        """The length that corresponds to this radius."""
        if self._resolution:
            radius -= radius % self._resolution
        length = self._in_units(radius)
        if isinstance(self.metric, Geo):  # from the arc to its chord
            return 2 * math.sin(min(length, math.pi) / 2)
        return length

    def _lengths(self, a: Floats, b: Floats) -> Floats:
        """The lengths between the vectors of a and of b, row by row. Either may be one row."""
        gaps = a - b
        if self._norm == 1:
            return cast(Floats, np.einsum("...i->...", np.abs(gaps)))
        return cast(Floats, np.sqrt(np.einsum("...i,...i->...", gaps, gaps)))

    def _distance(self, i: int, j: int) -> Fraction:
        """The distance between the sites i and j."""
        return self.metric.distance(self.points[i], self.points[j])

    def _pairs_within(
        self, sites: Indices, tree: cKDTree, reach: Floats
    ) -> tuple[Indices, Indices]:
        """Pair each of the sites with every vector of `tree` within its own length in `reach`.

        Returns two arrays with an entry for each pair: the site, and the index in `tree`.
        """
        vectors = self._vectors[sites]
        found = tree.query_ball_point(vectors, reach, p=self._norm, return_sorted=False)
        counts = np.fromiter(map(len, found), np.intp, len(sites))
        return np.repeat(sites, counts), np.fromiter(chain.from_iterable(found), np.intp)

    @cached_property
    def least_distance(self) -> Fraction:
        """The least distance between two sites, or 1 if there is only one."""
        if len(self.points) == 1:
            return Fraction(1)
        two_nearest, _ = self._tree.query(self._vectors, k=2, p=self._norm)
        to_neighbour = np.asarray(two_nearest)[:, 1]  # the nearest of all is the site itself
        slack = self._slack(self._vectors, to_neighbour)
        upper_bound = (to_neighbour + slack).min()
        candidates = np.flatnonzero(to_neighbour - slack <= upper_bound)
        sites, others = self._pairs_within(candidates, self._tree, upper_bound + slack[candidates])
        return min(self._distance(i, j) for i, j in zip(sites, others, strict=True) if i < j)

    def diameter_exceeds(self, radius: Fraction) -> bool:
        """Whether some two sites are further apart than the radius."""
        vectors = self._vectors
        limit = self._threshold(radius)
        slack = self._slack(vectors, limit)
        # By the triangle inequality, both sites of such a pair are far from the middle.
        from_middle = self._lengths(vectors, (vectors.min(axis=0) + vectors.max(axis=0)) / 2)
        outer = np.flatnonzero(from_middle + from_middle.max() >= limit - 4 * slack.max())
        outer_tree = cKDTree(vectors[outer])
        for i in outer[np.argsort(-from_middle[outer])]:
            safe = limit - slack[i]  # any shorter length is surely within the radius
            if safe > 0:
                near = outer_tree.query_ball_point(
                    vectors[i], safe, p=self._norm, return_length=True
                )
                if near == len(outer):
                    continue
            lengths = self._lengths(vectors[i], vectors[outer])
            far = np.flatnonzero(lengths >= limit - 2 * slack[i])
            furthest_first = outer[far[np.argsort(-lengths[far])]]
            if any(self._distance(i, j) > radius for j in furthest_first):
                return True
        return False

    def first_within(
        self, radius: Fraction, order: Indices, sites: Indices, earliest: Indices
    ) -> Indices:
        """For each of `sites`, the first position in `order` of a site within `radius` of it.

        `order` lists all the sites, ideally at random. `earliest` has a known lower bound on each
        answer, to speed up the search.
        """
        vectors = self._vectors
        limit = self._threshold(radius)
        slack = self._slack(vectors, limit)
        unknown = len(order)
        first = np.full(len(order), unknown)
        # The site at the earliest position is often in range.
        settled = self._lengths(vectors[sites], vectors[order[earliest]]) <= limit - slack[sites]
        settled |= sites == order[earliest]
        first[sites[settled]] = earliest[settled]
        for start in (2**k - 1 for k in range(len(order).bit_length())):
            waiting = sites[(first[sites] == unknown) & (earliest <= 2 * start)]
            if not len(waiting):
                continue
            block = order[start : 2 * start + 1]
            tree = cKDTree(vectors[block], balanced_tree=False)
            reach = limit + slack[waiting]
            cutoff = 1.01 * reach.max()
            to_block, _ = tree.query(vectors[waiting], p=self._norm, distance_upper_bound=cutoff)
            in_reach = to_block <= reach
            paired, offsets = self._pairs_within(waiting[in_reach], tree, reach[in_reach])
            sure = self._lengths(vectors[paired], vectors[block[offsets]]) <= limit - slack[paired]
            sure |= paired == block[offsets]
            np.minimum.at(first, paired[sure], start + offsets[sure])
            for site, offset in zip(paired[~sure], offsets[~sure], strict=True):
                if start + offset < first[site] and self._distance(site, block[offset]) <= radius:
                    first[site] = start + offset
        return first[sites]

    def remove(self, site: int) -> None:
        """Leave the site out of later answers of `nearest`."""
        self._is_removed[site] = True

    def _tie_limit(self, vectors: Floats, least: Floats) -> Floats:
        """For each vector, the greatest length that may still tie with its `least`.

        The margin covers the slack, and the metric's own rounding up of distances.
        """
        return least + 2 * self._slack(vectors, least) + 2 * self._float_resolution

    def nearest(self, point: Point) -> list[int]:
        """All the sites that tie as nearest to the point, removed ones aside."""
        if self._wasted > len(self._sites_in_tree):  # rebuilding now costs no more than was lost
            self._sites_in_tree = np.flatnonzero(~self._is_removed)
            self._tree = cKDTree(self._vectors[self._sites_in_tree])
            self._wasted = 0
        vector = self._to_vectors([point])[0]
        size = len(self._sites_in_tree)
        wanted = 4
        while True:  # ask for ever more neighbours, until the last is too far to tie
            answer = self._tree.query(vector, min(wanted, size), p=self._norm)
            lengths = np.atleast_1d(answer[0])
            found = self._sites_in_tree[np.atleast_1d(answer[1])]
            remains = ~self._is_removed[found]
            if remains.any():
                limit = self._tie_limit(vector, lengths[remains][0])
                if lengths[-1] > limit or wanted >= size:
                    break
            self._wasted += wanted - int(remains.sum())
            wanted *= 4
        candidates: list[int] = found[remains & (lengths <= limit)].tolist()
        if len(candidates) == 1:
            return candidates
        distances = {site: self.metric.distance(point, self.points[site]) for site in candidates}
        least = min(distances.values())
        return [site for site in candidates if distances[site] == least]

    def nearest_each(self, points: Sequence[Point]) -> list[int]:
        """Each point's nearest site, the lowest in a tie. No site may have been removed."""
        vectors = self._to_vectors(points)
        lengths, found = map(np.asarray, self._tree.query(vectors, 2, p=self._norm))
        may_tie = lengths[:, 1] <= self._tie_limit(vectors, lengths[:, 0])
        for k in np.flatnonzero(may_tie).tolist():
            found[k, 0] = min(self.nearest(points[k]))
        return cast(list[int], found[:, 0].tolist())

    def distances_from(self, point: Point) -> tuple[Integers, int]:
        """The distances from the point to all sites, as numerators and a denominator."""
        vector = self._to_vectors([point])[0]
        resolution = self._float_resolution
        if not 1e-13 * (1 + np.abs(vector).max()) < resolution < 1e13:
            return scaled([self.metric.distance(point, other) for other in self.points])
        lengths = cdist([vector], self._vectors)[0]
        if isinstance(self.metric, Geo):  # the arc, from the chords to the point and its antipode
            lengths = 2 * np.arctan2(lengths, cdist([-vector], self._vectors)[0])
        steps = lengths / resolution
        slack = self._slack(vector, lengths.max()) / resolution
        rounded = np.ceil(steps + slack).astype(np.int64)
        in_doubt = steps - slack <= rounded - 1
        for site in np.flatnonzero(in_doubt).tolist():
            rounded[site] = self.metric.distance(point, self.points[site]) // self._resolution
        return times(rounded, self._resolution.numerator), self._resolution.denominator
