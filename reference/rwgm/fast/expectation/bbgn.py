"""BBGN's expectation on a tree, in closed form.

`spare_capacity.py` defines a vertex's pool and its spare capacity. The servers that BBGN's virtual
matching pairs at a vertex are a uniformly random subset of its pool, and as many as its spare
capacity are left over. So a server is free with probability Π spare/pool, over its leaf and that
leaf's ancestors. A request gets the server with the probability by which this product falls.
"""

from fractions import Fraction
from itertools import pairwise

from rwgm.exact.budget import Budget
from rwgm.fast.expectation.spare_capacity import SpareCapacities
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.hst import Leaf, ancestors, height, leaves


def _expected_free(capacities: SpareCapacities, leaf: Leaf) -> list[Fraction]:
    """The expected number of free servers under the leaf and each ancestor, from the leaf up."""
    expected = []
    left_by_higher = Fraction(1)  # the probability that no higher vertex takes a spare server
    for vertex in reversed(ancestors(leaf)):
        free = left_by_higher * capacities.spare[vertex]
        expected.append(free)
        left_by_higher = free / capacities.pool[vertex] if free else free  # the pool may be empty
    return expected[::-1]


def bbgn_turns(instance: Instance, budget: Budget) -> tuple[Fraction, ...]:
    """BBGN's expected turns."""
    servers, requests = leaves(instance)
    budget.spend(len(requests) * height(instance))
    capacities = SpareCapacities(servers)
    # For each height, the expected number of requests that are served under that ancestor.
    within = [Fraction()] * (height(instance) + 1)
    for request in requests:
        before = _expected_free(capacities, request)
        capacities.add_request(request)
        after = _expected_free(capacities, request)
        within = [total + old - new for total, old, new in zip(within, before, after, strict=True)]
    return tuple(here - lower for lower, here in pairwise([Fraction(), *within]))


def bbgn_pairs(instance: Instance, budget: Budget) -> PairLaw:
    """The probability that BBGN gives server s to request r, by (r, s), where it is positive."""
    servers, requests = leaves(instance)
    budget.spend(len(servers) * len(requests))
    capacities = SpareCapacities(servers)
    was_free = [Fraction(1)] * len(servers)  # the probability, for each server
    pairs = {}
    for r, request in enumerate(requests):
        capacities.add_request(request)
        for s, leaf in enumerate(servers):
            is_free = _expected_free(capacities, leaf)[0] / capacities.pool[leaf]
            pairs[r, s] = was_free[s] - is_free
            was_free[s] = is_free
    return {pair: probability for pair, probability in pairs.items() if probability}
