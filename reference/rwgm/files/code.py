"""A user's own Python file, which only a flag can name. A mistake in it gets its line and cause."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from traceback import walk_tb
from types import FrameType, ModuleType

from rwgm.exact.errors import InputError, at, brief, described_error
from rwgm.files.text import read_bytes

#: The user's files that were loaded inside `blaming_users_code`; None outside it.
_loaded = ContextVar[list[str] | None]("loaded", default=None)
NOT_USERS_PACKAGES = {"rwgm", "rwgm_specs", "rwgm_check", *sys.stdlib_module_names}
#: A user's object can cause these with no line of its own, as when it has no `serve`.
_MISFITS = TypeError, AttributeError, SystemExit


def _is_beside(frame: FrameType, file: str) -> bool:
    """Whether the frame runs a module of the user's from this file's folder, or from below it."""
    package = str(frame.f_globals.get("__name__")).partition(".")[0]
    path = Path(frame.f_code.co_filename)
    folder = Path(file).parent
    return (
        package not in NOT_USERS_PACKAGES
        and path.is_relative_to(folder)
        and "site-packages" not in path.relative_to(folder).parts
    )


def _file_to_blame(error: BaseException, files: list[str]) -> str | None:
    """The user's file that caused the exception, given those loaded. None if none did."""
    frames = [frame for frame, _ in walk_tb(error.__traceback__)]
    for frame in frames:
        if frame.f_code.co_filename in files:
            return frame.f_code.co_filename
    for frame in frames:
        if any(_is_beside(frame, file) for file in files):
            return frame.f_code.co_filename
    return files[0] if files and isinstance(error, _MISFITS) else None


@contextmanager
def blaming_users_code() -> Iterator[None]:
    """Turn an exception from a user's file, loaded in this block, into an `InputError`.

    That names the file and the line. Ctrl-C and other exceptions pass through.
    """
    files: list[str] = []
    token = _loaded.set(files)
    try:
        yield
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        cause = error
        if isinstance(error, RuntimeError) and isinstance(error.__cause__, StopIteration):
            cause = error.__cause__  # Python wraps one that passes through a generator
        file = _file_to_blame(cause, files)
        if file is None:
            raise
        raise InputError(described_error(cause, file)) from None
    finally:
        _loaded.reset(token)


@contextmanager
def _loading(file: str) -> Iterator[None]:
    """Record the file as the user's, and refuse it if running it raises anything but Ctrl-C.

    What it prints meanwhile goes to standard error, so that it cannot spoil a result.
    """
    files = _loaded.get()
    if files is not None:
        files.append(file)
    try:
        with redirect_stdout(sys.stderr):
            yield
    except KeyboardInterrupt:
        raise
    except BaseException as error:
        raise InputError(described_error(error, file)) from None


def load_file(path: Path) -> ModuleType:
    """Run the file as a module. Like a script, it can import the files beside it."""
    with at(path):
        source = read_bytes(path)
    return load_source(path, source)


def load_source(path: Path, source: bytes) -> ModuleType:
    """Run source code as a module, as if it were the file at this path."""
    file = str(path.resolve())
    module = ModuleType(f"_rwgm_{path.stem}")
    module.__file__ = file
    sys.modules[module.__name__] = module
    sys.path.append(str(path.resolve().parent))
    with _loading(file):
        exec(compile(source, file, "exec"), vars(module))
    return module


def load_module(name: str) -> ModuleType:
    """Import a module that is installed, or in the current folder."""
    sys.path.append("")
    package = name.rpartition(".")[0]
    if package:  # else find_spec would run it, and what it raises would not be blamed on it
        load_module(package)
    try:
        spec = find_spec(name)
    except (ImportError, ValueError):
        spec = None
    if spec is None:
        raise InputError(f"there is no module {brief(name)}; a file's name must end in .py")
    if spec.origin is None:  # a folder without __init__.py runs no code
        return import_module(name)
    with _loading(spec.origin):
        return import_module(name)
