"""Metrics from CSV: a table of distances, or a list of edges."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from unicodedata import normalize

from rwgm.exact.errors import InputError, at, brief
from rwgm.files.numerals import Numerals, looks_numeric
from rwgm.files.sheet import SEPARATORS, Row, check_width, column, find_sheet, rows, split, warn
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table

_EDGE_COLUMNS = (
    ("from", "source", "u", "start", "origin"),
    ("to", "target", "v", "end", "destination"),
    ("length", "distance", "weight", "cost"),
)


def _numbers(numerals: Numerals, line: int, cells: list[str]) -> list[Fraction]:
    with at(f"line {line}"):
        return list(map(numerals.read, cells))


def read_table(source: Iterator[str], name: str, mark: str | None, *, repair: bool) -> Table:
    """Labels run along the top and down the left. Without any, rows are named 0, 1, …."""
    text = list(source)
    last = next((line for line in reversed(text) if line.strip(" \r\n" + SEPARATORS)), "")
    separator = next((s for s in SEPARATORS if len(split(last, s)) > 1), ",")
    found = [(line, _without_padding(cells)) for line, cells in rows(text, separator, 1)]
    if (
        found
        and all(looks_numeric(cell) for cell in found[0][1])
        and len(found[0][1]) == len(found)
    ):
        labels = [str(k) for k in range(len(found))]
        body = [(line, [label, *cells]) for label, (line, cells) in zip(labels, found, strict=True)]
    else:
        labels, body = _labelled(found, name)
    numerals = Numerals(separator, mark, (cell for _, cells in body for cell in cells[1:]))
    table: dict[str, list[Fraction]] = {}
    for line, (label, *cells) in body:
        if label in table or label not in labels:
            cause = "has two rows" if label in table else "is not in the header"
            raise InputError(f"line {line}: {brief(label)} {cause}")
        if len(cells) != len(labels):
            raise InputError(f"line {line}: ragged: {len(cells)} distances, {len(labels)} labels")
        table[label] = _numbers(numerals, line, cells)
    if missing := [label for label in labels if label not in table]:
        raise InputError(f"{brief(missing[0])} has a column but no row")
    return Table([table[label] for label in labels], labels, repair=repair)


def _without_padding(cells: list[str]) -> list[str]:
    while not cells[-1]:
        cells.pop()
    return cells


def _labelled(found: list[Row], name: str) -> tuple[list[str], list[Row]]:
    """The header is the row above the first one whose label it holds."""
    for k in range(1, len(found)):
        header, first = found[k - 1][1], found[k][1]
        if first[0] and first[0] in header and any(map(looks_numeric, first[1:])):
            for line, cells in found[: k - 1]:
                warn(name, f"line {line} is taken for a title: {brief(cells[0])}")
            has_corner = (
                header[0] not in {cells[0] for _, cells in found[k:]} or header[0] in header[1:]
            )
            return header[has_corner:], found[k:]
    raise InputError("no table found: it needs the same labels along the top and down the left")


def _edge_columns(cells: list[str]) -> list[int]:
    return [k for names in _EDGE_COLUMNS if (k := column(cells, names)) is not None]


def read_edges(source: Iterator[str], name: str, mark: str | None) -> Graph:
    """Columns named from, to and length, or else the first three."""

    def starts(cells: list[str]) -> bool:
        return len(_edge_columns(cells)) == 3 or (len(cells) >= 3 and looks_numeric(cells[2]))

    if not (sheet := find_sheet(source, name, starts)):
        raise InputError("no edges found: each row needs two vertices and a length")
    named = len(places := _edge_columns(sheet.top)) == 3
    u, v, length = places if named else range(3)
    body, edges = list(sheet.rows)[named:], []
    numerals = Numerals(sheet.separator, mark, (c for _, cells in body for c in cells[length:][:1]))
    for line, cells in body:
        check_width((line, cells), len(sheet.top))
        if not all(k < len(cells) and cells[k] for k in (u, v, length)):
            raise InputError(f"line {line}: an edge needs two vertices and a length")
        (value,) = _numbers(numerals, line, [cells[length]])
        if value < 0:
            raise InputError(f"line {line}: the length {cells[length]} is negative")
        edges.append((cells[u], cells[v], value))
    _note_near_twins((vertex for edge in edges for vertex in edge[:2]), name)
    return Graph(edges)


def _note_near_twins(vertices: Iterable[str], name: str) -> None:
    """A slip in a vertex's name quietly makes a new vertex, and changes the distances."""
    seen: dict[str, str] = {}
    for vertex in vertices:
        other = seen.setdefault(normalize("NFKC", vertex).casefold().rstrip("."), vertex)
        if other != vertex:
            warn(name, f"{brief(other)} and {brief(vertex)} are taken for different vertices")
            return
