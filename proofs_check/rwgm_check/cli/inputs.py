"""What `match` and `compare` read: an instance file, or CSV files of servers and requests."""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import wraps
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from rwgm import InputError, Instance, Metric
from rwgm.files import places
from rwgm.files.layout import Columns, Kind
from rwgm.files.networks import read_edges, read_table
from rwgm.files.places import Place, Places, Reading
from rwgm.metrics.coordinates import valid_resolution
from rwgm_check.cli import options


def _csv(text: str, metavar: str | None = None, *names: str, **limits: Any) -> Any:
    return typer.Option(*names, help=f"CSV: {text}", metavar=metavar, **limits)


@dataclass(frozen=True)
class Problem:
    """The servers, and the requests as they are read."""

    metric: Metric
    servers: list[Place]
    requests: Iterator[Place]

    def instance(self, requests: list[Place]) -> Instance:
        return Instance(self.metric, (s.point for s in self.servers), (r.point for r in requests))


@dataclass(frozen=True)
class Inputs:
    """The flags, as Typer reads them."""

    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="An instance file.")] = None
    first: Annotated[int | None, typer.Option(min=0, help="Keep only so many requests.")] = None
    lam: options.Lambda = None
    repair: options.Repair = False
    servers: Annotated[Path | None, _csv("The servers.", "FILE")] = None
    requests: Annotated[Path | None, _csv("The requests; - is standard input.", "FILE")] = None
    distances: Annotated[Path | None, _csv("A table of distances between labels.", "FILE")] = None
    edges: Annotated[Path | None, _csv("A graph on labels: from, to, length.", "FILE")] = None
    metric: Annotated[Kind | None, _csv("Default: what the column names suggest.")] = None
    resolution: Annotated[str | None, _csv("Round distances up to this step.", "NUMBER")] = None
    capacity: Annotated[int | None, _csv("Servers on each row.", "K", min=1)] = None
    skip_incomplete: Annotated[
        bool, _csv("Skip rows with no point.", None, "--skip-incomplete")
    ] = False
    columns: Annotated[str | None, _csv("The point's columns; latitude first.", "A,B")] = None
    request_columns: Annotated[str | None, _csv("The same, if the requests' differ.", "A,B")] = None
    server_id: Annotated[str | None, _csv("The column of the servers' ids.", "NAME")] = None
    request_id: Annotated[str | None, _csv("The column of the requests' ids.", "NAME")] = None
    capacity_column: Annotated[str | None, _csv("Default: capacity.", "NAME")] = None
    encoding: Annotated[str | None, _csv("Default: detected.", "NAME")] = None
    decimal: Annotated[Literal[".", ","] | None, _csv("The decimal mark. Default: detected.")] = (
        None
    )

    @property
    def paths(self) -> list[Path | None]:
        return [self.file, self.servers, self.requests, self.distances, self.edges]

    @property
    def _reading(self) -> Reading:
        return Reading(self.encoding, self.decimal, self.skip_incomplete)

    def refuse_csv_flags(self, instead: str) -> None:
        """A flag that would be ignored is an error."""
        names = [field.name for field in fields(self)]
        for name in names[names.index("servers") :]:
            if getattr(self, name):
                raise InputError(f"--{name.replace('_', '-')} is for CSV input, not for {instead}")

    def read(self) -> Problem:
        if self.file:
            self.refuse_csv_flags("an instance file")
            return self.numbered(options.load(self.file, self.lam, repair=self.repair))
        if not self.servers or not self.requests:
            raise InputError("give an instance file, or both --servers and --requests")
        network = self._network()
        with places.opened(self.servers, self._reading) as source:
            given = Columns(_names(self.columns), self.server_id, self.capacity_column)
            sheet = Places(source, self.servers, given, self._reading, network)
            step = self._resolution()
            metric = network or places.coordinate_metric(
                self.metric or sheet.kind, len(sheet.columns), step
            )
            rows = list(sheet.read(places.converter(metric), capacities=self.capacity is None))
            servers = places.expanded(rows, self.capacity)
        metric = metric if step else places.fitted(metric, rows)
        return Problem(
            metric,
            servers,
            self._requests(self.requests, metric, network, sheet.kind, len(servers)),
        )

    def numbered(self, instance: Instance) -> Problem:
        """An instance, with each server's and request's number as its id."""
        servers, requests = (
            [Place(str(number), point, 1) for number, point in enumerate(side)]
            for side in (instance.servers, instance.requests[: self.first])
        )
        return Problem(instance.metric, servers, iter(requests))

    def _resolution(self) -> Fraction | None:
        return None if self.resolution is None else valid_resolution(self.resolution)

    def _network(self) -> Metric | None:
        if not (path := self.distances or self.edges):
            return None
        if (self.distances and self.edges) or self.metric or self.resolution:
            raise InputError("give only one of --distances, --edges, and --metric or --resolution")
        with places.opened(path, self._reading) as source:
            if self.distances:
                return read_table(source, str(path), self.decimal, repair=self.repair)
            return read_edges(source, str(path), self.decimal)

    def _requests(
        self, path: Path, metric: Metric, network: Metric | None, kind: Kind, capacity: int
    ) -> Iterator[Place]:
        with places.opened(path, self._reading) as source:
            given = Columns(_names(self.request_columns or self.columns), self.request_id)
            sheet = Places(source, path, given, self._reading, network)
            if sheet.kind != kind and not self.metric:
                raise InputError(f"its columns are {sheet.kind}, but the servers' are {kind}")
            rows = sheet.read(places.converter(metric), capacities=False)
            for count, request in enumerate(islice(rows, self.first), start=1):
                if count > capacity:
                    raise InputError(
                        f"more requests than the servers' capacity of {capacity:,}; "
                        "keep fewer with --first, or raise --capacity"
                    )
                yield request


def _names(text: str | None) -> list[str]:
    return [name.strip() for name in text.split(",")] if text else []


def with_inputs(command: Callable[..., None]) -> Callable[..., None]:
    """Spread a command's first parameter, an `Inputs`, into flags; Typer has no option groups."""
    shared = inspect.signature(Inputs).parameters
    own = list(inspect.signature(command).parameters.values())[1:]

    @wraps(command)
    def spread(**flags: Any) -> None:
        command(Inputs(**{name: flags.pop(name) for name in shared}), **flags)

    parameters = [*shared.values(), *own]
    vars(spread)["__signature__"] = inspect.Signature(parameters)
    spread.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return spread
