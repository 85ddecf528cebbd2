"""One step of RWGM: climb to the first green vertex, then Pick-a-leaf."""

from collections.abc import Callable, Mapping
from typing import TypeAlias

from icontract import ensure, require

from rwgm.exact.chance import Chance
from rwgm.paper.hst import Leaf, Vertex, ancestors, is_below, turning_height

#: The multiplicity of each leaf: how many unused servers it holds.
Free: TypeAlias = Mapping[Leaf, int]

#: The odds of going down to each green child of a vertex.
Descent: TypeAlias = Callable[[Free, Vertex], dict[Vertex, int]]


def is_green(free: Free, vertex: Vertex) -> bool:
    """Whether the vertex has an unused server below it."""
    return any(is_below(leaf, vertex) and count > 0 for leaf, count in free.items())


def green_children(free: Free, vertex: Vertex) -> set[Vertex]:
    """The children with an unused server below them."""
    green = {u for leaf, count in free.items() if count > 0 for u in ancestors(leaf)}
    return {u for u in green if u and u[:-1] == vertex}


@ensure(
    lambda free, vertex, result: result == dict.fromkeys(green_children(free, vertex), 1),
    "each green child weighs 1, and no other vertex",
)
def evenly(free: Free, vertex: Vertex) -> dict[Vertex, int]:
    """RWGM's odds of going down to each green child of the vertex: all the same."""
    green = [leaf for leaf, count in free.items() if count > 0 and is_below(leaf, vertex)]
    return {leaf[: len(vertex) + 1]: 1 for leaf in green if leaf != vertex}


@require(lambda free: is_green(free, ()))
@ensure(
    lambda free, request, result: is_below(request, result) and is_green(free, result),
    "it is green, and above the request",
)
@ensure(
    lambda free, request, result: (
        result == request or not is_green(free, request[: len(result) + 1])
    ),
    "no lower one is",
)
def climb(free: Free, request: Leaf) -> Vertex:
    """Step 1: the root of the smallest green subtree that contains the request."""
    return next(vertex for vertex in ancestors(request) if is_green(free, vertex))


@require(lambda free, vertex: is_green(free, vertex))
@ensure(
    lambda free, vertex, result: is_below(result, vertex) and free.get(result, 0) > 0,
    "it is a leaf below, with an unused server",
)
def pick_a_leaf(free: Free, vertex: Vertex, chance: Chance, descent: Descent) -> Leaf:
    """Step 2: go down through green children, drawing one at each level."""
    while odds := descent(free, vertex):
        vertex = list(odds)[chance.weighted(list(odds.values()))]
    return vertex


def is_nearest(free: Free, request: Leaf, chosen: Leaf) -> bool:
    """Whether no unused server is closer to the request than the chosen leaf."""
    turn = turning_height(request, chosen)
    return turn == 0 or not is_green(free, request[: len(request) - turn + 1])


@require(lambda free: is_green(free, ()))
@ensure(lambda free, result: free[result] > 0, "the leaf has an unused server")
@ensure(lambda free, request, result: is_nearest(free, request, result), "none is nearer")
def step(free: Free, request: Leaf, chance: Chance, descent: Descent = evenly) -> Leaf:
    """The leaf that serves the request.

    >>> step({(0, 0): 0, (0, 1): 1, (1, 0): 5}, (0, 0), Chance.seeded(0))
    (0, 1)
    """
    return pick_a_leaf(free, climb(free, request), chance, descent)
