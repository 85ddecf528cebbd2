"""A tree with its servers and requests, and the pairs of a matching as arcs below it."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from rwgm.drawing.positions import Spot
from rwgm.drawing.svg import (
    GREY,
    LEGEND_WIDTH,
    ORANGE,
    clamped,
    legend,
    picture,
    request_mark,
    server_mark,
    tag,
    text,
)
from rwgm.exact.numbers import written
from rwgm.paper.embedding import Embedding
from rwgm.paper.game import Instance
from rwgm.paper.hst import Leaf, Tree, Vertex, ancestors, as_tree, leaves

LEAF_SPACING = 54.0
LEVEL_SPACING = 58.0
MARK_SPACING = 22
MARGIN = 30.0
MAX_STACK = 4  # marks under one leaf, past which they are counted


def leaf_name(leaf: Leaf) -> str:
    """The leaf's path from the root as text, such as "0/1"."""
    return "/".join(map(str, leaf))


def vertex_spots(leaves: Iterable[Leaf]) -> dict[Vertex, Spot]:
    """The pixel position of each of these leaves and of their ancestors.

    Leaves are evenly spaced in the order of their labels, and a vertex is centred above its leaves.
    """
    ordered = sorted(set(leaves), key=lambda leaf: [(isinstance(x, str), x) for x in leaf])
    columns_below: dict[Vertex, list[int]] = defaultdict(list)
    for column, leaf in enumerate(ordered):
        for vertex in reversed(ancestors(leaf)):
            columns_below[vertex].append(column)
    left = max(MARGIN, (LEGEND_WIDTH - LEAF_SPACING * (len(ordered) - 1)) / 2)
    return {
        u: (left + LEAF_SPACING * (columns[0] + columns[-1]) / 2, 12 + LEVEL_SPACING * len(u))
        for u, columns in columns_below.items()
    }


def edge_weight(tree: Tree, height: int) -> Fraction:
    """The weight of the edge from a vertex of this height up to its parent."""
    return (tree.turn_cost(height + 1) - tree.turn_cost(height)) / 2


def tree_svg(instance: Instance, matching: Sequence[int] = ()) -> str:
    """An SVG picture of a tree with its servers and requests, and the matching as arrows.

    A request that is served on its own leaf has no arrow.
    """
    servers, requests = leaves(instance)
    spots = vertex_spots([*servers, *requests])
    parts = _branches(spots, as_tree(instance.metric), Fraction(1))
    y = max(y for _, y in spots.values())
    for leaf in dict.fromkeys(servers + requests):
        parts.append(text(leaf_name(leaf), spots[leaf][0], y + 21, 7))

    y += 38
    for side, draw in (servers, lambda _, x, y: server_mark(x, y)), (requests, request_mark):
        stacks: dict[Leaf, list[int]] = defaultdict(list)
        for number, leaf in enumerate(side):
            stacks[leaf].append(number)
        for leaf, numbers in stacks.items():
            parts += _stack(numbers, spots[leaf][0], y, draw)
        tallest = max(map(len, stacks.values()), default=0)
        y += MARK_SPACING * min(MAX_STACK, tallest) + 2

    y -= 10
    bottom = y
    moves: dict[tuple[Leaf, Leaf], list[int]] = defaultdict(list)
    for r, s in enumerate(matching):
        moves[requests[r], servers[s]].append(r + 1)
    for (start, end), numbers in moves.items():
        if start != end:
            arrow, lowest = _arrow(spots[start][0], spots[end][0], y, numbers)
            parts += arrow
            bottom = max(bottom, lowest)
    parts += legend(bottom + 22, requests=bool(requests), pairs=bool(matching))
    return picture(parts, _width(spots), bottom + 30, "A tree with its servers and requests")


def embedding_svg(embedding: Embedding, names: Sequence[object] = ()) -> str:
    """An SVG picture of an embedding's tree, with each point's name or number under its leaf."""
    spots = vertex_spots(embedding.leaves)
    parts = _branches(spots, embedding.tree, embedding.unit)
    leaves_y = max(y for _, y in spots.values())
    names_at: dict[Leaf, list[str]] = defaultdict(list)
    for leaf, name in zip(embedding.leaves, names or range(len(embedding.leaves)), strict=True):
        names_at[leaf].append(str(name))
    for leaf, its_names in names_at.items():
        parts.append(text(", ".join(its_names), spots[leaf][0], leaves_y + 22, 8))
    return picture(parts, _width(spots), leaves_y + 30, "A tree with a leaf for each point")


def _width(spots: dict[Vertex, Spot]) -> float:
    """The width of a picture that holds these vertices and a legend."""
    return max(LEGEND_WIDTH, max(x for x, _ in spots.values()) + MARGIN)


def _branches(spots: dict[Vertex, Spot], tree: Tree, unit: Fraction) -> list[str]:
    """The elements of the tree itself: its edges, their weights times `unit`, and its vertices."""
    parts: list[str] = []
    for u, (x, y) in spots.items():
        if u:
            parent_x, parent_y = spots[u[:-1]]
            parts.insert(0, tag("line", x1=parent_x, y1=parent_y, x2=x, y2=y, stroke=GREY))
            weight = _short_number(unit * edge_weight(tree, tree.height - len(u)))
            leans_left = x < parent_x
            weight_x = x + (parent_x - x) * 0.3 + (-5 if leans_left else 5)
            weight_y = y - LEVEL_SPACING * 0.3 - 2
            anchor = "end" if leans_left else "start"
            parts.append(
                text(weight, weight_x, weight_y, 12, text_anchor=anchor, font_size=11, opacity=0.8)
            )
        parts.append(tag("circle", cx=x, cy=y, r=5, fill=GREY))
    return parts


def _short_number(value: Fraction) -> str:
    """The value as a fraction if that takes at most five characters, and else to three digits."""
    return written(value) if len(written(value)) <= 5 else f"{clamped(value):.3g}"


def _stack(numbers: Sequence[int], x: float, top: float, draw: Callable[..., str]) -> list[str]:
    """A column of marks, each made by `draw(number, x, y)`. A long one ends in a count, as "+5"."""
    shown = numbers if len(numbers) <= MAX_STACK else numbers[: MAX_STACK - 1]
    parts = [draw(number, x, top + MARK_SPACING * row) for row, number in enumerate(shown)]
    if len(shown) < len(numbers):
        parts.append(text(f"+{len(numbers) - len(shown)}", x, top + MARK_SPACING * len(shown) + 4))
    return parts


def _arrow(from_x: float, to_x: float, top: float, numbers: list[int]) -> tuple[list[str], float]:
    """The SVG elements of a curved arrow labelled with these request numbers, and its lowest y."""
    dip = top + 24 + min(abs(to_x - from_x) / 4, 60)
    curve = f"M{from_x + 5} {top} C{from_x + 5} {dip} {to_x - 5} {dip} {to_x - 5} {top + 6}"
    lowest = top + 0.75 * (dip - top) + 14
    label = ", ".join(map(str, numbers))
    parts = [
        tag("path", d=curve, fill="none", stroke=ORANGE, stroke_width=1.6),
        tag("path", d=f"M{to_x - 5} {top} l-4.5 9 h9 z", fill=ORANGE),
        text(label, (from_x + to_x) / 2, lowest, 12, fill=ORANGE, font_size=11),
    ]
    return parts, lowest
