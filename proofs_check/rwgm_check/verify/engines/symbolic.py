"""CrossHair: run the real code on symbolic integers, down every path, in a process of its own."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import chain, combinations_with_replacement
from threading import Lock
from typing import NamedTuple

from rwgm.exact.logarithm import Base
from rwgm_check.errors import EngineDied
from rwgm_check.verify.engines.exhaustive import Exhaustive
from rwgm_check.verify.evidence import Evidence, findings
from rwgm_specs.claim import Case, Claim


class Exploration(NamedTuple):
    """What CrossHair found on one shape."""

    paths: int  #: those that met the preconditions, and on which the claim held
    suspects: list[Sequence[int]]  #: integers on which it seemed to fail
    is_complete: bool  #: whether every path was followed, and none failed


@dataclass(frozen=True)
class Symbolic:
    """The engine that has CrossHair check a claim on one shape.

    A shape is the set of cases that `build` makes from a fixed number of unbounded integers.
    """

    scope: str
    numbers: int
    build: Callable[[Sequence[int]], Case]
    signed: bool = False  #: whether the integers may be negative

    def smallest(self) -> Exhaustive:
        """An engine that tries `build` on all lists of nonnegative integers with sum at most 3.

        Those cases find most mistakes at once.
        """
        places = range(self.numbers)
        # Each way to hand out up to three units among the integers.
        handouts = chain(*(combinations_with_replacement(places, units) for units in range(4)))
        rows = [[handout.count(place) for place in places] for handout in handouts]
        scope = f"{self.scope}: the numbers that add up to 3 at most"
        return Exhaustive(scope, lambda: map(self.build, rows))

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        found = explore_in_worker(self, claim)
        evidence = Evidence("crosshair", self.scope, found.paths, plain=self.scope)
        for numbers in found.suspects:  # a refutation counts only if plain Python agrees
            for finding in findings(claim, self.build(numbers), "e"):
                if not finding.holds:
                    evidence.note(finding)
                    return [evidence]
        # If no path met the preconditions, "confirmed" would be empty.
        if found.is_complete and found.paths:
            evidence.status = "holds"
        else:
            evidence.reason = "CrossHair could not confirm every path"
        return [evidence]


_one_question_at_a_time = Lock()


@cache
def _worker() -> subprocess.Popen[bytes]:
    """Start CrossHair's process, or return the running one. It imports the same rwgm as we do."""
    command = [sys.executable, "-P", "-m", "rwgm_check.verify.engines.crosshair_worker"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)


def stop_worker() -> None:
    """End CrossHair's process, if there is one."""
    if _worker.cache_info().currsize:
        with suppress(BrokenPipeError), _worker() as worker:
            worker.kill()
        _worker.cache_clear()


def explore_in_worker(shape: Symbolic, claim: Claim) -> Exploration:
    """Have CrossHair's process run a built-in claim on the shape, and return what it found.

    Raises `EngineDied` if that process ends.
    """
    with _one_question_at_a_time:
        worker = _worker()
        assert worker.stdin and worker.stdout
        try:
            worker.stdin.write(pickle.dumps((claim.id, shape.scope)))
            worker.stdin.flush()
            found: Exploration = pickle.load(worker.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            status = worker.wait()
            stop_worker()
            raise EngineDied.of("CrossHair's process", status) from None
        except KeyboardInterrupt:
            stop_worker()
            raise
    return found
