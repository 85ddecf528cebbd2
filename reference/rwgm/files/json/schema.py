"""The shape of an instance file, version 1. Points are checked by their metric.

Each `…Spec` is one form of the file's "metric" member. Its `build` makes that metric, and takes
what the member leaves out, such as a tree's height or the default λ, from the file's servers.
"""

from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

from rwgm.exact.errors import InputError, at
from rwgm.exact.numbers import exact
from rwgm.metrics.coordinates import Euclidean, Manhattan, default_resolution
from rwgm.metrics.geo import Geo
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table
from rwgm.paper.hst import HST, Uniform, default_lambda
from rwgm.paper.metric import Line, Metric, label

VERSION = 1
MAX_HEIGHT = 500

Exact = Annotated[Fraction, PlainValidator(exact, json_schema_input_type=str | float)]


def _dimension(point: object) -> int:
    """How many coordinates or branch labels a point has; 0 if it is not a list."""
    return len(point) if isinstance(point, list) else 0


class Strict(BaseModel):
    """A JSON object that allows no unknown key, and converts no value to another type."""

    model_config = ConfigDict(extra="forbid", strict=True)


class HSTSpec(Strict):
    type: Literal["hst"]
    lam: Exact | None = Field(None, alias="lambda")

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The HST whose height is the length of the first server's path."""
        height = _dimension(servers[0])
        if height > MAX_HEIGHT:
            raise InputError(
                f"servers[0]: the tree's height, {height}, is past the limit of {MAX_HEIGHT}"
            )
        return HST(default_lambda(len(servers)) if self.lam is None else self.lam, height)


class UniformSpec(Strict):
    type: Literal["uniform"]

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The uniform metric."""
        return Uniform()


class LineSpec(Strict):
    type: Literal["line"]

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The number line."""
        return Line()


class MatrixSpec(Strict):
    type: Literal["matrix"]
    distances: list[list[Any]]
    labels: list[Any] | None = None

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The table of distances. `repair` mends one that is no metric, by shortest paths."""
        with at("labels"):
            labels = None if self.labels is None else list(map(label, self.labels))
        return Table(self.distances, labels, repair=repair)


class GraphSpec(Strict):
    type: Literal["graph"]
    edges: list[list[Any]]

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The graph's metric. The ends of the edges are first turned into labels, in place."""
        for k, edge in enumerate(self.edges):
            with at(f"edges[{k}]"):
                edge[:2] = map(label, edge[:2])
        return Graph(self.edges)


class ManhattanSpec(Strict):
    type: Literal["manhattan"]

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The Manhattan metric with as many coordinates as the first server has."""
        return Manhattan(_dimension(servers[0]))


class EuclideanSpec(Strict):
    type: Literal["euclidean"]
    resolution: Exact | None = None

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The Euclidean metric. The servers give its dimension and its default resolution."""
        dimension = _dimension(servers[0])
        resolution = self.resolution
        if resolution is None:
            resolution = default_resolution(Manhattan(dimension).points(servers, "servers"))
        return Euclidean(dimension, resolution)


class GeoSpec(Strict):
    type: Literal["geo"]
    resolution: Exact | None = None

    def build(self, servers: list[Any], *, repair: bool) -> Metric:
        """The globe, at the file's resolution if it gives one."""
        return Geo() if self.resolution is None else Geo(self.resolution)


class InstanceFile(Strict):
    """Servers and requests in a metric space."""

    version: int = VERSION
    metric: (
        HSTSpec
        | UniformSpec
        | LineSpec
        | ManhattanSpec
        | EuclideanSpec
        | GeoSpec
        | MatrixSpec
        | GraphSpec
    ) = Field(discriminator="type")
    servers: list[Any] = Field(min_length=1)
    requests: list[Any]
    points: list[Any] = []  #: further places at which an adversary may request
