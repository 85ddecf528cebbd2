"""Built-in algorithms keep their fast twins when a user's algorithm calls them.

That is attached from here, so that the paper's classes know nothing of it. A twin takes over only
in a run of `match` or `compare`, and makes the very moves that the plain class would have made.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache, wraps
from math import lcm
from typing import Any

from rwgm.answers.expected import mixture
from rwgm.answers.routes import takes_twin
from rwgm.exact.chance import Budget, Chance, Replay
from rwgm.exact.numbers import exact
from rwgm.paper.algorithm import RWGM
from rwgm.paper.discretization import _MAI
from rwgm.paper.game import Instance
from rwgm.paper.general import Embedded
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, lowest, no_server_left
from rwgm.rivals.bbgn import BBGN
from rwgm.rivals.mnp import MNP
from rwgm.rivals.permutation import Permutation, Robust

FEW = 32  # servers, on which the plain classes are quick enough


class Hasty(Chance):
    """The chance of a sampled run. Passing it on to a built-in lets a twin take over."""


class _Checked:
    """Twins trust their caller. This refuses what the plain classes refuse."""

    def __init__(self, twin: Matcher, metric: Metric, servers: int) -> None:
        self._twin, self._metric, self._left = twin, metric, servers

    def serve(self, request: Point, /) -> int:
        point = self._metric.point(request)
        if not self._left:
            raise no_server_left()
        self._left -= 1
        return self._twin.serve(point)


def _twin(
    plain: object, metric: Metric, servers: Sequence[Point], chance: Chance, **options: Any
) -> Matcher | None:
    """None if there is no twin for these options, or the input is past the twin's limits."""
    if not isinstance(chance, Hasty) or len(servers) <= FEW:
        return None
    from rwgm.fast.matchers import any_metric as algorithms
    from rwgm.fast.matchers import (
        bbgn,
        trees,  # loads SciPy
    )
    from rwgm.fast.optimum import augmenting_paths as assignment
    from rwgm.fast.search import kd_tree as cloud
    from rwgm.fast.search import nearest as space

    given, t = (metric, metric.points(servers, "servers"), chance), exact(options.get("t", 3))
    searchable = cloud.has_coordinates(metric) or len(servers) <= space.MAX_SITES
    twin: Matcher
    if options.get("trace") or options.get("ties", lowest) is not lowest:
        return None
    if plain in (RWGM, MNP):
        twin = trees.InOrder(*given, proportional=plain is MNP)
    elif plain is BBGN:
        twin = bbgn.FastBBGN(*given)
    elif not searchable and not (plain is Greedy and isinstance(metric, Tree)):
        return None
    elif plain is Greedy:
        twin = algorithms.twin(Greedy, metric)(*given)
    elif plain is _MAI:
        twin = algorithms.FastMAI(metric, given[1], options["ma"])
    elif isinstance(plain, Embedded):
        twin = algorithms.FastEmbedded(plain, *given, same_run=True)
    elif (
        plain in (Robust, Permutation)
        and t.denominator == 1
        and len(servers) ** 2 <= assignment.MAX_ENTRIES
    ):
        twin = assignment.FastRobust(*given, t=int(t))
    else:
        return None  # a user's subclass may have changed anything
    return _Checked(twin, metric, len(servers))


def _delegating(start: Callable[..., None]) -> Callable[..., None]:
    names = start.__code__.co_varnames[1 : start.__code__.co_argcount]

    @wraps(start)
    def started(self: Any, *arguments: Any, **named: Any) -> None:
        start(self, *arguments, **named)
        if twin := _twin(type(self), **dict(zip(names, arguments, strict=False)), **named):
            vars(self)["serve"] = twin.serve

    return started


def _embedding(start: Callable[..., Matcher]) -> Callable[..., Matcher]:
    @wraps(start)
    def started(
        self: Embedded, metric: Metric, servers: Sequence[Point], chance: Chance
    ) -> Matcher:
        if not isinstance(chance, Replay):
            quick = _twin(self, metric, servers, chance, ties=self.ties)
            return quick or start(self, metric, servers, chance)
        # β has too many values to walk, so an exact answer draws among the shapes of the tree.
        setting = Instance(metric, servers, ())
        parts = _shapes(self, setting, takes_twin(metric, setting.servers, "trees"))
        scale = lcm(*(probability.denominator for _, probability in parts))
        rest, _ = parts[chance.weighted([int(scale * probability) for _, probability in parts])]
        return rest(metric, servers, chance)

    return started


@lru_cache(maxsize=16)
def _shapes(
    algorithm: Embedded, setting: Instance, by_twin: bool
) -> list[tuple[Algorithm, Fraction]]:
    return mixture(setting, algorithm, Budget())


def attach_twins() -> None:
    for kind in RWGM, Greedy, Robust, BBGN, _MAI:
        setattr(kind, "__init__", _delegating(vars(kind)["__init__"]))  # noqa: B010
    setattr(Embedded, "__call__", _embedding(Embedded.__call__))  # noqa: B010
