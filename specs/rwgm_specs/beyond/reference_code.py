"""The reference's own code, for multiplicities and coordinates of any size.

Each claim calls the real function, so that function's contracts are checked along with the claim's.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from icontract import ensure, require

from rwgm import Chance, Line
from rwgm.exact.logarithm import Term
from rwgm.paper.discretization import g
from rwgm.paper.hst import Leaf, ancestors, is_below, turning_height, turning_point
from rwgm.paper.step import Free, is_nearest, step
from rwgm.paper.turns import (
    Counts,
    Tau,
    by_height,
    cost_formula,
    leaves_no_pair_behind,
    tau_from_counts,
)
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal

code = Section(None, Over.LEAF_COUNTS, place=22, is_code=True)

#: How many pairs match a request on the first leaf to a server on the second.
Pairs = Mapping[tuple[Leaf, Leaf], int]


@code.statement()
@require(lambda servers, requests: sum(requests.values()) <= sum(servers.values()))
@ensure(lambda requests, result: equal(sum(result.values()), sum(requests.values())))
@ensure(lambda servers, requests, result: leaves_no_pair_behind(servers, requests, result))
def tau_code(servers: Counts, requests: Counts) -> Tau:
    """τ accounts for every request, and matches all that it can inside each subtree."""
    return tau_from_counts(servers, requests)


def walked(pairs: Pairs, lam: int) -> int:
    """Add up the edges on each pair's path, with the weights of Definition 1."""
    return sum(
        count * lam ** (len(a) - len(vertex))
        for (a, b), count in pairs.items()
        for vertex in set(ancestors(a)) ^ set(ancestors(b))
    )


def cheapest(pairs: Pairs, lam: int) -> Term:
    """The cost formula at τ, for the same servers and requests."""
    servers: Counter[Leaf] = Counter()
    requests: Counter[Leaf] = Counter()
    for (r, s), count in pairs.items():
        requests[r] += count
        servers[s] += count
    return cost_formula(by_height(tau_from_counts(servers, requests), len(r)), lam)


@code.statement(over=Over.PAIR_COUNTS)
@require(lambda lam: lam > 1)
@ensure(lambda pairs, lam, result: equal(result, walked(pairs, lam)))
@ensure(lambda pairs, lam, result: at_most(cheapest(pairs, lam), result))
def cost_formula_code(pairs: Pairs, lam: int) -> Term:
    """The cost formula adds up the edges walked, and no matching costs less than it gives at τ."""
    tau: Counter[Leaf] = Counter()
    for (r, s), count in pairs.items():
        tau[turning_point(r, s)] += count
    return cost_formula(by_height(tau, len(r)), lam)


def green_widths(free: Free, request: Leaf, leaf: Leaf) -> list[int]:
    """How many green children there are at each real choice on the way down to the leaf."""
    widths = [
        len({x[: len(u) + 1] for x in free if is_below(x, u) and free[x] > 0})
        for u in reversed(ancestors(leaf)[1 : turning_height(request, leaf) + 1])
    ]
    return [width for width in widths if width > 1]


@code.statement(over=Over.DRAWS)
@require(lambda free: sum(free.values()) > 0)
@ensure(lambda free, result: at_most(1, free[result[0]]))
@ensure(lambda free, request, result: is_nearest(free, request, result[0]))
@ensure(lambda free, request, result: equal(result[1], green_widths(free, request, result[0])))
def step_code(free: Free, request: Leaf, draws: Sequence[int]) -> tuple[Leaf, list[int]]:
    """A step takes an unused server, a nearest one, by even draws among green children."""
    asked: list[int] = []

    def below(k: int) -> int:
        asked.append(k)
        return min(draws[len(asked) - 1], k - 1)

    return step(free, request, Chance(below)), asked


@code.statement(over=Over.COORDINATES)
@ensure(
    lambda points, at, result: equal(abs(at - points[result]), min(abs(at - x) for x in points))
)
@ensure(
    lambda points, at, result: all(abs(at - x) > abs(at - points[result]) for x in points[:result])
)
def discretization_code(points: Sequence[int], at: int) -> int:
    """g gives a nearest server, and of those the lowest number."""
    return g(Line(), points, at, Chance(lambda _: 0))
