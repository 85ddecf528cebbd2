"""What `match` and `compare` read: an instance file, or CSV files of servers and requests."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import wraps
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from rwgm import InputError
from rwgm.exact.errors import recorded_notes
from rwgm.files.csv.point_columns import MetricKind
from rwgm.files.csv.problem import Problem
from rwgm.files.csv.reading import CsvFiles
from rwgm_check.cli import options


def _csv(text: str, metavar: str | None = None, *names: str, **limits: Any) -> Any:
    """A Typer option whose help says that it is for CSV input."""
    return typer.Option(*names, help=f"CSV: {text}", metavar=metavar, **limits)


@dataclass(frozen=True)
class Inputs:
    """The flags that say what to read. Those from `servers` on are for CSV input only."""

    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="An instance file.")] = None
    first: Annotated[int | None, typer.Option(min=0, help="Keep only so many requests.")] = None
    lam: options.Lambda = None
    repair: options.Repair = False
    servers: Annotated[Path | None, _csv("The servers; GeoJSON points will do too.", "FILE")] = None
    requests: Annotated[Path | None, _csv("The requests; - is standard input.", "FILE")] = None
    distances: Annotated[Path | None, _csv("A table of distances between labels.", "FILE")] = None
    edges: Annotated[Path | None, _csv("A graph on labels: from, to, length.", "FILE")] = None
    metric: Annotated[MetricKind | None, _csv("Default: what the column names suggest.")] = None
    resolution: Annotated[str | None, _csv("Round distances up to this step.", "NUMBER")] = None
    capacity: Annotated[int | None, _csv("Servers on each row.", "K", min=1)] = None
    skip_incomplete: Annotated[
        bool,
        _csv("Skip and list rows with no possible point, or no length.", None, "--skip-incomplete"),
    ] = False
    columns: Annotated[
        str | None,
        _csv("The point's columns, by name or position; latitude first, unless names tell.", "A,B"),
    ] = None
    request_columns: Annotated[str | None, _csv("The same, if the requests' differ.", "A,B")] = None
    edge_columns: Annotated[str | None, _csv("The columns of --edges.", "FROM,TO,LENGTH")] = None
    server_id: Annotated[str | None, _csv("The column of the servers' ids.", "NAME")] = None
    request_id: Annotated[str | None, _csv("The column of the requests' ids.", "NAME")] = None
    capacity_column: Annotated[str | None, _csv("Default: capacity.", "NAME")] = None
    order_by: Annotated[
        str | None, _csv("Requests arrive in the order of these numbers or times.", "COLUMN")
    ] = None
    encoding: Annotated[str | None, _csv("Default: detected.", "NAME")] = None
    decimal: Annotated[Literal[".", ","] | None, _csv("The decimal mark. Default: detected.")] = (
        None
    )

    @property
    def paths(self) -> list[Path | None]:
        """The files to be read, which no output may replace. None for one not given."""
        return [self.file, self.servers, self.requests, self.distances, self.edges]

    def refuse_csv_flags(self, instead: str) -> None:
        """Raise InputError if a flag for CSV input is set. `instead` names the input given."""
        names = [field.name for field in fields(self)]
        for name in names[names.index("servers") :]:
            if getattr(self, name):
                raise InputError(f"--{name.replace('_', '-')} is for CSV input, not for {instead}")

    def read(self) -> Problem:
        """Read the instance file, or else the CSV files."""
        if self.file:
            self.refuse_csv_flags("an instance file")
            instance = options.load(self.file, self.lam, repair=self.repair)
            return Problem.numbered(instance, self.first)
        if not self.servers or not self.requests:
            raise InputError("give an instance file, or both --servers and --requests")
        flags = {flag.name: getattr(self, flag.name) for flag in fields(CsvFiles)}
        return Problem.read(CsvFiles(**flags))


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Wrap a command that takes an `Inputs` first, so that Typer sees each field as a flag.

    Typer has no groups of options that commands could share. The command's second argument is a
    list that collects the notes given while it runs.
    """
    shared = inspect.signature(Inputs).parameters
    own = list(inspect.signature(command).parameters.values())[2:]

    @wraps(command)
    def spread(**flags: Any) -> None:
        inputs = Inputs(**{name: flags.pop(name) for name in shared})
        with recorded_notes() as notes:
            command(inputs, notes, **flags)

    parameters = [*shared.values(), *own]
    vars(spread)["__signature__"] = inspect.Signature(parameters)
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread
