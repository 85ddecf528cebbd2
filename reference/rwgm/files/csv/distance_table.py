"""A table of distances from CSV, as people, pandas, R and NumPy write it."""

from collections.abc import Iterator
from typing import Any

from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.files.csv.number_reader import Numerals, is_blank, looks_numeric
from rwgm.files.csv.sheet import SEPARATORS, Row, rows, split, warn, without_padding
from rwgm.files.csv.table_labels import TITLES, Grid, are_numbers, find_grid
from rwgm.metrics.table import MAX_ROWS, Table


def _separator(line: str) -> str | None:
    """A label may hold another separator, so one that leaves numbers after it comes first."""
    ways = {s: cells for s in SEPARATORS if len(cells := split(line, s)) > 1}
    return max(ways, key=lambda s: are_numbers(ways[s][1:]), default=None)


def _is_too_wide(line: str) -> bool:
    """One cell more than the limit may be a label, unless the row begins on the diagonal."""
    cells = without_padding(split(line, _separator(line) or " "))
    on_diagonal = [looks_numeric(cell) and not cell.strip("0.e+") for cell in cells[:2]]
    return len(cells) > MAX_ROWS + (on_diagonal != [True, False])


def _cells(source: Iterator[str]) -> tuple[list[Row], str]:
    """The rows and their separator. A table past the limit is not read to its end."""
    text, filled = [], []
    for line in source:
        text.append(line)
        if line.strip(" \r\n" + SEPARATORS):
            filled.append(line)
            if len(filled) > MAX_ROWS + TITLES + 1 or (len(filled) <= 3 and _is_too_wide(line)):
                raise LimitError(
                    f"line {len(text)}: the table is past the limit of {MAX_ROWS:,} rows"
                )
    if not (separator := next(filter(None, map(_separator, filled[:-3:-1])), None)):
        text, separator = [line.removeprefix("#") for line in text], " "
    return [(line, without_padding(cells)) for line, cells in rows(text, separator, 1)], separator


def _fill(grid: Grid) -> None:
    """Write zeros on a blank diagonal, and in a triangle that is blank throughout."""
    n = len(grid.labels)
    has_lower = any(not is_blank(x) for i, (_, row) in enumerate(grid.body) for x in row[:i])
    has_upper = any(not is_blank(x) for i, (_, row) in enumerate(grid.body) for x in row[i + 1 :])
    for i, (line, cells) in enumerate(grid.body):
        least = n if has_upper and i < n - 1 else i * has_lower  # padding has been taken off
        if not least <= len(cells) <= n:
            raise InputError(f"line {line}: ragged: {len(cells)} distances, {n} labels")
        cells += [""] * (n - len(cells))
        if is_blank(cells[i]):
            cells[i] = "0"
        if not has_upper:
            cells[i + 1 :] = ["0"] * (n - i - 1)
        elif not has_lower:
            cells[:i] = ["0"] * i


def read_table(
    source: Iterator[str], name: str, mark: str | None, *, repair: bool
) -> tuple[Table, dict[str, list[str]]]:
    """The table, and the sides that its labels were taken from. With none, rows are 0, 1, …."""
    from rwgm.metrics.integers import from_ratios  # loads NumPy

    found, separator = _cells(source)
    grid, titles = find_grid(found)
    for line, cells in titles:
        warn(name, f"line {line} is taken for a title: {brief(next(filter(None, cells)))}")
    del found
    _fill(grid)
    numerals = Numerals(separator, mark, (cell for _, cells in grid.body for cell in cells))
    exact_rows: list[Any] = []
    for line, cells in grid.body:
        with at(f"line {line}"):
            exact_rows.append(from_ratios([*map(numerals.ratio, cells)]))
        cells.clear()  # the text takes most of the memory
    return Table(exact_rows, grid.labels, repair=repair), {"labels": grid.sides}
