"""An instance that is not on a tree: along its line, on its map, or as a sketch of its graph."""

from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from rwgm.drawing.positions import Positions, Spot, edges, positions
from rwgm.drawing.svg import (
    GREY,
    LEGEND_WIDTH,
    ORANGE,
    legend,
    picture,
    request_mark,
    server_mark,
    tag,
    text,
)
from rwgm.exact.numbers import readable
from rwgm.paper.game import Instance
from rwgm.paper.metric import Point

WIDTH = 330
MARGIN = 34
REQUEST_HEIGHT = 84  # how far requests float above a line


def flat_svg(instance: Instance, matching: Sequence[int] = ()) -> str:
    """An SVG picture of the servers and requests, with a line for each pair of the matching."""
    placed = positions(instance)
    to_pixels = _fit_to_picture(placed)
    spots = [to_pixels(spot) for spot in placed.spots]
    named = {point: to_pixels(spot) for point, spot in placed.named.items()}

    parts = []
    if placed.kind == "line":
        parts += _number_line(instance.servers + instance.requests, spots)
    for a, b, length in edges(instance.metric, placed.named):
        parts += _edge(a, b, length, to_pixels)
    for point, (x, y) in named.items():
        parts += [tag("circle", cx=x, cy=y, r=4, fill=GREY), text(point, x, y + 24, 9)]

    n = len(instance.servers)
    servers = _spread(spots[:n], dx=-5, dy=5)
    if named:  # a request shares its vertex with a dot, or with servers
        requests = _spread(spots[n:], dx=21, dy=0, least_steps=1)
    else:
        requests = _spread(spots[n:], dx=9, dy=-5)
    for r, s in enumerate(matching):
        parts.append(_segment(requests[r], servers[s], stroke=ORANGE, stroke_width=1.6))
    parts += [server_mark(x, y) for x, y in servers]
    parts += [request_mark(r, x, y) for r, (x, y) in enumerate(requests)]

    bottom = max(y for _, y in [*spots, *named.values()]) + 56
    parts += legend(bottom, requests=bool(requests), pairs=bool(matching))
    return picture(parts, max(LEGEND_WIDTH, WIDTH + 2 * MARGIN), bottom + 8, "Servers and requests")


def _fit_to_picture(placed: Positions) -> Callable[[Spot], Spot]:
    """A function from the metric's units to pixels, which centres the points and makes them fit."""
    xs, ys = zip(*placed.spots, *placed.named.values(), strict=True)
    least_x, greatest_y = min(xs), max(ys)
    width = max(xs) - least_x
    height = 0 if placed.kind == "line" else (greatest_y - min(ys)) * placed.aspect
    room = 0.7 * WIDTH if placed.kind == "sketch" else WIDTH
    x_scale = room / (max(width, height) or 1)
    y_scale = REQUEST_HEIGHT if placed.kind == "line" else x_scale * placed.aspect
    left = MARGIN + (WIDTH - x_scale * width) / 2

    def to_pixels(spot: Spot) -> Spot:
        x, y = spot
        return left + x_scale * (x - least_x), 18.0 + y_scale * (greatest_y - y)

    return to_pixels


def _number_line(points: Sequence[Point], spots: Sequence[Spot]) -> list[str]:
    """The elements of an axis through the first spot, with a tick and a value for each point."""
    _, y = spots[0]
    parts = [_segment((8, y), (WIDTH + 2 * MARGIN - 8, y), stroke=GREY)]
    for point, (x, _) in dict(zip(points, spots, strict=True)).items():
        value = point[0] if isinstance(point, tuple) else point
        parts.append(_segment((x, y - 4), (x, y + 4), stroke=GREY))
        parts.append(text(readable(value), x, y + 26, 8))
    return parts


def _edge(a: Spot, b: Spot, length: Fraction, to_pixels: Callable[[Spot], Spot]) -> list[str]:
    """The elements of a graph's edge: its line, and its length beside the middle."""
    x, y = to_pixels(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2))
    is_level = abs(a[0] - b[0]) > abs(a[1] - b[1])
    beside = (x, y - 6) if is_level else (x - 11, y + 4)
    return [
        _segment(to_pixels(a), to_pixels(b), stroke=GREY),
        text(readable(length), *beside, 6, font_size=11),
    ]


def _segment(a: Spot, b: Spot, **style: Any) -> str:
    """A straight line from a to b."""
    return tag("line", x1=a[0], y1=a[1], x2=b[0], y2=b[1], **style)


def _spread(spots: Sequence[Spot], *, dx: float, dy: float, least_steps: int = 0) -> list[Spot]:
    """Shift equal spots apart, so that their marks show: each repeat by one more step of (dx, dy).

    Every spot moves at least `least_steps`, and at most three steps more.
    """
    seen = Counter[Spot]()
    shifted = []
    for x, y in spots:
        steps = least_steps + min(seen[x, y], 3)
        shifted.append((x + dx * steps, y + dy * steps))
        seen[x, y] += 1
    return shifted
