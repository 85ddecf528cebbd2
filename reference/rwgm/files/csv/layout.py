"""Where a file's table starts. Every line above it is a title, and every line from it on is a row.

A line with known headings is the header. Without one, the shape of the lines decides: a title is
narrower than the table, or stands apart from it. A line is never made a title because its values do
not fit, since a slip in a row would then delete that row.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple, TypeAlias

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.number_reader import looks_numeric
from rwgm.files.csv.rows import (
    MAX_TITLES,
    SEPARATORS,
    Row,
    read_rows,
    split_line,
    warn,
    without_padding,
)

#: Says whether a line's cells are of some kind.
CellTest: TypeAlias = Callable[[list[str]], bool]


@dataclass(frozen=True)
class Sheet:
    """A file's table."""

    separator: str
    header: Row | None  #: None if no line has known headings. The first row may have unknown ones
    rows: Iterator[Row]  #: those below the header, which are read on demand


class _Split(NamedTuple):
    """A line's cells, if this is its separator."""

    line: int
    cells: list[str]
    separator: str


def find_sheet(
    lines: Iterator[str],
    file_name: str,
    is_header: CellTest,
    is_data: CellTest,
    *,
    separators: str = SEPARATORS,
    look_past_data: bool = False,
    padded_titles: bool = False,
) -> Sheet:
    """Find the separator and the start of the table, with a note on each title.

    `is_header` knows the headings, and `is_data` a sound row. With `look_past_data`, a header may
    still follow such a row, which is then a title with numbers in it. With `padded_titles`, a line
    with only its first cell filled is a title even directly above rows of three or more cells.
    """
    head: list[str] = []
    header = data = last = None
    for number, text in enumerate(lines, start=1):
        head.append(text)
        if _is_blank(text):
            continue
        splits = _possible_splits(number, text, separators)
        header = _first_accepted(splits, is_header)
        if header and data and any(map(looks_numeric, header.cells)):
            header = None  # a row in which one cell happens to be a heading
        data = data or _first_accepted(splits, is_data)
        last = splits[0]
        if header or (data and not look_past_data) or number > MAX_TITLES:
            break
    if header and data and data.line < header.line:
        _refuse_row_above(data, header)
    found = header or data or last
    if found is None:
        return Sheet(separators[-1], None, iter(()))
    start = header.line if header else _first_line_of_table(head, found, padded_titles)
    for number, text in enumerate(head[: start - 1], start=1):
        if not _is_blank(text):
            warn_of_title(file_name, number, text.strip())
    rows = read_rows(chain(head[start - 1 :], lines), found.separator, start)
    return Sheet(found.separator, next(rows) if header else None, rows)


def warn_of_title(file_name: str, line: int, text: str) -> None:
    """Tell the user that this line is passed over."""
    warn(file_name, f"line {line} is taken for a title: {brief(text)}")


def _is_blank(text: str) -> bool:
    """Whether the line has no cell with text, or only names the separator for a spreadsheet."""
    return not text.strip(' \r\n"' + SEPARATORS) or text.lower().startswith("sep=")


def _possible_splits(line: int, text: str, separators: str) -> list[_Split]:
    """The line split by each separator, with the most cells first, but by a space last."""
    splits = [_Split(line, split_line(text, separator), separator) for separator in separators]
    return sorted(splits, key=lambda split: (split.separator == " ", -len(split.cells)))


def _first_accepted(splits: list[_Split], accepts: CellTest) -> _Split | None:
    """The first way to split a line whose cells pass the test, or None."""
    return next((split for split in splits if split.cells and accepts(split.cells)), None)


def _refuse_row_above(data: _Split, header: _Split) -> None:
    """Refuse a line above the header that is too much like a row to pass for a title."""
    cells = without_padding(data.cells)
    if len(cells) == len(without_padding(header.cells)) or all(map(looks_numeric, cells)):
        raise InputError(
            f"line {data.line} looks like a row of data, but the header is on line {header.line}; "
            "move it below that, or delete it"
        )


def _first_line_of_table(head: Sequence[str], data: _Split, padded_titles: bool) -> int:
    """The number of the first line that is no title, at or above this row of data."""
    width = len(without_padding(data.cells))
    numbers = [k for k in range(1, data.line + 1) if not _is_blank(head[k - 1])]
    for position, number in enumerate(numbers[:-1]):
        cells = split_line(head[number - 1], data.separator)
        filled = len(without_padding(cells))
        later = numbers[position + 1 :]
        if len(later) == 1:
            # Just above the data, a row that lacks one cell must not pass for a title.
            may_be_padded = width > 2 and (padded_titles or later[0] > number + 1)
            is_title = filled == 1 and (may_be_padded or len(cells) < len(data.cells))
        else:
            stands_apart = later[0] > number + 1 and later[1] == later[0] + 1
            is_title = filled < width or stands_apart
        if not is_title:
            return number
    return data.line
