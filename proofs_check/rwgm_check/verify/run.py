"""A whole run of `verify`: check the chosen claims, and then the twins that they used.

Each twin has a claim of its own, which says that it agrees with the reference.
"""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from rwgm import HST, InputError, Instance, Metric, Uniform
from rwgm.exact.budget import MAX_STATES, Progress, quiet
from rwgm.exact.errors import at, brief
from rwgm.exact.logarithm import Base
from rwgm.exact.numbers import upper_limit
from rwgm.metrics.arguments import as_instance
from rwgm_check.coq.audit import audit
from rwgm_check.coq.compiler import Build, CoqFailure, require_coq
from rwgm_check.coq.theorems import has_theorem, statements_of
from rwgm_check.verify.checking import check, require_contracts
from rwgm_check.verify.choosing import select, twin_claims
from rwgm_check.verify.engines.symbolic import stop_worker
from rwgm_check.verify.evidence import Effort, Evidence, applies
from rwgm_check.verify.parallel import check_in_parallel
from rwgm_check.verify.report.records import result
from rwgm_check.verify.report.summary import Report
from rwgm_check.verify.report.verdict import Verdict
from rwgm_specs.claim import Claim, Over
from rwgm_specs.registry import is_ours

STEP_SERVERS = 16  # the steps of a proof list whole distributions, so they do not scale
INSTANCE_STATES = 1_000_000
# The metric that a user's claim needs. Our own claims say so in their preconditions.
_METRIC_OF: dict[Over, type] = {Over.UNIFORM: Uniform, Over.TREES: HST}


def _check_all(
    chosen: Sequence[Claim], effort: Effort, workers: int, progress: Progress = quiet
) -> list[Verdict]:
    """Check the claims, in several processes if asked, and return their verdicts in order.

    Other processes can import only our own claims, so a user's are checked in this one.
    """
    workers = min(workers, len(chosen))
    if workers > 1 and all(map(is_ours, chosen)):
        checked = check_in_parallel(chosen, effort, workers)
    else:
        checked = ((claim, check(claim, effort)) for claim in chosen)
    found: dict[Claim, list[Evidence]] = {}
    progress(0, len(chosen))
    with closing(checked):
        for claim, evidence in checked:
            found[claim] = evidence
            progress(len(found), len(chosen))
    return [Verdict(claim, found[claim]) for claim in chosen]


def _check_on_instance(
    chosen: list[Claim], named: Collection[object], effort: Effort, progress: Progress
) -> tuple[list[Verdict], dict[str, str]]:
    """Check the claims that apply to `effort.instance`; `named` are those asked for by name.

    Returns their verdicts, and the reason for each proof step that was skipped as too large.
    """
    assert effort.instance
    verdicts = []
    skipped = {}
    for done, claim in enumerate(chosen):
        progress(done, len(chosen))
        asked = claim in named or claim.id in named
        if (claim.section.is_code and not asked) or not applies(claim, effort.instance):
            continue
        needed_metric = _METRIC_OF.get(claim.over, Metric)
        if not is_ours(claim) and not isinstance(effort.instance.metric, needed_metric):
            continue
        optional = claim.kind == "step" and not asked
        if optional and len(effort.instance.servers) > STEP_SERVERS and not effort.thorough:
            skipped[claim.id] = f"over {STEP_SERVERS} servers; name it or add --thorough"
            continue
        verdict = Verdict(claim, check(claim, effort))
        if optional and verdict.counterexample and verdict.counterexample.too_large:
            skipped[claim.id] = verdict.reason or ""
        elif verdict.evidence:
            verdicts.append(verdict)
    if not verdicts:
        raise InputError("none of the chosen claims applies to this instance")
    return verdicts, skipped


def _with_twins_checked(verdicts: list[Verdict], effort: Effort, workers: int) -> list[Verdict]:
    """The verdicts, followed by the verdicts on the twins that they used.

    Evidence from a twin that was not shown to equal the reference becomes undecided.
    """
    twins = {twin for verdict in verdicts for twin in verdict.twins}
    done = {verdict.claim for verdict in verdicts}
    missing = [claim for claim in twin_claims(twins) if claim not in done]
    verdicts = verdicts + _check_all(missing, Effort(thorough=effort.thorough), workers)
    failed = {verdict.claim for verdict in verdicts if not verdict.as_recorded}
    broken = frozenset(twin for twin in twins if failed.intersection(twin_claims([twin])))
    return [replace(verdict, broken=broken) for verdict in verdicts]


def _check_with_coq(
    chosen: list[Claim], effort: Effort, workers: int, progress: Progress
) -> list[Verdict]:
    """Check the claims while Coq compiles their proofs, and return the verdicts of both.

    A claim is proved if Coq accepts its theorems, those about the translated Python among them,
    and its contract agrees with its statement in Coq.
    """
    in_coq = filter(has_theorem, chosen)
    wanted = list(dict.fromkeys(name for claim in in_coq for name in statements_of(claim.id)))
    with TemporaryDirectory() as folder, ThreadPoolExecutor(1) as background:
        build = Build(Path(folder))
        with suppress(CoqFailure):  # each tie will then say so
            build.compile("Tie")
        auditing = background.submit(audit, build, wanted)
        try:
            verdicts = _check_all(chosen, replace(effort, coq=build.folder), workers, progress)
            faults = auditing.result()
        finally:
            build.stop()
    for verdict in verdicts:
        for tied in (e for e in verdict.evidence if e.method == "coq"):
            fault = next(filter(None, map(faults.get, statements_of(verdict.claim.id))), None)
            tied.reason = tied.reason or fault
            tied.status = "undecided" if tied.reason else "proved"
            if tied.reason:
                tied.scope = "not proved"
    return verdicts


def _require_claim(claim: object) -> None:
    """Refuse anything but a claim or the name of one."""
    if isinstance(claim, str | Claim):
        return
    if callable(claim):
        raise InputError(f"{brief(claim)} is no claim; @conjecture must be its top decorator")
    raise InputError(
        f'{brief(claim)} is no claim; call verify("lemma-4", "lemma-5") '
        'or verify("lemma-5", instance=instance)'
    )


def verify(
    *claims: str | Claim,
    instance: Instance | None = None,
    thorough: bool = False,
    coq: bool = False,
    log_base: Base = "e",
    max_servers: int = 0,
    max_height: int = 0,
    max_states: int | None = None,
    workers: int = 1,
    progress: Progress = quiet,
) -> Report:
    """Check claims, given by id, by a label such as "lemma-7" or as conjectures; by default all.

    The options are the flags of `rwgm verify`. With `instance`, the claims are judged on that
    instance alone. `thorough` tries more cases, and `max_servers` and `max_height` widen the
    exhaustive search to that size. `coq` also checks the Coq proofs. `log_base` is the base of the
    paper's "log", and `workers` is the number of processes. `progress(done, total)` is called as
    the work advances.
    """
    require_contracts()
    if log_base not in get_args(Base):
        raise InputError(f'log_base: it must be "e", "2" or "10", not {brief(log_base)}')
    for claim in claims:
        _require_claim(claim)
    with at("verify(…)"):
        max_servers = upper_limit(max_servers, "max_servers")
        max_height = upper_limit(max_height, "max_height")
        workers = upper_limit(workers, "workers")
        if max_states is not None:
            max_states = upper_limit(max_states, "max_states")
    if not callable(progress):
        raise InputError(f"progress: give a function of (done, total), not {brief(progress)}")
    if instance is not None:
        instance = as_instance(instance)
    if coq:
        if instance or log_base != "e":
            raise InputError(
                "--coq proves the claims for all instances, with the natural logarithm"
            )
        require_coq()
    conjectures = [claim for claim in claims if isinstance(claim, Claim)]
    names = [name for name in claims if isinstance(name, str)]
    chosen = conjectures + (select(names) if names or not conjectures else [])
    states = max_states or (INSTANCE_STATES if instance and not thorough else MAX_STATES)
    effort = Effort(log_base, thorough, max_servers, max_height, instance, states)
    skipped: dict[str, str] = {}
    try:
        if instance:
            verdicts, skipped = _check_on_instance(chosen, claims, effort, progress)
        elif coq:
            verdicts = _check_with_coq(chosen, effort, workers, progress)
        else:
            verdicts = _check_all(chosen, effort, workers, progress)
    finally:
        stop_worker()
    results = [*map(result, _with_twins_checked(verdicts, effort, workers))]
    return Report(log_base, results[: len(verdicts)], results[len(verdicts) :], skipped)
