"""Csaba and Pluhár's randomized algorithm for online matching, in exact arithmetic.

The names in `__all__` are the public interface, and the submodules are private. Read `rwgm.paper`
beside the paper, but import from here.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from rwgm.exact.pickles import MovedModules

__version__ = "0.2.0"

if TYPE_CHECKING:
    from rwgm.interface import *  # noqa: F403
else:
    # The public names are loaded when one is first used, so that `rwgm.paper` can load alone.

    def __getattr__(name: str) -> object:
        interface = import_module("rwgm.interface")
        globals().update({x: getattr(interface, x) for x in ["__all__", *interface.__all__]})
        if name not in globals():
            raise AttributeError(f"module 'rwgm' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})


sys.meta_path.append(MovedModules)
