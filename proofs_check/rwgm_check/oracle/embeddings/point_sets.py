"""The point sets that an embedding is tried on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from typing import Any

import numpy as np

from rwgm import Chance, Euclidean, Graph, InputError, Instance, Metric, Table
from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.protocol.encoding import encode_instance
from rwgm_specs.embedding_theorem import alpha

MAX_POINTS = 400  # in a set, with --lambda, which spares the slow four-point check
MAX_POINTS_WITHOUT_LAMBDA = 100
MARGIN = Fraction(3, 2)  # the factor by which a fixed tree must exceed α on the long line


@dataclass(frozen=True)
class PointSet:
    """Points to embed. With no metric, they are lists of Euclidean coordinates."""

    servers: Sequence[Any]
    metric: Metric | None = None

    def __len__(self) -> int:
        return len(self.servers)

    def distances(self) -> Floats:
        """The table of the distances between all the points, in floats."""
        distance = self.metric.distance if self.metric else math.dist
        return np.array([[float(distance(a, b)) for b in self.servers] for a in self.servers])

    def as_instance(self) -> Instance:
        """An instance with the points as servers. A table of row numbers is cut down to them."""
        metric = self.metric
        assert metric
        if isinstance(metric, Table) and metric.labels == tuple(range(len(metric.labels))):
            rows = [[metric.distance(a, b) for b in self.servers] for a in self.servers]
            return Instance(Table(rows), range(len(rows)), [])
        return Instance(metric, self.servers, [])

    def file_content(self) -> dict[str, Any]:
        """An instance file with the points as servers. A table or a graph is cut down to them."""
        if self.metric is None:
            return {"metric": {"type": "euclidean"}, "servers": self.servers, "requests": []}
        instance = self.as_instance()
        if instance.metric is self.metric and isinstance(self.metric, Table | Graph):
            table = Table.from_function(self.servers, self.metric.distance)
            instance = Instance(table, self.servers, [])
        return encode_instance(instance)

    def subsets(self) -> Iterator["PointSet"]:
        """Yield the set less each point. A large one first loses halves, quarters and eighths."""
        points = list(self.servers)
        n = len(points)
        if n <= 1:
            return
        block_sizes = [n // 2, n // 4, n // 8, 1] if n > 16 else [1]
        for size in block_sizes:
            for k in range(0, n, size):
                yield replace(self, servers=points[:k] + points[k + size :])


def servers_of(case: Instance, most_points: int) -> PointSet:
    """The servers of a user's instance as a point set. Too many or too large ones are refused."""
    metric, servers = case.metric, case.servers
    if len(servers) > most_points:
        limits = f"{MAX_POINTS_WITHOUT_LAMBDA} servers, or {MAX_POINTS} with --lambda"
        raise InputError(f"trees are judged on up to {limits}, not {len(servers):,}")
    if isinstance(metric, Euclidean):
        if all(abs(x) < 10**100 for point in servers for x in point):
            return PointSet([[_json_number(x) for x in point] for point in servers])
    elif all(metric.distance(servers[0], point) < 10**100 for point in servers):
        return PointSet(servers, metric)
    raise InputError("trees are judged only on numbers below 1e100")


def _json_number(x: Fraction) -> int | float:
    """The fraction as a number for JSON: an int if it is whole, or else the nearest float."""
    return int(x) if x.denominator == 1 else float(x)


def small_sets(chance: Chance) -> list[PointSet]:
    """The sets that implementations most often get wrong, and random ones, smallest first."""
    sets: list[Any] = [
        [[0, 0]],
        [[0, 0], [3, 4]],
        [[0, 0], [0.25, 0]],
        [[1, 1], [1, 1]],
        [[0, 0], [5, 0], [0, 0]],
        [[0, 0], [0.001, 0], [0.003, 0.002]],
        [[1000, 0], [0, 0], [4, 0], [8, 0]],
        [[0, 0], [1, 0], [1, 1], [0, 1]],
        [[0, 0], [1e-6, 0], [1, 0], [1e6, 5]],
        [[2**k, 0] for k in range(8)],
        [[k, 0] for k in range(9)],
        [[x, y] for x, y in product(range(-1, 3), repeat=2)],
    ]
    for n, unit in product((5, 8, 12), (0.001, 1, 1000)):
        sets.append([[unit * chance.below(100) for _ in range(2)] for _ in range(n)])
    return [PointSet(points) for points in sorted(sets, key=len)]


def small_lines(lam: Fraction) -> list[list[int]]:
    """Positions on a line, for a program that reveals its trees. The last is the long line."""
    lines = [[0, 0], [0, 5, 0], [0, 1, 10**6], [1000, 0, 4, 8], [2**k for k in range(8)]]
    return [*lines, list(range(refuting_line_size(lam) or MAX_POINTS))]


def refuting_line_size(lam: Fraction) -> int | None:
    """A number n of evenly spaced points on which any one tree stretches a pair by `MARGIN`·α.

    α is Theorem 8's bound at this λ, and a dominating ultrametric puts some two neighbours n − 1
    apart. Return None if that takes more than `MAX_POINTS` points.
    """
    for n in range(20, MAX_POINTS + 1, 10):
        if n - 1 >= MARGIN * alpha(n, lam):
            return n
    return None


def line_and_cycle(lam: Fraction) -> list[PointSet]:
    """Two equally large sets of evenly spaced points: on a line, and on a circle.

    If `MAX_POINTS` allows, the line is so long that no fixed tree meets Theorem 8's bound.
    """
    n = refuting_line_size(lam) or MAX_POINTS
    radius = n / math.tau
    angles = [math.tau * k / n for k in range(n)]
    cycle = [[round(radius * math.cos(a), 6), round(radius * math.sin(a), 6)] for a in angles]
    return [PointSet([[k, 0] for k in range(n)]), PointSet(cycle)]
