"""Refusing a wrong kind of argument from Python, with an example of the right call."""

from collections.abc import Iterator
from typing import Any

from rwgm.exact.errors import InputError, brief


def wrong_kind(name: str, value: object, wanted: str, example: str) -> InputError:
    """The error for an argument that is not what is `wanted`. The example is a right call."""
    return InputError(f"{name}: it must be {wanted}, not {brief(value)}; for example, {example}")


def iterate(values: Any, name: str, wanted: str, example: str) -> Iterator[Any]:
    """An iterator over the argument. If it cannot be looped over, raise `wrong_kind`'s error."""
    try:
        iterator: Iterator[Any] = iter(values)
    except TypeError:
        raise wrong_kind(name, values, wanted, example) from None
    return iterator
