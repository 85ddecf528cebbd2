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
    """Gathers evidence, tree by tree, that a pair of one point set is stretched by more than α.

    The run's `set_count` sets share the false-alarm rate.
    """

    def __init__(self, d: Floats, alpha: float, set_count: int) -> None:
        self._allowed = alpha * d
        self._log_evidence = np.zeros((len(STAKES), *d.shape))
        tests = set_count * max(1, comb(len(d), 2)) * len(STAKES)
        self._log_threshold = log(tests / FALSE_ALARM)

    def add_tree(self, tree: Floats) -> tuple[int, int] | None:
        """Add one random tree, and return a pair whose mean stretch is now shown too high, or None.

        Equal points that the tree separates fail at once.
        """
        for_equal_points = np.where(tree > 0, np.inf, 1)
        ratio = np.divide(tree, self._allowed, out=for_equal_points, where=self._allowed > 0)
        for log_evidence, stake in zip(self._log_evidence, STAKES, strict=True):
            log_evidence += np.log(1 - stake + stake * ratio)
        for _, i, j in np.argwhere(self._log_evidence >= self._log_threshold):
            return i, j
        return None
