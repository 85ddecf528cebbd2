"""Exact answers about an algorithm on an instance, each by the quickest route that applies."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from contextlib import suppress
from fractions import Fraction

from rwgm.answers.catalog import DETERMINISTIC, resolve
from rwgm.answers.enumeration.request_by_request import stepped_pairs
from rwgm.answers.enumeration.size_estimate import refuse_hopeless
from rwgm.answers.enumeration.tree_sampler import sampled_trees
from rwgm.answers.routes import takes_twin
from rwgm.exact.chance import Budget, Chance, reporting
from rwgm.exact.errors import LimitError
from rwgm.fast.expectation.bbgn import pooled_pairs, pooled_turns
from rwgm.fast.expectation.markov import chained_turns
from rwgm.fast.expectation.merging import merged_pairs
from rwgm.fast.expectation.polynomial import clocked_turns, forecast
from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.paper.algorithm import RWGM
from rwgm.paper.discretization import g
from rwgm.paper.embedding import Embedding
from rwgm.paper.expectation import PairLaw, enumerated_pairs, matching_law, mean_cost
from rwgm.paper.game import Instance, Matching
from rwgm.paper.general import Embedded, given_tree, lambda_of
from rwgm.paper.hst import Tree, ancestors, as_tree, is_below
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, at_random, lowest
from rwgm.paper.turns import mean_turns
from rwgm.rivals.bbgn import BBGN
from rwgm.rivals.mnp import MNP


def tree_law(
    metric: Metric, servers: tuple[Point, ...], lam: Fraction, budget: Budget | None = None
) -> dict[Embedding, Fraction]:
    """The law of Theorem 8's tree."""
    if takes_twin(metric, servers, "trees"):
        return embedding_law(metric, servers, lam, budget)
    return sampled_trees(metric, servers, lam)


def _clusters(tree: Embedding) -> Hashable:
    """The sets of points under the vertices, which is all that RWGM, MNP and BBGN see of a tree."""
    vertices = {vertex for leaf in tree.leaves for vertex in ancestors(leaf)}
    return frozenset(tuple(is_below(leaf, vertex) for leaf in tree.leaves) for vertex in vertices)


def _trees(
    instance: Instance, algorithm: Embedded, budget: Budget, key: Callable[[Embedding], Hashable]
) -> list[tuple[Embedding, Fraction]]:
    """The law of the algorithm's tree, with one tree standing for all that share its key."""
    lam = lambda_of(algorithm, len(instance.servers))
    kinds: dict[Hashable, tuple[Embedding, Fraction]] = {}
    for tree, probability in tree_law(instance.metric, instance.servers, lam, budget).items():
        _, earlier = kinds.get(kind := key(tree), (tree, 0))
        kinds[kind] = tree, earlier + probability
    return list(kinds.values())


def mixture(
    instance: Instance, algorithm: Algorithm, budget: Budget
) -> list[tuple[Algorithm, Fraction]]:
    """Split Theorem 1's algorithm by the shape of its tree, as β has too many values to list."""
    if not isinstance(algorithm, Embedded):
        if algorithm not in DETERMINISTIC:
            refuse_hopeless(instance, algorithm, budget)
        return [(algorithm, Fraction(1))]
    trees = _trees(instance, algorithm, budget, lambda tree: tree.leaves)
    return [(given_tree(algorithm, tree), probability) for tree, probability in trees]


def distribution(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, max_states: int | None = None
) -> dict[Matching, Fraction]:
    """Every matching that the algorithm can end with, and its exact probability."""
    budget = Budget(max_states)
    matchings: dict[Matching, Fraction] = defaultdict(Fraction)
    for part, weight in mixture(instance, resolve(algorithm, instance.metric), budget):
        for matching, probability in matching_law(instance, part, budget).items():
            matchings[matching] += weight * probability
    return dict(sorted(matchings.items()))


def _rwgm_turns(instance: Instance, budget: Budget) -> tuple[Fraction, ...]:
    """The clocks' work is known in advance. The chains are quicker where many siblings are alike,
    so they may first try with half of it, or with the whole budget if the clocks cannot fit."""
    prices = forecast(instance)
    if sum(prices) > budget.max_states:
        return chained_turns(instance, bool, budget)
    with suppress(LimitError), reporting(None):
        return chained_turns(instance, bool, Budget(1 + sum(prices) // 2))
    return clocked_turns(instance, budget, prices)


_ROUTES: dict[Algorithm, tuple[list[str], Callable[[Instance, Budget], tuple[Fraction, ...]]]] = {
    RWGM: (["chains", "clocks"], _rwgm_turns),
    MNP: (["chains"], lambda instance, budget: chained_turns(instance, int, budget)),
    BBGN: (["pools"], pooled_turns),
}


def expected_turns(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, max_states: int | None = None
) -> tuple[Fraction, ...]:
    """On a tree, the expected number of pairs that turn at each height, from 0."""
    algorithm, budget = resolve(algorithm, as_tree(instance.metric)), Budget(max_states)
    if algorithm in (RWGM, MNP, BBGN):
        twins, route = _ROUTES[algorithm]
        if not takes_twin(instance.metric, instance.servers, *twins):
            return mean_turns(instance, stepped_pairs(instance, algorithm))
        return route(instance, budget)
    parts = [
        [weight * t for t in mean_turns(instance, enumerated_pairs(instance, part, budget))]
        for part, weight in mixture(instance, algorithm, budget)
    ]
    return tuple(sum(column, Fraction()) for column in zip(*parts, strict=True))


def expected_cost(
    instance: Instance, algorithm: Algorithm | str = "rwgm", *, max_states: int | None = None
) -> Fraction:
    """The exact expected cost, over all of the algorithm's random choices.

    >>> from rwgm import Uniform
    >>> expected_cost(Instance(Uniform(), servers="abcd", requests="xabc"))
    Fraction(25, 12)
    """
    return pricer(instance, algorithm, max_states)(instance)


def pricer(
    setting: Instance, algorithm: Algorithm | str, max_states: int | None
) -> Callable[[Instance], Fraction]:
    """`expected_cost` for any requests to the same servers, with the random trees listed once."""
    chosen, metric = resolve(algorithm, setting.metric), setting.metric
    if isinstance(metric, Tree):
        return lambda game: metric.cost_of(expected_turns(game, chosen, max_states=max_states))
    if isinstance(chosen, Embedded) and chosen.rule in (RWGM, MNP, BBGN) and chosen.ties is lowest:
        on_each_tree = "pools" if chosen.rule is BBGN else "merging"
        if not takes_twin(metric, setting.servers, "trees", on_each_tree):
            return lambda game: mean_cost(game, stepped_pairs(game, chosen))
        trees = _trees(setting, chosen, Budget(max_states), _clusters)
        return lambda game: _merged_cost(game, chosen.rule, trees, Budget(max_states))
    random_ties = chosen == Embedded(ties=at_random)
    if random_ties and not takes_twin(metric, setting.servers, "trees"):
        return lambda game: mean_cost(game, stepped_pairs(game, chosen))
    parts = mixture(setting, chosen, Budget(max_states))
    return lambda game: _enumerated_cost(game, parts, Budget(max_states))


def _enumerated_cost(
    instance: Instance, parts: list[tuple[Algorithm, Fraction]], budget: Budget
) -> Fraction:
    costs = (p * mean_cost(instance, enumerated_pairs(instance, part, budget)) for part, p in parts)
    return sum(costs, Fraction())


def _merged_cost(
    instance: Instance, rule: Algorithm, trees: list[tuple[Embedding, Fraction]], budget: Budget
) -> Fraction:
    """With g fixed, what is left on each tree has a closed form, or states that can be merged."""
    unused = Chance.seeded(0)
    nearest = [g(instance.metric, instance.servers, r, unused) for r in instance.requests]
    pairs: PairLaw = defaultdict(Fraction)
    for tree, weight in trees:
        game = Instance(tree.tree, tree.leaves, [tree.leaves[s] for s in nearest])
        found = pooled_pairs(game, budget) if rule is BBGN else merged_pairs(game, rule, budget)
        for pair, probability in found.items():
            pairs[pair] += weight * probability
    return mean_cost(instance, pairs)
