"""RWGM, the paper's algorithm for trees."""

from collections.abc import Callable, Sequence

from icontract import ensure, snapshot

from rwgm.exact.chance import Chance
from rwgm.paper.hst import Leaf, Tree, Vertex, as_tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import no_server_left
from rwgm.paper.step import Free, evenly, step
from rwgm.paper.trace import Trace, retrace


class RWGM:
    """Randomized weighted greedy matching on an HST or a uniform metric.

    Of the servers on one leaf, the lowest number goes first. `trace` is told of every step.

    >>> from rwgm import Uniform
    >>> game = RWGM(Uniform(), ["a", "b", "b"], Chance.seeded(0))
    >>> game.serve("b"), game.serve("b"), game.serve("b")
    (1, 2, 0)
    """

    _tree: Tree
    _chance: Chance
    _trace: Callable[[Trace], object] | None
    _unused: dict[Leaf, list[int]]  #: the numbers of the unused servers on each leaf

    def __init__(
        self,
        metric: Metric,
        servers: Sequence[Point],
        chance: Chance,
        *,
        trace: Callable[[Trace], object] | None = None,
    ) -> None:
        self._tree = as_tree(metric)
        self._chance = chance
        self._trace = trace
        self._unused = {}
        for number, point in enumerate(metric.points(servers, "servers")):
            self._unused.setdefault(self._tree.leaf(point), []).append(number)

    @snapshot(lambda self: unused(self), name="unused")
    @ensure(lambda OLD, result: result in OLD.unused, "the server was unused")
    @ensure(lambda self, OLD, result: unused(self) == OLD.unused - {result}, "it alone is used up")
    def serve(self, request: Point, /) -> int:
        """The number of the server that the request gets."""
        start = self._tree.leaf(self._tree.point(request))
        # Colours are read off the multiplicities, so the paper's Step 3 has nothing to erase.
        free = {leaf: len(numbers) for leaf, numbers in self._unused.items() if numbers}
        if not free:
            raise no_server_left()
        leaf = step(free, start, self._chance, self._descent)
        server = self._unused[leaf].pop(0)
        if self._trace:
            self._trace(retrace(free, start, leaf, server, self._descent))
        return server

    def _descent(self, free: Free, vertex: Vertex) -> dict[Vertex, int]:
        """The odds of going down to each green child. Other rules override this."""
        return evenly(free, vertex)


def unused(game: RWGM) -> set[int]:
    """The numbers of the servers that are left."""
    return set().union(*game._unused.values())
