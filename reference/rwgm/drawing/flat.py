"""An instance that is not on a tree: along its line, on its map, or as a sketch of its graph."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from rwgm.drawing.positions import Spot, edges, positions
from rwgm.drawing.svg import GREY, KEY_WIDTH, ORANGE, key, picture, request, server, tag, text
from rwgm.exact.numbers import readable
from rwgm.paper.game import Instance

WIDTH, MARGIN, RISE = 330, 34, 84


def _line(a: Spot, b: Spot, **look: Any) -> str:
    return tag("line", x1=a[0], y1=a[1], x2=b[0], y2=b[1], **look)


def _apart(spots: Sequence[Spot], dx: float, dy: float, first: int) -> list[Spot]:
    """Marks on one spot are moved on, a step each."""
    seen, moved = Counter[Spot](), []
    for x, y in spots:
        moved.append((x + dx * (steps := first + min(seen[x, y], 3)), y + dy * steps))
        seen[x, y] += 1
    return moved


def flat_svg(instance: Instance, matching: Sequence[int] = ()) -> str:
    """On the line, the requests float above their points."""
    (kind, spots, aspect, named), n = positions(instance), len(instance.servers)
    xs, ys = zip(*spots, *named.values(), strict=True)
    wide, high = max(xs) - min(xs), (max(ys) - min(ys)) * aspect * (kind != "line")
    scale = (0.7 if kind == "sketch" else 1) * WIDTH / (max(wide, high) or 1)
    rise, left = RISE if kind == "line" else scale * aspect, MARGIN + (WIDTH - scale * wide) / 2

    def drawn(spot: Spot) -> Spot:
        return left + scale * (spot[0] - min(xs)), 18.0 + rise * (max(ys) - spot[1])

    at, parts = [*map(drawn, spots)], []
    if kind == "line":
        floor = at[0][1]
        parts.append(_line((8, floor), (WIDTH + 2 * MARGIN - 8, floor), stroke=GREY))
        for point, (x, _) in dict(
            zip(instance.servers + instance.requests, at, strict=True)
        ).items():
            value = point[0] if isinstance(point, tuple) else point
            parts += [
                _line((x, floor - 4), (x, floor + 4), stroke=GREY),
                text(readable(value), x, floor + 26, 8),
            ]
    for a, b, length in edges(instance.metric, named):
        x, y = drawn(((a[0] + b[0]) / 2, (a[1] + b[1]) / 2))
        middle = (x, y - 6) if abs(a[0] - b[0]) > abs(a[1] - b[1]) else (x - 11, y + 4)
        parts += [
            _line(drawn(a), drawn(b), stroke=GREY),
            text(readable(length), *middle, 6, font_size=11),
        ]
    for point, (x, y) in ((point, drawn(spot)) for point, spot in named.items()):
        parts += [tag("circle", cx=x, cy=y, r=4, fill=GREY), text(point, x, y + 24, 9)]
    servers = _apart(at[:n], -5, 5, 0)
    requests = _apart(at[n:], *((21, 0) if named else (9, -5)), bool(named))
    parts += [
        _line(requests[r], servers[s], stroke=ORANGE, stroke_width=1.6)
        for r, s in enumerate(matching)
    ]
    parts += [server(*spot) for spot in servers] + [request(r, *x) for r, x in enumerate(requests)]
    bottom = max(y for _, y in [*at, *map(drawn, named.values())]) + 56
    parts += key(bottom, requests=bool(requests), pairs=bool(matching))
    return picture(parts, max(KEY_WIDTH, WIDTH + 2 * MARGIN), bottom + 8, "Servers and requests")
