"""Shortest paths in a symmetric table d of integers, which takes n³ steps however it is done.

The steps are taken on a *rough* copy in machine words. Where it lacks the entries' low bits, it
only finds candidates, and the exact entries decide.
"""

import numpy as np

from rwgm.metrics.integers import WORD, Integers

BLOCK = 32  # rows at a time, so that their sums stay in the cache


def _rough_copy(d: Integers) -> tuple[Integers, int]:
    """The rough copy, and the number of low bits that each entry lost in it.

    It has the narrowest integer type that holds a sum of two entries.
    """
    largest = int(d.max(initial=0))
    if largest >= WORD:
        lost_bits = largest.bit_length() - 58
        return (d >> lost_bits).astype(np.int64), lost_bits
    return d.astype(np.min_scalar_type(2 * largest + 1)), 0


def triangle_violation(d: Integers) -> tuple[int, int, int] | None:
    """Some i, k and j with d(i, k) + d(k, j) < d(i, j), or None if there are none."""
    rough, lost_bits = _rough_copy(d)
    margin = 1 if lost_bits else 0  # without the low bits, a tie may hide a violation
    np.fill_diagonal(rough, rough.max(initial=0))  # so that k is neither i nor j
    for start in range(0, len(d), BLOCK):
        block = rough[start : start + BLOCK]
        detours = np.empty_like(block)
        for i in range(min(start + BLOCK, len(d))):
            shortest = np.add(block, rough[i], out=detours).min(axis=1)
            for row in np.flatnonzero(shortest < block[:, i] + margin).tolist():
                j = start + row
                candidates = np.flatnonzero(detours[row] <= block[row, i])
                confirmed = candidates[d[i, candidates] + d[j, candidates] < d[i, j]]
                if len(confirmed):
                    return i, int(confirmed[0]), j
    return None


def shortest_paths(d: Integers) -> Integers:
    """A new table with the length of the shortest path between each pair, by Floyd and Warshall."""
    rough, lost_bits = _rough_copy(d)
    d = d.copy()
    for k in range(len(d)):
        for start in range(0, len(d), BLOCK):
            block = rough[start : start + BLOCK]
            through_k = block[:, k, None] + rough[k]
            if not lost_bits:
                np.minimum(block, through_k, out=block)
                continue
            rows, j = np.nonzero(through_k <= block)
            i = start + rows
            shortest = np.minimum(d[i, j], d[i, k] + d[k, j])
            d[i, j] = shortest
            rough[i, j] = shortest >> lost_bits
    return d if lost_bits else rough.astype(np.int64)
