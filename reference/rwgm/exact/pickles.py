"""Telling a user at once that a pickle comes from another version of rwgm.

A pickle names our private modules, classes and attributes, and those change between versions.
"""

from collections.abc import Iterable
from typing import Any, NoReturn

from rwgm.exact.errors import InputError

CAUSE = (
    "pickles are for one version of rwgm only; make the object again, "
    "and store an instance with write_instance"
)


class MovedModules:
    """The last of Python's module finders. It finds nothing, and says why a module may be gone."""

    @staticmethod
    def find_spec(name: str, *_: object) -> None:
        """Raise `ModuleNotFoundError` for a name inside our packages, and pass any other by."""
        if name.startswith(("rwgm.", "rwgm_check.", "rwgm_specs.")):
            hint = f"If a pickle names it, another version wrote that: {CAUSE}"
            raise ModuleNotFoundError(f"No module named {name!r}. {hint}", name=name)


class MovedClass:
    """Stands under a name that older pickles use, and refuses to load them."""

    def __setstate__(self, state: object) -> NoReturn:
        raise InputError(f"another version wrote this pickle: {CAUSE}")


def restore(target: object, state: dict[str, Any], needed: Iterable[str]) -> None:
    """Give an object its pickled attributes, unless one that today's code needs is missing."""
    if not all(name in state for name in needed):
        raise InputError(f"another version pickled this {type(target).__name__}: {CAUSE}")
    vars(target).update(state)
