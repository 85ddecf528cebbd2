"""The choice between the paper's own code and a faster twin, and the record of what ran.

A *twin* is a function or class of `rwgm.fast` that gives the same results as the plain code of
`rwgm.paper` or `rwgm.rivals`, the *reference*. The argument `method` chooses between them. The log
below only watches: it never decides which code runs.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from fractions import Fraction
from math import ceil, log
from typing import Literal, TypeAlias, TypeVar, get_args

from rwgm.exact.budget import Budget, reporting
from rwgm.exact.errors import InputError, LimitError, brief
from rwgm.paper.embedding import least_distance, sites
from rwgm.paper.metric import Metric, Point

T = TypeVar("T")

Method: TypeAlias = Literal["reference", "fast", "auto"]

#: The states that the reference works through in a moment: about a fifth of a second.
MOMENT = 10_000


def valid_method(method: Method) -> Method:
    """The method itself, if it is one of the three."""
    if method not in get_args(Method):
        raise InputError(f'method: it must be "reference", "fast" or "auto", not {brief(method)}')
    return method


def by_method(
    method: Method, budget: Budget, reference: Callable[[Budget], T], twin: Callable[[Budget], T]
) -> T:
    """Work out an exact answer with the reference or with its twin, as the method says.

    "auto" gives the reference a moment, or a twentieth of a small budget, and then takes the twin.
    """
    if valid_method(method) == "reference":
        return reference(budget)
    if method == "auto":
        with suppress(LimitError), reporting(None):
            return reference(Budget(min(MOMENT, 1 + budget.max_states // 20)))
    return twin(budget)


def embedding_height(metric: Metric, points: Sequence[Point], lam: Fraction) -> int:
    """About how high Theorem 8's tree on these points is. The reference slows down with that."""
    distances = sites(metric, points)[1]
    spread = Fraction(max(map(max, distances))) / Fraction(least_distance(distances))
    if spread <= 1:
        return 1
    per_level = max(log(lam.numerator) - log(lam.denominator), 1e-9)
    return 1 + ceil((log(spread.numerator) - log(spread.denominator)) / per_level)


@dataclass
class TwinLog:
    """The twins that have run. `verify` checks the twin "x" by the claim `x-twin`."""

    are_allowed: bool
    names: set[str] = field(default_factory=set)

    @property
    def method(self) -> Method:
        """What really ran: "fast" if any twin did, and otherwise "reference"."""
        return "fast" if self.names else "reference"


_logs = ContextVar[tuple[TwinLog, ...]]("twin_logs", default=())


@contextmanager
def twin_log(method: Method = "auto") -> Iterator[TwinLog]:
    """Collect the twins that run inside. If the method is "reference", a twin is refused."""
    opened = TwinLog(are_allowed=valid_method(method) != "reference")
    token = _logs.set((*_logs.get(), opened))
    try:
        yield opened
    finally:
        _logs.reset(token)


def log_twins(*names: str) -> None:
    """Say that these twins are about to stand in for the reference."""
    for opened in _logs.get():
        if names and not opened.are_allowed:
            raise LimitError(
                "the method is reference, but your algorithm starts a built-in one that takes a "
                'twin at this size; start it as Greedy(metric, servers, chance, method="reference")'
            )
        opened.names.update(names)
