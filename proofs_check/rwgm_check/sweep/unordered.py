"""For statements about matchings, in which the order of the requests plays no part."""

from collections.abc import Hashable, Sequence

from rwgm import Instance
from rwgm.paper.game import Matching
from rwgm.paper.hst import Leaf, turning_point
from rwgm_check.instances.listing import Shape, leaves_under, next_requests, server_leaves


def canonical_form(servers: Sequence[Leaf], requests: Sequence[Leaf]) -> tuple[Hashable, ...]:
    """The canonical form of an instance on a tree.

    Two forms are equal exactly when renaming branches and reordering makes one instance the other.
    """
    leaves = [*servers, *requests]
    if leaves[0] == ():  # the tree is one leaf
        return len(servers), len(requests)
    children = (
        canonical_form(leaves_under(branch, servers), leaves_under(branch, requests))
        for branch in {leaf[0] for leaf in leaves}
    )
    return tuple(sorted(children))


def request_multisets(shape: Shape, height: int) -> list[tuple[Leaf, ...]]:
    """Each multiset of as many requests as there are servers, once up to renaming branches."""
    servers = server_leaves(shape)
    found: list[tuple[Leaf, ...]] = [()]
    for _ in servers:
        longer = ((*old, new) for old in found for new in next_requests(shape, height, old))
        found = list({canonical_form(servers, requests): requests for requests in longer}.values())
    return found


def representative_matchings(instance: Instance) -> list[Matching]:
    """One matching for each multiset of (turning point, distance) that a matching can have.

    Cost and τ_π are read from that multiset alone, so the rest would repeat a check.
    """
    servers = instance.servers
    kind_numbers: dict[Hashable, int] = {}  # a pair's kind is its turning point and distance
    # The key is the free servers' leaves and the kinds so far, which is all that tells two partial
    # matchings apart. The value is one such matching, and the numbers of its free servers.
    partial: dict[tuple[tuple[Leaf, ...], tuple[int, ...]], tuple[Matching, tuple[int, ...]]]
    partial = {(servers, ()): ((), tuple(range(len(servers))))}
    for r in instance.requests:
        pairs = [(turning_point(r, s), instance.metric.distance(r, s)) for s in servers]
        kind_of = [kind_numbers.setdefault(pair, len(kind_numbers)) for pair in pairs]
        longer = {}
        for (free_leaves, kinds), (matching, free) in partial.items():
            for k, s in enumerate(free):
                key = free_leaves[:k] + free_leaves[k + 1 :], tuple(sorted((*kinds, kind_of[s])))
                longer[key] = (*matching, s), free[:k] + free[k + 1 :]
        partial = longer
    return [matching for matching, _ in partial.values()]
