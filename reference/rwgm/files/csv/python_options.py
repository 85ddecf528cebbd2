"""Checking the options of `read_csv`, as the command line's parser checks the same flags."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, get_args

from rwgm.exact.errors import InputError
from rwgm.exact.numbers import whole
from rwgm.files.csv.point_columns import MetricKind
from rwgm.files.text import as_path
from rwgm.metrics.arguments import iterate, wrong_kind
from rwgm.metrics.coordinates import valid_resolution

_LEAST = {"first": 0, "capacity": 1}
_CHOICES = {"metric": list(get_args(MetricKind)), "decimal": [".", ","]}

# The options that are paths, lists of headings, or single names, each with a right value.
_PATHS = {"distances": "distances.csv", "edges": "roads.csv"}
_HEADINGS = {"columns": "lat,lon", "request_columns": "lat,lon", "edge_columns": "from,to,km"}
_NAMES = {
    "server_id": "id",
    "request_id": "id",
    "capacity_column": "beds",
    "encoding": "cp1250",
    "order_by": "time",
}


def checked_options(options: dict[str, Any], known: Sequence[str]) -> dict[str, Any]:
    """The options in the types that the readers take. An unknown or a wrong one is refused."""
    checked = {}
    for name, value in options.items():
        if name not in known:
            raise InputError(f"there is no option {name}; there are {', '.join(known)}")
        checked[name] = None if value is None else _checked_value(name, value)
    return checked


def _checked_value(name: str, value: Any) -> Any:
    """One option's value as a Python integer, a fraction, a path or text, whichever it takes."""
    if name in _LEAST:
        with suppress(InputError):
            return whole(value, name, least=_LEAST[name])
        raise wrong_kind(name, value, f"a whole number from {_LEAST[name]}", _call(name, 10))
    if name in _CHOICES:
        choices = _CHOICES[name]
        if not isinstance(value, str) or value not in choices:
            raise wrong_kind(name, value, f"one of {choices}", _call(name, choices[0]))
        return value
    if name == "resolution":
        return valid_resolution(value)
    if isinstance(value, str | int | list | tuple) and not value:
        return None  # an empty value leaves the option unset
    if name in _PATHS:
        return as_path(value, name, _call(name, _PATHS[name]))
    if name in _HEADINGS and not isinstance(value, str):
        return _checked_headings(name, value)
    if name in _NAMES and not isinstance(value, str):
        raise wrong_kind(name, value, "a name", _call(name, _NAMES[name]))
    return value


def _checked_headings(name: str, value: object) -> list[str]:
    """The option's collection of headings as a list. Anything but text in it is refused."""
    wanted = "the names of columns"
    example = _call(name, _HEADINGS[name])
    headings = list(iterate(value, name, wanted, example))
    if not all(isinstance(heading, str) for heading in headings):
        raise wrong_kind(name, value, wanted, example)
    return headings


def _call(name: str, value: object) -> str:
    """The text of a call of `read_csv` that gives the option this value."""
    return f"read_csv(servers, requests, {name}={value!r})"
