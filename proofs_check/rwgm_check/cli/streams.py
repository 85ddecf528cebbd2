"""Standard output and standard error, with a failure to write turned into a refusal."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from io import StringIO
from typing import Any, TextIO, cast

from rwgm import RwgmError


class _GuardedStream:
    """A text stream that raises `RwgmError` where the one that it wraps raises `OSError`.

    Typer and Rich would each end a broken pipe with exit 1, which means a failed check here.
    """

    def __init__(self, stream: TextIO, name: str) -> None:
        self._stream = stream
        self._name = name
        if hasattr(stream, "reconfigure"):  # a terminal may lack λ, or the letters of an id
            stream.reconfigure(errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> Any:
        """Write the text to the wrapped stream, raising RwgmError if that fails."""
        # Typer tries streams out with empty text, and would swallow a failure.
        return 0 if text == "" else self._attempt(self._stream.write, text)

    def flush(self) -> None:
        """Flush the wrapped stream, raising `RwgmError` in place of an `OSError`."""
        self._attempt(self._stream.flush)

    def _attempt(self, action: Callable[..., Any], *arguments: str) -> Any:
        """Call a method of the stream. On OSError, discard later output and raise RwgmError."""
        try:
            return action(*arguments)
        except OSError as error:
            # Python would fail again on what is buffered, as it exits.
            os.dup2(os.open(os.devnull, os.O_WRONLY), self._stream.fileno())
            raise RwgmError(f"{self._name}: cannot be written: {error.strerror}") from None


@contextmanager
def guarded_stdout() -> Iterator[None]:
    """A context that raises RwgmError if standard output is closed, or a write or flush fails."""
    if sys.stdout is None:
        raise RwgmError("standard output is closed")
    stream = _GuardedStream(sys.stdout, "standard output")
    with redirect_stdout(cast(TextIO, stream)):
        try:
            yield
        finally:
            stream.flush()


@contextmanager
def guarded_stderr() -> Iterator[None]:
    """A context that raises RwgmError if a write to stderr fails. A closed stderr drops text."""
    stream = _GuardedStream(sys.stderr or StringIO(), "standard error")
    with redirect_stderr(cast(TextIO, stream)):
        yield
