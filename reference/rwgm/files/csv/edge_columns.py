"""The header of a list of edges, and which of its columns hold the two ends and the length."""

from collections.abc import Sequence
from typing import NamedTuple

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.header import Header, are_positions, has_headings, simplified
from rwgm.files.csv.layout import Sheet, find_sheet, warn_of_title
from rwgm.files.csv.number_reader import is_blank, looks_numeric
from rwgm.files.csv.rows import (
    SAMPLE_ROWS,
    SEPARATORS,
    Row,
    column_cells,
    warn,
    without_padding,
)

FLAG = "--edge-columns"
_USAGE = f"{FLAG} FROM,TO,LENGTH"
_FROM = "from", "source", "u", "start", "origin", "init", "src", "tail"
_TO = "to", "target", "v", "end", "destination", "term", "dst", "dest", "head"
_LENGTH = "length", "distance", "weight", "cost"
MEASURES = *_LENGTH, "dist", "time", "duration", "km", "miles", "metres", "meters", "minutes"
_NO_ROLE = "", "id", "fid", "key", "index", "unnamed 0", "capacity"


class EdgeColumns(NamedTuple):
    """The numbers of the columns that hold an edge's two ends and its length."""

    start: int
    end: int
    length: int


class EdgeTable(NamedTuple):
    """A list of edges, with its cells still as text."""

    separator: str
    header: Header
    rows: list[Row]
    columns: EdgeColumns


def find_edges(lines: list[str], file_name: str, names: Sequence[str]) -> EdgeTable:
    """Find the header and the columns. `names` are those that the user gave, if any."""
    if names and len(set(names)) != 3:
        raise InputError(f"{_USAGE} needs three different names, not {brief(names)}")
    sheet = _find_sheet(lines, file_name, names)
    rows = list(sheet.rows)
    first = sheet.header or _take_unknown_header(rows, file_name, names)
    if first:
        header = Header(first[1], first[0])
    else:
        header = Header([""] * max((len(cells) for _, cells in rows[:2]), default=0))
    if names:
        columns = EdgeColumns(*header.require_all(names, FLAG))
    elif not rows or len(header.cells) < 3:
        raise InputError("no edges found: each row needs two vertices and a length")
    elif first:
        columns = _find_columns(header, rows[:SAMPLE_ROWS])
    else:
        _warn_if_it_may_be_a_header(rows[0], file_name)
        columns = EdgeColumns(0, 1, 2)
    if len(set(columns)) < 3:
        raise header.missing_error("the two ends", _USAGE)
    return EdgeTable(sheet.separator, header, rows, columns)


def _find_sheet(lines: list[str], file_name: str, names: Sequence[str]) -> Sheet:
    """The file's table. Spaces may separate its cells, if its last line has no other separator."""
    by_name = names and not are_positions(names)

    def is_header(cells: list[str]) -> bool:
        if names and has_headings(cells, names):
            return True
        return not by_name and all(Header(cells).named(*usual) for usual in (_FROM, _TO, _LENGTH))

    def is_data(cells: list[str]) -> bool:
        return not by_name and any(map(looks_numeric, cells[0 if names else 2 :]))

    last = next((line.strip() for line in reversed(lines) if line.strip()), "")
    separators = SEPARATORS if set(last) & set(SEPARATORS) else SEPARATORS + " "
    return find_sheet(iter(lines), file_name, is_header, is_data, separators=separators)


def _take_unknown_header(rows: list[Row], file_name: str, names: Sequence[str]) -> Row | None:
    """Remove the first row and return it if it is a header, and not an edge with a slip in it.

    It is an edge if its length is a number or missing, or if one of its ends is in another edge.
    """
    if not rows:
        return None
    line, cells = rows[0]
    if names and not are_positions(names):
        return rows.pop(0)
    width = max(len(without_padding(row)) for _, row in rows[:2])
    padded = Header([""] * max(width, len(cells)))
    start, end, length = padded.require_all(names, FLAG) if names else (0, 1, 2)
    if any(map(looks_numeric, cells[length : length + 1] if names else cells[2:])):
        return None
    header = Header(cells)
    has_measure = header.mentioning(*MEASURES, "len", camel_case=True) or header.named("w", "d")
    has_ends = all(header.mentioning(*usual, camel_case=True) for usual in (_FROM, _TO))
    is_full = 2 * sum(map(bool, cells)) > width and len(without_padding(cells)) >= width
    if is_full and (has_measure or has_ends):
        return rows.pop(0)
    vertices = {*column_cells(rows[1:], start), *column_cells(rows[1:], end)} - {""}
    if any(cell in vertices for k, cell in enumerate(cells) if k in (start, end)):
        return None
    if len(cells) < width or len(without_padding(cells)) == 1:
        warn_of_title(file_name, line, ", ".join(without_padding(rows.pop(0)[1])))
        return None
    if width < 3 or is_blank(cells[length]):
        return None
    warn(file_name, f"line {line} is taken for the header; if it is one, {FLAG} can name it")
    return rows.pop(0)


def has_numbers(sample: Sequence[Row], column: int) -> bool:
    """Whether some row has a number in this column."""
    return any(map(looks_numeric, column_cells(sample, column)))


def _find_columns(header: Header, sample: Sequence[Row]) -> EdgeColumns:
    """Choose the columns of the ends and the length by their usual names, or by elimination."""

    def is_numeric(column: int) -> bool:
        return has_numbers(sample, column)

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
    measures = [k for k in header.mentioning(*MEASURES, camel_case=True) if k not in ends]
    rest = unused[unknown_ends:]
    ranks = [header.named("length"), header.named(*_LENGTH), measures, [*filter(is_numeric, rest)]]
    filled = [
        [k for k in rank if not all(map(is_blank, column_cells(sample, k)))] for rank in ranks
    ]
    # If no column has numbers, the likeliest is taken, so that the refusal can name a line.
    last_resort = rest if len(rest) == 1 else []
    length = header.choose("the length", _USAGE, *filled[:3], *ranks, last_resort, fits=is_numeric)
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
            f"line {line} is taken for an edge of from, to and length, and not for a header; "
            f"{FLAG} can give other positions",
        )
