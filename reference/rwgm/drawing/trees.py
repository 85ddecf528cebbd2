"""A tree with its servers and requests, and the pairs of a matching as arcs below it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from rwgm.drawing.svg import BLUE, GREY, ORANGE, picture, tag, text
from rwgm.paper.hst import Leaf, Vertex, ancestors

ACROSS, DOWN, MARGIN = 62.0, 62.0, 34.0


def places(leaves: Iterable[Leaf]) -> dict[Vertex, tuple[float, float]]:
    """Leaves evenly spaced in the order of their labels, and each vertex above its own."""
    ordered = sorted(set(leaves), key=lambda leaf: [(isinstance(x, str), x) for x in leaf])
    spans: dict[Vertex, list[int]] = defaultdict(list)
    for column, leaf in enumerate(ordered):
        for vertex in reversed(ancestors(leaf)):
            spans[vertex].append(column)
    return {
        u: (2 * MARGIN + ACROSS * (span[0] + span[-1]) / 2 + 24, 20 + DOWN * len(u))
        for u, span in spans.items()
    }


def tree_svg(
    servers: Sequence[Leaf],
    requests: Sequence[Leaf],
    matching: Sequence[int] = (),
    legend: str = "requests",
) -> str:
    """Elements carry their vertex's number, so that the player can colour them."""
    at, held = places([*servers, *requests]), Counter(servers)
    parts, floor = list[str](), max(y for _, y in at.values())
    for k, (u, (x, y)) in enumerate(at.items()):
        if u:
            px, py = at[u[:-1]]
            parts.insert(0, tag("line", x1=px, y1=py, x2=x, y2=y, stroke=GREY, data_edge=k))
        shape = tag("circle", cx=x, cy=y, r=13, fill="#fff", stroke=GREY)
        name = text(u[-1], x, y + 4.5, 3, fill="#222") if u else ""
        parts.append(tag("g", shape + name, data_vertex=k))
        if held[u]:
            box = tag("rect", x=x - 11, y=y + 21, width=22, height=20, rx=3, fill=BLUE)
            parts.append(tag("g", box + text(held[u], x, y + 36, fill="#fff"), data_servers=k))
        if times := [str(r) for r, leaf in enumerate(requests) if leaf == u]:
            parts.append(text(", ".join(times), x, y + 60, 8, fill=ORANGE, font_weight="bold"))
    parts += [text("servers", 34, floor + 36, fill=BLUE)] * bool(servers)
    parts += [text(legend, 34, floor + 60, fill=ORANGE)] * bool(requests)
    bottom = top = floor + 68
    for r, s in enumerate(matching):
        (x, _), (to, _) = at[requests[r]], at[servers[s]]
        if x != to:
            dip = top + 22 + min(abs(to - x) / 4, 60)
            arc = f"M{x} {top} C{x} {dip} {to} {dip} {to} {top + 6}"
            parts.append(tag("path", d=arc, fill="none", stroke=ORANGE, stroke_width=1.6))
            parts.append(tag("path", d=f"M{to} {top} l-4.5 9 h9 z", fill=ORANGE))
            bottom = max(bottom, dip - 6)
    width = max(x for x, _ in at.values()) + MARGIN
    return picture(parts, width, bottom + 4, "A tree with its servers and requests")
