"""The polynomial method, against the Markov chains and against known values."""

from collections import Counter
from fractions import Fraction
from functools import partial
from random import Random

import pytest

import rwgm
from rwgm import HST, Chance, Instance, LimitError, families
from rwgm.algorithms import twins
from rwgm.exact.budget import Budget, reporting
from rwgm.exact.replay import law
from rwgm.fast.expectation.allocation import Allocation, SiblingProduct, general_share
from rwgm.fast.expectation.markov import markov_turns, rwgm_rule
from rwgm.fast.expectation.polynomial import estimate_work, polynomial_turns


def by_polynomial_method(instance):
    return polynomial_turns(instance, Budget(), estimate_work(instance))


def hard(*size):
    return families.hard(*size, Chance.seeded(0))


@pytest.mark.parametrize("seed", range(8))
def test_it_agrees_with_the_markov_chains(seed):
    dice = Random(seed)
    for _ in range(40):
        widths = [dice.randint(1, 5) for _ in range(dice.randint(1, 3))]
        n = dice.randint(1, 16)
        servers = [[*map(dice.randrange, widths)] for _ in range(n)]
        requests = [[dice.randrange(k + (dice.random() < 0.3)) for k in widths] for _ in range(n)]
        game = Instance(HST(3, len(widths)), servers, requests)
        assert by_polynomial_method(game) == markov_turns(game, rwgm_rule, Budget())


@pytest.mark.parametrize("size", [(2, 5), (3, 3), (5, 2)])
def test_it_agrees_with_the_markov_chains_on_hard_instances(size):
    assert by_polynomial_method(hard(*size)) == markov_turns(hard(*size), rwgm_rule, Budget())


def simulated_share(capacities, requests, chance):
    """How many of the requests the first child gets, if each goes to one that is not full."""
    left = list(capacities)
    for _ in range(requests):
        left[chance.choice([child for child, spare in enumerate(left) if spare])] -= 1
    return capacities[0] - left[0]


def test_one_product_serves_one_allocation_after_another():
    product = SiblingProduct(children=5, degree=6)
    for capacities in [2, 1, 3, 3, 2], [3, 1, 1, 3], [4, 2, 2], [1, 2, 1, 7]:
        allocation = Allocation(capacities[0], Counter(capacities[1:]), 6, 6)
        weights, total = general_share(allocation, [1], product)
        assert law(partial(simulated_share, capacities, 6)) == {
            share: Fraction(weight, total)
            for share, weight in zip(allocation.shares, weights, strict=True)
        }


def test_the_hard_trees_of_64_and_256_servers_are_answered():
    turns = rwgm.expected_turns(hard(8, 2))
    assert [round(float(t), 4) for t in turns] == [10.1059, 12.1822, 41.7119]
    for size in (2, 6), (4, 3), (2, 8):
        assert sum(rwgm.expected_turns(hard(*size))) == size[0] ** size[1]


@pytest.mark.parametrize("size", [(4, 4), (16, 2), (2, 10)])
def test_the_largest_stated_trees_fit_the_default_limit(size):
    assert sum(estimate_work(hard(*size))) <= Budget().max_states


def test_the_markov_chains_answer_what_is_too_much_for_it(monkeypatch):
    monkeypatch.setattr(twins, "estimate_work", lambda instance: [10**9] * len(instance.requests))
    assert rwgm.expected_turns(hard(4, 2)) == by_polynomial_method(hard(4, 2))


@pytest.mark.slow
@pytest.mark.parametrize("size", [(32, 2), (8, 3), (2, 11)])
def test_hopeless_work_is_refused_from_a_forecast(size):
    budget = Budget()
    with pytest.raises(LimitError, match="7,000,000 states"):
        twins.rwgm_turns(hard(*size), budget)
    assert budget.spent < budget.max_states // 10


def test_a_hopeless_enumeration_is_refused_before_it_starts():
    started = []

    def mine(*given):
        started.append(given)
        return rwgm.RWGM(*given)

    with pytest.raises(LimitError):
        rwgm.expected_cost(hard(4, 3), mine)
    assert len(started) == 12
    assert rwgm.expected_cost(families.displacement(9), mine) == rwgm.harmonic(9)


def test_progress_is_told_up_to_the_forecast():
    game = hard(4, 3)
    told = []
    with reporting(lambda *pair: told.append(pair)):
        rwgm.expected_turns(game)
    assert told == sorted(told) and len(told) > 30
    assert {total for _, total in told} == {sum(estimate_work(game))}
