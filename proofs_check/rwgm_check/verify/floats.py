"""Noticing that a float decides a claim.

`at_most` and its kin refuse a float side. But a plain `result <= 1.5 * optimum` is a bool by the
time that we see it. `Fraction` takes the float in through `from_float`, so we watch for that call.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from types import FrameType

from rwgm_specs.formulas import ClaimError

_FROM_FLOAT = Fraction.from_float.__code__


def _on_call(frame: FrameType, _event: str, _argument: object) -> None:
    """A trace function that raises `ClaimError` when `Fraction.from_float` is called."""
    if frame.f_code is _FROM_FLOAT:
        value = frame.f_locals[_FROM_FLOAT.co_varnames[1]]
        raise ClaimError(
            f"a fraction is compared with the float {value!r}, not with an exact number"
        )


@contextmanager
def refusing_floats() -> Iterator[None]:
    """Inside this block, comparing a fraction with a float raises `ClaimError` in this thread.

    It uses Python's tracing, which about doubles the time, and sets a debugger aside meanwhile.
    """
    before = sys.gettrace()
    sys.settrace(_on_call)
    try:
        yield
    finally:
        sys.settrace(before)
