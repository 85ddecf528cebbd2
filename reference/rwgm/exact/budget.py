"""The limit on the work of an exact computation, which is counted in states."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeAlias, TypeVar

from rwgm.exact.errors import LimitError
from rwgm.exact.numbers import upper_limit

T = TypeVar("T")

#: Told how much of some long work is done, and how much there is.
Progress: TypeAlias = Callable[[int, int], object]

MAX_STATES = 7_000_000
_limit = ContextVar("max_states", default=MAX_STATES)
_progress = ContextVar[Progress | None]("progress", default=None)


def quiet(done: int, total: int) -> None:
    """The `Progress` that shows nothing."""


class Budget:
    """Counts the states that an exact computation visits, and stops it at the limit."""

    def __init__(self, max_states: int | None = None) -> None:
        self.max_states = upper_limit(max_states, "max_states") if max_states else _limit.get()
        self.spent = 0

    def spend(self, states: int, *, forecast: int = 0) -> None:
        """Count so many states, and raise `LimitError` if that passes the limit.

        `forecast` is a rough guess at the states still to come. It is shown as progress, and one
        of ten times the limit stops a hopeless computation early.
        """
        self.spent += states
        self.afford(max(self.spent, forecast // 10))
        progress = _progress.get()
        if forecast and progress:
            progress(self.spent, self.spent + forecast)

    def afford(self, states: int) -> None:
        """Raise `LimitError` if a total of so many states is past the limit. Nothing is counted."""
        if states > self.max_states:
            raise LimitError(
                f"too large for an exact answer within the limit of {self.max_states:,} states; "
                "raise it with --max-states (max_states in Python)"
            )

    def charging(self, steps: Iterable[T], prices: Sequence[int]) -> Iterator[T]:
        """Yield the steps and charge each one's price. Refuse at once if the total is too high."""
        ahead = sum(prices)
        self.afford(self.spent + ahead)
        for step, price in zip(steps, prices, strict=True):
            yield step
            ahead -= price
            self.spend(price, forecast=ahead)


@contextmanager
def state_limit(max_states: int) -> Iterator[None]:
    """Inside this block, a budget that is given no limit of its own gets this one."""
    token = _limit.set(max_states)
    try:
        yield
    finally:
        _limit.reset(token)


@contextmanager
def reporting(progress: Progress | None) -> Iterator[None]:
    """Inside this block, every budget calls `progress(states spent, states expected in all)`."""
    token = _progress.set(progress)
    try:
        yield
    finally:
        _progress.reset(token)
