"""From each way to write a built-in algorithm to its record and its options.

`RWGM`, `RWGM(trace=None)` and `partial(RWGM)` are *spellings* of one algorithm. They get the same
exact answers by the same method. A seeded run stays tied to its spelling: see `runs.py`.
"""

import inspect
from functools import cache, partial
from typing import Any, NamedTuple

from rwgm.algorithms.classes import EXPORTED
from rwgm.algorithms.records import BuiltIn


class Spelling(NamedTuple):
    """A built-in algorithm, and the options that were given to it."""

    record: BuiltIn
    options: dict[str, Any]


_RECORD_OF_CLASS: dict[Any, BuiltIn] = {exported: record for record, exported in EXPORTED.items()}


def spelling_of(algorithm: object) -> Spelling | None:
    """The record and the options, or None for a user's algorithm, a subclass or a combination."""
    if isinstance(algorithm, partial):
        inner = spelling_of(algorithm.func)
        return inner and Spelling(inner.record, inner.options | algorithm.keywords)
    if isinstance(algorithm, BuiltIn):
        return Spelling(algorithm, {})
    if type(algorithm) is type and algorithm in _RECORD_OF_CLASS:
        return Spelling(_RECORD_OF_CLASS[algorithm], {})
    return None


@cache
def _defaults(record: BuiltIn) -> dict[str, object]:
    """The default of each of the algorithm's options."""
    parameters = inspect.signature(record.plain).parameters
    return {name: parameter.default for name, parameter in parameters.items()} | {"method": "auto"}


def _changed_options(spelling: Spelling) -> set[str]:
    """The names of the options that are set to something else than their defaults."""
    defaults = _defaults(spelling.record)
    return {name for name, value in spelling.options.items() if value is not defaults.get(name)}


def record_of(algorithm: object) -> BuiltIn | None:
    """The algorithm's record, if it is a built-in one with all its options at their defaults."""
    spelling = spelling_of(algorithm)
    return spelling.record if spelling and not _changed_options(spelling) else None


def is_deterministic(algorithm: object) -> bool:
    """Whether the algorithm is known to draw nothing. A tie rule of the user's might."""
    spelling = spelling_of(algorithm)
    if spelling is None:
        return False
    return not spelling.record.draw and "ties" not in _changed_options(spelling)
