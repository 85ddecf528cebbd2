"""Choosing the metric for CSV input, and turning each row's values into one of its points."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from rwgm.exact.errors import InputError
from rwgm.files.csv.place_list import PlaceReader
from rwgm.files.csv.point_columns import MetricKind
from rwgm.files.csv.rows import warn
from rwgm.metrics.coordinates import Euclidean, Manhattan, default_resolution
from rwgm.metrics.geo import Geo
from rwgm.paper.metric import Line, Metric, Point


class MetricChoice:
    """The metric of a problem: the network, or else what --metric or the servers' headings say.

    `flagged_kind` and `resolution` are the values of --metric and --resolution, if they are given.
    """

    def __init__(
        self,
        servers: PlaceReader,
        network: Metric | None,
        flagged_kind: MetricKind | None,
        resolution: Fraction | None,
    ) -> None:
        self.servers = servers
        self.network = network
        self._flagged_kind = flagged_kind
        self._resolution = resolution
        rounding = {"resolution": resolution} if resolution else {}
        metrics: dict[MetricKind, Metric] = {
            "geo": Geo(**rounding),
            "euclidean": Euclidean(servers.dimension, **rounding),
            "manhattan": Manhattan(servers.dimension),
            "line": Line(),
        }
        self._metric = network or metrics[flagged_kind or servers.point_columns.kind]

    def point_maker(self, file: PlaceReader) -> Callable[[Any], Point]:
        """A function from the label or the coordinates in a row of this file to a point.

        It puts the axes in the metric's order; on the globe, x is longitude. A file whose columns
        do not suit the metric is refused.
        """
        metric = self._metric
        if self.network:
            return metric.point
        self._check_kind(file)
        first_axis = file.point_columns.first_axis
        if isinstance(metric, Geo) and first_axis == "x":
            return lambda values: metric.point(values[1::-1])  # y and x, without an altitude
        self._check_dimension(file)
        if isinstance(metric, Line):
            return lambda values: values[0]
        are_swapped = {first_axis, self.servers.point_columns.first_axis} == {"x", "y"}
        if are_swapped and not isinstance(metric, Geo):
            return lambda values: metric.point(values[::-1])
        return metric.point

    def _check_kind(self, file: PlaceReader) -> None:
        """Refuse a file whose headings suggest another metric than the servers', unless --metric is
        set.
        """
        kind, servers_kind = file.point_columns.kind, self.servers.point_columns.kind
        if kind != servers_kind and not self._flagged_kind:
            message = f"its columns are {kind}, but the servers' are {servers_kind}"
            if "geo" in (kind, servers_kind):
                message += "; if x and y are degrees, give --metric geo"
            raise InputError(message)

    def _check_dimension(self, file: PlaceReader) -> None:
        """Refuse a file with more or fewer coordinates than a point of the metric has."""
        if isinstance(self._metric, Geo):
            wanted = 2
        elif isinstance(self._metric, Line):
            wanted = 1
        else:
            wanted = self.servers.dimension
        if file.dimension == wanted:
            return
        if file is self.servers:
            conflict = f"--metric {self._flagged_kind} takes {wanted}"
        else:
            conflict = f"the servers' are {', '.join(self.servers.used_headings['point'])}"
        headings = ", ".join(file.used_headings["point"])
        raise InputError(f"its coordinates are {headings}, but {conflict}")

    def final_metric(self, server_points: Sequence[Point], file_name: str) -> Metric:
        """The metric to match in. A Euclidean one takes its default resolution from the servers.

        It warns if points that are taken to lie in a plane look like degrees from a map program.
        """
        if not isinstance(self._metric, Euclidean):
            return self._metric
        headings = self.servers.used_headings["point"]
        is_wkt = len(headings) < self._metric.dimension
        is_from_a_map = headings[:2] == ["X", "Y"] or is_wkt
        if (
            is_from_a_map
            and not self._flagged_kind
            and all(abs(point[0]) <= 180 and abs(point[1]) <= 90 for point in server_points)
        ):
            warn(
                file_name,
                "the points are taken to lie in a plane; if they are degrees, give --metric geo",
            )
        resolution = self._resolution or default_resolution(server_points)
        return Euclidean(self._metric.dimension, resolution)
