"""The twins of the built-in algorithms, in the forms that their records hold.

Some are imported only where they are needed, since they load SciPy.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction

from rwgm.algorithms.handover import can_keep_distances, can_search
from rwgm.exact.budget import Budget, reporting
from rwgm.exact.chance import Chance
from rwgm.exact.errors import LimitError
from rwgm.exact.numbers import Numeral
from rwgm.fast.expectation.bbgn import bbgn_pairs, bbgn_turns
from rwgm.fast.expectation.markov import markov_turns, mnp_rule, rwgm_rule
from rwgm.fast.expectation.merging import merged_pairs
from rwgm.fast.expectation.polynomial import estimate_work, polynomial_turns
from rwgm.fast.matchers.trees import SameRunMatcher
from rwgm.method import log_twins
from rwgm.paper.expectation import PairLaw
from rwgm.paper.game import Instance
from rwgm.paper.hst import Tree
from rwgm.paper.metric import Metric, Point
from rwgm.paper.online import Algorithm, Matcher, Ties, lowest
from rwgm.rivals.permutation import valid_t


def same_run(
    metric: Metric,
    servers: Sequence[Point],
    chance: Chance,
    *,
    proportional: bool,
    trace: object = None,
) -> Matcher | None:
    """Start the twin of RWGM, or with `proportional` of MNP, unless a trace is wanted."""
    if trace is not None:
        return None
    return SameRunMatcher(metric, servers, chance, proportional=proportional)


def greedy(metric: Metric, servers: Sequence[Point], chance: Chance) -> Matcher:
    """Start the twin of greedy."""
    from rwgm.fast.matchers.any_metric import fast_greedy

    return fast_greedy(metric, servers, chance)


def greedy_if_it_suits(
    metric: Metric, servers: Sequence[Point], chance: Chance, *, ties: Ties = lowest
) -> Matcher | None:
    """Start the twin of greedy, if ties go to the lowest server and the servers can be searched."""
    suits = ties is lowest and (isinstance(metric, Tree) or can_search(metric, servers))
    return greedy(metric, servers, chance) if suits else None


def robust(metric: Metric, servers: Sequence[Point], chance: Chance, *, t: int = 3) -> Matcher:
    """Start the twin of Robust Matching."""
    from rwgm.fast.optimum.augmenting_paths import FastRobust

    return FastRobust(metric, servers, chance, t=t)


def robust_if_it_suits(
    metric: Metric, servers: Sequence[Point], chance: Chance, *, t: Numeral = 3, ties: Ties = lowest
) -> Matcher | None:
    """Start that twin, if ties go to the lowest server, t is whole and the distances fit."""
    t = valid_t(t)
    suits = ties is lowest and t.denominator == 1 and can_keep_distances(metric, servers)
    return robust(metric, servers, chance, t=int(t)) if suits else None


def rwgm_turns(instance: Instance, budget: Budget) -> tuple[Fraction, ...]:
    """RWGM's expected turns, by the quicker of its two twins.

    The polynomial method's work is known in advance. The Markov chains are quicker where many
    siblings are alike, so they first try with half of that work, or with the whole budget if the
    polynomial method cannot fit.
    """
    log_twins("chains", "clocks")
    prices = estimate_work(instance)
    if sum(prices) > budget.max_states:
        return markov_turns(instance, rwgm_rule, budget)
    with suppress(LimitError), reporting(None):
        return markov_turns(instance, rwgm_rule, Budget(1 + sum(prices) // 2))
    return polynomial_turns(instance, budget, prices)


def mnp_turns(instance: Instance, budget: Budget) -> tuple[Fraction, ...]:
    """MNP's expected turns, by the Markov chains."""
    log_twins("chains")
    return markov_turns(instance, mnp_rule, budget)


def turns_by_pools(instance: Instance, budget: Budget) -> tuple[Fraction, ...]:
    """BBGN's expected turns, by its closed form."""
    log_twins("pools")
    return bbgn_turns(instance, budget)


def pairs_by_pools(instance: Instance, budget: Budget) -> PairLaw:
    """The law of each request's server under BBGN, by its closed form."""
    log_twins("pools")
    return bbgn_pairs(instance, budget)


def pairs_by_merging(plain: Algorithm, instance: Instance, budget: Budget) -> PairLaw:
    """The law of each request's server, for an algorithm that remembers only its free servers."""
    log_twins("merging")
    return merged_pairs(instance, plain, budget)
