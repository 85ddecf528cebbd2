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
    """Return the method if it is "reference", "fast" or "auto". Otherwise raise `InputError`."""
    if method not in get_args(Method):
        raise InputError(f'method: it must be "reference", "fast" or "auto", not {brief(method)}')
    return method


def by_method(
    method: Method, budget: Budget, reference: Callable[[Budget], T], twin: Callable[[Budget], T]
) -> T:
    """Compute an exact answer by `reference` (plain code) or `twin` (its fast equivalent).

    The method "auto" tries `reference` on at most a twentieth of the budget, then runs `twin`.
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
        """Which code ran: "fast" if any fast implementation was logged, otherwise "reference"."""
        return "fast" if self.names else "reference"


_logs = ContextVar[tuple[TwinLog, ...]]("twin_logs", default=())


@contextmanager
def twin_log(method: Method = "auto") -> Iterator[TwinLog]:
    """Yield a log of the names of the fast implementations (twins) that run inside the block.

    If the method is "reference", starting one raises `LimitError`.
    """
    opened = TwinLog(are_allowed=valid_method(method) != "reference")
    token = _logs.set((*_logs.get(), opened))
    try:
        yield opened
    finally:
        _logs.reset(token)


def log_twins(*names: str) -> None:
    """Record in each open `twin_log` that the fast implementations with these names will run.

    Raises `LimitError` if one of the logs allows only the plain reference code.
    """
    for opened in _logs.get():
        if names and not opened.are_allowed:
            raise LimitError(
                "the method is reference, but your algorithm starts a built-in one that takes a "
                'twin at this size; start it as Greedy(metric, servers, chance, method="reference")'
            )
        opened.names.update(names)
