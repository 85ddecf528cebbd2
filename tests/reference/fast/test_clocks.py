"""The polynomial method, against the chains and against known values."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

import rwgm
from rwgm import HST, Chance, Instance, LimitError, families
from rwgm.answers import expected
from rwgm.exact.chance import Budget, law, reporting
from rwgm.fast.expectation.allocation import Product, Throw, by_clocks
from rwgm.fast.expectation.markov import chained_turns
from rwgm.fast.expectation.polynomial import clocked_turns, forecast


def clocked(instance):
    return clocked_turns(instance, Budget(), forecast(instance))


def hard(*size):
    return families.hard(*size, Chance.seeded(0))


@pytest.mark.parametrize("seed", range(8))
def test_clocks_agree_with_chains(seed):
    dice = Random(seed)
    for _ in range(40):
        widths, n = [dice.randint(1, 5) for _ in range(dice.randint(1, 3))], dice.randint(1, 16)
        servers = [[*map(dice.randrange, widths)] for _ in range(n)]
        requests = [[dice.randrange(k + (dice.random() < 0.3)) for k in widths] for _ in range(n)]
        game = Instance(HST(3, len(widths)), servers, requests)
        assert clocked(game) == chained_turns(game, bool, Budget())


@pytest.mark.parametrize("size", [(2, 5), (3, 3), (5, 2)])
def test_clocks_agree_with_chains_on_hard_instances(size):
    assert clocked(hard(*size)) == chained_turns(hard(*size), bool, Budget())


def test_one_product_serves_throw_after_throw():
    product = Product(children=5, most=6)
    for rooms in [2, 1, 3, 3, 2], [3, 1, 1, 3], [4, 2, 2], [1, 2, 1, 7]:

        def thrown(chance, rooms=rooms):
            left = list(rooms)
            for _ in range(6):
                left[chance.choice([k for k, room in enumerate(left) if room])] -= 1
            return rooms[0] - left[0]

        throw = Throw(rooms[0], Counter(rooms[1:]), 6, 6)
        weights, total = by_clocks(throw, [1], product)
        assert law(thrown) == {
            a: Fraction(w, total) for a, w in zip(throw.takes, weights, strict=True)
        }


def test_the_hard_trees_of_64_and_256_servers_are_answered():
    turns = rwgm.expected_turns(hard(8, 2))
    assert [round(float(t), 4) for t in turns] == [10.1059, 12.1822, 41.7119]
    for size in (2, 6), (4, 3), (2, 8):
        assert sum(rwgm.expected_turns(hard(*size))) == size[0] ** size[1]


@pytest.mark.parametrize("size", [(4, 4), (16, 2), (2, 10)])
def test_the_largest_stated_trees_fit_the_default_limit(size):
    assert sum(forecast(hard(*size))) <= Budget().max_states


def test_the_chains_still_answer_what_is_too_much_for_the_clocks(monkeypatch):
    monkeypatch.setattr(expected, "forecast", lambda instance: [10**9] * len(instance.requests))
    assert rwgm.expected_turns(hard(4, 2)) == clocked(hard(4, 2))


@pytest.mark.parametrize("size", [(32, 2), (8, 3), (2, 11)])
def test_hopeless_work_is_refused_from_a_forecast(size):
    with pytest.raises(LimitError, match="7,000,000 states"):
        expected._rwgm_turns(hard(*size), budget := Budget())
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
    told = []
    with reporting(lambda *pair: told.append(pair)):
        rwgm.expected_turns(game := hard(4, 3))
    assert told == sorted(told) and len(told) > 30
    assert {total for _, total in told} == {sum(forecast(game))}
