"""A tree with its servers and requests, and the pairs of a matching as arcs below it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from rwgm.drawing.svg import (
    GREY,
    KEY_WIDTH,
    ORANGE,
    clamped,
    key,
    picture,
    request,
    server,
    tag,
    text,
)
from rwgm.exact.numbers import written
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance
from rwgm.paper.hst import Leaf, Tree, Vertex, ancestors, as_tree, leaves

ACROSS, DOWN, MARGIN, ROW = 54.0, 58.0, 30.0, 22
STACK = 4  # marks under one leaf, past which they are counted


def name_of(leaf: Leaf) -> str:
    return "/".join(map(str, leaf))


def places(leaves: Iterable[Leaf]) -> dict[Vertex, tuple[float, float]]:
    """Leaves evenly spaced in the order of their labels, and each vertex above its own."""
    ordered = sorted(set(leaves), key=lambda leaf: [(isinstance(x, str), x) for x in leaf])
    spans: dict[Vertex, list[int]] = defaultdict(list)
    for column, leaf in enumerate(ordered):
        for vertex in reversed(ancestors(leaf)):
            spans[vertex].append(column)
    left = max(MARGIN, (KEY_WIDTH - ACROSS * (len(ordered) - 1)) / 2)
    return {
        u: (left + ACROSS * (span[0] + span[-1]) / 2, 12 + DOWN * len(u))
        for u, span in spans.items()
    }


def edge_weight(tree: Tree, height: int) -> Fraction:
    """Of an edge up from a vertex of this height."""
    return (tree.turn_cost(height + 1) - tree.turn_cost(height)) / 2


def _weight(value: Fraction) -> str:
    return written(value) if len(written(value)) <= 5 else f"{clamped(value):.3g}"


def _branches(at: dict[Vertex, tuple[float, float]], tree: Tree, unit: Fraction) -> list[str]:
    """The edges with their weights, and the vertices."""
    parts: list[str] = []
    for u, (x, y) in at.items():
        if u:
            (px, py), height = at[u[:-1]], tree.height - len(u)
            weight = unit * edge_weight(tree, height)
            parts.insert(0, tag("line", x1=px, y1=py, x2=x, y2=y, stroke=GREY))
            side: dict[str, Any] = {
                "text_anchor": "end" if x < px else "start",
                "font_size": 11,
                "opacity": 0.8,
            }
            spot = x + (px - x) * 0.3 + (-5 if x < px else 5), y - DOWN * 0.3 - 2
            parts.append(text(_weight(weight), *spot, 12, **side))
        parts.append(tag("circle", cx=x, cy=y, r=5, fill=GREY))
    return parts


def _stack(marks: Sequence[int], x: float, top: float, draw: Callable[..., str]) -> list[str]:
    shown = marks if len(marks) <= STACK else marks[: STACK - 1]
    parts = [draw(mark, x, top + ROW * row) for row, mark in enumerate(shown)]
    more = text(f"+{len(marks) - len(shown)}", x, top + ROW * len(shown) + 4)
    return parts + [more] * (len(shown) < len(marks))


def _arrow(x: float, to: float, top: float, numbers: list[int]) -> tuple[list[str], float]:
    """From a request's leaf to its server's, and how low it reaches."""
    dip = top + 24 + min(abs(to - x) / 4, 60)
    arc = f"M{x + 5} {top} C{x + 5} {dip} {to - 5} {dip} {to - 5} {top + 6}"
    low = top + 0.75 * (dip - top) + 14
    return [
        tag("path", d=arc, fill="none", stroke=ORANGE, stroke_width=1.6),
        tag("path", d=f"M{to - 5} {top} l-4.5 9 h9 z", fill=ORANGE),
        text(", ".join(map(str, numbers)), (x + to) / 2, low, 12, fill=ORANGE, font_size=11),
    ], low


def tree_svg(instance: Instance, matching: Sequence[int] = ()) -> str:
    """A request that is served on its own leaf has no arrow."""
    servers, requests = leaves(instance)
    at = places([*servers, *requests])
    parts, top = (
        _branches(at, as_tree(instance.metric), Fraction(1)),
        max(y for _, y in at.values()),
    )
    parts += [
        text(name_of(leaf), at[leaf][0], top + 21, 7) for leaf in dict.fromkeys(servers + requests)
    ]
    top += 38
    for side, draw in (servers, lambda _, x, y: server(x, y)), (requests, request):
        stacks: dict[Leaf, list[int]] = defaultdict(list)
        for number, leaf in enumerate(side):
            stacks[leaf].append(number)
        parts += [
            part for leaf, marks in stacks.items() for part in _stack(marks, at[leaf][0], top, draw)
        ]
        top += ROW * min(STACK, max(map(len, stacks.values()), default=0)) + 2
    bottom = top = top - 10
    moves: dict[tuple[Leaf, Leaf], list[int]] = defaultdict(list)
    for r, s in enumerate(matching):
        moves[requests[r], servers[s]].append(r + 1)
    for (start, end), numbers in moves.items():
        if start != end:
            arrow, low = _arrow(at[start][0], at[end][0], top, numbers)
            parts, bottom = parts + arrow, max(bottom, low)
    parts += key(bottom + 22, requests=bool(requests), pairs=bool(matching))
    width = max(KEY_WIDTH, max(x for x, _ in at.values()) + MARGIN)
    return picture(parts, width, bottom + 30, "A tree with its servers and requests")


def embedding_svg(embedding: Embedding, names: Sequence[object] = ()) -> str:
    """Under each leaf stand its points: their names, or else their numbers from 0."""
    at = places(embedding.leaves)
    parts, floor = _branches(at, embedding.tree, embedding.unit), max(y for _, y in at.values())
    held: dict[Leaf, list[object]] = defaultdict(list)
    for leaf, name in zip(embedding.leaves, names or range(len(embedding.leaves)), strict=True):
        held[leaf].append(name)
    parts += [text(", ".join(map(str, x)), at[u][0], floor + 22, 8) for u, x in held.items()]
    width = max(KEY_WIDTH, max(x for x, _ in at.values()) + MARGIN)
    return picture(parts, width, floor + 30, "A tree with a leaf for each point")
