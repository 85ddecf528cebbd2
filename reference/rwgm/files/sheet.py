"""Rows of a CSV file as people save it: any usual encoding or separator, and a title on top."""

import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias
from unicodedata import normalize

from rwgm.exact.errors import InputError, brief, note

SEPARATORS = "\t;|,"
MAX_LINE = 2**20

#: A line number, from 1, and the trimmed cells of the row that starts there.
Row: TypeAlias = tuple[int, list[str]]


def warn(name: str, text: str) -> None:
    note(f"{name}: {text}")


def lines(stream: io.BufferedReader, name: str, encoding: str | None) -> Iterator[str]:
    """Decode a line at a time, so that a stream is answered as it comes."""
    chosen, warned = encoding or json.detect_encoding(stream.peek(4)[:4]), False
    errors = "surrogateescape" if chosen.startswith("utf-8") and not encoding else "strict"
    try:
        text = io.TextIOWrapper(stream, chosen, errors, newline="")
    except LookupError:
        raise InputError(f"there is no encoding {brief(chosen)}") from None
    number = 0
    try:
        for number, line in enumerate(iter(lambda: text.readline(MAX_LINE), ""), start=1):
            if "\0" in line or len(line) == MAX_LINE:
                raise InputError(f"line {number}: this is not CSV text; export the sheet as CSV")
            if re.search("[\udc80-\udcff]", line):
                if not warned:
                    warn(name, f"line {number} is not UTF-8; read as cp1252, or give --encoding")
                warned, line = True, line.encode(errors=errors).decode("cp1252")
            yield normalize("NFC", line.lstrip("\ufeff").rstrip("\x1a"))
    except UnicodeError:
        raise InputError(f"from line {number + 1}: not {chosen} text; give --encoding") from None


def split(line: str, separator: str) -> list[str]:
    """The trimmed cells of a single line."""
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def rows(source: Iterable[str], separator: str, first: int) -> Iterator[Row]:
    """The rows that are not blank. The source starts at line `first`."""
    spaced = (re.sub(rf'" +(?=[{separator}\r\n]|$)', '"', line) for line in source)
    reader = csv.reader(spaced, delimiter=separator, skipinitialspace=True, strict=True)
    number = first
    try:
        for cells in reader:
            if any(trimmed := [cell.strip() for cell in cells]):
                yield number, trimmed
            number = first + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {number}: not valid CSV: {error}; check its quotes") from None


@dataclass(frozen=True)
class Sheet:
    """A table from its first row on."""

    separator: str
    top: list[str]  #: the first row's cells
    rows: Iterator[Row]  #: every row, the first among them


def find_sheet(
    source: Iterator[str], name: str, starts: Callable[[list[str]], bool]
) -> Sheet | None:
    """Pass over titles until some separator makes a line look like the table's first row."""
    for number, line in enumerate(source, start=1):
        ways = [(split(line, separator), separator) for separator in SEPARATORS]
        if fitting := [(cells, separator) for cells, separator in ways if cells and starts(cells)]:
            top, separator = max(fitting, key=lambda way: len(way[0]))
            return Sheet(separator, top, rows(chain([line], source), separator, number))
        if line.strip(' \r\n"' + SEPARATORS) and not line.lower().startswith("sep="):
            if number > 30 or all(
                re.fullmatch(r"[-+.,\deE]*", cell)
                for cell in max(ways, key=lambda way: len(way[0]))[0]
            ):
                return None  # data has begun, and waiting for a header would hang a stream
            warn(name, f"line {number} is taken for a title: {brief(line.strip())}")
    return None


def key(header: str) -> str:
    """A column's name without case, marks or a unit in brackets.

    >>> key("# Pickup_Latitude (deg)")
    'pickup latitude'
    """
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"[(\[].*?[)\]]", "", header).casefold()))


def column(header: list[str], names: Iterable[str]) -> int | None:
    """The column with the first of these names that is there. Two of that name are refused."""
    keys = list(map(key, header))
    for name in names:
        if keys.count(name) > 1:
            raise InputError(f"the header has two columns named {brief(name)}")
        if name in keys:
            return keys.index(name)
    return None


def check_width(row: Row, width: int) -> None:
    """Cells beyond the header mean that the row's columns have slipped."""
    if any(row[1][width:]):
        raise InputError(
            f"line {row[0]}: {len(row[1])} cells, but the header has {width}; "
            "a number with a decimal comma, or text with the separator in it, needs quotes"
        )
