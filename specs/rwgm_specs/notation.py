"""Quantities that several lemmas speak of.

A *move* is a pair whose request and server are on distinct leaves, and M counts RWGM's moves. A
pair *turns* at the highest vertex on the path between them.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, wraps
from itertools import product
from typing import TypeVar

from rwgm import (
    HST,
    Instance,
    expected_turns,
    offline,
    optimal_matching,
)
from rwgm.method import Method, log_twins, twin_log
from rwgm.paper import turns
from rwgm.paper.discretization import nearest_among
from rwgm.paper.game import Matching, cost
from rwgm.paper.hst import default_lambda, height, is_tree, leaves
from rwgm_specs.formulas import power as power
from rwgm_specs.formulas import series as series

T = TypeVar("T")


def has_height(instance: Instance, least: int) -> bool:
    """Whether the instance is on a tree at least this high."""
    return is_tree(instance) and height(instance) >= least


def is_uniform(instance: Instance) -> bool:
    """Whether all distinct points are equally far apart, as on any tree of height 1."""
    return is_tree(instance) and height(instance) == 1


def on_hst(instance: Instance) -> tuple[Instance, Fraction]:
    """The instance on a λ-HST, and λ. A uniform metric gets height 1 and doubled distances."""
    if isinstance(instance.metric, HST):
        return instance, instance.metric.lam
    lam = default_lambda(len(instance.servers))
    return Instance(HST(lam, 1), *leaves(instance)), lam


#: Up to these sizes a check can afford the reference: servers, a tree's height, and elsewhere the
#: distinct points with servers. Its states double with each server.
REFERENCE_SERVERS, REFERENCE_HEIGHT, REFERENCE_POINTS = 10, 8, 4


def affordable_method(instance: Instance) -> Method:
    """The method "reference" for a small instance, and otherwise "fast"."""
    if is_tree(instance):
        is_small = height(instance) <= REFERENCE_HEIGHT
    else:
        is_small = len(set(instance.servers)) <= REFERENCE_POINTS
    return "reference" if is_small and len(instance.servers) <= REFERENCE_SERVERS else "fast"


def cached_with_twins(function: Callable[..., T]) -> Callable[..., T]:
    """Cache a function, and record on every call which twins its value was computed with."""

    @lru_cache(maxsize=2**14)
    def with_twins(*arguments: object) -> tuple[T, set[str]]:
        with twin_log() as used:
            return function(*arguments), used.names

    @wraps(function)
    def cached(*arguments: object) -> T:
        value, twins = with_twins(*arguments)
        log_twins(*twins)
        return value

    return cached


@cached_with_twins
def rwgm_turns(instance: Instance, method: Method) -> tuple[Fraction, ...]:
    """The expected number of RWGM's pairs that turn at each height, from 0."""
    return expected_turns(instance, method=method)


# The reference's functions, cached because a claim's conditions ask for them again and again.
optimal_turns = lru_cache(maxsize=2**13)(turns.optimal_turns)
cost_formula = lru_cache(maxsize=2**13)(turns.cost_formula)


def expected_moves(instance: Instance, method: Method) -> Fraction:
    """E[M]: RWGM's expected number of moves. On a uniform metric this is its expected cost."""
    return sum(rwgm_turns(instance, method)[1:], Fraction())


@lru_cache(maxsize=2**12)
def one_optimal_matching(instance: Instance) -> Matching:
    """One optimal matching of the instance: the paper's OM."""
    return optimal_matching(instance)


@lru_cache(maxsize=2**12)
def optimum(instance: Instance) -> Fraction:
    """The least total cost of a matching of the instance: the paper's opt."""
    if is_tree(instance):
        return offline.optimum(instance)
    return cost(instance, one_optimal_matching(instance))


def matchings(instance: Instance) -> Iterator[Matching]:
    """Every matching, up to swapping servers on one point. An optimal one comes first."""
    optimal = one_optimal_matching(instance)
    spare = [s for s in range(len(instance.servers)) if s not in optimal]
    unfinished: list[tuple[Matching, list[int]]] = [((), [*optimal, *spare])]
    while unfinished:
        chosen, free = unfinished.pop()
        if len(chosen) == len(optimal):
            yield chosen
            continue
        first_on_point: dict[object, int] = {}
        for s in free:
            first_on_point.setdefault(instance.servers[s], s)
        for s in reversed(first_on_point.values()):
            unfinished.append(((*chosen, s), [other for other in free if other != s]))


#: g(r_i) for each request, as a server number.
Nearest = tuple[int, ...]


def tie_breaks(instance: Instance) -> Iterator[Nearest]:
    """Every possible map g of Lemma 2, which sends each request to one of its nearest servers."""
    servers = instance.servers
    distinct = [servers.index(point) for point in dict.fromkeys(servers)]
    return product(
        *(nearest_among(instance.metric, servers, distinct, r) for r in instance.requests)
    )


@lru_cache(maxsize=16)
def moved(instance: Instance, g: Nearest) -> Instance:
    """The instance with request i moved onto server g[i]: Lemma 2's game of the moved requests."""
    return Instance(instance.metric, instance.servers, [instance.servers[s] for s in g])


def after_first_request(instance: Instance, server: int) -> Instance:
    """The game that is left once the first request has taken this server."""
    rest = instance.servers[:server] + instance.servers[server + 1 :]
    return replace(instance, servers=rest, requests=instance.requests[1:])
