"""Loading the compiled libraries under `ulimit -v`, which caps the address space.

They map far more than they use, and do not fail cleanly: OpenBLAS, inside NumPy and again inside
SciPy, retries for ever or exits with 1. So that a command still exits with 2, a library that might
not fit is refused before it loads.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rwgm.exact.errors import LimitError
from rwgm.machine.cgroups import read_words
from rwgm.machine.memory import address_space_cap

MIB = 2**20
#: What each library maps, in MiB and with some to spare, as it loads and is first used.
LIBRARIES = {"numpy": 120, "scipy": 150, "matplotlib": 100, "z3": 80, "pydantic_core": 24}
LIBRARIES |= {"scipy.optimize": 32, "scipy.spatial": 32}  # they may load long after SciPy itself
BLAS_THREAD = 48  #: MiB more for each further thread, in NumPy and again in SciPy
#: The variables that set the number of threads, in the order in which OpenBLAS looks at them.
THREAD_VARIABLES = "OPENBLAS_NUM_THREADS", "GOTO_NUM_THREADS", "OMP_NUM_THREADS"


def room() -> int | None:
    """The bytes that this process may still map. None if there is no cap, or it is unknown."""
    cap = address_space_cap()
    pages = read_words(Path("/proc/self/statm"))
    if cap is None or not pages:
        return None
    return cap - int(pages[0]) * os.sysconf("SC_PAGE_SIZE")


def require_room(mebibytes: int, what: str) -> None:
    """Refuse `what` if `ulimit -v` does not let this process map so much more."""
    left = room()
    if left is not None and left < mebibytes * MIB:
        raise LimitError(
            f"out of memory: {what} needs about {mebibytes} MiB, "
            f"and `ulimit -v` leaves {max(0, left) // MIB} MiB"
        )


def _chosen_threads() -> int | None:
    """The number of BLAS threads that environment variables ask for, or None if they do not."""
    for name in THREAD_VARIABLES:
        value = os.environ.get(name, "").partition(",")[0].strip()
        if value.isdecimal() and int(value):
            return int(value)
    return None


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Have OpenBLAS start one thread, here and in child processes, unless the user chose a number.

    It would start one for each core, and none of our work is a large product of matrices.
    """
    if _chosen_threads():
        yield
        return
    name = THREAD_VARIABLES[0]
    before = os.environ.get(name)
    os.environ[name] = "1"
    try:
        yield
    finally:
        if before is None:
            os.environ.pop(name, None)
        else:
            os.environ[name] = before


class _RoomCheck:
    """An import hook that finds no module, and only refuses a library that might not fit."""

    def find_spec(self, name: str, *_: object) -> None:
        """Raise `LimitError` if the named library might not fit."""
        if name not in LIBRARIES:
            return
        needed = LIBRARIES[name]
        if name in ("numpy", "scipy"):
            cores = os.cpu_count() or 1  # OpenBLAS pays no heed to a container's quota
            needed += BLAS_THREAD * (min(_chosen_threads() or cores, cores) - 1)
        require_room(needed, f"loading {name}")


def refuse_oversized_imports() -> None:
    """From now on, importing a library that might not fit under `ulimit -v` raises `LimitError`."""
    if address_space_cap() is not None:
        sys.meta_path.insert(0, _RoomCheck())


@contextmanager
def refusing_oversized_imports() -> Iterator[None]:
    """Inside this block, importing a library too large for `ulimit -v` raises `LimitError`."""
    refuse_oversized_imports()
    try:
        yield
    finally:
        sys.meta_path[:] = [hook for hook in sys.meta_path if not isinstance(hook, _RoomCheck)]
