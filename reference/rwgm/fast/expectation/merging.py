"""Exact expectations by merging the runs that leave the same servers free.

Such runs have the same future, if the algorithm remembers nothing else.
"""

from dataclasses import dataclass
from fractions import Fraction

from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance
from rwgm.exact.replay import law
from rwgm.exact.states import Move, StateLaws
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.metric import Point
from rwgm.paper.online import Algorithm


@dataclass(frozen=True)
class ByRestarting:
    """The responses of an algorithm that is started afresh on the free servers, for each request.

    A state is the tuple of their indices.
    """

    instance: Instance
    algorithm: Algorithm

    def first_states(self, budget: Budget) -> dict[tuple[int, ...], Fraction]:
        return {tuple(range(len(self.instance.servers))): Fraction(1)}

    def moves(self, state: tuple[int, ...], request: Point, budget: Budget) -> list[Move]:
        points = [self.instance.servers[s] for s in state]

        def first_move(chance: Chance) -> int:
            budget.spend(len(state))
            return state[self.algorithm(self.instance.metric, points, chance).serve(request)]

        return [
            Move(server, tuple(s for s in state if s != server), probability)
            for server, probability in law(first_move, budget).items()
        ]


def merged_pairs(instance: Instance, algorithm: Algorithm, budget: Budget) -> PairLaw:
    """The probability that request r gets server s, keyed by the indices (r, s)."""
    stages = StateLaws(ByRestarting(instance, algorithm)).stages(instance.requests, budget)
    return {(r, s): p for r, stage in enumerate(stages) for s, p in stage.server.items()}
