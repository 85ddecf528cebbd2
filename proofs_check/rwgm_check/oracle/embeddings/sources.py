"""Two ways to get a random tree from a program: by `embed`, or as the start of a game."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Protocol, TypeAlias

import numpy as np

from rwgm import Chance, Line, Manhattan, Table
from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.embeddings import tree_checks
from rwgm_check.oracle.embeddings.point_sets import PointSet
from rwgm_check.oracle.protocol.program import Program
from rwgm_check.oracle.protocol.revealed_tree import RevealedTree

#: Gives the distances in a new tree. Its arguments are the source of draws, and a seed to send.
TreeSampler: TypeAlias = Callable[[Chance, int], Floats]


class TreeSource(Protocol):
    """A program, as something that makes random trees."""

    @property
    def program(self) -> Program: ...

    def on_line(self, positions: Sequence[int]) -> PointSet:
        """Points at these positions of a line, in a form that the program takes."""

    def sampler(self, points: PointSet, d: Floats) -> TreeSampler:
        """A function that asks for one tree on the points."""


@dataclass(frozen=True)
class ByEmbed:
    """Trees that a program returns for the message `embed`, which carries λ if that is known."""

    program: Program
    lam: Fraction | None

    def on_line(self, positions: Sequence[int]) -> PointSet:
        return PointSet([[x, 0] for x in positions])

    def sampler(self, points: PointSet, d: Floats) -> TreeSampler:
        message: dict[str, Any] = {} if points.metric else {"points": points.servers}
        message["distances"] = [list(map(_plain_number, row)) for row in d.tolist()]
        if self.lam:
            message["lambda"] = _plain_number(float(self.lam))
        return lambda chance, seed: tree_checks.read_table(
            self.program.embed(message, chance, seed), len(d)
        )


def _plain_number(x: float) -> int | float:
    """The number as an integer if it is a safe one, so that JSON shows no decimal point."""
    return int(x) if x.is_integer() and x < 2**53 else x


@dataclass(frozen=True)
class ByStart:
    """Trees that a program reveals when it starts a game of Theorem 1's algorithm."""

    program: Program

    def on_line(self, positions: Sequence[int]) -> PointSet:
        if "line" in self.program.metrics:
            return PointSet([Fraction(x) for x in positions], Line())
        if "manhattan" in self.program.metrics:
            return PointSet([(Fraction(x), Fraction()) for x in positions], Manhattan())
        rows = [[abs(x - y) for y in positions] for x in positions]
        return PointSet(range(len(positions)), Table(rows))

    def sampler(self, points: PointSet, d: Floats) -> TreeSampler:
        game = points.as_instance()
        return lambda chance, seed: _distances(next(self.program.play(game, chance, seed)))


def _distances(tree: RevealedTree) -> Floats:
    """The table of the distances between the tree's leaves."""
    # Branches are labelled by their lowest server, so leaves differ at each level below their turn.
    n = len(tree.leaves)
    heights = np.zeros((n, n), int)
    for labels in np.array(tree.leaves, int).reshape(n, -1).T:
        heights += labels[:, None] != labels
    lengths = [tree.length(height) for height in range(heights.max() + 1)]
    if lengths[-1] >= 10**300:
        raise tree_checks.tree_fault("not a tree metric", "a distance is past 1e300")
    table: Floats = np.array(lengths, float)[heights]
    return table
