"""Judging a tree embedding by the distances that it reports. Floats get a relative tolerance."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, TypeAlias

import numpy as np

from rwgm import Chance
from rwgm.fast.cloud import Floats
from rwgm_check.oracle.fault import Fault, about
from rwgm_check.oracle.program import Program

Points: TypeAlias = list[list[float]]

RUNS = 200


def point_sets(chance: Chance) -> list[Points]:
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
    return sorted(sets, key=len)


@dataclass
class EmbeddingTrial:
    program: Program
    chance: Chance
    tolerance: float
    max_stretch: float | None
    cases: int = 0
    mean_stretch: float = 1  #: the largest, over the cases, of the mean over pairs and runs
    worst_stretch: float = 1  #: the largest mean of one pair, which Theorem 8 bounds
    parts_duplicates: bool = False

    def examine(self, points: Points) -> None:
        d = np.array([[math.dist(a, b) for b in points] for a in points])
        sent = [[int(x) if x.is_integer() and x < 2**53 else x for x in row] for row in d.tolist()]
        with about(points):
            total = np.zeros_like(d)
            for _ in range(RUNS):
                tree = _table(self.program.embed(points, sent, self.chance), len(points))
                self._check(d, tree)
                total += tree
            self._measure(d, total / RUNS)
        self.cases += 1

    def _check(self, d: Floats, tree: Floats) -> None:
        loose = 1 + self.tolerance
        for i in np.flatnonzero(tree.diagonal()):
            raise Fault(
                "wrong", f"the diagonal is not zero: point {i} is {tree[i, i]:g} from itself"
            )
        for i, j in np.argwhere(tree * loose < d):
            found = f"points {i} and {j} are {d[i, j]:.9g} apart, but {tree[i, j]:.9g} in the tree"
            raise Fault("wrong", f"domination fails: {found}")
        for i, j in np.argwhere(tree * loose < tree.T):
            raise Fault("wrong", f"not a tree metric: not symmetric at points {i} and {j}")
        # Four-point condition: no way to pair four points is longer than both of the others.
        for w in range(min(len(d), 20)):
            one = tree[:, :, None] + tree[w]
            others = np.maximum(one.transpose(0, 2, 1), one.transpose(2, 0, 1))
            for x, y, z in np.argwhere(one > others * loose):
                four = f"points {x}, {y}, {z} and {w} break the four-point condition"
                raise Fault("wrong", f"not a tree metric: {four}")

    def _measure(self, d: Floats, mean: Floats) -> None:
        stretch = np.divide(mean, d, out=np.where(mean > 0, np.inf, 0), where=d > 0)
        self.parts_duplicates |= bool(np.isinf(stretch).any())
        if (d > 0).any():
            self.mean_stretch = max(self.mean_stretch, float(stretch[d > 0].mean()))
            self.worst_stretch = max(self.worst_stretch, float(stretch[d > 0].max()))
        if self.max_stretch and stretch.max() > self.max_stretch * (1 + self.tolerance):
            i, j = np.unravel_index(stretch.argmax(), d.shape)
            found = f"{stretch.max():.4g} on average over {RUNS} runs"
            raise Fault("wrong", f"points {i} and {j} are stretched by {found}, past --max-stretch")

    def shrink(self, fault: Fault) -> Fault:
        """Drop points for as long as the same verdict comes."""
        if fault.case is None or fault.verdict not in ("wrong", "crashed"):
            return fault
        for fewer in _without_one(fault.case):
            try:
                self.examine(fewer)
            except Fault as other:
                if other.verdict == fault.verdict:
                    return self.shrink(other)
        return fault


def _without_one(points: Points) -> Iterator[Points]:
    return (points[:k] + points[k + 1 :] for k in range(len(points)) if len(points) > 1)


def _table(rows: list[Any], n: int) -> Floats:
    square = len(rows) == n and all(isinstance(row, list) and len(row) == n for row in rows)
    if not square or not all(type(x) in (int, float) for row in rows for x in row):
        raise Fault("protocol-error", f'expected "distances" to be {n} rows of {n} numbers')
    if not all(abs(x) < 1e300 for row in rows for x in row):
        raise Fault("wrong", "not a tree metric: a distance is not a finite number")
    return np.array(rows, float)
