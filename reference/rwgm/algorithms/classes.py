"""The algorithms that `rwgm` exports. Each runs the paper's class, or hands over to a twin.

All are used alike. `Robust(metric, servers, chance)` starts a game, and `Robust(t=2)` is the
algorithm with that option, to be passed to `match` or `expected_cost`.

A game also takes `method`. By default it hands over when there are more than `FEW` servers. The
twins used here make the very same draws and moves as the plain classes, so only the time differs.
They are imported where they are needed, since most of them load SciPy.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any, cast

from rwgm.algorithms.arguments import require_algorithm, starts_a_game
from rwgm.algorithms.handover import CheckedTwin, can_keep_distances, can_search, wants_twin
from rwgm.exact.chance import Chance, require_chance
from rwgm.exact.errors import InputError, at, brief, suggestion
from rwgm.exact.numbers import exact, readable
from rwgm.exact.replay import Replay
from rwgm.fast.matchers.bbgn import FastBBGN
from rwgm.fast.matchers.trees import SameRunMatcher
from rwgm.method import Method
from rwgm.paper import algorithm as paper_rwgm
from rwgm.paper import discretization, general, greedy
from rwgm.paper.hst import Tree, valid_lambda
from rwgm.paper.metric import Metric, Point, as_metric
from rwgm.paper.online import Algorithm, Matcher, Ties, lowest
from rwgm.paper.trace import Trace
from rwgm.random_trees.law import tree_shapes
from rwgm.rivals import bbgn, guarded, mnp, permutation


class _Game:
    """A game in progress, which passes each request on to the plain class or to its twin."""

    _matcher: Matcher

    def __new__(cls, *arguments: Any, **named: Any) -> Any:
        """Make a matcher from (metric, servers, chance), or an algorithm from options alone."""
        if cls in _CLASSES and not starts_a_game(cls, arguments, named):
            return partial(cls, **named) if named else cls
        return super().__new__(cls)

    def __reduce__(self) -> tuple[Any, ...]:
        # Copying would call `__new__` with no arguments, and get the algorithm, not a game.
        return object.__new__, (type(self),), self.__getstate__()

    def serve(self, request: Point, /) -> int:
        """Match the next request, and return the number of its server."""
        return self._matcher.serve(request)


class RWGM(_Game):
    """Randomized weighted greedy matching: the paper's algorithm for a λ-HST or a uniform metric.

    A request climbs to the lowest vertex with an unused server below it. It then descends, each
    time to a uniformly random child that has one. Of the servers on one leaf, the lowest number
    goes first. `trace`, if given, is called with a `Trace` after each request.
    """

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        trace: Callable[[Trace], object] | None = None,
        method: Method = "auto",
    ) -> None:
        servers = as_metric(metric).points(servers, "servers")
        require_chance(chance, "weighted")
        if wants_twin(method, servers) and trace is None:
            twin = SameRunMatcher(metric, servers, chance, proportional=False)
            self._matcher = CheckedTwin(twin, metric, servers)
        else:
            self._matcher = paper_rwgm.RWGM(metric, servers, chance, trace=trace)


class MNP(RWGM):
    """The algorithm of Meyerson, Nanavati and Poplawski on a tree.

    It is RWGM, except that a child is drawn in proportion to the unused servers below it.
    """

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        trace: Callable[[Trace], object] | None = None,
        method: Method = "auto",
    ) -> None:
        servers = as_metric(metric).points(servers, "servers")
        require_chance(chance, "weighted")
        if wants_twin(method, servers) and trace is None:
            twin = SameRunMatcher(metric, servers, chance, proportional=True)
            self._matcher = CheckedTwin(twin, metric, servers)
        else:
            self._matcher = mnp.MNP(metric, servers, chance, trace=trace)


class BBGN(_Game):
    """The algorithm of Bansal, Buchbinder, Gupta and Naor on a tree.

    On the side, it keeps an optimal matching of the requests so far. Each request adds one server
    to that matching, and is given that server.
    """

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, method: Method = "auto"
    ) -> None:
        servers = as_metric(metric).points(servers, "servers")
        require_chance(chance, "choice")
        if wants_twin(method, servers):
            self._matcher = CheckedTwin(FastBBGN(metric, servers, chance), metric, servers)
        else:
            self._matcher = bbgn.BBGN(metric, servers, chance)


class Greedy(_Game):
    """Give each request the nearest unused server. `ties` decides between equally near ones."""

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None:
        servers = as_metric(metric).points(servers, "servers")
        if (
            wants_twin(method, servers)
            and ties is lowest
            and (isinstance(metric, Tree) or can_search(metric, servers))
        ):
            from rwgm.fast.matchers.any_metric import fast_greedy

            self._matcher = CheckedTwin(fast_greedy(metric, servers, chance), metric, servers)
        else:
            self._matcher = greedy.Greedy(metric, servers, chance, ties=_tie_rule(ties))


class Robust(_Game):
    """Raghvendra's Robust Matching: use the server at the end of a cheapest augmenting path.

    On the side, it keeps a matching of the requests so far, which it may rearrange. An augmenting
    path leads from the new request to an unused server, by edges alternately outside and inside
    that matching. It costs `t` ≥ 1 times the length of those outside, less the length of those
    inside.
    """

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        t: Fraction | int = 3,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None:
        servers = as_metric(metric).points(servers, "servers")
        t = permutation.valid_t(t)
        if (
            wants_twin(method, servers)
            and ties is lowest
            and t.denominator == 1
            and can_keep_distances(metric, servers)
        ):
            from rwgm.fast.optimum.augmenting_paths import FastRobust

            twin = FastRobust(metric, servers, chance, t=int(t))
            self._matcher = CheckedTwin(twin, metric, servers)
        else:
            self._matcher = permutation.Robust(metric, servers, chance, t=t, ties=_tie_rule(ties))


class Permutation(Robust):
    """`Robust` with t = 1, whose matching on the side is optimal. It is (2n − 1)-competitive."""

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        ties: Ties = lowest,
        method: Method = "auto",
    ) -> None:
        super().__init__(metric, servers, chance, t=1, ties=ties, method=method)


_CLASSES = RWGM, MNP, BBGN, Greedy, Robust, Permutation


class _Combination:
    """An algorithm that is put together from others. An instance holds the options."""

    def __new__(cls, *arguments: Any, **named: Any) -> Any:
        if cls in _COMBINATIONS and starts_a_game(cls, arguments, named):
            options = {name: named.pop(name) for name in [*named] if hasattr(cls, name)}
            return cast(Any, cls(**options))(*arguments, **named)
        return super().__new__(cls)


@dataclass(frozen=True, kw_only=True)
class Embedded(_Combination):
    """The algorithm of Theorem 1, for any metric.

    It embeds the servers in a random λ-HST, moves each request to its nearest server's point, and
    lets the algorithm `rule` serve it on the tree. `lam` is λ, by default the least integer
    ≥ 2(1 + ln n) for n servers. `ties` decides between equally near servers when a request is
    moved.
    """

    rule: Algorithm = RWGM
    lam: Fraction | None = None
    ties: Ties = lowest

    def __post_init__(self) -> None:
        object.__setattr__(self, "rule", as_algorithm(self.rule))
        object.__setattr__(self, "lam", None if self.lam is None else valid_lambda(self.lam))
        _tie_rule(self.ties)

    def __call__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, method: Method = "auto"
    ) -> Matcher:
        servers = as_metric(metric).points(servers, "servers")
        require_chance(chance, "weighted")
        plain = general.Embedded(rule=with_method(self.rule, method), lam=self.lam, ties=self.ties)
        lam = general.lambda_of(self.lam, len(servers))
        if isinstance(chance, Replay):
            # An exact answer lists every draw, and β has too many values. So draw the tree's shape.
            shapes = tree_shapes(metric, servers, lam, method, chance.budget)
            tree = list(shapes)[chance.weighted(list(shapes.values()))]
            return general.given_tree(tree, plain.rule, self.ties)(metric, servers, chance)
        if wants_twin(method, servers) and self.ties is lowest and can_search(metric, servers):
            from rwgm.fast.matchers.any_metric import FastEmbedded

            twin = FastEmbedded(metric, servers, chance, rule=plain.rule, lam=lam)
            return CheckedTwin(twin, metric, servers)
        return plain(metric, servers, chance)


@dataclass(frozen=True, kw_only=True)
class Guarded(_Combination):
    """Greedy, with a second algorithm as a safeguard.

    The algorithm `background`, by default BBGN, is simulated on the same requests. Requests are
    served greedily while that costs at most `c` times what `background` pays, and from then on by
    following `background`. In all it pays at most 2c + 1 times as much as `background`.
    """

    background: Algorithm | None = None
    c: Fraction = Fraction(2)

    def __post_init__(self) -> None:
        if self.background is not None:
            object.__setattr__(self, "background", as_algorithm(self.background))
        with at("c"):
            object.__setattr__(self, "c", exact(self.c))
            if self.c < 0:
                raise InputError(f"it must be 0 or more, not {readable(self.c)}")

    def __call__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, method: Method = "auto"
    ) -> Matcher:
        return guarded.GuardedGreedy(
            as_metric(metric),
            servers,
            chance,
            greedy=with_method(Greedy, method),
            background=with_method(background_of(self, metric), method),
            c=self.c,
        )


@dataclass(frozen=True)
class _Discretized:
    """Lemma 2's MAI, around the algorithm `ma`."""

    ma: Algorithm
    ties: Ties

    def __post_init__(self) -> None:
        # Users' programs read these, as they would of the function that the paper's code returns.
        vars(self).update(__name__="start", __qualname__="discretized.<locals>.start")

    def __call__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, method: Method = "auto"
    ) -> Matcher:
        servers = as_metric(metric).points(servers, "servers")
        ma = with_method(self.ma, method)
        if wants_twin(method, servers) and self.ties is lowest and can_search(metric, servers):
            from rwgm.fast.matchers.any_metric import FastMAI

            twin = FastMAI(metric, servers, ma(metric, servers, chance))
            return CheckedTwin(twin, metric, servers)
        return discretization.discretized(ma, ties=self.ties)(metric, servers, chance)


def discretized(algorithm: Algorithm | str, *, ties: Ties = lowest) -> Algorithm:
    """Extend an algorithm that takes requests only at the servers' points to any request.

    Each request is moved to its nearest server's point, and `algorithm` serves it there. `ties`
    picks among equally near servers. Lemma 2 calls the given algorithm MA, and the result MAI.
    """
    return _Discretized(as_algorithm(algorithm), _tie_rule(ties))


_COMBINATIONS = Embedded, Guarded, _Discretized


def _tie_rule(ties: Ties) -> Ties:
    """Return `ties`, the function that picks among equally near servers. Refuse a non-callable."""
    if not callable(ties):
        raise InputError(f"ties: give a function such as rwgm.lowest, not {brief(ties)}")
    return ties


def bbgn_on(metric: Metric) -> Algorithm:
    """BBGN for this metric. Away from trees it is embedded as in Theorem 1, but with λ = 2."""
    return BBGN if isinstance(metric, Tree) else Embedded(rule=BBGN, lam=Fraction(2))


def background_of(algorithm: Guarded, metric: Metric) -> Algorithm:
    """The algorithm that a guarded one runs in the background on this metric."""
    return bbgn_on(metric) if algorithm.background is None else algorithm.background


ALGORITHMS: dict[str, Algorithm] = {
    "rwgm": RWGM,
    "mnp": MNP,
    "greedy": Greedy,
    "permutation": Permutation,
    "robust": Robust,
    "bbgn": BBGN,
    "guarded": Guarded(),
}


#: Each plain class with the exported one. The pickles of an older version name the plain ones.
_EXPORTED: dict[type, Algorithm] = {
    paper_rwgm.RWGM: RWGM,
    mnp.MNP: MNP,
    bbgn.BBGN: BBGN,
    greedy.Greedy: Greedy,
    permutation.Robust: Robust,
    permutation.Permutation: Permutation,
}


def as_algorithm(given: Any) -> Algorithm:
    """The algorithm that a name, a class or a configured class stands for, in one spelling."""
    if isinstance(given, str):
        if given not in ALGORITHMS:
            wrong = brief(given) + suggestion(given.lower(), ALGORITHMS)
            raise InputError(f"no algorithm {wrong}; there are {', '.join(ALGORITHMS)}")
        return ALGORITHMS[given]
    if isinstance(given, type) and given in _EXPORTED:
        return _EXPORTED[given]
    if type(given) is general.Embedded:
        return Embedded(rule=given.rule, lam=given.lam, ties=given.ties)
    if given in _CLASSES or type(given) in _COMBINATIONS:
        return cast(Algorithm, given)
    if given in _COMBINATIONS:
        return cast(Algorithm, given())
    if isinstance(given, partial) and given.func in _COMBINATIONS and not given.args:
        return cast(Algorithm, given())
    if isinstance(given, _Combination) and "__call__" in _own_names(type(given)):
        return cast(Algorithm, cast(Any, given).__call__)  # it is a user's own algorithm now
    require_algorithm(given)
    return cast(Algorithm, given)


def _own_names(subclass: type) -> set[str]:
    """The attribute names of a user's subclass and its bases, except `Embedded` and `Guarded`."""
    return {name for base in subclass.__mro__ if base not in _COMBINATIONS for name in vars(base)}


def with_method(algorithm: Algorithm, method: Method) -> Algorithm:
    """The algorithm with `method` (plain or fast code) bound as a keyword argument.

    A user's algorithm, or one that already has a method, is returned unchanged.
    """
    options = algorithm.keywords if isinstance(algorithm, partial) else {}
    kind = algorithm.func if isinstance(algorithm, partial) else algorithm
    if (kind in _CLASSES or isinstance(kind, _COMBINATIONS)) and "method" not in options:
        return partial(cast(Any, algorithm), method=method)
    return algorithm
