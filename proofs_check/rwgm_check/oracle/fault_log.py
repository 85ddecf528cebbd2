"""The faults of a run, grouped by kind. The first one ends the run, unless it is to keep going."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

from rwgm_check.oracle.fault import Fault

#: The count of a verdict at which even a run that keeps going gives up. Each of these faults costs
#: a restart, and a timeout its wait too.
GIVE_UP_AT = {"crashed": 100, "protocol-error": 100, "timeout": 8}


def degeneracy(case: Any) -> str | None:
    """Name the oddity, if an instance or a point set has one that many programs overlook."""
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
    origin: str | None


def _place_of_crash(stderr: str) -> str | None:
    """The file and line at which a program says that it crashed, or else its last words.

    Python names the innermost call last, and most other languages first.
    """
    if in_python := re.findall(r'File "[^"]*", line \d+', stderr):
        return str(in_python[-1])
    if elsewhere := re.search(r"\w+\.[A-Za-z]+:\d+", stderr):
        return elsewhere[0]
    lines = stderr.strip().splitlines()
    return re.sub(r"\d+", "", lines[-1]) if lines else None


def group_of(fault: Fault) -> FaultGroup:
    """The key under which like faults are reported as one.

    Crashes are told apart by where they happened. Where that is unknown, as for a timeout, the
    case's degeneracy counts instead.
    """
    origin = _place_of_crash(fault.stderr) if fault.verdict == "crashed" else None
    if fault.verdict != "wrong":
        origin = origin or degeneracy(fault.case)
    return FaultGroup(fault.verdict, fault.kind, fault.step, origin)


class FaultLog:
    """Keeps the first fault of each kind, and counts the cases that showed that kind."""

    def __init__(self, *, keep_going: bool = False) -> None:
        self.keep_going = keep_going
        self.first_of_kind: dict[FaultGroup, Fault] = {}
        self.counts = Counter[FaultGroup]()
        self._verdict_counts = Counter[str]()
        self._catching = keep_going

    def add(self, fault: Fault) -> None:
        """Count a fault, and keep it if it is the first of its kind."""
        group = group_of(fault)
        self.first_of_kind.setdefault(group, fault)
        self.counts[group] += 1

    @contextmanager
    def on_case(self, case: object) -> Iterator[None]:
        """Attach the case to any fault in the block. With `keep_going`, log and swallow the fault.

        It is raised all the same after `stop_catching`, or when its verdict reaches `GIVE_UP_AT`.
        """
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
        """Whether a fault on a smaller case is enough like the original to be reported instead."""
        if self.keep_going:
            return group_of(original) == group_of(smaller)
        return original.verdict == smaller.verdict
