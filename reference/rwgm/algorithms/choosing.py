"""From the algorithm that a user names to the one that runs on their metric."""

from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from rwgm.algorithms.combinations import Embedded, Guarded, as_algorithm, background_of, on_metric
from rwgm.exact.errors import InputError, brief
from rwgm.files.code import load_file, load_module
from rwgm.paper.metric import Metric
from rwgm.paper.online import Algorithm


def resolve(algorithm: Algorithm | str, metric: Metric) -> Algorithm:
    """The algorithm that runs on this metric, for one that is given in any way."""
    algorithm = as_algorithm(algorithm)
    if isinstance(algorithm, Guarded):
        return replace(algorithm, background=resolve(background_of(algorithm, metric), metric))
    return on_metric(algorithm, metric)


def embedding_of(algorithm: Algorithm | None) -> Embedded | None:
    """The `Embedded` that this algorithm is, or runs in the background; None if there is none."""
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
