"""A table of distances from CSV, as people, pandas, R and NumPy write it."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from rwgm.exact.errors import InputError, LimitError, at
from rwgm.files.csv.layout import warn_of_title
from rwgm.files.csv.number_reader import INFINITE, NumberReader, is_blank, looks_numeric
from rwgm.files.csv.rows import (
    MAX_TITLES,
    SEPARATORS,
    Row,
    read_rows,
    split_line,
    warn,
    without_padding,
)
from rwgm.files.csv.table_labels import LabelledRows, are_numbers, find_table
from rwgm.metrics.table import MAX_ROWS, Table


def read_table(
    lines: Iterator[str], file_name: str, decimal_mark: str | None, *, repair: bool
) -> tuple[Table, dict[str, list[str]]]:
    """Read a CSV table of distances. Return it and {"labels": where they were: "top", "left"}.

    With no labels, the points are "0", "1", …. `repair` is as in `Table`.
    """
    from rwgm.metrics.integers import from_ratios  # loads NumPy

    rows, separator = _rows_and_separator(lines)
    table, titles = find_table(rows)
    del rows
    for line, cells in titles:
        warn_of_title(file_name, line, next(cell for cell in cells if cell))
    _fill_blanks(table)
    all_cells = (cell for _, cells in table.rows for cell in cells)
    numbers = NumberReader(separator, decimal_mark, all_cells, partial(warn, file_name))
    exact_rows: list[Any] = []
    for line, cells in table.rows:
        with at(f"line {line}"):
            exact_rows.append(from_ratios(list(map(numbers.read_ratio, cells))))
        cells.clear()  # the text takes most of the memory
    return Table(exact_rows, table.labels, repair=repair), {"labels": table.sides}


def _rows_and_separator(lines: Iterator[str]) -> tuple[list[Row], str]:
    """The file's rows without their padding, and the separator, as its last two rows show it.

    A table past the limit is refused before it is read to its end.
    """
    text = []
    not_blank = []
    for line in lines:
        text.append(line)
        if line.strip(" \r\n" + SEPARATORS):
            not_blank.append(line)
            is_too_long = len(not_blank) > MAX_TITLES + 1 + MAX_ROWS
            if is_too_long or (len(not_blank) <= 3 and _is_too_wide(line)):
                raise LimitError(
                    f"line {len(text)}: the table is past the limit of {MAX_ROWS:,} rows"
                )
    separator = next(filter(None, map(_separator_in, reversed(not_blank[-2:]))), None)
    if separator is None:
        separator = " "
        text = [line.removeprefix("#") for line in text]  # NumPy writes the header as a comment
    rows = [(line, without_padding(cells)) for line, cells in read_rows(text, separator, 1)]
    return rows, separator


def _separator_in(line: str) -> str | None:
    """The separator that splits this row of a table, or None if no usual one does.

    A label may hold another separator, so one that leaves numbers after the label is preferred.
    """
    cells = {separator: split_line(line, separator) for separator in SEPARATORS}
    splitting = [separator for separator in SEPARATORS if len(cells[separator]) > 1]
    return max(splitting, key=lambda separator: are_numbers(cells[separator][1:]), default=None)


def _is_too_wide(line: str) -> bool:
    """Whether the row has more distances than the limit. Its first cell may be a label."""
    cells = without_padding(split_line(line, _separator_in(line) or " "))
    are_zero = [looks_numeric(cell) and not cell.strip("0.e+") for cell in cells[:2]]
    starts_on_diagonal = are_zero == [True, False]  # and so has no label
    return len(cells) > (MAX_ROWS if starts_on_diagonal else MAX_ROWS + 1)


def _fill_blanks(table: LabelledRows) -> None:
    """Write zeros on a blank or infinite diagonal, and in a triangle that is blank throughout.

    A row that is too long, or too short for the triangles that are filled in, is refused.
    """
    n = len(table.labels)
    rows = [cells for _, cells in table.rows]
    has_lower = any(not is_blank(cell) for i, row in enumerate(rows) for cell in row[:i])
    has_upper = any(not is_blank(cell) for i, row in enumerate(rows) for cell in row[i + 1 :])
    for i, (line, cells) in enumerate(table.rows):
        if has_upper and i < n - 1:
            fewest = n
        elif has_lower:
            fewest = i  # a blank diagonal has gone with the padding
        else:
            fewest = 0
        if not fewest <= len(cells) <= n:
            raise InputError(f"line {line}: ragged: {len(cells)} distances, {n} labels")
        cells += [""] * (n - len(cells))
        if is_blank(cells[i]) or cells[i].lower() in INFINITE:
            cells[i] = "0"
        if not has_upper:
            cells[i + 1 :] = ["0"] * (n - i - 1)
        elif not has_lower:
            cells[:i] = ["0"] * i
