"""The plain RWGM and MNP, reading a seed's numbers as their quickest twins do.

A seed gives one matching in `match`, whatever the method. But a drawn number means "the k-th of the
candidates", and the twins keep their candidates in an order of their own: the last one takes the
place of one that goes. These classes run the plain step, and keep such lists beside it. No order of
the candidates changes the algorithm's law.
"""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar

from rwgm.exact.chance import Chance
from rwgm.paper.algorithm import RWGM
from rwgm.paper.hst import Vertex, ancestors, as_tree, is_below
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import no_server_left
from rwgm.paper.step import Free
from rwgm.paper.trace import Trace
from rwgm.rivals.mnp import MNP

T = TypeVar("T")


def _swap_remove(candidates: list[T], gone: T) -> None:
    """Remove a candidate, and put the last one in its place."""
    candidates[candidates.index(gone)] = candidates[-1]
    candidates.pop()


class RWGMInSeedOrder(RWGM):
    """The paper's RWGM, with each vertex's green children listed in the twin's order."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance, trace=self._drop_faded)
        self._children: dict[Vertex, list[Vertex]] = defaultdict(list)
        paths = (ancestors(as_tree(metric).leaf(server))[:-1] for server in servers)
        for child in dict.fromkeys(vertex for path in paths for vertex in path):
            self._children[child[:-1]].append(child)

    def _descent(self, free: Free, vertex: Vertex) -> dict[Vertex, int]:
        """The odds of descending to each child of the vertex, in the fast matcher's order."""
        odds = super()._descent(free, vertex)
        return {child: odds[child] for child in sorted(odds, key=self._children[vertex].index)}

    def _drop_faded(self, step: Trace) -> None:
        """Drop each vertex that just lost its last unused server from its parent's list."""
        for vertex in step.faded:
            if vertex:
                _swap_remove(self._children[vertex[:-1]], vertex)


class MNPInSeedOrder(MNP):
    """The plain MNP, with its draws at all levels answered from one draw of the seed.

    The twin draws once, among *tickets*: one for each unused server below the turning point. Here
    each draw on the way down gets the number of the tickets that come before the drawn one's child.
    """

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, Chance(lambda _: self._tickets_before))
        self._seeded = chance
        self._leaves = [as_tree(metric).leaf(server) for server in servers]
        self._tickets: dict[Vertex, list[int]] = defaultdict(list)
        for ticket in reversed(range(len(servers))):
            for vertex in ancestors(self._leaves[ticket]):
                self._tickets[vertex].append(ticket)
        self._drawn = 0
        self._tickets_before = 0

    def serve(self, request: Point, /) -> int:
        """The number of the server that the request gets."""
        if not self._tickets[()]:
            raise no_server_left()
        path = ancestors(self._tree.leaf(self._tree.point(request)))
        turning_point = next(vertex for vertex in path if self._tickets[vertex])
        self._drawn = self._seeded.choice(self._tickets[turning_point])
        server = super().serve(request)
        for vertex in ancestors(self._leaves[self._drawn]):
            _swap_remove(self._tickets[vertex], self._drawn)
        return server

    def _descent(self, free: Free, vertex: Vertex) -> dict[Vertex, int]:
        """The odds of each child of the vertex. It also sets the next draw to the number of unused
        servers under earlier children, so that the descent heads for the server already drawn.
        """
        odds = super()._descent(free, vertex)
        self._tickets_before = 0
        for child in odds:
            if is_below(self._leaves[self._drawn], child):
                break
            self._tickets_before += len(self._tickets[child])
        return odds
