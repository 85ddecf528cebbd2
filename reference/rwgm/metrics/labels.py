"""Looking up the points of a table or a graph, which go by their labels."""

from collections.abc import Mapping
from typing import Any


def index_of(value: object, indices: Mapping[Any, int]) -> int | None:
    """The index that this label has, or None if it has none. True is not taken for the label 1."""
    try:
        return None if isinstance(value, bool) else indices.get(value)
    except TypeError:  # it cannot be hashed
        return None


def python_scalar(value: Any) -> Any:
    """A NumPy scalar as Python's own number or string; any other value as it is."""
    return value.item() if getattr(value, "shape", None) == () else value
