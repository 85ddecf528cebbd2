"""RWGM, MNP and greedy on a tree in O(height) steps a request, however wide a vertex is.

FastRWGM and FastMNP have the same law as the plain versions, though not the same run for a seed.
"""

from bisect import bisect_left, insort
from collections.abc import Sequence

from rwgm.exact.chance import Chance
from rwgm.fast.matchers.linked_tree import Branch, entry, grown
from rwgm.paper.hst import as_tree
from rwgm.paper.metric import Metric, Point


class _Tree:
    """The climb that all three algorithms share. A leaf keeps its unused servers, highest first."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        self._tree, self._chance = as_tree(metric), chance
        self._branches = grown([*map(self._tree.leaf, servers)])
        self._leaves = self._branches[:1] * len(servers)
        for branch in self._branches:
            branch.servers = [] if branch.children else branch.servers[::-1]
            for server in branch.servers:
                self._leaves[server] = branch

    def _climb(self, request: Point) -> Branch:
        """The lowest green vertex above the request."""
        vertex, _ = entry(self._branches[0], self._tree.leaf(request))
        while not (vertex.options or vertex.servers) and vertex.parent:
            vertex = vertex.parent
        return vertex


class FastRWGM(_Tree):
    """A vertex's options are its green children. One that fades swaps places with the last."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        for vertex in (branch for branch in self._branches if branch.children):
            vertex.options = [*vertex.children.values()]
            for place, child in enumerate(vertex.options):
                child.place = place

    def serve(self, request: Point, /) -> int:
        vertex = self._climb(request)
        while options := vertex.options:
            vertex = options[self._chance.below(len(options))]
        server = vertex.servers.pop()
        while vertex.parent and not (vertex.options or vertex.servers):
            options = vertex.parent.options
            options[vertex.place] = options[-1]
            options.pop().place = vertex.place
            vertex = vertex.parent
        return server


class _Listing(_Tree):
    """A vertex's options are tickets, one for each unused server below it."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        for vertex in self._branches:
            vertex.options = []
        for ticket in reversed(range(len(servers))):
            for vertex in self._leaves[ticket].path():
                vertex.options.append(ticket)


class FastMNP(_Listing):
    """Descending in proportion is drawing one of the unused servers below, uniformly."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        # For each ticket, its place at each vertex from the root down.
        self._places: list[list[int]] = [[] for _ in servers]
        for vertex in self._branches:
            for place, ticket in enumerate(vertex.options):
                self._places[ticket].append(place)

    def serve(self, request: Point, /) -> int:
        ticket = self._chance.choice(self._climb(request).options)
        for level, vertex in enumerate(reversed(self._leaves[ticket].path())):
            place, last = self._places[ticket][level], vertex.options[-1]
            vertex.options[place], self._places[last][level] = last, place
            vertex.options.pop()
        return int(self._leaves[ticket].servers.pop())


class FastTreeGreedy(_Listing):
    """The lowest unused ticket is last in line, once the used ones behind it are dropped."""

    def __init__(self, metric: Metric, servers: Sequence[Point], chance: Chance) -> None:
        super().__init__(metric, servers, chance)
        self._used = bytearray(len(servers))

    def serve(self, request: Point, /) -> int:
        server: int = self._climb(request).options[-1]
        self._leaves[server].servers.pop()
        self._used[server] = True
        for vertex in self._leaves[server].path():
            while vertex.options and self._used[vertex.options[-1]]:
                vertex.options.pop()
        return server


class InOrder(_Tree):
    """RWGM or MNP with the very run of the plain version, at the price of keeping lists sorted.

    The plain version meets a vertex's children in the order of their first green leaves. So an
    option is that leaf's first server, and `place` counts a vertex's unused servers.
    """

    def __init__(
        self, metric: Metric, servers: Sequence[Point], chance: Chance, *, proportional: bool
    ) -> None:
        super().__init__(metric, servers, chance)
        self._proportional = proportional
        self._first = {leaf: leaf.servers[-1] for leaf in self._leaves}
        for vertex in reversed(self._branches):
            children = vertex.children.values()
            vertex.place = len(vertex.servers) + sum(child.place for child in children)
            vertex.options = [(c.options or c.servers[-1:])[0] for c in children]

    def _child(self, vertex: Branch, option: int) -> Branch:
        return vertex.children[self._leaves[option].guide[vertex.depth]]

    def serve(self, request: Point, /) -> int:
        vertex = self._climb(request)
        while options := vertex.options:
            if self._proportional:
                k = self._chance.weighted([self._child(vertex, x).place for x in options])
            else:
                k = self._chance.below(len(options))
            vertex = self._child(vertex, options[k])
        server = vertex.servers.pop()
        gone = None if vertex.servers else self._first[vertex]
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
