"""Whether an exact answer comes from the algorithm itself, or from a faster twin.

Users get the twins. A check asks for the algorithm itself, and is told where a twin stood in.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from rwgm.paper.hst import as_tree
from rwgm.paper.metric import Metric, Point

#: The algorithm itself is run up to these sizes. Its states double with each server.
OWN_SERVERS, OWN_HEIGHT, OWN_POINTS = 10, 8, 4


@dataclass
class _Watch:
    itself: bool
    twins: set[str] = field(default_factory=set)


_watch = ContextVar[_Watch | None]("watch", default=None)


@contextmanager
def watched(*, itself: bool) -> Iterator[set[str]]:
    """Collect the names of the twins that are used inside. With `itself`, as few as can be."""
    token = _watch.set(watch := _Watch(itself))
    try:
        yield watch.twins
    finally:
        _watch.reset(token)


def takes_twin(metric: Metric, servers: Sequence[Point], *twins: str) -> bool:
    """Whether these twins are to stand in for the algorithm on these servers."""
    if (watch := _watch.get()) is None:
        return True
    if "trees" not in twins:
        small = as_tree(metric).height <= OWN_HEIGHT
    else:
        small = len(set(servers)) <= OWN_POINTS
    if watch.itself and small and len(servers) <= OWN_SERVERS:
        return False
    watch.twins.update(twins)
    return True
