"""Servers and requests from CSV files: coordinates, or labels with a table or a graph."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, islice
from pathlib import Path
from typing import Any, Literal, NamedTuple

from rwgm.exact.errors import InputError, at, brief
from rwgm.exact.memory import POINT, SITE, VALUE, require_memory
from rwgm.exact.numbers import exact
from rwgm.files.csv import layout
from rwgm.files.csv.header import Header, key
from rwgm.files.csv.layout import Layout
from rwgm.files.csv.number_reader import BLANK, Numerals
from rwgm.files.csv.opening import Reading, name_of
from rwgm.files.csv.sheet import check_width, find_sheet, warn
from rwgm.files.text import STANDARD_INPUT
from rwgm.paper.metric import Metric, Point

SAMPLE = 1000  # rows by which a column's values are judged
_WKT = re.compile(r"(?:SRID=\d+;)?POINT ?Z? ?(?:\((.*)\)|EMPTY)", re.IGNORECASE)


@dataclass(frozen=True)
class Given:
    """The names that the user gave for one file."""

    side: Literal["server", "request"]
    point: Sequence[str] = ()
    id: str | None = None
    capacity: str | None = None
    taken: int = 0  #: the memory that the other file needs

    @property
    def flag(self) -> str:
        return "--columns" if self.side == "server" else "--request-columns"


class Place(NamedTuple):
    id: str
    point: Point
    capacity: int


class Places:
    """One list of servers or requests, with its columns chosen. `network` knows the labels."""

    def __init__(
        self,
        source: Iterator[str],
        path: Path,
        given: Given,
        reading: Reading,
        network: Metric | None,
    ) -> None:
        self._name, self._given, self._reading, self._network = (
            name_of(path),
            given,
            reading,
            network,
        )
        sheet = find_sheet(source, self._name, self._is_header, self._is_data)
        if isinstance(sheet, list):
            for name in given.point if sheet else ():
                Header(sheet).given(name, given.flag)
            raise Header(sheet).lacking("the label" if network else layout.COORDINATES, given.flag)
        self._is_stream = path == STANDARD_INPUT
        # A stream's first row has to be answered before its second is read.
        ahead = list(islice(sheet.rows, 1 if self._is_stream else SAMPLE))
        self._sample = [cells for _, cells in ahead]
        self._header = Header(sheet.header or [""] * len(self._sample[0]))
        self._choose(self._header, given)
        # Unused cells are only text.
        row_size = (SITE if given.side == "server" else POINT) + VALUE * self.dimension
        row_size += VALUE // 4 * max(0, len(self._header.cells) - self.dimension)
        while not self._is_stream and (more := list(islice(sheet.rows, SAMPLE))):
            ahead += more
            require_memory(given.taken + row_size * len(ahead), f"{len(ahead):,} rows or more")
        self._rows, self.size = chain(ahead, sheet.rows), row_size * len(ahead)
        cells = (c[k] for _, c in ahead for k in self.layout.columns if k < len(c))
        self._numerals = Numerals(
            sheet.separator, reading.decimal, () if network or self._is_wkt else cells
        )

    def _is_label(self, cell: str) -> bool:
        with suppress(InputError):
            return self._network is not None and self._network.point(cell) is not None
        return False

    def _is_header(self, cells: list[str]) -> bool:
        header = Header(cells)
        if self._given.point:
            return all(name in cells or header.named(key(name)) for name in self._given.point)
        if self._network:
            return bool(header.named(*layout.PLACE, "name", "id"))
        return layout.coordinates(header, (), self._given.flag) is not None

    def _is_data(self, cells: list[str]) -> bool:
        return not self._given.point and any(map(self._is_label, cells))

    def _holds_labels(self, k: int) -> bool:
        """Half will do, so that a slip in the right column does not hand the choice to another."""
        known = sum(k < len(cells) and self._is_label(cells[k]) for cells in self._sample)
        return 2 * known >= len(self._sample) > 0

    def _choose(self, header: Header, given: Given) -> None:
        def other(role: str, name: str | None, flag: str) -> int | None:
            return (
                header.given(name, flag)
                if name
                else header.choose(f"the {role}", flag, header.named(role))
            )

        self._id = other("id", given.id, f"--{given.side}-id")
        self._capacity = (
            other("capacity", given.capacity, "--capacity-column")
            if given.side == "server"
            else None
        )
        if not self._network:
            found = layout.coordinates(header, given.point, given.flag)
            assert found  # or it would not have been taken for the header
            self.layout = found
        elif len(given.point) > 1:
            raise InputError(f"{given.flag}: a label is one column, not {len(given.point)}")
        elif given.point:
            self.layout = Layout([header.given(given.point[0], given.flag)], "line")
        else:
            taken = {k for k in [self._capacity] if k is not None}
            self.layout = Layout(
                [layout.label_column(header, given.flag, self._holds_labels, taken)], "line"
            )
        if self._id is None and (self._network or 0 not in [*self.layout.columns, self._capacity]):
            self._id = 0
        k = self.layout.columns[0]
        texts = (_WKT.fullmatch(cells[k]) for cells in self._sample if k < len(cells))
        wkt = next((found[1] for found in texts if found and found[1]), None)
        self._is_wkt = bool(wkt) and not self._network and len(self.layout.columns) == 1
        self.dimension = len(wkt.split()) if wkt and self._is_wkt else len(self.layout.columns)
        if self._is_wkt:
            self.layout = Layout([k], "euclidean", "x")

    @property
    def used(self) -> dict[str, list[str]]:
        """The names of the columns, by their role."""
        roles = {"point": self.layout.columns, "id": [self._id], "capacity": [self._capacity]}
        names = {
            role: [self._header.name(k) for k in ks if k is not None] for role, ks in roles.items()
        }
        return {role: found for role, found in names.items() if found}

    def read(self, convert: Callable[[Any], Point], *, capacities: bool) -> Iterator[Place]:
        """Each row's place, with its label or its coordinates made into a point."""
        skipped: list[int] = []
        width, capacities = len(self._header.cells), capacities and self._has_capacities()
        try:
            for number, row in enumerate(self._rows):
                line, cells = row
                if len(cells) != width:
                    check_width(row, width)
                    cells = cells + [""] * width
                if (values := self._values(cells)) is None:
                    if not self._reading.skip_incomplete:
                        raise InputError(self._incomplete(line))
                    skipped.append(line)
                    continue
                try:
                    point = convert(values[0] if self._network else self._numbers(values))
                    capacity = self._count(cells) if capacities else 1
                except InputError as error:
                    raise InputError(f"line {line}: {error}") from None
                yield Place(str(number) if self._id is None else cells[self._id], point, capacity)
        finally:
            if skipped:
                warn(self._name, f"skipped the incomplete rows at {_listed(skipped)}")

    def _has_capacities(self) -> bool:
        if self._capacity is None and (like := self._header.mentioning("capacity", camel=True)):
            warn(self._name, f"{self._header.listed(like)} is not used; see --capacity-column")
        return self._capacity is not None

    def _values(self, cells: list[str]) -> list[str] | None:
        """The cells of the point, or None if one is blank. "NA" may well be a label."""
        values = [cells[k] for k in self.layout.columns]
        if self._network:
            return values if values[0] else None
        if self._is_wkt and values[0].lower().endswith("empty"):
            return None
        return values if BLANK.isdisjoint(map(str.lower, values)) else None

    def _numbers(self, values: list[str]) -> tuple[Fraction, ...]:
        if not self._is_wkt:
            return tuple(map(self._numerals.read, values))
        if not (found := _WKT.fullmatch(values[0])):
            raise InputError(f"{brief(values[0])} is not a POINT (x y)")
        return tuple(map(exact, found[1].split()))

    def _incomplete(self, first: int) -> str:
        later = () if self._is_stream else self._rows
        padding = [""] * len(self._header.cells)
        lines = [first, *(line for line, cells in later if self._values(cells + padding) is None)]
        what = "label" if self._network else "coordinates"
        return f"{_listed(lines)}: no {what}; --skip-incomplete leaves such rows out"

    def _count(self, cells: list[str]) -> int:
        assert self._capacity is not None
        with at("capacity"):
            count = self._numerals.read(cells[self._capacity])
            if count.denominator != 1 or count < 0:
                raise InputError(f"{brief(cells[self._capacity])} is not a whole number, 0 or more")
        return int(count)


def _listed(numbers: list[int]) -> str:
    more = f" and {len(numbers) - 20:,} more" if len(numbers) > 20 else ""
    return f"line{'s' * (len(numbers) > 1)} {', '.join(map(str, numbers[:20]))}{more}"
