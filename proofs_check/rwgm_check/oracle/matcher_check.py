"""A whole run of the oracle: legal moves, exact laws, sampling where it must, and shrinking."""

from collections.abc import Sequence

from rwgm import HST, Chance, InputError, Instance
from rwgm.paper.hst import is_tree, leaves
from rwgm_check.instances.shrinking import renumbered, smaller
from rwgm_check.oracle.cases import other_metrics as spaces
from rwgm_check.oracle.cases import trees as cases
from rwgm_check.oracle.distribution.enumeration import Enumerator, legal_game
from rwgm_check.oracle.distribution.sampling import Sampler
from rwgm_check.oracle.fault import Fault, Implementation, new_seed
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.rules.move_checker import RANDOMIZED, RULES, JudgedAlgorithm, MoveChecker
from rwgm_check.oracle.rules.theorem_1 import RevealedTreeChecker

#: Servers and requests sent over a whole shrinking, and what a restart after a crash counts as.
SHRINK_WORK, RESTART_WORK = 600_000, 15_000
#: What walks may waste. A rule that draws among servers gets more, as servers share leaves.
SPARE_MESSAGES = 50_000
TREES = 40  # revealed trees to walk, on a case that is examined by itself


def _work(case: Instance) -> int:
    """A rough guess, for the time left. The largest cases have few branches."""
    return min(len(case.servers), 30) * (1 + len(case.requests))


class MatcherCheck:
    """Raises a `Fault`, or ends with counts of what was checked. `bias` is a probability."""

    def __init__(
        self,
        subject: Implementation,
        algorithm: JudgedAlgorithm,
        chance: Chance,
        bias: float,
        tolerance: float = 0,
        docket: FaultLog | None = None,
        progress: Progress | None = None,
    ) -> None:
        if algorithm not in RULES:
            raise InputError(f"the oracle judges {', '.join(RULES)}, not {algorithm}")
        if not 0.001 <= bias <= 0.14:
            raise InputError("bias: it must be from 0.1 to 14 percentage points")
        self.subject, self.algorithm, self._chance = subject, algorithm, chance
        self._tolerance, self._progress = tolerance, progress or Progress()
        self.docket = docket or FaultLog()
        self.walks = Enumerator(subject, chance, SPARE_MESSAGES * (1 if algorithm == "rwgm" else 6))
        self.samples = Sampler(subject, self._referee, chance, bias, self.docket, self._progress)
        self.exact = 0  #: cases whose law is exactly right
        self.moves_only = 0  #: cases on which nothing but the legality of the moves was checked
        self.revealed: set[Instance] = set()  #: cases played as in Theorem 1

    def admitted(self, case: Instance) -> Instance:
        """A user's instance as it is sent: for a rule on trees, an HST with integer labels."""
        if self.algorithm not in RANDOMIZED or (self.subject.embeds and not is_tree(case)):
            return case
        labels = [label for side in leaves(case) for leaf in side for label in leaf]
        fit = isinstance(case.metric, HST) and all(isinstance(label, int) for label in labels)
        return case if fit else renumbered(case)

    def run(self, given: Sequence[Instance], metrics: Sequence[str]) -> None:
        """The built-in cases, smallest first, and then the user's own."""
        given = [self.admitted(case) for case in given]
        if self.algorithm in RANDOMIZED and not self.subject.embeds:
            metrics = ["hst"]
        small, long = cases.trees(self.algorithm, self._chance) if "hst" in metrics else ([], [])
        others = sorted(spaces.scattered(metrics, self._chance), key=cases.size)
        if not others and (self.subject.embeds or not small):
            tested = ", ".join(["hst"] * (not self.subject.embeds) + [*spaces.KINDS])
            raise Fault("protocol-error", f'"metrics" must name at least one of {tested}')
        if self.algorithm in RANDOMIZED:
            self._check_laws(small, long, others, spaces.landmarks(metrics))
        else:
            self._check_moves(sorted([*small, *long, *others], key=cases.size))
        for case in given:
            self.examine(case)

    def _check_laws(
        self,
        small: list[Instance],
        long: list[Instance],
        others: list[Instance],
        landmarks: list[Instance],
    ) -> None:
        walked = small + [case for case in others if len(case.servers) <= 5] + landmarks
        stars, walking = cases.stars(), self._progress.over("Walking", walked, _work)
        unsettled = [x for x in walking if not self._settled(x, thrifty=x not in stars)]
        self._check_moves(long + [case for case in others if len(case.servers) > 5])
        self.samples.run(unsettled, landmarks)

    def examine(self, case: Instance, games: int | None = None) -> None:
        """All that can be told from one instance. A large one gets fewer games."""
        self._progress.begin("Walking", 1)
        if self.algorithm not in RANDOMIZED:
            self._check_moves([case])
        elif not self._settled(case, trees=1 if is_tree(case) else TREES):
            bulk = max(1, (cases.size(case)[0] / 20) ** 2)
            self._progress.begin("Sampling", 1)
            self.samples.take(case, games or int(4 * self.samples.full / bulk), work=1)

    def _referee(self, case: Instance) -> MoveChecker:
        if self.algorithm not in RANDOMIZED or is_tree(case):
            return MoveChecker(case, self.algorithm)
        self.revealed.add(case)
        return RevealedTreeChecker(case, self.algorithm, self._tolerance)

    def _play(self, referee: MoveChecker) -> None:
        legal_game(self.subject, referee, self._chance, new_seed(self._chance))

    def _check_moves(self, chosen: Sequence[Instance]) -> None:
        for case in self._progress.over("Checking moves", chosen, _work):
            referee = self._referee(case)
            with self.docket.about(case):
                for _ in range(1 + 40 // len(chosen)):
                    self._play(referee)
            self.moves_only += 1

    def _settled(self, case: Instance, *, thrifty: bool = False, trees: int = 1) -> bool:
        """Whether sampling has nothing to add: the law is exactly right, or a fault is noted."""
        referee = self._referee(case)
        with self.docket.about(case):
            walks = (self.walks.settle(referee, thrifty=thrifty) for _ in range(trees))
            if not (self.subject.draws and all(walks)):
                self._play(referee)  # a move at a time, before any batch hides which one broke it
                return False
            self.exact += 1
        return True

    def shrink(self, fault: Fault) -> Fault:
        """Take parts of the instance away for as long as a like fault comes."""
        if fault.case is None or fault.verdict not in ("wrong", "crashed"):
            return fault
        work, untried = 0, smaller(fault.case)
        while work < SHRINK_WORK and (candidate := next(untried, None)):
            games = max(50, 2 * fault.games)
            work += RESTART_WORK if fault.verdict == "crashed" else games * cases.size(candidate)[0]
            try:
                self.examine(candidate, games)
            except Fault as other:
                if self.docket.alike(fault, other):
                    fault, untried = other, smaller(candidate)
        return fault
