"""Rows of a CSV file as people save it: any usual encoding or separator, and a title on top."""

import codecs
import csv
import io
import json
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import TypeAlias, cast
from unicodedata import normalize

from rwgm.exact.errors import InputError, LimitError, brief, note

SEPARATORS = "\t;|,"
MAX_LINE = 2**25

# A decoder reads ahead, so bad bytes are marked, and refused when their line comes.
_MARK, _UNDECODED = "rwgm-mark", re.compile("[\udc00-\udfff]")
codecs.register_error(_MARK, lambda error: ("\udfff", cast(UnicodeDecodeError, error).end))

#: A line number, from 1, and the trimmed cells of the row that starts there.
Row: TypeAlias = tuple[int, list[str]]


def warn(name: str, text: str) -> None:
    note(f"{name}: {text}")


def lines(stream: io.BufferedReader, name: str, encoding: str | None) -> Iterator[str]:
    """Decode a line at a time, so that a stream is answered as it comes."""
    chosen, warned = encoding or json.detect_encoding(stream.peek(4)[:4]), False
    lenient = chosen.startswith("utf-8") and not encoding
    try:
        text = io.TextIOWrapper(stream, chosen, "surrogateescape" if lenient else _MARK, newline="")
    except LookupError:
        raise InputError(f"there is no encoding {brief(chosen)}") from None
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE), ""), start=1):
        if "\0" in line:
            raise InputError(f"line {number}: this is not CSV text; export the sheet as CSV")
        if len(line) == MAX_LINE:
            raise LimitError(f"line {number} is past the limit of {MAX_LINE:,} characters")
        if not line.isascii():
            if lenient and _UNDECODED.search(line):
                line = line.encode(errors="surrogateescape").decode("cp1252", _MARK)
                if not warned and not _UNDECODED.search(line):
                    warn(name, f"line {number} is not UTF-8; read as cp1252, or give --encoding")
                warned = True
            if _UNDECODED.search(line):
                raise InputError(f"line {number}: not {chosen} text; give --encoding")
            line = normalize("NFC", line.lstrip("\ufeff"))
        yield line.rstrip("\x1a")


def split(line: str, separator: str) -> list[str]:
    """The trimmed cells of a single line."""
    csv.field_size_limit(max(MAX_LINE, csv.field_size_limit()))
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _tightened(source: Iterable[str], separator: str) -> Iterator[str]:
    """Without the spaces after a closing quote, which a strict reader would refuse."""
    quoted = re.compile(
        rf'((?:^|(?<=[{separator}])) *"(?:[^"]|"")*+)(?:(")[ ]*(?![^{separator}\r\n])|"|\Z)'
    )
    inside = False
    for line in source:
        if '"' in line:
            text = '"' * inside + line
            cells = list(quoted.finditer(text))
            line = quoted.sub(lambda cell: cell[1] + '"' if cell[2] else cell[0], text)[inside:]
            inside = bool(cells) and cells[-1][0] == cells[-1][1]
        yield line


def rows(source: Iterable[str], separator: str, first: int) -> Iterator[Row]:
    """The rows that are not blank. The source starts at line `first`."""
    csv.field_size_limit(max(MAX_LINE, csv.field_size_limit()))
    source = source if separator == " " else _tightened(source, separator)
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    number = first
    try:
        for cells in reader:
            if any(trimmed := [*map(str.strip, cells)]):
                yield number, trimmed
            number = first + reader.line_num
    except csv.Error as error:
        raise InputError(f"line {number}: not valid CSV: {error}; check its quotes") from None


@dataclass(frozen=True)
class Sheet:
    """A list from its header on."""

    separator: str
    header: list[str] | None
    rows: Iterator[Row]  #: those below the header


def find_sheet(
    source: Iterator[str],
    name: str,
    is_header: Callable[[list[str]], bool],
    is_data: Callable[[list[str]], bool],
    separators: str = SEPARATORS,
) -> Sheet | list[str]:
    """Pass over titles until some separator makes a line a known header, or a row of data.

    A line just above the data that is as wide is their header, whatever it says. If neither comes,
    the result is the cells of the likeliest header.
    """
    titles: list[tuple[int, str]] = []
    for number, line in enumerate(source, start=1):
        ways = [(split(line, separator), separator) for separator in separators]
        ways.sort(key=lambda way: (way[1] == " ", -len(way[0])))
        header: list[str] | None = None
        if found := next((way for way in ways if way[0] and is_header(way[0])), None):
            header, below = found[0], rows(chain([line], source), found[1], number)
            next(below)
        elif found := next((way for way in ways if way[0] and is_data(way[0])), None):
            above = split(titles[-1][1], found[1]) if titles else []
            if len(above) >= len(without_padding(found[0])) and sum(map(bool, above)) * 2 > len(
                found[0]
            ):
                header, titles = above, titles[:-1]
            below = rows(chain([line], source), found[1], number)
        else:
            if line.strip(' \r\n"' + SEPARATORS) and not line.lower().startswith("sep="):
                # Once data has begun, waiting for a header would hang a stream.
                if number > 30 or all(re.fullmatch(r"[-+.,\deE]*", cell) for cell in ways[0][0]):
                    break
                titles.append((number, line))
            continue
        for place, title in titles:
            warn(name, f"line {place} is taken for a title: {brief(title.strip())}")
        return Sheet(found[1], header, below)
    return max((split(line, s) for _, line in titles for s in SEPARATORS), key=len, default=[])


def without_padding(cells: list[str]) -> list[str]:
    return cells[: next((k for k in range(len(cells), 0, -1) if cells[k - 1]), 0)]


def check_width(row: Row, width: int) -> None:
    """Cells beyond the header mean that the row's columns have slipped."""
    if any(row[1][width:]):
        raise InputError(
            f"line {row[0]}: {len(row[1])} cells, but the header has {width}; "
            "a number with a decimal comma, or text with the separator in it, needs quotes"
        )
