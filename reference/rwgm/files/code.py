"""A user's own Python file, which only a flag can name. A mistake in it gets its line and cause."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from contextvars import ContextVar
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from traceback import walk_tb
from types import ModuleType

from rwgm.exact.errors import InputError, RwgmError, at, brief, described_error
from rwgm.files.text import read_bytes

_loaded = ContextVar[list[str] | None]("loaded", default=None)
_NOT_THEIRS = RwgmError, SystemExit, OSError, MemoryError  # unless raised in their code


@contextmanager
def blaming_users_code() -> Iterator[None]:
    """Once a user's file is loaded inside, an exception becomes a refusal that names its line."""
    files: list[str] = []
    token = _loaded.set(files)
    try:
        yield
    except (Exception, SystemExit) as error:
        passed = {frame.f_code.co_filename for frame, _ in walk_tb(error.__traceback__)}
        theirs = [file for file in files if file in passed]
        if not theirs and (not files or isinstance(error, _NOT_THEIRS)):
            raise
        raise InputError(described_error(error, (theirs or files)[0])) from None
    finally:
        _loaded.reset(token)


def _note(file: str | None) -> None:
    if file and (files := _loaded.get()) is not None:
        files.append(file)


def load_file(path: Path) -> ModuleType:
    """Run the file as a module. Like a script, it can import the files beside it."""
    with at(path):
        source = read_bytes(path)
    module = sys.modules[f"_rwgm_{path.stem}"] = ModuleType(f"_rwgm_{path.stem}")
    module.__file__ = file = str(path.resolve())
    sys.path.append(str(path.resolve().parent))
    _note(file)
    try:
        with redirect_stdout(sys.stderr):
            exec(compile(source, file, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(described_error(error, file)) from None
    return module


def load_module(name: str) -> ModuleType:
    """Import a module that is installed, or in the current folder."""
    sys.path.append("")
    try:
        spec = find_spec(name)
    except (ImportError, ValueError):
        spec = None
    if spec is None:
        raise InputError(f"there is no module {brief(name)}; a file's name must end in .py")
    _note(spec.origin)
    try:
        with redirect_stdout(sys.stderr):
            return import_module(name)
    except (Exception, SystemExit) as error:
        raise InputError(described_error(error, spec.origin or name)) from None
