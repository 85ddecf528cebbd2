"""The order in which requests arrive, from the columns that --order-by names."""

from collections.abc import Sequence
from fractions import Fraction

from rwgm.exact.errors import InputError, at, brief
from rwgm.files.csv import times
from rwgm.files.csv.number_reader import NumberReader, looks_numeric
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.rows import SAMPLE_ROWS, Row


def holds_times(cells: Sequence[str]) -> bool:
    """Whether the column is one of dates or times of day: at least half of its first cells are."""
    sample = cells[:SAMPLE_ROWS]
    return 2 * sum(map(times.is_time, sample)) >= len(sample)


def column_readings(
    file: PlaceFile, rows: Sequence[Row], column: int
) -> dict[str, Sequence[Fraction | int]]:
    """Each way to read the column in these rows, with the values that it gives, to be sorted by."""
    cells = [row[column] for _, row in rows]
    places = [f"{file.row_word} {line}" for line, _ in rows]
    if holds_times(cells):
        return dict(times.readings(cells, places))
    numbers = NumberReader(file.separator, file.decimal_mark, cells)
    values: list[Fraction] = []
    try:
        values += map(numbers.read, cells)  # on an error, it holds those before the bad one
    except InputError as error:
        cell = cells[len(values)]
        cause = (
            str(error)
            if looks_numeric(cell)
            else f"{brief(cell)} is no number, and {times.NO_TIME}"
        )
        raise InputError(f"{places[len(values)]}: {cause}") from None
    return {"as numbers": values}


def _sort_keys(file: PlaceFile, rows: Sequence[Row], column: int) -> Sequence[Fraction | int]:
    """The column's values in these rows. Dates that can be read in two ways are refused."""
    found = column_readings(file, rows, column)
    distinct = {cells[column]: line for line, cells in reversed(rows)}
    doubtful = next((cell for cell in reversed(distinct) if times.has_two_readings(cell)), None)
    if doubtful:
        place = f"{file.row_word} {distinct[doubtful]}"
        if len(found) > 1:
            raise InputError(
                f"{place}: {brief(doubtful)} can be read {' or '.join(found)}, and no other date "
                "tells which; write the dates as 2024-03-01"
            )
        file.warn(f"{place}: {brief(doubtful)} is read {next(iter(found))}, as other dates must be")
    return next(iter(found.values()))


def arrival_order(file: PlaceFile, rows: Sequence[Row]) -> list[int]:
    """The positions of the rows, sorted by the file's columns of time. Ties keep their order."""
    if not rows:
        return []
    with at("--order-by"):
        keys = list(zip(*(_sort_keys(file, rows, k) for k in file.order_columns), strict=True))
    return sorted(range(len(rows)), key=keys.__getitem__)
