"""A whole run on a program in any language, from its start to its end."""

import signal
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass

from rwgm import Chance, Euclidean, InputError, Instance
from rwgm.exact.errors import at
from rwgm.paper.hst import is_tree
from rwgm_check.oracle.embeddings import EmbeddingTrial, Points, point_sets
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.outcome import Failure, Outcome, conduct, failure
from rwgm_check.oracle.program import Program
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.referee import RANDOMIZED, Judged
from rwgm_check.oracle.trial import Trial

MAX_POINTS = 100


@dataclass(frozen=True)
class Hearing:
    """A program, and the user's cases by name. With `replay` it is tried on those alone."""

    program: Program
    given: Mapping[str, Instance]
    replay: bool
    seed: int
    progress: Progress

    def as_matcher(self, algorithm: Judged, bias: float, tolerance: float) -> Outcome:
        chance = Chance.seeded(self.seed)
        trial = Trial(self.program, algorithm, chance, bias, tolerance, self.progress)

        def work() -> None:
            cases = [_admitted(trial, name, case) for name, case in self.given.items()]
            for case in cases if self.replay else ():
                trial.examine(case)
            if not self.replay:
                trial.run(cases, self.program.metrics)

        return self._conduct(trial, work)

    def as_embedding(self, tolerance: float, max_stretch: float | None) -> Outcome:
        trial = EmbeddingTrial(self.program, Chance.seeded(self.seed), tolerance, max_stretch)
        sets = [] if self.replay else point_sets(trial.chance)
        sets += [_points(name, case) for name, case in self.given.items()]
        return self._conduct(
            trial, lambda: [*map(trial.examine, self.progress.over("Embedding", sets, len))]
        )

    def _conduct(self, trial: Trial | EmbeddingTrial, work: Callable[[], object]) -> Outcome:
        with _running(self.program):
            try:
                self.program.hello()
            except Fault as fault:
                return failure(fault, self.program.name, self.seed)
            outcome = conduct(trial, work, self.program.name, self.seed)
            stderr = self.program.close(politely=outcome.verdict == "pass")
        if isinstance(outcome, Failure):
            outcome.stderr = outcome.stderr or stderr
        return outcome


@contextmanager
def _running(subject: Program) -> Iterator[None]:
    """However the oracle is ended, the program ends with it."""
    names = [name for name in ("SIGTERM", "SIGHUP", "SIGQUIT") if hasattr(signal, name)]
    before = {n: signal.signal(signal.Signals[n], lambda k, _: sys.exit(128 + k)) for n in names}
    try:
        yield
    finally:
        subject.close()
        for name, handler in before.items():
            signal.signal(signal.Signals[name], handler)


def _admitted(trial: Trial, name: str, case: Instance) -> Instance:
    with at(name):
        if trial.algorithm in RANDOMIZED and not (is_tree(case) or trial.subject.embeds):
            raise InputError('this needs an HST or a uniform metric, or "embeds": true in hello')
        return trial.admitted(case)


def _points(name: str, case: Instance) -> Points:
    finite = isinstance(case.metric, Euclidean) and all(
        abs(x) < 10**100 for p in case.servers for x in p
    )
    if not finite or len(case.servers) > MAX_POINTS:
        raise InputError(f"{name}: --embedding takes up to {MAX_POINTS} euclidean servers")
    return [[int(x) if x.denominator == 1 else float(x) for x in point] for point in case.servers]
