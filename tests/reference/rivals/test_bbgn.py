from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from icontract import ViolationError

import rwgm
from helpers import tree
from rwgm import Chance, InputError, Line, expected_cost, families, match, optimum, play
from rwgm.fast.matchers.bbgn import FastBBGN
from rwgm.rivals.bbgn import BBGN
from rwgm_check.instances.strategies import tree_instances, uniform_instances


@pytest.mark.parametrize(
    ("servers", "requests", "bbgn", "rwgm", "best"),
    [
        ("00 01 10", "20 00 10", "31/3", "19/2", 6),
        ("00 01 10 11", "20 00 01 10", "61/6", "21/2", 6),
        ("00 00 01 10 11", "20 02 00 00", "62/5", "47/4", 8),
        ("222 001 101", "021 001 101", "27", "27", 14),
    ],
)
def test_known_values(servers, requests, bbgn, rwgm, best):
    game = tree(servers, requests, lam=2)
    enumerated = expected_cost(game, lambda *given: BBGN(*given))
    assert enumerated == expected_cost(game, "bbgn", method="fast") == Fraction(bbgn)
    assert (expected_cost(game), optimum(game)) == (Fraction(rwgm), best)


@given(tree_instances(max_servers=14, max_height=6) | uniform_instances(), st.integers(0, 99))
def test_the_twin_makes_the_very_same_moves(game, seed):
    assert play(game, FastBBGN, Chance.seeded(seed)) == play(game, BBGN, Chance.seeded(seed))


def test_match_is_the_plain_run_away_from_trees_too():
    game = families.random_plane(34, Chance.seeded(1))
    embedded = rwgm.Embedded(rule=rwgm.BBGN, lam=2)
    plain = play(game, embedded, Chance.seeded(2))
    assert match(game, "bbgn", seed=2) == plain
    assert match(game, lambda *given: embedded(*given), seed=2) == plain


def test_a_version_that_displaces_nobody_breaks_the_invariant():
    class Timid(BBGN):
        def _pool(self, seeker, height):
            return [s for s in super()._pool(seeker, height) if s not in self._level]

    game = tree("0 1", "2 0")
    with pytest.raises(ViolationError, match="is optimal"):
        play(game, Timid, Chance(lambda _: 0))


def test_refusals():
    with pytest.raises(InputError, match="needs an HST"):
        BBGN(Line(), [0], Chance.seeded(0))
    game = BBGN(tree("0", "").metric, [(0,)], Chance.seeded(0))
    assert game.serve((1,)) == 0
    with pytest.raises(InputError, match="every server is taken"):
        game.serve((1,))


def test_it_pulls_ahead_of_rwgm_at_a_small_lambda():
    game = families.cascade(16, 2, Fraction(2))
    found = [expected_cost(game, name) / optimum(game) for name in ("rwgm", "bbgn")]
    assert [round(float(ratio), 2) for ratio in found] == [6.06, 4.3]


@pytest.mark.parametrize("game", [families.exponential_line(3), families.star(3)])
def test_the_closed_form_holds_behind_the_embedding(game):
    enumerated = expected_cost(game, "bbgn", method="reference")
    assert expected_cost(game, "bbgn", method="fast") == enumerated
