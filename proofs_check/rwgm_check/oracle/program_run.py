"""A whole run on a program in any language, from its start to its end."""

import signal
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rwgm import Chance, InputError, Instance
from rwgm.exact.errors import at
from rwgm.files.json.instance_file import metric_json
from rwgm.paper.hst import is_tree
from rwgm_check.oracle.embeddings import point_sets as sets
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingCheck, EmbeddingRequirements
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.protocol.program import Program
from rwgm_check.oracle.report.building import conduct
from rwgm_check.oracle.report.records import Failure, Outcome
from rwgm_check.oracle.rules.move_checker import RANDOMIZED, JudgedAlgorithm


@dataclass(frozen=True)
class ProgramRun:
    """A program, and the user's cases by name. With `replay` it is tried on those alone."""

    program: Program
    given: Mapping[str, Instance]
    replay: bool
    seed: int
    docket: FaultLog
    progress: Progress

    def as_matcher(self, algorithm: JudgedAlgorithm, bias: float, tolerance: float) -> Outcome:
        chance = Chance.seeded(self.seed)
        trial = MatcherCheck(
            self.program, algorithm, chance, bias, tolerance, self.docket, self.progress
        )

        def work() -> None:
            self.program.hello()
            metrics = self.program.metrics
            cases = [_admitted(trial, metrics, name, case) for name, case in self.given.items()]
            if self.replay:
                for case in cases:
                    trial.examine(case)
            else:
                trial.run(cases, metrics)

        return self._conduct(trial, work)

    def as_embedding(self, demands: EmbeddingRequirements) -> Outcome:
        chance = Chance.seeded(self.seed)
        trial = EmbeddingCheck(self.program, chance, demands, self.docket, self.progress)
        chosen = [] if self.replay else sets.point_sets(chance)
        if demands.lam and not self.replay:
            chosen += sets.long_sets(demands.lam)
        most = sets.MAX_POINTS if demands.lam else sets.MAX_PLAIN_POINTS
        for name, case in self.given.items():
            with at(name):
                chosen.append(sets.users_set(case, most))

        def work() -> None:
            self.program.hello()
            trial.run(chosen)

        return self._conduct(trial, work)

    def _conduct(self, trial: MatcherCheck | EmbeddingCheck, work: Callable[[], object]) -> Outcome:
        with _running(self.program):
            outcome = conduct(trial, work, self.seed)
            stderr = self.program.close(politely=outcome.verdict == "pass")
        for each in outcome, *(outcome.faults or ()):
            each.name = self.program.name
        if isinstance(outcome, Failure) and not outcome.faults:  # or it may be another fault's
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


def _admitted(trial: MatcherCheck, metrics: Sequence[str], name: str, case: Instance) -> Instance:
    with at(name):
        if trial.algorithm in RANDOMIZED and not is_tree(case):
            kind = metric_json(case.metric)["type"]
            if not (trial.subject.embeds and kind in metrics):
                raise InputError(
                    "this needs an HST or a uniform metric, unless the program's reply to hello "
                    f'has "embeds": true and "{kind}" among its "metrics"'
                )
        return trial.admitted(case)
