"""A corrected proof of Lemma 7: fix the run on T′, then apply Lemma 6 under each vertex.

T′ is the tree T with its leaves pruned. M and M′ count RWGM's moves on T and on T′. A vertex of
height 1 and its leaves form a star, and a *route* says in which star each request is served.
"""

from collections import defaultdict
from fractions import Fraction
from functools import lru_cache

from icontract import ensure, require

from rwgm import Instance, Uniform, distribution
from rwgm.exact.logarithm import Term
from rwgm.method import Method
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import Vertex, leaves
from rwgm.paper.partners import delta
from rwgm.paper.pruning import prune
from rwgm_specs.claim import Over
from rwgm_specs.formulas import at_most, equal
from rwgm_specs.moves import charge, lemma
from rwgm_specs.notation import expected_moves, has_height, optimal_turns

#: For each request, the vertex of height 1 under which it is served.
Route = tuple[Vertex, ...]


@lru_cache(maxsize=2**12)
def serving_leaves_law(instance: Instance, *, parents: bool) -> dict[Route, Fraction]:
    """The probability of each sequence of leaves that RWGM may use to serve the requests.

    With `parents`, each leaf is replaced by its parent.
    """
    servers = [leaf[:-1] if parents else leaf for leaf in leaves(instance)[0]]
    law: dict[Route, Fraction] = defaultdict(Fraction)
    for matching, probability in distribution(instance, method="reference").items():
        law[tuple(servers[s] for s in matching)] += probability
    return dict(law)


def pruned_runs(instance: Instance) -> dict[Route, Fraction]:
    """The distribution of the leaves that RWGM serves from on T′."""
    return serving_leaves_law(prune(instance), parents=False)


def star_games(instance: Instance, route: Route) -> list[Instance]:
    """The uniform game in each star, played by the requests that the route serves there.

    A request that comes from another star has no server on its point.
    """
    servers, requests = leaves(instance)
    return [
        Instance(
            Uniform(),
            [repr(leaf) for leaf in servers if leaf[:-1] == parent],
            [
                repr(leaf)
                for leaf, serving_vertex in zip(requests, route, strict=True)
                if serving_vertex == parent
            ],
        )
        for parent in dict.fromkeys(route)
    ]


def optimal_and_route_moves(instance: Instance, route: Route) -> int:
    """Σ_{h(u)≥1} τ(u) + M′: the optimal pairs on two different leaves, plus M′.

    Here M′ counts the requests that the route serves outside their own star.
    """
    arrivals = sum(
        leaf[:-1] != serving_vertex
        for leaf, serving_vertex in zip(leaves(instance)[1], route, strict=True)
    )
    return sum(optimal_turns(instance)[1:]) + arrivals


def repaired_right_side(factor: Term, turning: Term, moves_above: Term) -> Term:
    """The right side of the corrected recurrence for E[M]: factor·(Σ_{h(u)≥1} τ(u) + E[M′]).

    `turning` is the sum of τ, and `moves_above` is E[M′].
    """
    return factor * (turning + moves_above)


@lemma.step(over=Over.SMALL_TREES)
@require(lambda instance: has_height(instance, 1))
@ensure(lambda instance, result: equal(result, pruned_runs(instance)))
def projection(instance: Instance) -> dict[Route, Fraction]:
    """RWGM on T, watched only down to height 1, is distributed as RWGM on T′."""
    return serving_leaves_law(instance, parents=True)


@lemma.step(over=Over.SMALL_TREES, needs=("projection",))
@require(lambda instance: has_height(instance, 1))
@ensure(lambda instance, method, result: equal(expected_moves(instance, method), result))
def star_decomposition(instance: Instance, method: Method) -> Term:
    """Given the run on T′, M is the total cost of one uniform game under each vertex."""
    return sum(
        probability * expected_moves(star, method)
        for route, probability in pruned_runs(instance).items()
        for star in star_games(instance, route)
    )


@lemma.step(over=Over.SMALL_TREES, each={"route": pruned_runs})
@require(lambda instance: has_height(instance, 1))
@ensure(lambda instance, route, result: at_most(result, optimal_and_route_moves(instance, route)))
def star_excess(instance: Instance, route: Route) -> int:
    """In every run, the δ of those games add up to at most Σ_{h(u)≥1} τ(u) + M′."""
    return sum(map(delta, star_games(instance, route)))


def repaired_recurrence_bound(instance: Instance, method: Method) -> Term:
    """H_n·(Σ_{h(u)≥1} τ(u) + E[M′]): our corrected bound on RWGM's expected moves, for Lemma 7."""
    turning = sum(optimal_turns(instance)[1:])
    above = expected_moves(prune(instance), method)
    return repaired_right_side(harmonic(len(instance.servers)), turning, above)


@lemma.step(over=Over.TWO_LEVELS, needs=("star-decomposition", "star-excess", "multiplicities"))
@require(lambda instance: has_height(instance, 1))
@ensure(
    lambda instance, method, result: at_most(result, repaired_recurrence_bound(instance, method))
)
def repaired_recurrence(instance: Instance, method: Method) -> Fraction:
    """E[M] ≤ H_n·(Σ_{h(u)≥1} τ(u) + E[M′])."""
    return expected_moves(instance, method)


@lemma.step(over=Over.REALS, needs=("pruned-tau",))
@require(lambda harmonic_n: harmonic_n >= 0)
@require(lambda harmonic_n, factor: harmonic_n <= factor)
@require(lambda turning: turning >= 0)
@require(lambda above: above >= 0)
@require(lambda above, bound_above: above <= bound_above)
@ensure(
    lambda factor, turning, bound_above, result: at_most(result, factor * (turning + bound_above))
)
def induction_step(
    harmonic_n: Term, factor: Term, turning: Term, above: Term, bound_above: Term
) -> Term:
    """In that recurrence, any larger factor may replace H_n, and the bound on T′ replace E[M′]."""
    return repaired_right_side(harmonic_n, turning, above)


@lemma.step(over=Over.INDUCTION)
@ensure(lambda height, factor, result: equal(result, charge(height, factor)))
def charges_add_up(height: int, factor: Term) -> Term:
    """The coefficient of τ(u) that results is the lemma's: L·(1 + Σ_{i<h} L^i) = Σ_{i≤h} L^i."""
    return repaired_right_side(factor, 1, charge(height - 1, factor))
