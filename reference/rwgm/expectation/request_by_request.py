"""Every random choice of one of the paper's algorithms, listed a request at a time.

Playing whole games takes up to n! runs. Here a copy of the matcher is kept after each request, and
runs that leave equal matchers go on as one. Nothing is assumed about what a matcher remembers.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import Any, NamedTuple

from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance
from rwgm.exact.replay import law, outcomes
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.general import Embedded, lambda_of
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, not_free
from rwgm.random_trees.sampler import charge_for_sampler, embedding_height, law_over_trees

#: Work is remembered between calls for so many servers at most, and so many request sequences.
REMEMBERED_SERVERS, REMEMBERED_SEQUENCES = 10, 5000


class _Frozen(NamedTuple):
    """A hashable copy of a list, set, dict or matcher: its type and its contents.

    With no `parts`, it is a placeholder for the metric or for the source of random draws.
    """

    kind: type
    parts: Any = None


def _freeze(value: Any, metric: Metric) -> Hashable:
    """A hashable copy of a matcher (a running algorithm), or of a value that it holds.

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
    """A matcher between two requests, with the moves that it is known to make from there."""

    matcher: Hashable
    used: frozenset[int]
    moves: dict[Point, list["_Move"]] = field(default_factory=dict)


class _Move(NamedTuple):
    """One random outcome of serving a request: the server, the next state, and the probability."""

    server: int
    state: _State  #: the one that it leads to
    probability: Fraction


@dataclass
class _Stage:
    """The distribution of the matcher's state after some requests, with the later ones cached."""

    states: dict[_State, Fraction]
    last_server: dict[int, Fraction]  #: the law of the last request's server
    price: int  #: of getting here from the stage before
    following: dict[Point, "_Stage"] = field(default_factory=dict)


class Enumeration:
    """Lists every random choice of one algorithm on one set of servers, a request at a time.

    Request sequences share the work on a common prefix.
    """

    def __init__(self, algorithm: Algorithm, metric: Metric, servers: tuple[Point, ...]) -> None:
        self._algorithm = algorithm
        self._metric = metric
        self._servers = servers
        self._states: dict[tuple[Hashable, frozenset[int]], _State] = {}
        self._first: _Stage | None = None
        self._stages = 0
        self.move_price = 0

    def _state(self, matcher: object, used: frozenset[int]) -> _State:
        """The one shared `_State` for a matcher with these contents and used server indices."""
        frozen = _freeze(matcher, self._metric)
        return self._states.setdefault((frozen, used), _State(frozen, used))

    def first_stage(self, budget: Budget) -> _Stage:
        """The distribution of the algorithm's state before any request.

        It is cached, but its work is charged to `budget`, the limit on work, on every call.
        """
        if self._first is None:
            self._first = self._start(Budget(budget.max_states))
        if self._stages > REMEMBERED_SEQUENCES:
            self._first.following = {}
            self._stages = 0
        budget.spend(self._first.price)
        return self._first

    def _start(self, budget: Budget) -> _Stage:
        """Compute the distribution of the algorithm's state before any request, charging `budget`.

        Also sets `move_price`, the work to charge for each outcome of serving a request.
        """
        algorithm, metric, servers = self._algorithm, self._metric, self._servers
        budget.spend(len(servers))

        def start(chance: Chance) -> _State:
            return self._state(algorithm(metric, servers, chance), frozenset())

        if isinstance(algorithm, Embedded):
            lam = lambda_of(algorithm.lam, len(servers))
            charge_for_sampler(metric, servers, lam, budget)
            height = embedding_height(metric, servers, lam)
            states = law_over_trees(start, metric, servers, lam)
        else:
            height = metric.height if isinstance(metric, Tree) else 1
            states = law(start, budget)
        # A step looks at every server, and its contracts at every level from every level.
        self.move_price = (10 + len(servers)) * ceil(max(1, height) / 4) ** 2
        return _Stage(states, {}, budget.spent)

    def moves(self, state: _State, request: Point, budget: Budget) -> list[_Move]:
        """Each outcome of serving the request from `state`: (server, next state, probability).

        Raises LimitError if listing them would exceed `budget`, but charges nothing to it.
        """

        def serve(replay: Chance) -> tuple[int, _State]:
            # A plain `Chance`, so that it is the real `weighted` that runs.
            matcher = _thaw(state.matcher, self._metric, Chance(replay.below))
            server = matcher.serve(request)
            if server in state.used or server not in range(len(self._servers)):
                raise not_free(len(state.used), server)
            return server, self._state(matcher, state.used | {server})

        if request not in state.moves:
            found: list[_Move] = []
            budget.afford(budget.spent + self.move_price)
            for (server, following), probability in outcomes(serve, Budget(budget.max_states)):
                found.append(_Move(server, following, probability))
                budget.afford(budget.spent + len(found) * self.move_price)
            state.moves[request] = found
        return state.moves[request]

    def _next_stage(self, stage: _Stage, request: Point, budget: Budget) -> _Stage:
        """The distribution of the algorithm's state after the request; `stage` is that before."""
        following = _Stage(defaultdict(Fraction), defaultdict(Fraction), price=0)
        for state, reached in stage.states.items():
            moves = self.moves(state, request, budget)
            following.price += len(moves) * self.move_price
            budget.spend(len(moves) * self.move_price)
            for move in moves:
                probability = reached if len(moves) == 1 else reached * move.probability
                following.states[move.state] += probability
                following.last_server[move.server] += probability
        return following

    def stages(self, requests: Sequence[Point], budget: Budget) -> Iterator[_Stage]:
        """Yield after each request the distributions of the algorithm's state and chosen server.

        Cached work is charged to `budget` too, so hitting the limit never depends on earlier calls.
        """
        budget.afford(len(requests) * len(self._servers))
        stage = self.first_stage(budget)
        for served, request in enumerate(requests, start=1):
            if request in stage.following:
                budget.spend(stage.following[request].price)
            else:
                stage.following[request] = self._next_stage(stage, request, budget)
                self._stages += 1
            stage = stage.following[request]
            budget.spend(0, forecast=stage.price * (len(requests) - served))
            yield stage


_remembered = lru_cache(maxsize=512)(Enumeration)


def _enumeration(instance: Instance, algorithm: Algorithm) -> Enumeration:
    """An object that lists the algorithm's random choices on the instance's servers.

    It is shared between calls if the servers are few and the metric is one of this package's.
    """
    is_our_metric = type(instance.metric).__module__.startswith("rwgm.")  # a user's may change
    if is_our_metric and len(instance.servers) <= REMEMBERED_SERVERS:
        return _remembered(algorithm, instance.metric, instance.servers)
    return Enumeration(algorithm, instance.metric, instance.servers)


def pair_law(instance: Instance, algorithm: Algorithm, budget: Budget | None = None) -> PairLaw:
    """The exact probability that request r gets server s, keyed by the indices (r, s).

    It runs the algorithm through all of its random choices. `budget` limits the work.
    """
    stages = _enumeration(instance, algorithm).stages(instance.requests, budget or Budget())
    return {
        (request, server): probability
        for request, stage in enumerate(stages)
        for server, probability in stage.last_server.items()
    }
