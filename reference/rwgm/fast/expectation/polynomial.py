"""RWGM's expected turns on a tree, in polynomial time.

The law of the free servers does not depend on the order of the requests so far. So let each subtree
first serve its own. That leaves it some spare capacity (see `spare_capacity.py`), or else an
*overflow* of requests, which go up to its parent. A vertex then allocates among its children their
overflow and its own share, the requests that it got from its parent. A child is green if its share
is below its spare capacity.

The next request turns at its lowest green ancestor. So it needs only the allocations on its own
path from the root down, where the law of each share gives that of the next. `allocation.py` works
out one such step, and docs/beyond/polynomial.md has the argument.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import gcd

from rwgm.exact.budget import Budget
from rwgm.fast.expectation.allocation import (
    Allocation,
    ShareLaw,
    SiblingProduct,
    binomial_share,
    general_share,
    trivial_share,
)
from rwgm.fast.expectation.spare_capacity import SpareCapacities
from rwgm.fast.expectation.work_estimate import WorkEstimator
from rwgm.paper.game import Instance
from rwgm.paper.hst import Vertex, ancestors, height, leaves


def _allocations_by_request(instance: Instance) -> Iterator[list[tuple[Vertex, Allocation]]]:
    """Yield for each request its ancestors from the root down, each with its allocation.

    That is as the child towards the request sees it. The list ends early where no lower
    ancestor can be green.
    """
    servers, requests = leaves(instance)
    capacities = SpareCapacities(servers)
    for request in requests:
        path = []
        green_shares = range(1)  # the vertex's possible shares that leave it green; the root's is 0
        for vertex, child in pairwise(reversed(ancestors(request))):
            capacity = capacities.spare[child]
            if not green_shares or not capacity:
                break
            overflow = capacities.pool[vertex] - capacities.spare[vertex]  # of all its children
            allocation = Allocation(
                capacity,
                siblings=capacities.of_children[vertex] - Counter([capacity]),
                least_requests=overflow + green_shares[0],
                most_requests=overflow + green_shares[-1],
            )
            path.append((vertex, allocation))
            shares = allocation.shares
            green_shares = range(shares.start, min(shares.stop, capacity))
        yield path
        capacities.add_request(request)


def _share_law(
    vertex: Vertex,
    allocation: Allocation,
    weights: list[int],
    products: dict[Vertex, SiblingProduct],
) -> ShareLaw:
    """The law of the child's share, by the simplest formula that applies.

    `weights` are those of m, from the least up. `products` is a cache, and is updated.
    """
    if allocation.is_trivial:
        return trivial_share(allocation, weights)
    if allocation.children == 2:
        return binomial_share(allocation, weights)
    degree = allocation.most_requests - 1
    if vertex not in products or products[vertex].degree < degree:
        products[vertex] = SiblingProduct(allocation.children, degree)
    return general_share(allocation, weights, products[vertex])


def estimate_work(instance: Instance) -> list[int]:
    """Estimate, in next to no time, what `polynomial_turns` will spend on each request."""
    estimator = WorkEstimator()
    return [estimator.next_request(path) for path in _allocations_by_request(instance)]


def polynomial_turns(instance: Instance, budget: Budget, prices: list[int]) -> tuple[Fraction, ...]:
    """RWGM's expected turns. `prices`, from `estimate_work`, are charged to the budget."""
    # For each depth, the expected number of requests that find their ancestor of that depth green.
    green = [Fraction(len(instance.requests))] + [Fraction()] * height(instance)
    products: dict[Vertex, SiblingProduct] = {}
    for path in budget.charging(_allocations_by_request(instance), prices):
        # weights[i]/total is the probability that the vertex is green and has its i-th share.
        weights = [1]
        total = 1
        for depth, (vertex, allocation) in enumerate(path, start=1):
            weights, denominator = _share_law(vertex, allocation, weights, products)
            weights = weights[: allocation.capacity - allocation.shares[0]]  # full is not green
            total *= denominator
            divisor = gcd(total, *weights)
            weights = [weight // divisor for weight in weights]
            total //= divisor
            green[depth] += Fraction(sum(weights), total)
    turns_by_depth = [here - lower for here, lower in pairwise([*green, Fraction()])]
    return tuple(reversed(turns_by_depth))
