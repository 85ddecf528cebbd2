"""Instances as programs are sent them: 3/5 is written 0.6, which any language can read."""

from fractions import Fraction
from typing import Any

from rwgm import Graph, Instance, Table
from rwgm.exact.numbers import readable
from rwgm.files.json.instance_file import metric_json


def spelt(value: Any) -> Any:
    if isinstance(value, tuple | list):
        return [*map(spelt, value)]
    return readable(value) if isinstance(value, Fraction) else value


def content(instance: Instance) -> dict[str, Any]:
    """The content of an instance file."""
    metric, written = instance.metric, metric_json(instance.metric)
    if isinstance(metric, Table):
        written["distances"] = spelt([[*map(Fraction, row)] for row in written["distances"]])
    if isinstance(metric, Graph):
        written["edges"] = spelt(metric.edges)
    sides = {"servers": spelt(instance.servers), "requests": spelt(instance.requests)}
    return {"metric": written, **sides}
