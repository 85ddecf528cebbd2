"""A whole run on an embedding."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from rwgm import Chance
from rwgm.exact.numbers import readable
from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.embeddings import tree_checks as checks
from rwgm_check.oracle.embeddings.point_sets import PointSet
from rwgm_check.oracle.embeddings.stretch import StretchTest
from rwgm_check.oracle.fault import Fault, new_seed
from rwgm_check.oracle.fault_log import FaultLog
from rwgm_check.oracle.progress import Progress
from rwgm_check.oracle.protocol.program import Program
from rwgm_specs.embedding_theorem import alpha

RUNS, LARGE_RUNS = 200, 100
SHRINK_WORK = 6_000_000  # table entries asked for over a whole shrinking, at most


@dataclass(frozen=True)
class EmbeddingRequirements:
    tolerance: float
    max_stretch: float | None
    lam: Fraction | None


@dataclass
class EmbeddingCheck:
    program: Program
    chance: Chance
    demands: EmbeddingRequirements
    docket: FaultLog
    progress: Progress
    cases: int = 0
    trees: int = 0
    mean_stretch: float = 1  #: the largest, over the cases, of the mean over pairs and runs
    worst_stretch: float = 1  #: the largest mean of one pair, which Theorem 8 bounds
    largest_alpha: float = 0
    parts_duplicates: bool = False
    ultrametric: bool = True
    varied: bool | None = None  #: None until a set of three or more distinct points has been tried
    _sets: int = 1
    _entries: int = 0

    def run(self, sets: Sequence[PointSet]) -> None:
        self._sets = len(sets)
        self.progress.begin("Embedding", sum(self._runs(x) * _work(x) for x in sets))
        for points in sets:
            self.examine(points)

    def _runs(self, points: PointSet) -> int:
        return LARGE_RUNS if self.demands.lam and len(points) > 50 else RUNS

    def examine(self, points: PointSet) -> None:
        d, runs, lam = points.distances(), self._runs(points), self.demands.lam
        sent = [[int(x) if x.is_integer() and x < 2**53 else x for x in row] for row in d.tolist()]
        message = ({} if points.metric else {"points": points.servers}) | {"distances": sent}
        bound = float(alpha(len(d), lam)) if lam else 0
        self.largest_alpha = max(self.largest_alpha, bound)
        test = StretchTest(d, bound * (1 + self.demands.tolerance), self._sets)
        total, shapes = np.zeros_like(d), set[int]()
        with self.docket.about(points):
            for run in range(1, runs + 1):
                self._entries += _work(points)
                tree = self._checked_tree(d, message)
                total += tree
                shapes.add(hash(tree.tobytes()))
                if lam and (pair := test.refuted(tree)):
                    past = f"past α = {bound:.4g} for {len(d)} points at λ = {readable(lam)}"
                    raise _stretched(d, total / run, pair, f"{run} run{'s' * (run > 1)}, {past}")
                self.progress.advance(_work(points))
            self._measure(d, total / runs, runs)
        self.cases, self.trees = self.cases + 1, self.trees + runs
        if len(np.unique(d, axis=0)) > 2:
            self.varied = self.varied or len(shapes) > 1

    def _checked_tree(self, d: Floats, message: dict[str, Any]) -> Floats:
        seed = new_seed(self.chance)
        try:
            tree = checks.read_table(self.program.embed(message, self.chance, seed), len(d))
            self._check(d, tree)
        except Fault as fault:
            fault.reason += f"; the message's seed was {seed}" * (not self.program.draws)
            raise
        return tree

    def _check(self, d: Floats, tree: Floats) -> None:
        loose = 1 + self.demands.tolerance
        checks.check_domination(d, tree, loose)
        if triangle := checks.uneven_triangle(tree, loose):  # or else it is a tree metric
            if self.demands.lam:
                raise checks.wrong("not an ultrametric", triangle)
            self.ultrametric = False
            checks.check_four_points(tree, loose)

    def _measure(self, d: Floats, mean: Floats, runs: int) -> None:
        stretch, most = _stretch(d, mean), self.demands.max_stretch
        self.parts_duplicates |= bool(np.isinf(stretch).any())
        if (d > 0).any():
            self.mean_stretch = max(self.mean_stretch, float(stretch[d > 0].mean()))
            self.worst_stretch = max(self.worst_stretch, float(stretch[d > 0].max()))
        if most and stretch.max() > most * (1 + self.demands.tolerance):
            pair = divmod(int(stretch.argmax()), len(d))
            raise _stretched(d, mean, pair, f"{runs} runs, past --max-stretch")

    def shrink(self, fault: Fault) -> Fault:
        """Drop points for as long as a like fault comes."""
        if fault.case is None or fault.verdict not in ("wrong", "crashed"):
            return fault
        self.progress.begin("Shrinking", SHRINK_WORK)
        self._entries, untried = 0, fault.case.smaller()
        while self._entries < SHRINK_WORK and (fewer := next(untried, None)):
            try:
                self.examine(fewer)
            except Fault as other:
                if self.docket.alike(fault, other):
                    fault, untried = other, fewer.smaller()
        return fault


def _work(points: PointSet) -> int:
    return 100 + len(points) ** 2


def _stretch(d: Floats, mean: Floats) -> Floats:
    stretch: Floats = np.divide(mean, d, out=np.where(mean > 0, np.inf, 0), where=d > 0)
    return stretch


def _stretched(d: Floats, mean: Floats, pair: tuple[int, int], over: str) -> Fault:
    found = f"stretched by {_stretch(d, mean)[pair]:.4g} on average over {over}"
    kind = "stretch" if d[pair] else "equal points apart"
    return Fault("wrong", f"points {pair[0]} and {pair[1]} are {found}", kind=kind)
