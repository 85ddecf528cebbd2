"""Giving each fault a command that shows it again. The command is tried before it is printed."""

import shlex
from collections.abc import Callable, Sequence
from json import dumps
from typing import TypeAlias

from rwgm_check.oracle.report.records import FailureReport, OracleReport

#: Judges a fresh process: on one instance file's content, or with None as the user asked.
Rerun: TypeAlias = Callable[[str | None], OracleReport]

_NEEDS_THE_RUN = (
    "This case passes by itself, so the fault depends on earlier games or on a draw made at "
    "start-up, or is too rare to show there. The replay repeats the whole run."
)
_NOT_REPEATED = (
    "The fault did not show again, on this case or in the whole run with the same seed. So it "
    "depends on something else, such as time, memory or a generator that ignores the seed."
)


def _shows(report: OracleReport, failure: FailureReport) -> bool:
    """Whether the report has a fault with this one's verdict."""
    return any(found.verdict == failure.verdict for found in (report, *(report.faults or ())))


def add_replays(
    report: OracleReport,
    rerun: Rerun,
    flags: Sequence[str],
    whole_run_flags: Sequence[str],
    program: Sequence[str],
) -> None:
    """Set each failure's `replay`, and its `hint` if its case alone does not show it.

    `flags` are for any replay, and `whole_run_flags` are the further ones of the user's own run.
    """
    if not isinstance(report, FailureReport):
        return
    whole_run: OracleReport | None = None
    failures = report.faults or [report]
    for failure in failures:
        case = dumps(failure.counterexample, separators=(",", ":"))
        further: Sequence[str] = ["--replay", case]
        if not failure.counterexample or not _shows(rerun(case), failure):
            further = whole_run_flags
            whole_run = whole_run or rerun(None)
            if not _shows(whole_run, failure):
                failure.hint = _NOT_REPEATED
            elif failure.counterexample:
                failure.hint = _NEEDS_THE_RUN
        failure.replay = shlex.join(["rwgm", "oracle", *flags, *further, "--", *program])
    report.replay = failures[0].replay
