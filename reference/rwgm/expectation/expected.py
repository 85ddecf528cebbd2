"""Exact expectations of an algorithm on an instance, by the reference or by a twin.

The reference lists every random choice of the paper's own code. RWGM, MNP and BBGN also have twins,
which work the expectation out. Any other algorithm is played once for each way that its draws fall.
"""

from collections import defaultdict
from contextlib import suppress
from fractions import Fraction
from functools import partial

from rwgm.algorithms.choosing import DETERMINISTIC, resolve
from rwgm.algorithms.classes import BBGN, MNP, RWGM, Embedded, with_method
from rwgm.exact.budget import Budget, reporting
from rwgm.exact.chance import Chance
from rwgm.exact.errors import LimitError
from rwgm.expectation import request_by_request
from rwgm.expectation.size_estimate import refuse_hopeless
from rwgm.fast.expectation.bbgn import bbgn_pairs, bbgn_turns
from rwgm.fast.expectation.markov import markov_turns, mnp_rule, rwgm_rule
from rwgm.fast.expectation.merging import merged_pairs
from rwgm.fast.expectation.polynomial import estimate_work, polynomial_turns
from rwgm.method import Method, by_method, log_twins, twin_log
from rwgm.metrics.arguments import as_instance
from rwgm.paper import algorithm as paper_rwgm
from rwgm.paper import general
from rwgm.paper.discretization import g
from rwgm.paper.expectation import PairLaw, enumerated_pairs, matching_law, mean_cost
from rwgm.paper.game import Instance, Matching
from rwgm.paper.hst import Tree, as_tree
from rwgm.paper.online import Algorithm, Referee, at_random, lowest
from rwgm.paper.turns import mean_turns
from rwgm.random_trees.law import clusters, grouped, tree_law
from rwgm.rivals import bbgn, mnp

#: The algorithms on trees that have a twin for their expectation, each with its plain class.
_PLAIN: dict[Algorithm, Algorithm] = {RWGM: paper_rwgm.RWGM, MNP: mnp.MNP, BBGN: bbgn.BBGN}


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
    if algorithm not in list(_PLAIN):  # a user's algorithm need not be hashable
        return mean_turns(instance, _pair_law(instance, algorithm, method, Budget(max_states)))

    def reference(budget: Budget) -> tuple[Fraction, ...]:
        pairs = request_by_request.pair_law(instance, _PLAIN[algorithm], budget)
        return mean_turns(instance, pairs)

    twin = partial(_turns_by_twin, instance, algorithm)
    return by_method(method, Budget(max_states), reference, twin)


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
    with twin_log(method):
        law = matching_law(instance, _listable(instance, algorithm, method, budget), budget)
    return dict(sorted(law.items()))


def _listable(
    instance: Instance, algorithm: Algorithm, method: Method, budget: Budget
) -> Algorithm:
    """The algorithm with `method` bound. Raises `LimitError` if its random choices have far too
    many outcomes to enumerate within the budget.
    """
    with_its_method = with_method(algorithm, method)
    if algorithm not in DETERMINISTIC:
        refuse_hopeless(instance, with_its_method, budget)
    return with_its_method


def _pair_law(instance: Instance, algorithm: Algorithm, method: Method, budget: Budget) -> PairLaw:
    """The exact probability that each request is matched to each server.

    It is used for all cases but RWGM, MNP and BBGN on a tree.
    """
    if (
        isinstance(algorithm, Embedded)
        and algorithm.rule in list(_PLAIN)
        and algorithm.ties in (lowest, at_random)
    ):
        plain = general.Embedded(
            rule=_PLAIN[algorithm.rule], lam=algorithm.lam, ties=algorithm.ties
        )
        reference = partial(request_by_request.pair_law, instance, plain)
        if algorithm.ties is lowest:
            return by_method(method, budget, reference, partial(_pairs_by_twin, instance, plain))
        twin = partial(_pairs_of_whole_games, instance, algorithm, method)
        return by_method(method, budget, reference, twin)
    return _pairs_of_whole_games(instance, algorithm, method, budget)


def _pairs_of_whole_games(
    instance: Instance, algorithm: Algorithm, method: Method, budget: Budget
) -> PairLaw:
    """The law of each request's server, from one game for each way that the draws can fall."""
    with twin_log(method):
        if algorithm in DETERMINISTIC:
            return _pairs_of_one_game(instance, with_method(algorithm, method), budget)
        return enumerated_pairs(instance, _listable(instance, algorithm, method, budget), budget)


def _pairs_of_one_game(instance: Instance, algorithm: Algorithm, budget: Budget) -> PairLaw:
    """The pairs that a deterministic algorithm makes. The budget shows its progress."""
    servers, requests = instance.servers, instance.requests
    budget.afford(len(servers) * len(requests))
    game = Referee(algorithm(instance.metric, servers, Chance.seeded(0)), len(servers))
    charged = budget.charging(requests, [len(servers)] * len(requests))
    return {(r, game.serve(request)): Fraction(1) for r, request in enumerate(charged)}


def _turns_by_twin(
    instance: Instance, algorithm: Algorithm, budget: Budget
) -> tuple[Fraction, ...]:
    """For RWGM, MNP or BBGN on a tree, the expected number of pairs whose lowest common ancestor is
    at each height, by fast exact methods that do not run the algorithm.
    """
    if algorithm is BBGN:
        log_twins("pools")
        return bbgn_turns(instance, budget)
    if algorithm is MNP:
        log_twins("chains")
        return markov_turns(instance, mnp_rule, budget)
    # RWGM has two twins. The polynomial method's work is known in advance. The Markov chains are
    # quicker where many siblings are alike, so they first try with half of that work, or with the
    # whole budget if the polynomial method cannot fit.
    log_twins("chains", "clocks")
    prices = estimate_work(instance)
    if sum(prices) > budget.max_states:
        return markov_turns(instance, rwgm_rule, budget)
    with suppress(LimitError), reporting(None):
        return markov_turns(instance, rwgm_rule, Budget(1 + sum(prices) // 2))
    return polynomial_turns(instance, budget, prices)


def _pairs_by_twin(instance: Instance, algorithm: general.Embedded, budget: Budget) -> PairLaw:
    """The probability that Theorem 1's algorithm matches each request to each server.

    This fast version averages over the random trees. It assumes that each request moves to the
    lowest-numbered of its nearest servers.
    """
    metric, servers = instance.metric, instance.servers
    lam = general.lambda_of(algorithm.lam, len(servers))
    trees = grouped(tree_law(metric, servers, lam, "fast", budget), clusters)
    log_twins("pools" if algorithm.rule is bbgn.BBGN else "merging")
    never_drawn_from = Chance.seeded(0)
    nearest = [g(metric, servers, request, never_drawn_from) for request in instance.requests]
    pairs: PairLaw = defaultdict(Fraction)
    for tree, weight in trees.items():
        game = Instance(tree.tree, tree.leaves, [tree.leaves[server] for server in nearest])
        if algorithm.rule is bbgn.BBGN:
            on_tree = bbgn_pairs(game, budget)
        else:
            on_tree = merged_pairs(game, algorithm.rule, budget)
        for pair, probability in on_tree.items():
            pairs[pair] += weight * probability
    return pairs
