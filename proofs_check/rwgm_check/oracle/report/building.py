"""From a trial's work to its outcome."""

from collections.abc import Callable
from dataclasses import replace

from rwgm import Instance
from rwgm.exact.numbers import readable
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingCheck
from rwgm_check.oracle.embeddings.point_sets import MAX_POINTS, breaking_size
from rwgm_check.oracle.embeddings.stretch import FALSE_ALARM
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.fault_log import FaultLog, degeneracy
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.protocol.encoding import content
from rwgm_check.oracle.report.records import (
    EmbeddingPass,
    Failure,
    MatchingPass,
    Odds,
    Outcome,
    counted,
)
from rwgm_check.oracle.rules.move_checker import RANDOMIZED

HUGE = 1000  # a mean stretch that is far past α on the built-in sets, at any usual λ


def conduct(trial: MatcherCheck | EmbeddingCheck, work: Callable[[], object], seed: int) -> Outcome:
    """Do the trial's work, shrink any faults, and report."""
    docket, finished = trial.docket, False
    try:
        work()
        finished = True
    except Fault as fault:
        docket.add(fault)
    docket.close()
    if not docket.first:
        passed = (
            _matching(trial, seed) if isinstance(trial, MatcherCheck) else _embedding(trial, seed)
        )
        return replace(passed, faults=[] if docket.keep_going else None)
    faults = [trial.shrink(fault) for fault in docket.first.values()]
    if not docket.keep_going:
        return replace(_failure(faults[0], seed), hint=_hidden(faults[0]))
    return _listed(docket, [_failure(fault, seed) for fault in faults], finished=finished)


def _listed(docket: FaultLog, failures: list[Failure], *, finished: bool) -> Failure:
    faults = [replace(x, cases=k) for x, k in zip(failures, docket.counts.values(), strict=True)]
    hint = "The run stopped early, as the program kept failing to answer. Mend that first."
    return replace(failures[0], faults=faults, hint=None if finished else hint)


def _hidden(fault: Fault) -> str | None:
    """A matcher's wrong move on equal points is as telling as any other."""
    telling = fault.verdict == "wrong" and isinstance(fault.case, Instance)
    if telling or not (edge := degeneracy(fault.case)):
        return None
    return f"This case has {edge}, and may hide other faults. Add --keep-going to look for them."


def _failure(fault: Fault, seed: int) -> Failure:
    case = fault.case
    return Failure(
        verdict=fault.verdict,
        reason=fault.reason,
        counterexample=content(case) if isinstance(case, Instance) else case and case.content(),
        name=None,
        seed=seed,
        step=fault.step,
        probabilities=[Odds(*row) for row in fault.odds],
        games=fault.games,
        stderr=fault.stderr,
    )


def _matching(trial: MatcherCheck, seed: int) -> MatchingPass:
    sampled, parts = len(trial.samples.tallies), ["every move was legal"]
    if trial.algorithm not in RANDOMIZED:
        parts[0] += f" on {counted(trial.moves_only)}, for some way of breaking ties"
    elif trial.moves_only:
        parts[0] += f", which is all that was checked on {trial.moves_only} long games"
    if trial.exact:
        parts.append(f"the distribution is exactly right on {counted(trial.exact)}")
    if trial.revealed:
        parts.append(
            f"{counted(len(trial.revealed))} went as in Theorem 1, through nearest servers and on "
            "revealed trees that dominate, whose stretch only --embedding judges"
        )
    if sampled and trial.subject.draws:
        why = (
            "equal draws gave unequal answers"
            if trial.walks.erratic
            else "the draws branch too widely" + " or serve the tree too" * bool(trial.revealed)
        )
        parts.append(f"{counted(sampled)} fell back to sampling, as {why}")
    if sampled:
        parts.append(f"{trial.samples.games:,} sampled games on {counted(sampled)} show no bias")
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
        name=None,
        seed=seed,
    )


def _warnings(trial: EmbeddingCheck) -> list[str]:
    """What makes an embedding useless for Theorem 1, and is no fault under these flags."""
    lam = trial.demands.lam
    found = {
        "the tree never varied, and no fixed tree meets Theorem 8 on all sets": trial.varied
        is False,
        "some trees are no ultrametrics, and so no HSTs": not trial.ultrametric,
        f"the stretch is huge, over {HUGE:,} for one pair": trial.worst_stretch > HUGE,
        "equal points get different leaves, which --max-stretch and --lambda refuse": (
            trial.parts_duplicates
        ),
        f"α is so large at this λ that a fixed tree may pass on {MAX_POINTS} points": (
            lam and not breaking_size(lam)
        ),
    }
    return [text for text, applies in found.items() if applies]


def _embedding(trial: EmbeddingCheck, seed: int) -> EmbeddingPass:
    lam, tolerance, warnings = trial.demands.lam, trial.demands.tolerance, _warnings(trial)
    parts = [
        f"{trial.trees:,} trees on {counted(trial.cases)} are {'ultra' if lam else 'tree '}metrics "
        f"that dominate, to a relative tolerance of {tolerance:g}",
        f"the mean stretch is at most {trial.mean_stretch:.4g} over a set's pairs, "
        f"and {trial.worst_stretch:.4g} for the worst pair",
        f"no pair's mean stretch was shown to exceed α, which at λ = {readable(lam)} is "
        f"{trial.largest_alpha:.4g} for the largest set"
        if lam
        else "Theorem 8 itself was not tested, as it is with --lambda",
        *(f"warning: {warning}" for warning in warnings),
    ]
    return EmbeddingPass(
        reason="; ".join(parts),
        mean_stretch=trial.mean_stretch,
        worst_stretch=trial.worst_stretch,
        tolerance=tolerance,
        false_alarm=FALSE_ALARM if lam else None,
        warnings=warnings,
        counterexample=None,
        name=None,
        seed=seed,
    )
