"""Every random choice of one of the paper's algorithms, listed a request at a time.

A state is a copy of the whole matcher, so nothing is assumed about what it remembers.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from math import ceil
from typing import Any, NamedTuple

from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance
from rwgm.exact.replay import law, outcomes
from rwgm.exact.states import Move, StateLaws
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.general import Embedded, lambda_of
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, not_free
from rwgm.random_trees.sampler import charge_for_sampler, embedding_height, law_over_trees

REMEMBERED_SERVERS = 10  # work is remembered between calls for so many servers at most


class _Frozen(NamedTuple):
    """A hashable copy of a list, set, dict or matcher: its type and its contents.

    With no `parts`, it is a placeholder for the metric or for the source of random draws.
    """

    kind: type
    parts: Any = None


def _freeze(value: Any, metric: Metric) -> Hashable:
    """A hashable copy of a matcher, or of a value that it holds.

    `metric` and any source of random draws become placeholders, which `_thaw` fills in.
    """
    kind = type(value)
    if kind in (int, tuple):
        return value  # type: ignore[no-any-return]
    if kind in (list, set):
        return _Frozen(kind, tuple([_freeze(item, metric) for item in value]))
    if kind is dict:
        return _Frozen(dict, tuple([(key, _freeze(item, metric)) for key, item in value.items()]))
    if value is metric:
        return _Frozen(Metric)
    if isinstance(value, Chance):
        return _Frozen(Chance)
    if hasattr(value, "serve"):
        return _Frozen(kind, _freeze(vars(value), metric))
    return value  # type: ignore[no-any-return]


def _thaw(frozen: Hashable, metric: Metric, chance: Chance) -> Any:
    """Rebuild a live object from the hashable copy that `_freeze` made of it.

    It will use `metric`, and take its random draws from `chance`.
    """
    if type(frozen) is not _Frozen:
        return frozen
    kind, parts = frozen
    if kind in (list, set):
        return kind([_thaw(item, metric, chance) for item in parts])
    if kind is dict:
        return {key: _thaw(item, metric, chance) for key, item in parts}
    if kind in (Metric, Chance):
        return metric if kind is Metric else chance
    matcher: object = object.__new__(kind)
    vars(matcher).update(_thaw(parts, metric, chance))
    return matcher


@dataclass(eq=False)
class _State:
    """A matcher between two requests. Equal ones are one object, which is quick to hash."""

    matcher: Hashable
    used: frozenset[int]


class ByCopying:
    """The responses of one of our own classes, whose matcher is copied before each request."""

    def __init__(self, algorithm: Algorithm, metric: Metric, servers: tuple[Point, ...]) -> None:
        self._algorithm = algorithm
        self._metric = metric
        self._servers = servers
        self._states: dict[tuple[Hashable, frozenset[int]], _State] = {}

    def _state(self, matcher: object, used: frozenset[int]) -> _State:
        """The one `_State` for a matcher with these contents and used servers."""
        frozen = _freeze(matcher, self._metric)
        return self._states.setdefault((frozen, used), _State(frozen, used))

    @cached_property
    def _move_price(self) -> int:
        """A move looks at every server, and its contracts at every level from every level."""
        algorithm, metric, servers = self._algorithm, self._metric, self._servers
        if isinstance(algorithm, Embedded):
            height = embedding_height(metric, servers, lambda_of(algorithm.lam, len(servers)))
        else:
            height = metric.height if isinstance(metric, Tree) else 1
        return (10 + len(servers)) * ceil(max(1, height) / 4) ** 2

    def first_states(self, budget: Budget) -> dict[_State, Fraction]:
        algorithm, metric, servers = self._algorithm, self._metric, self._servers
        budget.spend(len(servers))

        def start(chance: Chance) -> _State:
            return self._state(algorithm(metric, servers, chance), frozenset())

        if not isinstance(algorithm, Embedded):
            return law(start, budget)
        lam = lambda_of(algorithm.lam, len(servers))
        charge_for_sampler(metric, servers, lam, budget)
        return law_over_trees(start, metric, servers, lam)

    def moves(self, state: _State, request: Point, budget: Budget) -> list[Move]:
        def serve(replay: Chance) -> tuple[int, _State]:
            budget.spend(self._move_price)
            # A plain `Chance`, so that it is the real `weighted` that runs.
            matcher = _thaw(state.matcher, self._metric, Chance(replay.below))
            server = matcher.serve(request)
            if server in state.used or server not in range(len(self._servers)):
                raise not_free(len(state.used), server)
            return server, self._state(matcher, state.used | {server})

        runs = outcomes(serve, Budget(budget.max_states))
        return [Move(server, following, probability) for (server, following), probability in runs]


@lru_cache(maxsize=512)
def _remembered(algorithm: Algorithm, metric: Metric, servers: tuple[Point, ...]) -> StateLaws:
    return StateLaws(ByCopying(algorithm, metric, servers))


def _state_laws(instance: Instance, algorithm: Algorithm) -> StateLaws:
    """The algorithm's laws. Calls share them if the servers are few and the metric is our own."""
    is_our_metric = type(instance.metric).__module__.startswith("rwgm.")  # a user's may change
    if is_our_metric and len(instance.servers) <= REMEMBERED_SERVERS:
        return _remembered(algorithm, instance.metric, instance.servers)
    return StateLaws(ByCopying(algorithm, instance.metric, instance.servers))


def pair_law(instance: Instance, algorithm: Algorithm, budget: Budget | None = None) -> PairLaw:
    """The exact probability that request r gets server s, keyed by the indices (r, s)."""
    budget, requests = budget or Budget(), instance.requests
    budget.afford(len(requests) * len(instance.servers))
    pairs: PairLaw = {}
    for r, stage in enumerate(_state_laws(instance, algorithm).stages(requests, budget)):
        budget.spend(0, forecast=stage.work * (len(requests) - r - 1))
        for server, probability in stage.server.items():
            pairs[r, server] = probability
    return pairs
