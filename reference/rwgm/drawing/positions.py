"""Where the points of an instance go in a picture."""

import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from types import MappingProxyType
from typing import Literal, NamedTuple

from rwgm.drawing.svg import clamped
from rwgm.metrics.coordinates import Euclidean, Manhattan
from rwgm.metrics.geo import Geo
from rwgm.metrics.graph import Graph
from rwgm.paper.game import Instance
from rwgm.paper.metric import Line, Metric, Point

Spot = tuple[float, float]
LANDMARKS = 200
MAX_VERTICES = 80  # of a graph whose edges are drawn


class Positions(NamedTuple):
    kind: Literal["globe", "plane", "line", "sketch"]
    spots: list[Spot]  #: of the servers, and then of the requests
    aspect: float = 1  #: y's scale against x's
    named: Mapping[Point, Spot] = MappingProxyType({})  #: in a sketch, every point that it places


def sketch(metric: Metric, points: Sequence[Point]) -> dict[Point, Spot]:
    """Places in the plane that roughly keep the distances, by stress majorization.

    Past `LANDMARKS` points, each of the others goes beside the nearest one that is placed.
    """
    import numpy as np

    step = -(-len(points) // LANDMARKS)
    rows = [[metric.distance(a, b) for b in points] for a in points[::step]]
    longest = max(map(max, rows)) or 1
    far = np.array([[float(x / longest) for x in row] for row in rows])
    d, turn = far[:, ::step], np.exp(2j * np.pi * np.arange(len(far)) / len(far))
    at = turn * (d.mean(axis=1) - d.mean(axis=1).min() + 0.01)  # as complex numbers
    for _ in range(200):
        gaps = at[:, None] - at
        at = (d * gaps / np.maximum(abs(gaps), 1e-9)).mean(axis=1)
    beside = far.min(axis=0) * np.exp(1j * np.arange(len(points)))
    at = at[far.argmin(axis=0)] + beside
    return {point: (float(z.real), float(z.imag)) for point, z in zip(points, at, strict=True)}


def positions(instance: Instance) -> Positions:
    metric, n = instance.metric, len(instance.servers)
    points = instance.servers + instance.requests
    if isinstance(metric, Geo):
        plain = [float(lon) for _, lon in points]
        # Points on both sides of the date line are drawn side by side.
        lons = min(plain, [lon % 360 for lon in plain], key=lambda x: round(max(x) - min(x), 6))
        middle = math.radians(sum(float(lat) for lat, _ in points) / len(points))
        spots = [(lon, float(lat)) for lon, (lat, _) in zip(lons, points, strict=True)]
        return Positions("globe", spots, 1 / max(math.cos(middle), 0.2))
    if isinstance(metric, Euclidean | Manhattan) and metric.dimension > 1:
        return Positions("plane", [(clamped(point[0]), clamped(point[1])) for point in points])
    if isinstance(metric, Line | Euclidean | Manhattan):
        xs = points if isinstance(metric, Line) else [x for (x,) in points]
        return Positions("line", [(clamped(x), k >= n) for k, x in enumerate(xs)])
    whole = isinstance(metric, Graph) and len(metric.vertices) <= MAX_VERTICES and metric.vertices
    named = sketch(metric, whole or [*dict.fromkeys(points)])
    return Positions("sketch", [named[point] for point in points], 1, named)


def edges(metric: Metric, named: Mapping[Point, Spot]) -> list[tuple[Spot, Spot, Fraction]]:
    """Those of a small graph, with their lengths."""
    if not isinstance(metric, Graph) or len(metric.vertices) > MAX_VERTICES:
        return []
    return [(named[u], named[v], length) for u, v, length in metric.edges if u != v]
