"""Looking up the points of a table or a graph, which go by their labels."""

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any
from unicodedata import normalize

from rwgm.exact.errors import brief
from rwgm.metrics.arguments import wrong_kind


def index_of(value: object, indices: Mapping[Any, int]) -> int | None:
    """The index that this label has, or None if it has none. True is not taken for the label 1."""
    try:
        return None if isinstance(value, bool) else indices.get(value)
    except TypeError:  # it cannot be hashed
        return None


def _essence(label: str) -> str:
    """What is left of a label without case, accents, marks, and a number's needless zeros."""
    if re.fullmatch(r"\d+(\.\d*)?", label):
        whole, _, decimals = label.partition(".")
        return f"{whole.lstrip('0')}.{decimals.rstrip('0')}"
    return "".join(filter(str.isalnum, normalize("NFKD", label).casefold()))


def nearest_label(wrong: str, labels: Iterable[str]) -> str | None:
    """The label that the text is likeliest to be a slip for, or None if none is near."""
    label_of = {_essence(label): label for label in labels}
    essence = _essence(wrong)
    if not essence:
        return None
    if essence in label_of:
        return label_of[essence]
    if "." in essence:
        return None  # one number is no slip for another
    close = get_close_matches(essence, label_of, n=5, cutoff=0.7)
    close.sort(key=lambda other: sorted(other) != sorted(essence))  # exchanged letters come first
    return label_of[close[0]] if close else None


def label_suggestion(wrong: object, labels: Iterable[object]) -> str:
    """The words " (did you mean X?)" for the label nearest to a wrong one. Empty if none is."""
    if not isinstance(wrong, str | int):
        return ""
    by_text = {str(label): label for label in labels if isinstance(label, str | int)}
    nearest = nearest_label(str(wrong), by_text)
    return "" if nearest is None else f" (did you mean {brief(by_text[nearest])}?)"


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
