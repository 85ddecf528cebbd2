"""Exact expectations of an algorithm on an instance, by the reference or by a twin.

An algorithm whose record has twins for its expectation is also enumerated a request at a time. Any
other is played once for each way that its draws fall.
"""

from collections import defaultdict
from collections.abc import Callable
from fractions import Fraction
from functools import partial

from rwgm.algorithms.choosing import resolve
from rwgm.algorithms.combinations import Embedded, with_method
from rwgm.algorithms.spelling import is_deterministic, record_of
from rwgm.exact.budget import Budget
from rwgm.exact.chance import Chance
from rwgm.expectation.request_by_request import pair_law
from rwgm.expectation.size_estimate import refuse_hopeless
from rwgm.method import Method, allowing, by_method
from rwgm.metrics.arguments import as_instance
from rwgm.paper import general
from rwgm.paper.discretization import g
from rwgm.paper.expectation import PairLaw, enumerated_pairs, matching_law, mean_cost
from rwgm.paper.game import Instance, Matching
from rwgm.paper.hst import Tree, as_tree
from rwgm.paper.online import Algorithm, Referee, at_random, lowest
from rwgm.paper.turns import mean_turns
from rwgm.random_trees.law import clusters, grouped, tree_law


def expected_cost(
    instance: Instance,
    algorithm: Algorithm | str = "rwgm",
    *,
    max_states: int | None = None,
    method: Method = "auto",
) -> Fraction:
    """The exact expected cost, over all of the algorithm's random choices.

    >>> from rwgm import Uniform
    >>> expected_cost(Instance(Uniform(), servers="abcd", requests="xabc"))
    Fraction(25, 12)
    """
    instance = as_instance(instance)
    if isinstance(instance.metric, Tree):
        turns = expected_turns(instance, algorithm, max_states=max_states, method=method)
        return instance.metric.cost_of(turns)
    algorithm = resolve(algorithm, instance.metric)
    return mean_cost(instance, _pair_law(instance, algorithm, method, Budget(max_states)))


def expected_turns(
    instance: Instance,
    algorithm: Algorithm | str = "rwgm",
    *,
    max_states: int | None = None,
    method: Method = "auto",
) -> tuple[Fraction, ...]:
    """On a tree, the expected number of matched pairs that turn at each height.

    Entry h counts the pairs whose request and server have their lowest common ancestor at height h.
    Entry 0 counts those that share a leaf.
    """
    instance = as_instance(instance)
    algorithm = resolve(algorithm, as_tree(instance.metric))
    record, budget = record_of(algorithm), Budget(max_states)
    if not record or not record.expected_turns:
        return mean_turns(instance, _pair_law(instance, algorithm, method, budget))

    def reference(allowed: Budget) -> tuple[Fraction, ...]:
        return mean_turns(instance, pair_law(instance, record.plain, allowed))

    return by_method(method, budget, reference, partial(record.expected_turns, instance))


def distribution(
    instance: Instance,
    algorithm: Algorithm | str = "rwgm",
    *,
    max_states: int | None = None,
    method: Method = "auto",
) -> dict[Matching, Fraction]:
    """Every matching that the algorithm can end with, and its exact probability."""
    instance = as_instance(instance)
    algorithm, budget = resolve(algorithm, instance.metric), Budget(max_states)
    with allowing(method):
        law = matching_law(instance, _listable(instance, algorithm, method, budget), budget)
    return dict(sorted(law.items()))


def _listable(
    instance: Instance, algorithm: Algorithm, method: Method, budget: Budget
) -> Algorithm:
    """The algorithm with this method. It is refused if it has far too many runs to list."""
    with_its_method = with_method(algorithm, method)
    if not is_deterministic(algorithm):
        refuse_hopeless(instance, with_its_method, budget)
    return with_its_method


def _pair_law(instance: Instance, algorithm: Algorithm, method: Method, budget: Budget) -> PairLaw:
    """The law of each request's server."""
    whole_games = partial(_pairs_of_whole_games, instance, algorithm, method)
    if not isinstance(algorithm, Embedded) or algorithm.ties not in (lowest, at_random):
        return whole_games(budget)
    rule = record_of(algorithm.rule)
    if not rule or not rule.expected_pairs:
        return whole_games(budget)
    over_trees = partial(_mean_over_trees, instance, algorithm.lam, rule.expected_pairs)
    twin = over_trees if algorithm.ties is lowest else whole_games
    plain = general.Embedded(rule=rule.plain, lam=algorithm.lam, ties=algorithm.ties)
    return by_method(method, budget, partial(pair_law, instance, plain), twin)


def _pairs_of_whole_games(
    instance: Instance, algorithm: Algorithm, method: Method, budget: Budget
) -> PairLaw:
    """The law of each request's server, from one game for each way that the draws can fall."""
    with allowing(method):
        if is_deterministic(algorithm):
            return _pairs_of_one_game(instance, with_method(algorithm, method), budget)
        return enumerated_pairs(instance, _listable(instance, algorithm, method, budget), budget)


def _pairs_of_one_game(instance: Instance, algorithm: Algorithm, budget: Budget) -> PairLaw:
    """The pairs that a deterministic algorithm makes. The budget shows its progress."""
    servers, requests = instance.servers, instance.requests
    budget.afford(len(servers) * len(requests))
    game = Referee(algorithm(instance.metric, servers, Chance.seeded(0)), len(servers))
    charged = budget.charging(requests, [len(servers)] * len(requests))
    return {(r, game.serve(request)): Fraction(1) for r, request in enumerate(charged)}


def _mean_over_trees(
    instance: Instance,
    lam: Fraction | None,
    pairs_on_tree: Callable[[Instance, Budget], PairLaw],
    budget: Budget,
) -> PairLaw:
    """The law of each request's server under Theorem 1's algorithm, with ties to the lowest."""
    metric, servers = instance.metric, instance.servers
    trees = tree_law(metric, servers, general.lambda_of(lam, len(servers)), "fast", budget)
    never_drawn_from = Chance.seeded(0)
    nearest = [g(metric, servers, request, never_drawn_from) for request in instance.requests]
    pairs: PairLaw = defaultdict(Fraction)
    for tree, weight in grouped(trees, clusters).items():
        game = Instance(tree.tree, tree.leaves, [tree.leaves[server] for server in nearest])
        for pair, probability in pairs_on_tree(game, budget).items():
            pairs[pair] += weight * probability
    return pairs
