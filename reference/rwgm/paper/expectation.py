"""Expectation by definition: play the game once for every way that the draws can fall."""

from collections import defaultdict
from fractions import Fraction
from typing import TypeAlias

from icontract import ensure

from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance
from rwgm.exact.replay import strict_law
from rwgm.paper.game import Instance, Matching
from rwgm.paper.online import Algorithm, play

#: The probability that request r gets server s, under the key (r, s).
PairLaw: TypeAlias = dict[tuple[int, int], Fraction]


@ensure(lambda result: sum(result.values()) == 1, "the probabilities add up to 1")
def matching_law(
    instance: Instance, algorithm: Algorithm, budget: Budget
) -> dict[Matching, Fraction]:
    """Every matching that the algorithm can end with, and its probability."""

    def game(chance: Chance) -> Matching:
        budget.spend(len(instance.servers) * len(instance.requests))
        return play(instance, algorithm, chance)

    return strict_law(game, budget)


def is_pair_law(instance: Instance, pairs: PairLaw) -> bool:
    """Whether each request gets a server for certain, and no server is used more than once."""
    served, used = [Fraction()] * len(instance.requests), [Fraction()] * len(instance.servers)
    for (r, s), probability in pairs.items():
        served[r] += probability
        used[s] += probability
    return set(served) <= {1} and max(used) <= 1


@ensure(
    lambda instance, result: is_pair_law(instance, result), "it is the law of a matching's pairs"
)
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
