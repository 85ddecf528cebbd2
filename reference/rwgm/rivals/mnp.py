"""The rule of Meyerson, Nanavati and Poplawski, which the paper sets apart from its own."""

from rwgm.paper.algorithm import RWGM
from rwgm.paper.hst import Vertex, is_below
from rwgm.paper.step import Free


def in_proportion(free: Free, vertex: Vertex) -> dict[Vertex, int]:
    """Map each green child of the vertex to the number of unused servers below it."""
    odds: dict[Vertex, int] = {}
    for leaf, count in free.items():
        if leaf != vertex and is_below(leaf, vertex) and count > 0:
            child = leaf[: len(vertex) + 1]
            odds[child] = odds.get(child, 0) + count
    return odds


class MNP(RWGM):
    """As RWGM, but it descends in proportion to the unused servers below each child."""

    def _descent(self, free: Free, vertex: Vertex) -> dict[Vertex, int]:
        return in_proportion(free, vertex)
