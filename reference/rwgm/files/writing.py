"""Writing files so that a failure leaves the old one whole, and CSV so that text stays text."""

import csv
import io
import os
import re
import secrets
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from rwgm.exact.errors import InputError


def check_target(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuse, before any work is done, a target that cannot be written or is one of the inputs."""
    if path.is_dir() or not path.parent.is_dir():
        raise InputError(f"{path}: cannot be written: it is a folder, or its folder is missing")
    if path.exists() and any(other and other.exists() and path.samefile(other) for other in inputs):
        raise InputError(f"{path}: this is an input, and would be overwritten")


def write_atomically(path: Path, data: bytes) -> None:
    """Replace the file in one step, once all of the data is on disk."""
    target = path.resolve()
    draft = target.with_name(f".{target.name}.{secrets.token_hex(4)}")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
            return
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def as_text(cell: str, *, force: bool) -> str:
    """Keep a spreadsheet from running the cell, and with `force` from reading it as a number.

    >>> as_text("=1+1", force=False), as_text("0E8", force=False), as_text("0E8", force=True)
    ("'=1+1", '0E8', '="0E8"')
    """
    if force:
        return '="' + cell.replace('"', '""') + '"'
    return f"'{cell}" if re.match(r"[-=+@\t\r]", cell) else cell


def is_fragile(cell: str) -> bool:
    """Whether a spreadsheet would show this id as a different number or a date."""
    return bool(re.fullmatch(r"0\d+|\d+[eE]\d+|\d{16,}|\d+\.\d*0|\d\d?[-/]\d\d?", cell))


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """Text in quotes, and a byte-order mark where a spreadsheet needs one to see UTF-8."""
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")
