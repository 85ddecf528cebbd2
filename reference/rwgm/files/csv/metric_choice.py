"""The metric that the servers' columns set up, and how each list's coordinates fit into it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from rwgm.exact.errors import InputError
from rwgm.files.csv.layout import Kind
from rwgm.files.csv.places import Places
from rwgm.files.csv.sheet import warn
from rwgm.metrics.coordinates import Euclidean, Manhattan, default_resolution
from rwgm.metrics.geo import Geo
from rwgm.paper.metric import Line, Metric, Point


class Frame:
    """`chosen` and `step` are the flags --metric and --resolution."""

    def __init__(
        self, servers: Places, network: Metric | None, chosen: Kind | None, step: Fraction | None
    ) -> None:
        self.servers, self.network, self._chosen, self._step = servers, network, chosen, step
        dimension, rounding = servers.dimension, {"resolution": step} if step else {}
        metrics: dict[Kind, Metric] = {
            "geo": Geo(**rounding),
            "euclidean": Euclidean(dimension, **rounding),
            "manhattan": Manhattan(dimension),
            "line": Line(),
        }
        self._metric = network or metrics[chosen or servers.layout.kind]

    def converter(self, places: Places) -> Callable[[Any], Point]:
        """From a row's label or coordinates to a point. X is longitude, wherever it stands."""
        metric, ours, theirs = self._metric, self.servers.layout, places.layout
        if self.network:
            return metric.point
        if theirs.kind != ours.kind and not self._chosen:
            hint = "; if x and y are degrees, give --metric geo" * (
                "geo" in (theirs.kind, ours.kind)
            )
            raise InputError(
                f"its columns are {theirs.kind}, but the servers' are {ours.kind}{hint}"
            )
        if isinstance(metric, Geo) and theirs.first == "x":
            return lambda values: metric.point(values[1::-1])
        wanted = (
            2
            if isinstance(metric, Geo)
            else 1
            if isinstance(metric, Line)
            else self.servers.dimension
        )
        if places.dimension != wanted:
            needed = f"--metric {self._chosen} takes {wanted}"
            if places is not self.servers:
                needed = f"the servers' are {', '.join(self.servers.used['point'])}"
            raise InputError(f"its coordinates are {', '.join(places.used['point'])}, but {needed}")
        if isinstance(metric, Line):
            return lambda values: values[0]
        if not isinstance(metric, Geo) and {theirs.first, ours.first} == {"x", "y"}:
            return lambda values: metric.point(values[::-1])
        return metric.point

    def fitted(self, points: Sequence[Point], name: str) -> Metric:
        """The metric, with the default resolution for these servers if it needs one."""
        if not isinstance(self._metric, Euclidean):
            return self._metric
        names = self.servers.used["point"]
        from_a_map = names[:2] == ["X", "Y"] or len(names) < self._metric.dimension
        if (
            from_a_map
            and not self._chosen
            and all(abs(p[0]) <= 180 and abs(p[1]) <= 90 for p in points)
        ):
            warn(
                name,
                "the points are taken to lie in a plane; if they are degrees, give --metric geo",
            )
        return Euclidean(self._metric.dimension, self._step or default_resolution(points))
