"""All algorithms are passed and configured alike, and a wrong argument gets our own error."""

import copy
import pickle
from fractions import Fraction
from functools import partial

import numpy as np
import pytest

import rwgm
from helpers import tree
from rwgm import Chance, Instance, Line, families
from rwgm.expectation.reports import guarantee

GAME = Instance(Line(), [0, 10, 4], [1, 3])
TREE = tree("00 01 10", "20 00")
OPTIONS = {
    rwgm.RWGM: {"trace": id},
    rwgm.MNP: {"trace": id},
    rwgm.BBGN: {},
    rwgm.Greedy: {"ties": rwgm.lowest},
    rwgm.Robust: {"t": 2},
    rwgm.Permutation: {"ties": rwgm.lowest},
    rwgm.Embedded: {"rule": "mnp", "lam": "5/2"},
    rwgm.Guarded: {"background": rwgm.Embedded, "c": 1},
}


@pytest.mark.parametrize("kind", OPTIONS)
@pytest.mark.parametrize("game", [GAME, TREE], ids=["line", "tree"])
def test_every_spelling_is_the_same_algorithm(kind, game):
    options = OPTIONS[kind]
    assert rwgm.distribution(game, kind) == rwgm.distribution(game, kind())
    configured = rwgm.distribution(game, kind(**options))
    assert configured == rwgm.distribution(game, partial(kind, **options))
    assert rwgm.match(game, kind(**options), seed=0) in configured
    assert rwgm.play(game, kind(**options), Chance.seeded(0)) in configured


@pytest.mark.parametrize("kind", OPTIONS)
@pytest.mark.parametrize("size", [3, 40])
def test_every_class_starts_a_game_that_can_be_copied(kind, size):
    star = families.displacement(size)
    matcher = kind(star.metric, star.servers, Chance.seeded(0), **OPTIONS[kind])
    copies = [matcher, copy.deepcopy(matcher), pickle.loads(pickle.dumps(matcher))]
    assert len({tuple(map(each.serve, star.requests)) for each in copies}) == 1


@pytest.mark.parametrize(
    "spelling",
    [rwgm.RWGM(trace=None), partial(rwgm.RWGM), partial(partial(rwgm.RWGM), method="auto")],
    ids=repr,
)
def test_every_spelling_reaches_as_far(spelling):
    """One game for each way that the draws can fall would pass these limits many times over."""
    assert rwgm.expected_cost(families.displacement(30), spelling) == rwgm.harmonic(30)
    line = Instance(Line(), [0] * 10 + [1] * 10 + [3] * 10, [2] * 30)
    assert rwgm.expected_cost(line, spelling, max_states=10**5) == 40
    assert rwgm.worst_case(families.displacement(5), spelling, max_states=50_000).worst_ratio > 2
    assert guarantee(TREE, rwgm.Guarded(background=spelling, c=0)) == guarantee(TREE, rwgm.RWGM) > 1


@pytest.mark.parametrize(
    "call",
    [
        "Robust(t=2)",
        "Greedy(ties=lowest)",
        "Embedded()",
        "Embedded(rule=MNP, lam='5/2')",
        "Guarded(background=Embedded(lam=2), c=1)",
        "discretized(Robust(t=2))",
    ],
)
def test_an_algorithm_shows_as_the_call_that_makes_it(call):
    assert repr(eval(call, {name: getattr(rwgm, name) for name in rwgm.__all__})) == call


def test_names_do_wherever_an_algorithm_does():
    assert rwgm.play(GAME, rwgm.discretized("greedy"), Chance.seeded(0)) == (0, 2)
    assert rwgm.play(GAME, "greedy", Chance.seeded(0)) == (0, 2)


def test_an_option_takes_effect():
    last = rwgm.Greedy(ties=lambda tied, _: tied[-1])
    assert rwgm.match(Instance(Line(), [0, 2], [1]), last, seed=0) == (1,)


def test_a_subclass_of_a_combination_runs_its_own_call():
    class Last(rwgm.Embedded):
        def __call__(self, metric, servers, chance):
            return rwgm.Greedy(metric, servers, chance, ties=lambda tied, _: tied[-1])

    assert rwgm.match(Instance(Line(), [0, 2], [1]), Last(), seed=0) == (1,)


def test_compare_takes_a_list_or_one_algorithm():
    standings = rwgm.compare(GAME, ["greedy", rwgm.Robust(t=2), rwgm.Guarded], runs=2)
    assert [standing.name for standing in standings] == ["greedy", "Robust(t=2)", "Guarded"]
    assert [standing.mean_cost for standing in rwgm.compare(GAME, "greedy")] == [2]


def test_a_coin_with_fractional_weights_is_fair():
    class Coin:
        def __init__(self, metric, servers, chance):
            self.serve = lambda _: chance.weighted([Fraction(1, 2), Fraction(1, 2)])

    game = Instance(Line(), [0, 10], [1])
    assert rwgm.expected_cost(game, Coin) == 5
    assert 4 < rwgm.compare(game, [Coin], runs=200, seed=1)[0].mean_cost < 6


def test_fractions_of_numpys_integers_give_the_same_optimum():
    def optimum(whole):
        servers = (24274011, 1604461), (3000000019, 4000000007)
        requests = (5000000029, 6000000001), (7000000001, 900000011)
        sides = ([Fraction(whole(a), whole(b)) for a, b in side] for side in (servers, requests))
        return rwgm.optimum(Instance(Line(), *sides))

    assert 7 < optimum(np.int64) == optimum(int) < 8


STARTED = rwgm.Greedy(Line(), [0], Chance.seeded(0))


@pytest.mark.parametrize(
    ("call", "shown"),
    [
        (lambda: rwgm.expected_cost("examples/tree.json"), "rwgm.read_instance(path)"),
        (lambda: rwgm.optimum([[0], [1]]), "rwgm.Instance(metric, servers, requests)"),
        (lambda: rwgm.match("greedy", GAME, seed=0), "rwgm.Instance("),
        (lambda: rwgm.solve_game(None), "rwgm.Instance("),
        (lambda: rwgm.cost((0, 1), GAME), "rwgm.Instance("),
        (lambda: rwgm.cost(GAME, 3), "a server's number for each request"),
        (lambda: rwgm.expected_cost(GAME, 7), "takes (metric, servers, chance)"),
        (lambda: rwgm.expected_cost(GAME, lambda request: 0), "takes (metric, servers, chance)"),
        (lambda: rwgm.expected_cost(GAME, STARTED), "already started"),
        (lambda: rwgm.expected_cost(GAME, lambda *_: 0), "an object with serve"),
        (lambda: rwgm.Robust(2), "Robust(t=…)"),
        (lambda: rwgm.Embedded(rwgm.MNP), "Embedded(rule=…)"),
        (lambda: rwgm.Embedded(lamda=2), "did you mean lam?"),
        (lambda: rwgm.Greedy(method="fast"), "give it to match"),
        (lambda: rwgm.Greedy(Line(), [0]), "Greedy(metric, servers, chance)"),
        (lambda: rwgm.Embedded(ties="lowest"), "rwgm.lowest"),
        (lambda: rwgm.play(TREE, rwgm.RWGM, 0), "rwgm.Chance.seeded(seed)"),
        (lambda: rwgm.Chance(0), "Chance.seeded(0)"),
        (lambda: Instance(Line, [0], [0]), "Line()"),
        (lambda: Instance("line", [0], [0]), "Line()"),
        (lambda: rwgm.HST(2, 1.5), "height: it must be a whole number"),
        (lambda: rwgm.compare(GAME, runs="3"), "runs: it must be a whole number"),
        (lambda: rwgm.compare(GAME, [rwgm.Guarded(), rwgm.Guarded(c=1)]), "two are called"),
    ],
)
def test_a_wrong_argument_is_shown_the_right_call(call, shown):
    with pytest.raises(rwgm.InputError) as refusal:
        call()
    assert shown in str(refusal.value)
