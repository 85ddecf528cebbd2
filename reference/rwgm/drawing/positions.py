"""Where the points of an instance go in a picture.

A *spot* is a pair (x, y). A *sketch* places the points of a metric that has no coordinates.
"""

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
LANDMARKS = 200  # the most points of a sketch that are placed with care
MAX_VERTICES = 80  # of a graph whose edges are drawn


class Positions(NamedTuple):
    """The spots of an instance's points, in the metric's own units, and how to show them."""

    kind: Literal["globe", "plane", "line", "sketch"]
    spots: list[Spot]  #: of the servers, and then of the requests
    aspect: float = 1  #: y's scale against x's
    named: Mapping[Point, Spot] = MappingProxyType({})  #: in a sketch, every point that it places


def sketch(metric: Metric, points: Sequence[Point]) -> dict[Point, Spot]:
    """A spot for each point that roughly keeps the distances, by stress majorization.

    Past `LANDMARKS` points, each of the others goes beside the nearest one that is placed.
    """
    import numpy as np

    stride = -(-len(points) // LANDMARKS)
    rows = [[metric.distance(landmark, point) for point in points] for landmark in points[::stride]]
    longest = max(map(max, rows)) or 1
    to_points = np.array([[float(distance / longest) for distance in row] for row in rows])
    to_landmarks = to_points[:, ::stride]

    # Spots are complex numbers. The landmarks start around a circle, with the central ones inside.
    directions = np.exp(2j * np.pi * np.arange(len(rows)) / len(rows))
    remoteness = to_landmarks.mean(axis=1)
    landmarks = directions * (remoteness - remoteness.min() + 0.01)
    for _ in range(200):
        gaps = landmarks[:, None] - landmarks
        landmarks = (to_landmarks * gaps / np.maximum(abs(gaps), 1e-9)).mean(axis=1)

    offsets = to_points.min(axis=0) * np.exp(1j * np.arange(len(points)))
    spots = landmarks[to_points.argmin(axis=0)] + offsets
    return {point: (float(z.real), float(z.imag)) for point, z in zip(points, spots, strict=True)}


def positions(instance: Instance) -> Positions:
    """Place the servers and requests: by their first two coordinates, or else in a sketch.

    On a line, the servers have y = 0 and the requests y = 1.
    """
    metric = instance.metric
    points = instance.servers + instance.requests
    if isinstance(metric, Geo):
        return _on_globe(points)
    if isinstance(metric, Euclidean | Manhattan) and metric.dimension > 1:
        return Positions("plane", [(clamped(point[0]), clamped(point[1])) for point in points])
    if isinstance(metric, Line | Euclidean | Manhattan):
        xs = points if isinstance(metric, Line) else [x for (x,) in points]
        ys = [0] * len(instance.servers) + [1] * len(instance.requests)
        return Positions("line", list(zip(map(clamped, xs), ys, strict=True)))
    if isinstance(metric, Graph) and len(metric.vertices) <= MAX_VERTICES:
        named = sketch(metric, metric.vertices)
    else:
        named = sketch(metric, list(dict.fromkeys(points)))
    return Positions("sketch", [named[point] for point in points], 1, named)


def _on_globe(points: Sequence[Point]) -> Positions:
    """Place points by longitude and latitude, side by side even if the date line parts them."""
    latitudes = [float(lat) for lat, _ in points]
    longitudes = [float(lon) for _, lon in points]
    from_0_to_360 = [lon % 360 for lon in longitudes]
    longitudes = min(longitudes, from_0_to_360, key=lambda xs: round(max(xs) - min(xs), 6))
    mean_latitude = math.radians(sum(latitudes) / len(points))
    spots = list(zip(longitudes, latitudes, strict=True))
    return Positions("globe", spots, 1 / max(math.cos(mean_latitude), 0.2))


def edges(metric: Metric, named: Mapping[Point, Spot]) -> list[tuple[Spot, Spot, Fraction]]:
    """The edges of a small graph, each as two spots and a length. Other metrics have none."""
    if not isinstance(metric, Graph) or len(metric.vertices) > MAX_VERTICES:
        return []
    return [(named[u], named[v], length) for u, v, length in metric.edges if u != v]
