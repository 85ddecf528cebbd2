"""Expectation by definition: play the game once for every way that the draws can fall."""

from collections import defaultdict
from fractions import Fraction
from typing import TypeAlias

from icontract import ensure

from rwgm.exact.chance import Budget, Chance, law
from rwgm.paper.game import Instance, Matching
from rwgm.paper.online import Algorithm, play

#: The probability that request r gets server s, under the key (r, s).
PairLaw: TypeAlias = dict[tuple[int, int], Fraction]


@ensure(lambda result: sum(result.values()) == 1)
def matching_law(
    instance: Instance, algorithm: Algorithm, budget: Budget
) -> dict[Matching, Fraction]:
    """Every matching that the algorithm can end with, and its probability."""

    def game(chance: Chance) -> Matching:
        budget.spend(len(instance.servers) * len(instance.requests))
        return play(instance, algorithm, chance)

    return law(game, budget)


def enumerated_pairs(instance: Instance, algorithm: Algorithm, budget: Budget) -> PairLaw:
    """The law of each request's server, read off the law of the whole matching."""
    pairs: PairLaw = defaultdict(Fraction)
    for matching, probability in matching_law(instance, algorithm, budget).items():
        for pair in enumerate(matching):
            pairs[pair] += probability
    return dict(pairs)


def mean_cost(instance: Instance, pairs: PairLaw) -> Fraction:
    """The expected cost, by linearity."""
    d, servers, requests = instance.metric.distance, instance.servers, instance.requests
    return sum((p * d(requests[r], servers[s]) for (r, s), p in pairs.items()), Fraction())
