"""From the algorithm that a user names to the one that runs on their metric."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from pathlib import Path

from rwgm.algorithms.classes import (
    BBGN,
    MNP,
    RWGM,
    Embedded,
    Greedy,
    Guarded,
    Permutation,
    Robust,
    as_algorithm,
    background_of,
    bbgn_on,
)
from rwgm.exact.errors import InputError, brief
from rwgm.files.code import load_file, load_module
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric
from rwgm.paper.online import Algorithm

DETERMINISTIC = Greedy, Permutation, Robust


def resolve(algorithm: Algorithm | str, metric: Metric) -> Algorithm:
    """The algorithm for this metric. Away from trees, RWGM, MNP and BBGN run as in Theorem 1."""
    algorithm = as_algorithm(algorithm)
    if isinstance(algorithm, Guarded):
        return replace(algorithm, background=resolve(background_of(algorithm, metric), metric))
    without_options = algorithm.func if isinstance(algorithm, partial) else algorithm
    if isinstance(metric, Tree):
        return algorithm
    if without_options in (RWGM, MNP):
        return Embedded(rule=algorithm)
    return bbgn_on(metric) if without_options is BBGN else algorithm


def embedding_of(algorithm: Algorithm | None) -> Embedded | None:
    """The `Embedded` (Theorem 1's random-tree algorithm) that this algorithm is, or that it runs in
    the background if it is `Guarded`. None if there is none.
    """
    if isinstance(algorithm, Guarded):
        return embedding_of(algorithm.background)
    return algorithm if isinstance(algorithm, Embedded) else None


def with_lambda(algorithm: Algorithm, lam: Fraction) -> Algorithm:
    """The algorithm with λ set for the random tree that it draws; unchanged if it draws none."""
    if isinstance(algorithm, Guarded) and algorithm.background:
        return replace(algorithm, background=with_lambda(algorithm.background, lam))
    return replace(algorithm, lam=lam) if isinstance(algorithm, Embedded) else algorithm


def users_algorithm(place: str, name: str) -> Algorithm:
    """Load FILE.py:NAME or MODULE:NAME. This runs the user's code, so only a flag may lead here."""
    module = load_file(Path(place)) if place.endswith(".py") else load_module(place)
    found = getattr(module, name, None)
    if not callable(found):
        raise InputError(f"{place}: it has no class or function {brief(name)}")
    try:
        return as_algorithm(found)
    except InputError:
        raise InputError(f"{place}: {name} must take (metric, servers, chance)") from None
