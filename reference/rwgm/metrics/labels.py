"""Looking up the points of a table or a graph, which go by their labels."""

from collections.abc import Iterable, Mapping
from typing import Any

from rwgm.metrics.arguments import wrong_kind


def index_of(value: object, indices: Mapping[Any, int]) -> int | None:
    """The index that this label has, or None if it has none. True is not taken for the label 1."""
    try:
        return None if isinstance(value, bool) else indices.get(value)
    except TypeError:  # it cannot be hashed
        return None


def require_hashable(labels: Iterable[object], name: str, example: str) -> None:
    """Refuse a value that cannot be a label, such as a list. The refusal shows the example call."""
    for label in labels:
        try:
            hash(label)
        except TypeError:
            raise wrong_kind(name, label, "hashable, as a string or a tuple is", example) from None


def is_numpy_scalar(value: object) -> bool:
    """Whether the value is one of NumPy's single values, or an array with no axes."""
    return getattr(value, "shape", None) == ()


def python_scalar(value: Any) -> Any:
    """A NumPy scalar as Python's own number or string; any other value as it is."""
    return value.item() if is_numpy_scalar(value) else value
