"""Spending a budget of random games on the cases whose law could not be enumerated.

Budgets are in messages, so that a program with many draws takes no longer. A case's *suspicion*
measures the evidence of a bias in its games so far, and further games go where it is highest.
"""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import inf
from typing import NamedTuple

from rwgm import HST, Chance, Instance, LimitError
from rwgm_check.oracle.cases.trees import designed_cases, probes, sequence_cases
from rwgm_check.oracle.distribution.draw_counts import DrawCounts
from rwgm_check.oracle.distribution.statistics import MAX_TESTS, games_to_catch
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.implementation import Implementation
from rwgm_check.oracle.progress import StageProgress
from rwgm_check.oracle.rules.move_checker import MoveChecker

MAX_BATCH = 4000  # the most games between two looks at the statistics
SUSPICIOUS = -2.0  # a case with a higher suspicion gets more games
NOTHING_TO_LEARN = -inf  # the suspicion of a case that has no draw in it, or has failed already


class _Survey(NamedTuple):
    """Cases that share a budget."""

    cases: list[Instance]
    messages: int
    least_games: int  #: of each case


class Sampler:
    """Plays random games and tests their draws."""

    def __init__(
        self,
        implementation: Implementation,
        checker_for: Callable[[Instance], MoveChecker],
        chance: Chance,
        bias: float,
        fault_log: FaultLog,
        progress: StageProgress,
    ) -> None:
        self._implementation = implementation
        self._checker_for = checker_for
        self._chance = chance
        self._bias = bias
        self._fault_log = fault_log
        self._progress = progress
        self._tests = 0
        self._messages = Counter[Instance]()
        self._suspicion: dict[Instance, float] = {}
        self.counts: dict[Instance, DrawCounts] = {}
        self.smallest_bias: float | None = None  #: that the probes ruled out, if any were sampled

    @property
    def games(self) -> int:
        """The number of games sampled, over all cases."""
        return sum(counts.games for counts in self.counts.values())

    @cached_property
    def full_sample(self) -> int:
        """How many tosses expose a coin that is off by the bias to detect: the unit of budgets."""
        return games_to_catch(2, self._bias)

    def run(self, cases: Sequence[Instance], other_sequence_cases: Sequence[Instance]) -> None:
        """Sample these cases: the probes first, then the sequence cases, then the rest.

        `other_sequence_cases` are those that are not on trees.
        """
        if not cases:
            return
        full = self.full_sample
        wanted = set(cases)
        designed = set(designed_cases())
        wanted_probes = [case for case in probes() if case in wanted]
        sequences = [case for case in [*sequence_cases(), *other_sequence_cases] if case in wanted]
        trees = [c for c in cases if isinstance(c.metric, HST) and c not in wanted_probes]
        surveys = [
            _Survey([case for case in trees if case in designed], 2 * full, least_games=20),
            _Survey([case for case in trees if case not in designed], full, least_games=1),
            _Survey([c for c in cases if not isinstance(c.metric, HST)], full, least_games=1),
        ]
        surveys = [survey for survey in surveys if survey.cases]
        work = full * (len(wanted_probes) + len(sequences) / 2)
        work += sum(2 * survey.messages for survey in surveys)
        self._progress.begin("Sampling", work)
        for probe in wanted_probes:
            self._rule_out_bias(probe)
        self.smallest_bias = self._bias if wanted_probes else None
        for case in sequences:
            self._spend(case, full / 2, least_games=1)
            self._sample_while_suspicious(case)
        for survey in surveys:
            self._run_survey(survey)

    def sample(self, case: Instance, games: int, work: float = 0) -> None:
        """Play so many more games of the case, at least one, testing the odds after each batch.

        The progress bar advances by `work` in all.
        """
        if case not in self.counts:
            self.counts[case] = DrawCounts(self._checker_for(case), pooled=True)
        counts = self.counts[case]
        messages_before = self._implementation.messages
        games = max(1, games)
        games_left = games
        self._suspicion[case] = NOTHING_TO_LEARN  # which stays if there is a fault
        with self._fault_log.on_case(case):
            while games_left:
                batch = min(games_left, MAX_BATCH, max(250, counts.games))
                counts.add_sample(self._implementation.sample(case, self._chance, batch))
                games_left -= batch
                self._tests += counts.tests  # an overcount, as tests that go on are counted again
                if self._tests > MAX_TESTS:
                    raise LimitError(f"this run needs over {MAX_TESTS:,} tests; raise --bias")
                suspicion = counts.check_statistically()
                self._progress.advance(work * batch / games)
            self._suspicion[case] = suspicion
        self._messages[case] += self._implementation.messages - messages_before

    def _rule_out_bias(self, probe: Instance) -> None:
        """Sample the probe until it fails, or its odds are shown to be within the bias."""
        games = self.full_sample // 64
        work_left = float(self.full_sample)
        self.sample(probe, games)
        counts = self.counts[probe]
        while self._suspicion[probe] > NOTHING_TO_LEARN and not counts.rules_out(self._bias):
            self.sample(probe, games, work_left / 8)
            work_left -= work_left / 8
        self._progress.advance(work_left)

    def _spend(self, case: Instance, messages: float, least_games: int) -> None:
        """Sample as many games as take about so many messages, and at least `least_games`.

        A case is skipped once it has failed, or has shown no draw.
        """
        if case not in self.counts:
            self.sample(case, 2)  # shows what a game costs, and whether it has any draw in it
        if self._suspicion[case] > NOTHING_TO_LEARN:
            games = int(messages * self.counts[case].games / self._messages[case])
            self.sample(case, max(least_games, games), work=messages)
        else:
            self._progress.advance(messages)

    def _run_survey(self, survey: _Survey) -> None:
        """Share the survey's budget among its cases, then again among the most suspicious quarter.

        The most suspicious quarter of those is then sampled for as long as it looks biased.
        """
        cases = survey.cases
        for _ in range(2):
            share = min(survey.messages / len(cases), self.full_sample / 8)
            self._progress.advance(survey.messages - share * len(cases))
            for case in cases:
                self._spend(case, share, survey.least_games)
            by_suspicion = sorted(cases, key=lambda case: self._suspicion[case], reverse=True)
            cases = by_suspicion[: 1 + len(cases) // 4]
        for case in cases:
            self._sample_while_suspicious(case)

    def _sample_while_suspicious(self, case: Instance) -> None:
        """Keep enlarging the case's sample by half while it looks biased, up to a limit.

        Evidence of a real bias grows with the games, while that of bad luck fades.
        """
        counts = self.counts[case]
        most_games = 4 * self.full_sample // (1 + len(case.requests))
        while self._suspicion[case] > SUSPICIOUS and counts.games < most_games:
            self.sample(case, 1 + counts.games // 2)
