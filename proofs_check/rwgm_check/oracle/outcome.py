"""The oracle's report: a JSON-ready record, and the same for people."""

from collections.abc import Callable
from typing import Any

from rwgm import Instance
from rwgm.files.instance_file import to_json
from rwgm_check.oracle.embeddings import RUNS, EmbeddingTrial
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.referee import DESCENTS
from rwgm_check.oracle.trial import Trial
from rwgm_check.show.text import decimal, instance_text, number


def conduct(trial: Trial | EmbeddingTrial, work: Callable[[], object]) -> dict[str, Any]:
    """Do the trial's work, shrink any fault, and report."""
    try:
        work()
    except Fault as fault:
        return failure(trial.shrink(fault))
    found = _matching_pass(trial) if isinstance(trial, Trial) else _embedding_pass(trial)
    return {"verdict": "pass", **found, "counterexample": None}


def failure(fault: Fault) -> dict[str, Any]:
    case = fault.case
    if isinstance(case, list):  # an embedding's points, as the servers of an instance file
        case = {"metric": {"type": "euclidean"}, "servers": case, "requests": []}
    return {
        "verdict": fault.verdict,
        "reason": fault.reason,
        "counterexample": to_json(case) if isinstance(case, Instance) else case,
        "step": fault.step,
        "probabilities": [{"outcome": x, "expected": e, "observed": o} for x, e, o in fault.odds],
        "games": fault.games,
        "stderr": fault.stderr,
    }


def _cases(count: int) -> str:
    return f"{count:,} case{'s' * (count != 1)}"


def _matching_pass(trial: Trial) -> dict[str, Any]:
    sampled, parts = len(trial.samples.tallies), ["every move was legal"]
    if trial.algorithm not in DESCENTS:
        parts[0] += f" on {_cases(trial.moves_only)}, for some way of breaking ties"
    elif trial.moves_only:
        parts[0] += f", which is all that was checked on {trial.moves_only} long games"
    if trial.walks.settled:
        parts.append(f"the distribution is exactly right on {_cases(trial.walks.settled)}")
    if sampled and trial.subject.draws:
        why = (
            "equal draws gave unequal answers"
            if trial.walks.erratic
            else "the draws branch too widely"
        )
        parts.append(f"{_cases(sampled)} fell back to sampling, as {why}")
    if sampled:
        parts.append(f"{trial.samples.games:,} sampled games on {_cases(sampled)} show no bias")
    if bias := trial.samples.smallest_bias:
        parts.append(
            f"a bias of {100 * bias:.2f} percentage points, in the choice among any "
            "one number of children up to 7, would have been caught 99 times in 100"
        )
        parts.append("one that needs a rarer situation may have to be larger")
    return {
        "reason": "; ".join(parts),
        "exact_cases": trial.walks.settled,
        "sampled_cases": sampled,
        "games": trial.samples.games,
        "smallest_bias": trial.samples.smallest_bias,
        "false_alarm": 1e-6 if sampled else 0,
    }


def _embedding_pass(trial: EmbeddingTrial) -> dict[str, Any]:
    parts = [
        f"{RUNS} trees on each of {_cases(trial.cases)} are tree metrics that dominate, "
        f"to a relative tolerance of {trial.tolerance:g}",
        f"the mean stretch is at most {trial.mean_stretch:.4g} over a set's pairs, "
        f"and {trial.worst_stretch:.4g} for the worst pair",
    ]
    if trial.parts_duplicates:
        parts.append("equal points get different leaves, which any --max-stretch would refuse")
    return {
        "reason": "; ".join(parts),
        "mean_stretch": trial.mean_stretch,
        "worst_stretch": trial.worst_stretch,
        "tolerance": trial.tolerance,
    }


def explained(report: dict[str, Any]) -> str:
    """The report as text."""
    lines = [f"{report['verdict']}: {report['reason']}"]
    if report["verdict"] == "pass":
        lines = ["pass", *(f"  {part}" for part in report["reason"].split("; "))]
    if report["counterexample"]:
        lines += ["", instance_text(report["counterexample"])]
    if odds := report.get("probabilities"):
        observed = decimal if report["games"] else number
        rows = [(p["outcome"], number(p["expected"]), observed(p["observed"])) for p in odds]
        rows.insert(0, ("child", "expected", "observed"))
        first, second = (max(len(row[k]) for row in rows) for k in (0, 1))
        lines += ["", *(f"{a:{first}}   {b:{second}}   {c}" for a, b, c in rows)]
    if report.get("step"):
        lines += ["", f"At fault: {report['step']}"]
    if report.get("stderr"):
        lines += ["", "The end of its standard error:"]
        lines += [f"  | {line}" for line in report["stderr"].splitlines()[-15:]]
    if report.get("replay"):
        lines += ["", "Replay it with:", f"  {report['replay']}"]
    return "\n".join([*lines, f"\nseed {report['seed']}"])
