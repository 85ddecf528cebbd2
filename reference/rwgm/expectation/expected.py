"""Exact answers about an algorithm on an instance, each by the quickest route that applies."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction

from rwgm.algorithms.catalog import resolve
from rwgm.algorithms.general import Embedded, given_tree, lambda_of
from rwgm.algorithms.online import Algorithm
from rwgm.algorithms.rwgm import MNP, RWGM
from rwgm.chance import MAX_STATES, Budget
from rwgm.embedding.core import Embedding
from rwgm.embedding.law import embedding_law
from rwgm.expectation.enumeration import enumerated_pairs, matching_law, mean_cost, mean_turns
from rwgm.expectation.merging import merged_pairs
from rwgm.instance import Instance, Matching, as_tree, is_tree
from rwgm.metrics.tree import Leaf


def _mixture(
    instance: Instance, algorithm: Algorithm | str, budget: Budget
) -> Iterator[tuple[Algorithm, Fraction]]:
    """Split Theorem 1's algorithm by the shape of its tree, as β has too many values to list."""
    algorithm = resolve(algorithm, instance.metric)
    if not isinstance(algorithm, Embedded):
        yield algorithm, Fraction(1)
        return
    lam = lambda_of(algorithm, len(instance.servers))
    shapes: dict[tuple[Leaf, ...], tuple[Embedding, Fraction]] = {}
    for tree, probability in embedding_law(instance.metric, instance.servers, lam, budget).items():
        _, earlier = shapes.get(tree.leaves, (tree, 0))
        shapes[tree.leaves] = tree, earlier + probability
    for tree, probability in shapes.values():
        yield given_tree(algorithm, tree), probability


def distribution(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, max_states: int = MAX_STATES
) -> dict[Matching, Fraction]:
    """Every matching that the algorithm can end with, and its exact probability."""
    budget = Budget(max_states)
    matchings: dict[Matching, Fraction] = defaultdict(Fraction)
    for part, weight in _mixture(instance, algorithm, budget):
        for matching, probability in matching_law(instance, part, budget).items():
            matchings[matching] += weight * probability
    return dict(sorted(matchings.items()))


def expected_turns(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, max_states: int = MAX_STATES
) -> tuple[Fraction, ...]:
    """On a tree, the expected number of pairs that turn at each height, from 0."""
    algorithm, budget = resolve(algorithm, as_tree(instance.metric)), Budget(max_states)
    route = merged_pairs if algorithm in (RWGM, MNP) else enumerated_pairs
    parts = [
        [weight * turning for turning in mean_turns(instance, route(instance, part, budget))]
        for part, weight in _mixture(instance, algorithm, budget)
    ]
    return tuple(sum(column, Fraction()) for column in zip(*parts, strict=True))


def expected_cost(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, max_states: int = MAX_STATES
) -> Fraction:
    """The exact expected cost, over all of the algorithm's random choices.

    >>> from rwgm import Uniform
    >>> expected_cost(Instance(Uniform(), servers="abcd", requests="xabc"))
    Fraction(25, 12)
    """
    if is_tree(instance):
        turns = expected_turns(instance, algorithm, max_states=max_states)
        return as_tree(instance.metric).cost_of(turns)
    budget, total = Budget(max_states), Fraction()
    for part, weight in _mixture(instance, algorithm, budget):
        total += weight * mean_cost(instance, enumerated_pairs(instance, part, budget))
    return total
