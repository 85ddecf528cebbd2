"""One reading of the files, in order: the network, the servers, the requests, and the notes."""

from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from pathlib import Path

from rwgm.exact.errors import InputError, LimitError, at, brief
from rwgm.files.csv.arrival_order import arrival_order
from rwgm.files.csv.distance_table import read_table
from rwgm.files.csv.edge_list import EdgeList, disconnected
from rwgm.files.csv.metric_choice import MetricChoice
from rwgm.files.csv.opening import display_name, open_lines
from rwgm.files.csv.place_file import PlaceFile, PlaceOptions
from rwgm.files.csv.place_list import Place, PlaceReader
from rwgm.files.csv.plausibility.coordinates import Side, check_coordinates
from rwgm.files.csv.plausibility.edges import check_edges, check_listed_pairs
from rwgm.files.csv.plausibility.placeholders import Placeholders
from rwgm.files.csv.plausibility.places import check_places
from rwgm.files.csv.point_columns import MetricKind
from rwgm.files.csv.rows import Row
from rwgm.files.text import STANDARD_INPUT
from rwgm.metrics.coordinates import valid_resolution
from rwgm.metrics.graph import Graph
from rwgm.metrics.labels import label_suggestion
from rwgm.metrics.table import Table
from rwgm.paper.metric import Metric, Point

MAX_SERVERS = 2_000_000

#: For each file, the names of the columns that were used, by their role.
UsedHeadings = dict[str, dict[str, list[str]]]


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
    order_by: str | None = None


class Reading:
    """One reading of the files. Making it reads the network, if there is one, and the servers."""

    def __init__(self, files: CsvFiles) -> None:
        if files.order_by and files.requests == STANDARD_INPUT:
            raise InputError("--order-by needs all the requests first, so it cannot take a stream")
        self._files = files
        self.used: UsedHeadings = {}
        self._network = self._read_network()
        self._labels: Collection[str] | None = None
        if isinstance(self._network, Table):
            self._labels = dict.fromkeys(map(str, self._network.labels))
        elif self._network:
            self._labels = self._network.vertices
        self._loaded_requests: PlaceFile | None = None
        options = PlaceOptions(
            "server",
            _split_names(files.columns),
            id_heading=files.server_id,
            capacity_heading=files.capacity_column,
            decimal_mark=files.decimal,
        )
        with open_lines(files.servers, files.encoding) as lines:
            self._server_file = PlaceFile(lines, display_name(files.servers), options, self._labels)
        self._memory_in_use = self._server_file.memory_needed
        self._choice = None if self._network else self._choose_metric()
        with at(self._server_file.name):
            self._places = self._read_servers()
            self.servers = _repeat_by_capacity(self._places, files.capacity)
        self.metric = self._final_metric()

    def _read_network(self) -> Table | EdgeList | None:
        """The table of --distances or the edges of --edges; None if neither is given."""
        files = self._files
        if files.edge_columns and not files.edges:
            raise InputError("--edge-columns names the columns of --edges, which is not given")
        path = files.distances or files.edges
        if not path:
            return None
        if (files.distances and files.edges) or files.metric or files.resolution:
            raise InputError("give only one of --distances, --edges, and --metric or --resolution")
        with open_lines(path, files.encoding) as lines:
            if files.distances:
                table, self.used["distances"] = read_table(
                    lines, str(path), files.decimal, repair=files.repair
                )
                return table
            names = _split_names(files.edge_columns)
            edges = EdgeList(
                lines, str(path), files.decimal, names, skip_incomplete=files.skip_incomplete
            )
            self.used["edges"] = edges.used_headings
            check_edges(edges)
            return edges

    def _choose_metric(self) -> MetricChoice:
        """The metric on coordinates. If the servers have no header, the requests' may tell it."""
        files = self._files
        telling = self._server_file
        if not any(telling.header.cells) and not files.metric and files.requests != STANDARD_INPUT:
            with self._request_file() as telling:
                self._loaded_requests = telling
        resolution = None if files.resolution is None else valid_resolution(files.resolution)
        return MetricChoice(self._server_file, telling, files.metric, resolution)

    def _label(self, cell: str) -> str:
        """The cell, if it is a label of the network. A refusal suggests the nearest one."""
        labels = self._labels or ()
        if cell not in labels:
            lack = "the table has no row" if self._files.distances else "the graph has no vertex"
            raise InputError(f"{lack} {brief(cell)}{label_suggestion(cell, labels)}")
        return cell

    def _reader(self, file: PlaceFile) -> PlaceReader:
        """A reader of this file's rows, whose points are those of the metric."""
        make_point = self._choice.point_maker(file) if self._choice else self._label
        return PlaceReader(file, make_point, skip_incomplete=self._files.skip_incomplete)

    def _read_servers(self) -> list[Place]:
        """The rows of the servers' file, with the notes on them."""
        files, file = self._files, self._server_file
        reader = self._reader(file)
        places = list(reader.places(capacities=files.capacity is None))
        self._placeholders: Container[Point] = ()
        if self._choice and files.skip_incomplete:
            self._placeholders = Placeholders(self._choice.metric, [p.point for p in places])
            places = list(self._without_placeholders(places, reader))
        self._srid = reader.srid
        reader.list_skipped()
        check_places(file, reader.rows, reader.short_lines, has_capacities=bool(files.capacity))
        file.loaded.clear()  # the text takes much of the memory
        self.used["servers"] = file.used_headings
        if files.capacity:
            self.used["servers"].pop("capacity", None)
        return places

    def _without_placeholders(
        self, places: Iterable[Place], reader: PlaceReader
    ) -> Iterator[Place]:
        """Yield the places, but have the reader list as skipped those that stand for no point."""
        for place in places:
            if place.point in self._placeholders:
                reader.skipped.append(place.line)
            else:
                yield place

    def _final_metric(self) -> Metric:
        """The metric to match in, which may depend on the servers."""
        if self._choice:
            return self._choice.final_metric([place.point for place in self._places])
        if isinstance(self._network, EdgeList):
            with at(self._network.name):
                return self._network.graph_around([server.point for server in self.servers])
        assert self._network
        return self._network

    @contextmanager
    def _request_file(self) -> Iterator[PlaceFile]:
        """The requests' file, opened. Any refusal inside the `with` block gets its name."""
        files = self._files
        if self._loaded_requests:
            with at(self._loaded_requests.name):
                yield self._loaded_requests
            return
        options = PlaceOptions(
            "request",
            _split_names(files.request_columns or files.columns),
            are_inherited=not files.request_columns,
            id_heading=files.request_id,
            order_heading=files.order_by,
            decimal_mark=files.decimal,
            is_stream=files.requests == STANDARD_INPUT,
        )
        with open_lines(files.requests, files.encoding) as lines:
            name = display_name(files.requests)
            yield PlaceFile(lines, name, options, self._labels, self._memory_in_use)

    def requests(self) -> Iterator[Place]:
        """Yield the requests in the order of their arrival. After the last come the notes."""
        first, capacity = self._files.first, len(self.servers)
        # One request too many is refused, and `islice` takes no count past a machine word.
        most = None if first is None else min(first, capacity + 1)
        served: list[Place] = []
        with self._request_file() as file:
            reader = self._reader(file)
            reader.srid = self._srid
            self.used["requests"] = file.used_headings
            places = reader.places(capacities=False)
            if self._files.skip_incomplete:
                places = self._without_placeholders(places, reader)
            try:
                if file.order_columns:
                    unordered = list(places)
                    order = arrival_order(file, _rows_of(unordered, reader))
                    places = (unordered[k] for k in order)
                for request in islice(places, most):
                    self._require_servable(request, file, len(served))
                    served.append(request)
                    yield request
            finally:
                reader.list_skipped()
        check_places(file, _rows_of(served, reader), reader.short_lines, has_capacities=False)
        self._check_together(file, served)

    def _require_servable(self, request: Place, file: PlaceFile, earlier: int) -> None:
        """Refuse a request past the last server, or one that no path leads to."""
        if earlier == len(self.servers):
            raise InputError(
                f"more requests than the servers' capacity of {earlier:,}; "
                "keep fewer with --first, or raise --capacity"
            )
        if self._files.edges:
            try:
                self.metric.point(request.point)
            except InputError:
                error = disconnected(self.servers[0].point, request.point)
                raise InputError(f"{file.row_word} {request.line}: {error}") from None

    def _check_together(self, file: PlaceFile, requests: list[Place]) -> None:
        """Give the notes that need both the servers and the requests."""
        if self._choice:
            sides = Side(self._server_file, self._places), Side(file, requests)
            check_coordinates(self.metric, *sides, is_metric_given=bool(self._files.metric))
        if isinstance(self._network, EdgeList) and isinstance(self.metric, Graph):
            labels = ({place.point for place in side} for side in (self.servers, requests))
            check_listed_pairs(self._network, self.metric, *labels)


def _rows_of(places: list[Place], reader: PlaceReader) -> list[Row]:
    """The rows that the reader made these places from, in the order of the file."""
    if len(places) == len(reader.rows):
        return reader.rows
    lines = {place.line for place in places}
    return [row for row in reader.rows if row[0] in lines]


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
