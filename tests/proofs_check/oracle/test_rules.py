"""The rules for hidden states, against the algorithms run in every possible way."""

from collections import defaultdict
from fractions import Fraction
from itertools import permutations
from math import prod

import pytest

import rwgm
from helpers import tree
from programs import matchers
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.rules.move_checker import MoveChecker
from rwgm_check.testing import assert_conforms


def legal_games(instance, algorithm):
    """Every sequence of answers that the rules accept, with the draws behind it."""
    checker = MoveChecker(instance, algorithm)
    found = {}
    for answers in permutations(range(len(instance.servers)), len(instance.requests)):
        try:
            found[answers] = [draw for _, draws in checker.follow(answers) for draw in draws]
        except Fault:
            continue
    return found


def robust_games(d, owner, answers=()):
    """Every game of Robust Matching, by listing every augmenting path."""
    if len(answers) == len(d):
        yield answers
        return

    def paths(r, cost, taken):
        for s in set(range(len(d[0]))) - set(taken):
            if s in owner:
                yield from paths(owner[s], cost + 3 * d[r][s] - d[owner[s]][s], taken | {s: r})
            else:
                yield cost + 3 * d[r][s], s, taken | {s: r}

    found = list(paths(len(answers), 0, {}))
    for cost, end, taken in found:
        if cost == min(path[0] for path in found):
            yield from robust_games(d, owner | taken, (*answers, end))


def test_robusts_legal_games_are_those_of_all_cheapest_paths():
    chance = rwgm.Chance.seeded(0)
    unlike_greedy = 0
    for _ in range(150):
        servers = [(chance.below(4), chance.below(3)) for _ in range(4)]
        requests = [(chance.below(4), chance.below(3)) for _ in range(4)]
        game = rwgm.Instance(rwgm.Manhattan(), servers, requests)
        d = [[int(game.metric.distance(r, s)) for s in game.servers] for r in game.requests]
        every = set(robust_games(d, {}))
        assert set(legal_games(game, "robust")) == every
        if every != set(legal_games(game, "greedy")):
            unlike_greedy += 1
    assert unlike_greedy > 10


@pytest.mark.parametrize(
    "game",
    [
        tree("00 01 10", "20 00 10"),
        tree("00 01 10 11", "20 00 01 10"),
        tree("00 00 01 10 11", "20 02 00 00"),
        tree("000 000 001 010 100", "200 020 002 000 000"),
    ],
)
def test_bbgns_draws_multiply_to_the_references_law(game):
    def leaves(matching):
        return tuple(game.servers[s] for s in matching)

    law = defaultdict(Fraction)
    for matching, probability in rwgm.distribution(game, "bbgn").items():
        law[leaves(matching)] += probability
    assert law == {
        leaves(answers): prod(draw.options[draw.chosen] for draw in draws)
        for answers, draws in legal_games(game, "bbgn").items()
    }


def test_too_many_inner_states_are_refused(monkeypatch):
    monkeypatch.setattr("rwgm_check.oracle.rules.base.MAX_HIDDEN_STATES", 1)
    with pytest.raises(rwgm.LimitError, match="inner states"):
        legal_games(tree("00 01 02 10", "20 03"), "bbgn")


@pytest.mark.slow
def test_bbgn_passes_as_itself():
    assert_conforms(matchers.Levels, "bbgn", bias=14)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("implementation", "algorithm", "own"),
    [
        (matchers.FreeServersFirst, "bbgn", False),
        (matchers.FreeServersFirst, "bbgn", True),
        (matchers.Right, "bbgn", False),
        (matchers.Levels, "mnp", False),
        (rwgm.Greedy, "robust", False),
        (rwgm.Permutation, "robust", False),
        (lambda *given: rwgm.Robust(*given, t=2), "robust", False),
    ],
)
def test_a_near_relative_fails(implementation, algorithm, own):
    with pytest.raises(AssertionError, match=r"^wrong: "):
        assert_conforms(implementation, algorithm, own_randomness=own, bias=14)
