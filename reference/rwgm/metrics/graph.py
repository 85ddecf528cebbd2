"""The shortest-path metric of an undirected graph."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from math import lcm
from typing import Any

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.numbers import exact, readable
from rwgm.metrics.names import known
from rwgm.paper.metric import Metric


class Graph(Metric):
    """A connected graph, given by its edges (u, v, length). A point is a vertex.

    >>> Graph([("a", "b", 1), ("b", "c", "1/2"), ("a", "c", 5)]).distance("a", "c")
    Fraction(3, 2)
    """

    def __init__(self, edges: Iterable[Sequence[Any]]) -> None:
        self.edges = tuple(_edge(k, edge) for k, edge in enumerate(edges))
        self.vertices = tuple(dict.fromkeys(end for edge in self.edges for end in edge[:2]))
        if not self.edges:
            raise InputError("edges: there must be at least one edge")
        self._number = {vertex: k for k, vertex in enumerate(self.vertices)}
        self._scale = lcm(*{length.denominator for _, _, length in self.edges})
        self._neighbours: list[list[tuple[int, int]]] = [[] for _ in self.vertices]
        for u, v, length in self.edges:
            for start, end in ((u, v), (v, u)):
                self._neighbours[self._number[start]].append(
                    (self._number[end], int(length * self._scale))
                )
        self._searched: dict[int, list[int]] = {}
        if -1 in (reach := self._search(0)):
            ends = brief(self.vertices[0]), brief(self.vertices[reach.index(-1)])
            raise InputError(
                f"edges: the graph is disconnected: no path from {ends[0]} to {ends[1]}"
            )

    @staticmethod
    def from_networkx(graph: Any, weight: str = "weight") -> "Graph":
        """The metric of a networkx graph. An edge without the attribute has length 1."""
        if graph.is_directed():
            raise InputError("a directed graph has no metric; use graph.to_undirected()")
        loops = [(vertex, vertex, 0) for vertex in graph]  # so that lone vertices are noticed
        return Graph([*graph.edges(data=weight, default=1), *loops])

    def _search(self, source: int) -> list[int]:
        """Dijkstra's method in integers, as the libraries' work in floats; −1 is out of reach."""
        if source not in self._searched:
            if len(self._searched) * len(self.vertices) > 20_000_000:
                self._searched.clear()
            reach, frontier = [-1] * len(self.vertices), [(0, source)]
            while frontier:
                distance, vertex = heappop(frontier)
                if reach[vertex] < 0:
                    reach[vertex] = distance
                    for other, length in self._neighbours[vertex]:
                        if reach[other] < 0:
                            heappush(frontier, (distance + length, other))
            self._searched[source] = reach
        return self._searched[source]

    def distance(self, a: Hashable, b: Hashable, /) -> Fraction:
        return Fraction(self._search(self._number[a])[self._number[b]], self._scale)

    def point(self, value: object, /) -> Hashable:
        if (vertex := known(value, self._number)) is None:
            raise InputError(f"the graph has no vertex {brief(value)}")
        return self.vertices[vertex]


def _edge(k: int, edge: Sequence[Any]) -> tuple[Hashable, Hashable, Fraction]:
    with at(f"edges[{k}]"):
        if len(edge) != 3:
            raise InputError(f"an edge is [u, v, length], not {brief(edge)}")
        if (length := exact(edge[2])) < 0:
            raise InputError(f"the length {readable(length)} is negative")
        return edge[0], edge[1], length
