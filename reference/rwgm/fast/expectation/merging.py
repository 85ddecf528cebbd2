"""Exact expectations by merging the runs that leave the same servers free.

Such runs have the same future, if the algorithm remembers nothing else.
"""

from collections import defaultdict
from fractions import Fraction

from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance
from rwgm.exact.replay import law
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.metric import Point
from rwgm.paper.online import Algorithm


def step_law(
    instance: Instance, algorithm: Algorithm, free: tuple[int, ...], request: Point, budget: Budget
) -> dict[int, Fraction]:
    """The probability that each server takes the request, when only the `free` ones are left.

    `free` and the result's keys are server indices. The algorithm is started afresh on those
    servers. `budget` limits the work.
    """
    points = [instance.servers[s] for s in free]

    def first_move(chance: Chance) -> int:
        budget.spend(len(free))
        return free[algorithm(instance.metric, points, chance).serve(request)]

    return law(first_move, budget)


def merged_pairs(instance: Instance, algorithm: Algorithm, budget: Budget) -> PairLaw:
    """The probability that request r gets server s, keyed by the indices (r, s).

    Runs that leave the same servers free are merged, so the algorithm must remember nothing else.
    `budget` limits the work.
    """
    pairs: PairLaw = defaultdict(Fraction)
    states = {tuple(range(len(instance.servers))): Fraction(1)}
    for r, request in enumerate(instance.requests):
        following: dict[tuple[int, ...], Fraction] = defaultdict(Fraction)
        for free, reached in states.items():
            for server, chosen in step_law(instance, algorithm, free, request, budget).items():
                pairs[r, server] += reached * chosen
                following[tuple(s for s in free if s != server)] += reached * chosen
        states = following
    return dict(pairs)
