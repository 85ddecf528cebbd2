"""The one family of exceptions that the library raises on purpose, and its one warning."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from functools import partial
from pathlib import Path
from traceback import walk_tb
from typing import Any
from warnings import warn


class RwgmError(Exception):
    """The base class of this package's errors. The message names the place and the cause."""


class InputError(RwgmError, ValueError):
    """A file, an argument or an algorithm's answer is not valid."""


class LimitError(RwgmError):
    """The input is valid, but an exact answer would pass a stated limit."""


class ReadingWarning(UserWarning):
    """A choice was made about the input that the user should know of."""


_listener = ContextVar[Callable[[str], object] | None]("listener", default=None)


def note(text: str) -> None:
    """Tell the user of a choice made about the input: by the `notes_to` callback, or a warning."""
    listener = _listener.get()
    if listener is None:
        warn(text, ReadingWarning, stacklevel=3)
    else:
        listener(text)


@contextmanager
def notes_to(listener: Callable[[str], object]) -> Iterator[None]:
    """Pass the text of each `note` made inside to the listener, instead of warning."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def recorded_notes() -> Iterator[list[str]]:
    """Yield a list that collects each distinct `note` made inside. The user is told as before."""
    notes: list[str] = []
    outer = _listener.get() or partial(warn, category=ReadingWarning)

    def record(text: str) -> None:
        if text not in notes:
            notes.append(text)
        outer(text)

    with notes_to(record):
        yield notes


@contextmanager
def at(place: object) -> Iterator[None]:
    """Prefix "place: " to the message of any `RwgmError` raised inside the block."""
    try:
        yield
    except RwgmError as error:
        raise type(error)(f"{place}: {error}") from None


def is_iterable(value: object) -> bool:
    """Whether a `for` loop takes the value. Unlike `Iterable`, it counts one that is indexed."""
    return hasattr(value, "__iter__") or hasattr(value, "__getitem__")


def listed(values: Iterable[Any], name: str) -> list[Any]:
    """The values as a list. What is no collection of points is refused under the given name."""
    if hasattr(values, "columns"):  # looping over a data frame gives its columns' names
        raise InputError(f"{name}: give one column of the data frame, or its .to_numpy()")
    if not is_iterable(values):
        raise InputError(f"{name}: give a list of points, not {brief(values)}")
    return list(values)


def brief(value: object) -> str:
    """The value's `repr`, cut to 60 characters for a message."""
    try:
        text = repr(value)
    except (RecursionError, ValueError):
        return "a value too large to show"
    return text if len(text) <= 60 else f"{text[:57]}..."


def _message(error: BaseException) -> str:
    """The exception's text on one line, cut if it is long, or empty if it cannot be had."""
    try:
        return " ".join(str(error).split())[:400]
    except Exception:  # its own __str__ is faulty, or it holds a number too long for str
        return ""


def described_error(error: BaseException, file: str, line: int | None = None) -> str:
    """Describe an exception from a user's code as "mine.py, line 3: KeyError: 'a'".

    The line is the last one of that file in the traceback, or else the one given.
    """
    name = Path(file).name
    kind = type(error).__name__
    if isinstance(error, SyntaxError) and error.filename == file:
        return f"{name}, line {error.lineno}: {kind}: {error.msg}"
    for frame, number in walk_tb(error.__traceback__):
        if frame.f_code.co_filename == file:
            line = number
    place = f"{name}, line {line}" if line else name
    message = _message(error)
    if isinstance(error, RwgmError):
        return f"{place}: {message}"
    return f"{place}: {kind}: {message}" if message else f"{place}: {kind}"


def suggestion(wrong: str, names: Iterable[str]) -> str:
    """The words " (did you mean X?)" for the name closest to a wrong one. Empty if none is."""
    close = get_close_matches(wrong, [*dict.fromkeys(names)], n=1, cutoff=0.7)
    return f" (did you mean {close[0]}?)" if close else ""
