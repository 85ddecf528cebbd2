"""Ctrl-C ends a command with exit 130, even if some code swallows the KeyboardInterrupt.

Python raises it once, wherever the program happens to be. There ctypes may wrap it in an
ArgumentError, a `__del__` drops it, and a bare `except` catches it. So the handler remembers it.
"""

import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import current_thread, main_thread
from time import monotonic

STATUS = 130
PATIENCE = 3  # seconds after the first Ctrl-C, for which another does not cut a clean-up short


class _Handler:
    """A handler of SIGINT that raises KeyboardInterrupt, and remembers when it first did."""

    def __init__(self) -> None:
        self.pressed_at: float | None = None

    def __call__(self, *_: object) -> None:
        if self.pressed_at is None:
            self.pressed_at = monotonic()
        elif sys.exception() is not None and monotonic() - self.pressed_at < PATIENCE:
            return
        raise KeyboardInterrupt


def was_interrupted() -> bool:
    """Whether Ctrl-C has been pressed inside `exit_130_on_interrupt`."""
    handler = signal.getsignal(signal.SIGINT)
    return isinstance(handler, _Handler) and handler.pressed_at is not None


@contextmanager
def _blocked() -> Iterator[None]:
    """Block SIGINT, as z3 sets a handler of its own even where the signal is ignored."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def exit_130_on_interrupt(action: Callable[[], object]) -> None:
    """Call the action. After a Ctrl-C, exit with 130, however it ends.

    An ignored SIGINT stays ignored, and a handler that the calling program has set stays in place.
    """
    before = signal.getsignal(signal.SIGINT)
    if before == signal.SIG_IGN and hasattr(signal, "pthread_sigmask"):
        with _blocked():
            action()
        return
    if before is not signal.default_int_handler or current_thread() is not main_thread():
        action()
        return
    handler = _Handler()
    try:
        signal.signal(signal.SIGINT, handler)
        action()
    finally:
        signal.signal(signal.SIGINT, before)
        if handler.pressed_at is not None:
            sys.exit(STATUS)
