"""The one place where an exception becomes a message and exit 2.

Exit 1 means a failed check and nothing else, though Python and Typer use it for any mishap.
"""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from traceback import format_exception, walk_tb

from rwgm import RwgmError
from rwgm.exact.errors import notes_to
from rwgm.files.code import blaming_users_code
from rwgm.machine.address_space import MIB, room
from rwgm_check.cli.interrupts import exit_130_on_interrupt, was_interrupted
from rwgm_check.cli.output import complain
from rwgm_check.cli.streams import guarded_stderr, guarded_stdout


def _is_lack_of_memory(error: BaseException) -> bool:
    """Whether memory ran out. Under `ulimit -v`, a library or a thread fails in its own words."""
    if isinstance(error, MemoryError):
        return True
    if isinstance(error, RwgmError | OSError | UnicodeError):
        return False
    left = room()
    return left is not None and left < 64 * MIB


def _message(error: BaseException) -> str:
    """The text for an error: one line for bad input or a system failure, else a traceback."""
    if _is_lack_of_memory(error):
        return "error: out of memory; the manual's limits say how much an input needs"
    if isinstance(error, OSError) and error.strerror:
        place = f"{error.filename}: " if error.filename else ""
        return f"error: {place}{error.strerror}"
    if isinstance(error, RwgmError | OSError | UnicodeError):
        return f"error: {str(error) or type(error).__name__}"
    return "".join(format_exception(error)) + "error: rwgm did not expect this; it may be a bug"


def _is_meant_for_typer(error: BaseException) -> bool:
    """Whether one of our commands raised this to give Typer an exit status or a usage error."""
    *_, (raiser, _) = walk_tb(error.__traceback__)
    is_typers = type(error).__module__.startswith("typer.")
    return is_typers and str(raiser.f_globals.get("__name__")).startswith("rwgm_check.cli.")


def exit_2_on_error(action: Callable[[], object]) -> None:
    """Call the action. If it raises anything but Ctrl-C or an exit, say why and exit with 2."""
    try:
        with blaming_users_code():
            action()
        return
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:
        if was_interrupted():  # the error is Ctrl-C in disguise, or follows from it
            raise KeyboardInterrupt from None
        if _is_meant_for_typer(error):
            raise
        message = _message(error)
    with suppress(RwgmError):  # told only now that the exception has let go of the memory
        complain(message)
    sys.exit(2)


def run(program: Callable[[], object]) -> None:
    """Call the program, printing each distinct warning once; exit 2 on an error, 130 on Ctrl-C."""

    def with_output() -> None:
        with guarded_stdout(), notes_to(cache(lambda text: complain(f"note: {text}"))):
            program()

    with guarded_stderr():
        exit_130_on_interrupt(lambda: exit_2_on_error(with_output))
