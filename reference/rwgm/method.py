"""The choice between the paper's own code and a faster twin, and the record of what ran.

A *twin* is a function or class of `rwgm.fast` that gives the same results as the plain code of
`rwgm.paper` or `rwgm.rivals`, the *reference*. The argument `method` chooses between them.
Each twin announces itself to the logs, which only watch, and to the guard, which may refuse it.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal, TypeAlias, TypeVar, get_args

from rwgm.exact.budget import Budget, reporting
from rwgm.exact.errors import InputError, LimitError, brief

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
    """An exact answer by the method. "auto" gives the reference a moment, then runs the twin."""
    if valid_method(method) == "reference":
        return reference(budget)
    if method == "auto":
        with suppress(LimitError), reporting(None):
            return reference(Budget(min(MOMENT, 1 + budget.max_states // 20)))
    return twin(budget)


@dataclass
class TwinLog:
    """The twins that have run. `verify` checks the twin "x" by the claim `x-twin`."""

    names: set[str] = field(default_factory=set)

    @property
    def method(self) -> Method:
        """Which code ran: "fast" if any twin did, and otherwise "reference"."""
        return "fast" if self.names else "reference"


_logs = ContextVar[tuple[TwinLog, ...]]("twin_logs", default=())
_are_twins_refused = ContextVar("are_twins_refused", default=False)


@contextmanager
def twin_log() -> Iterator[TwinLog]:
    """Yield a log of the twins that run inside the block."""
    opened = TwinLog()
    token = _logs.set((*_logs.get(), opened))
    try:
        yield opened
    finally:
        _logs.reset(token)


@contextmanager
def allowing(method: Method) -> Iterator[None]:
    """The guard: if the method is "reference", a twin that starts inside the block is refused.

    A user's algorithm gets no method, and a built-in one inside it might otherwise take a twin.
    """
    token = _are_twins_refused.set(valid_method(method) == "reference" or _are_twins_refused.get())
    try:
        yield
    finally:
        _are_twins_refused.reset(token)


def log_twins(*names: str) -> None:
    """Announce that the twins with these names will run."""
    if names and _are_twins_refused.get():
        raise LimitError(
            "the method is reference, but your algorithm starts a built-in one that takes a "
            'twin at this size; start it as Greedy(metric, servers, chance, method="reference")'
        )
    for opened in _logs.get():
        opened.names.update(names)
