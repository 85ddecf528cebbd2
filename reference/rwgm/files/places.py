"""Servers and requests from CSV files: coordinates, or labels with a table or a graph."""

import io
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.files.layout import Columns, Kind, other_column, point_columns
from rwgm.files.numerals import Numerals
from rwgm.files.sheet import Row, check_width, find_sheet, lines, warn
from rwgm.files.text import STANDARD_INPUT
from rwgm.metrics.coordinates import Euclidean, Manhattan, default_resolution
from rwgm.metrics.geo import Geo
from rwgm.paper.metric import Line, Metric, Point

MAX_SERVERS = 2_000_000
_BLANK = ("", "na", "n/a", "#n/a", "null", "none")


@dataclass(frozen=True)
class Reading:
    """The user's choices that hold for every file."""

    encoding: str | None = None
    decimal: str | None = None
    skip_incomplete: bool = False


class Place(NamedTuple):
    id: str
    point: Point
    capacity: int


@contextmanager
def opened(path: Path, reading: Reading) -> Iterator[Iterator[str]]:
    """The lines of a file or of standard input. Refusals inside get the file's name."""
    with at(name_of(path)):
        if path == STANDARD_INPUT and (not sys.stdin or sys.stdin.closed):
            raise InputError("it is closed, or was read already")
        try:
            stream: Any = sys.stdin.buffer if path == STANDARD_INPUT else path.open("rb")
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
        with stream:
            buffered = stream if hasattr(stream, "peek") else io.BufferedReader(stream)
            yield lines(buffered, name_of(path), reading.encoding)


def name_of(path: Path) -> str:
    return "standard input" if path == STANDARD_INPUT else str(path)


class Places:
    """One list of servers or requests, read as far as its header. `network` knows the labels."""

    def __init__(
        self,
        source: Iterator[str],
        path: Path,
        given: Columns,
        reading: Reading,
        network: Metric | None,
    ) -> None:
        self._name, self._reading, self._labelled = name_of(path), reading, network is not None

        def has_names(cells: list[str]) -> bool:
            return bool(point_columns(cells, given, labelled=self._labelled)[0])

        def is_label(cells: list[str]) -> bool:
            with suppress(InputError):
                return (
                    network is not None and not given.point and network.point(cells[0]) is not None
                )
            return False

        if not (sheet := find_sheet(source, self._name, lambda c: has_names(c) or is_label(c))):
            usual = "location or label" if network else "latitude and longitude, x and y, or x"
            wanted = " and ".join(given.point) or usual
            raise InputError(f"no header with the columns {wanted}; name them with --columns")
        header, self._rows = sheet.top, sheet.rows
        self.columns, self.kind = point_columns(header, given, labelled=self._labelled)
        if self.columns:
            next(self._rows)
        else:  # a bare list of labels
            self.columns, header = [0], [""] * len(header)
        self._header = header
        self._capacity = other_column(header, given.capacity, ["capacity"])
        self._id = other_column(header, given.id, ["id"])
        if self._id is None and (self._labelled or 0 not in [*self.columns, self._capacity]):
            self._id = 0
        sample: list[str] = []
        if path != STANDARD_INPUT and not self._labelled:
            body = list(self._rows)
            self._rows = iter(body)
            sample = [cells[k] for _, cells in body for k in self.columns if k < len(cells)]
        self._numerals = Numerals(sheet.separator, reading.decimal, sample)

    def read(self, convert: Callable[[Any], Point], *, capacities: bool) -> Iterator[Place]:
        """Each row's place, with its label or its list of coordinates made into a point."""
        skipped: list[int] = []
        try:
            for number, row in enumerate(self._rows):
                check_width(row, len(self._header))
                line, cells = row[0], row[1] + [""] * len(self._header)
                values = [cells[k] for k in self.columns]
                if self._lacks_point(cells):
                    if not self._reading.skip_incomplete:
                        raise InputError(self._incomplete(row))
                    skipped.append(line)
                    continue
                with at(f"line {line}"):
                    point = convert(
                        values[0] if self._labelled else [*map(self._numerals.read, values)]
                    )
                    capacity = self._count(cells) if capacities else 1
                yield Place(str(number) if self._id is None else cells[self._id], point, capacity)
        finally:
            if skipped:
                warn(self._name, f"skipped the incomplete rows at {_listed(skipped)}")

    def _lacks_point(self, cells: list[str]) -> bool:
        blanks = ("",) if self._labelled else _BLANK  # "NA" may well be a label
        return any(k >= len(cells) or cells[k].lower() in blanks for k in self.columns)

    def _incomplete(self, row: Row) -> str:
        numbers = [row[0]]
        if self._name != name_of(STANDARD_INPUT):
            numbers += [line for line, cells in self._rows if self._lacks_point(cells)]
        what = "label" if self._labelled else "coordinates"
        return f"{_listed(numbers)}: no {what}; --skip-incomplete leaves such rows out"

    def _count(self, cells: list[str]) -> int:
        if self._capacity is None:
            return 1
        with at("capacity"):
            count = self._numerals.read(cells[self._capacity])
            if count.denominator != 1 or count < 0:
                raise InputError(f"{brief(cells[self._capacity])} is not a whole number, 0 or more")
        return int(count)


def _listed(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 20:,} more" if len(numbers) > 20 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:20]))}{more}"


def converter(metric: Metric) -> Callable[[Any], Point]:
    """From a row's label or coordinates to a point of the metric."""
    if not isinstance(metric, Line):
        return metric.point
    return lambda values: Manhattan(1).point(values)[0]


def coordinate_metric(kind: Kind, dimension: int, resolution: Fraction | None) -> Metric:
    """The metric of that name. `fitted` completes a Euclidean one that has no resolution."""
    if kind == "geo":
        return Geo() if resolution is None else Geo(resolution)
    if kind == "euclidean":
        return Euclidean(dimension) if resolution is None else Euclidean(dimension, resolution)
    return Line() if kind == "line" else Manhattan(dimension)


def fitted(metric: Metric, servers: list[Place]) -> Metric:
    """The metric with the default resolution for these servers."""
    if not isinstance(metric, Euclidean):
        return metric
    return Euclidean(metric.dimension, default_resolution([place.point for place in servers]))


def expanded(rows: list[Place], capacity: int | None) -> list[Place]:
    """Each row as many times as its capacity, or as `capacity` says."""
    counts = [capacity or place.capacity for place in rows]
    if sum(counts) > MAX_SERVERS:
        raise LimitError(f"the total capacity is past the limit of {MAX_SERVERS:,} servers")
    if not sum(counts):
        raise InputError("there are no servers")
    return [place for place, count in zip(rows, counts, strict=True) for _ in range(count)]
