"""The faults of a run, grouped by kind. The first one ends the run, unless it is to keep going."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from rwgm_check.oracle.fault import Fault

#: The count of a verdict at which even a run that keeps going gives up. Each of these faults costs
#: a restart, and a timeout its wait too.
GIVE_UP_AT = {"crashed": 100, "protocol-error": 100, "timeout": 8}


def degeneracy(case: Any) -> str | None:
    """Say "a single point" or "equal points" if the case's servers are that, or else None.

    Many programs were written without a thought for these cases.
    """
    if not case:
        return None
    points = [repr(server) for server in case.servers]
    if len(points) == 1:
        return "a single point"
    if len(set(points)) < len(points):
        return "equal points"
    return None


class FaultGroup(NamedTuple):
    """What faults have in common when they count as one kind, and are reported once."""

    verdict: str
    kind: str
    step: str | None
    degeneracy: str | None


def group_of(fault: Fault) -> FaultGroup:
    """The kind that the fault is reported under.

    A failure to answer on a degenerate case is kept apart from one on an ordinary case.
    """
    degenerate = None if fault.verdict == "wrong" else degeneracy(fault.case)
    return FaultGroup(fault.verdict, fault.kind, fault.step, degenerate)


class FaultLog:
    """Keeps the first fault of each kind, and counts the cases that showed that kind."""

    def __init__(self, *, keep_going: bool = False) -> None:
        self.keep_going = keep_going
        self.first_of_kind: dict[FaultGroup, Fault] = {}
        self.counts = Counter[FaultGroup]()
        self._verdict_counts = Counter[str]()
        self._catching = keep_going

    def add(self, fault: Fault) -> None:
        """Count the fault, and keep it if it is the first of its kind."""
        group = group_of(fault)
        self.first_of_kind.setdefault(group, fault)
        self.counts[group] += 1

    @contextmanager
    def on_case(self, case: object) -> Iterator[None]:
        """Attach the case to a fault raised inside. Log it if the run keeps going, or raise it."""
        try:
            yield
        except Fault as fault:
            fault.case = case
            self._verdict_counts[fault.verdict] += 1
            gives_up = self._verdict_counts[fault.verdict] == GIVE_UP_AT.get(fault.verdict)
            if gives_up or not self._catching:
                raise
            self.add(fault)

    def stop_catching(self) -> None:
        """Make `on_case` raise every fault from now on, as shrinking needs."""
        self._catching = False

    def may_replace(self, original: Fault, smaller: Fault) -> bool:
        """Whether a fault found while shrinking may be reported in place of the original.

        They must have the same verdict, and the same kind if each kind is to be listed.
        """
        if self.keep_going:
            return group_of(original) == group_of(smaller)
        return original.verdict == smaller.verdict
