"""The one place where a refusal, or a failure of the system, becomes a message and exit 2."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from functools import cache
from io import StringIO
from typing import Any, TextIO, cast

from rwgm import RwgmError
from rwgm.exact.errors import notes_to
from rwgm.files.code import blaming_users_code
from rwgm_check.cli.output import complain


class _Stream:
    """Typer and Rich would each end a broken pipe with exit 1, which means a failed check here."""

    def __init__(self, stream: TextIO, name: str) -> None:
        self._stream, self._name = stream, name
        if hasattr(stream, "reconfigure"):  # a terminal may lack λ, or the letters of an id
            stream.reconfigure(errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> Any:
        # Typer tries streams out with empty text, and would swallow a failure.
        return 0 if text == "" else self._guarded(self._stream.write, text)

    def flush(self) -> None:
        self._guarded(self._stream.flush)

    def _guarded(self, action: Callable[..., Any], *arguments: str) -> Any:
        try:
            return action(*arguments)
        except OSError as error:
            # Python would fail again on what is buffered, as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            raise RwgmError(f"{self._name}: cannot be written: {error.strerror}") from None


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory; the manual's limits say how much an input needs"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error) or type(error).__name__


@contextmanager
def _writing_out() -> Iterator[None]:
    if sys.stdout is None:
        raise RwgmError("standard output is closed")
    with redirect_stdout(cast(TextIO, _Stream(sys.stdout, "standard output"))) as stream:
        try:
            yield
        finally:
            stream.flush()


def run(command: Callable[[], object]) -> None:
    print_once = cache(lambda text: complain(f"note: {text}"))
    with redirect_stderr(cast(TextIO, _Stream(sys.stderr or StringIO(), "standard error"))):
        try:
            with _writing_out(), notes_to(print_once), blaming_users_code():
                command()
            return
        except (RwgmError, OSError, UnicodeError, MemoryError) as error:
            cause = _cause(error)
        with suppress(RwgmError):  # told only now that the exception has let go of the memory
            complain(f"error: {cause}")
    sys.exit(2)
