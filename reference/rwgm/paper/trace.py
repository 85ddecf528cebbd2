"""What RWGM did with one request, as a plain record."""

from dataclasses import dataclass
from fractions import Fraction

from rwgm.paper.hst import Leaf, Vertex, ancestors, turning_height
from rwgm.paper.step import Descent, Free, is_green


@dataclass(frozen=True)
class Draw:
    """One level of Pick-a-leaf."""

    vertex: Vertex
    options: dict[Vertex, Fraction]  #: each green child, with its probability
    chosen: Vertex


@dataclass(frozen=True)
class Trace:
    """The serving of one request. A draw has a `vertex`, its `options`, and the one `chosen`."""

    climb: tuple[Vertex, ...]  #: from the request's leaf up to the first green vertex
    draws: tuple[Draw, ...]  #: from there down to a leaf
    server: int
    faded: tuple[Vertex, ...]  #: the vertices that stop being green, lowest first


def retrace(free: Free, request: Leaf, leaf: Leaf, server: int, descent: Descent) -> Trace:
    """The step that took a request to a leaf; a tree has only one way there."""
    turn = turning_height(request, leaf)
    draws = []
    for child in reversed(ancestors(leaf)[:turn]):
        odds = descent(free, child[:-1])
        total = sum(odds.values())
        draws.append(Draw(child[:-1], {c: Fraction(w, total) for c, w in odds.items()}, child))
    after = {**free, leaf: free[leaf] - 1}
    faded = tuple(vertex for vertex in ancestors(leaf) if not is_green(after, vertex))
    return Trace(tuple(ancestors(request)[: turn + 1]), tuple(draws), server, faded)
