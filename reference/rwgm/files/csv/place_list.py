"""A list of servers or of requests from a CSV file.

A *place* is one row of it: an id, a point and a capacity. The point is a label in a network, or
coordinates, which may all stand in one cell as WKT ("well-known text"): `POINT (x y)`.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal, NamedTuple, NoReturn

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.memory import POINT, SITE, VALUE, require_memory
from rwgm.exact.numbers import exact
from rwgm.files.csv.header import Header, simplified
from rwgm.files.csv.number_reader import BLANK, NumberReader
from rwgm.files.csv.opening import display_name
from rwgm.files.csv.point_columns import (
    LABEL_HEADINGS,
    PointColumns,
    coordinate_columns,
    label_column,
)
from rwgm.files.csv.rows import SAMPLE_ROWS, NoHeader, find_header, padded_cells, warn
from rwgm.files.text import STANDARD_INPUT
from rwgm.paper.metric import Metric, Point

_WKT = re.compile(r"(?:SRID=\d+;)?POINT ?Z? ?(?:\((?P<numbers>.*)\)|EMPTY)", re.IGNORECASE)
_MAX_LISTED = 20


@dataclass(frozen=True)
class PlaceOptions:
    """What the user's flags say about one list of places."""

    side: Literal["server", "request"]
    point_headings: Sequence[str] = ()
    id_heading: str | None = None
    capacity_heading: str | None = None
    decimal_mark: str | None = None
    skip_incomplete: bool = False

    @property
    def point_flag(self) -> str:
        """The flag that names the point's columns in this list."""
        return "--columns" if self.side == "server" else "--request-columns"


class Place(NamedTuple):
    """One row of a list of servers or requests."""

    id: str
    point: Point
    capacity: int  #: how many servers stand there


class PlaceReader:
    """Reads one list of servers or requests. Making it finds the header and chooses the columns.

    `network` is the table or graph whose labels the rows name, or None if they hold coordinates.
    `memory_in_use` is the bytes that a list read earlier needs, which count against the limit.
    """

    def __init__(
        self,
        lines: Iterator[str],
        path: Path,
        options: PlaceOptions,
        network: Metric | None,
        memory_in_use: int = 0,
    ) -> None:
        self._file_name = display_name(path)
        self._is_stream = path == STANDARD_INPUT
        self._options = options
        self._network = network

        sheet = find_header(lines, self._file_name, self._is_header, self._is_data)
        if isinstance(sheet, NoHeader):
            self._refuse_header(Header(sheet.likeliest))
        # A stream's first row has to be answered before its second is read.
        loaded = list(islice(sheet.rows, 1 if self._is_stream else SAMPLE_ROWS))
        self._sample = [cells for _, cells in loaded]
        self._header = Header(sheet.header or [""] * len(self._sample[0]))
        self._choose_columns()

        row_bytes = self._bytes_per_row()
        while not self._is_stream and (more := list(islice(sheet.rows, SAMPLE_ROWS))):
            loaded += more
            require_memory(memory_in_use + row_bytes * len(loaded), f"{len(loaded):,} rows or more")
        self.memory_needed = row_bytes * len(loaded)
        self._rows = chain(loaded, sheet.rows)

        coordinates: Iterable[str] = ()  # the cells that may show the decimal mark
        if not network and not self._is_wkt:
            columns = self.point_columns.columns
            coordinates = (cells[k] for _, cells in loaded for k in columns if k < len(cells))
        self._numbers = NumberReader(sheet.separator, options.decimal_mark, coordinates)

    def _is_label(self, cell: str) -> bool:
        """Whether there is a graph or a distance table, and the cell names a point of it."""
        try:
            return self._network is not None and self._network.point(cell) is not None
        except InputError:
            return False

    def _is_header(self, cells: list[str]) -> bool:
        """Whether the row has the headings that the user gave for the point, or else usual ones."""
        header = Header(cells)
        if names := self._options.point_headings:
            return all(name in cells or header.named(simplified(name)) for name in names)
        if self._network:
            return bool(header.named(*LABEL_HEADINGS, "name", "id"))
        return coordinate_columns(header, (), self._options.point_flag) is not None

    def _is_data(self, cells: list[str]) -> bool:
        """Whether the row holds a label, so that the list may start here with no usual header."""
        return not self._options.point_headings and any(map(self._is_label, cells))

    def _refuse_header(self, likeliest: Header) -> NoReturn:
        """Raise the error that says what the line most like a header lacks."""
        flag = self._options.point_flag
        if likeliest.cells:
            for name in self._options.point_headings:
                likeliest.require(name, flag)
        if self._network:
            raise likeliest.missing_error("the label", flag)
        raise likeliest.missing_error("the point (latitude and longitude, x and y, or x)", flag)

    def _choose_columns(self) -> None:
        """Decide which columns hold the id, the capacity and the point, and the dimension."""
        options = self._options
        self._id_column = self._optional_column("id", options.id_heading, f"--{options.side}-id")
        self._capacity_column = None
        if options.side == "server":
            self._capacity_column = self._optional_column(
                "capacity", options.capacity_heading, "--capacity-column"
            )
        self.point_columns = self._find_point_columns()
        columns = self.point_columns.columns
        first_is_unused = 0 not in [*columns, self._capacity_column]
        if self._id_column is None and (self._network or first_is_unused):
            self._id_column = 0

        wkt = None if self._network or len(columns) > 1 else self._first_wkt(columns[0])
        self._is_wkt = wkt is not None
        self.dimension = len(columns) if wkt is None else len(wkt.split())
        if self._is_wkt:
            self.point_columns = PointColumns(columns, "euclidean", "x")

    def _optional_column(self, role: str, heading: str | None, flag: str) -> int | None:
        """The column headed `heading` if that is given; else the one headed `role`, or None if none
        is.
        """
        if heading:
            return self._header.require(heading, flag)
        return self._header.choose(f"the {role}", flag, self._header.named(role))

    def _find_point_columns(self) -> PointColumns:
        """The columns of the coordinates, or with a graph or distance table the one column of
        labels.
        """
        names = self._options.point_headings
        flag = self._options.point_flag
        if not self._network:
            found = coordinate_columns(self._header, names, flag)
            assert found  # or it would not have been taken for the header
            return found
        if len(names) > 1:
            raise InputError(f"{flag}: a label is one column, not {len(names)}")
        if names:
            column = self._header.require(names[0], flag)
        else:
            column = label_column(self._header, flag, self._holds_labels, self._capacity_column)
        return PointColumns([column], "line")

    def _sampled_cells(self, column: int) -> Iterator[str]:
        """The column's cells in the first rows of the file."""
        return (cells[column] for cells in self._sample if column < len(cells))

    def _holds_labels(self, column: int) -> bool:
        """Whether at least half of the first rows have a label of the network in this column.

        Half will do, so that a slip in the right column does not hand the choice to another.
        """
        labels = sum(map(self._is_label, self._sampled_cells(column)))
        return 2 * labels >= len(self._sample) > 0

    def _first_wkt(self, column: int) -> str | None:
        """The text in the brackets of the column's first `POINT (x y)`; None if none is sampled."""
        matches = map(_WKT.fullmatch, self._sampled_cells(column))
        return next((found["numbers"] for found in matches if found and found["numbers"]), None)

    def _bytes_per_row(self) -> int:
        """A forecast of the memory that a run needs for each row. Unused cells are only text."""
        unused_cells = max(0, len(self._header.cells) - self.dimension)
        base = SITE if self._options.side == "server" else POINT
        return base + VALUE * self.dimension + VALUE // 4 * unused_cells

    @property
    def used_headings(self) -> dict[str, list[str]]:
        """The headings of the columns that are read, by their role: point, id and capacity."""
        used = {"point": [self._header.name(k) for k in self.point_columns.columns]}
        for role, column in ("id", self._id_column), ("capacity", self._capacity_column):
            if column is not None:
                used[role] = [self._header.name(column)]
        return used

    def read(self, make_point: Callable[[Any], Point], *, capacities: bool) -> Iterator[Place]:
        """Yield each row as a place. `make_point` is given its label or its exact coordinates.

        Without `capacities`, or with no column for them, each place has capacity 1.
        """
        width = len(self._header.cells)
        capacity_column = self._capacity_column if capacities else None
        if capacities and capacity_column is None:
            self._warn_of_unused_capacity()
        skipped: list[int] = []
        try:
            for index, row in enumerate(self._rows):
                line, cells = row
                if len(cells) != width:
                    cells = padded_cells(row, width)
                values = self._point_cells(cells)
                if values is None:
                    if not self._options.skip_incomplete:
                        raise self._incomplete_error(line)
                    skipped.append(line)
                    continue
                try:
                    point = make_point(values[0] if self._network else self._coordinates(values))
                    capacity = 1
                    if capacity_column is not None:
                        capacity = self._read_capacity(cells[capacity_column])
                except InputError as error:
                    raise InputError(f"line {line}: {error}") from None
                name = str(index) if self._id_column is None else cells[self._id_column]
                yield Place(name, point, capacity)
        finally:
            if skipped:
                warn(self._file_name, f"skipped the incomplete rows at {_list_lines(skipped)}")

    def _warn_of_unused_capacity(self) -> None:
        """Warn of headings such as "bed capacity", which are not read unless a flag names them."""
        if columns := self._header.mentioning("capacity", camel_case=True):
            headings = self._header.listed(columns)
            warn(self._file_name, f"{headings} is not used; see --capacity-column")

    def _point_cells(self, cells: list[str]) -> list[str] | None:
        """The cells of a row that hold its point, or None if one of them is blank."""
        values = [cells[k] for k in self.point_columns.columns]
        if self._network:
            return values if values[0] else None  # "NA" may well be a label
        if self._is_wkt and values[0].lower().endswith("empty"):
            return None
        return values if BLANK.isdisjoint(map(str.lower, values)) else None

    def _coordinates(self, point_cells: list[str]) -> tuple[Fraction, ...]:
        """The exact numbers in the cells of a point."""
        if not self._is_wkt:
            return tuple(map(self._numbers.read, point_cells))
        found = _WKT.fullmatch(point_cells[0])
        if not found:
            raise InputError(f"{brief(point_cells[0])} is not a POINT (x y)")
        return tuple(map(exact, found["numbers"].split()))

    def _read_capacity(self, cell: str) -> int:
        """The number of servers that the cell states, which must be whole and 0 or more."""
        with at("capacity"):
            count = self._numbers.read(cell)
            if count.denominator != 1 or count < 0:
                raise InputError(f"{brief(cell)} is not a whole number, 0 or more")
        return int(count)

    def _incomplete_error(self, first_line: int) -> InputError:
        """The error for a row with no point. Except in a stream, it lists the later ones too."""
        lines = [first_line]
        if not self._is_stream:
            padding = [""] * len(self._header.cells)
            lines += [k for k, cells in self._rows if self._point_cells(cells + padding) is None]
        what = "label" if self._network else "coordinates"
        return InputError(
            f"{_list_lines(lines)}: no {what}; --skip-incomplete leaves such rows out"
        )


def _list_lines(numbers: list[int]) -> str:
    """Line numbers in words, such as "line 4" or "lines 4, 7". A long list is cut."""
    noun = "lines" if len(numbers) > 1 else "line"
    text = f"{noun} {', '.join(map(str, numbers[:_MAX_LISTED]))}"
    if len(numbers) > _MAX_LISTED:
        text += f" and {len(numbers) - _MAX_LISTED:,} more"
    return text
