"""Choose the claims, and run their engines."""

import os
from collections.abc import Collection, Iterable, Iterator, Sequence
from concurrent.futures import as_completed
from dataclasses import replace

from rwgm import InputError, Instance
from rwgm.answers.reports import Progress, quiet
from rwgm.exact.chance import MAX_STATES, state_limit
from rwgm.exact.errors import brief
from rwgm.exact.logarithm import Base
from rwgm_check.verify.checking import Effort, check, require_contracts
from rwgm_check.verify.evidence import Evidence, applies
from rwgm_check.verify.report import Report, result
from rwgm_check.verify.verdict import Verdict
from rwgm_check.verify.workers import local_pool
from rwgm_specs.claim import Claim
from rwgm_specs.registry import claims

STEP_SERVERS = 16  # the steps of a proof list whole distributions, so they do not scale


def select(names: Sequence[str]) -> list[Claim]:
    """The claims with these ids or labels, or all. A statement brings its steps."""
    chosen: set[Claim] = set()
    for name in names:
        wanted = name.casefold().replace(" ", "-")
        named = [
            claim
            for claim in claims().values()
            if wanted in (claim.id, (claim.section.paper or "ours").casefold().replace(" ", "-"))
        ]
        if not named:
            raise InputError(f"no claim {brief(name)}; `rwgm verify --list --steps` names them all")
        sections = {claim.section for claim in named if claim.kind == "statement"}
        chosen |= {
            *named,
            *(c for c in claims().values() if c.kind == "step" and c.section in sections),
        }
    return [claim for claim in claims().values() if claim in chosen or not names]


def _check_by_id(name: str, effort: Effort) -> list[Evidence]:
    return check(claims()[name], effort)


def check_all(chosen: Sequence[Claim], effort: Effort) -> Iterator[Verdict]:
    """Check the claims on several cores, and yield each verdict as it comes."""
    workers = min(len(chosen), os.cpu_count() or 1, 4)
    if workers <= 1:
        yield from (Verdict(claim, check(claim, effort)) for claim in chosen)
        return
    with local_pool(workers) as pool:
        jobs = {pool.submit(_check_by_id, claim.id, effort): claim for claim in chosen}
        yield from (Verdict(jobs[job], job.result()) for job in as_completed(jobs))


def _on_instance(
    chosen: list[Claim],
    instance: Instance,
    base: Base,
    forced: Collection[str],
    progress: Progress,
    *,
    thorough: bool,
) -> tuple[list[Verdict], dict[str, str]]:
    """The verdicts of the claims that apply, and the reason for each step that was left out."""
    verdicts, skipped = [], {}
    for done, claim in enumerate(chosen):
        progress(done, len(chosen))
        if (claim.section.is_code and claim.id not in forced) or not applies(claim, instance):
            continue
        optional = claim.kind == "step" and claim.id not in forced
        if optional and len(instance.servers) > STEP_SERVERS and not thorough:
            skipped[claim.id] = f"over {STEP_SERVERS} servers; name it or add --thorough"
            continue
        verdict = Verdict(claim, check(claim, Effort(base, thorough, instance)))
        if (
            verdict.evidence
            and optional
            and verdict.counterexample
            and verdict.counterexample.too_large
        ):
            skipped[claim.id] = verdict.reason or ""
        elif verdict.evidence:
            verdicts.append(verdict)
    return verdicts, skipped


def _with_needs(name: str) -> set[str]:
    return {name}.union(*map(_with_needs, claims()[name].needs))


def _twin_claims(twins: Iterable[str]) -> list[Claim]:
    names = set[str]().union(*map(_with_needs, twins))
    return [claim for claim in claims().values() if claim.id in names]


def _tied(verdicts: list[Verdict], effort: Effort) -> list[Verdict]:
    """Check every twin that was used against the algorithm, and void what rests on a broken one."""
    twins = {twin for verdict in verdicts for twin in verdict.twins}
    done = {verdict.claim for verdict in verdicts}
    missing = [claim for claim in _twin_claims(twins) if claim not in done]
    later = check_all(missing, Effort(thorough=effort.thorough))
    verdicts = verdicts + sorted(later, key=lambda verdict: missing.index(verdict.claim))
    failed = {verdict.claim for verdict in verdicts if not verdict.as_recorded}
    broken = frozenset(twin for twin in twins if failed.intersection(_twin_claims([twin])))
    return [replace(verdict, broken=broken) for verdict in verdicts]


def verify(
    *names: str,
    instance: Instance | None = None,
    thorough: bool = False,
    log_base: Base = "e",
    max_states: int = MAX_STATES,
    progress: Progress = quiet,
) -> Report:
    """Check the named claims, or all."""
    require_contracts()
    chosen, verdicts, skipped = select(names), list[Verdict](), dict[str, str]()
    if instance:
        with state_limit(max_states):
            verdicts, skipped = _on_instance(
                chosen, instance, log_base, names, progress, thorough=thorough
            )
        if not verdicts:
            raise InputError("none of the chosen claims applies to this instance")
    else:
        declared = (need for claim in chosen for need in claim.needs if need.endswith("-twin"))
        chosen += [claim for claim in _twin_claims(declared) if claim not in chosen]
        for verdict in check_all(chosen, Effort(log_base, thorough)):
            verdicts.append(verdict)
            progress(len(verdicts), len(chosen))
        verdicts.sort(key=lambda verdict: chosen.index(verdict.claim))
    return Report(log_base, [*map(result, _tied(verdicts, Effort(log_base, thorough)))], skipped)
