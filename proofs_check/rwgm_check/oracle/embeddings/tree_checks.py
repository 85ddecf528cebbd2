"""What one reported tree must be. `loose` is 1 plus the tolerance."""

from typing import Any

import numpy as np

from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.fault import Fault


def wrong(kind: str, found: str) -> Fault:
    return Fault("wrong", f"{kind}: {found}", kind=kind)


def read_table(rows: list[Any], n: int) -> Floats:
    square = len(rows) == n and all(isinstance(row, list) and len(row) == n for row in rows)
    if not square or not {type(x) for row in rows for x in row} <= {int, float}:
        raise Fault("protocol-error", f'expected "distances" to be {n} rows of {n} numbers')
    if not all(abs(x) < 1e300 for row in rows for x in row):
        raise wrong("not a tree metric", "a distance is not a finite number")
    return np.array(rows, float)


def check_domination(d: Floats, tree: Floats, loose: float) -> None:
    """And that the table has a zero diagonal and is symmetric."""
    for i in np.flatnonzero(tree.diagonal()):
        raise wrong("the diagonal is not zero", f"point {i} is {tree[i, i]:g} from itself")
    for i, j in np.argwhere(tree * loose < d):
        found = f"points {i} and {j} are {d[i, j]:.9g} apart, but {tree[i, j]:.9g} in the tree"
        raise wrong("domination fails", found)
    for i, j in np.argwhere(tree * loose < tree.T):
        raise wrong("not a tree metric", f"not symmetric at points {i} and {j}")


def check_four_points(tree: Floats, loose: float) -> None:
    """No way to pair four points is longer than both of the others."""
    for w in range(min(len(tree), 20)):
        one = tree[:, :, None] + tree[w]
        others = np.maximum(one.transpose(0, 2, 1), one.transpose(2, 0, 1))
        for x, y, z in np.argwhere(one > others * loose):
            four = f"points {x}, {y}, {z} and {w} break the four-point condition"
            raise wrong("not a tree metric", four)


def uneven_triangle(tree: Floats, loose: float) -> str | None:
    """Three points with one longest side, or None for an ultrametric.

    A point extends an ultrametric exactly when it sees the others as its nearest one does.
    """
    for i in range(2, len(tree)):
        j = int(tree[i, :i].argmin())
        mine, its = (np.maximum(tree[x, :i], tree[i, j]) for x in (i, j))
        for k in np.flatnonzero((mine > its * loose) | (its > mine * loose)):
            sides = f"{tree[i, j]:.9g}, {tree[i, k]:.9g} and {tree[j, k]:.9g}"
            return f"points {j}, {k} and {i} are {sides} apart, but the longest two must be equal"
    return None
