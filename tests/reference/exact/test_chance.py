from fractions import Fraction
from itertools import permutations
from operator import methodcaller
from random import Random

import numpy as np
import pytest

from rwgm import Chance, InputError, LimitError
from rwgm.exact.budget import Budget, state_limit
from rwgm.exact.replay import law, outcomes


def test_every_kind_of_draw_has_its_law():
    third = Fraction(1, 3)
    assert law(lambda c: c.weighted([1, 0, 2])) == {0: third, 2: 2 * third}
    assert law(lambda c: Chance(c.below).weighted([1, 0, 2])) == {0: third, 2: 2 * third}
    assert law(lambda c: c.randrange(1, 6, 2)) == dict.fromkeys([1, 3, 5], third)
    assert list(law(lambda c: tuple(c.order(3))).values()) == [Fraction(1, 6)] * 6
    assert law(lambda c: c.getrandbits(2)) == dict.fromkeys(range(4), Fraction(1, 4))
    assert Chance(lambda k: k // 4).random() == 0.25
    assert Chance(lambda k: k - 1).random() == 1 - 2**-53


def test_forced_choices_draw_nothing():
    never = Chance(lambda k: pytest.fail("drew"))
    assert (never.below(1), never.weighted([5])) == (0, 0)
    with pytest.raises(InputError, match="below 0"):
        never.below(0)


def test_a_seed_gives_the_same_draws_everywhere():
    assert Chance.seeded(7).order(8) == [6, 7, 2, 4, 0, 3, 1, 5]


def test_the_budget_stops_at_its_limit():
    assert len(list(outcomes(lambda c: c.below(20), Budget(20)))) == 20
    with state_limit(20), pytest.raises(LimitError, match="limit of 20 states"):
        list(outcomes(lambda c: c.below(21)))
    assert Budget().max_states > 20
    with pytest.raises(LimitError):
        Budget(39).spend(2, forecast=400)


def test_outside_randomness_is_noticed():
    calls = iter([2, 1])
    with pytest.raises(InputError, match="randomness besides"):
        list(outcomes(lambda c: c.below(next(calls))))


@pytest.mark.parametrize(
    "weights",
    [
        [Fraction(1, 6), 0, Fraction(1, 3)],
        ["1/2", 0, 1],
        [1.0, False, 2.0],
        np.array([2**61, 0, 2**62]) // 2**61,
        [Fraction(np.int64(1), np.int64(7)), 0, Fraction(2, 7)],
    ],
)
def test_weights_are_taken_exactly(weights):
    thirds = {0: Fraction(1, 3), 2: Fraction(2, 3)}
    assert law(lambda c: c.weighted(weights)) == thirds
    assert law(lambda c: Chance(c.below).weighted(weights)) == thirds


def test_a_float_weight_counts_at_its_exact_value():
    assert law(lambda c: c.weighted([0.25, 0.75])) == {0: Fraction(1, 4), 1: Fraction(3, 4)}
    assert law(lambda c: Chance(c.below).weighted([0.25, 0.75]))[0] == Fraction(1, 4)
    tenth, rest = Fraction(0.1), Fraction(0.9)
    assert law(lambda c: c.weighted([0.1, 0.9]))[0] == tenth / (tenth + rest) != Fraction(1, 10)
    assert law(lambda c: c.choices("ab", cum_weights=[0.1, 1.0])[0])["a"] == tenth


def test_numpys_weights_do_not_overflow():
    assert Chance(lambda k: k - 1).weighted(np.array([2**62] * 4)) == 3


@pytest.mark.parametrize(
    "weights", [[], [0], [0, 0], [2, -1], [float("nan"), 1], [None], {0: 1}, 3, "12"]
)
@pytest.mark.parametrize("run", [law, lambda draw: draw(Chance.seeded(0))])
def test_weights_that_cannot_be_honoured_are_refused(run, weights):
    with pytest.raises(InputError, match=r"^weights: "):
        run(lambda c: c.weighted(weights))


def test_a_draw_needs_a_whole_number():
    assert Chance(lambda k: k**2).below(np.int64(2**40)) == 2**80
    with pytest.raises(InputError, match="whole number"):
        Chance.seeded(0).below(Fraction(5, 2))


@pytest.mark.parametrize("n", [3, 21, 22, 40])
def test_a_sample_is_listed_in_one_run_for_each_outcome(n):
    found = list(outcomes(lambda c: tuple(c.sample(range(n), 2)), Budget(2 * n * n)))
    assert sorted(found) == [(x, Fraction(1, n * (n - 1))) for x in permutations(range(n), 2)]


def test_the_other_draws_of_random_are_listed_or_refused():
    half, third = Fraction(1, 2), Fraction(1, 3)
    assert law(lambda c: c.sample("ab", 1, counts=[10, 20])[0]) == {"a": third, "b": 2 * third}
    assert law(lambda c: c.choices("ab")[0]) == {"a": half, "b": half}
    assert law(lambda c: c.choices("ab", [third, half])[0])["a"] == Fraction(2, 5)
    assert law(lambda c: "".join(c.choices("ab", cum_weights=[1, 3], k=2)))["ab"] == Fraction(2, 9)
    assert law(lambda c: c.randint(1, 3)) == dict.fromkeys([1, 2, 3], third)
    assert len(law(lambda c: c.randbytes(1))) == 256
    for name, *given in ("random",), ("uniform", 0, 1), ("gauss",), ("gammavariate", 2, 1):
        with pytest.raises(LimitError, match="cannot be listed"):
            law(methodcaller(name, *given))


def test_a_seeded_chance_samples_as_python_does():
    assert Chance.seeded(3).sample(range(99), 5) == Random(3).sample(range(99), 5)
