"""What a claim is: a function whose icontract contract states it, filed under part of the paper."""

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache, cached_property
from typing import Any, Literal, TypeAlias

from rwgm import Instance
from rwgm.exact.errors import brief
from rwgm_specs.formulas import ClaimError, Comparison, refuse_floats

# The three below are public, and users' files may import them from here.
from rwgm_specs.formulas import at_most as at_most
from rwgm_specs.formulas import equal as equal
from rwgm_specs.formulas import less as less

#: Values for a claim's parameters, by name.
Case: TypeAlias = Mapping[str, Any]

#: "For every …": the values that a parameter takes on a given instance.
Quantifier: TypeAlias = Callable[[Instance], Iterable[Any]]


class Over(Enum):
    """What a claim ranges over. The first five are public."""

    UNIFORM = auto()  #: `instance` is on the uniform metric
    TREES = auto()  #: `instance` is on a λ-HST
    METRICS = auto()  #: `instance` is on the line, or on a table of distances
    REALS = auto()  #: every parameter is a real number
    INDUCTION = auto()  #: the first parameter is 1, 2, …, and the others are real

    DISTINCT = auto()  # instances of height 1, with no repeats
    SMALL_TREES = auto()  # for claims that need more than a mean, or two trees
    TINY_TREES = auto()  # for BBGN, which has many more runs than RWGM
    LARGE_TREES = auto()  # the same for its mean, which has a twin
    SHAPES = auto()  # trees with servers and no requests
    TWO_LEVELS = auto()  # trees of height 2, with long chains of displacements
    MATCHINGS = auto()  # trees, where the order of the requests plays no part
    LINE = auto()  # a longer line than that of METRICS
    EMBEDDINGS = auto()  # any metric, with few enough servers to list every random tree
    POINTS = auto()  # the same, with no requests
    PAIRS = auto()  # the same, with few enough to follow every pair through every draw
    TWINS = auto()  # trees on which the algorithm itself can be enumerated
    SAMPLER = auto()  # any metric, with few enough servers to enumerate the real sampler
    MATCHERS = auto()  # any metric, with seeded runs on both sides of the handover to twins
    FEW = auto()  # n ≥ 1, where the work grows like n!
    NATURALS = auto()  # n ≥ 1
    STARS = auto()  # the star with k leaves

    # Fixed shapes in which every number is left unbounded, for CrossHair.
    LEAF_COUNTS = auto()  # multiplicities of servers and requests on a tree
    PAIR_COUNTS = auto()  # numbers of pairs between the leaves of a tree
    DRAWS = auto()  # multiplicities, a request and random draws on a tree
    LEAVES = auto()  # two leaves, and λ
    LABELS = auto()  # a game on the uniform metric
    COSTS = auto()  # a table of costs
    COORDINATES = auto()  # servers and a request on the integer line


@cache
def _parameters(function: Callable[..., Any]) -> tuple[str, ...]:
    return tuple(inspect.signature(function).parameters)


def _call(function: Callable[..., Any], names: Iterable[str], case: Case) -> Any:
    return function(**{name: case[name] for name in names if name in case})


def _has_contracts(function: object) -> bool:
    return hasattr(function, "__postconditions__")


def _condition(contract: Any, case: Case) -> Comparison:
    """A generator or a tuple would be true whatever it held."""
    value = _call(contract.condition, contract.condition_args, case)
    if isinstance(value, bool):
        return Comparison(value, "=", True)
    if not isinstance(value, Comparison):
        raise ClaimError(f"a condition must be a comparison or a bool, not {brief(value)}")
    return value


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

    @cached_property
    def _checker(self) -> Any:
        """The wrapper that holds the contracts. Decorators outside it copy them, so go inward."""
        found = inspect.unwrap(
            self.function, stop=lambda f: not _has_contracts(vars(f)["__wrapped__"])
        )
        return found if _has_contracts(found) else None

    @cached_property
    def preconditions(self) -> list[Any]:
        groups = self._checker.__preconditions__ if self._checker else []
        return [contract for group in groups for contract in group][::-1]

    @cached_property
    def postconditions(self) -> list[Any]:
        """The contracts in the order that they are written; decorators run bottom-up."""
        return self._checker.__postconditions__[::-1] if self._checker else []

    def check_form(self) -> None:
        """Refuse a claim that says nothing, or whose conditions would never be evaluated."""
        if not self.postconditions:
            raise ClaimError("a claim needs a postcondition: put @ensure below @conjecture")
        for contracts, more in (self.preconditions, set()), (self.postconditions, {"result"}):
            for contract in contracts:
                if strange := set(contract.mandatory_args) - set(self.parameters) - more:
                    raise ClaimError(f"a condition takes {min(strange)}, which is no parameter")
        given = {*self.parameters} - {"log_n", "method", *self.each}
        if self.over in (Over.UNIFORM, Over.TREES, Over.METRICS) and given != {"instance"}:
            raise ClaimError(f"over {self.over.name}, it must take (instance) or (instance, log_n)")
        if not self.parameters:
            raise ClaimError("it must take at least one parameter")

    def hypotheses(self, case: Case) -> Iterator[Comparison]:
        """Each precondition whose arguments the case already has."""
        for contract in self.preconditions:
            if all(name in case for name in contract.mandatory_args):
                yield _condition(contract, case)

    def conclusions(self, case: Case) -> list[Comparison]:
        """Compute the result, and give both sides of each postcondition."""
        refuse_floats(result := _call(self._checker.__wrapped__, self.parameters, case))
        return [_condition(c, {**case, "result": result}) for c in self.postconditions]


Decorator: TypeAlias = Callable[[Callable[..., Any]], Claim]


@dataclass(frozen=True)
class Section:
    """A lemma, theorem or definition. Its methods are the decorators that file claims under it."""

    paper: str | None  #: its label in the paper, or None for what is ours
    over: Over
    place: float  #: where it comes in reading order
    words: str = ""  #: what it says, in a short line for the report
    is_code: bool = False  #: if so, a contract that breaks inside the reference refutes the claim

    def statement(self, **details: Any) -> Decorator:
        return lambda function: Claim(function, self, "statement", **{"over": self.over, **details})

    def step(self, **details: Any) -> Decorator:
        return lambda function: Claim(function, self, "step", **{"over": self.over, **details})

    def false_step(self, *, repair: str, **details: Any) -> Decorator:
        """A step kept as printed, which the checker must refute."""
        return self.step(repair=repair, **details)


def conjecture(over: Over) -> Decorator:
    """Make a claim of a function with an icontract postcondition. It goes above `@ensure`."""
    if not isinstance(over, Over):
        raise ClaimError(
            "conjecture takes what the claim ranges over, as in @conjecture(Over.TREES)"
        )
    return Section(None, over, place=0).statement()
