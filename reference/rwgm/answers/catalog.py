"""The algorithms by name."""

from fractions import Fraction

from rwgm.exact.errors import InputError, brief
from rwgm.paper.algorithm import RWGM
from rwgm.paper.general import Embedded
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric
from rwgm.paper.online import Algorithm
from rwgm.rivals.mnp import MNP
from rwgm.rivals.permutation import Permutation, Robust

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
