"""BBGN's expectation in closed form.

The servers held at a vertex are a uniform subset of its pool. So a server is free with probability
Π room/pool over its leaf and ancestors, and a request gets it with the amount by which that falls.
"""

from fractions import Fraction
from itertools import pairwise

from rwgm.exact.chance import Budget
from rwgm.fast.expectation.spare_capacity import Rooms
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.hst import Leaf, ancestors, height, leaves


def _free(rooms: Rooms, leaf: Leaf) -> list[Fraction]:
    """The expected number of free servers under each ancestor, from the leaf up."""
    share, found = Fraction(1), []
    for vertex in reversed(ancestors(leaf)):
        found.append(share * rooms.room[vertex])
        share = found[-1] and found[-1] / rooms.pool[vertex]
    return found[::-1]


def pooled_turns(instance: Instance, budget: Budget) -> tuple[Fraction, ...]:
    """The expected number of pairs that turn at each height, from 0."""
    servers, requests = leaves(instance)
    budget.spend(len(requests) * height(instance))
    rooms, inside = Rooms(servers), [Fraction()] * (height(instance) + 1)
    for request in requests:
        before = _free(rooms, request)
        rooms.request(request)
        falls = zip(inside, before, _free(rooms, request), strict=True)
        inside = [total + old - new for total, old, new in falls]
    return tuple(high - low for low, high in pairwise([Fraction(), *inside]))


def pooled_pairs(instance: Instance, budget: Budget) -> PairLaw:
    """The law of each request's server."""
    servers, requests = leaves(instance)
    budget.spend(len(servers) * len(requests))
    rooms, free, pairs = Rooms(servers), [Fraction(1)] * len(servers), {}
    for r, request in enumerate(requests):
        rooms.request(request)
        for s, leaf in enumerate(servers):
            left = _free(rooms, leaf)[0] / rooms.pool[leaf]
            pairs[r, s], free[s] = free[s] - left, left
    return {pair: probability for pair, probability in pairs.items() if probability}
