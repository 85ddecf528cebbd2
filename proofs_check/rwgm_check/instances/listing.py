"""Every instance on trees of a given height, each once up to the renaming of branches.

A *shape* is a placing of servers on a tree, with the names of the branches forgotten.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from functools import cache
from typing import TypeAlias

from rwgm import HST, InputError, Instance, Uniform
from rwgm.paper.hst import Leaf, Vertex, valid_lambda

#: A subtree up to renaming: a leaf's number of servers, or the shapes of the children in order.
Shape: TypeAlias = "int | tuple[Shape, ...]"


@cache
def shapes(height: int, servers: int) -> list[Shape]:
    """Every shape of so many servers on a tree of this height."""
    if height == 0:
        return [servers]
    subtrees = [(size, s) for size in range(servers, 0, -1) for s in shapes(height - 1, size)]

    def children(left: int, first: int) -> Iterator[tuple[Shape, ...]]:
        """Yield each multiset of subtrees from `subtrees[first:]` that holds `left` servers."""
        if left == 0:
            yield ()
        for k in range(first, len(subtrees)):
            size, shape = subtrees[k]
            if size <= left:
                yield from ((shape, *rest) for rest in children(left - size, k))

    return list(children(servers, 0))


def server_leaves(shape: Shape) -> list[Leaf]:
    """The leaf of each server of the shape, with the branches numbered from 0.

    >>> server_leaves(((2, 1), (1,)))
    [(0, 0), (0, 0), (0, 1), (1, 0)]
    """
    if isinstance(shape, int):
        return [()] * shape
    return [(k, *leaf) for k, child in enumerate(shape) for leaf in server_leaves(child)]


def leaves_under(branch: object, leaves: Iterable[Leaf]) -> tuple[Leaf, ...]:
    """Those of the leaves that lie under this child of the root, as paths from that child."""
    return tuple([leaf[1:] for leaf in leaves if leaf[0] == branch])


def next_requests(shape: Shape, height: int, earlier: tuple[Leaf, ...]) -> list[Leaf]:
    """The leaves on which a request can follow the `earlier` ones, each once up to renaming.

    Of the children that no request has visited, one of each shape is used, and a new empty one.
    """
    if isinstance(shape, int) or height == 0:
        return [()]
    visited = {leaf[0] for leaf in earlier}
    width = len(visited | set(range(len(shape))))
    found: list[Vertex] = []
    seen: set[Shape] = set()
    for k in range(width + 1):
        child = shape[k] if k < len(shape) else ()
        if k not in visited:
            if child in seen:
                continue
            seen.add(child)
        inside = leaves_under(k, earlier)
        found += [(k, *leaf) for leaf in next_requests(child, height - 1, inside)]
    return found


def request_sequences(
    shape: Shape, height: int, length: int, earlier: tuple[Leaf, ...] = ()
) -> Iterator[tuple[Leaf, ...]]:
    """Yield each request sequence of this length that starts with `earlier`, up to renaming."""
    if len(earlier) == length:
        yield earlier
        return
    for leaf in next_requests(shape, height, earlier):
        yield from request_sequences(shape, height, length, (*earlier, leaf))


def tree_instances(
    height: int, servers: int, requests: int, lam: Fraction = Fraction(3)
) -> Iterator[Instance]:
    """Every instance of exactly this size, on trees of any branching.

    >>> sum(1 for _ in tree_instances(height=2, servers=3, requests=3))
    745
    """
    tree = HST(lam, height)
    for shape in shapes(height, servers):
        placed = server_leaves(shape)
        for sequence in request_sequences(shape, height, requests):
            yield Instance(tree, placed, sequence)


def uniform_instances(servers: int, requests: int) -> Iterator[Instance]:
    """Every instance of exactly this size on the uniform metric."""
    return map(on_uniform_metric, tree_instances(1, servers, requests))


def on_uniform_metric(star: Instance) -> Instance:
    """An instance on a tree of height 1, moved to the uniform metric."""
    servers, requests = ([leaf[0] for leaf in side] for side in (star.servers, star.requests))
    return Instance(Uniform(), servers, requests)


def all_instances(
    height: int, servers: int, requests: int | None = None, lam: Fraction | int | str = 3
) -> Iterator[Instance]:
    """Every instance of this size on a λ-HST, each once up to the renaming of branches.

    `servers` and `requests` say how many there are; by default as many requests as servers.
    """
    requests = servers if requests is None else requests
    if min(height, servers) < 1 or not 0 <= requests <= servers:
        raise InputError("height and servers must be at least 1, and requests 0 to servers")
    return tree_instances(height, servers, requests, valid_lambda(lam))
