"""The shape of an instance file, version 1. Points are checked by their metric."""

from fractions import Fraction
from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, PlainValidator

from rwgm.arithmetic import exact
from rwgm.errors import InputError
from rwgm.logarithm import default_lambda
from rwgm.metrics.base import Line, Metric
from rwgm.metrics.table import Table
from rwgm.metrics.tree import HST, Uniform

VERSION = 1
MAX_HEIGHT = 500

Exact = Annotated[Fraction, PlainValidator(exact, json_schema_input_type=str | float)]


class Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class HSTSpec(Strict):
    type: Literal["hst"]
    lam: Exact | None = Field(None, alias="lambda")

    def build(self, servers: list[Any]) -> Metric:
        height = len(servers[0]) if isinstance(servers[0], list) else 0
        if height > MAX_HEIGHT:
            raise InputError(f"the tree's height, {height}, is past the limit of {MAX_HEIGHT}")
        return HST(default_lambda(len(servers)) if self.lam is None else self.lam, height)


class UniformSpec(Strict):
    type: Literal["uniform"]

    def build(self, servers: list[Any]) -> Metric:
        return Uniform()


class LineSpec(Strict):
    type: Literal["line"]

    def build(self, servers: list[Any]) -> Metric:
        return Line()


class MatrixSpec(Strict):
    type: Literal["matrix"]
    distances: list[list[Exact]]
    labels: list[Any] | None = None

    def build(self, servers: list[Any]) -> Metric:
        return Table(self.distances, self.labels)


class InstanceFile(Strict):
    """Servers and requests in a metric space."""

    version: int = VERSION
    metric: HSTSpec | UniformSpec | LineSpec | MatrixSpec = Field(discriminator="type")
    servers: list[Any] = Field(min_length=1)
    requests: list[Any]
