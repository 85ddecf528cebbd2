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
from rwgm_check.oracle.protocol.encoding import content
from rwgm_specs.embedding_theorem import alpha

#: The most points in a set: with --lambda, which spares the slow four-point check, and without.
MAX_POINTS, MAX_PLAIN_POINTS = 400, 100
MARGIN = Fraction(3, 2)  # by which a fixed tree breaks α on the long line


@dataclass(frozen=True)
class PointSet:
    """Points of a metric, or with none, lists of Euclidean coordinates."""

    servers: Sequence[Any]
    metric: Metric | None = None

    def __len__(self) -> int:
        return len(self.servers)

    def distances(self) -> Floats:
        distance = self.metric.distance if self.metric else math.dist
        return np.array([[float(distance(a, b)) for b in self.servers] for a in self.servers])

    def content(self) -> dict[str, Any]:
        """The content of an instance file. Of a table or a graph, only the rows in use."""
        if (metric := self.metric) is None:
            return {"metric": {"type": "euclidean"}, "servers": self.servers, "requests": []}
        if isinstance(metric, Table | Graph):
            metric = Table.from_function(self.servers, metric.distance)
        return content(Instance(metric, self.servers, []))

    def smaller(self) -> Iterator["PointSet"]:
        """Without a point. A large set first tries without a half, a quarter or an eighth."""
        n, points = len(self), list(self.servers)
        for cut in [n // 2, n // 4, n // 8, 1] if n > 16 else [1] * (n > 1):
            for k in range(0, n, cut):
                yield replace(self, servers=points[:k] + points[k + cut :])


def users_set(case: Instance, most: int) -> PointSet:
    """An instance's servers."""
    metric, servers = case.metric, case.servers
    if len(servers) > most:
        limits = f"{MAX_PLAIN_POINTS} servers, or {MAX_POINTS} with --lambda"
        raise InputError(f"--embedding takes up to {limits}, not {len(servers):,}")
    if not isinstance(metric, Euclidean):
        if all(metric.distance(servers[0], point) < 10**100 for point in servers):
            return PointSet(servers, metric)
    elif all(abs(x) < 10**100 for point in servers for x in point):
        return PointSet([[int(x) if x.denominator == 1 else float(x) for x in p] for p in servers])
    raise InputError("--embedding takes only numbers below 1e100")


def point_sets(chance: Chance) -> list[PointSet]:
    """The inputs that implementations most often get wrong, then random ones."""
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
        sets.append([[unit * chance.below(100) for _ in "xy"] for _ in range(n)])
    return [PointSet(points) for points in sorted(sets, key=len)]


def breaking_size(lam: Fraction) -> int | None:
    """A dominating ultrametric on n evenly spaced points puts some two neighbours n − 1 apart."""
    return next((n for n in range(20, MAX_POINTS + 1, 10) if n - 1 >= MARGIN * alpha(n, lam)), None)


def long_sets(lam: Fraction) -> list[PointSet]:
    """A line on which no fixed tree stays within α, and a cycle as long."""
    n = breaking_size(lam) or MAX_POINTS
    turns = [math.tau * k / n for k in range(n)]
    cycle = [[round(n / math.tau * f(x), 6) for f in (math.cos, math.sin)] for x in turns]
    return [PointSet([[k, 0] for k in range(n)]), PointSet(cycle)]
