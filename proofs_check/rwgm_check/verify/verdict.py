"""Run the engines on the claims, and derive each status from what they found."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from dataclasses import dataclass
from fractions import Fraction

from rwgm import InputError, Instance, LimitError
from rwgm.exact.errors import brief
from rwgm.exact.logarithm import Base
from rwgm_check.verify.engines.exhaustive import Given
from rwgm_check.verify.evidence import Evidence, Finding, Status
from rwgm_check.verify.workers import local_pool
from rwgm_specs.claim import Claim
from rwgm_specs.registry import claims


@dataclass(frozen=True)
class Verdict:
    """All the evidence on one claim."""

    id: str
    evidence: list[Evidence]

    @property
    def claim(self) -> Claim:
        return claims()[self.id]

    @property
    def status(self) -> Status:
        """One counterexample refutes, and one engine that gave up leaves the claim open."""
        found = {evidence.status for evidence in self.evidence}
        order: tuple[Status, ...] = ("refuted", "undecided", "proved", "holds")
        return next((status for status in order if status in found), "undecided")

    @property
    def as_recorded(self) -> bool:
        """Whether a step known to be false was refuted, or any other claim was not."""
        if self.claim.repair is None:
            return self.status in ("proved", "holds")
        # A false step need not fail on every instance.
        return self.status == "refuted" or all(e.method == "instance" for e in self.evidence)

    @property
    def counterexample(self) -> Finding | None:
        return next((e.counterexample for e in self.evidence if e.counterexample), None)

    @property
    def tightest(self) -> list[tuple[Fraction, Finding]]:
        """The closest case of each size: the closest first, and the largest among equals."""
        found = [pair for evidence in self.evidence for pair in evidence.tightest.values()]
        return sorted(found, key=lambda pair: (pair[0], pair[1].size), reverse=True)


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
