"""Any other instance: on a map if its points have one, and else in two rows."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Literal

from rwgm.drawing.svg import BLUE, GREY, ORANGE, picture, tag, text
from rwgm.exact.numbers import readable
from rwgm.metrics.coordinates import Euclidean, Manhattan
from rwgm.metrics.geo import Geo
from rwgm.paper.game import Instance
from rwgm.paper.metric import Line

WIDTH, MARGIN = 440, 24


def clamped(value: Fraction) -> float:
    """A float to draw with, however large the value is."""
    return float(value) if abs(value) < 10**300 else 1e300 if value > 0 else -1e300


def positions(
    instance: Instance,
) -> tuple[Literal["globe", "plane", "line", "list"], list[tuple[float, float]], float]:
    """The kind of picture, where the servers and then the requests go, and y's scale against x."""
    metric, n = instance.metric, len(instance.servers)
    points = instance.servers + instance.requests
    if isinstance(metric, Geo):
        plain = [float(lon) for _, lon in points]
        # Points on both sides of the date line are drawn side by side.
        lons = min(plain, [lon % 360 for lon in plain], key=lambda x: round(max(x) - min(x), 6))
        middle = math.radians(sum(float(lat) for lat, _ in points) / len(points))
        spots = [(lon, float(lat)) for lon, (lat, _) in zip(lons, points, strict=True)]
        return "globe", spots, 1 / max(math.cos(middle), 0.2)
    if isinstance(metric, Euclidean | Manhattan) and metric.dimension > 1:
        return "plane", [(clamped(point[0]), clamped(point[1])) for point in points], 1
    if isinstance(metric, Line):
        return "line", [(clamped(x), k >= n) for k, x in enumerate(points)], 1
    return "list", [(k % n, k >= n) for k in range(len(points))], 1


def flat_svg(instance: Instance, matching: Sequence[int] = ()) -> str:
    """Servers are squares, and requests are discs with their number."""
    kind, spots, aspect = positions(instance)
    xs, ys = zip(*spots, strict=True)
    n, in_rows = len(instance.servers), kind in ("line", "list")
    wide, high = max(xs) - min(xs), 0 if in_rows else (max(ys) - min(ys)) * aspect
    scale = (min(WIDTH, 110 * wide) if kind == "list" else WIDTH) / (max(wide, high) or 1)
    rise, left = 80 if in_rows else scale * aspect, MARGIN + 70 * in_rows
    at = [(left + scale * (x - min(xs)), MARGIN + 12.0 + rise * (max(ys) - y)) for x, y in spots]
    parts = [
        tag("path", d="M{} {} L{} {}".format(*at[n + r], *at[s]), stroke=GREY, stroke_width=1.6)
        for r, s in enumerate(matching)
    ]
    for k, ((x, y), point) in enumerate(zip(at, instance.servers + instance.requests, strict=True)):
        if k < n:
            parts.append(tag("rect", x=x - 7, y=y - 7, width=14, height=14, rx=2, fill=BLUE))
        else:
            parts.append(tag("circle", cx=x, cy=y, r=10, fill=ORANGE))
            parts.append(text(k - n, x, y + 4.5, fill="#fff"))
        if in_rows:
            plain = point[0] if isinstance(point, tuple) and len(point) == 1 else point
            name = readable(plain) if isinstance(plain, Fraction) else plain
            parts.append(text(name, x, y + (24 if k < n else -16), 8))
    if in_rows:
        parts.append(text("servers", 34, at[0][1] + 4, fill=BLUE))
        parts += [text("requests", 34, at[-1][1] + 4, fill=ORANGE)] * bool(instance.requests)
    width, height = (max(spot[axis] for spot in at) + MARGIN + 8 for axis in (0, 1))
    return picture(parts, width, height, "Servers and requests")
