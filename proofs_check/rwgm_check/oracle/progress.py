"""How far a run has come, for whoever wants to show it."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")


class Progress:
    """Tells `show` the title of the current stage, and the share of it that is done."""

    def __init__(self, show: Callable[[str, float], None] = lambda *_: None) -> None:
        self._show, self._title, self._done, self._total = show, "", 0.0, 1.0

    def begin(self, title: str, total: float) -> None:
        self._title, self._done, self._total = title, 0, total or 1
        self.advance(0)

    def advance(self, work: float = 0) -> None:
        """With no work, it only says that the run is alive."""
        self._done += work
        self._show(self._title, min(1, self._done / self._total))

    def over(self, title: str, items: Sequence[T], work: Callable[[T], float]) -> Iterator[T]:
        """A stage that goes through the items."""
        self.begin(title, sum(map(work, items)))
        for item in items:
            yield item
            self.advance(work(item))
