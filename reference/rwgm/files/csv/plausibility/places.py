"""Notes on one list of servers or requests: columns that are ignored, and rows that are no data."""

from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from fractions import Fraction
from itertools import pairwise

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.arrival_order import column_readings, holds_times
from rwgm.files.csv.header import simplified, words
from rwgm.files.csv.label_columns import PLACE_WORDS, holds_labels, nearly_holds_labels
from rwgm.files.csv.number_reader import NumberReader, is_blank, looks_numeric
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.rows import SAMPLE_ROWS, Row, column_cells, list_lines

_AMOUNT_WORDS = "demand", "supply", "quantity", "qty", "capacity", "passengers", "seats", "stock"
#: These say how many only as a whole heading: `incident_count` tells of the past.
_AMOUNTS = (
    *("count", "amount", "units", "n", "num", "cap", "load", "weight", "multiplicity", "available"),
    *("requests", "servers", "vehicles", "beds", "docks", "slots", "passenger count"),
)
_DEADLINE_WORDS = "deadline", "due", "window", "latest"
_TIME_WORDS = "time", "date", "datetime", "timestamp", "arrival", "created", "at", "when", "day"
_DURATION_WORDS = "response", "duration", "travel", "wait", "service", "elapsed", "birth"
#: A column of plain numbers is a time only by its whole heading.
_NUMBERED_TIMES = (
    *("time", "t", "timestamp", "ts", "epoch", "arrival", "arrival time", "request time"),
    *("release time", "created at", "unix time", "order", "arrival order", "sequence", "seq"),
)
_SUMMARY_WORDS = {"total", "totals", "subtotal", "sum", "average", "mean", "gesamt", "summe"}


def check_places(
    file: PlaceFile, rows: Sequence[Row], short_lines: Sequence[int], *, has_capacities: bool
) -> None:
    """Give the notes on a list, of which these rows were used, in this order.

    `short_lines` had fewer cells than the header. `has_capacities` is whether --capacity is given.
    """
    roles = {*file.point_columns.columns, *file.blank_columns, *file.order_columns}
    unused = [k for k in range(len(file.header.cells)) if k not in roles | {file.capacity_column}]
    if file.blank_columns:
        file.warn(f"{file.header.listed(file.blank_columns)} is blank throughout, and is not used")
    if not rows:
        return
    if file.options.side == "request" or not (has_capacities or file.capacity_column is not None):
        _check_amounts(file, rows, unused)
    if file.options.side == "request":
        _check_deadlines(file, unused)
        if not file.order_columns:
            _check_times(file, rows, unused)
    if file.labels is not None and not file.options.point_headings:
        _check_other_labels(file, rows[:SAMPLE_ROWS], unused)
    _check_totals(file, rows)
    _check_shapes(file, short_lines)


def _check_amounts(file: PlaceFile, rows: Sequence[Row], unused: list[int]) -> None:
    """Note a column that says how many servers or requests a row stands for."""
    header = file.header
    named = {*header.mentioning(*_AMOUNT_WORDS, camel_case=True), *header.named(*_AMOUNTS)}
    for column in unused:
        heading = header.cells[column]
        if column not in named and not get_close_matches(heading.lower(), ["capacity"], cutoff=0.8):
            continue
        lines = [
            line
            for line, cells in rows
            if looks_numeric(cells[column]) and cells[column] not in ("1", "1.0")
        ]
        if not lines:
            continue
        where = list_lines(lines, file.row_word)
        if file.options.side == "server":
            file.warn(
                f"{brief(heading)} is not used; see --capacity-column. It is not 1 at {where}"
            )
        else:
            file.warn(
                f"{brief(heading)} is ignored, though it is not 1 at {where}: "
                "each row is one request, so repeat a row to ask for more"
            )


def _check_deadlines(file: PlaceFile, unused: list[int]) -> None:
    """Note columns of deadlines, which the problem has no place for."""
    deadlines = file.header.mentioning(*_DEADLINE_WORDS, camel_case=True)
    if columns := [k for k in deadlines if k in unused]:
        file.warn(f"{file.header.listed(columns)} is ignored: each request is served as it arrives")


def _time_columns(file: PlaceFile, rows: Sequence[Row], unused: list[int]) -> list[list[int]]:
    """The columns that may give the time of arrival. A date's and a clock's count as one."""
    header = file.header
    sample = rows[:SAMPLE_ROWS]
    others = header.mentioning(*_DURATION_WORDS, *_DEADLINE_WORDS, camel_case=True)
    worded = header.mentioning(*_TIME_WORDS, camel_case=True) + header.named(*_NUMBERED_TIMES)
    timed = [k for k in unused if k not in others and holds_times(column_cells(sample[:20], k))]
    timed = [k for k in timed if k in worded or ":" in sample[0][1][k]]
    dates = [k for k in timed if ":" not in sample[0][1][k]]
    clocks = [k for k in timed if ":" in sample[0][1][k][:3]]
    if dates and clocks:
        return [[dates[0], clocks[0]]]
    numbered = [k for k in header.named(*_NUMBERED_TIMES) if k in unused and k not in timed]
    return [[k] for k in timed + numbered]


def _lines_out_of_order(file: PlaceFile, rows: Sequence[Row], columns: list[int]) -> list[int]:
    """The lines whose time is before that of the row above, in the reading that has the fewest."""
    rows = [row for row in rows if not any(is_blank(row[1][k]) for k in columns)]
    first, *rest = (column_readings(file, rows, k).values() for k in columns)
    later = [next(iter(found)) for found in rest]
    timelines = (pairwise(zip(values, *later, strict=True)) for values in first)
    return min(
        ([rows[k][0] for k, (a, b) in enumerate(steps, start=1) if b < a] for steps in timelines),
        key=len,
    )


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


def _check_other_labels(file: PlaceFile, sample: Sequence[Row], unused: list[int]) -> None:
    """Note another column that holds labels too, and so could be the place."""
    header, labels = file.header, file.labels or ()
    (chosen,) = file.point_columns.columns

    def could_be_the_place(column: int) -> bool:
        cells = column_cells(sample, column)
        if cells == column_cells(sample, chosen) or column in header.named("id"):
            return False
        is_named_so = not PLACE_WORDS.isdisjoint(words(header.cells[column]))
        if any(map(looks_numeric, cells)) and not is_named_so:
            return False  # small numbers are labels by chance
        if is_named_so:
            return nearly_holds_labels(sample, column, labels)
        return holds_labels(sample, column, labels)

    if others := list(filter(could_be_the_place, unused)):
        file.warn(
            f"the places are taken from {header.listed([chosen])}, but {header.listed(others)} "
            f"holds places too; choose with {file.options.point_flag}"
        )


def _is_sum_of_the_others(file: PlaceFile, rows: Sequence[Row]) -> bool:
    """Whether the last row has the sums of at least three others, in two or more used columns."""
    columns = [k for k in (*file.point_columns.columns, file.capacity_column) if k is not None]
    if len(columns) < 2 or not 4 <= len(rows) <= SAMPLE_ROWS:
        return False
    with suppress(InputError):
        for column in columns:
            cells = column_cells(rows, column)
            *others, last = map(NumberReader(file.separator, file.decimal_mark, cells).read, cells)
            if last != sum(others, Fraction()) or last in others:
                return False
        return True
    return False


def _is_summary(cell: str) -> bool:
    """Whether the cell names a total or a mean, as "Grand total:" does."""
    its_words = set(simplified(cell).split()) - {"grand", "all", "overall"}
    return bool(its_words) and its_words <= _SUMMARY_WORDS


def _check_totals(file: PlaceFile, rows: Sequence[Row]) -> None:
    """Note rows that sum the others up."""
    has_text = range(len(file.header.cells)) if file.labels is None else [file.id_column or 0]
    columns = [k for k in has_text if k not in file.point_columns.columns][:2]
    lines = set()
    for column in columns:
        cells = set(column_cells(rows, column))
        hopeful = (c for c in cells if any(map(c.lower().__contains__, _SUMMARY_WORDS)))
        if totals := set(filter(_is_summary, hopeful)):
            lines |= {line for line, row in rows if row[column] in totals}
    if _is_sum_of_the_others(file, rows):
        lines.add(rows[-1][0])
    if lines:
        file.warn(
            f"{list_lines(sorted(lines), file.row_word)}: this looks like a total, but is read as "
            f"a {file.options.side}; if it is none, delete it"
        )


def _check_shapes(file: PlaceFile, short_lines: Sequence[int]) -> None:
    """Note where a row may have lost a cell, or vanished: in a blank line, or in a stray quote."""
    rows, width = file.loaded, len(file.header.cells)
    if short_lines and 2 * len(short_lines) <= len(rows):
        file.warn(f"{list_lines(short_lines)}: fewer cells than the rest; has a column slipped?")
    elif short_lines and not any(file.header.cells):
        file.warn(f"line {file.header.line}: more cells than the rest; has a column slipped?")
    gaps = [(above, line) for above, (line, _) in pairwise(rows) if line > above[0] + 1]
    for (line, cells), following in gaps:
        if any("\n" in cell and cell.count(file.separator) >= max(1, width - 1) for cell in cells):
            file.warn(f"lines {line} to {following - 1} are read as one row; check their quotes")
    if width == 1 and rows and any(file.header.cells) and rows[0][0] > file.header.line + 1:
        gaps.insert(0, ((file.header.line, []), rows[0][0]))
    is_double_spaced = len(gaps) >= max(2, len(rows) - 1)
    if width == 1 and gaps and not is_double_spaced:
        blank = [k for (line, _), following in gaps for k in range(line + 1, following)]
        file.warn(f"skipped the blank rows at {list_lines(blank)}")
