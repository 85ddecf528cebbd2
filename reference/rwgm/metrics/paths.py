"""Shortest paths in a symmetric table of integers, which takes n³ steps however it is done."""

import numpy as np

from rwgm.metrics.integers import WORD, Integers

BLOCK = 32  # rows at a time, so that their sums stay in the cache


def _narrowed(d: Integers) -> tuple[Integers, int]:
    """The table in the narrowest type that holds a sum of two, and the low bits that it lacks."""
    largest = int(d.max(initial=0))
    if largest >= WORD:
        shift = largest.bit_length() - 58
        return (d >> shift).astype(np.int64), shift
    return d.astype(np.min_scalar_type(2 * largest + 1)), 0


def shortcut(d: Integers) -> tuple[int, int, int] | None:
    """Some i, k and j with d(i, k) + d(k, j) < d(i, j), if there are any."""
    rough, shift = _narrowed(d)
    np.fill_diagonal(rough, rough.max(initial=0))  # so that k is neither i nor j
    for start in range(0, len(d), BLOCK):
        block = rough[start : start + BLOCK]
        sums = np.empty_like(block)
        for i in range(min(start + BLOCK, len(d))):
            least = np.add(block, rough[i], out=sums).min(axis=1)
            # Where low bits were dropped, a tie may hide a shortcut.
            for row in np.flatnonzero(least < block[:, i] + bool(shift)).tolist():
                j, ks = start + row, np.flatnonzero(sums[row] <= block[row, i])
                for k in ks[d[i, ks] + d[j, ks] < d[i, j]].tolist():
                    return i, k, j
    return None


def closure(d: Integers) -> Integers:
    """Floyd and Warshall's method."""
    rough, shift = _narrowed(d)
    d = d.copy()
    for k in range(len(d)):
        for start in range(0, len(d), BLOCK):
            block = rough[start : start + BLOCK]
            through = block[:, k, None] + rough[k]
            if not shift:
                np.minimum(block, through, out=block)
                continue
            rows, j = np.nonzero(through <= block)
            i = start + rows
            d[i, j] = shortest = np.minimum(d[i, j], d[i, k] + d[k, j])
            rough[i, j] = shortest >> shift
    return d if shift else rough.astype(np.int64)
