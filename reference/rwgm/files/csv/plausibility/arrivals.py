"""Notes on the times in a list of requests: their order is the whole of an online problem."""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.arrival_order import column_readings, holds_times
from rwgm.files.csv.number_reader import looks_numeric
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.rows import SAMPLE_ROWS, Row, column_cells, list_lines
from rwgm.files.csv.times import is_time

_DEADLINE_WORDS = "deadline", "due", "window", "latest"
_TIME_WORDS = "time", "date", "datetime", "timestamp", "arrival", "created", "at", "when", "day"
_DURATION_WORDS = "response", "duration", "travel", "wait", "service", "elapsed", "birth"
#: A column of plain numbers is a time only by its whole heading.
_NUMBERED_TIMES = (
    *("time", "t", "timestamp", "ts", "epoch", "arrival", "arrival time", "request time"),
    *("release time", "created at", "unix time", "order", "arrival order", "sequence", "seq"),
)
_PAST_MIDNIGHT = 16 * 3600  # seconds; a clock that goes back further has begun a new day


def check_arrivals(file: PlaceFile, rows: Sequence[Row], unused: list[int]) -> None:
    """Give the notes on times. `unused` are the columns that have no role."""
    _check_deadlines(file, unused)
    if file.order_columns:
        _check_unused_date(file, rows, unused)
    else:
        _check_times(file, rows, unused)


def _check_deadlines(file: PlaceFile, unused: list[int]) -> None:
    """Note columns of deadlines, which the problem has no place for."""
    deadlines = file.header.mentioning(*_DEADLINE_WORDS, camel_case=True)
    if columns := [k for k in deadlines if k in unused]:
        file.warn(f"{file.header.listed(columns)} is ignored: each request is served as it arrives")


def _is_clock(cell: str) -> bool:
    """Whether a cell of a column of times has a time of day, and no date."""
    return ":" in cell[:3]


def _time_columns(file: PlaceFile, rows: Sequence[Row], unused: list[int]) -> list[list[int]]:
    """The columns that may give the time of arrival. A date's and a clock's count as one."""
    header = file.header
    sample = rows[:SAMPLE_ROWS]
    others = header.mentioning(*_DURATION_WORDS, *_DEADLINE_WORDS, camel_case=True)
    worded = header.mentioning(*_TIME_WORDS, camel_case=True) + header.named(*_NUMBERED_TIMES)
    timed = [k for k in unused if k not in others and holds_times(column_cells(sample[:20], k))]
    timed = [k for k in timed if k in worded or ":" in sample[0][1][k]]
    dates = [k for k in timed if ":" not in sample[0][1][k]]
    clocks = [k for k in timed if _is_clock(sample[0][1][k])]
    if dates and clocks:
        return [[dates[0], clocks[0]]]
    numbered = [k for k in header.named(*_NUMBERED_TIMES) if k in unused and k not in timed]
    return [[k] for k in timed + numbered]


def _lines_out_of_order(file: PlaceFile, rows: Sequence[Row], columns: list[int]) -> list[int]:
    """The lines whose time is before that of the row above, in the reading that has the fewest."""
    for column in columns:
        is_readable = is_time if holds_times(column_cells(rows, column)) else looks_numeric
        rows = [row for row in rows if is_readable(row[1][column])]
    first, *rest = (column_readings(file, rows, k).values() for k in columns)
    later = [next(iter(found)) for found in rest]
    has_no_date = len(columns) == 1 and all(_is_clock(cells[columns[0]]) for _, cells in rows)

    def backward_lines(values: Sequence[Fraction | int]) -> list[int]:
        steps = zip(pairwise(zip(values, *later, strict=True)), rows[1:], strict=True)
        return [
            line
            for (before, after), (line, _) in steps
            if after < before and not (has_no_date and before[0] - after[0] > _PAST_MIDNIGHT)
        ]

    return min(map(backward_lines, first), key=len)


def _check_unused_date(file: PlaceFile, rows: Sequence[Row], unused: list[int]) -> None:
    """Note a column of dates that differ, if requests are ordered by time of day alone."""
    if len(file.order_columns) > 1 or not _is_clock(rows[0][1][file.order_columns[0]]):
        return
    for column in unused:
        cells = column_cells(rows, column)
        if holds_times(cells) and not _is_clock(cells[0]) and len(set(cells)) > 1:
            both = ",".join(file.header.name(k) for k in (column, *file.order_columns))
            file.warn(f"the order is by time of day alone; --order-by {brief(both)} adds the date")
            return


def _check_times(file: PlaceFile, rows: Sequence[Row], unused: list[int]) -> None:
    """Note times that go backwards, unless the rows are in the order of some other time."""
    found = []
    for columns in _time_columns(file, rows, unused):
        if len({tuple(cells[k] for k in columns) for _, cells in rows}) > 1:
            with suppress(InputError):  # it is no column of times after all
                found.append((columns, _lines_out_of_order(file, rows, columns)))
    if found and all(lines for _, lines in found):
        columns, lines = found[0]
        name = ",".join(file.header.cells[k] or str(k + 1) for k in columns)
        file.warn(
            f"{brief(name)} is not in order at {list_lines(lines, file.row_word)}; requests "
            f"arrive in the file's order, unless you give --order-by {brief(name)}"
        )
