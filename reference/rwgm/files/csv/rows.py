"""From lines of text to rows of cells.

*Padding* is the empty cells that a spreadsheet leaves at the end of a row.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from rwgm.exact.errors import InputError, note

SEPARATORS = "\t;|,"
MAX_LINE = 2**25  # characters
MAX_TITLES = 30
_MAX_LISTED = 20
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


def column_cells(rows: Iterable[Row], column: int) -> list[str]:
    """The rows' cells in one column. A row that is too short has an empty one."""
    return [cells[column] if column < len(cells) else "" for _, cells in rows]


def list_lines(numbers: Sequence[int], word: str = "line") -> str:
    """Line numbers in words, such as "line 4" or "lines 4, 7". A long list is cut."""
    noun = f"{word}s" if len(numbers) > 1 else word
    text = f"{noun} {', '.join(map(str, numbers[:_MAX_LISTED]))}"
    if len(numbers) > _MAX_LISTED:
        text += f" and {len(numbers) - _MAX_LISTED:,} more"
    return text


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
