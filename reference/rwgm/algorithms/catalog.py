"""The algorithms by name."""

from fractions import Fraction

from rwgm.algorithms.general import Embedded
from rwgm.algorithms.greedy import Greedy
from rwgm.algorithms.online import Algorithm
from rwgm.algorithms.permutation import Permutation, Robust
from rwgm.algorithms.rwgm import MNP, RWGM
from rwgm.errors import InputError, brief
from rwgm.metrics.base import Metric
from rwgm.metrics.tree import Tree

ALGORITHMS: dict[str, Algorithm] = {
    "rwgm": RWGM,
    "mnp": MNP,
    "greedy": Greedy,
    "permutation": Permutation,
    "robust": Robust,
}


def resolve(algorithm: Algorithm | str, metric: Metric, lam: Fraction | None = None) -> Algorithm:
    """Look up a name. Away from trees, RWGM and MNP run as in Theorem 1, with this λ."""
    if isinstance(algorithm, str):
        if algorithm not in ALGORITHMS:
            raise InputError(f"no algorithm {brief(algorithm)}; there are {', '.join(ALGORITHMS)}")
        algorithm = ALGORITHMS[algorithm]
    if algorithm in (RWGM, MNP) and not isinstance(metric, Tree):
        return Embedded(rule=algorithm, lam=lam)
    return algorithm
