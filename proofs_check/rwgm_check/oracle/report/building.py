"""Running a check to its end, and turning its faults or its counts into a report."""

from collections.abc import Callable
from dataclasses import replace

from rwgm import Instance
from rwgm.exact.numbers import readable
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingCheck
from rwgm_check.oracle.embeddings.point_sets import MAX_POINTS, refuting_line_size
from rwgm_check.oracle.embeddings.stretch import FALSE_ALARM
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.fault_log import degeneracy
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.protocol.encoding import encode_instance
from rwgm_check.oracle.report import coverage
from rwgm_check.oracle.report.records import (
    EmbeddingPassReport,
    FailureReport,
    MatcherPassReport,
    OracleReport,
)
from rwgm_check.oracle.report.text import count_of_cases
from rwgm_check.oracle.rules.move_checker import RANDOMIZED

HUGE_STRETCH = 1000  # a mean that is far past α on the built-in sets, at any usual λ
_GAVE_UP = "The run stopped early, as the program kept failing to answer. Mend that first."


def run_and_report(
    check: MatcherCheck | EmbeddingCheck,
    try_cases: Callable[[], None],
    seed: int,
    *,
    shrinks: bool = True,
) -> OracleReport:
    """Run the check by calling `try_cases`, and report how it ended. `seed` is only recorded."""
    log = check.fault_log
    stopped_early = False
    try:
        try_cases()
    except Fault as fault:
        log.add(fault)
        stopped_early = True
    log.stop_catching()
    if not log.first_of_kind:
        faults: list[FailureReport] | None = [] if log.keep_going else None
        if isinstance(check, MatcherCheck):
            return replace(_matcher_pass(check, seed), faults=faults)
        return replace(_embedding_pass(check, seed), faults=faults)
    shrunk = [check.shrink(fault) if shrinks else fault for fault in log.first_of_kind.values()]
    first = _failure_report(shrunk[0], seed)
    if not log.keep_going:
        return replace(first, hint=_degenerate_case_hint(shrunk[0]))
    each_kind = [
        replace(_failure_report(fault, seed), cases=count)
        for fault, count in zip(shrunk, log.counts.values(), strict=True)
    ]
    return replace(first, faults=each_kind, hint=_GAVE_UP if stopped_early else None)


def _degenerate_case_hint(fault: Fault) -> str | None:
    """A warning that a fault on a degenerate case may hide others, or None.

    A matcher's wrong move gets none, as it tells as much on equal points as on any others.
    """
    if fault.verdict == "wrong" and isinstance(fault.case, Instance):
        return None
    oddity = degeneracy(fault.case)
    if oddity is None:
        return None
    return f"This case has {oddity}, and may hide other faults. Add --keep-going to look for them."


def _failure_report(fault: Fault, seed: int) -> FailureReport:
    """The report of one fault, with its case as the content of an instance file."""
    if fault.case is None:
        counterexample = None
    elif isinstance(fault.case, Instance):
        counterexample = encode_instance(fault.case)
    else:
        counterexample = fault.case.file_content()
    return FailureReport(
        verdict=fault.verdict,
        reason=fault.reason,
        counterexample=counterexample,
        name=None,
        seed=seed,
        step=fault.step,
        probabilities=list(fault.odds),
        games=fault.games,
        stderr=fault.stderr,
    )


def _matcher_pass(check: MatcherCheck, seed: int) -> MatcherPassReport:
    """The report of a matcher that passed, with counts of what was checked."""
    sampler = check.sampler
    gaps = coverage.not_tried(check)
    clauses = [*_what_was_checked(check), coverage.tried(check)] if check.most_servers else []
    false_alarm = 1e-6 if sampler.counts else 0
    if check.stretch_check and check.stretch_check.cases:
        clauses += _what_trees_showed(check.stretch_check)
        clauses += [f"warning: {text}" for text in _embedding_warnings(check.stretch_check)]
        false_alarm += FALSE_ALARM
    return MatcherPassReport(
        reason="; ".join([*clauses, *(f"not tried: {gap}" for gap in gaps)]),
        not_tried=gaps,
        exact_cases=check.exact_cases,
        sampled_cases=len(sampler.counts),
        games=sampler.games,
        smallest_bias=sampler.smallest_bias,
        false_alarm=false_alarm,
        messages=check.implementation.messages,
        counterexample=None,
        name=None,
        seed=seed,
    )


def _what_was_checked(check: MatcherCheck) -> list[str]:
    """Clauses that say what a matcher's pass rests on, and what it leaves open."""
    legal = "every move was legal"
    if check.algorithm not in RANDOMIZED:
        legal += f" on {count_of_cases(check.moves_only_cases)}, for some way of breaking ties"
    elif check.moves_only_cases:
        legal += f", which is all that was checked on {check.moves_only_cases} long games"
    clauses = [legal]
    if check.exact_cases:
        clauses.append(f"the distribution is exactly right on {count_of_cases(check.exact_cases)}")
    if check.theorem_1_cases:
        clauses.append(
            f"{count_of_cases(len(check.theorem_1_cases))} went as in Theorem 1, through nearest "
            "servers and on revealed trees that dominate"
        )
    sampler = check.sampler
    if sampler.counts:
        sampled = count_of_cases(len(sampler.counts))
        if check.implementation.asks_for_draws:
            clauses.append(f"{sampled} fell back to sampling, as {_why_not_enumerated(check)}")
        clauses.append(f"{sampler.games:,} sampled games on {sampled} show no bias")
    if sampler.smallest_bias:
        clauses.append(
            f"a bias of {100 * sampler.smallest_bias:.2f} percentage points, in the choice among "
            "any one number of children up to 7 of a given tree, "
            "would have been caught 99 times in 100"
        )
        clauses.append("one that needs a rarer situation may have to be larger")
    return clauses


def _why_not_enumerated(check: MatcherCheck) -> str:
    """Say why a program's odds were sampled, although we supply its random numbers."""
    if not check.enumerator.repeatable:
        return "equal draws gave unequal answers"
    if check.theorem_1_cases:
        return "the draws branch too widely or serve the tree too"
    return "the draws branch too widely"


def _embedding_warnings(check: EmbeddingCheck) -> list[str]:
    """Warnings of what makes the embedding useless for Theorem 1, yet fails no requested check."""
    lam = check.requirements.lam
    warnings = []
    if check.tree_varied is False:
        warnings.append("the tree never varied, and no fixed tree meets Theorem 8 on all sets")
    if not check.all_ultrametric:
        warnings.append("some trees are no ultrametrics, and so no HSTs")
    if check.worst_stretch > HUGE_STRETCH:
        warnings.append(f"the stretch is huge, over {HUGE_STRETCH:,} for one pair")
    if check.separates_equal_points:
        warnings.append(
            "equal points get different leaves, which --max-stretch and --lambda refuse"
        )
    if lam and refuting_line_size(lam) is None:
        warnings.append(
            f"α is so large at this λ that a fixed tree may pass on {MAX_POINTS} points"
        )
    return warnings


def _what_trees_showed(check: EmbeddingCheck) -> list[str]:
    """Clauses on the trees that were judged, and on their stretch."""
    lam = check.requirements.lam
    clauses = [
        f"{check.trees:,} trees on {count_of_cases(check.cases)} of up to {check.most_points} "
        f"points are {'ultrametrics' if lam else 'tree metrics'} that dominate, "
        f"to a relative tolerance of {check.requirements.tolerance:g}",
        f"in the sample, the mean stretch is at most {check.mean_stretch:.4g} over a set's pairs, "
        f"and {check.worst_stretch:.4g} for the worst pair",
    ]
    if lam:
        clauses.append(
            f"Theorem 8: no pair's true mean stretch was shown to exceed α, which at "
            f"λ = {readable(lam)} is {check.largest_alpha:.4g} for the largest set"
        )
    if check.has_hunted:
        clauses.append("a hunt for a radius that is not random found no stretched pair")
    if check.sampled_excess:
        mean, bound = check.sampled_excess
        clauses.append(
            f"one pair's mean in the sample, {mean:.4g}, is above its set's α of {bound:.4g}, but "
            "that may be sampling noise, as a right embedding too has rare trees that stretch a "
            "pair hugely: this sample cannot tell it from a small true excess"
        )
    return clauses


def _embedding_pass(check: EmbeddingCheck, seed: int) -> EmbeddingPassReport:
    """The report of an embedding that passed, with its measured stretch."""
    lam = check.requirements.lam
    tolerance = check.requirements.tolerance
    warnings = _embedding_warnings(check)
    gaps = [] if lam else ["Theorem 8 itself, which --lambda adds"]
    if lam and not check.has_hunted:
        gaps.append("the hunt for a fixed radius, which needs a whole run and a usual λ")
    clauses = [
        *_what_trees_showed(check),
        *(f"warning: {warning}" for warning in warnings),
        *(f"not tried: {gap}" for gap in gaps),
    ]
    return EmbeddingPassReport(
        reason="; ".join(clauses),
        not_tried=gaps,
        mean_stretch=check.mean_stretch,
        worst_stretch=check.worst_stretch,
        tolerance=tolerance,
        false_alarm=FALSE_ALARM if lam else None,
        warnings=warnings,
        counterexample=None,
        name=None,
        seed=seed,
    )
