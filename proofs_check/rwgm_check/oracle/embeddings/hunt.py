"""Hunting for the pair that a fixed radius parts.

If a radius R has a probability of its own, two points at R and R + 1 from a centre are often cut at
the scale of R, and so stretched by about R. No fixed point set finds that, as R is the program's
secret. So we corner it on a line. The ends 0 and D, and a point at D − 1, keep the least distance
and the diameter the same in every set, so it does not matter which of them the radii are tied to.

A *bracket* is a pair of positions between the ends. If some tree cuts it high up, we halve it and
keep the half that the next such cut falls in. With a random β those cuts get rarer at each halving,
and the hunt soon gives up. With a fixed radius they do not. The hunt only suggests a pair: the
test that judges it takes fresh trees.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache
from math import ceil, log2
from typing import NamedTuple, TypeAlias

from rwgm.fast.search.kd_tree import Floats
from rwgm_check.oracle.embeddings.point_sets import PointSet
from rwgm_check.oracle.embeddings.sources import TreeSampler, TreeSource
from rwgm_specs.embedding_theorem import alpha

#: Gives the distances in a new random tree on these positions of a line.
TreeOnLine: TypeAlias = Callable[[list[int]], Floats]
#: Gives the distances in a new, checked tree, or None after a fault in a run that keeps going.
CheckedTree: TypeAlias = Callable[[PointSet, Floats, TreeSampler], Floats | None]

FIRST_TREES = 40  # on a new bracket, to learn how high it can be cut
PATIENCE = 80  # trees without a high cut, after which a bracket is given up
HIGH = 0.6  # of the highest cut so far; the level below that is at most half as high
MARGIN = 300  # times α, which the least bracket is from 0, so that rare radii show too
MAX_OCTAVES = 10
MAX_DIAMETER = 2**40


class _HuntEnded(Exception):
    """A tree was faulty, so the hunt cannot go on."""


class Bracket(NamedTuple):
    """Two positions on the line from 0 to `diameter`."""

    low: int
    high: int
    diameter: int

    def suspects(self) -> Iterator[list[int]]:
        """Yield the sets on which to judge a pair at distance 1: it and the ends, then as hunted.

        The second is for radii that also depend on the number of points.
        """
        yield [0, self.low, self.high, self.diameter]
        yield [0, self.low, self.high, self.high + 1, self.diameter - 1, self.diameter]


def first_brackets(lam: Fraction) -> list[Bracket]:
    """Brackets from D/2 to D, from D/4 to D/2 and so on, which together span more than a factor λ.

    There are none if α is so large that the positions would not be safe in floats.
    """
    octaves = min(MAX_OCTAVES, 1 + max(2, ceil(log2(lam))))
    diameter = 2 ** (ceil(log2(MARGIN * alpha(4, lam))) + octaves)
    if diameter > MAX_DIAMETER:
        return []
    return [
        Bracket(diameter >> (k + 1), min(diameter >> k, diameter - 3), diameter)
        for k in range(octaves)
    ]


def suspect_sets(bracket: Bracket, source: TreeSource, checked_tree: CheckedTree) -> list[PointSet]:
    """Look for a fixed radius in the bracket, and return the sets that would show it, if any."""

    @lru_cache(maxsize=1)
    def prepared(*positions: int) -> tuple[PointSet, Floats, TreeSampler]:
        points = source.on_line(positions)
        d = points.distances()
        return points, d, source.sampler(points, d)

    def tree_on(positions: list[int]) -> Floats:
        tree = checked_tree(*prepared(*positions))
        if tree is None:
            raise _HuntEnded
        return tree

    try:
        pair = corner(bracket, tree_on)
    except _HuntEnded:
        return []
    return [source.on_line(positions) for positions in pair.suspects()] if pair else []


def corner(bracket: Bracket, tree_on: TreeOnLine) -> Bracket | None:
    """Narrow the bracket to two neighbours that are still cut high up, or return None."""
    low, high, diameter = bracket
    ends = [diameter - 1, diameter]
    highest = max(tree_on([0, low, high, *ends])[1, 2] for _ in range(FIRST_TREES))
    while high - low > 1:
        middle = (low + high) // 2
        for _ in range(PATIENCE):
            tree = tree_on([0, low, middle, high, *ends])
            in_lower, in_upper = tree[1, 2], tree[2, 3]
            if max(in_lower, in_upper) >= HIGH * highest:
                break
        else:
            return None
        low, high = (low, middle) if in_lower >= in_upper else (middle, high)
    return Bracket(low, high, diameter)
