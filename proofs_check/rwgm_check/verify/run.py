"""Choose the claims, and run their engines."""

import os
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import as_completed

from rwgm import InputError, Instance, LimitError
from rwgm.answers.reports import Progress, quiet
from rwgm.exact.chance import MAX_STATES, state_limit
from rwgm.exact.errors import brief
from rwgm.exact.logarithm import Base
from rwgm_check.verify.engines.exhaustive import Given
from rwgm_check.verify.evidence import Evidence
from rwgm_check.verify.report import Report, result
from rwgm_check.verify.verdict import Verdict
from rwgm_check.verify.workers import local_pool
from rwgm_specs.claim import Claim
from rwgm_specs.registry import claims

STEP_SERVERS = 16  # the steps of a proof list whole distributions, so they do not scale


def require_contracts() -> None:
    """Without contracts every check would pass, having checked nothing."""
    if not __debug__:
        raise InputError("contracts are switched off; run without python -O or PYTHONOPTIMIZE")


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


def check(name: str, base: Base = "e", thorough: bool = False) -> Verdict:
    """Run one claim's engines, until one refutes it."""
    from rwgm_check.verify.plan import (
        engines,
    )  # loads the solvers, which --list and --instance do not need

    verdict = Verdict(name, [])
    for engine in engines(verdict.claim, thorough=thorough):
        verdict.evidence.extend(engine(verdict.claim, base))
        if verdict.counterexample:
            break
    return verdict


def check_all(chosen: Sequence[Claim], base: Base, *, thorough: bool) -> Iterator[Verdict]:
    """Check the claims on several cores, and yield each verdict as it comes."""
    workers = min(len(chosen), os.cpu_count() or 1, 4)
    if workers == 1:
        yield from (check(claim.id, base, thorough) for claim in chosen)
        return
    with local_pool(workers) as pool:
        jobs = [pool.submit(check, claim.id, base, thorough) for claim in chosen]
        yield from (job.result() for job in as_completed(jobs))


def check_instance(claim: Claim, instance: Instance, base: Base) -> Verdict:
    """Judge a claim on one instance. There is no evidence if it does not apply."""
    try:
        return Verdict(claim.id, Given(instance)(claim, base))
    except LimitError as error:
        return Verdict(claim.id, [Evidence("instance", str(error))])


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
        if "instance" not in claim.parameters or not all(claim.hypotheses({"instance": instance})):
            continue
        optional = claim.kind == "step" and claim.id not in forced
        if optional and len(instance.servers) > STEP_SERVERS and not thorough:
            skipped[claim.id] = f"over {STEP_SERVERS} servers; name it or add --thorough"
            continue
        verdict = check_instance(claim, instance, base)
        if verdict.evidence and optional and verdict.status == "undecided":
            skipped[claim.id] = verdict.evidence[0].scope
        elif verdict.evidence:
            verdicts.append(verdict)
    return verdicts, skipped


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
        for verdict in check_all(chosen, log_base, thorough=thorough):
            verdicts.append(verdict)
            progress(len(verdicts), len(chosen))
        verdicts.sort(key=lambda verdict: chosen.index(verdict.claim))
    return Report(log_base, [*map(result, verdicts)], skipped)
