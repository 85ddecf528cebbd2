"""From lines of text to rows of cells: finding the separator and the header, below any titles.

*Padding* is the empty cells that a spreadsheet leaves at the end of a row.
"""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple, TypeAlias

from rwgm.exact.errors import InputError, brief, note

SEPARATORS = "\t;|,"
MAX_LINE = 2**25  # characters
MAX_TITLES = 30
SAMPLE_ROWS = 1000  # by which a column's values are judged

#: A line number, from 1, and the trimmed cells of the row that starts there.
Row: TypeAlias = tuple[int, list[str]]


def warn(file_name: str, text: str) -> None:
    """Warn the user of a choice that was made in reading this file."""
    note(f"{file_name}: {text}")


def split_line(line: str, separator: str) -> list[str]:
    """The trimmed cells of a single line; none if it is not valid CSV."""
    _allow_long_cells()
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def read_rows(lines: Iterable[str], separator: str, first_line: int) -> Iterator[Row]:
    """Yield the rows that are not blank, with line numbers that count from `first_line`."""
    _allow_long_cells()
    if separator != " ":
        lines = _without_spaces_after_quotes(lines, separator)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True)
    number = first_line
    try:
        for cells in reader:
            trimmed = list(map(str.strip, cells))
            if any(trimmed):
                yield number, trimmed
            number = first_line + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {number}: not valid CSV: {error}; check its quotes") from None


def _allow_long_cells() -> None:
    """Raise the `csv` module's process-wide limit on a cell's length to at least `MAX_LINE`."""
    csv.field_size_limit(max(MAX_LINE, csv.field_size_limit()))


def _without_spaces_after_quotes(lines: Iterable[str], separator: str) -> Iterator[str]:
    """Yield the lines without the spaces after closing quotes, which a strict reader refuses."""
    quoted_cell = re.compile(
        rf'(?P<opened>(?:^|(?<=[{separator}])) *"(?:[^"]|"")*+)'
        rf'(?:(?P<closed>")[ ]*(?![^{separator}\r\n])|"|\Z)'
    )

    def trimmed(cell: re.Match[str]) -> str:
        return cell["opened"] + '"' if cell["closed"] else cell[0]

    reopening = ""  # a quote to put in front, while a cell runs on from the line before
    for line in lines:
        if '"' in line:
            text = reopening + line
            line = quoted_cell.sub(trimmed, text).removeprefix(reopening)
            cells = list(quoted_cell.finditer(text))
            is_left_open = bool(cells) and cells[-1][0] == cells[-1]["opened"]
            reopening = '"' if is_left_open else ""
        yield line


@dataclass(frozen=True)
class Sheet:
    """A file from its header on."""

    separator: str
    header: list[str] | None  #: None if the file starts with its data
    rows: Iterator[Row]  #: those below the header, which are read on demand


@dataclass(frozen=True)
class NoHeader:
    """Neither a header nor data was found."""

    likeliest: list[str]  #: the cells of the widest title, which a refusal can list


class _Split(NamedTuple):
    """A line's cells, if this is its separator."""

    cells: list[str]
    separator: str


def find_header(
    lines: Iterator[str],
    file_name: str,
    is_header: Callable[[list[str]], bool],
    is_data: Callable[[list[str]], bool],
    separators: str = SEPARATORS,
) -> Sheet | NoHeader:
    """Skip titles, with a warning, until some separator makes a line a header or a row of data.

    A line just above the data that is as wide is their header, whatever it says.
    """
    titles: list[tuple[int, str]] = []
    for number, line in enumerate(lines, start=1):
        splits = _possible_splits(line, separators)
        header: list[str] | None = None
        if found := _first_accepted(splits, is_header):
            header = found.cells
            rows = read_rows(chain([line], lines), found.separator, number)
            next(rows)
        elif found := _first_accepted(splits, is_data):
            above = split_line(titles[-1][1], found.separator) if titles else []
            if _can_head(above, found.cells):
                header = above
                titles.pop()
            rows = read_rows(chain([line], lines), found.separator, number)
        elif not line.strip(' \r\n"' + SEPARATORS) or line.lower().startswith("sep="):
            continue
        elif number > MAX_TITLES or _are_plain_numbers(splits[0].cells):
            break  # once data has begun, waiting for a header would hang a stream
        else:
            titles.append((number, line))
            continue
        for title_number, title in titles:
            warn(file_name, f"line {title_number} is taken for a title: {brief(title.strip())}")
        return Sheet(found.separator, header, rows)
    candidates = (split_line(title, separator) for _, title in titles for separator in SEPARATORS)
    return NoHeader(max(candidates, key=len, default=[]))


def _possible_splits(line: str, separators: str) -> list[_Split]:
    """The line split by each separator, with the most cells first, but by a space last."""
    splits = [_Split(split_line(line, separator), separator) for separator in separators]
    return sorted(splits, key=lambda split: (split.separator == " ", -len(split.cells)))


def _first_accepted(splits: list[_Split], accepts: Callable[[list[str]], bool]) -> _Split | None:
    """The first way to split a line whose cells pass the test, or None."""
    return next((split for split in splits if split.cells and accepts(split.cells)), None)


def _can_head(headings: list[str], data: list[str]) -> bool:
    """Whether these headings are as wide as the row of data, and name over half of its cells."""
    named = sum(heading != "" for heading in headings)
    return len(headings) >= len(without_padding(data)) and 2 * named > len(data)


def _are_plain_numbers(cells: list[str]) -> bool:
    """Whether the cells have only digits, signs, decimal marks and exponents."""
    return all(re.fullmatch(r"[-+.,\deE]*", cell) for cell in cells)


def without_padding(cells: list[str]) -> list[str]:
    """The cells up to the last one that is not empty."""
    end = len(cells)
    while end and not cells[end - 1]:
        end -= 1
    return cells[:end]


def padded_cells(row: Row, width: int) -> list[str]:
    """The row's cells, with empty ones added so that there are at least `width`, as in the header.

    Text beyond that width is refused, since it means that the row's columns have slipped.
    """
    line, cells = row
    if any(cells[width:]):
        raise InputError(
            f"line {line}: {len(cells)} cells, but the header has {width}; "
            "a number with a decimal comma, or text with the separator in it, needs quotes"
        )
    return cells + [""] * (width - len(cells))
