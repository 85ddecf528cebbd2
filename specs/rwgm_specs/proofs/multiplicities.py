"""Lemma 6's printed proof, and one by a potential that fits RWGM's rule."""

from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from icontract import ensure, require

from rwgm import Instance, Uniform, expected_turns
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.metric import Point
from rwgm.paper.partners import delta
from rwgm_specs.formulas import at_most
from rwgm_specs.multiplicities import lemma
from rwgm_specs.notation import after_first_request, expected_moves, is_uniform
from rwgm_specs.uniform_case import sum_of_harmonics, uniform_bound


def pulled_apart(instance: Instance) -> Instance:
    """Give the k-th server and the k-th request of each point a new point of their own."""

    def copies(points: tuple[Point, ...]) -> list[str]:
        return [f"{point!r} #{points[:i].count(point)}" for i, point in enumerate(points)]

    return Instance(Uniform(), copies(instance.servers), copies(instance.requests))


@lemma.false_step(repair="potential-bound")
@require(lambda instance: is_uniform(instance))
@ensure(
    lambda instance, method, result: at_most(result, expected_moves(pulled_apart(instance), method))
)
def pull_apart(instance: Instance, method: Method) -> Fraction:
    """Pretending that equal points are different does not lower RWGM's cost."""
    return expected_moves(instance, method)


@lemma.step()
@require(lambda instance: is_uniform(instance))
@ensure(
    lambda instance, method, result: at_most(result, expected_moves(pulled_apart(instance), method))
)
def pull_apart_mnp(instance: Instance, method: Method) -> Fraction:
    """The same pretence does not lower the cost of MNP's rule, which draws among servers."""
    return sum(expected_turns(instance, "mnp", method=method)[1:], Fraction())


@lemma.false_step(repair="multiplicities")
@require(lambda instance: is_uniform(instance))
@ensure(
    lambda instance, result: at_most(
        result, sum_of_harmonics(len(set(instance.servers)), delta(instance))
    )
)
def distinct_points_reading(instance: Instance, method: Method) -> Fraction:
    """The lemma, read with q as the number of distinct server points."""
    return expected_moves(instance, method)


class Outlook(NamedTuple):
    """What the forecast sees when it reaches one request r."""

    is_excess: bool  #: whether r finds no server on its point
    green: int  #: k(r), the number of points that still have a server in the forecast
    unused: int  #: f(r), the number of servers that are really unused when r arrives

    @property
    def weight(self) -> Fraction:
        """What r adds to the potential: H_min(k, f) if it is in excess, and else nothing."""
        return harmonic(min(self.green, self.unused)) if self.is_excess else Fraction()


def forecast(instance: Instance) -> list[Outlook]:
    """Go through the requests, and let each take a server on its own point if one is left.

    An excess request takes none, so nothing here is random.
    """
    left = Counter(instance.servers)
    outlooks = []
    for time, request in enumerate(instance.requests):
        green = len(+left)  # unary plus drops the points with no server left
        outlooks.append(Outlook(left[request] == 0, green, len(instance.servers) - time))
        if left[request]:
            left[request] -= 1
    return outlooks


def potential(instance: Instance) -> Fraction:
    """The potential Φ, an upper bound on RWGM's expected cost on a uniform metric."""
    return sum((outlook.weight for outlook in forecast(instance)), Fraction())


@lemma.step(needs=("harmonic-identity",))
@require(lambda instance: is_uniform(instance) and len(instance.requests) > 0)
@ensure(lambda instance, result: at_most(result, potential(instance)))
def potential_step(instance: Instance) -> Fraction:
    """The first request's cost, plus the mean potential of what it leaves, is at most Φ."""
    first = instance.requests[0]
    servers = instance.servers
    if first in servers:
        first_cost = 0
        points = {first}
    else:
        first_cost = 1
        points = set(servers)
    if len(servers) == 1:
        return Fraction(first_cost)
    left = sum(
        (potential(after_first_request(instance, servers.index(x))) for x in points), Fraction()
    )
    return first_cost + left / len(points)


@lemma.step(needs=("potential-step",))
@require(lambda instance: is_uniform(instance))
@ensure(lambda instance, result: at_most(result, potential(instance)))
def potential_bound(instance: Instance, method: Method) -> Fraction:
    """E ≤ Φ, by induction on the requests."""
    return expected_moves(instance, method)


@lemma.step()
@require(lambda instance: is_uniform(instance))
@ensure(lambda instance, result: at_most(result, uniform_bound(instance)))
def potential_sum(instance: Instance) -> Fraction:
    """Φ ≤ H_q + … + H_{q−δ+1}."""
    return potential(instance)
