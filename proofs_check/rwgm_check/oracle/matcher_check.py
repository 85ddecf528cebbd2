"""The whole check of a matcher: legal moves, exact laws, sampling where it must, and shrinking."""

from collections.abc import Sequence

from rwgm import HST, Chance, Instance
from rwgm.files.json.instance_file import metric_type
from rwgm.paper.hst import is_tree, leaves
from rwgm_check.instances.shrinking import renumbered, simpler_instances
from rwgm_check.oracle.cases import other_metrics
from rwgm_check.oracle.cases.trees import TreeCases, case_size, single_draw_cases, tree_cases
from rwgm_check.oracle.distribution.enumeration import Enumerator, play_checked
from rwgm_check.oracle.distribution.sampling import Sampler
from rwgm_check.oracle.embeddings.embedding_check import EmbeddingCheck
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.implementation import Implementation, new_seed
from rwgm_check.oracle.progress import StageProgress
from rwgm_check.oracle.rules.move_checker import RANDOMIZED, JudgedAlgorithm, MoveChecker
from rwgm_check.oracle.rules.nearest import AnyUnusedRules, ClimbRules
from rwgm_check.oracle.rules.theorem_1 import RevealedTreeChecker

SHRINK_WORK = 600_000  # the most servers and requests to send over a whole shrinking
RESTART_WORK = 15_000  # how many of those a restart after a crash counts as
WASTE_ALLOWANCE = 50_000  # messages that enumeration may spend on branches with no new outcome
REVEALED_TREES = 40  # to enumerate the moves on, for a case that is checked by itself
MAX_ENUMERATED_SERVERS = 5  # of a built-in case that is not on a tree
SMALL_GAME_SERVERS = 12  # a game away from trees with more is first checked for its moves alone
#: The most servers in a long game away from trees. Judging some algorithms takes far longer.
LONG_GAME_SERVERS = {"rwgm": 300, "mnp": 300, "bbgn": 300, "greedy": 300, "permutation": 40}


def _estimated_work(case: Instance) -> int:
    """A rough measure of the time that checking the case takes, for the progress bar."""
    return min(len(case.servers), 30) * (1 + len(case.requests))


def _is_long_game(case: Instance) -> bool:
    """Whether the case is away from trees, and so large that its odds take long to check."""
    return not is_tree(case) and len(case.servers) > SMALL_GAME_SERVERS


class MatcherCheck:
    """Tries an implementation on cases, raises or logs its faults, and counts what was checked.

    `tolerance` is the relative error by which a revealed tree may fall short of dominating.
    """

    def __init__(
        self,
        implementation: Implementation,
        algorithm: JudgedAlgorithm,
        chance: Chance,
        bias: float,
        tolerance: float = 0,
        fault_log: FaultLog | None = None,
        progress: StageProgress | None = None,
    ) -> None:
        self.implementation = implementation
        self.algorithm = algorithm
        self.fault_log = fault_log or FaultLog()
        self._chance = chance
        self._tolerance = tolerance
        self._progress = progress or StageProgress()
        # A rule that draws among servers repeats outcomes more often, as servers share leaves.
        allowance = WASTE_ALLOWANCE if algorithm == "rwgm" else 6 * WASTE_ALLOWANCE
        self.enumerator = Enumerator(implementation, chance, allowance)
        self.sampler = Sampler(
            implementation, self._checker_for, chance, bias, self.fault_log, self._progress
        )
        self.exact_cases = 0  #: whose law is exactly right
        self.moves_only_cases = 0  #: on which nothing but the legality of the moves was checked
        self.theorem_1_cases: set[Instance] = set()  #: which were played on revealed trees
        self.most_servers: dict[str, int] = {}  #: that were played on, by the type of the metric
        self.ran_built_in_cases = False
        self.stretch_check: EmbeddingCheck | None = None  #: of the revealed trees, if it is wanted

    def as_sent(self, case: Instance) -> Instance:
        """A user's case in the form in which the implementation gets it.

        For an algorithm on trees that is an HST with integer labels, unless the metric is no tree
        and the program embeds it by itself. Other algorithms get the case unchanged.
        """
        if self.algorithm not in RANDOMIZED or (self.implementation.embeds and not is_tree(case)):
            return case
        labels = [label for side in leaves(case) for leaf in side for label in leaf]
        if isinstance(case.metric, HST) and all(isinstance(label, int) for label in labels):
            return case
        return renumbered(case)

    def run(self, users_cases: Sequence[Instance], metric_types: Sequence[str]) -> None:
        """Try the built-in cases of these types of metric, smallest first, and then the user's."""
        users_cases = [self.as_sent(case) for case in users_cases]
        embeds = self.implementation.embeds
        if self.algorithm in RANDOMIZED and not embeds:
            metric_types = ["hst"]
        trees = TreeCases(short=[], long=[])
        if "hst" in metric_types:
            trees = tree_cases(self.algorithm, self._chance)
        others = sorted(other_metrics.metric_cases(metric_types, self._chance), key=case_size)
        if not others and (embeds or not trees.short):
            known = ", ".join(other_metrics.METRIC_TYPES)
            if not embeds:
                known = f"hst, {known}"
            raise Fault("protocol-error", f'"metrics" must name at least one of {known}')
        if self.algorithm in RANDOMIZED:
            self._check_laws(trees, others, other_metrics.sequence_cases(metric_types))
        else:
            self._check_moves(sorted([*trees.short, *trees.long, *others], key=case_size))
        if most := LONG_GAME_SERVERS.get(self.algorithm):
            self._check_long_games(other_metrics.long_cases(metric_types, most, self._chance))
        self.ran_built_in_cases = True
        for case in users_cases:
            self.check_case(case)

    def check_case(self, case: Instance, games: int | None = None) -> None:
        """Check that the moves on one case are legal, and have the right odds.

        The odds are computed exactly if possible, and else estimated from `games` random games. By
        default, a larger case gets fewer.
        """
        self._progress.begin("Enumerating", 1)
        if self.algorithm not in RANDOMIZED:
            self._check_moves([case])
            return
        if _is_long_game(case):
            self._check_long_games([case])  # finds a wrong move far sooner than the rest would
        if not self._decide_exactly(case, enumerations=1 if is_tree(case) else REVEALED_TREES):
            relative_cost = max(1, (case_size(case).points / 20) ** 2)
            self._progress.begin("Sampling", 1)
            games = games or int(4 * self.sampler.full_sample / relative_cost)
            self.sampler.sample(case, games, work=1)

    def shrink(self, fault: Fault) -> Fault:
        """Return a like fault on the simplest case found within `SHRINK_WORK`, or else this one."""
        if not fault.can_shrink:
            return fault
        if self.stretch_check and not isinstance(fault.case, Instance):
            return self.stretch_check.shrink(fault)
        work = 0
        candidates = simpler_instances(fault.case)
        while work < SHRINK_WORK:
            candidate = next(candidates, None)
            if candidate is None:
                break
            games = max(50, 2 * fault.games)
            if fault.verdict == "crashed":
                work += RESTART_WORK
            elif not is_tree(candidate) and len(candidate.servers) > 40:
                work += len(candidate.servers) ** 2  # all pairs are checked for domination
            else:
                work += games * case_size(candidate).points
            try:
                if _is_long_game(candidate) and self.algorithm in RANDOMIZED and not fault.odds:
                    self._check_long_games([candidate])
                else:
                    self.check_case(candidate, games)
            except Fault as found:
                if self.fault_log.may_replace(fault, found):
                    fault = found
                    candidates = simpler_instances(candidate)
        return fault

    def _check_laws(
        self, trees: TreeCases, others: list[Instance], other_sequence_cases: list[Instance]
    ) -> None:
        """Check the odds on small cases, exactly or else by sampling, and the moves on large ones.

        `others` and `other_sequence_cases` are the cases that are not on trees.
        """
        small = [case for case in others if len(case.servers) <= MAX_ENUMERATED_SERVERS]
        large = [case for case in others if len(case.servers) > MAX_ENUMERATED_SERVERS]
        to_enumerate = trees.short + small + other_sequence_cases
        never_skipped = single_draw_cases()
        undecided = []
        for case in self._progress.track("Enumerating", to_enumerate, _estimated_work):
            if not self._decide_exactly(case, skippable=case not in never_skipped):
                undecided.append(case)
        self._check_moves(trees.long + large)
        self.sampler.run(undecided, other_sequence_cases)

    def _check_moves(self, cases: Sequence[Instance]) -> None:
        """Play each case, checking only that each move is legal."""
        for case in self._progress.track("Checking moves", cases, _estimated_work):
            checker = self._checker_for(case)
            with self.fault_log.on_case(case):
                for _ in range(1 + 40 // len(cases)):
                    self._play_random_game(checker)
            self.moves_only_cases += 1

    def _check_long_games(self, cases: Sequence[Instance]) -> None:
        """Play each of these cases away from trees once, and check that each move is legal.

        BBGN's hidden states are too many to follow, so it need only take an unused server.
        """
        for case in self._progress.track("Long games", cases, lambda case: len(case.servers) ** 2):
            checker = self._checker_for(case)
            if self.algorithm in RANDOMIZED:
                rules = AnyUnusedRules if self.algorithm == "bbgn" else ClimbRules
                checker = RevealedTreeChecker(case, self.algorithm, self._tolerance, rules)
            with self.fault_log.on_case(case):
                self._play_random_game(checker)
            self.moves_only_cases += 1

    def _decide_exactly(
        self, case: Instance, *, skippable: bool = False, enumerations: int = 1
    ) -> bool:
        """Compare the implementation's exact law on the case with the algorithm's.

        Return True if that settles it, with any fault logged, and False if games must be sampled.
        Away from trees, each of the `enumerations` is on one revealed tree. `skippable` is as in
        `Enumerator.proves_right`.
        """
        checker = self._checker_for(case)
        with self.fault_log.on_case(case):
            proved = self.implementation.asks_for_draws and all(
                self.enumerator.proves_right(checker, skippable=skippable)
                for _ in range(enumerations)
            )
            if not proved:
                # A move at a time, before a batch of games hides which move broke the program.
                self._play_random_game(checker)
                return False
            self.exact_cases += 1
        return True

    def _checker_for(self, case: Instance) -> MoveChecker:
        """The checker for the case. Off trees, a randomized algorithm must reveal its tree."""
        kind = metric_type(case.metric)
        self.most_servers[kind] = max(self.most_servers.get(kind, 0), len(case.servers))
        if self.algorithm not in RANDOMIZED or is_tree(case):
            return MoveChecker(case, self.algorithm)
        self.theorem_1_cases.add(case)
        return RevealedTreeChecker(case, self.algorithm, self._tolerance)

    def _play_random_game(self, checker: MoveChecker) -> None:
        """Play the checker's case once with fresh randomness, and check each move."""
        play_checked(self.implementation, checker, self._chance, new_seed(self._chance))
