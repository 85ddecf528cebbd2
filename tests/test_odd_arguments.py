"""A check of arguments refuses only what cannot work."""

import math
from fractions import Fraction

import numpy as np
import pytest

import rwgm
from released import users_code as users
from rwgm import Chance, Instance, Line, families

GAME = Instance(Line(), [1, 3], [0, 1])


@pytest.mark.parametrize(
    "wrapped",
    [
        users.decorated_with_an_argument,
        users.decorated_without_chance,
        users.with_a_false_signature,
    ],
)
def test_a_decorator_may_change_the_arguments(wrapped):
    algorithm = wrapped(rwgm.Robust(t=2))
    assert rwgm.expected_cost(GAME, algorithm) == 3
    assert rwgm.match(GAME, algorithm, seed=0) == (0, 1)
    assert rwgm.play(GAME, algorithm, Chance.seeded(0)) == (0, 1)


@pytest.mark.parametrize("limit", [math.inf, 1e9, 99_999.5, np.array(99_999)])
def test_a_limit_is_any_number(limit):
    game = families.displacement(4)
    assert rwgm.expected_cost(game, max_states=limit) == Fraction(25, 12)
    assert rwgm.worst_case(game, max_states=limit).worst_ratio == Fraction(25, 12)


def test_a_fractional_limit_still_binds():
    with pytest.raises(rwgm.LimitError, match="limit of 9 states"):
        rwgm.distribution(families.displacement(4), max_states=9.5)


@pytest.mark.parametrize("metric", [Line(), users.Circle(np.int64), users.OnlyDistance()])
def test_anything_with_a_metric_servers_and_requests_is_an_instance(metric):
    lookalike = users.Triple(metric, [0, 3, 4], [2, 3])
    assert (rwgm.optimum(lookalike), rwgm.cost(lookalike, (1, 0))) == (2, 4)
    assert rwgm.expected_cost(lookalike) == Fraction(7, 3)
    assert rwgm.match(lookalike, seed=2) == (1, 2)


def test_a_discretized_algorithm_has_a_functions_names():
    algorithm = rwgm.discretized(rwgm.Greedy)
    assert (algorithm.__name__, algorithm.__qualname__) == ("start", "discretized.<locals>.start")


def test_what_can_be_indexed_is_a_list():
    assert rwgm.cost(GAME, users.OnlyIndexed([1, 0])) == 3
    assert Chance(lambda k: k - 1).weighted(users.OnlyIndexed([1, 2, 0])) == 1
    assert rwgm.Table(users.OnlyIndexed([[0, 5], [5, 0]])).distance(0, 1) == 5
    assert rwgm.level("ab") == {("a",): ("a",), ("b",): ("b",)}
