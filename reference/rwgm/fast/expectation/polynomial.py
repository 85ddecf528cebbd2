"""RWGM's expected turns on a tree, in polynomial time.

The law of the free servers does not depend on the order of the requests so far. So let each subtree
first serve its own. That leaves it some *spare capacity*, or else an *overflow* of requests, which
go up to its parent. A vertex then *allocates* among its children their overflow and its own
*share*, the requests that it got from its parent. A child is green if its share is below its spare
capacity.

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
    """Yield for each request its ancestors from the root down, each with an `Allocation`.

    That describes how the ancestor hands earlier requests down to its children, as seen by the
    child towards this request. The list ends early where no lower ancestor can be green.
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
    """The distribution of how many of the requests that `vertex` passes to its children go to the
    child that the current request lies under, as integer weights and a denominator.

    `allocation` holds that child's and its siblings' capacities. `weights[i]` is proportional to
    the probability that `vertex` passes `allocation.least_requests` + i requests in all, each to a
    random child that is not full. `products` caches generating functions by vertex, and is updated.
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
    """Estimate, in next to no time, the work that `polynomial_turns` will need for each request.

    The unit is that of a `Budget` (a limit on work): the time for one state of a Markov chain.
    """
    estimator = WorkEstimator()
    return [estimator.next_request(path) for path in _allocations_by_request(instance)]


def polynomial_turns(instance: Instance, budget: Budget, prices: list[int]) -> tuple[Fraction, ...]:
    """RWGM's expected number of pairs that turn at each height (leaves are 0), in polynomial time.

    A matched pair turns at its lowest common ancestor. `prices` is each request's work, from
    `estimate_work`; it is charged to `budget`, the limit on work.
    """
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
