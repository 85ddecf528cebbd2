"""The searches that the fast twins need among the servers, for any metric."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import floor
from operator import eq
from typing import cast

import numpy as np

from rwgm.exact.errors import LimitError
from rwgm.fast.search.kd_tree import Cloud, Indices, axes, has_coordinates
from rwgm.metrics.graph import Graph
from rwgm.metrics.integers import Integers, Scaled, integers, scaled, stacked
from rwgm.metrics.table import Table
from rwgm.paper.hst import HST, Uniform
from rwgm.paper.metric import Metric, Point

MAX_SITES = 10_000  # all of their distances are kept


class Rows:
    """Distinct points with no coordinates, searched a whole row of exact distances at a time.

    Its methods are those of `Cloud`.
    """

    def __init__(self, metric: Metric, points: Sequence[Point]) -> None:
        self.metric, self.points = metric, points
        self._left = np.ones(len(points), bool)

    @cached_property
    def _columns(self) -> Indices:
        return np.array([cast(Table, self.metric)._number(point) for point in self.points])

    def row(self, point: Point) -> tuple[Integers, int]:
        if type(network := self.metric) is Table or type(network) is Graph:
            row, scale = network._from(point)
            whole = row if isinstance(row, np.ndarray) else integers(row)
            return whole[self._columns], scale
        if type(tree := self.metric) is HST or type(tree) is Uniform:  # spares n contracts a row
            leaf = tree.leaf(point)
            agreeing = (takewhile(bool, map(eq, leaf, tree.leaf(x))) for x in self.points)
            return scaled([tree.turn_cost(tree.height - sum(labels)) for labels in agreeing])
        return scaled([self.metric.distance(point, other) for other in self.points])

    @cached_property
    def _table(self) -> tuple[Integers, int]:
        return stacked([Scaled(*self.row(point)) for point in self.points])

    @cached_property
    def least_distance(self) -> Fraction:
        table, scale = self._table
        least = (int(row[:k].min()) for k, row in enumerate(table) if k)
        return Fraction(min(least, default=scale), scale)

    @cached_property
    def _diameter(self) -> Fraction:
        return Fraction(int(self._table[0].max()), self._table[1])

    def exceeds(self, radius: Fraction) -> bool:
        return self._diameter > radius

    def first_within(
        self, radius: Fraction, order: Indices, among: Indices, since: Indices
    ) -> Indices:
        table, scale = self._table
        first: Indices = (table <= floor(radius * scale))[np.ix_(among, order)].argmax(axis=1)
        return first

    def remove(self, index: int) -> None:
        self._left[index] = False

    def nearest(self, point: Point) -> list[int]:
        row, _ = self.row(point)
        return np.flatnonzero(self._left & (row == row[self._left].min())).tolist()

    def nearest_each(self, points: Sequence[Point]) -> list[int]:
        return [self.nearest(point)[0] for point in points]


def search_space(metric: Metric, points: Sequence[Point]) -> tuple[list[int], Cloud | Rows]:
    """Each point's site, as the plain `sites` numbers them, and the sites ready to be searched."""
    number: dict[Point, int] = {}
    if has_coordinates(metric):  # integers hash much faster than fractions
        keys = zip(
            *(map(Fraction.as_integer_ratio, axis) for axis in axes(metric, points)), strict=True
        )
        site_of = [number.setdefault(key, len(number)) for key in keys]
        return site_of, Cloud(metric, [*dict(zip(site_of, points, strict=True)).values()])
    site_of = [number.setdefault(point, len(number)) for point in points]
    if len(number) > MAX_SITES:
        raise LimitError(f"without coordinates, servers may be on {MAX_SITES:,} points at most")
    if type(metric) in (HST, Uniform):
        return site_of, Rows(metric, list(number))
    # A table or a graph may name one place twice. Its site is then the first point at distance 0.
    every = Rows(metric, list(number))
    first = np.array([every.row(point)[0].argmin() for point in number])
    kept, merged = np.unique(first, return_inverse=True)
    return merged[site_of].tolist(), Rows(metric, [every.points[k] for k in kept])
