"""Whether a pair's mean stretch exceeds α, by a test that needs no bound on a single stretch.

A stretch X is never negative. If its mean is at most α, the product of 1 − c + c·X/α over the
trees is a supermartingale for each stake c in (0, 1]. By Ville's inequality it ever reaches T with
probability at most 1/T. So T is the number of sets, pairs and stakes over `FALSE_ALARM`.
"""

from math import comb, log

import numpy as np

from rwgm.fast.search.kd_tree import Floats

FALSE_ALARM = 1e-6
STAKES = 1, 1 / 2, 1 / 8, 1 / 32  # high ones catch a steady excess, low ones a rare and huge one


class StretchTest:
    def __init__(self, d: Floats, alpha: float, sets: int) -> None:
        self._allowed, self._evidence = alpha * d, np.zeros((len(STAKES), *d.shape))
        self._bar = log(sets * max(1, comb(len(d), 2)) * len(STAKES) / FALSE_ALARM)

    def refuted(self, tree: Floats) -> tuple[int, int] | None:
        """Take in one more tree, which dominates. Equal points may never be apart."""
        parted = np.where(tree > 0, np.inf, 1)
        share = np.divide(tree, self._allowed, out=parted, where=self._allowed > 0)
        for evidence, stake in zip(self._evidence, STAKES, strict=True):
            evidence += np.log(1 - stake + stake * share)
        return next(((i, j) for _, i, j in np.argwhere(self._evidence >= self._bar)), None)
