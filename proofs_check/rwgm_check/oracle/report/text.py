"""The oracle's report as text for people."""

from rwgm.files.json.instance_file import instance_text
from rwgm_check.oracle.report.records import FailureReport, OracleReport
from rwgm_check.show.text import decimal, number


def count_of_cases(count: int) -> str:
    """The count with its noun, as in "1 case" and "1,200 cases"."""
    return "1 case" if count == 1 else f"{count:,} cases"


def report_text(report: OracleReport) -> str:
    """The report as text: what was checked if it passed, or else each failure; then the seed."""
    if not isinstance(report, FailureReport):
        lines = ["pass", *(f"  {clause}" for clause in report.reason.split("; "))]
    else:
        lines = _listed_faults(report.faults) if report.faults else _failure_lines(report)
        if report.hint:
            lines += ["", report.hint]
    return "\n".join([*lines, "", f"seed {report.seed}"])


def _listed_faults(faults: list[FailureReport]) -> list[str]:
    """The lines of several faults, each under a numbered heading."""
    lines: list[str] = []
    for k, fault in enumerate(faults, 1):
        if lines:
            lines.append("")
        lines.append(f"Fault {k} of {len(faults)}, on {count_of_cases(fault.cases or 1)}")
        lines += _failure_lines(fault)
        if fault.hint:
            lines += ["", fault.hint]
    return lines


def _failure_lines(failure: FailureReport) -> list[str]:
    """The lines of one failure: its reason, and any instance, odds, step, stderr and command."""
    lines = [f"{failure.verdict}: {failure.reason}"]
    if failure.counterexample:
        lines += ["", instance_text(failure.counterexample)]
    if failure.probabilities:
        lines += ["", *_odds_table(failure)]
    if failure.step:
        lines += ["", f"At fault: {failure.step}"]
    if failure.stderr:
        lines += ["", "The end of its standard error:"]
        lines += [f"  | {line}" for line in failure.stderr.splitlines()[-15:]]
    if failure.replay:
        lines += ["", "Replay it with:", f"  {failure.replay}"]
    return lines


def _odds_table(failure: FailureReport) -> list[str]:
    """Aligned rows of each child's expected and observed probability. Sampled ones are decimals."""
    observed_text = decimal if failure.games else number
    rows = [("child", "expected", "observed")]
    for odds in failure.probabilities:
        rows.append((odds.outcome, number(odds.expected), observed_text(odds.observed)))
    child_width = max(len(child) for child, _, _ in rows)
    expected_width = max(len(expected) for _, expected, _ in rows)
    return [
        f"{child:{child_width}}   {expected:{expected_width}}   {observed}"
        for child, expected, observed in rows
    ]
