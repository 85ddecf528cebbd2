"""Instance files: the JSON form of a metric, its servers and its requests."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from operator import attrgetter
from pathlib import Path
from typing import Any

from rwgm.exact.errors import InputError, RwgmError, at, brief
from rwgm.exact.numbers import written
from rwgm.files.text import MAX_BYTES, as_path, decode, parse_json, read_bytes
from rwgm.files.writing import write_atomically
from rwgm.machine.memory import POINT, PROGRAM, SITE, VALUE, require_memory
from rwgm.metrics.arguments import as_instance
from rwgm.metrics.coordinates import Euclidean, Manhattan
from rwgm.metrics.geo import Geo
from rwgm.metrics.graph import Graph
from rwgm.metrics.table import Table
from rwgm.paper.game import Instance
from rwgm.paper.hst import HST, Uniform
from rwgm.paper.metric import Line, Metric, Point

_CAUSES = {
    "extra_forbidden": "unknown key",
    "missing": "this key is missing",
    "model_type": "expected a JSON object",
    "model_attributes_type": "expected a JSON object",
    "too_short": "there must be at least one",
    "union_tag_not_found": 'the key "type" is missing',
}


@dataclass(frozen=True, init=False)
class InstanceWithPoints(Instance):
    """An instance whose file names further points, at which an adversary may request."""

    points: tuple[Point, ...]

    def __init__(
        self,
        metric: Metric,
        servers: Iterable[Point],
        requests: Iterable[Point],
        points: Iterable[Point],
    ) -> None:
        super().__init__(metric, servers, requests)
        object.__setattr__(self, "points", metric.points(points, "points"))


def read_instance(path: str | Path, *, repair: bool = False) -> Instance:
    """Read an instance file. Raises `InputError` with the file, the place and the cause.

    `repair` mends a distance table that is no metric, as in `Table`.
    """
    file = as_path(path, "path", "read_instance('tree.json')")
    with at(path):
        data = read_bytes(file)
        if _looks_like_csv(data[:4000]):
            raise InputError(
                "this looks like CSV, but an instance file is JSON; "
                "`rwgm match` and `rwgm compare` read CSV with --servers and --requests"
            )
        return from_json(parse_json(decode(data)), repair=repair)


def _looks_like_csv(start: bytes) -> bool:
    """Whether the start of a file looks like CSV: several lines, and no opening of JSON."""
    return b"{" not in start and b"[" not in start[:8] and len(start.strip().splitlines()) > 1


def from_json(content: object, *, repair: bool = False) -> Instance:
    """The instance that the parsed content of a file describes."""
    from pydantic import ValidationError

    from rwgm.files.json.schema import VERSION, InstanceFile

    version = content.get("version", VERSION) if isinstance(content, dict) else VERSION
    if version != VERSION:
        raise InputError(f"version: this rwgm reads version {VERSION}, not {brief(version)}")
    if isinstance(content, dict) and "points" in content:
        content = {"requests": []} | content  # a file for the adversary needs none of its own
    try:
        file = InstanceFile.model_validate(content)
    except ValidationError as error:
        raise InputError("; ".join(map(_describe_error, error.errors()[:4]))) from None
    _require_memory(file.servers, file.requests + file.points, is_tree=file.metric.type == "hst")
    metric = file.metric.build(file.servers, repair=repair)
    if file.points:
        return InstanceWithPoints(metric, file.servers, file.requests, file.points)
    return Instance(metric, file.servers, file.requests)


def _require_memory(servers: list[Any], requests: list[Any], *, is_tree: bool) -> None:
    """Raise `LimitError` if a run on these servers and requests would not fit in memory."""
    point_count = len(servers) + len(requests)
    values_per_point = len(servers[0]) if isinstance(servers[0], list) else 1
    base_bytes = point_count * (POINT + VALUE * values_per_point)
    bytes_per_site = SITE - POINT  # a site is a distinct point that the run has to search
    if is_tree:
        bytes_per_site += 5 * values_per_point**2  # the optimum keeps the path of every vertex
    if base_bytes + bytes_per_site * point_count > PROGRAM // 4:  # counting sites takes a moment
        sites = len(set(map(repr, servers + requests if is_tree else servers)))
        require_memory(
            base_bytes + bytes_per_site * sites, f"its {point_count:,} servers and requests"
        )


def _describe_error(error: Any) -> str:
    """One of pydantic's errors as a place and a cause, such as "metric.lamda: unknown key"."""
    path = list(error["loc"])
    if path[:1] == ["metric"]:
        del path[1:2]  # pydantic puts the metric's type here
    place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in path)
    cause = _CAUSES.get(error["type"], error["msg"].removeprefix("Value error, "))
    return f"{place[1:80] or 'top level'}: {cause[:200]}"


def write_instance(instance: Instance, path: str | Path) -> None:
    """Save an instance file, which `read_instance` reads back equal in this and later versions.

    What a file cannot hold, such as a metric of your own or a label that is a tuple, raises
    `InputError`. An existing file is replaced only once the new one is complete.
    """
    instance = as_instance(instance)
    file = as_path(path, "path", "write_instance(instance, 'tree.json')")
    content = to_json(instance)
    if isinstance(instance, InstanceWithPoints) and instance.points:
        content["points"] = json_value(instance.points)
    try:
        text = f"{instance_text(content)}\n"
        _require_read_back(text, instance)
    except (RwgmError, TypeError, ValueError) as error:  # `json` raises the last two
        raise InputError(f"{path}: an instance file cannot hold this instance: {error}") from None
    write_atomically(file, text.encode())


def _require_read_back(text: str, instance: Instance) -> None:
    """Raise an error unless a file with this text would be read as the instance."""
    if len(text) > MAX_BYTES:
        raise InputError(f"it would be larger than the limit of {MAX_BYTES // 2**20} MiB")
    read = from_json(parse_json(text))
    if type(read.metric) is not type(instance.metric):
        raise InputError(f"a {type(instance.metric).__name__} metric has no file form")
    parts = attrgetter("metric", "servers", "requests")
    if parts(read) != parts(instance):
        raise InputError("a label must be a string or an integer")


def instance_text(content: dict[str, Any]) -> str:
    """The content of an instance file as its text, a key to a line."""
    lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
    return "{" + ",\n ".join(lines) + "}"


def to_json(instance: Instance) -> dict[str, Any]:
    """The content of a file that reads back as this instance."""
    return {
        "metric": metric_json(instance.metric),
        "servers": json_value(instance.servers),
        "requests": json_value(instance.requests),
    }


def metric_type(metric: Metric) -> str:
    """The metric's "type" in a file. One that has no file form goes by its class's name."""
    return type(metric).__name__.lower().replace("table", "matrix")


def metric_json(metric: Metric) -> dict[str, Any]:
    """The "metric" member of an instance file."""
    match metric:
        case HST():
            return {"type": "hst", "lambda": json_value(metric.lam)}
        case Uniform():
            return {"type": "uniform"}
        case Line():
            return {"type": "line"}
        case Table():
            numbered = metric.labels == tuple(range(len(metric.labels)))
            labels = {} if numbered else {"labels": json_value(metric.labels)}
            rows = [[metric.distance(a, b) for b in metric.labels] for a in metric.labels]
            return {"type": "matrix", "distances": json_value(rows), **labels}
        case Graph():
            return {"type": "graph", "edges": json_value(metric.edges)}
        case Manhattan():
            return {"type": "manhattan"}
        case Euclidean() | Geo():
            return {
                "type": type(metric).__name__.lower(),
                "resolution": json_value(metric.resolution),
            }
    raise InputError(f"a {type(metric).__name__} metric has no file form")


def json_value(value: Any) -> Any:
    """Convert a value to JSON's types: tuples to lists, and fractions to strings such as "5/2"."""
    if isinstance(value, tuple | list):
        return [json_value(item) for item in value]
    if isinstance(value, dict):
        return {key: json_value(item) for key, item in value.items()}
    return written(value) if isinstance(value, Fraction) else value
