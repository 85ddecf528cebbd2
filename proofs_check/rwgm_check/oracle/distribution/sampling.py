"""Spending a budget of games on the cases whose law cannot be walked."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import cached_property
from math import inf

from rwgm import HST, Chance, Instance, LimitError
from rwgm_check.oracle.cases import trees as cases
from rwgm_check.oracle.distribution.draw_counts import DrawCounts
from rwgm_check.oracle.distribution.statistics import MAX_TESTS, games_to_catch
from rwgm_check.oracle.fault import Implementation
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.rules.move_checker import MoveChecker

BATCH = 4000  # the most games between two looks at the statistics
SUSPECT = -2.0  # a case more suspicious than this gets more games


class Sampler:
    def __init__(
        self,
        subject: Implementation,
        referee: Callable[[Instance], MoveChecker],
        chance: Chance,
        bias: float,
        docket: FaultLog,
        progress: Progress,
    ) -> None:
        self._subject, self._referee, self._chance, self._bias = subject, referee, chance, bias
        self._docket, self._progress, self._tests = docket, progress, 0
        self._messages = Counter[Instance]()
        #: −∞ once more games would tell nothing, as the case has no choice in it or has failed.
        self._suspicion: dict[Instance, float] = {}
        self.tallies: dict[Instance, DrawCounts] = {}
        self.smallest_bias: float | None = None

    @property
    def games(self) -> int:
        return sum(tally.games for tally in self.tallies.values())

    @cached_property
    def full(self) -> int:
        """The games that show the wanted bias in a fair coin, the hardest case."""
        return games_to_catch(2, self._bias)

    def take(self, case: Instance, games: int, work: float = 0) -> None:
        """Play more games of a case, which count as so much progress."""
        if case not in self.tallies:
            self.tallies[case] = DrawCounts(self._referee(case), pool=True)
        tally, before = self.tallies[case], self._subject.messages
        left = games = max(1, games)
        self._suspicion[case] = -inf
        with self._docket.about(case):
            while left:
                batch = min(left, BATCH, max(250, tally.games))
                tally.add_sample(self._subject.sample(case, self._chance, batch))
                left -= batch
                self._tests += tally.tests  # an overcount, as tests that go on are counted again
                if self._tests > MAX_TESTS:
                    raise LimitError(f"this run needs over {MAX_TESTS:,} tests; raise --bias")
                suspicion = tally.check_statistically()
                self._progress.advance(work * batch / games)
            self._suspicion[case] = suspicion
        self._messages[case] += self._subject.messages - before

    def run(self, unsettled: Sequence[Instance], more_landmarks: Sequence[Instance]) -> None:
        """Budgets are in messages, so that a program with many draws takes no longer."""
        if not unsettled:
            return
        left, special = set(unsettled), set(cases.designed())
        probes = [case for case in cases.probes() if case in left]
        landmarks = [case for case in [*cases.landmarks(), *more_landmarks] if case in left]
        trees = [case for case in unsettled if isinstance(case.metric, HST) and case not in probes]
        plan = (
            ([case for case in trees if case in special], 2 * self.full, 20),
            ([case for case in trees if case not in special], self.full, 1),
            ([case for case in unsettled if not isinstance(case.metric, HST)], self.full, 1),
        )
        surveys = sum(2 * budget for group, budget, _ in plan if group)
        self._progress.begin("Sampling", self.full * (len(probes) + len(landmarks) / 2) + surveys)
        for case in probes:
            self._clear(case)
        self.smallest_bias = self._bias if probes else None
        for case in landmarks:
            self._spend(case, self.full / 2, 1)
            self._pursue(case)
        for group, budget, least in plan:
            self._survey(group, budget, least)

    def _clear(self, probe: Instance) -> None:
        """The stated power rests on this: a probe is played until the bias is ruled out."""
        work = float(self.full)
        self.take(probe, self.full // 64)
        while self._suspicion[probe] > -inf and not self.tallies[probe].rules_out(self._bias):
            self.take(probe, self.full // 64, work / 8)
            work -= work / 8
        self._progress.advance(work)

    def _spend(self, case: Instance, messages: float, least: int) -> None:
        if case not in self.tallies:
            self.take(case, 2)  # shows what a game costs, and whether it has any choice in it
        tally = self.tallies[case]
        if self._suspicion[case] > -inf:
            games = int(messages * tally.games / self._messages[case])
            self.take(case, max(least, games), messages)
        else:
            self._progress.advance(messages)

    def _survey(self, group: list[Instance], budget: int, least: int) -> None:
        """Share a budget among all cases, and another among the most suspicious quarter."""
        for _ in range(2 if group else 0):
            share = min(budget / len(group), self.full / 8)
            self._progress.advance(budget - share * len(group))
            for case in group:
                self._spend(case, share, least)
            group = sorted(group, key=self._suspicion.__getitem__, reverse=True)
            group = group[: 1 + len(group) // 4]
        for case in group:
            self._pursue(case)

    def _pursue(self, case: Instance) -> None:
        """Evidence of a real bias grows with the games, while that of bad luck fades."""
        tally, most = self.tallies[case], 4 * self.full // (1 + len(case.requests))
        while self._suspicion[case] > SUSPECT and tally.games < most:
            self.take(case, 1 + tally.games // 2)
