"""The classes that `rwgm` exports for the built-in algorithms. Each calls its record.

`Robust(metric, servers, chance)` starts a game, and `Robust(t=2)` is the algorithm with that
option. Hence each constructor has two forms, of which `__new__` answers the second.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, ClassVar, overload

from rwgm.algorithms.arguments import as_call, starts_a_game, tie_rule
from rwgm.algorithms.records import BUILT_IN, BuiltIn
from rwgm.exact.chance import Chance
from rwgm.exact.numbers import Numeral
from rwgm.method import Method
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, Ties, lowest
from rwgm.paper.trace import Trace


class _WithOptions(partial[Matcher]):
    """An exported class with some of its options set."""

    def __repr__(self) -> str:
        return as_call(self.func.__name__, **self.keywords)


class _Game:
    """A game in progress, which passes each request on to the plain class or to its twin."""

    _record: ClassVar[BuiltIn]
    _matcher: Matcher

    def __new__(cls, *arguments: Any, **named: Any) -> Any:
        if cls in EXPORTED.values() and not starts_a_game(cls, arguments, named):
            return _WithOptions(cls, **named) if named else cls
        return super().__new__(cls)

    if TYPE_CHECKING:  # to a type checker, the algorithm that `__new__` gives is one of this class

        def __call__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher: ...

    def __reduce__(self) -> tuple[Any, ...]:
        # Copying would call `__new__` with no arguments, and get the algorithm, not a game.
        return object.__new__, (type(self),), self.__getstate__()

    def __repr__(self) -> str:
        return f"<a game of {type(self).__name__}>"

    def serve(self, request: Point, /) -> int:
        """Match the next request, and return the number of its server."""
        return self._matcher.serve(request)


class RWGM(_Game):
    """Randomized weighted greedy matching: the paper's algorithm for a λ-HST or a uniform metric.

    A request climbs to the lowest vertex with an unused server below it. It then descends, each
    time to a uniformly random child that has one. Of the servers on one leaf, the lowest number
    goes first. `trace`, if given, is called with a `Trace` after each request.
    """

    _record = BUILT_IN["rwgm"]

    @overload
    def __init__(self, *, trace: Callable[[Trace], object] | None = None) -> None: ...
    @overload
    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        trace: Callable[[Trace], object] | None = None,
        method: Method = "auto",
    ) -> None: ...
    def __init__(  # type: ignore[misc]
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        trace: Callable[[Trace], object] | None = None,
        method: Method = "auto",
    ) -> None:
        self._matcher = self._record(metric, servers, chance, trace=trace, method=method)


class MNP(RWGM):
    """The algorithm of Meyerson, Nanavati and Poplawski on a tree.

    It is RWGM, except that a child is drawn in proportion to the unused servers below it.
    """

    _record = BUILT_IN["mnp"]


class BBGN(_Game):
    """The algorithm of Bansal, Buchbinder, Gupta and Naor on a tree.

    On the side, it keeps an optimal matching of the requests so far. Each request adds one server
    to that matching, and is given that server.
    """

    _record = BUILT_IN["bbgn"]

    @overload
    def __init__(self) -> None: ...
    @overload
    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, method: Method = "auto"
    ) -> None: ...
    def __init__(  # type: ignore[misc]
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, method: Method = "auto"
    ) -> None:
        self._matcher = self._record(metric, servers, chance, method=method)


class Greedy(_Game):
    """Give each request the nearest unused server. `ties` decides between equally near ones."""

    _record = BUILT_IN["greedy"]

    @overload
    def __init__(self, *, ties: Ties = lowest) -> None: ...
    @overload
    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None: ...
    def __init__(  # type: ignore[misc]
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None:
        self._matcher = self._record(metric, servers, chance, ties=tie_rule(ties), method=method)


class Robust(_Game):
    """Raghvendra's Robust Matching: use the server at the end of a cheapest augmenting path.

    On the side, it keeps a matching of the requests so far, which it may rearrange. An augmenting
    path leads from the new request to an unused server, by edges alternately outside and inside
    that matching. It costs `t` ≥ 1 times the length of those outside, less the length of those
    inside.
    """

    _record = BUILT_IN["robust"]

    @overload
    def __init__(self, *, t: Numeral = 3, ties: Ties = lowest) -> None: ...
    @overload
    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        t: Numeral = 3,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None: ...
    def __init__(  # type: ignore[misc]
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        t: Numeral = 3,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None:
        self._matcher = self._record(
            metric, servers, chance, t=t, ties=tie_rule(ties), method=method
        )


class Permutation(Robust):
    """`Robust` with t = 1, whose matching on the side is optimal. It is (2n − 1)-competitive."""

    _record = BUILT_IN["permutation"]

    @overload
    def __init__(self, *, ties: Ties = lowest) -> None: ...
    @overload
    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None: ...
    def __init__(  # type: ignore[misc]
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None:
        self._matcher = self._record(metric, servers, chance, ties=tie_rule(ties), method=method)


#: The class that users get for each record that has one.
EXPORTED: dict[BuiltIn, Algorithm] = {
    exported._record: exported for exported in (RWGM, MNP, BBGN, Greedy, Robust, Permutation)
}
