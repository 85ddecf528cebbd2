"""A whole run of the oracle: legal moves, exact laws, sampling where it must, and shrinking."""

from collections.abc import Sequence
from typing import get_args

from rwgm import HST, Chance, InputError, Instance
from rwgm.paper.hst import leaves
from rwgm_check.instances.shrinking import renumbered, smaller
from rwgm_check.oracle import cases, spaces
from rwgm_check.oracle.fault import Fault, Subject, about, new_seed
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.referee import RANDOMIZED, Judged, Referee
from rwgm_check.oracle.samples import Samples
from rwgm_check.oracle.walk import Walks, legal_game

#: Servers and requests sent over a whole shrinking, and what a restart after a crash counts as.
SHRINK_WORK, RESTART_WORK = 600_000, 15_000
#: What walks may waste. A rule that draws among servers gets more, as servers share leaves.
SPARE_MESSAGES = 50_000


def _work(case: Instance) -> int:
    return len(case.servers) * len(case.requests)


class Trial:
    """Raises a `Fault`, or ends with counts of what was checked. `bias` is a probability."""

    def __init__(
        self,
        subject: Subject,
        algorithm: Judged,
        chance: Chance,
        bias: float,
        progress: Progress | None = None,
    ) -> None:
        if algorithm not in get_args(Judged):
            raise InputError(f"the oracle judges {', '.join(get_args(Judged))}, not {algorithm}")
        if not 0.001 <= bias <= 0.14:
            raise InputError("bias: it must be from 0.1 to 14 percentage points")
        self.subject, self.algorithm, self._chance = subject, algorithm, chance
        self._progress = progress or Progress()
        self.walks = Walks(subject, chance, SPARE_MESSAGES * (1 if algorithm == "rwgm" else 6))
        self.samples = Samples(subject, self._referee, chance, bias, self._progress)
        self.moves_only = 0  #: cases on which nothing but the legality of the moves was checked

    def admitted(self, case: Instance) -> Instance:
        """A user's instance as it is sent: for RWGM and MNP, an HST with integer labels."""
        if self.algorithm not in RANDOMIZED:
            return case
        labels = [label for side in leaves(case) for leaf in side for label in leaf]
        fit = isinstance(case.metric, HST) and all(isinstance(label, int) for label in labels)
        return case if fit else renumbered(case)

    def run(self, given: Sequence[Instance], metrics: Sequence[str]) -> None:
        """The built-in cases, smallest first, and then the user's own."""
        given = [self.admitted(case) for case in given]
        small, long = cases.trees(self.algorithm, self._chance)
        if self.algorithm in RANDOMIZED:
            stars, walking = cases.stars(), self._progress.over("Walking", small, _work)
            unsettled = [x for x in walking if not self._settled(x, thrifty=x not in stars)]
            self._check_moves(long)
            self.samples.run(unsettled)
        else:
            trees = small + long if "hst" in metrics else []
            if not (every := [*trees, *spaces.scattered(metrics, self._chance)]):
                raise Fault("protocol-error", '"metrics" names no metric that the oracle tests')
            self._check_moves(sorted(every, key=cases.size))
        for case in given:
            self.examine(case)

    def examine(self, case: Instance, games: int | None = None) -> None:
        """All that can be told from one instance. A large one gets fewer games."""
        if self.algorithm not in RANDOMIZED:
            self._check_moves([case])
        elif not self._settled(case):
            bulk = max(1, (cases.size(case)[0] / 20) ** 2)
            self._progress.begin("Sampling", 1)
            self.samples.take(case, games or int(4 * self.samples.full / bulk), work=1)

    def _referee(self, case: Instance) -> Referee:
        return Referee(case, self.algorithm)

    def _play(self, referee: Referee) -> None:
        legal_game(self.subject, referee, self._chance, new_seed(self._chance))

    def _check_moves(self, chosen: Sequence[Instance]) -> None:
        for case in self._progress.over("Checking moves", chosen, _work):
            referee = Referee(case, self.algorithm)
            with about(case):
                for _ in range(1 + 40 // len(chosen)):
                    self._play(referee)
            self.moves_only += 1

    def _settled(self, case: Instance, *, thrifty: bool = False) -> bool:
        referee = Referee(case, self.algorithm)
        with about(case):
            if self.subject.draws and self.walks.settle(referee, thrifty=thrifty):
                return True
            self._play(referee)  # a move at a time, before any batch hides which one broke it
        return False

    def shrink(self, fault: Fault) -> Fault:
        """Take parts of the instance away for as long as the same verdict comes."""
        if fault.case is None or fault.verdict not in ("wrong", "crashed"):
            return fault
        work, untried = 0, smaller(fault.case)
        while work < SHRINK_WORK and (candidate := next(untried, None)):
            games = max(50, 2 * fault.games)
            work += RESTART_WORK if fault.verdict == "crashed" else games * cases.size(candidate)[0]
            try:
                self.examine(candidate, games)
            except Fault as other:
                if other.verdict == fault.verdict:
                    fault, untried = other, smaller(candidate)
        return fault
