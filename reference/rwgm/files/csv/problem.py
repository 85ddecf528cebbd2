"""A whole problem from CSV files: the metric, the servers, and the requests as they come."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import islice
from numbers import Integral
from pathlib import Path
from typing import Any, get_args

from rwgm.exact.errors import InputError, LimitError, brief
from rwgm.files.csv.distance_table import read_table
from rwgm.files.csv.edge_list import read_edges
from rwgm.files.csv.layout import Kind
from rwgm.files.csv.metric_choice import Frame
from rwgm.files.csv.opening import Reading, name_of, opened
from rwgm.files.csv.places import Given, Place, Places
from rwgm.metrics.coordinates import valid_resolution
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric

MAX_SERVERS = 2_000_000

#: For each file, the names of the columns that were used, by their role.
Columns = dict[str, dict[str, list[str]]]

_CHOICES = {"metric": list(get_args(Kind)), "decimal": [".", ","]}


@dataclass(frozen=True)
class Problem:
    """The servers, and the requests as they are read."""

    metric: Metric
    servers: list[Place]
    requests: Iterator[Place]
    columns: Columns = field(default_factory=dict)  #: the requests' come once they are read

    def instance(self, requests: list[Place]) -> Instance:
        return Instance(self.metric, (s.point for s in self.servers), (r.point for r in requests))

    @staticmethod
    def numbered(instance: Instance, first: int | None) -> "Problem":
        """An instance, with each server's and request's number as its id."""
        servers, requests = (
            [Place(str(number), point, 1) for number, point in enumerate(side)]
            for side in (instance.servers, instance.requests[:first])
        )
        return Problem(instance.metric, servers, iter(requests))


@dataclass(frozen=True)
class CsvFiles:
    """The files, and how to read them. Each field is the flag of that name."""

    servers: Path
    requests: Path
    distances: Path | None = None
    edges: Path | None = None
    first: int | None = None
    repair: bool = False
    metric: Kind | None = None
    resolution: Fraction | str | None = None
    capacity: int | None = None
    skip_incomplete: bool = False
    columns: str | None = None
    request_columns: str | None = None
    edge_columns: str | None = None
    server_id: str | None = None
    request_id: str | None = None
    capacity_column: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    @property
    def _reading(self) -> Reading:
        return Reading(self.encoding, self.decimal, self.skip_incomplete)

    def read(self) -> Problem:
        used: Columns = {}
        network = self._network(used)
        with opened(self.servers, self._reading) as source:
            given = Given("server", _names(self.columns), self.server_id, self.capacity_column)
            sheet = Places(source, self.servers, given, self._reading, network)
            step = None if self.resolution is None else valid_resolution(self.resolution)
            frame = Frame(sheet, network, self.metric, step)
            rows = list(sheet.read(frame.converter(sheet), capacities=self.capacity is None))
            servers, used["servers"] = _expanded(rows, self.capacity), sheet.used
        if self.capacity:
            used["servers"].pop("capacity", None)
        metric = frame.fitted([row.point for row in rows], name_of(self.servers))
        return Problem(metric, servers, self._requests(frame, len(servers), used), used)

    def _network(self, used: Columns) -> Metric | None:
        if self.edge_columns and not self.edges:
            raise InputError("--edge-columns names the columns of --edges, which is not given")
        if not (path := self.distances or self.edges):
            return None
        if (self.distances and self.edges) or self.metric or self.resolution:
            raise InputError("give only one of --distances, --edges, and --metric or --resolution")
        with opened(path, self._reading) as source:
            if self.distances:
                table, used["distances"] = read_table(
                    source, str(path), self.decimal, repair=self.repair
                )
                return table
            graph, used["edges"] = read_edges(
                source, str(path), self.decimal, _names(self.edge_columns)
            )
            return graph

    def _requests(self, frame: Frame, capacity: int, used: Columns) -> Iterator[Place]:
        with opened(self.requests, self._reading) as source:
            given = Given(
                "request",
                _names(self.request_columns or self.columns),
                self.request_id,
                taken=frame.servers.size,
            )
            sheet = Places(source, self.requests, given, self._reading, frame.network)
            rows, used["requests"] = (
                sheet.read(frame.converter(sheet), capacities=False),
                sheet.used,
            )
            for count, request in enumerate(islice(rows, self.first), start=1):
                if count > capacity:
                    raise InputError(
                        f"more requests than the servers' capacity of {capacity:,}; "
                        "keep fewer with --first, or raise --capacity"
                    )
                yield request


def _expanded(rows: list[Place], capacity: int | None) -> list[Place]:
    """Each row as many times as its capacity, or as `capacity` says."""
    counts = [capacity or place.capacity for place in rows]
    if sum(counts) > MAX_SERVERS:
        raise LimitError(f"the total capacity is past the limit of {MAX_SERVERS:,} servers")
    if not sum(counts):
        raise InputError("there are no servers")
    return [place for place, count in zip(rows, counts, strict=True) for _ in range(count)]


def _names(given: str | Sequence[str] | None) -> list[str]:
    names = given.split(",") if isinstance(given, str) else given
    return [name.strip() for name in names] if given and names else []


def read_csv(servers: str | Path, requests: str | Path, **options: Any) -> Instance:
    """Read servers and requests as `rwgm match` does. The reader's notes come as warnings.

    An option is one of that command's flags for its input, with underscores: `edges="roads.csv"`,
    `columns="lat,lon"`, `skip_incomplete=True`, `first=100`.
    """
    known = [option.name for option in fields(CsvFiles)][2:]
    for name, value in options.items():
        if name not in known:
            raise InputError(f"there is no option {name}; there are {', '.join(known)}")
        least, allowed = {"first": 0, "capacity": 1}.get(name), _CHOICES.get(name, [value])
        counts = least is None or (isinstance(value, Integral) and int(value) >= least)
        if value is not None and (value not in allowed or not counts):
            wanted = f"a whole number from {least}" if not counts else f"one of {allowed}"
            raise InputError(f"{name}: it must be {wanted}, not {brief(value)}")
    options |= {name: Path(options[name]) for name in ("distances", "edges") if options.get(name)}
    problem = CsvFiles(Path(servers), Path(requests), **options).read()
    return problem.instance(list(problem.requests))
