"""Theorem 1's order is attained: the cost of its algorithm on `rwgm.families.ladder`.

The ladder has K rungs, and b groups of c points. In a tree, x and y are *parted* if they lie in
different clusters at some radius of 1 or more. docs/beyond/ladder.md has the proof.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import lru_cache

from icontract import ensure, require

from rwgm import Chance, Embedded, Embedding, Instance, expected_cost, families
from rwgm.exact.budget import Budget
from rwgm.exact.logarithm import Term, log
from rwgm.expectation.request_by_request import pair_law
from rwgm.method import Method
from rwgm.paper.algorithm import RWGM
from rwgm.paper.embedding import embed, sites
from rwgm.paper.general import given_tree
from rwgm.paper.harmonic import harmonic
from rwgm.paper.hst import turning_height
from rwgm.paper.random_tree import beta_ranges, piece_weights, pieces
from rwgm.random_trees.law import tree_law
from rwgm_specs.claim import Over, Section
from rwgm_specs.formulas import at_most, equal, power
from rwgm_specs.notation import optimum

ours = Section(None, Over.LADDERS, position=21.15)

ladder = lru_cache(maxsize=32)(families.ladder)

Y, X = 0, 1  # their numbers among the ladder's servers

#: The expected number of moves, by the part of the ladder that they leave and that they reach.
Moves = dict[str, Fraction]


def parting_probability(rungs: int, lam: Fraction) -> Fraction:
    """p: half the probability that one of the tree's radii βλ^i lies in [K, 2K), for λ ≥ 2.

    Dividing by a power of λ moves that range to [s, 2s) with 1 ≤ s < λ. What then lies beyond λ
    comes round to 1.
    """
    s = Fraction(rungs)
    while s >= lam:
        s /= lam
    weight = Fraction()
    for low, high in (s, 2 * s), (s / lam, 2 * s / lam):
        for a, b in pieces(lam):
            overlap = min(high, b) - max(low, a)
            weight += max(overlap, Fraction()) / a
    return weight / sum(piece_weights(lam)) / 2


def closed_form(
    rungs: int, groups: int, size: int, lam: Fraction, h: Callable[[int], Fraction]
) -> Fraction:
    """The expected cost on the ladder. `h` gives the harmonic numbers."""
    p = parting_probability(rungs, lam)
    between_parts = lam * rungs * h(groups)
    inside_groups = rungs * (h(groups + 1) - 1) * (h(size) - 1)
    return (1 - p) + p * (between_parts + Fraction(1, groups + 1) + inside_groups)


@ours.statement(
    over=Over.SMALL_LADDERS, needs=("ladder-parting", "ladder-together", "ladder-parted")
)
@require(lambda lam: lam >= 2)
@ensure(
    lambda rungs, groups, size, lam, result: equal(
        result, closed_form(rungs, groups, size, lam, harmonic)
    )
)
def ladder_cost(rungs: int, groups: int, size: int, lam: Fraction, method: Method) -> Fraction:
    """On the ladder, the expected cost of Theorem 1's algorithm is
    (1 − p) + p·(λK·H_b + 1/(b + 1) + K·(H_(b+1) − 1)·(H_c − 1)).
    """
    return expected_cost(ladder(rungs, groups, size, lam), Embedded(lam=lam), method=method)


@ours.statement(over=Over.FEW, needs=("ladder-cost", "ladder-optimum", "ladder-radius"))
@ensure(lambda n, result: at_most(power(log(2), 2) * (2 * n + 3) * (n + 2) ** 2, 8 * result))
def ladder_order(n: int) -> Term:
    """For m ≥ 3, K = 2m − 1 and b = c = 2^m, the closed form is at least (ln 2)²·K·m²/(8 ln m).

    The n-th case is m = n + 2. It returns ln m times the least cost over a range of λ ≥ 2.
    """
    m = n + 2
    lambdas = [*(Fraction(k, 2) for k in range(4, 41)), Fraction(1000)]
    return log(m) * min(closed_form(2 * m - 1, 2**m, 2**m, lam, harmonic) for lam in lambdas)


@ours.step()
@ensure(lambda result: equal(result, 1))
def ladder_optimum(rungs: int, groups: int, size: int, lam: Fraction) -> Fraction:
    """The ladder's optimum is 1."""
    return optimum(ladder(rungs, groups, size, lam))


@ours.step()
@require(lambda lam: lam >= 2)
@ensure(
    lambda rungs, result: equal(
        result, {radius: Fraction(1, 2) if rungs <= radius < 2 * rungs else 0 for radius in result}
    )
)
def ladder_balls(rungs: int, groups: int, size: int, lam: Fraction) -> dict[Fraction, Fraction]:
    """At a radius in [K, 2K), half of the points in x's or y's ball are in only one of the two.

    At any other radius from 1 up, the balls are equal. They change only at a distance from x or y.
    """
    game = ladder(rungs, groups, size, lam)
    distances = sites(game.metric, game.servers)[1]
    shares = {}
    for radius in sorted({*distances[X], *distances[Y]} - {Fraction()}):
        of_x, of_y = ({k for k, d in enumerate(distances[i]) if d <= radius} for i in (X, Y))
        shares[radius] = Fraction(len(of_x ^ of_y), len(of_x | of_y))
    return shares


def are_parted(tree: Embedding) -> bool:
    """Whether x and y lie in different clusters at some radius of 1 or more."""
    return turning_height(tree.leaves[X], tree.leaves[Y]) > 1


@ours.step(over=Over.SMALL_LADDERS, needs=("ladder-balls",))
@require(lambda lam: lam >= 2)
@ensure(lambda rungs, lam, result: equal(result, parting_probability(rungs, lam)))
def ladder_parting(rungs: int, groups: int, size: int, lam: Fraction, method: Method) -> Fraction:
    """The random tree parts x and y with probability p: half that of a radius in [K, 2K)."""
    game = ladder(rungs, groups, size, lam)
    trees = tree_law(game.metric, game.servers, lam, method, Budget())
    return sum((probability for tree, probability in trees.items() if are_parted(tree)), Fraction())


def _some_trees(game: Instance, lam: Fraction) -> Iterator[Embedding]:
    """For each range of β, the trees with y first in the order, with y last, and in a seeded order.

    The second has the rungs from the top down, so it parts x and y whenever its radii allow.
    """
    n = len(game.servers)
    orders = range(n), range(n)[::-1], Chance.seeded(0).order(n)
    for scales in beta_ranges(sites(game.metric, game.servers)[1], lam):
        for order in orders:
            yield embed(game.metric, game.servers, lam, order, scales.low)


def _moves(game: Instance, tree: Embedding) -> Moves:
    """The expected numbers of the moves that Theorem 1's algorithm makes on this tree."""
    moves: Moves = defaultdict(Fraction)
    for (r, s), probability in pair_law(game, given_tree(tree, RWGM)).items():
        start, end = (label.partition(".")[0] for label in (game.requests[r], game.servers[s]))
        if game.requests[r] != game.servers[s]:
            kind = "inside a group" if start == end else f"{start.split()[0]} to {end.split()[0]}"
            moves[kind] += probability
    return dict(moves)


def _distinct_moves(game: Instance, lam: Fraction, *, parted: bool) -> list[Moves]:
    """The different results of `_moves`, on some trees that do, or do not, part x and y."""
    trees = {tree.leaves: tree for tree in _some_trees(game, lam) if are_parted(tree) == parted}
    found = [_moves(game, tree) for tree in trees.values()]
    return [moves for k, moves in enumerate(found) if moves not in found[:k]]


@ours.step()
@require(lambda lam: lam >= 2)
@ensure(lambda result: equal(result, [{"x to y": 1}]))
def ladder_together(rungs: int, groups: int, size: int, lam: Fraction) -> list[Moves]:
    """On a tree that does not part x and y, the second x takes y, and no other request moves."""
    return _distinct_moves(ladder(rungs, groups, size, lam), lam, parted=False)


def moves_when_parted(b: int, c: int) -> Moves:
    """The moves that the proof counts, with b groups of c points. A kind with none is left out."""
    robbed = harmonic(b + 1) - 1
    moves = {
        "x to y": Fraction(1, b + 1),
        "x to group": Fraction(b, b + 1),
        "inside a group": robbed * (harmonic(c) - 1),
        "group to y": Fraction(b, b + 1),
        "group to group": robbed - Fraction(b, b + 1),
    }
    return {kind: number for kind, number in moves.items() if number}


@ours.step(needs=("sharp-uniform-attained",))
@require(lambda lam: lam >= 2)
@ensure(lambda groups, size, result: equal(result, [moves_when_parted(groups, size)]))
def ladder_parted(rungs: int, groups: int, size: int, lam: Fraction) -> list[Moves]:
    """On a tree that parts x and y, H_(b+1) − 1 groups lose a server to an outsider on average.

    Each makes H_c − 1 moves inside, and then one out.
    """
    return _distinct_moves(ladder(rungs, groups, size, lam), lam, parted=True)


@ours.step(over=Over.RUNGS)
@require(lambda lam: lam >= 2)
@ensure(lambda lam, result: at_most(power(log(2), 2), 2 * result * log(lam)))
def ladder_radius(rungs: int, lam: Fraction) -> Fraction:
    """The probability p that the tree parts x and y is at least ln 2 / (2 log₂ λ)."""
    return parting_probability(rungs, lam)
