from fractions import Fraction

import pytest

import rwgm
from helpers import EXAMPLES, tree
from rwgm import Chance, Guarded, InputError, cost, families, match, optimum, play
from rwgm.expectation.reports import guarantee
from rwgm_specs.beyond.successors import Scripted


def test_it_is_greedy_until_the_guard_fires_and_then_follows_the_chains():
    line = families.exponential_line(5)  # servers 1 3 7 15 -1, requests 0 1 3 7 15
    guarded = Guarded(background=Scripted(iter([4, 0, 1, 2, 3])))
    assert match(line, "greedy", seed=0) == (0, 1, 2, 3, 4)
    assert play(line, guarded, Chance.seeded(0)) == (0, 4, 1, 2, 3)


def test_it_equals_greedy_on_ordinary_data():
    plane = families.random_plane(200, Chance.seeded(0))
    assert match(plane, "guarded", seed=1) == match(plane, "greedy", seed=1)


@pytest.mark.parametrize(
    ("game", "most"), [(families.exponential_line(40), 40), (families.star(64), 40)]
)
def test_it_stays_small_where_greedy_does_not(game, most):
    guarded, greedy = rwgm.compare(game, {"guarded": "guarded", "greedy": "greedy"})
    assert guarded.mean_ratio < most < greedy.mean_ratio


@pytest.mark.parametrize("game", [families.exponential_line(9), families.cascade(3, 2)])
def test_the_twin_makes_the_same_moves(game):
    for seed in range(5):
        fast = match(game, "guarded", seed=seed, method="fast")
        assert fast == play(game, Guarded(), Chance.seeded(seed))


def test_its_expectation_lists_the_backgrounds_trees():
    line = families.exponential_line(4)
    law = rwgm.distribution(line, "guarded")
    assert rwgm.expected_cost(line, "guarded") == sum(p * cost(line, m) for m, p in law.items())
    assert optimum(line) < rwgm.expected_cost(line, "guarded") < rwgm.expected_cost(line, "greedy")


def test_a_bad_c_is_refused():
    with pytest.raises(InputError, match="c: it must be 0 or more"):
        Guarded(c=-1)


def test_the_guarantees():
    game = tree("00 01 10", "20 00", lam=3)
    found = [guarantee(game, a) for a in (rwgm.RWGM, rwgm.BBGN, Guarded(), rwgm.Greedy)]
    assert found == [Fraction(13, 6), Fraction(11, 4), Fraction(55, 4), None]


@pytest.mark.parametrize("name", ["bbgn", "guarded"])
def test_the_commands_take_it_and_embed_with_lambda_2(cli, name):
    line = [EXAMPLES / "line.json", "--algorithm", name, "--json"]
    assert [cli(command, *line).json["lambda"] for command in ("expect", "match")] == ["2", "2"]
    assert cli("match", *line, "--lambda", 3).json["lambda"] == "3"
    solved = cli("game", EXAMPLES / "star.json", *line[1:]).json
    assert Fraction(solved["worst_ratio"]) >= Fraction(solved["best_randomized"])
    found = cli("expect", EXAMPLES / "tree.json", *line[1:]).json
    assert Fraction(found["ratio"]) <= Fraction(found["guarantee"])
