"""A graph from a list of edges in CSV."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple
from unicodedata import normalize

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.header import Header, simplified
from rwgm.files.csv.number_reader import NumberReader, looks_numeric
from rwgm.files.csv.rows import (
    SAMPLE_ROWS,
    SEPARATORS,
    NoHeader,
    Row,
    find_header,
    padded_cells,
    warn,
    without_padding,
)
from rwgm.metrics.graph import Graph

_FLAG = "--edge-columns"
_USAGE = f"{_FLAG} FROM,TO,LENGTH"
_FROM = "from", "source", "u", "start", "origin", "init", "src", "tail"
_TO = "to", "target", "v", "end", "destination", "term", "dst", "dest", "head"
_LENGTH = "length", "distance", "weight", "cost"
_MEASURE = *_LENGTH, "dist", "time", "duration", "km", "miles", "metres", "meters", "minutes"
_NO_ROLE = "", "id", "fid", "key", "index", "unnamed 0", "capacity"


class EdgeColumns(NamedTuple):
    """The numbers of the columns that hold an edge's two ends and its length."""

    start: int
    end: int
    length: int


def read_edges(
    lines: Iterator[str], file_name: str, decimal_mark: str | None, column_names: Sequence[str]
) -> tuple[Graph, dict[str, list[str]]]:
    """Read a list of edges. Return the graph, and the headings that were used, by their role.

    `column_names` are the three that the user gave, or empty if they are to be found.
    """
    if column_names and len(set(column_names)) != 3:
        raise InputError(f"{_USAGE} needs three different names, not {brief(column_names)}")

    def is_header(cells: list[str]) -> bool:
        if column_names:
            return all(Header(cells).named(simplified(name)) for name in column_names)
        return all(Header(cells).named(*names) for names in (_FROM, _TO, _LENGTH))

    def is_data(cells: list[str]) -> bool:
        return not column_names and any(map(looks_numeric, cells[2:]))

    text = list(lines)
    sheet = find_header(iter(text), file_name, is_header, is_data, _possible_separators(text))
    if isinstance(sheet, NoHeader):
        for name in column_names:
            Header(sheet.likeliest).require(name, _FLAG)
        raise InputError("no edges found: each row needs two vertices and a length")
    rows = list(sheet.rows)
    header = Header(sheet.header or [""] * len(rows[0][1]))

    def has_numbers(k: int) -> bool:
        return any(k < len(cells) and looks_numeric(cells[k]) for _, cells in rows[:SAMPLE_ROWS])

    if not sheet.header:
        _warn_if_it_may_be_a_header(rows[0], file_name)
        columns = EdgeColumns(0, 1, 2)
    elif column_names:
        columns = EdgeColumns(*(header.require(name, _FLAG) for name in column_names))
    else:
        columns = _find_columns(header, has_numbers)
    if len(set(columns)) < 3:
        raise header.missing_error("the two ends", _USAGE)

    lengths = (cells[columns.length] for _, cells in rows if columns.length < len(cells))
    numbers = NumberReader(sheet.separator, decimal_mark, lengths)
    graph = Graph(_read_edge(row, len(header.cells), columns, numbers) for row in rows)
    _warn_of_similar_names(map(str, graph.vertices), file_name)
    roles = zip(("from", "to", "length"), columns, strict=True)
    return graph, {role: [header.name(column)] for role, column in roles}


def _possible_separators(lines: list[str]) -> str:
    """The usual separators, and also a space if the last line with text has none of them."""
    last = next((line.strip() for line in reversed(lines) if line.strip()), "")
    return SEPARATORS if set(last) & set(SEPARATORS) else SEPARATORS + " "


def _find_columns(header: Header, has_numbers: Callable[[int], bool]) -> EdgeColumns:
    """Choose the columns of the ends and the length by their usual names, or by elimination."""
    ends = [
        header.choose(
            role, _USAGE, header.named(*names), header.mentioning(*names, camel_case=True)
        )
        for role, names in (("the start", _FROM), ("the end", _TO))
    ]
    unknown_ends = ends.count(None)
    unused = [
        column
        for column, heading in enumerate(header.cells)
        if simplified(heading) not in _NO_ROLE and column not in ends
    ]
    measures = [k for k in header.mentioning(*_MEASURE, camel_case=True) if k not in ends]
    numeric = list(filter(has_numbers, unused[unknown_ends:]))
    ranks = header.named("length"), header.named(*_LENGTH), measures, numeric
    length = header.choose("the length", _USAGE, *ranks, fits=has_numbers)
    if length is None:
        raise header.missing_error("the length", _USAGE)

    # Ends with unusual names are the columns that are left, or those before the length.
    remaining = [column for column in unused if column != length]
    if len(remaining) != unknown_ends:
        remaining = [column for column in remaining if column < length]
    if unknown_ends and len(remaining) != unknown_ends:
        raise header.missing_error("the two ends", _USAGE)
    start, end = (remaining.pop(0) if column is None else column for column in ends)
    return EdgeColumns(start, end, length)


def _warn_if_it_may_be_a_header(first_row: Row, file_name: str) -> None:
    """Warn that the first row is read as an edge, if it is too wide for one or is 0, 1, 2.

    That is how pandas heads the columns that have no names.
    """
    line, cells = first_row
    if cells[:3] == ["0", "1", "2"] or len(without_padding(cells)) > 3:
        warn(
            file_name,
            f"line {line} is taken for an edge of from, to and length, and not for a header",
        )


def _read_edge(
    row: Row, width: int, columns: EdgeColumns, numbers: NumberReader
) -> tuple[str, str, Fraction]:
    """The two ends and the length in one row of a file with `width` columns."""
    line, cells = row
    if len(cells) != width:
        cells = padded_cells(row, width)
    u, v, length_text = cells[columns.start], cells[columns.end], cells[columns.length]
    try:
        if not (u and v and length_text):
            raise InputError("an edge needs two vertices and a length")
        length = numbers.read(length_text)
        if length.numerator < 0:
            raise InputError(f"the length {length_text} is negative")
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
    return u, v, length


def _warn_of_similar_names(vertices: Iterable[str], file_name: str) -> None:
    """Warn of the first two vertices whose names nearly agree, such as Mill and mill, or 7 and 7.0.

    A slip in a name quietly makes a new vertex, and changes the distances.
    """
    first_spelling: dict[str, str] = {}
    for vertex in vertices:
        plain = normalize("NFKC", vertex).casefold().removesuffix(".0").rstrip(".")
        other = first_spelling.setdefault(plain, vertex)
        if other != vertex:
            warn(file_name, f"{brief(other)} and {brief(vertex)} are taken for different vertices")
            return
