"""The faults of a run. The first one ends it, unless it is to keep going."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from rwgm_check.oracle.fault import Fault

#: Each of these faults costs a restart, and a timeout its wait too, so only so many are sat out.
PATIENCE = {"crashed": 100, "protocol-error": 100, "timeout": 8}


def degeneracy(case: Any) -> str | None:
    """What makes the case an edge that many programs never thought of."""
    points = [*map(repr, case.servers)] if case else []
    if len(points) == 1:
        return "a single point"
    return "equal points" if len(set(points)) < len(points) else None


def kind(fault: Fault) -> tuple[str | None, ...]:
    """A crash on a degenerate case is kept apart from one on an ordinary case."""
    edge = None if fault.verdict == "wrong" else degeneracy(fault.case)
    return fault.verdict, fault.kind, fault.step, edge


class FaultLog:
    def __init__(self, *, keep_going: bool = False) -> None:
        self.keep_going = keep_going
        self.first: dict[object, Fault] = {}  #: of each kind
        self.counts = Counter[object]()
        self._verdicts = Counter[str]()
        self._open = keep_going

    def add(self, fault: Fault) -> None:
        self.first.setdefault(kind(fault), fault)
        self.counts[kind(fault)] += 1

    @contextmanager
    def about(self, case: object) -> Iterator[None]:
        """Attach the case to any fault raised inside, and note or raise it."""
        try:
            yield
        except Fault as fault:
            fault.case = case
            self._verdicts[fault.verdict] += 1
            if not self._open or self._verdicts[fault.verdict] == PATIENCE.get(fault.verdict):
                raise
            self.add(fault)

    def close(self) -> None:
        """From now on every fault is raised, as shrinking needs."""
        self._open = False

    def alike(self, fault: Fault, other: Fault) -> bool:
        """Whether the one may stand for the other, in shrinking."""
        return kind(fault) == kind(other) if self.keep_going else fault.verdict == other.verdict
