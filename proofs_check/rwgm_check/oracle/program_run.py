"""A whole run of the oracle on a program in any language, from its start to its end."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from threading import current_thread, main_thread

from rwgm import Chance, InputError, Instance
from rwgm.exact.errors import at
from rwgm.files.json.instance_file import metric_type
from rwgm.paper.hst import is_tree
from rwgm_check.oracle.embeddings import point_sets
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingCheck, EmbeddingRequirements
from rwgm_check.oracle.embeddings.sources import ByEmbed, ByStart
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
    shrinks: bool = True  #: whether to look for smaller cases that show its faults

    def judge_matcher(
        self, algorithm: JudgedAlgorithm, bias: float, requirements: EmbeddingRequirements
    ) -> OracleReport:
        """Report whether the program plays this algorithm. `requirements` are for its trees."""
        chance = Chance.seeded(self.seed)
        tolerance = requirements.tolerance
        check = MatcherCheck(
            self.program, algorithm, chance, bias, tolerance, self.fault_log, self.progress
        )

        def try_cases() -> None:
            self.program.start()
            if requirements.lam and not self.program.embeds:
                raise InputError(
                    "--lambda judges the trees that a program reveals, so it needs "
                    '"embeds": true in the reply to hello; for an embedding alone, add --embedding'
                )
            cases = []
            for name, case in self.users_cases.items():
                with at(name):
                    _require_playable(check, self.program.metrics, case)
                    cases.append(check.as_sent(case))
            if self.only_users_cases:
                for case in cases:
                    # With no requests there is only a tree to judge, which a λ does below.
                    if case.requests or is_tree(case) or not requirements.lam:
                        check.check_case(case)
            else:
                check.run(cases, self.program.metrics)
            if requirements.lam:
                source = ByStart(self.program)
                check.stretch_check = EmbeddingCheck(
                    source, chance, requirements, self.fault_log, self.progress
                )
                sets = self._revealed_sets(source, requirements.lam)
                check.stretch_check.run(sets, with_hunt=not self.only_users_cases)

        return self._report(check, try_cases)

    def _revealed_sets(self, source: ByStart, lam: Fraction) -> list[point_sets.PointSet]:
        """The sets on which to judge revealed trees: the built-in lines, and the user's servers."""
        lines = [] if self.only_users_cases else point_sets.small_lines(lam)
        sets = list(map(source.on_line, lines))
        for name, case in self.users_cases.items():
            if not is_tree(case):
                with at(name):
                    point_sets.servers_of(case, point_sets.MAX_POINTS)  # refuses too large a one
                sets.append(point_sets.PointSet(case.servers, case.metric))
        return sets

    def judge_embedding(self, requirements: EmbeddingRequirements) -> OracleReport:
        """Run the program, and report whether its random trees meet the requirements."""
        chance = Chance.seeded(self.seed)
        lam = requirements.lam
        source = ByEmbed(self.program, lam)
        check = EmbeddingCheck(source, chance, requirements, self.fault_log, self.progress)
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
            check.run(sets, with_hunt=not self.only_users_cases)

        return self._report(check, try_cases)

    def _report(
        self, check: MatcherCheck | EmbeddingCheck, try_cases: Callable[[], None]
    ) -> OracleReport:
        """Run the check by calling `try_cases`, then end the program and report.

        The report gets the program's name, and on a failure the end of its standard error.
        """
        with _ending_with_the_oracle(self.program):
            report = run_and_report(check, try_cases, self.seed, shrinks=self.shrinks)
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
    kind = metric_type(case.metric)
    if not (check.implementation.embeds and kind in metric_types):
        raise InputError(
            "this needs an HST or a uniform metric, unless the program's reply to hello "
            f'has "embeds": true and "{kind}" among its "metrics"'
        )
