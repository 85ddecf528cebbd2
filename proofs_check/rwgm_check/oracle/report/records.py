"""How a run of the oracle ended: as a record, and in words."""

from dataclasses import dataclass
from fractions import Fraction

from rwgm_check.show.text import decimal, instance_text, number


@dataclass(kw_only=True)
class Outcome:
    verdict: str = "pass"
    reason: str
    #: An instance file's content. An embedding's points are its servers.
    counterexample: dict[str, object] | None
    name: str | None
    seed: int
    faults: "list[Failure] | None" = None  #: with --keep-going, one of each kind


@dataclass(frozen=True)
class Odds:
    outcome: str
    expected: Fraction
    observed: Fraction


@dataclass(kw_only=True)
class Failure(Outcome):
    step: str | None
    probabilities: list[Odds]
    games: int
    stderr: str
    replay: str | None = None  #: a command that shows the fault again
    cases: int | None = None  #: among `faults`, how many cases showed this kind
    hint: str | None = None  #: why there may be other faults


@dataclass(kw_only=True)
class MatchingPass(Outcome):
    exact_cases: int
    sampled_cases: int
    games: int
    smallest_bias: float | None
    false_alarm: float
    messages: int


@dataclass(kw_only=True)
class EmbeddingPass(Outcome):
    mean_stretch: float
    worst_stretch: float
    tolerance: float
    false_alarm: float | None = None  #: of the test of α
    warnings: list[str]


def counted(count: int, noun: str = "case") -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def explained(outcome: Outcome) -> str:
    """The outcome as text."""
    if not isinstance(outcome, Failure):
        lines = ["pass", *(f"  {part}" for part in outcome.reason.split("; "))]
    else:
        lines = [] if outcome.faults else _failure(outcome)
        for k, fault in enumerate(outcome.faults or (), 1):
            title = f"Fault {k} of {len(outcome.faults or ())}, on {counted(fault.cases or 1)}"
            lines += [""] * (k > 1) + [title, *_failure(fault)]
        lines += ["", outcome.hint] if outcome.hint else []
    return "\n".join([*lines, f"\nseed {outcome.seed}"])


def _failure(outcome: Failure) -> list[str]:
    lines = [f"{outcome.verdict}: {outcome.reason}"]
    if outcome.counterexample:
        lines += ["", instance_text(outcome.counterexample)]
    if outcome.probabilities:
        observed = decimal if outcome.games else number
        rows = [
            (p.outcome, number(p.expected), observed(p.observed)) for p in outcome.probabilities
        ]
        rows.insert(0, ("child", "expected", "observed"))
        first, second = (max(len(row[k]) for row in rows) for k in (0, 1))
        lines += ["", *(f"{a:{first}}   {b:{second}}   {c}" for a, b, c in rows)]
    if outcome.step:
        lines += ["", f"At fault: {outcome.step}"]
    if outcome.stderr:
        lines += ["", "The end of its standard error:"]
        lines += [f"  | {line}" for line in outcome.stderr.splitlines()[-15:]]
    if outcome.replay:
        lines += ["", "Replay it with:", f"  {outcome.replay}"]
    return lines
