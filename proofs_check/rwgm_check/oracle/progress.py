"""How far a run has come, for whoever wants to show it."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")


class StageProgress:
    """Tells `show` the title of the current stage, and the share of it that is done."""

    def __init__(self, show: Callable[[str, float], None] = lambda *_: None) -> None:
        self._show = show
        self._title = ""
        self._done = 0.0
        self._total = 1.0

    def begin(self, title: str, total: float) -> None:
        """Start a stage that has so much work in all, in any unit."""
        self._title = title
        self._done = 0
        self._total = total or 1
        self.advance(0)

    def advance(self, work: float) -> None:
        """Add to the work done in this stage, and show the new share."""
        self._done += work
        self._show(self._title, min(1, self._done / self._total))

    def track(self, title: str, items: Sequence[T], work: Callable[[T], float]) -> Iterator[T]:
        """Yield the items as a stage of their own, which advances by `work(item)` after each."""
        self.begin(title, sum(map(work, items)))
        for item in items:
            yield item
            self.advance(work(item))
