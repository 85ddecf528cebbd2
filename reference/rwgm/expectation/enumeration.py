"""Expectation by definition: play the game once for every way that the draws can fall."""

from collections import defaultdict
from fractions import Fraction
from typing import TypeAlias

from icontract import ensure

from rwgm.algorithms.online import Algorithm, play
from rwgm.chance import Budget, Chance, law
from rwgm.instance import Instance, Matching, as_tree, leaves
from rwgm.metrics.tree import turning_height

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


@ensure(lambda instance, result: sum(result) == len(instance.requests))
def mean_turns(instance: Instance, pairs: PairLaw) -> tuple[Fraction, ...]:
    """The expected number of pairs that turn at each height, from 0."""
    servers, requests = leaves(instance)
    turns = [Fraction()] * (as_tree(instance.metric).height + 1)
    for (r, s), probability in pairs.items():
        turns[turning_height(requests[r], servers[s])] += probability
    return tuple(turns)
