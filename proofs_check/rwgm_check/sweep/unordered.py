"""For statements about matchings, in which the order of the requests plays no part."""

from collections.abc import Hashable, Sequence

from rwgm import Instance
from rwgm.paper.game import Matching
from rwgm.paper.hst import Leaf, turning_point
from rwgm_check.instances.listing import Shape, next_requests, server_leaves


def form(servers: Sequence[Leaf], requests: Sequence[Leaf]) -> tuple[Hashable, ...]:
    """Equal for two instances exactly when renaming and reordering makes one the other."""
    every = [*servers, *requests]
    if not every[0]:
        return len(servers), len(requests)
    children = (
        form(*([leaf[1:] for leaf in side if leaf[0] == branch] for side in (servers, requests)))
        for branch in {leaf[0] for leaf in every}
    )
    return tuple(sorted(children))


def request_multisets(shape: Shape, height: int) -> list[tuple[Leaf, ...]]:
    """One order of each multiset of as many requests as servers, up to renaming."""
    servers = server_leaves(shape)
    found: list[tuple[Leaf, ...]] = [()]
    for _ in servers:
        longer = ((*old, new) for old in found for new in next_requests(shape, height, old))
        found = list({form(servers, requests): requests for requests in longer}.values())
    return found


def unlike_matchings(instance: Instance) -> list[Matching]:
    """One matching for each multiset of (turning point, distance) that a matching can have.

    Cost and τ_M are read from that multiset alone, so the rest would repeat a check.
    """
    servers, kinds = instance.servers, dict[Hashable, int]()
    partial: dict[tuple[tuple[Leaf, ...], tuple[int, ...]], tuple[Matching, tuple[int, ...]]]
    partial = {(servers, ()): ((), tuple(range(len(servers))))}
    for r in instance.requests:
        pairs = [(turning_point(r, s), instance.metric.distance(r, s)) for s in servers]
        kind = [kinds.setdefault(pair, len(kinds)) for pair in pairs]
        partial = {
            (left[:k] + left[k + 1 :], tuple(sorted((*seen, kind[s])))): (
                (*matching, s),
                free[:k] + free[k + 1 :],
            )
            for (left, seen), (matching, free) in partial.items()
            for k, s in enumerate(free)
        }
    return [matching for matching, _ in partial.values()]
