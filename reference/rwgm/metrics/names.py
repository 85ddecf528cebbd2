"""Points that go by a name."""

from collections.abc import Mapping
from typing import Any


def known(value: object, numbers: Mapping[Any, int]) -> int | None:
    """The number of a named point, or None if the value names none."""
    try:
        return None if isinstance(value, bool) else numbers.get(value)
    except TypeError:
        return None


def unboxed(name: Any) -> Any:
    """A NumPy scalar as Python's own."""
    return name.item() if getattr(name, "shape", None) == () else name
