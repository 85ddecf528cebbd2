"""RWGM's expected turns in polynomial time.

The law of the free servers does not depend on the order of the requests so far. So let each subtree
first serve its own. A vertex then throws among its children what they spill and what comes from
above, and a child stays green if it gets less than its room. A request turns at its lowest green
ancestor, so it needs only the throws along its own path.
"""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import gcd

from rwgm.exact.chance import Budget
from rwgm.fast.expectation.allocation import (
    Product,
    Throw,
    Weights,
    by_clocks,
    by_coins,
    by_counting,
)
from rwgm.fast.expectation.spare_capacity import Rooms
from rwgm.fast.expectation.work_estimate import Forecast
from rwgm.paper.game import Instance
from rwgm.paper.hst import Vertex, ancestors, height, leaves


def _paths(instance: Instance) -> Iterator[list[tuple[Vertex, Throw]]]:
    """For each request, the throws on its way down for as long as it may stay in the green."""
    servers, requests = leaves(instance)
    rooms = Rooms(servers)
    for request in requests:
        path, arrivals = [], range(1)
        for vertex, child in pairwise(reversed(ancestors(request))):
            if not arrivals or not (room := rooms.room[child]):
                break
            spilt = rooms.pool[vertex] - rooms.room[vertex]
            siblings = rooms.children[vertex] - Counter([room])
            throw = Throw(room, siblings, spilt + arrivals[0], spilt + arrivals[-1])
            path.append((vertex, throw))
            arrivals = range(throw.takes.start, min(throw.takes.stop, room))
        yield path
        rooms.request(request)


def _share(throw: Throw, weights: list[int], kept: dict[Vertex, Product], at: Vertex) -> Weights:
    if throw.is_trivial:
        return by_counting(throw, weights)
    if throw.children == 2:
        return by_coins(throw, weights)
    if at not in kept or kept[at].most < throw.high - 1:
        kept[at] = Product(throw.children, throw.high - 1)
    return by_clocks(throw, weights, kept[at])


def forecast(instance: Instance) -> list[int]:
    """The work for each request, in states. It takes next to none to find that out."""
    work = Forecast()
    return [*map(work.of, _paths(instance))]


def clocked_turns(instance: Instance, budget: Budget, prices: list[int]) -> tuple[Fraction, ...]:
    """The expected number of pairs that turn at each height, from 0. Prices are forecast."""
    green = [Fraction(len(instance.requests))] + [Fraction()] * height(instance)
    kept: dict[Vertex, Product] = {}
    for path in budget.paced(_paths(instance), prices):
        weights, total = [1], 1
        for depth, (vertex, throw) in enumerate(path, start=1):
            weights, denominator = _share(throw, weights, kept, vertex)
            weights = weights[: throw.room - throw.takes[0]]  # a full child is not green
            divisor = gcd(total := total * denominator, *weights)
            weights, total = [weight // divisor for weight in weights], total // divisor
            green[depth] += Fraction(sum(weights), total)
    return tuple(this - below for this, below in pairwise([*green, Fraction()]))[::-1]
