"""A whole run of the oracle on a program in any language, from its start to its end."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from threading import current_thread, main_thread

from rwgm import Chance, InputError, Instance
from rwgm.exact.errors import at
from rwgm.files.json.instance_file import metric_json
from rwgm.paper.hst import is_tree
from rwgm_check.oracle.embeddings import point_sets
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingCheck, EmbeddingRequirements
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.progress import StageProgress
from rwgm_check.oracle.protocol.program import Program
from rwgm_check.oracle.report.building import run_and_report
from rwgm_check.oracle.report.records import FailureReport, OracleReport
from rwgm_check.oracle.rules.move_checker import RANDOMIZED, JudgedAlgorithm


@dataclass(frozen=True)
class ProgramRun:
    """A program, and what judging it as a matcher and as an embedding both need."""

    program: Program
    users_cases: Mapping[str, Instance]  #: by the name that a refusal gives them
    only_users_cases: bool
    seed: int
    fault_log: FaultLog
    progress: StageProgress

    def judge_matcher(
        self, algorithm: JudgedAlgorithm, bias: float, tolerance: float
    ) -> OracleReport:
        """Run the program, and report whether it plays this algorithm.

        `bias` is the error in a probability that sampling must detect. `tolerance` is the relative
        error by which an HST that the program reports may fall short of dominating.
        """
        chance = Chance.seeded(self.seed)
        check = MatcherCheck(
            self.program, algorithm, chance, bias, tolerance, self.fault_log, self.progress
        )

        def try_cases() -> None:
            self.program.start()
            cases = []
            for name, case in self.users_cases.items():
                with at(name):
                    _require_playable(check, self.program.metrics, case)
                    cases.append(check.as_sent(case))
            if self.only_users_cases:
                for case in cases:
                    check.check_case(case)
            else:
                check.run(cases, self.program.metrics)

        return self._report(check, try_cases)

    def judge_embedding(self, requirements: EmbeddingRequirements) -> OracleReport:
        """Run the program, and report whether its random trees meet the requirements."""
        chance = Chance.seeded(self.seed)
        check = EmbeddingCheck(self.program, chance, requirements, self.fault_log, self.progress)
        lam = requirements.lam
        sets = []
        if not self.only_users_cases:
            sets += point_sets.small_sets(chance)
            if lam:
                sets += point_sets.line_and_cycle(lam)
        most_points = point_sets.MAX_POINTS if lam else point_sets.MAX_POINTS_WITHOUT_LAMBDA
        for name, case in self.users_cases.items():
            with at(name):
                sets.append(point_sets.servers_of(case, most_points))

        def try_cases() -> None:
            self.program.start()
            check.run(sets)

        return self._report(check, try_cases)

    def _report(
        self, check: MatcherCheck | EmbeddingCheck, try_cases: Callable[[], None]
    ) -> OracleReport:
        """Call `try_cases`, which runs `check` on its inputs, then end the program and report.

        The report gets the program's name, and on a failure the end of its standard error.
        """
        with _ending_with_the_oracle(self.program):
            report = run_and_report(check, try_cases, self.seed)
            stderr = self.program.close(politely=report.verdict == "pass")
        report.name = self.program.name
        for failure in report.faults or ():
            failure.name = self.program.name
        # Among several faults, the last standard error may be another fault's.
        if isinstance(report, FailureReport) and not report.faults:
            report.stderr = report.stderr or stderr
        return report


@contextmanager
def _ending_with_the_oracle(program: Program) -> Iterator[None]:
    """End the tested program on leaving the block, even if a signal is ending this process.

    Only a signal that would end this process without unwinding gets a handler, so an ignored one
    stays ignored. Ctrl-C needs none, as it raises an exception.
    """

    def kill_and_exit(number: int, _frame: object) -> None:
        program.kill()  # at once, as a second signal may cut the unwinding short
        sys.exit(128 + number)

    fatal = []
    if os.name == "posix" and current_thread() is main_thread():  # no other may set a handler
        endings = signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT
        fatal = [number for number in endings if signal.getsignal(number) == signal.SIG_DFL]
    try:
        for number in fatal:
            signal.signal(number, kill_and_exit)
        yield
    finally:
        try:
            program.close()
        finally:
            program.kill()  # Ctrl-C may have come while the program was being started or closed
            for number in fatal:
                signal.signal(number, signal.SIG_DFL)


def _require_playable(check: MatcherCheck, metric_types: Sequence[str], case: Instance) -> None:
    """Refuse a case that is no tree, if the algorithm needs one and the program cannot embed it."""
    if check.algorithm not in RANDOMIZED or is_tree(case):
        return
    metric_type = metric_json(case.metric)["type"]
    if not (check.implementation.embeds and metric_type in metric_types):
        raise InputError(
            "this needs an HST or a uniform metric, unless the program's reply to hello "
            f'has "embeds": true and "{metric_type}" among its "metrics"'
        )
