"""A whole run: the chosen claims, and the twins that they turn out to rest on."""

from collections.abc import Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import get_args

from rwgm import HST, InputError, Instance, Metric, Uniform
from rwgm.answers.arguments import require_instance
from rwgm.answers.reports import Progress, quiet
from rwgm.exact.budget import MAX_STATES
from rwgm.exact.errors import brief
from rwgm.exact.logarithm import Base
from rwgm_check.verify.checking import check, require_contracts
from rwgm_check.verify.choosing import select, twin_claims
from rwgm_check.verify.coq.audit import audit
from rwgm_check.verify.coq.compiler import Build, CoqFailure, require_coq
from rwgm_check.verify.coq.theorems import has_theorem, statements_of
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
_KINDS: dict[Over, type] = {Over.UNIFORM: Uniform, Over.TREES: HST}  # ours say so in preconditions


def _check_all(
    chosen: Sequence[Claim], effort: Effort, workers: int, progress: Progress = quiet
) -> list[Verdict]:
    """Each claim's verdict. Other processes know only our claims, so a user's stay in this one."""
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


def _on_instance(
    chosen: list[Claim], named: Collection[object], effort: Effort, progress: Progress
) -> tuple[list[Verdict], dict[str, str]]:
    """The verdicts of the claims that apply, and the reason for each step that was left out."""
    assert effort.instance
    verdicts, skipped = [], {}
    for done, claim in enumerate(chosen):
        progress(done, len(chosen))
        asked = claim in named or claim.id in named
        if (claim.section.is_code and not asked) or not applies(claim, effort.instance):
            continue
        if not is_ours(claim) and not isinstance(
            effort.instance.metric, _KINDS.get(claim.over, Metric)
        ):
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


def _tied(verdicts: list[Verdict], effort: Effort, workers: int) -> list[Verdict]:
    """Check every twin that was used against the algorithm, and void what rests on a broken one."""
    twins = {twin for verdict in verdicts for twin in verdict.twins}
    done = {verdict.claim for verdict in verdicts}
    missing = [claim for claim in twin_claims(twins) if claim not in done]
    verdicts = verdicts + _check_all(missing, Effort(thorough=effort.thorough), workers)
    failed = {verdict.claim for verdict in verdicts if not verdict.as_recorded}
    broken = frozenset(twin for twin in twins if failed.intersection(twin_claims([twin])))
    return [replace(verdict, broken=broken) for verdict in verdicts]


def _with_coq(
    chosen: list[Claim], effort: Effort, workers: int, progress: Progress
) -> list[Verdict]:
    """The proofs compile while the claims are checked and tied to the model."""
    wanted = [*dict.fromkeys(x for c in chosen if has_theorem(c) for x in statements_of(c.id))]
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

    The options are the flags of `rwgm verify`. `progress(done, total)` is told how far it is.
    """
    require_contracts()
    if log_base not in get_args(Base):
        raise InputError(f'log_base: it must be "e", "2" or "10", not {brief(log_base)}')
    if strange := [claim for claim in claims if not isinstance(claim, str | Claim)]:
        raise InputError(f"{brief(strange[0])} is no claim; @conjecture must be its top decorator")
    if instance is not None:
        require_instance(instance)
    if coq:
        if instance or log_base != "e":
            raise InputError(
                "--coq proves the claims for all instances, with the natural logarithm"
            )
        require_coq()
    theirs = [claim for claim in claims if isinstance(claim, Claim)]
    names = [name for name in claims if isinstance(name, str)]
    chosen = theirs + (select(names) if names or not theirs else [])
    states = max_states or (INSTANCE_STATES if instance and not thorough else MAX_STATES)
    effort, skipped = (
        Effort(log_base, thorough, max_servers, max_height, instance, states),
        dict[str, str](),
    )
    try:
        if instance:
            verdicts, skipped = _on_instance(chosen, claims, effort, progress)
        elif coq:
            verdicts = _with_coq(chosen, effort, workers, progress)
        else:
            verdicts = _check_all(chosen, effort, workers, progress)
    finally:
        stop_worker()
    results = [*map(result, _tied(verdicts, effort, workers))]
    return Report(log_base, results[: len(verdicts)], results[len(verdicts) :], skipped)
