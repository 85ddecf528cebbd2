"""Ctrl-C ends a command with exit 130, even if some code swallows the KeyboardInterrupt.

Python raises it once, wherever the program happens to be. There ctypes may wrap it in an
ArgumentError, a `__del__` drops it, and a bare `except` catches it. So after the first Ctrl-C a
thread keeps sending the signal again, as a *reminder*, until the command has ended.
"""

import _thread
import os
import signal
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from threading import Event, Thread, current_thread, main_thread
from time import monotonic
from traceback import walk_stack
from types import FrameType

STATUS = 130
REMINDER_INTERVAL = 0.05  # seconds
PATIENCE = 3  # seconds after the first Ctrl-C, for which no clean-up is cut short
MAX_SWALLOWED = 60  # interrupts, after which the process ends without unwinding


def _stems_from_interrupt(error: BaseException | None) -> bool:
    """Whether this is a KeyboardInterrupt, or was raised while one was being handled."""
    while error is not None and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


class _Handler:
    """A handler of SIGINT that raises KeyboardInterrupt until `stop` is called."""

    def __init__(self) -> None:
        self.pressed_at: float | None = None
        self.active = True
        self._raised = 0
        self._reminder_is_due = False
        self._stopped = Event()
        self._reminders = Thread(target=self._remind, daemon=True)

    def __call__(self, _number: int, frame: FrameType | None) -> None:
        """Handle SIGINT by raising KeyboardInterrupt, unless that must wait for a clean-up.

        The first call starts a thread that repeats the signal. If the program swallows too many of
        the exceptions, the process exits at once.
        """
        is_reminder = self._reminder_is_due
        self._reminder_is_due = False
        if self.pressed_at is None:
            self.pressed_at = monotonic()
            if self.active:
                with suppress(RuntimeError):  # there may be no memory for a thread
                    self._reminders.start()
        if not self.active or self._must_wait(frame, monotonic() - self.pressed_at, is_reminder):
            return
        self._raised += 1
        if self._raised > MAX_SWALLOWED:
            os._exit(STATUS)
        raise KeyboardInterrupt

    def _must_wait(self, frame: FrameType | None, seconds: float, is_reminder: bool) -> bool:
        """Whether to put off KeyboardInterrupt, as it would cut a clean-up short or be dropped.

        `seconds` have passed since Ctrl-C. `is_reminder` marks our own repeat of the signal, which
        never cuts short the clean-up of the interrupt itself.
        """
        handled = sys.exception()
        if is_reminder and _stems_from_interrupt(handled):
            return True
        in_finalizer = any(f.f_code.co_name == "__del__" for f, _ in walk_stack(frame))
        return seconds < PATIENCE and (handled is not None or in_finalizer)

    def _remind(self) -> None:
        """Send SIGINT to the main thread at intervals. A real signal also wakes it, and z3."""
        while not self._stopped.wait(REMINDER_INTERVAL):
            self._reminder_is_due = True
            if hasattr(signal, "pthread_kill"):
                signal.pthread_kill(main_thread().ident or 0, signal.SIGINT)
            else:
                _thread.interrupt_main()

    def stop(self) -> None:
        """Stop the thread that repeats SIGINT after a Ctrl-C, and wait for it to end."""
        self._stopped.set()
        if self._reminders.is_alive():
            self._reminders.join()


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
    """Call the action. After a Ctrl-C, make it unwind and exit with 130, however it ends.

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
        handler.active = False  # not a call, so that no signal is handled before it
        handler.stop()
        signal.signal(signal.SIGINT, before)
        if handler.pressed_at is not None:
            sys.exit(STATUS)
