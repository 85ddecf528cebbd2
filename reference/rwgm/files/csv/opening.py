"""Opening a CSV file or standard input, and decoding it into lines of text."""

import codecs
import io
import json
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, cast
from unicodedata import normalize

from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.files.csv.rows import MAX_LINE, warn
from rwgm.files.text import STANDARD_INPUT

# A decoder reads ahead, so bad bytes become lone surrogates, and are refused when their line comes.
_MARK_BAD_BYTES = "rwgm-mark"
_BAD_BYTE = re.compile("[\udc00-\udfff]")
codecs.register_error(
    _MARK_BAD_BYTES, lambda error: ("\udfff", cast(UnicodeDecodeError, error).end)
)
_DOS_END_OF_FILE = "\x1a"


def display_name(path: Path) -> str:
    """What messages call the file."""
    return "standard input" if path == STANDARD_INPUT else str(path)


@contextmanager
def open_lines(path: Path, encoding: str | None) -> Iterator[Iterator[str]]:
    """Open a file as lines of text. Any refusal inside the `with` block gets the file's name."""
    with at(display_name(path)):
        if path == STANDARD_INPUT and (not sys.stdin or sys.stdin.closed):
            raise InputError("it is closed, or was read already")
        try:
            stream: Any = sys.stdin.buffer if path == STANDARD_INPUT else path.open("rb")
            with stream:
                buffered = stream if hasattr(stream, "peek") else io.BufferedReader(stream)
                yield _decode_lines(buffered, display_name(path), encoding)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None


def _decode_lines(stream: io.BufferedReader, file_name: str, encoding: str | None) -> Iterator[str]:
    """Yield the lines as text, one at a time, so that a stream can be answered as it comes.

    With no encoding given it is detected, and a line that is not UTF-8 is read as cp1252.
    """
    chosen = encoding or json.detect_encoding(stream.peek(4)[:4])
    may_be_cp1252 = chosen.startswith("utf-8") and not encoding
    on_error = "surrogateescape" if may_be_cp1252 else _MARK_BAD_BYTES
    try:
        text = io.TextIOWrapper(stream, chosen, on_error, newline="")
    except LookupError:
        raise InputError(f"there is no encoding {brief(chosen)}") from None
    with text:
        yield from _checked_lines(text, file_name, chosen, may_be_cp1252=may_be_cp1252)


def _checked_lines(
    text: io.TextIOWrapper, file_name: str, chosen: str, *, may_be_cp1252: bool
) -> Iterator[str]:
    """Yield the lines in normal form. Refuse one that is too long, or is no text as `chosen`."""
    has_warned = False
    for number, line in enumerate(iter(lambda: text.readline(MAX_LINE), ""), start=1):
        if "\0" in line:
            raise InputError(f"line {number}: this is not CSV text; export the sheet as CSV")
        if len(line) == MAX_LINE:
            raise LimitError(f"line {number} is past the limit of {MAX_LINE:,} characters")
        if not line.isascii():
            if may_be_cp1252 and _BAD_BYTE.search(line):
                line = line.encode(errors="surrogateescape").decode("cp1252", _MARK_BAD_BYTES)
                if not has_warned and not _BAD_BYTE.search(line):
                    warn(
                        file_name, f"line {number} is not UTF-8; read as cp1252, or give --encoding"
                    )
                has_warned = True
            if _BAD_BYTE.search(line):
                raise InputError(f"line {number}: not {chosen} text; give --encoding")
            line = normalize("NFC", line.lstrip("\ufeff"))
        yield line.rstrip(_DOS_END_OF_FILE)
