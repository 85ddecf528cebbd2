"""A graph from a list of edges in CSV."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.edge_columns import FLAG, find_edges
from rwgm.files.csv.number_reader import NumberReader, is_blank
from rwgm.files.csv.rows import Row, column_cells, list_lines, padded_cells, warn
from rwgm.metrics.graph import Graph


class Edge(NamedTuple):
    """One row of a list of edges."""

    start: str
    end: str
    length: Fraction
    line: int


class EdgeList:
    """The edges in a file. `column_names` are the three that the user gave, or none."""

    def __init__(
        self,
        lines: Iterator[str],
        name: str,
        decimal_mark: str | None,
        column_names: Sequence[str],
        *,
        skip_incomplete: bool,
    ) -> None:
        self.name = name
        self.are_columns_named = bool(column_names)
        self.table = find_edges(list(lines), name, column_names)
        lengths = column_cells(self.table.rows, self.table.columns.length)
        self._numbers = NumberReader(self.table.separator, decimal_mark, lengths, self.warn)
        self.edges: list[Edge] = []
        incomplete = []
        for row in self.table.rows:
            if edge := self._read_edge(row):
                self.edges.append(edge)
            else:
                incomplete.append(row[0])
        if incomplete and not skip_incomplete:
            raise InputError(
                f"{list_lines(incomplete)}: an edge needs two vertices and a length; "
                "--skip-incomplete leaves such rows out"
            )
        if incomplete:
            self.warn(f"skipped the incomplete rows at {list_lines(incomplete)}")
        if not self.edges:
            raise InputError("no edges found: each row needs two vertices and a length")
        self.vertices = dict.fromkeys(end for edge in self.edges for end in edge[:2]).keys()

    def warn(self, text: str) -> None:
        """Give the user a note about this file."""
        warn(self.name, text)

    @property
    def used_headings(self) -> dict[str, list[str]]:
        """The headings of the columns that are read, by their role."""
        roles = zip(("from", "to", "length"), self.table.columns, strict=True)
        return {role: [self.table.header.name(column)] for role, column in roles}

    def _read_edge(self, row: Row) -> Edge | None:
        """The edge in one row, or None if the row lacks an end or the length."""
        line, cells = row
        if len(cells) != len(self.table.header.cells):
            cells = padded_cells(row, len(self.table.header.cells))
        start, end, length = self.table.columns
        if not cells[start] or not cells[end] or is_blank(cells[length]):
            return None
        try:
            value = self._numbers.read(cells[length])
            if value.numerator < 0:
                raise InputError(f"the length {cells[length]} is negative")
        except InputError as error:
            may_be_header = row is self.table.rows[0] and not any(self.table.header.cells)
            hint = f"; if this is the header, give its names to {FLAG}" if may_be_header else ""
            raise InputError(f"line {line}: {error}{hint}") from None
        return Edge(cells[start], cells[end], value, line)

    def graph_around(self, servers: Sequence[str]) -> Graph:
        """The part of the graph that the servers are on. A note lists the edges outside it."""
        reached = _reachable(self.edges, servers[0])
        if cut_off := next((server for server in servers if server not in reached), None):
            raise disconnected(servers[0], cut_off)
        if len(reached) < len(self.vertices):
            lines = list_lines([edge.line for edge in self.edges if edge.start not in reached])
            self.warn(f"no path leads from the servers to the edges at {lines}; they are left out")
        return Graph(edge[:3] for edge in self.edges if edge.start in reached)


def disconnected(server: str, other: str) -> InputError:
    """The refusal of a server or a request that has no distance to the first server."""
    return InputError(f"the graph is disconnected: no path from {brief(server)} to {brief(other)}")


def _reachable(edges: Iterable[Edge], source: str) -> Collection[str]:
    """The vertices that some path joins to this one."""
    neighbours = defaultdict(list)
    for start, end, _, _ in edges:
        neighbours[start].append(end)
        neighbours[end].append(start)
    reached = {source}
    waiting = [source]
    while waiting:
        new = set(neighbours[waiting.pop()]) - reached
        reached |= new
        waiting += new
    return reached
