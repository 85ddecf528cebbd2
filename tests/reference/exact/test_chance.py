from fractions import Fraction

import pytest

from rwgm import Chance, InputError, LimitError
from rwgm.exact.chance import Budget, law, outcomes, state_limit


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
