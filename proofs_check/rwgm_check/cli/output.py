"""How every command prints: results on standard output, all else on standard error."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout

from rich import box
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table
from rich.text import Text

from rwgm.algorithms.setting import Setting
from rwgm.exact.numbers import readable
from rwgm_check.cli.interrupts import was_interrupted
from rwgm_check.show.documents import document


def printable(text: str) -> str:
    """Text from outside, with control characters spelt out so that they cannot drive a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def console(*, stderr: bool = False) -> Console:
    """A Rich console on standard output or error, which never reads text as markup."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else 120
    return Console(stderr=stderr, width=width, markup=False, highlight=False, emoji=False)


def say(text: str = "", style: str | None = None) -> None:
    """Print a line of a result on standard output, unwrapped so that it can be copied."""
    console().print(printable(text), style=style, soft_wrap=True)


def complain(text: str) -> None:
    """Print a note or an error on standard error."""
    console(stderr=True).print(printable(text), soft_wrap=True)


def print_json(*parts: object, indent: int | None = 2) -> None:
    """Print one JSON object with the members of all the parts. Fractions are exact strings."""
    members = {key: value for part in parts for key, value in document(part).items()}
    print(json.dumps(members, indent=indent), flush=True)


def print_table(
    rows: Iterable[Sequence[str | Text]], headers: Sequence[str] = (), *, stderr: bool = False
) -> None:
    """Print rows in aligned columns. Long cells fold, and are never cut."""
    rows = [[printable(c) if isinstance(c, str) else c for c in row] for row in rows]
    table = Table(
        box=box.SIMPLE_HEAD if headers else None,
        show_header=bool(headers),
        show_edge=False,
        pad_edge=False,
    )
    for header in headers or [""] * max(map(len, rows), default=0):
        table.add_column(header, overflow="fold")
    for row in rows:
        table.add_row(*row)
    screen = console(stderr=stderr)
    with screen.capture() as drawn:
        screen.print(table)
    for line in drawn.get().splitlines():
        print(line.rstrip(), file=screen.file)


def setting_rows(setting: Setting) -> list[tuple[str, str]]:
    """Table rows for a run's λ and the unit its distances are rounded to, where it has them."""
    values = {"λ": setting.lam, "resolution": setting.resolution}
    return [(name, readable(value)) for name, value in values.items() if value]


@contextmanager
def progress() -> Iterator[Progress]:
    """Show a progress bar with the time left, on standard error, if that is a terminal.

    What a user's code prints meanwhile goes to standard error, so that it cannot spoil a result.
    """
    errors = console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    bar = Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal)
    with bar, redirect_stdout(sys.stderr):
        yield bar


@contextmanager
def progress_callback(title: str) -> Iterator[Callable[[int, int], None]]:
    """Show a progress bar with this title, and give a function `(done, total)` that moves it."""
    with progress() as bar:
        task = bar.add_task(title, total=None)

        def move(done: int, total: int) -> None:
            if was_interrupted():  # and some code swallowed the exception
                raise KeyboardInterrupt
            bar.update(task, completed=done, total=total)

        yield move
