"""The searches that the twins need among the servers, for any metric."""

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
    """Exact searches among sites with no coordinates, by the distances to them all.

    Each public method answers as that of `KDTreeSearch` does.
    """

    def __init__(self, metric: Metric, points: Sequence[Point]) -> None:
        self.metric = metric
        self.points = points
        self._remains = np.ones(len(points), bool)

    @cached_property
    def _columns(self) -> Indices:
        """Each site's index among all the points of the metric, a table or a graph."""
        return np.array([cast(Table, self.metric)._index(point) for point in self.points])

    def distances_from(self, point: Point) -> tuple[Integers, int]:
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
        """The distances between all the sites."""
        return stacked([Scaled(*self.distances_from(point)) for point in self.points])

    @cached_property
    def least_distance(self) -> Fraction:
        table, denominator = self._table
        to_earlier = (int(table[site, :site].min()) for site in range(1, len(table)))
        return Fraction(min(to_earlier, default=denominator), denominator)

    @cached_property
    def _diameter(self) -> Fraction:
        """The greatest distance between two sites."""
        table, denominator = self._table
        return Fraction(int(table.max()), denominator)

    def diameter_exceeds(self, radius: Fraction) -> bool:
        return self._diameter > radius

    def first_within(
        self, radius: Fraction, order: Indices, sites: Indices, earliest: Indices
    ) -> Indices:
        table, denominator = self._table
        is_within = table <= floor(radius * denominator)
        first: Indices = is_within[np.ix_(sites, order)].argmax(axis=1)
        return first

    def remove(self, site: int) -> None:
        self._remains[site] = False

    def nearest(self, point: Point) -> list[int]:
        distances, _ = self.distances_from(point)
        least = distances[self._remains].min()
        return np.flatnonzero(self._remains & (distances == least)).tolist()

    def nearest_each(self, points: Sequence[Point]) -> list[int]:
        return [self.nearest(point)[0] for point in points]


#: The two classes have the same public methods.
SiteSearch: TypeAlias = KDTreeSearch | ExhaustiveSearch


def site_search(metric: Metric, points: Sequence[Point]) -> tuple[list[int], SiteSearch]:
    """Each point's site, numbered in order of first appearance, and a search among the sites."""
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
