"""The searches that the fast twins need among the servers, for any metric.

Points at distance 0 from each other are one *site*, and a search names the sites by their indices.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import floor
from operator import eq
from typing import TypeAlias, cast

import numpy as np

from rwgm.exact.errors import LimitError
from rwgm.fast.search.kd_tree import Indices, KDTreeSearch, axes, has_coordinates
from rwgm.metrics.graph import Graph
from rwgm.metrics.integers import Integers, Scaled, integers, scaled, stacked
from rwgm.metrics.table import Table
from rwgm.paper.hst import HST, Uniform
from rwgm.paper.metric import Metric, Point

MAX_SITES = 10_000  # all of their distances are kept


class ExhaustiveSearch:
    """Exact searches among distinct points with no coordinates, by the distances to them all."""

    def __init__(self, metric: Metric, points: Sequence[Point]) -> None:
        self.metric = metric
        self.points = points
        self._remains = np.ones(len(points), bool)

    @cached_property
    def _columns(self) -> Indices:
        """Each stored point's index among all the points of the metric, a table or a graph."""
        return np.array([cast(Table, self.metric)._index(point) for point in self.points])

    def distances_from(self, point: Point) -> tuple[Integers, int]:
        """The exact distances from `point` to all stored points, as (numerators, denominator)."""
        metric = self.metric
        if type(metric) is Table or type(metric) is Graph:
            row, denominator = metric._distances_from(point)
            numerators = row if isinstance(row, np.ndarray) else integers(row)
            return numerators[self._columns], denominator
        if type(metric) is HST or type(metric) is Uniform:  # spares a contract for each site
            leaf = metric.leaf(point)
            common_depths = (
                sum(takewhile(bool, map(eq, leaf, metric.leaf(other)))) for other in self.points
            )
            return scaled([metric.turn_cost(metric.height - depth) for depth in common_depths])
        return scaled([metric.distance(point, other) for other in self.points])

    @cached_property
    def _table(self) -> Scaled:
        """The distances between all the stored points, as (matrix of numerators, denominator)."""
        return stacked([Scaled(*self.distances_from(point)) for point in self.points])

    @cached_property
    def least_distance(self) -> Fraction:
        """The least distance between two of the stored, distinct points; 1 if there is only one."""
        table, denominator = self._table
        to_earlier = (int(table[site, :site].min()) for site in range(1, len(table)))
        return Fraction(min(to_earlier, default=denominator), denominator)

    @cached_property
    def _diameter(self) -> Fraction:
        """The greatest distance between two of the stored points."""
        table, denominator = self._table
        return Fraction(int(table.max()), denominator)

    def diameter_exceeds(self, radius: Fraction) -> bool:
        """Whether some two of the stored points are further apart than the radius."""
        return self._diameter > radius

    def first_within(
        self, radius: Fraction, order: Indices, sites: Indices, earliest: Indices
    ) -> Indices:
        """For each of `sites`, the first position in `order` whose point is within `radius` of it.

        Both hold indices of stored points, and `order` lists them all. `earliest`, a lower bound on
        each answer, is ignored: it helps only the k-d tree's version.
        """
        table, denominator = self._table
        is_within = table <= floor(radius * denominator)
        first: Indices = is_within[np.ix_(sites, order)].argmax(axis=1)
        return first

    def remove(self, site: int) -> None:
        """Leave the stored point of index `site` out of later answers of `nearest`."""
        self._remains[site] = False

    def nearest(self, point: Point) -> list[int]:
        """The indices of all stored points that tie as nearest to `point`, removed ones aside."""
        distances, _ = self.distances_from(point)
        least = distances[self._remains].min()
        return np.flatnonzero(self._remains & (distances == least)).tolist()

    def nearest_each(self, points: Sequence[Point]) -> list[int]:
        """For each given point, the index of the nearest stored point; the lowest, in a tie.

        Call it only while no stored point has been removed.
        """
        return [self.nearest(point)[0] for point in points]


#: The two classes have the same public methods.
SiteSearch: TypeAlias = KDTreeSearch | ExhaustiveSearch


def site_search(metric: Metric, points: Sequence[Point]) -> tuple[list[int], SiteSearch]:
    """Merge points at distance 0 into one *site* each, and set up searches among the sites.

    Returns each point's site number, in order of first appearance, and the search object.
    """
    numbers: dict[Point, int] = {}
    if has_coordinates(metric):  # integers hash much faster than fractions
        ratios = [map(Fraction.as_integer_ratio, axis) for axis in axes(metric, points)]
        site_of = [numbers.setdefault(key, len(numbers)) for key in zip(*ratios, strict=True)]
        point_of = dict(zip(site_of, points, strict=True))
        return site_of, KDTreeSearch(metric, list(point_of.values()))
    site_of = [numbers.setdefault(point, len(numbers)) for point in points]
    if len(numbers) > MAX_SITES:
        raise LimitError(f"without coordinates, servers may be on {MAX_SITES:,} points at most")
    distinct = list(numbers)
    search = ExhaustiveSearch(metric, distinct)
    if type(metric) in (HST, Uniform):
        return site_of, search
    # A table or a graph may name one place twice. Its site is then the first point at distance 0.
    first_at_zero = np.array([search.distances_from(point)[0].argmin() for point in distinct])
    kept, merged = np.unique(first_at_zero, return_inverse=True)
    return merged[site_of].tolist(), ExhaustiveSearch(metric, [distinct[k] for k in kept])
