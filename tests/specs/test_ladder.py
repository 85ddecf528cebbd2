from fractions import Fraction

import pytest

import rwgm
from rwgm import families, harmonic
from rwgm_specs.beyond.ladder import closed_form


@pytest.mark.parametrize(
    ("sizes", "lam", "n", "cost"),
    [
        ((1, 1, 1), 2, 5, "7/4"),
        ((1, 1, 2), 3, 6, "23/12"),
        ((1, 2, 1), 5, 6, "68/27"),
        ((1, 3, 1), 6, 7, "61/20"),
        ((2, 3, 3), 3, 17, "1409/324"),
        ((3, 4, 4), 5, 32, "179471/21600"),
        ((4, 6, 6), 11, 68, "28684/1575"),
    ],
)
def test_values_from_a_separate_program(sizes, lam, n, cost):
    game = families.ladder(*sizes, lam)
    assert (len(game.servers), len(game.requests), rwgm.optimum(game)) == (n, n, 1)
    assert closed_form(*sizes, Fraction(lam), harmonic) == Fraction(cost)
    if n <= 7:
        assert rwgm.expected_cost(game, rwgm.Embedded(lam=lam)) == Fraction(cost)


def test_seeded_runs_agree_where_no_exact_answer_reaches():
    (found,) = rwgm.compare(families.ladder(2, 3, 3, 3), [rwgm.Embedded(lam=3)], runs=1000)
    assert found.interval[0] < Fraction(1409, 324) < found.interval[1]


def test_guarded_is_optimal_on_it():
    game = families.ladder(3, 4, 4, 2)
    assert {rwgm.cost(game, rwgm.match(game, "guarded", seed=k)) for k in range(10)} == {1}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((0, 1, 1, 2), "at least 1"),
        ((1, 1, "x", 2), "size"),
        ((1, 1, 1, 1), "λ must be greater than 1"),
        ((10**9, 1, 1, 2), "past a table's 3,000"),
        ((1, 100, 100, 2), "past a table's 3,000"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(rwgm.RwgmError, match=message):
        families.ladder(*arguments)
