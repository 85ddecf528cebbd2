"""Simpler relatives of an instance, for shrinking a failure."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from rwgm import HST, Instance
from rwgm.paper.hst import Leaf, Vertex, height, leaves


def renumbered(instance: Instance) -> Instance:
    """The same instance on an HST whose branches are 0, 1, … in order of appearance.

    A uniform metric becomes a tree of height 1.
    """
    numbers_at: dict[Vertex, dict[object, int]] = {}

    def renamed(leaf: Leaf) -> Leaf:
        path = []
        for depth, branch in enumerate(leaf):
            numbers = numbers_at.setdefault(leaf[:depth], {})
            path.append(numbers.setdefault(branch, len(numbers)))
        return tuple(path)

    tree = instance.metric if isinstance(instance.metric, HST) else HST(Fraction(4), 1)
    servers, requests = leaves(instance)
    return Instance(tree, [*map(renamed, servers)], [*map(renamed, requests)])


def _with_fewer_requests(instance: Instance) -> Iterator[Instance]:
    """Yield the instance with half of its requests, or one of them, taken away.

    When the first requests go, so do the servers on their points, which they would have taken.
    """
    requests = instance.requests
    if len(requests) <= 1:
        return
    for cut in dict.fromkeys([len(requests) // 2, 1]):
        yield replace(instance, requests=requests[:-cut])
        still_free = Counter(instance.servers) - Counter(requests[:cut])
        yield replace(instance, servers=tuple(still_free.elements()), requests=requests[cut:])
    for r in range(len(requests) - 1):
        yield replace(instance, requests=requests[:r] + requests[r + 1 :])


def simpler_instances(instance: Instance) -> Iterator[Instance]:
    """Yield the instance with requests, a server or a level taken away, or with plainer labels."""
    servers, requests = instance.servers, instance.requests
    yield from _with_fewer_requests(instance)
    if len(servers) > max(1, len(requests)):
        for s in reversed(range(len(servers))):
            yield replace(instance, servers=servers[:s] + servers[s + 1 :])
    if not isinstance(instance.metric, HST):
        return
    if height(instance) > 1:
        lower_tree = HST(instance.metric.lam, height(instance) - 1)
        for k in range(height(instance)):
            sides = ([leaf[:k] + leaf[k + 1 :] for leaf in side] for side in (servers, requests))
            yield Instance(lower_tree, *sides)
    plainer = renumbered(instance)
    if plainer != instance:
        yield plainer
