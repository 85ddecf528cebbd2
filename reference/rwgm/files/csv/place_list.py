"""The places in a list of servers or requests. A *place* is one row: an id, a point, a capacity.

A row is *incomplete* if it has no point, or one that cannot be. That is an error, unless the user
asks to skip such rows; they are then listed.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

from rwgm.exact.errors import InputError, at, brief
from rwgm.files.csv import wkt
from rwgm.files.csv.number_reader import BLANK, INFINITE, NumberReader, is_blank
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.rows import Row, list_lines, padded_cells
from rwgm.paper.metric import Point

_NO_COORDINATE = BLANK | INFINITE


class Place(NamedTuple):
    """One row of a list of servers or requests."""

    id: str
    point: Point
    capacity: int  #: how many servers stand there
    line: int = 0  #: of its file


class ImpossiblePoint(InputError):
    """The coordinates are numbers, but name no point of the metric."""


class PlaceReader:
    """Turns a file's rows into places. `make_point` is given a label or exact coordinates."""

    def __init__(
        self, file: PlaceFile, make_point: Callable[[Any], Point], *, skip_incomplete: bool
    ) -> None:
        self._file = file
        self._columns = file.point_columns.columns
        self._make_point = make_point
        self._skip_incomplete = skip_incomplete
        self._rows = chain(file.loaded, file.unread)
        self.skipped: list[int] = []  #: the lines of the incomplete rows
        self.rows: list[Row] = []  #: of the places so far, each as wide as the header
        self.short_lines: list[int] = []  #: those of them that had fewer cells than the header
        self.srid: str | None = None  #: the coordinate system, if WKT points name one
        coordinates: Iterable[str] = ()  # the cells that may show the decimal mark
        if file.labels is None and not file.is_wkt:
            columns = file.point_columns.columns
            coordinates = (cells[k] for _, cells in file.loaded for k in columns if k < len(cells))
        self._numbers = NumberReader(file.separator, file.decimal_mark, coordinates, file.warn)

    def places(self, *, capacities: bool) -> Iterator[Place]:
        """Yield each row as a place. Without `capacities`, each has capacity 1."""
        file = self._file
        width = len(file.header.cells)
        capacity_column = file.capacity_column if capacities else None
        impossible: list[InputError] = []
        for index, row in enumerate(self._rows):
            line, cells = row
            if len(cells) != width:
                if len(cells) < width:
                    self.short_lines.append(line)
                cells = padded_cells(row, width)
                row = line, cells
            values = self._point_cells(cells)
            if values is None or (file.order_columns and self._lacks_time(cells)):
                if not self._skip_incomplete:
                    raise self._incomplete_error(row)
                self.skipped.append(line)
                continue
            try:
                if file.blank_columns:
                    self._require_still_blank(cells)
                point = self._make_point(self._label_or_coordinates(values))
                capacity = 1 if capacity_column is None else self._capacity(cells[capacity_column])
            except InputError as error:
                placed = InputError(f"{file.row_word} {line}: {error}")
                if line == file.header.line and not any(file.header.cells):
                    flag = file.options.point_flag
                    placed = InputError(
                        f"{placed}; if this is the header, give its names to {flag}"
                    )
                if not isinstance(error, ImpossiblePoint):
                    raise placed from None
                if not self._skip_incomplete:
                    raise InputError(f"{placed}; --skip-incomplete leaves such rows out") from None
                impossible.append(placed)
                self.skipped.append(line)
                continue
            self.rows.append(row)
            name = str(index) if file.id_column is None else cells[file.id_column]
            yield Place(name, point, capacity, line)
        if len(impossible) > len(self.rows):
            raise InputError(f"{impossible[0]}; most rows are so, which is too many to skip")

    def list_skipped(self) -> None:
        """Tell the user which rows were skipped, if any were."""
        if self.skipped:
            lines = list_lines(sorted(self.skipped), self._file.row_word)
            self._file.warn(f"skipped the incomplete rows at {lines}")

    def _point_cells(self, cells: list[str]) -> list[str] | None:
        """The cells of a row that hold its point, or None if one of them has no value."""
        values = [cells[k] for k in self._columns]
        labels = self._file.labels
        if labels is not None:
            return values if values[0] in labels or values[0].lower() not in BLANK else None
        if self._file.is_wkt and wkt.is_empty(values[0]):
            return None
        missing = _NO_COORDINATE if self._skip_incomplete else BLANK
        return values if missing.isdisjoint(map(str.lower, values)) else None

    def _lacks_time(self, cells: list[str]) -> bool:
        """Whether the row has no value in a column that it is to be ordered by."""
        return any(is_blank(cells[k]) for k in self._file.order_columns)

    def _require_still_blank(self, cells: list[str]) -> None:
        """Refuse a value in a column that was set aside, as a stream's later row may have."""
        for column in self._file.blank_columns:
            if not is_blank(cells[column]):
                name = brief(self._file.header.name(column))
                raise InputError(f"{name} has a value here, but had none in the first row")

    def _label_or_coordinates(self, point_cells: list[str]) -> str | tuple[Fraction, ...]:
        """The label, or the exact numbers, in the cells of a point."""
        if self._file.labels is not None:
            return point_cells[0]
        if not self._file.is_wkt:
            return tuple(map(self._numbers.read, point_cells))
        srid = wkt.srid(point_cells[0])
        if srid and self.srid and srid != self.srid:
            raise InputError(
                f"the point has SRID={srid}, but one read before it has SRID={self.srid}; "
                "transform them to one coordinate system"
            )
        self.srid = self.srid or srid
        return wkt.coordinates(point_cells[0])

    def _capacity(self, cell: str) -> int:
        """The number of servers that the cell states, which must be whole and 0 or more."""
        with at("capacity"):
            count = self._numbers.read(cell)
            if count.denominator != 1 or count < 0:
                raise InputError(f"{brief(cell)} is not a whole number, 0 or more")
        return int(count)

    def _incomplete_error(self, row: Row) -> InputError:
        """The error for a row with no point or no time. But in a stream, later ones are listed."""
        file = self._file
        lines = [row[0]]
        lacking = "time" if self._point_cells(row[1]) else "coordinates"
        if lacking != "time" and not file.options.is_stream:
            padding = [""] * len(file.header.cells)
            lines += [k for k, cells in self._rows if self._point_cells(cells + padding) is None]
        if lacking != "time" and file.labels is not None:
            lacking = "label"
        return InputError(
            f"{list_lines(lines, file.row_word)}: no {lacking}; "
            "--skip-incomplete leaves such rows out"
        )
