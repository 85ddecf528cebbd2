"""The game: servers known in advance, requests in order, and the cost of a matching."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from icontract import ensure, require

from rwgm.errors import InputError
from rwgm.metrics.base import Metric, Point
from rwgm.metrics.tree import HST, Leaf, Tree

#: The number of the server that each request gets.
Matching: TypeAlias = tuple[int, ...]


@dataclass(frozen=True, init=False)
class Instance:
    """Servers and requests in a metric space. Repeat a point to give it a multiplicity."""

    metric: Metric
    servers: tuple[Point, ...]
    requests: tuple[Point, ...]

    def __init__(self, metric: Metric, servers: Iterable[Point], requests: Iterable[Point]) -> None:
        servers, requests = metric.points(servers, "servers"), metric.points(requests, "requests")
        if not servers:
            raise InputError("servers: there must be at least one server")
        if len(requests) > len(servers):
            raise InputError(
                f"requests: more requests ({len(requests)}) than servers ({len(servers)})"
            )
        object.__setattr__(self, "metric", metric)
        object.__setattr__(self, "servers", servers)
        object.__setattr__(self, "requests", requests)

    def _repr_svg_(self, matching: Matching = ()) -> str | None:
        from rwgm.drawing.instances import instance_svg  # the pictures import this module

        return instance_svg(self, matching)


class _Drawn(tuple[int, ...]):
    instance: Instance

    def _repr_svg_(self) -> str | None:
        return self.instance._repr_svg_(self)


def matching_of(instance: Instance, servers: Iterable[int]) -> Matching:
    """A tuple of server numbers that can draw itself in a notebook."""
    matching = _Drawn(servers)
    matching.instance = instance
    return matching


def is_matching(instance: Instance, matching: Matching) -> bool:
    """Whether every request has a server of its own."""
    used = set(matching) & set(range(len(instance.servers)))
    return len(used) == len(matching) == len(instance.requests)


def pairs(instance: Instance, matching: Matching) -> list[tuple[Point, Point]]:
    """Each request with the point of its server."""
    return [(r, instance.servers[s]) for r, s in zip(instance.requests, matching, strict=True)]


def cost(instance: Instance, matching: Matching) -> Fraction:
    """The sum of the distances between matched points."""
    if not is_matching(instance, matching):
        raise InputError("a matching must give each request the number of a server of its own")
    return sum((instance.metric.distance(*pair) for pair in pairs(instance, matching)), Fraction())


def is_tree(instance: Instance) -> bool:
    """Whether the metric is a λ-HST or uniform."""
    return isinstance(instance.metric, Tree)


def as_tree(metric: Metric) -> Tree:
    """The metric itself, for what only makes sense on a tree."""
    if not isinstance(metric, Tree):
        raise InputError(f"this needs an HST or a uniform metric, not {type(metric).__name__}")
    return metric


def height(instance: Instance) -> int:
    """The height of the instance's tree."""
    return as_tree(instance.metric).height


def leaves(instance: Instance) -> tuple[list[Leaf], list[Leaf]]:
    """The servers and the requests, as paths from the root."""
    leaf = as_tree(instance.metric).leaf
    return list(map(leaf, instance.servers)), list(map(leaf, instance.requests))


@require(lambda instance: height(instance) >= 1)
@ensure(lambda instance, result: height(result) == height(instance) - 1)
@ensure(lambda instance, result: len(result.servers) == len(instance.servers))
def prune(instance: Instance) -> Instance:
    """The paper's T′: cut off the leaves, and move what they held to their parents.

    >>> prune(Instance(HST(4, 2), [(0, 0), (0, 1)], [(1, 0)])).servers
    ((0,), (0,))
    """
    # A uniform metric prunes to a single vertex, where λ plays no part.
    lam = instance.metric.lam if isinstance(instance.metric, HST) else Fraction(2)
    servers, requests = ([leaf[:-1] for leaf in side] for side in leaves(instance))
    return Instance(HST(lam, height(instance) - 1), servers, requests)
