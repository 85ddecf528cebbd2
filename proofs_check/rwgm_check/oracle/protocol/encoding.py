"""Instances as programs are sent them: 3/5 is written 0.6, which any language can read."""

import json
from fractions import Fraction
from typing import Any

from rwgm import Graph, Instance, Table
from rwgm.exact.numbers import readable
from rwgm.files.json.instance_file import metric_json
from rwgm.paper.metric import Point


def encode(value: Any) -> Any:
    """The value in JSON's types: tuples become lists, and fractions text, as decimals if exact."""
    if isinstance(value, tuple | list):
        return [encode(item) for item in value]
    return readable(value) if isinstance(value, Fraction) else value


def point_text(point: Point) -> str:
    """A point as JSON text, so that a report shows it as the program received it."""
    return json.dumps(encode(point))


def encode_instance(instance: Instance) -> dict[str, Any]:
    """The content of an instance file, with every number that is a decimal written as one."""
    metric = metric_json(instance.metric)
    if isinstance(instance.metric, Table):
        metric["distances"] = encode([[Fraction(d) for d in row] for row in metric["distances"]])
    if isinstance(instance.metric, Graph):
        metric["edges"] = encode(instance.metric.edges)
    return {
        "metric": metric,
        "servers": encode(instance.servers),
        "requests": encode(instance.requests),
    }
