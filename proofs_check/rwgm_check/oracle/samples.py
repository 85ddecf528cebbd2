"""Spending a budget of games on the cases whose law cannot be walked."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, TypeAlias

from rwgm import Chance, Instance, LimitError
from rwgm_check.oracle import cases
from rwgm_check.oracle.fault import Subject, about
from rwgm_check.oracle.referee import Judged, Referee
from rwgm_check.oracle.statistics import MAX_TESTS, games_to_catch, least_bias
from rwgm_check.oracle.tally import Tally

BATCH = 4000  # the most games between two looks at the statistics

#: Goes through some items, and may show its progress under a title.
Track: TypeAlias = Callable[[Sequence[Any], str], Iterable[Any]]


class Samples:
    def __init__(self, subject: Subject, algorithm: Judged, chance: Chance, bias: float) -> None:
        self._subject, self._algorithm, self._chance, self._bias = subject, algorithm, chance, bias
        self._tests = 0
        self.tallies: dict[Instance, Tally] = {}
        self.smallest_bias: float | None = None

    @property
    def games(self) -> int:
        return sum(tally.games for tally in self.tallies.values())

    @cached_property
    def full(self) -> int:
        """The games that show the wanted bias in a fair coin, the hardest case."""
        return games_to_catch(2, self._bias)

    def take(self, case: Instance, games: int) -> float:
        """Play more games of a case, and say how suspicious it looks by now."""
        if case not in self.tallies:
            self.tallies[case] = Tally(Referee(case, self._algorithm), pool=True)
        tally, left = self.tallies[case], max(1, games)
        with about(case):
            while left:
                batch = min(left, BATCH, max(250, tally.games))
                tally.add_sample(self._subject.sample(case, self._chance, batch))
                left -= batch
                self._tests += tally.tests  # an overcount, as tests that go on are counted again
                if self._tests > MAX_TESTS:
                    raise LimitError(f"this run needs over {MAX_TESTS:,} tests; raise --bias")
                suspicion = tally.check_statistically()
        return suspicion

    def calibrate(self, unsettled: list[Instance], track: Track) -> None:
        """The fixed samples, on which the stated sensitivity rests."""
        probes = {case: widths for case, widths in cases.probes().items() if case in unsettled}
        plan = {case: self.full // 2 for case in cases.landmarks() if case in unsettled}
        for case, widths in probes.items():
            plan[case] = max(games_to_catch(width, self._bias) for width in widths)
        for case in track(list(plan), "Sampling"):
            self.take(case, plan[case])
        biases = (least_bias(plan[case], w) for case, widths in probes.items() for w in widths)
        self.smallest_bias = max(biases, default=None)

    def narrow(self, suspects: list[Instance], least: int, track: Track) -> None:
        """Share a budget among all cases, then among the most suspicious quarter, and so on."""
        rounds = {len(suspects) // 4**k or 1 for k in range(6) if suspects}
        for count in track(sorted(rounds, reverse=True), "Following suspects"):
            moves, found = 2 * self.full // count, {}
            for case in suspects[:count]:
                found[case] = self.take(case, max(least, moves // (1 + len(case.requests))))
            suspects = sorted(found, key=found.__getitem__, reverse=True)
