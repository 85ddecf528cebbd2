"""Telling whether two runs of an unknown algorithm have come to the same state.

A matcher's state is all that its code can reach: its attributes, what its functions have closed
over, and the class attributes and globals of the user's own files. Pickle writes these out, with
the sharing between them. The result is only compared, and never read back.
"""

import io
import marshal
import pickle
import random
import sys
from functools import cache, cached_property
from hashlib import sha256
from types import CodeType, FunctionType, ModuleType
from typing import Any

from rwgm.exact.chance import Chance
from rwgm.files.code import NOT_USERS_PACKAGES
from rwgm.paper.metric import Metric
from rwgm.paper.online import Matcher


def _is_library(module: str | None) -> bool:
    """Whether the module of this name is ours, Python's or an installed library's."""
    file = getattr(sys.modules.get(str(module)), "__file__", None) or ""
    return str(module).partition(".")[0] in NOT_USERS_PACKAGES or "site-packages" in file


@cache
def _names_used(code: CodeType) -> list[str]:
    """The names of the globals and attributes in the code, and in the functions nested in it."""
    nested = (_names_used(inner) for inner in code.co_consts if isinstance(inner, CodeType))
    return sorted(set(code.co_names).union(*nested))


def _reached_by(function: FunctionType) -> list[object]:
    """What a function holds on to: its closure, its defaults, and a user's globals and imports."""
    closure = [cell.cell_contents for cell in function.__closure__ or ()]
    names = [] if _is_library(function.__module__) else _names_used(function.__code__)
    used = {name: function.__globals__[name] for name in names if name in function.__globals__}
    imported = [sys.modules[name] for name in names if name in sys.modules]  # in its body, perhaps
    defaults = function.__defaults__, function.__kwdefaults__
    return [closure, defaults, vars(function), used, imported]


def _members(owner: type | ModuleType) -> dict[str, object]:
    """The attributes of a class or a module, without Python's own bookkeeping."""
    return {
        name: value
        for name, value in vars(owner).items()
        if isinstance(value, FunctionType) or not name.startswith(("__", "_abc_"))
    }


class _StateWriter(pickle.Pickler):
    """A pickler that looks into functions, classes and modules, where pickle would name them."""

    def __init__(self, file: io.BytesIO, metric: Metric) -> None:
        super().__init__(file)
        self._metric = metric

    def reducer_override(self, value: Any) -> Any:
        """What to write for the value, in pickle's form: a constructor, a label and contents."""
        if value is self._metric or isinstance(value, Chance):
            return str, (type(value).__name__,)
        if isinstance(value, FunctionType):
            # Version 2 of marshal writes equal code alike, wherever else it is in use.
            return str, (marshal.dumps(value.__code__, 2),), _reached_by(value)
        if isinstance(value, type) and not _is_library(value.__module__):
            return str, (value.__qualname__,), (value.__bases__, _members(value))
        if isinstance(value, ModuleType):
            return str, (value.__name__,), None if _is_library(value.__name__) else _members(value)
        if isinstance(value, staticmethod | classmethod):
            return str, ("method",), value.__func__
        if isinstance(value, property):
            return str, ("property",), (value.fget, value.fset)
        if isinstance(value, cached_property):
            return str, ("cached property",), value.func
        return NotImplemented


def fingerprint(matcher: Matcher, metric: Metric) -> bytes | None:
    """A digest of the matcher's state, or None if it holds what cannot be read, as a generator.

    Matchers with equal digests play alike from now on. The converse need not hold.
    """
    written = io.BytesIO()
    try:
        # An algorithm may seed Python's shared generator, which is then part of its state.
        _StateWriter(written, metric).dump((matcher, hash(random.getstate()[1])))
    except Exception:  # a user's object may refuse to be pickled in any way it likes
        return None
    return sha256(written.getvalue()).digest()
