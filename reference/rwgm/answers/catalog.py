"""The algorithms by name."""

import inspect
from dataclasses import replace
from fractions import Fraction
from pathlib import Path
from typing import cast

from rwgm.exact.errors import InputError, brief, suggestion
from rwgm.files.code import load_file, load_module
from rwgm.paper.algorithm import RWGM
from rwgm.paper.general import Embedded
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric
from rwgm.paper.online import Algorithm
from rwgm.rivals.bbgn import BBGN, bbgn_on
from rwgm.rivals.guarded import Guarded, behind
from rwgm.rivals.mnp import MNP
from rwgm.rivals.permutation import Permutation, Robust

ALGORITHMS: dict[str, Algorithm] = {
    "rwgm": RWGM,
    "mnp": MNP,
    "greedy": Greedy,
    "permutation": Permutation,
    "robust": Robust,
    "bbgn": BBGN,
    "guarded": Guarded(),
}
DETERMINISTIC = Greedy, Permutation, Robust


def resolve(algorithm: Algorithm | str, metric: Metric) -> Algorithm:
    """Look up a name. Away from trees, RWGM, MNP and BBGN run as in Theorem 1."""
    if isinstance(algorithm, str):
        if algorithm not in ALGORITHMS:
            wrong = brief(algorithm) + suggestion(algorithm.lower(), ALGORITHMS)
            raise InputError(f"no algorithm {wrong}; there are {', '.join(ALGORITHMS)}")
        algorithm = ALGORITHMS[algorithm]
    if isinstance(algorithm, Guarded):
        return replace(algorithm, background=resolve(behind(algorithm, metric), metric))
    if algorithm in (RWGM, MNP) and not isinstance(metric, Tree):
        return Embedded(rule=algorithm)
    return bbgn_on(metric) if algorithm is BBGN else algorithm


def embedding_of(algorithm: Algorithm | None) -> Embedded | None:
    """The part of a resolved algorithm that draws a tree, if there is one."""
    if isinstance(algorithm, Guarded):
        return embedding_of(algorithm.background)
    return algorithm if isinstance(algorithm, Embedded) else None


def with_lambda(algorithm: Algorithm, lam: Fraction) -> Algorithm:
    """The resolved algorithm with this λ for its tree, if it draws one."""
    if isinstance(algorithm, Guarded) and algorithm.background:
        return replace(algorithm, background=with_lambda(algorithm.background, lam))
    return replace(algorithm, lam=lam) if isinstance(algorithm, Embedded) else algorithm


def users_algorithm(place: str, name: str) -> Algorithm:
    """Load FILE.py:NAME or MODULE:NAME. This runs the user's code, so only a flag may lead here."""
    module = load_file(Path(place)) if place.endswith(".py") else load_module(place)
    if not callable(algorithm := getattr(module, name, None)):
        raise InputError(f"{place}: it has no class or function {brief(name)}")
    try:
        inspect.signature(algorithm).bind(*"123")
    except TypeError:
        raise InputError(f"{place}: {name} must take (metric, servers, chance)") from None
    return cast(Algorithm, algorithm)
