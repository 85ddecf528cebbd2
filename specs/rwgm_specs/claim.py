"""What a claim is: a function whose icontract contract states it, filed under part of the paper.

A claim's `@require` conditions are its hypotheses, and its `@ensure` conditions are its
conclusions. A *statement* is a result in its own right, and a *step* is one line of a proof. A
*case* gives values to a claim's parameters.
"""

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
    """What a claim ranges over. Each member is an `Over`, to be passed to `conjecture`."""

    UNIFORM = auto()  #: the parameter `instance` is on the uniform metric
    TREES = auto()  #: the parameter `instance` is on a λ-HST
    METRICS = auto()  #: the parameter `instance` is on the line, or on a table of distances
    REALS = auto()  #: every parameter is a real number
    INDUCTION = auto()  #: the first parameter is 1, 2, …, and the others are real

    # The rest are private.
    DISTINCT = auto()  # uniform instances with no repeated server or request
    SMALL_TREES = auto()  # fewer servers, for claims on a whole law or on the pruned tree too
    TINY_TREES = auto()  # fewer still, to list every run of BBGN, which has many more than RWGM
    LARGE_TREES = auto()  # larger trees, for BBGN's expected cost, which has a closed form
    SHAPES = auto()  # trees with servers and no requests
    TWO_LEVELS = auto()  # trees of height 2, with long chains of displacements
    MATCHINGS = auto()  # trees, where the order of the requests plays no part
    LINE = auto()  # a longer line than that of METRICS
    EMBEDDINGS = auto()  # any metric, with few enough servers to list every random tree
    POINTS = auto()  # any metric, with servers and no requests
    PAIRS = auto()  # as POINTS, with few enough servers to follow each pair through every draw
    TWINS = auto()  # trees small enough to compare a twin with every run of the algorithm itself
    SAMPLER = auto()  # any metric, with few enough servers to enumerate the real sampler
    MATCHERS = auto()  # any metric, at sizes on both sides of where the twins take over
    FEW = auto()  # the first few n ≥ 1 only, for claims whose work grows like n!
    NATURALS = auto()  # the whole numbers n ≥ 1, up to a limit
    STARS = auto()  # the star with k leaves
    LADDERS = auto()  # the arguments of `families.ladder`
    SMALL_LADDERS = auto()  # the same, with few enough points to list every random tree
    RUNGS = auto()  # a ladder's number of rungs and its λ, with no instance built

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
    """The names of the function's parameters."""
    return tuple(inspect.signature(function).parameters)


def _call(function: Callable[..., Any], names: Iterable[str], case: Case) -> Any:
    """Call the function with the values that `case` holds for `names`, skipping absent ones."""
    return function(**{name: case[name] for name in names if name in case})


def _has_contracts(function: object) -> bool:
    """Whether the function carries icontract's lists of conditions."""
    return hasattr(function, "__postconditions__")


def _refuse_other_arguments(contracts: Iterable[Any], allowed: set[str]) -> None:
    """Raise ClaimError if some contract's condition needs an argument that is not allowed."""
    for contract in contracts:
        if unknown := set(contract.mandatory_args) - allowed:
            raise ClaimError(f"a condition takes {min(unknown)}, which is no parameter")


def _condition(contract: Any, case: Case) -> Comparison:
    """Evaluate one contract's condition on the case, and return it as a comparison.

    Anything but a comparison or a bool is refused: a generator or a tuple is always true.
    """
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
    #: further parameters, each with the function that lists its values on an instance
    each: Mapping[str, Quantifier] = field(default_factory=dict)
    repair: str | None = None  #: for a step known to be false, the true claim that replaces it

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        return self.function(*arguments, **named)

    @property
    def id(self) -> str:
        """The claim's public name: its function's name, with hyphens for underscores."""
        return self.function.__name__.replace("_", "-")

    @property
    def title(self) -> str:
        """The first paragraph of the function's docstring, on one line."""
        return " ".join((inspect.getdoc(self.function) or "").split("\n\n")[0].split())

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of the parameters of the function that states this claim, in order."""
        return _parameters(self.function)

    @cached_property
    def _checker(self) -> Any:
        """The icontract wrapper that holds the function's contracts, or None if it has none.

        Decorators outside that wrapper copy its contracts, so take the innermost that has them.
        """
        found = inspect.unwrap(
            self.function, stop=lambda f: not _has_contracts(vars(f)["__wrapped__"])
        )
        return found if _has_contracts(found) else None

    @cached_property
    def preconditions(self) -> list[Any]:
        """The `@require` contracts, in the order that they are written."""
        groups = self._checker.__preconditions__ if self._checker else []
        return [contract for group in groups for contract in group][::-1]

    @cached_property
    def postconditions(self) -> list[Any]:
        """The `@ensure` contracts, in the order written (decorators run bottom-up)."""
        return self._checker.__postconditions__[::-1] if self._checker else []

    def check_form(self) -> None:
        """Refuse a claim that says nothing, or whose conditions would never be evaluated."""
        if not self.postconditions:
            raise ClaimError("a claim needs a postcondition: put @ensure below @conjecture")
        _refuse_other_arguments(self.preconditions, {*self.parameters})
        _refuse_other_arguments(self.postconditions, {*self.parameters, "result"})
        given = {*self.parameters} - {"log_n", "method", *self.each}
        if self.over in (Over.UNIFORM, Over.TREES, Over.METRICS) and given != {"instance"}:
            raise ClaimError(f"over {self.over.name}, it must take (instance) or (instance, log_n)")
        if not self.parameters:
            raise ClaimError("it must take at least one parameter")

    def hypotheses(self, case: Case) -> Iterator[Comparison]:
        """Evaluate each precondition whose arguments all have values in `case`, a dict by name."""
        for contract in self.preconditions:
            if all(name in case for name in contract.mandatory_args):
                yield _condition(contract, case)

    def conclusions(self, case: Case) -> list[Comparison]:
        """Call the claim's function on the arguments in `case`, and evaluate each postcondition."""
        result = _call(self._checker.__wrapped__, self.parameters, case)
        refuse_floats(result)
        return [_condition(c, {**case, "result": result}) for c in self.postconditions]


Decorator: TypeAlias = Callable[[Callable[..., Any]], Claim]


@dataclass(frozen=True)
class Section:
    """A lemma, theorem or definition. Its methods are the decorators that file claims under it."""

    paper: str | None  #: its label in the paper, or None for what is ours
    over: Over  #: what its claims range over, unless one says otherwise
    position: float  #: its sort key: the reports list sections in increasing order of this
    summary: str = ""  #: a one-line summary of what it says, for the report
    is_code: bool = False  #: its claims are on the code, so a broken contract there refutes them

    def statement(self, **details: Any) -> Decorator:
        """A decorator that makes a function a statement of this section.

        The keywords are fields of `Claim`.
        """
        return lambda function: Claim(function, self, "statement", **{"over": self.over, **details})

    def step(self, **details: Any) -> Decorator:
        """A decorator that makes a function one step of this section's proof."""
        return lambda function: Claim(function, self, "step", **{"over": self.over, **details})

    def false_step(self, *, repair: str, **details: Any) -> Decorator:
        """A decorator for a false step of a proof in the paper, which `rwgm verify` must refute.

        `repair` is the id of the true claim that replaces it.
        """
        return self.step(repair=repair, **details)


def conjecture(over: Over) -> Decorator:
    """A decorator that turns a function into a claim for `verify`.

    It goes above icontract's `@ensure`, which states the condition on the function's result. `over`
    says what the claim ranges over, such as `Over.TREES` for all instances on trees.
    """
    if not isinstance(over, Over):
        raise ClaimError(
            "conjecture takes what the claim ranges over, as in @conjecture(Over.TREES)"
        )
    return Section(None, over, position=0).statement()
