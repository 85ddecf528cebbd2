"""Writing files so that a failure leaves the old one whole, and CSV so that text stays text."""

import csv
import io
import os
import re
import secrets
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from stat import S_ISREG

from rwgm.exact.errors import InputError
from rwgm.files.text import STANDARD_INPUT


@contextmanager
def _reporting_failure(path: Path) -> Iterator[None]:
    """Turn an `OSError` inside the `with` block into an `InputError` that names the path."""
    try:
        yield
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _status(path: Path) -> os.stat_result | None:
    """The file's `stat`, or None if it is missing. Unlike `exists`, it fails on a loop of links."""
    with suppress(FileNotFoundError):
        return path.stat()
    return None


def _is_among(status: os.stat_result, inputs: Iterable[Path | None]) -> bool:
    """Whether the file with this status is one of the inputs, under any name."""
    for other in filter(None, inputs):
        with suppress(OSError):
            if os.path.samestat(status, os.fstat(0) if other == STANDARD_INPUT else other.stat()):
                return True
    return False


def _open_descriptor(status: os.stat_result) -> int | None:
    """A descriptor by which this process already writes to the file, as to /dev/stdout; or None."""
    for entry in Path("/dev/fd").glob("*"):
        with suppress(OSError):
            number = int(entry.name)
            if os.path.samestat(status, os.fstat(number)):
                os.write(number, b"")  # fails if it is open only for reading
                return number
    return None


def check_target(path: Path, inputs: Iterable[Path | None] = ()) -> None:
    """Refuse, before any work is done, a target that cannot be written or is one of the inputs."""
    with _reporting_failure(path):
        status = _status(path)
        folder = Path(os.path.realpath(path)).parent
        if path.is_dir() or not (status or folder.is_dir()):
            raise InputError(f"{path}: cannot be written: it is a folder, or its folder is missing")
        if status and not S_ISREG(status.st_mode):
            return  # a pipe or a device is added to, and not replaced
        if status and _is_among(status, inputs):
            raise InputError(f"{path}: this is an input, and would be overwritten")
        if status and _open_descriptor(status) is not None:
            return
        # Replacing a file takes no right to write to it, so that is asked here.
        if status and not (status.st_mode & 0o222 and os.access(path, os.W_OK)):
            raise InputError(f"{path}: cannot be written: it is read-only")
        if not os.access(folder, os.W_OK):
            raise InputError(f"{path}: cannot be written: its folder is read-only")


def write_atomically(path: Path, data: bytes) -> None:
    """Replace a file in one step, once all of the data is on disk. Add to a device or a stream."""
    check_target(path)
    with _reporting_failure(path):
        status = _status(path)
        descriptor = _open_descriptor(status) if status else None
        if status and (descriptor is not None or not S_ISREG(status.st_mode)):
            sys.stdout.flush()
            with (
                path.open("ab")
                if descriptor is None
                else os.fdopen(os.dup(descriptor), "wb") as file
            ):
                file.write(data)
        else:
            _replace(path.resolve(), data, status)


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    """Write the data to a draft beside the target, and rename it. The old permissions are kept."""
    draft = target.with_name(f".rwgm-{secrets.token_hex(4)}")
    try:
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if old:
            draft.chmod(old.st_mode)
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()


def as_text(cell: str, *, force: bool) -> str:
    """Escape a cell so that no spreadsheet runs it, nor with `force` reads it as a number.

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
    """The rows as the bytes of a CSV file, with text in quotes.

    Unless it is all ASCII it starts with a byte-order mark, which a spreadsheet needs to see UTF-8.
    """
    text = io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_NONNUMERIC).writerows(rows)
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig", "replace")
