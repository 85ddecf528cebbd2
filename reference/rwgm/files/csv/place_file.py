"""A list of servers or of requests, opened: its header, its rows, and the role of each column."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from statistics import median_high
from typing import Literal

from rwgm.exact.errors import InputError, brief
from rwgm.files.csv import geojson, wkt
from rwgm.files.csv.header import Header, are_positions, has_headings
from rwgm.files.csv.label_columns import is_label_header, is_row, is_usual_heading, label_column
from rwgm.files.csv.layout import Sheet, find_sheet
from rwgm.files.csv.number_reader import is_blank, looks_numeric
from rwgm.files.csv.point_columns import (
    PointColumns,
    coordinate_columns,
    has_coordinates,
    unheaded_columns,
)
from rwgm.files.csv.rows import SAMPLE_ROWS, Row, column_cells, warn
from rwgm.machine.memory import POINT, SITE, VALUE, require_memory


@dataclass(frozen=True)
class PlaceOptions:
    """What the user's flags say about one list of places."""

    side: Literal["server", "request"]
    point_headings: Sequence[str] = ()
    are_inherited: bool = False  #: whether those are the servers', as the requests have no flag
    id_heading: str | None = None
    capacity_heading: str | None = None
    order_heading: str | None = None
    decimal_mark: str | None = None
    is_stream: bool = False  #: whether each row has to be answered before the next is read

    @property
    def point_flag(self) -> str:
        """The flag that names the point's columns in this list."""
        return "--columns" if self.side == "server" else "--request-columns"


class PlaceFile:
    """One list of servers or requests. Making it finds the header and chooses the columns.

    `labels` are those of the table or graph that the rows name, or None if they hold coordinates.
    `memory_in_use` is the bytes that a list read earlier needs, which count against the limit.
    """

    def __init__(
        self,
        lines: Iterator[str],
        name: str,
        options: PlaceOptions,
        labels: Collection[str] | None,
        memory_in_use: int = 0,
    ) -> None:
        self.name = name
        self.options = options
        self.labels = labels
        self.decimal_mark = options.decimal_mark
        self.row_word = "line"  #: what messages call a row
        self._geometry: PointColumns | None = None  # of a GeoJSON file
        sheet = self._find_sheet(lines)
        self.separator = sheet.separator
        self.loaded = list(islice(sheet.rows, 1 if options.is_stream else SAMPLE_ROWS))
        self.header = self._settle_header(sheet.header, sheet.rows)
        self.dimension = 1  #: the number of coordinates
        if labels is None:
            self.dimension = len(self._coordinate_columns(self.header).columns)
        while not options.is_stream and (more := list(islice(sheet.rows, SAMPLE_ROWS))):
            self.loaded += more
            require_memory(memory_in_use + self.memory_needed, f"{len(self.loaded):,} rows or more")
        self.unread = sheet.rows  #: those of a stream
        self.blank_columns: list[int] = []  #: that would have had a role
        self._choose_columns()

    def warn(self, text: str) -> None:
        """Give the user a note about this file."""
        warn(self.name, text)

    def _find_sheet(self, lines: Iterator[str]) -> Sheet:
        """The file's table, from CSV or from GeoJSON."""
        start = []
        for line in lines:
            start.append(line)
            if line.strip():
                break
        lines = chain(start, lines)
        if start and geojson.is_json(start[-1]):
            features = geojson.read_features("".join(lines))
            self.row_word = "feature"
            self.decimal_mark = self.decimal_mark or "."
            last = [len(features.headings) - 1]
            self._geometry = PointColumns(last, "geo" if features.are_degrees else "euclidean", "x")
            return Sheet(",", (0, features.headings), iter(features.rows))
        may_look_ahead = self.labels is None and not self.options.is_stream
        return find_sheet(
            lines,
            self.name,
            self._is_header,
            self._is_data,
            look_past_data=may_look_ahead,
            padded_titles=self.labels is not None,
        )

    def _has_usual_headings(self, cells: list[str]) -> bool:
        """Whether the line has usual headings for a label or for coordinates, whichever is due."""
        if self.labels is not None:
            return is_label_header(cells, self.labels)
        return has_coordinates(Header(cells))

    def _is_header(self, cells: list[str]) -> bool:
        """Whether the line has the headings that the user gave for the point, or usual ones."""
        names = self.options.point_headings
        if names and has_headings(cells, names):
            return True
        return (not names or are_positions(names)) and self._has_usual_headings(cells)

    def _is_data(self, cells: list[str]) -> bool:
        """Whether the line holds a point: a label, or else WKT, two numbers or only a number."""
        if self.labels is not None:
            names = self.options.point_headings
            return (not names or are_positions(names)) and any(c in self.labels for c in cells)
        numbers = sum(map(looks_numeric, cells))
        needed = 1 if len(self.options.point_headings) == 1 else min(2, sum(map(bool, cells)))
        return numbers >= needed or any(map(wkt.is_point, cells))

    def _settle_header(self, known: Row | None, unread: Iterator[Row]) -> Header:
        """The header: the line with known headings, or the first line unless that is a row."""
        if known and (self.labels is None or self._geometry):
            return Header(known[1], known[0])
        if known:
            self.loaded.insert(0, known)
        if not self.loaded:
            role = "latitude and longitude, x and y, or x" if self.labels is None else "a label"
            raise Header([]).missing_error(f"the point ({role})", self.options.point_flag)
        line, cells = self.loaded[0]
        if known or not self._is_data(cells):
            if len(self.loaded) == 1:
                self.loaded += islice(unread, 1)
            if self._can_head(Header(cells, line), self.loaded[1:]):
                del self.loaded[0]
                return Header(cells, line)
        usual_width = median_high(len(row) for _, row in self.loaded)
        return Header([""] * max(len(cells), usual_width), line)

    def _can_head(self, first: Header, below: list[Row]) -> bool:
        """Whether the first line is the header, and not a row that may have a slip in it."""
        cells, names = list(first.cells), self.options.point_headings
        if names and not are_positions(names) and not any(map(looks_numeric, names)):
            return True
        if self.labels is None:
            return self._can_head_coordinates(first)
        column = self._label_column(first, below)
        if is_row(cells, column, self.labels):
            return False
        is_doubtful = not is_usual_heading(cells[column]) and not first.named("id", "name")
        if is_doubtful or cells[column] in self.labels:
            self.warn(
                f"line {first.line} is taken for the header, and {brief(cells[column])} for a "
                f"heading; if it is one, {self.options.point_flag} can name it"
            )
        return True

    def _can_head_coordinates(self, first: Header) -> bool:
        """Whether a first line with unknown headings is the header of a list of coordinates."""
        cells, names, flag = first.cells, self.options.point_headings, self.options.point_flag
        if not are_positions(names):
            return not any(map(looks_numeric, cells)) and not all(map(is_blank, cells[-2:]))
        judged = [cells[k] for k in Header([""] * len(cells)).require_all(names, flag)]
        # One slip can spoil one number, so it takes two words to make a header.
        if len(judged) < 2 or any(looks_numeric(cell) or is_blank(cell) for cell in judged):
            return False
        self.warn(
            f"line {first.line} is taken for the header; if it is one, {flag} can use its names"
        )
        return True

    def _point_headings(self, header: Header) -> Sequence[str]:
        """The point's columns as a flag gives them. The servers' positions yield to usual names."""
        names = self.options.point_headings
        is_loose = self.options.are_inherited and (self._geometry or are_positions(names))
        if is_loose and not has_headings(list(header.cells), names):
            return () if self._has_usual_headings(list(header.cells)) else names
        return names

    def _label_column(self, header: Header, rows: list[Row]) -> int:
        """The column of labels, if this is the header."""
        names, flag = self._point_headings(header), self.options.point_flag
        if len(names) > 1:
            raise InputError(f"{flag}: a label is one column, not {len(names)}")
        if names:
            return header.require(names[0], flag)
        capacity = self._capacity_column(header)
        others = [k for k in range(len(header.cells)) if k != capacity]
        return label_column(header, flag, rows[:SAMPLE_ROWS], self.labels or (), others)

    def _capacity_column(self, header: Header) -> int | None:
        """The column of the servers' capacities, if this is the header."""
        if self.options.side == "request":
            return None
        return header.optional("capacity", self.options.capacity_heading, "--capacity-column")

    def _coordinate_columns(self, header: Header) -> PointColumns:
        """The columns of the coordinates, if this is the header."""
        names, flag = self._point_headings(header), self.options.point_flag
        if self._geometry and not names:
            return self._geometry
        if not any(header.cells) and not names:
            return unheaded_columns(header, self.loaded[:SAMPLE_ROWS], flag)
        found = coordinate_columns(header, names, flag)
        if found is None:
            raise header.missing_error("the point (latitude and longitude, x and y, or x)", flag)
        return found

    def _is_blank_column(self, column: int) -> bool:
        """Whether the file has rows, and none of those loaded has a value in this column."""
        cells = (row[column] if column < len(row) else "" for _, row in self.loaded)
        return bool(self.loaded) and all(map(is_blank, cells))

    def _without_blank_columns(self, chosen: PointColumns) -> PointColumns:
        """The point's columns, once a blank z, or a wholly blank set of them, is set aside."""
        blank = [k for k in chosen.columns if self._is_blank_column(k)]
        if not blank or self.options.point_headings or self._geometry:
            return chosen
        if blank not in (list(chosen.columns), list(chosen.columns[2:])):
            return chosen
        rest = ["" if k in blank else cell for k, cell in enumerate(self.header.cells)]
        other = coordinate_columns(Header(rest, self.header.line), (), self.options.point_flag)
        if other is None:
            return chosen
        self.blank_columns += blank
        return other

    def _choose_columns(self) -> None:
        """Decide which columns hold the point, the capacity, the id and the time of arrival."""
        header, options = self.header, self.options
        self.id_column = header.optional("id", options.id_heading, f"--{options.side}-id")
        self.capacity_column = self._capacity_column(header)
        if self.labels is None:
            self.point_columns = self._without_blank_columns(self._coordinate_columns(header))
        else:
            self.point_columns = PointColumns([self._label_column(header, self.loaded)], "line")
        columns = self.point_columns.columns
        first_is_unused = 0 not in [*columns, self.capacity_column, *self.blank_columns]
        if self.id_column is None and (self.labels is not None or first_is_unused):
            self.id_column = 0
        capacity = self.capacity_column
        if (
            capacity is not None
            and not options.capacity_heading
            and self._is_blank_column(capacity)
        ):
            self.blank_columns.append(capacity)
            self.capacity_column = None

        self.order_columns: list[int] = []
        if name := options.order_heading:
            names = [name] if name in header.cells else [n.strip() for n in name.split(",")]
            self.order_columns = header.require_all(names, "--order-by")

        sample = column_cells(self.loaded[:SAMPLE_ROWS], columns[0])
        is_geometry = self.point_columns is self._geometry
        may_be_wkt = self.labels is None and len(columns) == 1
        self.is_wkt = may_be_wkt and (is_geometry or any(map(wkt.is_point, sample)))
        self.dimension = wkt.usual_dimension(sample) if self.is_wkt else len(columns)
        if self.is_wkt and not is_geometry:
            self.point_columns = replace(self.point_columns, kind="euclidean", first_axis="x")

    @property
    def memory_needed(self) -> int:
        """A forecast of the memory that a run needs for these rows. Unused cells are only text."""
        base = SITE if self.options.side == "server" else POINT
        unused_cells = max(0, len(self.header.cells) - self.dimension)
        return len(self.loaded) * (base + VALUE * self.dimension + VALUE // 4 * unused_cells)

    @property
    def used_headings(self) -> dict[str, list[str]]:
        """The headings of the columns that are read, by their role."""
        roles = {
            "point": self.point_columns.columns,
            "id": [self.id_column],
            "capacity": [self.capacity_column],
            "order": self.order_columns,
        }
        named = {
            role: [self.header.name(k) for k in columns if k is not None]
            for role, columns in roles.items()
        }
        return {role: names for role, names in named.items() if names}
