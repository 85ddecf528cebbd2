"""Simpler relatives of an instance, for shrinking a failure."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from rwgm import HST, Instance
from rwgm.paper.hst import Leaf, Vertex, height, leaves


def renumbered(instance: Instance) -> Instance:
    """The same tree as an HST whose branches are 0, 1, … in order of appearance."""
    names: dict[Vertex, dict[object, int]] = {}

    def renamed(leaf: Leaf) -> Leaf:
        known = [names.setdefault(leaf[:depth], {}) for depth in range(len(leaf))]
        return tuple(seen.setdefault(x, len(seen)) for seen, x in zip(known, leaf, strict=True))

    tree = instance.metric if isinstance(instance.metric, HST) else HST(Fraction(4), 1)
    servers, requests = ([*map(renamed, side)] for side in leaves(instance))
    return Instance(tree, servers, requests)


def smaller(instance: Instance) -> Iterator[Instance]:
    """The instance with a request, a server or a level taken away, or with plainer labels."""
    servers, requests = instance.servers, instance.requests
    for cut in dict.fromkeys([len(requests) // 2, 1]) if len(requests) > 1 else ():
        yield replace(instance, requests=requests[:-cut])
        unasked = Counter(servers) - Counter(requests[:cut])
        yield replace(instance, servers=tuple(unasked.elements()), requests=requests[cut:])
    for r in range(len(requests) - 1):
        yield replace(instance, requests=requests[:r] + requests[r + 1 :])
    for s in reversed(range(len(servers))) if len(servers) > max(1, len(requests)) else ():
        yield replace(instance, servers=servers[:s] + servers[s + 1 :])
    if isinstance(instance.metric, HST):
        for k in range(height(instance)) if height(instance) > 1 else ():
            sides = ([x[:k] + x[k + 1 :] for x in side] for side in (servers, requests))
            yield Instance(HST(instance.metric.lam, height(instance) - 1), *sides)
        if (plainer := renumbered(instance)) != instance:
            yield plainer
