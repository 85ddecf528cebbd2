"""The `rwgm` command. Each subcommand is the function `command` in the module of its name."""

import gc
import sys
from functools import partial
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.main import get_command

from rwgm import __version__
from rwgm.machine.address_space import one_blas_thread, refusing_oversized_imports
from rwgm_check.cli import failures
from rwgm_check.cli.help import COMMANDS, CommandWithExamples


def _print_version(wanted: bool) -> None:
    """Print the version and exit, if --version was given."""
    if wanted:
        print(f"rwgm {__version__}")
        raise typer.Exit


def _root(
    _: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Csaba and Pluhár's randomized online matching algorithm: run it, and check the paper."""


class _Command(CommandWithExamples):
    def invoke(self, ctx: Any) -> None:
        """Run the command, and report its errors before Typer can end some of them with exit 1."""
        failures.exit_2_on_error(partial(super().invoke, ctx))


def _dispatch(arguments: list[str]) -> None:
    """Load the command that the arguments name, and have Typer parse them and run it."""
    app = typer.Typer(
        callback=_root, no_args_is_help=True, add_completion=False, rich_markup_mode=None
    )
    # Loading only the command that was asked for keeps the solvers out of a quick run.
    asked = next((word for word in arguments if word in COMMANDS), None)
    for name, description in COMMANDS.items():
        register = app.command(name, cls=_Command, short_help=description.summary)
        if name == asked:
            register(import_module(f"rwgm_check.cli.{name}").command)
        else:
            register(lambda: None)  # it is only listed, or suggested for a misspelt name
    get_command(app).main(arguments, prog_name="rwgm")  # app() would replace sys.excepthook


def main(arguments: list[str] | None = None) -> None:
    """Run the command line. Exits with 0 if all is well, 1 if a check failed, 2 on any error."""
    if arguments is None:
        arguments = sys.argv[1:]
        # A large input is millions of objects, none of them garbage. One game makes little more.
        gc.set_threshold(2_000_000 if arguments[:1] == ["match"] else 100_000)
    with one_blas_thread(), refusing_oversized_imports():
        failures.run(partial(_dispatch, arguments))
