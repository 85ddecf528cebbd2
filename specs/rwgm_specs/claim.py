"""What a claim is: a function whose icontract contract states it, filed under part of the paper."""

import inspect
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from typing import Any, Literal, TypeAlias

from rwgm import Instance
from rwgm.exact.logarithm import Term

#: Values for a claim's parameters, by name.
Case: TypeAlias = Mapping[str, Any]

#: "For every …": the values that a parameter takes on a given instance.
Quantifier: TypeAlias = Callable[[Instance], Iterable[Any]]

RELATIONS = {"≤": operator.le, "<": operator.lt, "=": operator.eq}


@dataclass(frozen=True)
class Comparison:
    """A condition that keeps its two sides, so that they can be shown or given to a solver."""

    left: Any
    relation: str
    right: Any

    def __bool__(self) -> bool:
        return bool(RELATIONS[self.relation](self.left, self.right))


def at_most(left: Term, right: Term) -> Comparison:
    return Comparison(left, "≤", right)


def less(left: Term, right: Term) -> Comparison:
    return Comparison(left, "<", right)


def equal(left: object, right: object) -> Comparison:
    return Comparison(left, "=", right)


class Over(Enum):
    """What a claim ranges over. The checker has engines for each."""

    NATURALS = auto()  #: n ≥ 1
    REALS = auto()  #: every parameter is a real number
    INDUCTION = auto()  #: the first parameter is 1, 2, …, and the others are real
    UNIFORM = auto()  #: instances of height 1
    DISTINCT = auto()  #: the same, with no repeats
    TREES = auto()  #: instances on λ-HSTs
    SMALL_TREES = auto()  #: the same, for claims that need more than a mean, or two trees
    TWO_LEVELS = auto()  #: trees of height 2, with long chains of displacements
    MATCHINGS = auto()  #: instances on λ-HSTs, in which the order of the requests plays no part
    METRICS = auto()  #: instances on any metric
    EMBEDDINGS = auto()  #: the same, with few enough servers to list every random tree
    STARS = auto()  #: the star with k leaves
    LEAF_COUNTS = auto()  #: multiplicities of servers and requests on a fixed tree
    PAIR_COUNTS = auto()  #: numbers of pairs between the leaves of a fixed tree
    DRAWS = auto()  #: multiplicities, a request and random draws on a fixed tree
    COORDINATES = auto()  #: servers and a request on the integer line


@cache
def _parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def _call(function: Callable[..., Any], names: Iterable[str], case: Case) -> Any:
    return function(**{name: case[name] for name in names if name in case})


@dataclass(frozen=True, eq=False)
class Claim:
    """One statement of the paper, or one step of a proof. Call it to run its contract."""

    function: Callable[..., Any]
    section: "Section"
    kind: Literal["statement", "step"]
    over: Over
    needs: tuple[str, ...] = ()  #: the claims that it is derived from
    each: Mapping[str, Quantifier] = field(default_factory=dict)
    repair: str | None = None  #: for a step known to be false, the true claim that replaces it

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.function(*arguments, **named)

    @property
    def id(self) -> str:
        return self.function.__name__.replace("_", "-")

    @property
    def title(self) -> str:
        return " ".join((inspect.getdoc(self.function) or "").split("\n\n")[0].split())

    @property
    def parameters(self) -> tuple[str, ...]:
        return _parameters(self.function)

    @property
    def preconditions(self) -> list[Any]:
        return [c for group in vars(self.function)["__preconditions__"] for c in group][::-1]

    @property
    def postconditions(self) -> list[Any]:
        """The contracts in the order that they are written; decorators run bottom-up."""
        return list(reversed(vars(self.function)["__postconditions__"]))

    def hypotheses(self, case: Case) -> Iterator[Any]:
        """The value of each precondition whose arguments the case already has."""
        for contract in self.preconditions:
            if all(name in case for name in contract.condition_args):
                yield _call(contract.condition, contract.condition_args, case)

    def conclusions(self, case: Case) -> list[Comparison]:
        """Compute the result, and give both sides of each postcondition."""
        case = {**case, "result": _call(inspect.unwrap(self.function), self.parameters, case)}
        found = [_call(c.condition, c.condition_args, case) for c in self.postconditions]
        return [c if isinstance(c, Comparison) else equal(c, True) for c in found]


Decorator: TypeAlias = Callable[[Callable[..., Any]], Claim]


@dataclass(frozen=True)
class Section:
    """A lemma, theorem or definition. Its methods are the decorators that file claims under it."""

    paper: str | None  #: its label in the paper, or None for what is ours
    over: Over
    place: float  #: where it comes in reading order

    def statement(self, **details: Any) -> Decorator:
        return lambda function: Claim(function, self, "statement", **{"over": self.over, **details})

    def step(self, **details: Any) -> Decorator:
        return lambda function: Claim(function, self, "step", **{"over": self.over, **details})

    def false_step(self, *, repair: str, **details: Any) -> Decorator:
        """A step kept as printed, which the checker must refute."""
        return self.step(repair=repair, **details)
