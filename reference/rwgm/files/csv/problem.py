"""A whole problem from CSV files: the metric, the servers, and the requests as they come."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from rwgm.exact.errors import InputError, LimitError
from rwgm.files.csv.distance_table import read_table
from rwgm.files.csv.edge_list import read_edges
from rwgm.files.csv.metric_choice import MetricChoice
from rwgm.files.csv.opening import display_name, open_lines
from rwgm.files.csv.place_list import Place, PlaceOptions, PlaceReader
from rwgm.files.csv.point_columns import MetricKind
from rwgm.files.csv.python_options import checked_options
from rwgm.files.text import as_path
from rwgm.metrics.coordinates import valid_resolution
from rwgm.paper.game import Instance
from rwgm.paper.metric import Metric

MAX_SERVERS = 2_000_000

#: For each file, the names of the columns that were used, by their role.
UsedHeadings = dict[str, dict[str, list[str]]]


@dataclass(frozen=True)
class Problem:
    """An instance whose servers and requests have ids, and whose requests are read on demand."""

    metric: Metric
    servers: list[Place]
    requests: Iterator[Place]
    columns: UsedHeadings = field(default_factory=dict)  #: the requests' come once they are read

    def instance(self, requests: list[Place]) -> Instance:
        """The instance of these servers and the given requests, without the ids."""
        return Instance(self.metric, (s.point for s in self.servers), (r.point for r in requests))

    @staticmethod
    def numbered(instance: Instance, first: int | None) -> "Problem":
        """The instance as a problem whose ids are 0, 1, …, cut to its `first` requests if given."""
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
    metric: MetricKind | None = None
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

    def read(self) -> Problem:
        """Read the metric and the servers now. The requests are read as they are asked for."""
        used: UsedHeadings = {}
        network = self._read_network(used)
        options = PlaceOptions(
            "server",
            _split_names(self.columns),
            self.server_id,
            self.capacity_column,
            decimal_mark=self.decimal,
            skip_incomplete=self.skip_incomplete,
        )
        with open_lines(self.servers, self.encoding) as lines:
            reader = PlaceReader(lines, self.servers, options, network)
            resolution = None if self.resolution is None else valid_resolution(self.resolution)
            choice = MetricChoice(reader, network, self.metric, resolution)
            places = list(reader.read(choice.point_maker(reader), capacities=self.capacity is None))
            servers = _repeat_by_capacity(places, self.capacity)
        used["servers"] = reader.used_headings
        if self.capacity:
            used["servers"].pop("capacity", None)
        metric = choice.final_metric([place.point for place in places], display_name(self.servers))
        return Problem(metric, servers, self._read_requests(choice, len(servers), used), used)

    def _read_network(self, used: UsedHeadings) -> Metric | None:
        """The table of --distances or the graph of --edges; None if neither is given.

        The headings that were read are recorded in `used`.
        """
        if self.edge_columns and not self.edges:
            raise InputError("--edge-columns names the columns of --edges, which is not given")
        path = self.distances or self.edges
        if not path:
            return None
        if (self.distances and self.edges) or self.metric or self.resolution:
            raise InputError("give only one of --distances, --edges, and --metric or --resolution")
        with open_lines(path, self.encoding) as lines:
            if self.distances:
                table, used["distances"] = read_table(
                    lines, str(path), self.decimal, repair=self.repair
                )
                return table
            names = _split_names(self.edge_columns)
            graph, used["edges"] = read_edges(lines, str(path), self.decimal, names)
            return graph

    def _read_requests(
        self, choice: MetricChoice, server_count: int, used: UsedHeadings
    ) -> Iterator[Place]:
        """Yield the requests, and refuse one past the last server. Their columns go into `used`."""
        options = PlaceOptions(
            "request",
            _split_names(self.request_columns or self.columns),
            self.request_id,
            decimal_mark=self.decimal,
            skip_incomplete=self.skip_incomplete,
        )
        with open_lines(self.requests, self.encoding) as lines:
            reader = PlaceReader(
                lines, self.requests, options, choice.network, choice.servers.memory_needed
            )
            requests = reader.read(choice.point_maker(reader), capacities=False)
            used["requests"] = reader.used_headings
            # One request too many is refused, and `islice` takes no count past a machine word.
            most = None if self.first is None else min(self.first, server_count + 1)
            for count, request in enumerate(islice(requests, most), start=1):
                if count > server_count:
                    raise InputError(
                        f"more requests than the servers' capacity of {server_count:,}; "
                        "keep fewer with --first, or raise --capacity"
                    )
                yield request


def _repeat_by_capacity(places: list[Place], capacity: int | None) -> list[Place]:
    """The servers: each place `capacity` times, or if that is None as often as its row says."""
    counts = [capacity or place.capacity for place in places]
    if sum(counts) > MAX_SERVERS:
        raise LimitError(f"the total capacity is past the limit of {MAX_SERVERS:,} servers")
    if not sum(counts):
        raise InputError("there are no servers")
    return [place for place, count in zip(places, counts, strict=True) for _ in range(count)]


def _split_names(names: str | Sequence[str] | None) -> list[str]:
    """The trimmed names of columns, from text such as "lat, lon" or from a list."""
    if not names:
        return []
    if isinstance(names, str):
        names = names.split(",")
    return [name.strip() for name in names]


def read_csv(servers: str | Path, requests: str | Path, **options: Any) -> Instance:
    """Read servers and requests as `rwgm match` does. The reader's notes come as warnings.

    An option is one of that command's flags for its input, with underscores: `edges="roads.csv"`,
    `columns="lat,lon"`, `skip_incomplete=True`, `first=100`.
    """
    example = "read_csv('stations.csv', 'calls.csv')"
    paths = as_path(servers, "servers", example), as_path(requests, "requests", example)
    known = [option.name for option in fields(CsvFiles)][len(paths) :]
    problem = CsvFiles(*paths, **checked_options(options, known)).read()
    return problem.instance(list(problem.requests))
