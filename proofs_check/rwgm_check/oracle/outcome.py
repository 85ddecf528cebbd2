"""How a run of the oracle ended: as a record, and in words."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from rwgm import Instance
from rwgm_check.oracle.embeddings import RUNS, EmbeddingTrial
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.referee import RANDOMIZED
from rwgm_check.oracle.spelling import content
from rwgm_check.oracle.trial import Trial
from rwgm_check.show.text import decimal, instance_text, number


@dataclass(kw_only=True)
class Outcome:
    verdict: str = "pass"
    reason: str
    #: An instance file's content. An embedding's points are its servers.
    counterexample: dict[str, object] | None
    name: str | None
    seed: int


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


def conduct(
    trial: Trial | EmbeddingTrial, work: Callable[[], object], name: str | None, seed: int
) -> Outcome:
    """Do the trial's work, shrink any fault, and report."""
    try:
        work()
    except Fault as fault:
        return failure(trial.shrink(fault), name, seed)
    if isinstance(trial, Trial):
        return _matching_pass(trial, name, seed)
    return _embedding_pass(trial, name, seed)


def failure(fault: Fault, name: str | None, seed: int) -> Failure:
    case = fault.case
    if isinstance(case, list):
        case = {"metric": {"type": "euclidean"}, "servers": case, "requests": []}
    return Failure(
        verdict=fault.verdict,
        reason=fault.reason,
        counterexample=content(case) if isinstance(case, Instance) else case,
        name=name,
        seed=seed,
        step=fault.step,
        probabilities=[Odds(*row) for row in fault.odds],
        games=fault.games,
        stderr=fault.stderr,
    )


def _cases(count: int) -> str:
    return f"{count:,} case{'s' * (count != 1)}"


def _matching_pass(trial: Trial, name: str | None, seed: int) -> MatchingPass:
    sampled, parts = len(trial.samples.tallies), ["every move was legal"]
    if trial.algorithm not in RANDOMIZED:
        parts[0] += f" on {_cases(trial.moves_only)}, for some way of breaking ties"
    elif trial.moves_only:
        parts[0] += f", which is all that was checked on {trial.moves_only} long games"
    if trial.exact:
        parts.append(f"the distribution is exactly right on {_cases(trial.exact)}")
    if trial.revealed:
        parts.append(
            f"{_cases(len(trial.revealed))} went as in Theorem 1, through nearest servers and on "
            "revealed trees that dominate, whose stretch only --embedding judges"
        )
    if sampled and trial.subject.draws:
        why = (
            "equal draws gave unequal answers"
            if trial.walks.erratic
            else "the draws branch too widely" + " or serve the tree too" * bool(trial.revealed)
        )
        parts.append(f"{_cases(sampled)} fell back to sampling, as {why}")
    if sampled:
        parts.append(f"{trial.samples.games:,} sampled games on {_cases(sampled)} show no bias")
    if bias := trial.samples.smallest_bias:
        parts.append(
            f"a bias of {100 * bias:.2f} percentage points, in the choice among any "
            "one number of children up to 7 of a given tree, would have been caught 99 times in 100"
        )
        parts.append("one that needs a rarer situation may have to be larger")
    return MatchingPass(
        reason="; ".join(parts),
        exact_cases=trial.exact,
        sampled_cases=sampled,
        games=trial.samples.games,
        smallest_bias=trial.samples.smallest_bias,
        false_alarm=1e-6 if sampled else 0,
        messages=trial.subject.messages,
        counterexample=None,
        name=name,
        seed=seed,
    )


def _embedding_pass(trial: EmbeddingTrial, name: str | None, seed: int) -> EmbeddingPass:
    parts = [
        f"{RUNS} trees on each of {_cases(trial.cases)} are tree metrics that dominate, "
        f"to a relative tolerance of {trial.tolerance:g}",
        f"the mean stretch is at most {trial.mean_stretch:.4g} over a set's pairs, "
        f"and {trial.worst_stretch:.4g} for the worst pair",
    ]
    if trial.parts_duplicates:
        parts.append("equal points get different leaves, which any --max-stretch would refuse")
    return EmbeddingPass(
        reason="; ".join(parts),
        mean_stretch=trial.mean_stretch,
        worst_stretch=trial.worst_stretch,
        tolerance=trial.tolerance,
        counterexample=None,
        name=name,
        seed=seed,
    )


def explained(outcome: Outcome) -> str:
    """The outcome as text."""
    ending = f"\nseed {outcome.seed}"
    if not isinstance(outcome, Failure):
        return "\n".join(["pass", *(f"  {part}" for part in outcome.reason.split("; ")), ending])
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
    return "\n".join([*lines, ending])
