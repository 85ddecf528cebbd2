"""Choosing the metric for a list of coordinates, and turning each row's values into a point."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from rwgm.exact.errors import InputError
from rwgm.files.csv.place_file import PlaceFile
from rwgm.files.csv.place_list import ImpossiblePoint
from rwgm.files.csv.point_columns import MetricKind
from rwgm.metrics.coordinates import Euclidean, Manhattan, Vector, default_resolution
from rwgm.metrics.geo import Geo
from rwgm.paper.metric import Line, Metric, Point


class MetricChoice:
    """The metric on coordinates: what --metric says, or else what the headings of a file suggest.

    `telling` is that file: the servers', unless it has no header. `flagged_kind` and `resolution`
    are the values of --metric and --resolution, if they are given.
    """

    def __init__(
        self,
        servers: PlaceFile,
        telling: PlaceFile,
        flagged_kind: MetricKind | None,
        resolution: Fraction | None,
    ) -> None:
        self._servers = servers
        self._flagged_kind = flagged_kind
        self._resolution = resolution
        self._kind = flagged_kind or telling.point_columns.kind
        if telling.dimension != servers.dimension and not flagged_kind:
            self._kind = servers.point_columns.kind
        rounding = {"resolution": resolution} if resolution else {}
        metrics: dict[MetricKind, Metric] = {
            "geo": Geo(**rounding),
            "euclidean": Euclidean(servers.dimension, **rounding),
            "manhattan": Manhattan(servers.dimension),
            "line": Line(),
        }
        self.metric = metrics[self._kind]  #: but for the default resolution

    def point_maker(self, file: PlaceFile) -> Callable[[Vector], Point]:
        """A function from the coordinates in a row of this file to a point.

        It puts the axes in the metric's order; on the globe, x is longitude. A file whose columns
        do not suit the metric is refused.
        """
        metric = self.metric
        self._check_kind(file)
        self._warn_if_unheaded(file)
        first_axis = file.point_columns.first_axis
        if isinstance(metric, Geo) and first_axis == "x":
            return lambda values: _on_globe(metric, values[1::-1])  # y and x, without an altitude
        self._check_dimension(file)
        if isinstance(metric, Geo):
            return lambda values: _on_globe(metric, values)
        if isinstance(metric, Line):
            return lambda values: values[0]
        if {first_axis, self._servers.point_columns.first_axis} == {"x", "y"}:
            return lambda values: metric.point(values[::-1])
        # Only WKT has its own number of coordinates in each row. Others need no second look.
        return metric.point if file.is_wkt else tuple

    def _warn_if_unheaded(self, file: PlaceFile) -> None:
        """Say what the columns are taken for, if neither a header nor a flag tells."""
        if any(file.header.cells) or file.options.point_headings or file.is_wkt:
            return
        axes = {"geo": "latitude and longitude", "line": "x"}.get(self._kind, "x and y")
        file.warn(
            f"line {file.header.line} is a row, so there is no header; "
            f"{' and '.join(file.used_headings['point'])} will be read as {axes}, "
            f"unless {file.options.point_flag} gives other positions"
        )

    def _check_kind(self, file: PlaceFile) -> None:
        """Refuse a file whose headings suggest another metric, unless --metric is given."""
        kind = file.point_columns.kind
        if kind != self._kind and not self._flagged_kind and any(file.header.cells):
            message = f"its columns are {kind}, but the servers' are {self._kind}"
            if "geo" in (kind, self._kind):
                message += (
                    "; if x and y are degrees, give --metric geo, and if not, convert one file"
                )
            raise InputError(message)

    def _check_dimension(self, file: PlaceFile) -> None:
        """Refuse a file with more or fewer coordinates than a point of the metric has."""
        wanted = {"geo": 2, "line": 1}.get(self._kind, self._servers.dimension)
        if file.dimension == wanted:
            return
        if file is self._servers:
            conflict = f"--metric {self._kind} takes {wanted}"
        else:
            conflict = f"the servers' are {', '.join(self._servers.used_headings['point'])}"
        headings = ", ".join(file.used_headings["point"])
        raise InputError(f"its coordinates are {headings}, but {conflict}")

    def final_metric(self, server_points: Sequence[Point]) -> Metric:
        """The metric to match in. A Euclidean one takes its default resolution from the servers."""
        if not isinstance(self.metric, Euclidean):
            return self.metric
        resolution = self._resolution or default_resolution(server_points)
        return Euclidean(self.metric.dimension, resolution)


def _on_globe(globe: Geo, values: Vector) -> Point:
    """The point at this latitude and longitude. A refusal says what else the numbers may be."""
    try:
        return globe.point(values)
    except InputError as error:
        if len(values) != 2:
            raise
        hint = ""
        if abs(values[1]) <= 90 and abs(values[0]) <= 180:
            hint = " (are latitude and longitude exchanged?)"
        elif max(map(abs, values)) > 10_000:
            hint = " (if these are no degrees, give --metric euclidean)"
        raise ImpossiblePoint(f"{error}{hint}") from None
