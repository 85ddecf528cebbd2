"""What one reported tree must be."""

from typing import Any

import numpy as np

from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.fault import Fault

MAX_SHOWN = 8  # points, up to which a tree that fails to dominate is printed


def tree_fault(kind: str, details: str) -> Fault:
    """The fault of a wrong tree, with the message "kind: details"."""
    return Fault("wrong", f"{kind}: {details}", kind=kind)


def read_table(rows: list[Any], n: int) -> Floats:
    """Turn a program's table of distances into an array. Raise `Fault` unless n × n and finite."""
    square = len(rows) == n and all(isinstance(row, list) and len(row) == n for row in rows)
    if not square or not {type(x) for row in rows for x in row} <= {int, float}:
        raise Fault("protocol-error", f'expected "distances" to be {n} rows of {n} numbers')
    if not all(abs(x) < 1e300 for row in rows for x in row):
        raise tree_fault("not a tree metric", "a distance is not a finite number")
    return np.array(rows, float)


def check_pairs(d: Floats, tree: Floats, slack: float) -> None:
    """Raise `Fault` unless `tree` has a zero diagonal, dominates `d` and is symmetric."""
    for i in np.flatnonzero(tree.diagonal()):
        raise tree_fault("the diagonal is not zero", f"point {i} is {tree[i, i]:g} from itself")
    for i, j in np.argwhere(tree * slack < d):
        details = f"points {i} and {j} are {d[i, j]:.9g} apart, but {tree[i, j]:.9g} in the tree"
        if len(tree) <= MAX_SHOWN:
            details += f", whose distances are {[[float(f'{x:.9g}') for x in row] for row in tree]}"
        raise tree_fault("domination fails", details)
    for i, j in np.argwhere(tree * slack < tree.T):
        raise tree_fault("not a tree metric", f"not symmetric at points {i} and {j}")


def check_four_points(tree: Floats, slack: float) -> None:
    """Raise `Fault` if `tree` breaks the four-point condition of tree metrics.

    Only quadruples with one of the first 20 points are tried.
    """
    for w in range(min(len(tree), 20)):
        pairing = tree[:, :, None] + tree[w]  # at [x, y, z], x with y and z with w
        longer_other = np.maximum(pairing.transpose(0, 2, 1), pairing.transpose(2, 0, 1))
        for x, y, z in np.argwhere(pairing > longer_other * slack):
            details = f"points {x}, {y}, {z} and {w} break the four-point condition"
            raise tree_fault("not a tree metric", details)


def ultrametric_violation(tree: Floats, slack: float) -> str | None:
    """Describe three points whose longest side is unique, or return None for an ultrametric.

    A point extends an ultrametric exactly when it sees the others as its nearest one does.
    """
    for i in range(2, len(tree)):
        j = int(tree[i, :i].argmin())
        from_i = np.maximum(tree[i, :i], tree[i, j])
        from_j = np.maximum(tree[j, :i], tree[i, j])
        for k in np.flatnonzero((from_i > from_j * slack) | (from_j > from_i * slack)):
            sides = f"{tree[i, j]:.9g}, {tree[i, k]:.9g} and {tree[j, k]:.9g}"
            return f"points {j}, {k} and {i} are {sides} apart, but the longest two must be equal"
    return None
