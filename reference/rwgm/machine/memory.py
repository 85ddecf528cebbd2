"""Refusing at once what would run out of memory later."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from rwgm.exact.errors import LimitError
from rwgm.machine.cgroups import ROOT, group_folders, read_words

# The bytes that a run needs, with some to spare.
PROGRAM = 2**29  #: for Python and the libraries
SITE = 1700  #: for a server on a point of its own
POINT = 500  #: for any other server, or a request
VALUE = 250  #: for each number or label in a file


def address_space_cap() -> int | None:
    """The bytes that `ulimit -v` allows this process, or None if there is no such cap."""
    try:
        import resource
    except ImportError:  # Windows
        return None
    cap = resource.getrlimit(resource.RLIMIT_AS)[0]
    return None if cap == resource.RLIM_INFINITY else cap


def _limits(root: Path) -> Iterator[int]:
    """Yield each known limit in bytes: the machine's, that of `ulimit -v`, and a container's."""
    with suppress(AttributeError, ValueError, OSError):
        yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    cap = address_space_cap()
    if cap is not None:
        yield cap
    for folder in group_folders("memory", root):
        words = read_words(folder / "memory.max") or read_words(folder / "memory.limit_in_bytes")
        if words and words[0].isdecimal():  # a group without a limit may say "max"
            yield int(words[0])


def available(root: Path = ROOT) -> int | None:
    """The bytes left for data: the lowest limit on memory, less the program. None if unknown."""
    lowest = min(_limits(root), default=None)
    return None if lowest is None else lowest - PROGRAM


def require_memory(size: int, what: str) -> None:
    """Refuse `what` if its `size` in bytes would not fit. A small size is always let through."""
    if size <= PROGRAM // 4:
        return
    most = available()
    if most is not None and size > most:
        raise LimitError(
            f"{what} would need about {(size + PROGRAM) / 2**30:.2f} GiB of memory, "
            f"past the limit of {(most + PROGRAM) / 2**30:.2f} GiB that there is"
        )
