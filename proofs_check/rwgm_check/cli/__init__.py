"""The `rwgm` command. Each subcommand is the function `command` in the module of its name."""

import gc
import sys
from importlib import import_module
from importlib.metadata import version
from typing import Annotated

import typer

from rwgm_check.cli import failures
from rwgm_check.cli.help import COMMANDS, Command


def _version(wanted: bool) -> None:
    if wanted:
        print(f"rwgm {version('rwgm')}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_version, help="Print the version.")
    ] = False,
) -> None:
    """Csaba and Pluhár's randomized online matching algorithm: run it, and check the paper."""


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. Exits with 0 if all is well, 1 if a check failed, 2 on bad input."""
    if arguments is None:
        arguments = sys.argv[1:]
        gc.set_threshold(100_000)  # a large input is millions of objects, none of them garbage
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    # Loading only the command that was asked for keeps the solvers out of a quick run.
    for name in [name for name in COMMANDS if name in arguments[:1]] or [*COMMANDS]:
        register = app.command(name, cls=Command, short_help=COMMANDS[name][0])
        register(import_module(f"rwgm_check.cli.{name}").command)
    failures.run(lambda: app(arguments, prog_name="rwgm"))
