"""How every command prints: results on standard output, all else on standard error."""

import json
import sys
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from rich import box
from rich.console import Console
from rich.progress import MofNCompleteColumn, Progress
from rich.table import Table
from rich.text import Text

from rwgm import HST, Algorithm, Embedded, Euclidean, Geo, Instance
from rwgm.exact.numbers import readable
from rwgm.files.instance_file import plain
from rwgm.paper.general import lambda_of


def printable(text: str) -> str:
    """Text from outside, with control characters spelt out so that they cannot drive a terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def console(*, stderr: bool = False) -> Console:
    """A console that takes no text for markup, and survives a terminal without Unicode."""
    stream = sys.stderr if stderr else sys.stdout
    if hasattr(stream, "reconfigure"):
        stream.reconfigure(errors="backslashreplace")
    width = None if stream.isatty() else 120
    return Console(stderr=stderr, width=width, markup=False, highlight=False, emoji=False)


def say(text: str = "", style: str | None = None) -> None:
    """One line of a result, left unwrapped so that it can be copied."""
    console().print(printable(text), style=style, soft_wrap=True)


def complain(text: str) -> None:
    """A warning or an error."""
    console(stderr=True).print(printable(text), soft_wrap=True)


def print_json(document: object, *, indent: int | None = 2) -> None:
    """One JSON document, with fractions as exact strings."""
    print(json.dumps(plain(document), indent=indent), flush=True)


def print_table(
    rows: Iterable[Sequence[str | Text]], headers: Sequence[str] = (), *, stderr: bool = False
) -> None:
    """Aligned columns. Long cells fold, and are never cut."""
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


def setting(instance: Instance, algorithm: Algorithm) -> dict[str, Fraction]:
    """The λ and the resolution that a result depends on."""
    metric, found = instance.metric, {}
    if isinstance(metric, HST):
        found["lambda"] = metric.lam
    if isinstance(algorithm, Embedded):
        found["lambda"] = lambda_of(algorithm, len(instance.servers))
    if isinstance(metric, Euclidean | Geo):
        found["resolution"] = metric.resolution
    return found


def setting_rows(report: Mapping[str, Any]) -> list[tuple[str, str]]:
    names = {"lambda": "λ", "resolution": "resolution"}
    return [(name, readable(report[key])) for key, name in names.items() if key in report]


def progress() -> Progress:
    """A bar with the time left, which shows only on a terminal."""
    errors = console(stderr=True)
    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    return Progress(*columns, console=errors, transient=True, disable=not errors.is_terminal)
