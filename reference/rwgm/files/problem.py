"""A whole problem from CSV files: the metric, the servers, and the requests as they come."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any, get_args

from rwgm.exact.errors import InputError, brief
from rwgm.files import places
from rwgm.files.layout import Columns, Kind
from rwgm.files.networks import read_edges, read_table
from rwgm.files.places import Place, Places, Reading
from rwgm.metrics.coordinates import valid_resolution
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric

_CHOICES = {"metric": list(get_args(Kind)), "decimal": [".", ","]}


@dataclass(frozen=True)
class Problem:
    """The servers, and the requests as they are read."""

    metric: Metric
    servers: list[Place]
    requests: Iterator[Place]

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
    server_id: str | None = None
    request_id: str | None = None
    capacity_column: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    @property
    def _reading(self) -> Reading:
        return Reading(self.encoding, self.decimal, self.skip_incomplete)

    def read(self) -> Problem:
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
            self._requests(metric, network, sheet.kind, len(servers)),
        )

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
        self, metric: Metric, network: Metric | None, kind: Kind, capacity: int
    ) -> Iterator[Place]:
        with places.opened(self.requests, self._reading) as source:
            given = Columns(_names(self.request_columns or self.columns), self.request_id)
            sheet = Places(source, self.requests, given, self._reading, network)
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
        counts = least is None or (isinstance(value, int) and value >= least)
        if value is not None and (value not in allowed or not counts):
            wanted = f"a whole number from {least}" if not counts else f"one of {allowed}"
            raise InputError(f"{name}: it must be {wanted}, not {brief(value)}")
    options |= {name: Path(options[name]) for name in ("distances", "edges") if options.get(name)}
    problem = CsvFiles(Path(servers), Path(requests), **options).read()
    return problem.instance(list(problem.requests))
