"""The shortest-path metric of an undirected graph."""

from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from heapq import heappop, heappush
from math import lcm
from typing import Any

from rwgm.exact.errors import InputError, brief, note
from rwgm.exact.numbers import exact, readable
from rwgm.exact.pickles import restore
from rwgm.metrics.arguments import iterate, wrong_kind
from rwgm.metrics.labels import index_of, label_suggestion, python_scalar, require_hashable
from rwgm.metrics.table import MAX_ROWS
from rwgm.paper.metric import Metric

_UNREACHED = -1
_MAX_CACHED = 20_000_000  # distances
_EXAMPLE = "Graph([('a', 'b', 5), ('b', 'c', 2)])"


class Graph(Metric):
    """Shortest paths in a connected graph with the edges (u, v, length). A point is a vertex.

    >>> Graph([("a", "b", 1), ("b", "c", "1/2"), ("a", "c", 5)]).distance("a", "c")
    Fraction(3, 2)
    """

    def __init__(self, edges: Iterable[Sequence[Any]]) -> None:
        if hasattr(edges, "columns") or hasattr(edges, "is_directed"):
            raise InputError(
                "edges: give rows (u, v, length), such as a data frame's .itertuples(index=False); "
                "for a networkx graph there is Graph.from_networkx"
            )
        edges = iterate(edges, "edges", "a list of (u, v, length)", _EXAMPLE)
        self.edges = tuple(_checked_edge(k, edge) for k, edge in enumerate(edges))
        if not self.edges:
            raise InputError("edges: there must be at least one edge")
        self.vertices = tuple(dict.fromkeys(end for edge in self.edges for end in edge[:2]))
        self._indices = {vertex: k for k, vertex in enumerate(self.vertices)}
        # Inside, a vertex is its index, and a length is its numerator over this.
        self._denominator = lcm(*{length.denominator for _, _, length in self.edges})
        self._neighbours = self._shortest_edges()
        self._cached_rows: dict[int, Sequence[int]] = {}

        from_first = self._dijkstra(0)
        if _UNREACHED in from_first:
            a, b = brief(self.vertices[0]), brief(self.vertices[from_first.index(_UNREACHED)])
            raise InputError(f"edges: the graph is disconnected: no path from {a} to {b}")
        n = len(self.vertices)
        is_dense = len(self.edges) > n * n // 50
        if is_dense and 50 < n <= MAX_ROWS:
            self._cache_all_rows(diameter_bound=2 * max(from_first))

    @staticmethod
    def from_networkx(graph: Any, weight: Any = "weight") -> "Graph":
        """The metric of a networkx graph.

        `weight` is the edges' attribute, a function of (u, v, attributes), or None to count edges.
        An edge without the attribute has length 1, with a warning. A name of your own that no edge
        has is refused.
        """
        example = "Graph.from_networkx(networkx.path_graph(3), weight='length')"
        if (
            isinstance(graph, type)
            or not hasattr(graph, "is_directed")
            or not hasattr(graph, "edges")
        ):
            raise wrong_kind("graph", graph, "a networkx graph", example)
        if not callable(weight):
            require_hashable([weight], "weight", example)
        if graph.is_directed():
            raise InputError("a directed graph has no metric; use graph.to_undirected()")
        loops = [(vertex, vertex, 0) for vertex in graph]  # so that lone vertices are noticed
        edges = list(graph.edges(data=True))
        if callable(weight):
            lengths = ((u, v, weight(u, v, data)) for u, v, data in edges)
            return Graph([*(edge for edge in lengths if edge[2] is not None), *loops])
        if weight is not None:
            _check_attribute(weight, [data for _, _, data in edges])
        return Graph([*((u, v, data.get(weight, 1)) for u, v, data in edges), *loops])

    def __repr__(self) -> str:
        return f"<Graph with {len(self.vertices):,} vertices and {len(self.edges):,} edges>"

    def __eq__(self, other: object) -> bool:
        """Graphs with the same list of edges are equal. A subclass may mean more by them."""
        if type(self) is not Graph or type(other) is not Graph:
            return self is other
        return self is other or self.edges == other.edges

    def __hash__(self) -> int:
        return hash(self.edges[:8])

    def __setstate__(self, state: dict[str, Any]) -> None:
        restore(self, state, needed=["_indices", "_neighbours", "_cached_rows"])

    def _shortest_edges(self) -> list[dict[int, int]]:
        """For each vertex, the length of the shortest edge to each of its neighbours."""
        neighbours: list[dict[int, int]] = [{} for _ in self.vertices]
        for u, v, length in self.edges:
            i, j = self._indices[u], self._indices[v]
            p, q = length.as_integer_ratio()
            numerator = p * self._denominator // q
            if numerator <= neighbours[i].get(j, numerator):
                neighbours[i][j] = neighbours[j][i] = numerator
        return neighbours

    def _dijkstra(self, source: int) -> Sequence[int]:
        """The distance from one vertex to each, as a numerator, or −1 where no path leads.

        Rows are cached. The method is written here since the libraries' versions work in floats.
        """
        if source in self._cached_rows:
            return self._cached_rows[source]
        if len(self._cached_rows) * len(self.vertices) > _MAX_CACHED:
            self._cached_rows.clear()
        best = [_UNREACHED] * len(self.vertices)
        best[source] = 0
        frontier = [(0, source)]
        while frontier:
            distance, vertex = heappop(frontier)
            if distance == best[vertex]:
                for other, length in self._neighbours[vertex].items():
                    if not 0 <= best[other] <= distance + length:  # unreached, or by a longer path
                        best[other] = distance + length
                        heappush(frontier, (distance + length, other))
        self._cached_rows[source] = best
        return best

    def _cache_all_rows(self, diameter_bound: int) -> None:
        """Work out all distances at once, which is quicker for a dense graph.

        No two vertices are further apart than `diameter_bound`, so it stands for a missing edge.
        """
        import numpy as np

        from rwgm.metrics.integers import WORD
        from rwgm.metrics.shortest_paths import shortest_paths

        n = len(self.vertices)
        table = np.full((n, n), diameter_bound, np.int64 if diameter_bound < WORD else object)
        for row, lengths in zip(table, self._neighbours, strict=True):
            row[list(lengths)] = [
                length if length < diameter_bound else diameter_bound for length in lengths.values()
            ]
        np.fill_diagonal(table, 0)
        self._cached_rows = dict(enumerate(shortest_paths(table)))

    def _index(self, value: object) -> int:
        """The index of this vertex in `vertices`. Raises `InputError` if it is no vertex."""
        index = index_of(value, self._indices)
        if index is None:
            wrong = python_scalar(value)
            hint = label_suggestion(wrong, self.vertices)
            raise InputError(f"the graph has no vertex {brief(wrong)}{hint}")
        return index

    def _distances_from(self, a: Hashable) -> tuple[Any, int]:
        """The distances from a to all `vertices`, as their numerators and one denominator."""
        return self._dijkstra(self._index(a)), self._denominator

    def distance(self, a: Hashable, b: Hashable, /) -> Fraction:
        i, j = self._index(a), self._index(b)
        if j in self._cached_rows:  # the way back is as long, and is known
            i, j = j, i
        return Fraction(int(self._dijkstra(i)[j]), self._denominator)

    def point(self, value: object, /) -> Hashable:
        return self.vertices[self._index(value)]


def _check_attribute(weight: Hashable, attributes: list[dict[Any, Any]]) -> None:
    """Warn if some edges lack this attribute. Refuse if all do, unless it is the default one."""
    lacking = sum(weight not in data for data in attributes)
    if not lacking:
        return
    names = sorted({str(name) for data in attributes for name in data})
    hint = f"the attributes are {brief(names)}" if names else "give None to count edges"
    if lacking == len(attributes) and weight != "weight":
        raise InputError(f"no edge has the attribute {brief(weight)}; {hint}")
    note(f"{lacking:,} of {len(attributes):,} edges lack {brief(weight)}, and count as 1; {hint}")


def _checked_edge(index: int, edge: Sequence[Any]) -> tuple[Hashable, Hashable, Fraction]:
    """The edge as (u, v, an exact length of 0 or more). A refusal calls it `edges[index]`."""
    try:
        if isinstance(edge, (str, dict, set)) or not hasattr(edge, "__len__") or len(edge) != 3:
            raise InputError(f"an edge is [u, v, length], not {brief(edge)}")
        u, v, length = edge
        require_hashable((u, v), "a vertex", _EXAMPLE)
        length = exact(length)
        if length.numerator < 0:
            raise InputError(f"the length {readable(length)} is negative")
    except InputError as error:
        raise InputError(f"edges[{index}]: {error}") from None
    return u, v, length
