"""Notes on one list of servers or requests: columns that are ignored, and rows that are no data."""

import re
from collections.abc import Sequence
from contextlib import suppress
from difflib import get_close_matches
from fractions import Fraction
from itertools import pairwise

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv.header import simplified, words
from rwgm.files.csv.label_columns import PLACE_WORDS, holds_labels, nearly_holds_labels
from rwgm.files.csv.number_reader import NumberReader, looks_numeric
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.plausibility.arrivals import check_arrivals
from rwgm.files.csv.rows import SAMPLE_ROWS, Row, column_cells, list_lines

_AMOUNT_WORDS = (
    "demand",
    "supply",
    "quantity",
    "qty",
    "capacity",
    "passengers",
    "seats",
    "stock",
    "available",
)
#: These say how many only as a whole heading: `incident_count` tells of the past.
_AMOUNTS = (
    *("count", "amount", "units", "n", "num", "cap", "load", "weight", "multiplicity", "orders"),
    *("requests", "servers", "vehicles", "beds", "docks", "slots", "passenger count"),
)
_SUMMARY_WORDS = {"total", "totals", "subtotal", "sum", "average", "mean", "gesamt", "summe"}


def check_places(
    file: PlaceFile, rows: Sequence[Row], short_lines: Sequence[int], *, has_capacities: bool
) -> None:
    """Give the notes on a list, of which these rows were used.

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
        check_arrivals(file, rows, unused)
    if file.labels is not None and not file.options.point_headings:
        _check_other_labels(file, rows[:SAMPLE_ROWS], unused)
    elif not file.options.point_headings and not file.is_wkt:
        _check_other_coordinates(file, rows[:SAMPLE_ROWS], unused)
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


def _check_other_labels(file: PlaceFile, sample: Sequence[Row], unused: list[int]) -> None:
    """Note another column that holds labels too, and so could be the place."""
    header, labels = file.header, file.labels or ()
    (chosen,) = file.point_columns.columns
    is_chosen_by_name = not PLACE_WORDS.isdisjoint(words(header.cells[chosen]))
    is_chosen_by_numbers = not is_chosen_by_name and looks_numeric(sample[0][1][chosen])

    def could_be_the_place(column: int) -> bool:
        cells = column_cells(sample, column)
        if cells == column_cells(sample, chosen) or column in header.named("id"):
            return False
        is_named_so = not PLACE_WORDS.isdisjoint(words(header.cells[column]))
        if any(map(looks_numeric, cells)):
            # Small numbers are labels by chance, which may also be how the chosen column won.
            if is_named_so and is_chosen_by_numbers:
                return True
            if not is_named_so and not is_chosen_by_numbers:
                return False
        if is_named_so or is_chosen_by_numbers:
            return nearly_holds_labels(sample, column, labels)
        return holds_labels(sample, column, labels)

    if others := list(filter(could_be_the_place, unused)):
        file.warn(
            f"the places are taken from {header.listed([chosen])}, but {header.listed(others)} "
            f"could hold places too; choose with {file.options.point_flag}"
        )


def _check_other_coordinates(file: PlaceFile, sample: Sequence[Row], unused: list[int]) -> None:
    """Note a second pair of the same kind of coordinates, or a second axis beside a line's."""
    kind = file.point_columns.kind
    axes = {
        "geo": "lat(itude)?|lon(g|gitude)?|lng",
        "euclidean": r"[xy]\d*",
        "line": r"y+\d*|(east|north)ing",
    }
    others = [
        k
        for k in unused
        if any(re.fullmatch(axes[kind], w) for w in words(file.header.cells[k]))
        if any(map(looks_numeric, column_cells(sample, k)))
    ]
    if len(others) >= (1 if kind == "line" else 2):
        file.warn(
            f"the points are taken from {file.header.listed(file.point_columns.columns)}, but "
            f"{file.header.listed(others)} could be coordinates too; "
            f"choose with {file.options.point_flag}"
        )


def _is_sum_of_the_others(file: PlaceFile, rows: Sequence[Row]) -> bool:
    """Whether the last row has the sums of the others in all used columns, beyond chance."""
    columns = [k for k in (*file.point_columns.columns, file.capacity_column) if k is not None]
    if len(columns) < 2 or not 7 - len(columns) <= len(rows) <= SAMPLE_ROWS:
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
