"""Opening a CSV file, or standard input."""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rwgm.exact.errors import InputError, at
from rwgm.files.csv.sheet import lines
from rwgm.files.text import STANDARD_INPUT


@dataclass(frozen=True)
class Reading:
    """The user's choices that hold for every file."""

    encoding: str | None = None
    decimal: str | None = None
    skip_incomplete: bool = False


def name_of(path: Path) -> str:
    return "standard input" if path == STANDARD_INPUT else str(path)


@contextmanager
def opened(path: Path, reading: Reading) -> Iterator[Iterator[str]]:
    """The lines. Refusals inside get the file's name."""
    with at(name_of(path)):
        if path == STANDARD_INPUT and (not sys.stdin or sys.stdin.closed):
            raise InputError("it is closed, or was read already")
        try:
            stream: Any = sys.stdin.buffer if path == STANDARD_INPUT else path.open("rb")
            with stream:
                buffered = stream if hasattr(stream, "peek") else io.BufferedReader(stream)
                yield lines(buffered, name_of(path), reading.encoding)
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}") from None
