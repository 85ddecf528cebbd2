"""The shortest-path metric of an undirected graph."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from itertools import count
from math import lcm
from typing import Any

from rwgm.exact.errors import InputError, brief, note
from rwgm.exact.numbers import exact, readable
from rwgm.metrics.names import known, unboxed
from rwgm.metrics.table import MAX_ROWS
from rwgm.paper.metric import Metric


class Graph(Metric):
    """A connected graph, given by its edges (u, v, length). A point is a vertex.

    >>> Graph([("a", "b", 1), ("b", "c", "1/2"), ("a", "c", 5)]).distance("a", "c")
    Fraction(3, 2)
    """

    def __init__(self, edges: Iterable[Sequence[Any]]) -> None:
        if hasattr(edges, "columns") or hasattr(edges, "is_directed"):
            raise InputError(
                "edges: give rows (u, v, length), such as a data frame's .itertuples(index=False); "
                "for a networkx graph there is Graph.from_networkx"
            )
        self.edges = tuple(map(_edge, count(), edges))
        if not self.edges:
            raise InputError("edges: there must be at least one edge")
        ends = [end for edge in self.edges for end in edge[:2]]
        self.vertices = tuple(dict.fromkeys(ends))
        self._row = {vertex: k for k, vertex in enumerate(self.vertices)}
        ratios = [edge[2].as_integer_ratio() for edge in self.edges]
        self._scale = lcm(*{bottom for _, bottom in ratios})
        self._neighbours: list[dict[int, int]] = [{} for _ in self.vertices]
        numbers = [*map(self._row.__getitem__, ends)]
        for i, j, (top, bottom) in zip(numbers[::2], numbers[1::2], ratios, strict=True):
            if (length := top * self._scale // bottom) <= self._neighbours[i].get(j, length):
                self._neighbours[i][j] = self._neighbours[j][i] = length
        self._searched: dict[int, Sequence[int]] = {}
        if -1 in (reach := self._search(0)):
            a, b = brief(self.vertices[0]), brief(self.vertices[reach.index(-1)])
            raise InputError(f"edges: the graph is disconnected: no path from {a} to {b}")
        if 50 < (n := len(reach)) <= MAX_ROWS and len(self.edges) > n * n // 50:
            self._search_all(beyond=2 * max(reach))

    @staticmethod
    def from_networkx(graph: Any, weight: Any = "weight") -> "Graph":
        """The metric of a networkx graph.

        `weight` is the edges' attribute, a function of (u, v, attributes), or None to count edges.
        An edge without the attribute has length 1, with a warning. A name of your own that no edge
        has is refused.
        """
        if graph.is_directed():
            raise InputError("a directed graph has no metric; use graph.to_undirected()")
        loops = [(vertex, vertex, 0) for vertex in graph]  # so that lone vertices are noticed
        edges = list(graph.edges(data=True))
        if callable(weight):
            lengths = ((u, v, weight(u, v, data)) for u, v, data in edges)
            return Graph([*(edge for edge in lengths if edge[2] is not None), *loops])
        if weight is not None and (bare := sum(weight not in data for _, _, data in edges)):
            names = sorted({str(name) for _, _, data in edges for name in data})
            there = f"the attributes are {brief(names)}" if names else "give None to count edges"
            if bare == len(edges) and weight != "weight":
                raise InputError(f"no edge has the attribute {brief(weight)}; {there}")
            note(f"{bare:,} of {len(edges):,} edges lack {brief(weight)}, and count as 1; {there}")
        return Graph([*((u, v, data.get(weight, 1)) for u, v, data in edges), *loops])

    def _search(self, source: int) -> Sequence[int]:
        """Dijkstra's method in integers, as the libraries' work in floats; −1 is out of reach."""
        if source not in self._searched:
            if len(self._searched) * len(self.vertices) > 20_000_000:
                self._searched.clear()
            reach, frontier = [-1] * len(self.vertices), [(0, source)]
            reach[source] = 0
            while frontier:
                distance, vertex = heappop(frontier)
                if distance == reach[vertex]:
                    for other, length in self._neighbours[vertex].items():
                        if not 0 <= reach[other] <= distance + length:
                            reach[other] = distance + length
                            heappush(frontier, (distance + length, other))
            self._searched[source] = reach
        return self._searched[source]

    def _search_all(self, beyond: int) -> None:
        """A dense graph is quicker as a table. No two vertices are further apart than `beyond`."""
        import numpy as np

        from rwgm.metrics.integers import WORD
        from rwgm.metrics.paths import closure

        table = np.full((len(self.vertices),) * 2, beyond, np.int64 if beyond < WORD else object)
        for row, lengths in zip(table, self._neighbours, strict=True):
            row[list(lengths)] = [x if x < beyond else beyond for x in lengths.values()]
        np.fill_diagonal(table, 0)
        self._searched = dict(enumerate(closure(table)))

    def _number(self, value: object) -> int:
        if (vertex := known(value, self._row)) is None:
            raise InputError(f"the graph has no vertex {brief(unboxed(value))}")
        return vertex

    def _from(self, a: Hashable) -> tuple[Any, int]:
        """The distances to all vertices in their order, over a denominator."""
        return self._search(self._number(a)), self._scale

    def distance(self, a: Hashable, b: Hashable, /) -> Fraction:
        return Fraction(int(self._search(self._number(a))[self._number(b)]), self._scale)

    def point(self, value: object, /) -> Hashable:
        return self.vertices[self._number(value)]


def _edge(k: int, edge: Sequence[Any]) -> tuple[Hashable, Hashable, Fraction]:
    try:
        if isinstance(edge, (str, dict, set)) or not hasattr(edge, "__len__") or len(edge) != 3:
            raise InputError(f"an edge is [u, v, length], not {brief(edge)}")
        u, v, length = edge
        if (length := exact(length)).numerator < 0:
            raise InputError(f"the length {readable(length)} is negative")
    except InputError as error:
        raise InputError(f"edges[{k}]: {error}") from None
    return u, v, length
