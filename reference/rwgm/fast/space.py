"""The searches that the fast twins need among the servers, for any metric."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import takewhile
from math import floor, lcm
from operator import eq

import numpy as np

from rwgm.exact.errors import LimitError
from rwgm.fast.cloud import Cloud, Indices, has_coordinates
from rwgm.metrics.integers import Integers, scaled, times
from rwgm.paper.embedding import merge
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

    def row(self, point: Point) -> tuple[Integers, int]:
        if type(tree := self.metric) is HST or type(tree) is Uniform:  # spares n contracts a row
            leaf = tree.leaf(point)
            agreeing = (takewhile(bool, map(eq, leaf, tree.leaf(x))) for x in self.points)
            return scaled([tree.turn_cost(tree.height - sum(labels)) for labels in agreeing])
        return scaled([self.metric.distance(point, other) for other in self.points])

    @cached_property
    def _table(self) -> tuple[Integers, int]:
        rows = [self.row(point) for point in self.points]
        common = lcm(*(scale for _, scale in rows))
        return np.array([times(row, common // scale) for row, scale in rows]), common

    @cached_property
    def least_distance(self) -> Fraction:
        table, scale = self._table
        return Fraction(int(table[table > 0].min()), scale) if len(table) > 1 else Fraction(1)

    def exceeds(self, radius: Fraction) -> bool:
        table, scale = self._table
        return int(table.max()) > radius * scale

    def first_within(self, radius: Fraction, order: Indices, among: Indices) -> Indices:
        table, scale = self._table
        first: Indices = (table[np.ix_(among, order)] <= floor(radius * scale)).argmax(axis=1)
        return first

    def remove(self, index: int) -> None:
        self._left[index] = False

    def nearest(self, point: Point) -> list[int]:
        row, _ = self.row(point)
        return np.flatnonzero(self._left & (row == row[self._left].min())).tolist()


def search_space(metric: Metric, points: Sequence[Point]) -> tuple[list[int], Cloud | Rows]:
    """Each point's site, as the plain `sites` numbers them, and the sites ready to be searched."""
    number: dict[Point, int] = {}
    site_of = [number.setdefault(point, len(number)) for point in points]
    if has_coordinates(metric):
        return site_of, Cloud(metric, list(number))
    if len(number) > MAX_SITES:
        raise LimitError(f"without coordinates, servers may be on {MAX_SITES:,} points at most")
    if type(metric) in (HST, Uniform):
        return site_of, Rows(metric, list(number))
    merged, sites = merge(metric, list(number))  # a table or a graph may name one place twice
    return [merged[k] for k in site_of], Rows(metric, sites)
