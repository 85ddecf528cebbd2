"""RWGM, MNP and greedy on a tree in O(height) steps a request, however wide a vertex is.

FastRWGM and FastMNP have the same law as the plain versions, though not the same run for a seed.
"""

from bisect import bisect_left, insort
from collections.abc import Sequence

from rwgm.exact.chance import Chance
from rwgm.paper.hst import as_tree
from rwgm.paper.metric import Label, Metric, Point


class _Vertex:
    __slots__ = ("children", "options", "parent", "place", "servers")

    def __init__(self, parent: "_Vertex | None") -> None:
        self.parent, self.place = parent, 0
        self.children: dict[Label, _Vertex] = {}
        self.options: list[int] = []  # what a request may draw here; empty unless green
        self.servers: list[int] = []  # on a leaf, highest number first


class _Tree:
    """Linked vertices above the servers, and the climb that all three algorithms share."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree, self._chance = as_tree(metric), chance
        self._vertices, self._leaves = [_Vertex(None)], []
        for point in servers:
            vertex = self._vertices[0]
            for branch in self._tree.leaf(point):
                if branch not in vertex.children:
                    vertex.children[branch] = _Vertex(vertex)
                    self._vertices.append(vertex.children[branch])
                vertex = vertex.children[branch]
            self._leaves.append(vertex)
        for number in reversed(range(len(servers))):
            self._leaves[number].servers.append(number)

    def _climb(self, request: Point) -> _Vertex:
        """The lowest green vertex above the request, found from the root down."""
        vertex = self._vertices[0]
        for branch in self._tree.leaf(request):
            child = vertex.children.get(branch)
            if child is None or not (child.options or child.servers):
                break
            vertex = child
        return vertex


class FastRWGM(_Tree):
    """A vertex's options are its green children. One that fades swaps places with the last."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        for number, vertex in enumerate(self._vertices):
            if vertex.parent:
                vertex.place = len(vertex.parent.options)
                vertex.parent.options.append(number)

    def serve(self, request: Point, /) -> int:
        vertex = self._climb(request)
        while vertex.options:
            vertex = self._vertices[self._chance.choice(vertex.options)]
        server = vertex.servers.pop()
        while vertex.parent and not (vertex.options or vertex.servers):
            options = vertex.parent.options
            options[vertex.place] = options[-1]
            self._vertices[options.pop()].place = vertex.place
            vertex = vertex.parent
        return server


class _Listing(_Tree):
    """A vertex's options are tickets, one for each unused server below it."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        self._places: dict[tuple[_Vertex, int], int] = {}
        for ticket in reversed(range(len(servers))):
            for vertex in self._above(ticket):
                self._places[vertex, ticket] = len(vertex.options)
                vertex.options.append(ticket)

    def _above(self, ticket: int) -> list[_Vertex]:
        path = [self._leaves[ticket]]
        while parent := path[-1].parent:
            path.append(parent)
        return path


class FastMNP(_Listing):
    """Descending in proportion is drawing one of the unused servers below, uniformly."""

    def serve(self, request: Point, /) -> int:
        ticket = self._chance.choice(self._climb(request).options)
        for vertex in self._above(ticket):
            place, last = self._places[vertex, ticket], vertex.options[-1]
            vertex.options[place], self._places[vertex, last] = last, place
            vertex.options.pop()
        return self._leaves[ticket].servers.pop()


class FastTreeGreedy(_Listing):
    """The lowest unused ticket is last in line, once the used ones behind it are dropped."""

    def serve(self, request: Point, /) -> int:
        server = self._climb(request).options[-1]
        self._leaves[server].servers.pop()
        for vertex in self._above(server):
            del self._places[vertex, server]
            while vertex.options and (vertex, vertex.options[-1]) not in self._places:
                vertex.options.pop()
        return server


class InOrder(_Tree):
    """RWGM or MNP with the very run of the plain version, at the price of keeping lists sorted.

    The plain version meets a vertex's children in the order of their first green leaves. So an
    option is that leaf's number, and `place` counts a vertex's unused servers.
    """

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, proportional: bool
    ) -> None:
        super().__init__(metric, servers, chance)
        self._proportional, self._child = proportional, dict[tuple[_Vertex, int], _Vertex]()
        self._numbers = {vertex: number for number, vertex in enumerate(self._vertices)}
        for leaf, number in self._numbers.items():
            vertex, is_first = leaf, True
            while leaf.servers and (parent := vertex.parent):
                if is_first:
                    parent.options.append(number)
                self._child[parent, number] = vertex
                vertex.place += len(leaf.servers)
                vertex, is_first = parent, parent.options[0] == number

    def serve(self, request: Point, /) -> int:
        vertex = self._climb(request)
        while options := vertex.options:
            if self._proportional:
                k = self._chance.weighted([self._child[vertex, x].place for x in options])
            else:
                k = self._chance.below(len(options))
            vertex = self._child[vertex, options[k]]
        server = vertex.servers.pop()
        gone = None if vertex.servers else self._numbers[vertex]
        while parent := vertex.parent:
            vertex.place -= 1
            if gone is not None:
                was_first = parent.options[0] == gone
                del parent.options[bisect_left(parent.options, gone)]
                if vertex.options:
                    insort(parent.options, vertex.options[0])
                gone = gone if was_first else None
            vertex = parent
        return server
