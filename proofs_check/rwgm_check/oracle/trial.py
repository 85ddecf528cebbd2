"""A whole run of the oracle: legal moves, exact laws, sampling where it must, and shrinking."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, get_args

from rwgm import HST, Chance, InputError, Instance, LimitError
from rwgm.instance import leaves
from rwgm_check.oracle import cases
from rwgm_check.oracle.fault import Fault, Subject, new_seed
from rwgm_check.oracle.referee import DESCENTS, Judged, Referee
from rwgm_check.oracle.statistics import MAX_TESTS, games_to_catch, least_bias
from rwgm_check.oracle.tally import Tally
from rwgm_check.oracle.walk import legal_game, walk

REWALKS = 48
BATCH = 4000  # games between two looks at the statistics
SHRINK_WORK = 600_000  # servers and requests sent, over all the games of a shrinking

Track = Callable[[Sequence[Any], str], Iterable[Any]]


@contextmanager
def _about(instance: Instance) -> Iterator[None]:
    try:
        yield
    except Fault as fault:
        fault.case = instance
        raise


@dataclass
class Trial:
    """Raises a `Fault`, or ends with its counts saying how much was checked."""

    subject: Subject
    algorithm: Judged
    chance: Chance
    bias: float  #: the least bias to catch by sampling, as a probability
    track: Track = lambda items, _: items
    played: int = 0  #: cases checked for illegal moves
    moves_only: int = 0  #: of those, the ones too long for any check of their law
    exact: int = 0  #: cases whose whole law was found right
    tallies: dict[Instance, Tally] = field(default_factory=dict)
    smallest_bias: float | None = None
    _tests: int = 0
    _repeated: int = 0  # walks that came out as only a program ruled by its draws makes them
    erratic: bool = False  #: whether a walk failed to repeat

    def __post_init__(self) -> None:
        if self.algorithm not in get_args(Judged):
            raise InputError(
                f"the oracle judges {', '.join(get_args(Judged))}, not {self.algorithm}"
            )
        if not 0.001 <= self.bias <= 0.14:
            raise InputError("bias: it must be from 0.1 to 14 percentage points")

    def admitted(self, case: Instance) -> Instance:
        """A user's instance as it is sent: for RWGM and MNP, an HST with integer labels."""
        if self.algorithm not in DESCENTS:
            return case
        labels = [label for side in leaves(case) for leaf in side for label in leaf]
        fit = isinstance(case.metric, HST) and all(isinstance(label, int) for label in labels)
        return case if fit else cases.renumbered(case)

    @property
    def games(self) -> int:
        return sum(tally.games for tally in self.tallies.values())

    @cached_property
    def _full(self) -> int:
        """The games that show the wanted bias in a fair coin, the hardest case."""
        return games_to_catch(2, self.bias)

    def run(self, given: Sequence[Instance], metrics: Sequence[str] = ("hst",)) -> None:
        """The built-in cases, and the user's own."""
        given = [self.admitted(case) for case in given]
        small, long = cases.small_trees(self.chance), cases.long_trees(self.chance)
        if self.algorithm not in DESCENTS:
            others = cases.other_metrics(list(metrics), self.chance)
            every = [
                *(small + long + cases.designed() if "hst" in metrics else []),
                *others,
                *given,
            ]
            if not every:
                raise Fault(
                    "protocol-error", '"metrics" names none of hst, line, manhattan, matrix'
                )
            for case in self.track(sorted(every, key=cases.size), "Checking moves"):
                self._play(case, 1)
            return
        designed = cases.designed()
        every = sorted({*small, *designed}, key=lambda case: (cases.size(case), repr(case)))
        unsettled = [case for case in self.track(every, "Walking") if not self._settled(case)]
        for case in self.track(long, "Checking moves"):
            self._play(case, 3)
        self.moves_only = len(long)
        self._calibrate(unsettled)
        self._narrow([case for case in designed if case in unsettled], least=50)
        self._narrow([case for case in unsettled if case not in designed], least=1)
        for case in given:
            self.examine(case)

    def examine(self, case: Instance, games: int | None = None) -> None:
        """All that can be told from one instance."""
        if self.algorithm not in DESCENTS:
            self._play(case, 20)
        elif not self._settled(case):
            self._play(case, 20)
            self._sample(
                case, games or self._full * 120 // max(30, sum(cases.size(case)) ** 2 // 30)
            )

    def _play(self, case: Instance, games: int) -> None:
        referee = Referee(case, self.algorithm)
        with _about(case):
            for _ in range(games):
                legal_game(self.subject, referee, self.chance, new_seed(self.chance))
        self.played += 1

    def _settled(self, case: Instance) -> bool:
        """Whether walking the program's draws shows that its law is exactly right."""
        if not self.subject.draws or self.erratic:
            self._play(case, 1)
            return False
        referee = Referee(case, self.algorithm)
        with _about(case):
            if (law := walk(self.subject, referee, self.chance)) is None:
                return False
            tally = Tally(referee, pool=False)
            tally.add(law)
            try:
                tally.check_exactly()
            except Fault:
                # A walk means nothing if the same draws can give other answers, as they do when a
                # hash table orders the children anew in each game. Such a program may be right.
                again = range(REWALKS if self._repeated < REWALKS else 2)
                if all(self._walk_again(referee) == law for _ in again):
                    self._repeated += len(again)
                    raise
                self.erratic = True
                return False
        self.exact += 1
        self._repeated += len(law) > 1
        return True

    def _walk_again(self, referee: Referee) -> object:
        if self.chance.below(2):  # puts a program that counts its games out of step
            legal_game(self.subject, referee, self.chance, 0)
        return walk(self.subject, referee, self.chance)

    def _sample(self, case: Instance, games: int) -> float:
        """Play more games of a case, and say how suspicious it looks by now."""
        if case not in self.tallies:
            self.tallies[case] = Tally(Referee(case, self.algorithm), pool=True)
        tally, left = self.tallies[case], max(1, games)
        with _about(case):
            while True:
                batch = min(left, BATCH, max(250, tally.games))
                tally.add_sample(self.subject.sample(case, self.chance, batch))
                left -= batch
                self._tests += tally.tests  # an overcount, as tests that go on are counted again
                if self._tests > MAX_TESTS:
                    raise LimitError(f"this run needs over {MAX_TESTS:,} tests; raise --bias")
                suspicion = tally.check_statistically()
                if not left:
                    return suspicion

    def _calibrate(self, unsettled: list[Instance]) -> None:
        """The fixed samples, on which the stated sensitivity rests."""
        probes = {case: widths for case, widths in cases.probes().items() if case in unsettled}
        plan = {case: self._full // 2 for case in cases.landmarks() if case in unsettled}
        plan |= {case: max(games_to_catch(w, self.bias) for w in ws) for case, ws in probes.items()}
        for case in self.track(list(plan), "Sampling"):
            self._sample(case, plan[case])
        biases = (least_bias(plan[case], w) for case, widths in probes.items() for w in widths)
        self.smallest_bias = max(biases, default=None)

    def _narrow(self, suspects: list[Instance], least: int) -> None:
        """Share a budget among all cases, then among the most suspicious quarter, and so on."""
        if not suspects:
            return
        rounds = [len(suspects) // 4**k or 1 for k in range(6)]
        for count in self.track(sorted(set(rounds), reverse=True), "Following suspects"):
            share = 2 * self._full // count
            found = {
                c: self._sample(c, max(least, share // (1 + len(c.requests))))
                for c in suspects[:count]
            }
            suspects = sorted(found, key=found.__getitem__, reverse=True)

    def shrink(self, fault: Fault) -> Fault:
        """Take parts of the instance away for as long as the same verdict comes."""
        if fault.case is None or fault.verdict not in ("wrong", "crashed"):
            return fault
        work, untried = 0, cases.smaller(fault.case)
        while work < SHRINK_WORK and (candidate := next(untried, None)):
            games = max(50, 2 * fault.games)
            # Starting a program again after a crash costs as much as many games.
            work += (
                SHRINK_WORK // 40
                if fault.verdict == "crashed"
                else games * cases.size(candidate)[0]
            )
            try:
                self.examine(candidate, games)
            except Fault as other:
                if other.verdict == fault.verdict:
                    fault, untried = other, cases.smaller(candidate)
        return fault
