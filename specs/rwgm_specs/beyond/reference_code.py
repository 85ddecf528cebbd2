"""The reference's own code, for multiplicities and coordinates of any size.

Each claim calls the real function, so that function's contracts are checked along with the claim's.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import permutations
from operator import ne

from icontract import ensure, require

from rwgm import HST, Chance, Instance, Line
from rwgm.exact.logarithm import Term
from rwgm.paper.discretization import g
from rwgm.paper.hst import (
    Leaf,
    Vertex,
    ancestors,
    is_below,
    path_length,
    turning_height,
    turning_point,
)
from rwgm.paper.optimum import Costs, solve
from rwgm.paper.partners import delta, has_no_repeats, weights
from rwgm.paper.pruning import prune
from rwgm.paper.step import Free, climb, is_nearest, step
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

code = Section(None, Over.LEAF_COUNTS, position=22, is_code=True)

#: How many pairs match a request on the first leaf to a server on the second.
Pairs = Mapping[tuple[Leaf, Leaf], int]


@code.statement()
@require(lambda servers, requests: sum(requests.values()) <= sum(servers.values()))
@ensure(lambda requests, result: equal(sum(result.values()), sum(requests.values())))
@ensure(lambda servers, requests, result: leaves_no_pair_behind(servers, requests, result))
def tau_code(servers: Counts, requests: Counts) -> Tau:
    """τ accounts for every request, and matches all that it can inside each subtree."""
    return tau_from_counts(servers, requests)


def distance_by_edges(a: Leaf, b: Leaf, lam: int) -> int:
    """The distance between two leaves, found by adding up Definition 1's weights edge by edge."""
    return sum(2 * lam**i for i in range(len(a)) if a[: len(a) - i] != b[: len(b) - i])


def optimum_by_formula(pairs: Pairs, lam: int) -> Term:
    """The optimal cost on a λ-HST, by Definition 3's formula from the turning counts τ.

    `pairs` counts (request leaf, server leaf) pairs; which is paired with which does not matter.
    """
    servers: Counter[Leaf] = Counter()
    requests: Counter[Leaf] = Counter()
    for (r, s), count in pairs.items():
        requests[r] += count
        servers[s] += count
    return cost_formula(by_height(tau_from_counts(servers, requests), len(r)), lam)


@code.statement(over=Over.PAIR_COUNTS)
@require(lambda lam: lam > 1)
@ensure(
    lambda pairs, lam, result: equal(
        result, sum(k * distance_by_edges(a, b, lam) for (a, b), k in pairs.items())
    )
)
@ensure(lambda pairs, lam, result: at_most(optimum_by_formula(pairs, lam), result))
def cost_formula_code(pairs: Pairs, lam: int) -> Term:
    """The cost formula adds up the edges walked, and no matching costs less than it gives at τ."""
    tau: Counter[Leaf] = Counter()
    for (r, s), count in pairs.items():
        tau[turning_point(r, s)] += count
    return cost_formula(by_height(tau, len(r)), lam)


def green_child_counts(free: Free, request: Leaf, leaf: Leaf) -> list[int]:
    """The numbers of children that RWGM chooses among, as it takes the request down to the leaf.

    Only children above an unused server count, and a vertex with just one of them is left out.
    `free` gives the number of unused servers on each leaf.
    """
    counts = [
        len({x[: len(u) + 1] for x in free if is_below(x, u) and free[x] > 0})
        for u in reversed(ancestors(leaf)[1 : turning_height(request, leaf) + 1])
    ]
    return [count for count in counts if count > 1]


@code.statement(over=Over.DRAWS)
@require(lambda free: sum(free.values()) > 0)
@ensure(lambda free, result: at_most(1, free[result[0]]))
@ensure(lambda free, request, result: is_nearest(free, request, result[0]))
@ensure(
    lambda free, request, result: equal(result[1], green_child_counts(free, request, result[0]))
)
def step_code(free: Free, request: Leaf, draws: Sequence[int]) -> tuple[Leaf, list[int]]:
    """A step takes an unused server, a nearest one, by even draws among green children.

    Returns the leaf taken, and the number of options in each draw that the step made.
    """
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


def nearest_turning_height(free: Free, request: Leaf) -> int:
    """The height at which the path from the request to a nearest unused server turns."""
    return min(turning_height(request, leaf) for leaf in free if free[leaf] > 0)


@code.statement(over=Over.DRAWS)
@require(lambda free: sum(free.values()) > 0)
@ensure(
    lambda free, request, result: equal(
        len(request) - len(result), nearest_turning_height(free, request)
    )
)
def climb_code(free: Free, request: Leaf) -> Vertex:
    """The climb stops at the height at which the path to a nearest unused server turns."""
    return climb(free, request)


@code.statement(over=Over.LEAVES)
@require(lambda lam: lam > 1)
@ensure(lambda a, b, lam, result: equal(result[0], distance_by_edges(a, b, lam)))
@ensure(lambda a, b, result: equal(result[1], distance_by_edges(a, b, 3)))
def distance_code(a: Leaf, b: Leaf, lam: int) -> tuple[Term, Fraction]:
    """The distance between two leaves adds up the weights of the edges between them."""
    height = len(a) - len(turning_point(a, b))
    return path_length(height, lam), HST(Fraction(3), len(a)).distance(a, b)


@code.statement(over=Over.LEAVES)
@ensure(lambda a, b, result: equal(result, max(0, turning_height(a, b) - 1)))
def prune_code(a: Leaf, b: Leaf) -> int:
    """Pruning brings the turning point of a server and a request one level lower."""
    pruned = prune(Instance(HST(Fraction(3), len(a)), [a], [b]))
    return turning_height(pruned.servers[0], pruned.requests[0])


def fewest_moves(game: Instance) -> int:
    """The fewest requests that any matching serves from another point, found by trying them all."""
    matchings = permutations(game.servers, len(game.requests))
    return min(sum(map(ne, game.requests, servers)) for servers in matchings)


@code.statement(over=Over.LABELS)
@ensure(lambda game, result: equal(result, fewest_moves(game)))
def delta_code(game: Instance) -> int:
    """δ is the optimum on the uniform metric."""
    return delta(game)


@code.statement(over=Over.LABELS)
@require(lambda game: has_no_repeats(game))
@ensure(lambda game, result: equal(sum(weight > 0 for weight in result), delta(game)))
def weights_code(game: Instance) -> list[Fraction]:
    """The partners, their ordering and the weights are as defined, and δ weights are not 0."""
    return weights(game)


def cost_function(costs: Costs) -> Callable[[Sequence[int]], Term]:
    """A function that gives the cost of a matching under this table of costs."""
    return lambda matching: sum(costs[r][s] for r, s in enumerate(matching))


@code.statement(over=Over.COSTS)
@ensure(
    lambda costs, result: equal(
        result, min(map(cost_function(costs), permutations(range(len(costs[0])), len(costs))))
    )
)
def optimum_code(costs: Costs) -> Term:
    """The assignment solver finds the cheapest of all matchings."""
    return cost_function(costs)(solve(costs).matching)
