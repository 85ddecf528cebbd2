"""Refusing at once what would run out of memory later."""

import os
from contextlib import suppress

from rwgm.exact.errors import LimitError

#: Bytes that a run needs, with some to spare: for the program, for a server on a point of its own,
#: for any other server or a request, and for each number or label in a file.
PROGRAM, SITE, POINT, VALUE = 2**29, 1700, 500, 250


def available() -> int | None:
    """The machine's memory, or the cap of `ulimit -v`, less the program. None if it is unknown."""
    with suppress(ImportError, ValueError, OSError):
        import resource

        physical = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        cap = resource.getrlimit(resource.RLIMIT_AS)[0]
        return (physical if cap == resource.RLIM_INFINITY else min(cap, physical)) - PROGRAM
    return None


def require_memory(size: int, what: str) -> None:
    if size > PROGRAM // 4 and (most := available()) is not None and size > most:
        raise LimitError(
            f"{what} would need about {(size + PROGRAM) / 2**30:.2f} GiB of memory, "
            f"past the limit of {(most + PROGRAM) / 2**30:.2f} GiB that there is"
        )
