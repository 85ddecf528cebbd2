"""The algorithms that are put together from others, and the check that something is one."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, cast

from rwgm.algorithms.arguments import as_call, require_algorithm, starts_a_game, tie_rule
from rwgm.algorithms.classes import BBGN, EXPORTED, RWGM, Greedy
from rwgm.algorithms.handover import CheckedTwin, can_search, wants_twin
from rwgm.algorithms.records import BUILT_IN
from rwgm.algorithms.spelling import spelling_of
from rwgm.exact.chance import Chance, require_chance
from rwgm.exact.errors import InputError, at, brief, suggestion
from rwgm.exact.numbers import Numeral, exact, readable
from rwgm.exact.replay import Replay
from rwgm.method import Method
from rwgm.paper import discretization, general
from rwgm.paper.hst import Tree, valid_lambda
from rwgm.paper.metric import Metric, Point, as_metric
from rwgm.paper.online import Algorithm, Matcher, Ties, lowest
from rwgm.random_trees.law import tree_shapes
from rwgm.rivals import guarded


class _Combination:
    """An algorithm that is put together from others. An instance holds the options."""

    def __new__(cls, *arguments: Any, **named: Any) -> Any:
        if cls in _COMBINATIONS and starts_a_game(cls, arguments, named):
            options = {name: named.pop(name) for name in [*named] if hasattr(cls, name)}
            return cast(Any, cls(**options))(*arguments, **named)
        return super().__new__(cls)

    def __repr__(self) -> str:
        options = ((field, getattr(self, field.name)) for field in fields(cast(Any, self)))
        changed = {field.name: value for field, value in options if value != field.default}
        return as_call(type(self).__name__, **changed)


@dataclass(frozen=True, kw_only=True, repr=False)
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

    if TYPE_CHECKING:  # the constructor takes more kinds of value than it keeps

        def __init__(
            self, *, rule: Algorithm | str = RWGM, lam: Numeral | None = None, ties: Ties = lowest
        ) -> None: ...

    def __post_init__(self) -> None:
        object.__setattr__(self, "rule", as_algorithm(self.rule))
        object.__setattr__(self, "lam", None if self.lam is None else valid_lambda(self.lam))
        tie_rule(self.ties)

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


@dataclass(frozen=True, kw_only=True, repr=False)
class Guarded(_Combination):
    """Greedy, with a second algorithm as a safeguard.

    The algorithm `background`, by default BBGN, is simulated on the same requests. Requests are
    served greedily while that costs at most `c` times what `background` pays, and from then on by
    following `background`. In all it pays at most 2c + 1 times as much as `background`.
    """

    background: Algorithm | None = None
    c: Fraction = Fraction(2)

    if TYPE_CHECKING:

        def __init__(
            self, *, background: Algorithm | str | None = None, c: Numeral = 2
        ) -> None: ...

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


@dataclass(frozen=True, repr=False)
class _Discretized:
    """Lemma 2's MAI, around the algorithm `ma`."""

    ma: Algorithm
    ties: Ties

    def __post_init__(self) -> None:
        # Users' programs read these, as they would of the function that the paper's code returns.
        vars(self).update(__name__="start", __qualname__="discretized.<locals>.start")

    def __repr__(self) -> str:
        return as_call(
            "discretized", self.ma, **({} if self.ties is lowest else {"ties": self.ties})
        )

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
    return _Discretized(as_algorithm(algorithm), tie_rule(ties))


_COMBINATIONS = Embedded, Guarded, _Discretized


#: Every algorithm that has a name. One with no exported class is its own record.
ALGORITHMS: dict[str, Algorithm] = {
    **{name: EXPORTED.get(record, record) for name, record in BUILT_IN.items()},
    "guarded": Guarded(),
}

#: The pickles of an older version name the plain classes.
_NAME_OF_PLAIN = {record.plain: name for name, record in BUILT_IN.items()}


def as_algorithm(given: Any) -> Algorithm:
    """The algorithm that a name, a class or a configured class stands for."""
    if type(given) is type and given in _NAME_OF_PLAIN:
        given = _NAME_OF_PLAIN[given]
    if type(given) is general.Embedded:
        return Embedded(rule=given.rule, lam=given.lam, ties=given.ties)
    if isinstance(given, str):
        if given not in ALGORITHMS:
            wrong = brief(given) + suggestion(given.lower(), ALGORITHMS)
            raise InputError(f"no algorithm {wrong}; there are {', '.join(ALGORITHMS)}")
        return ALGORITHMS[given]
    if spelling_of(given) or type(given) in _COMBINATIONS:
        return cast(Algorithm, given)
    if (given.func if isinstance(given, partial) and not given.args else given) in _COMBINATIONS:
        return cast(Algorithm, given())
    if isinstance(given, _Combination) and "__call__" in _own_names(type(given)):
        return cast(Algorithm, cast(Any, given).__call__)  # it is a user's own algorithm now
    require_algorithm(given)
    return cast(Algorithm, given)


def _own_names(subclass: type) -> set[str]:
    """The attribute names of a user's subclass and its bases, except `Embedded` and `Guarded`."""
    return {name for base in subclass.__mro__ if base not in _COMBINATIONS for name in vars(base)}


def is_combination(algorithm: object) -> bool:
    """Whether `Embedded`, `Guarded` or `discretized` made the algorithm."""
    return isinstance(algorithm, _COMBINATIONS)


def on_metric(algorithm: Algorithm, metric: Metric) -> Algorithm:
    """The algorithm itself, or inside `Embedded` if it needs a tree and the metric is none."""
    spelling = spelling_of(algorithm)
    if spelling and spelling.record.needs_tree and not isinstance(metric, Tree):
        return Embedded(rule=algorithm, lam=spelling.record.embedding_lambda)
    return algorithm


def background_of(algorithm: Guarded, metric: Metric) -> Algorithm:
    """The algorithm that a guarded one runs in the background on this metric."""
    return on_metric(BBGN, metric) if algorithm.background is None else algorithm.background


def takes_method(algorithm: Algorithm) -> bool:
    """Whether the algorithm is one of ours, and its method is still open."""
    if isinstance(algorithm, partial):
        return "method" not in algorithm.keywords and takes_method(algorithm.func)
    return bool(spelling_of(algorithm)) or is_combination(algorithm)


def with_method(algorithm: Algorithm, method: Method) -> Algorithm:
    """The algorithm with this method, if it takes one."""
    return partial(cast(Any, algorithm), method=method) if takes_method(algorithm) else algorithm
