"""The whole check of an embedding: many trees on each point set, their stretch, and shrinking."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from rwgm import Chance, InputError
from rwgm.exact.numbers import readable
from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.embeddings import hunt, tree_checks
from rwgm_check.oracle.embeddings.point_sets import MAX_POINTS, PointSet
from rwgm_check.oracle.embeddings.sources import TreeSampler, TreeSource
from rwgm_check.oracle.embeddings.stretch import StretchTest
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.implementation import new_seed
from rwgm_check.oracle.progress import StageProgress
from rwgm_specs.embedding_theorem import alpha

TREES_PER_SET = 200
TREES_PER_LARGE_SET = 100
LARGE_SET = 50  # points
_RANDOM_TREE_STEP = "Theorem 8: draw the order, and β from all of [1, λ), anew for each tree"
SHRINK_WORK = 6_000_000  # table entries asked for over a whole shrinking, at most


@dataclass(frozen=True)
class EmbeddingRequirements:
    """What the user asks of an embedding, besides dominating tree metrics."""

    tolerance: float  #: the relative error allowed in every comparison
    max_stretch: float | None  #: the most that a pair's measured mean stretch may be
    lam: Fraction | None  #: the λ at which Theorem 8 must hold

    def __post_init__(self) -> None:
        if self.lam and alpha(MAX_POINTS, self.lam) > 10**200:
            raise InputError("--lambda: λ is so large, or so near 1, that α does not fit a float")


@dataclass
class EmbeddingCheck:
    """Asks a program for trees, raises or logs its faults, and keeps the figures for a report."""

    source: TreeSource
    chance: Chance
    requirements: EmbeddingRequirements
    fault_log: FaultLog
    progress: StageProgress
    cases: int = 0
    trees: int = 0
    mean_stretch: float = 1  #: the largest, over the cases, of the mean over pairs and trees
    worst_stretch: float = 1  #: the largest mean of one pair, which Theorem 8 bounds
    largest_alpha: float = 0
    #: The largest mean of one pair that was above its own set's α, and that α.
    sampled_excess: tuple[float, float] | None = None
    most_points: int = 0
    has_hunted: bool = False
    separates_equal_points: bool = False
    all_ultrametric: bool = True
    tree_varied: bool | None = None  #: None until a set with three distinct points has been tried
    _set_count: int = 1
    _work_done: int = 0

    def run(self, sets: Sequence[PointSet], *, with_hunt: bool) -> None:
        """Check each of the point sets in turn. With a λ, hunt for a stretched pair too.

        The hunt comes before the large sets, since its counterexamples are small.
        """
        lam = self.requirements.lam
        brackets = hunt.first_brackets(lam) if lam and with_hunt else []
        self._set_count = len(sets) + 2 * len(brackets)  # each bracket may give two suspects
        self._check_all([points for points in sets if len(points) <= LARGE_SET])
        for bracket in self.progress.track("Hunting", brackets, lambda _: 1):
            self.has_hunted = True
            for points in hunt.suspect_sets(bracket, self.source, self._single_tree):
                self.check_case(points)
        self._check_all([points for points in sets if len(points) > LARGE_SET])

    def _check_all(self, sets: Sequence[PointSet]) -> None:
        """Check each of the point sets, as one stage of the progress."""
        work = sum(self._trees_wanted(points) * _work_per_tree(points) for points in sets)
        self.progress.begin("Embedding", work)
        for points in sets:
            self.check_case(points)

    def check_case(self, points: PointSet) -> None:
        """Ask for many trees on one point set, and check each of them and their mean stretch."""
        d = points.distances()
        sampler = self.source.sampler(points, d)
        trees_wanted = self._trees_wanted(points)
        lam = self.requirements.lam
        bound = float(alpha(len(d), lam)) if lam else 0
        self.largest_alpha = max(self.largest_alpha, bound)
        test = StretchTest(d, bound * (1 + self.requirements.tolerance), self._set_count)
        total = np.zeros_like(d)
        distinct_trees = set[int]()
        with self.fault_log.on_case(points):
            for count in range(1, trees_wanted + 1):
                self._work_done += _work_per_tree(points)
                tree = self._ask_for_tree(d, sampler)
                total += tree
                distinct_trees.add(hash(tree.tobytes()))
                if lam and (pair := test.add_tree(tree)):
                    limit = f"α = {bound:.4g} for {len(d)} points at λ = {readable(lam)}"
                    fault = _stretch_fault(d, total / count, pair, count, limit)
                    fault.trees = count
                    fault.step = _RANDOM_TREE_STEP if d[pair] else None
                    raise fault
                self.progress.advance(_work_per_tree(points))
            self._record_stretch(d, total / trees_wanted, trees_wanted, bound)
        self.most_points = max(self.most_points, len(d))
        self.cases += 1
        self.trees += trees_wanted
        if len(np.unique(d, axis=0)) > 2:
            self.tree_varied = self.tree_varied or len(distinct_trees) > 1

    def shrink(self, fault: Fault) -> Fault:
        """Return a like fault on the smallest subset found within `SHRINK_WORK`, or this one."""
        if not fault.can_shrink:
            return fault
        self.progress.begin("Shrinking", SHRINK_WORK)
        self._work_done = 0
        points: PointSet = fault.case
        candidates = points.subsets()
        while self._work_done < SHRINK_WORK:
            candidate = next(candidates, None)
            if candidate is None:
                break
            try:
                self.check_case(candidate)
            except Fault as found:
                # A case that only just fails would not fail again in a replay.
                is_clear = found.trees <= max(fault.trees, self._trees_wanted(candidate) // 4)
                if is_clear and self.fault_log.may_replace(fault, found):
                    fault = found
                    candidates = candidate.subsets()
        return fault

    def _trees_wanted(self, points: PointSet) -> int:
        """How many random trees to ask for: fewer on a large set, if a λ was given."""
        if self.requirements.lam and len(points) > LARGE_SET:
            return TREES_PER_LARGE_SET
        return TREES_PER_SET

    def _single_tree(self, points: PointSet, d: Floats, sampler: TreeSampler) -> Floats | None:
        """Ask for a tree whose stretch is not judged. Return None if a fault was logged."""
        self.trees += 1
        with self.fault_log.on_case(points):
            return self._ask_for_tree(d, sampler)
        return None

    def _ask_for_tree(self, d: Floats, sampler: TreeSampler) -> Floats:
        """Ask the program for one tree under a new seed, check it, and return its distances."""
        seed = new_seed(self.chance)
        try:
            tree = sampler(self.chance, seed)
            self._check_tree(d, tree)
        except Fault as fault:
            if not self.source.program.asks_for_draws:
                fault.reason += f"; the message's seed was {seed}"
            raise
        return tree

    def _check_tree(self, d: Floats, tree: Floats) -> None:
        """Require a tree metric that dominates `d`, and with a λ an ultrametric."""
        slack = 1 + self.requirements.tolerance
        tree_checks.check_pairs(d, tree, slack)
        violation = tree_checks.ultrametric_violation(tree, slack)
        if violation is None:
            return  # every ultrametric is a tree metric
        if self.requirements.lam:
            raise tree_checks.tree_fault("not an ultrametric", violation)
        self.all_ultrametric = False
        tree_checks.check_four_points(tree, slack)

    def _record_stretch(self, d: Floats, mean_tree: Floats, tree_count: int, bound: float) -> None:
        """Record one point set's mean stretch, and raise `Fault` past --max-stretch.

        `bound` is the set's α, or 0 if there is no λ.
        """
        stretch = _stretch(d, mean_tree)
        if np.isinf(stretch).any():
            self.separates_equal_points = True
        distinct = d > 0
        if distinct.any():
            self.mean_stretch = max(self.mean_stretch, float(stretch[distinct].mean()))
            self.worst_stretch = max(self.worst_stretch, float(stretch[distinct].max()))
            if 0 < bound < stretch[distinct].max():
                excess = float(stretch[distinct].max()), bound
                self.sampled_excess = max(self.sampled_excess or excess, excess)
        limit = self.requirements.max_stretch
        if limit and stretch.max() > limit * (1 + self.requirements.tolerance):
            worst_pair = divmod(int(stretch.argmax()), len(d))
            raise _stretch_fault(d, mean_tree, worst_pair, tree_count, "--max-stretch")


def _work_per_tree(points: PointSet) -> int:
    """The cost of one tree, for budgets and progress: its number of distances, plus 100."""
    return 100 + len(points) ** 2


def _stretch(d: Floats, tree: Floats) -> Floats:
    """Each pair's stretch. For equal points it is ∞ if the tree separates them, and else 0."""
    stretch: Floats = np.divide(tree, d, out=np.where(tree > 0, np.inf, 0), where=d > 0)
    return stretch


def _stretch_fault(
    d: Floats, mean_tree: Floats, pair: tuple[int, int], tree_count: int, limit: str
) -> Fault:
    """The fault of a pair whose mean stretch is past the bound that `limit` names."""
    trees = "1 tree" if tree_count == 1 else f"{tree_count} trees"
    reason = (
        f"points {pair[0]} and {pair[1]} are stretched by {_stretch(d, mean_tree)[pair]:.4g} "
        f"on average over {trees}, past {limit}"
    )
    return Fault("wrong", reason, kind="stretch" if d[pair] else "equal points apart")
