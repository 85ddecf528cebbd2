"""Hypothesis: larger instances, steered toward the bound, and shrunk when one breaks it."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from tempfile import TemporaryDirectory
from typing import Any

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings, target
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory
from hypothesis.strategies import SearchStrategy

from rwgm import HST, Instance, Uniform
from rwgm.exact.logarithm import Base
from rwgm_check.verify.evidence import Evidence, applies, findings
from rwgm_specs.claim import Claim

SEED = 7054673
COMPLETIONS = 8  # matchings or tie-breaks for each instance


class _Refuted(Exception):
    """Tells Hypothesis to start shrinking. Its last run is on the smallest failure."""


@contextmanager
def _temporary_home() -> Iterator[None]:
    """Have Hypothesis keep its cache in a temporary folder, and then where it was before.

    It would otherwise leave a folder wherever the user happens to be.
    """
    storage: Any = storage_directory(intent_to_write=False)
    before = getattr(storage, "path", storage)  # older versions give the path itself
    with TemporaryDirectory() as home:
        set_hypothesis_home_dir(home)
        try:
            yield
        finally:
            set_hypothesis_home_dir(before)


def _adjustments(instance: Instance) -> Iterator[Instance]:
    """Yield the instance, then variants of it that meet the usual assumptions of proof steps."""
    yield instance
    servers, requests = instance.servers, instance.requests
    if isinstance(instance.metric, HST):  # at least two levels, and no optimal turn at height 1
        taller = HST(instance.metric.lam, instance.metric.height + 1)
        yield Instance(taller, [(*x, 0) for x in servers], [(*x, 0) for x in requests])
    elif isinstance(instance.metric, Uniform):
        later = [r for r in requests[1:] if r != servers[0]]
        yield replace(instance, requests=("stranger", *later))
        yield replace(instance, requests=(servers[0], *later))
        strangers = [r for r in requests if r not in servers]
        yield replace(instance, requests=(*strangers, *servers[len(strangers) :]))


def fitted(claim: Claim, instance: Instance) -> Instance:
    """The instance if it meets the claim's preconditions, or else a small variant that does (a
    taller tree, or changed requests). If none does, the instance itself.

    Hypothesis would otherwise spend most of its examples on instances that do not apply.
    """
    return next((x for x in _adjustments(instance) if applies(claim, x)), instance)


@dataclass(frozen=True)
class Sampled:
    """The engine that evaluates a claim on seeded random instances from Hypothesis."""

    scope: str
    instances: SearchStrategy[Instance]
    examples: int
    states: int | None = None  #: if given, a case that needs more is passed over

    def __call__(self, claim: Claim, base: Base, /) -> list[Evidence]:
        evidence = Evidence("hypothesis", self.scope)

        @seed(SEED)
        @settings(
            max_examples=self.examples,
            database=None,
            deadline=None,
            phases=(Phase.generate, Phase.target, Phase.shrink),
            report_multiple_bugs=False,
            suppress_health_check=list(HealthCheck),
            verbosity=Verbosity.quiet,
        )
        @given(self.instances)
        def try_instance(instance: Instance) -> None:
            closest = 0.0
            judged = findings(claim, {"instance": instance, "method": "fast"}, base, COMPLETIONS)
            for finding in evidence.within(self.states, judged):
                if not evidence.note(finding):
                    raise _Refuted
                closest = max(closest, float(max(0, finding.closeness or 0)))
            # One server meets most bounds trivially, so closeness counts for more with many.
            target(closest * len(instance.servers))

        with _temporary_home(), suppress(_Refuted):
            try_instance()
        return [evidence]
