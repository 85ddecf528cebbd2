from fractions import Fraction

import pytest

import rwgm
from helpers import EXAMPLES, content
from rwgm import Instance, Line, families
from rwgm.adversary import linear
from rwgm.adversary.randomized import adversary_bound, best_randomized, strategy_ratio
from rwgm.adversary.rules import Game


@pytest.mark.parametrize(
    ("k", "values"), [(1, "1 1 1"), (2, "3 2 3"), (3, "5 8/3 4"), (4, "7 19/6 14/3")]
)
def test_the_star(cli, file, k, values):
    edges = [["centre", leaf, 1] for leaf in range(k)]
    found = cli("game", file(content("graph", list(range(k)), edges=edges)), "--json").json
    assert [
        found[key] for key in ("best_deterministic", "best_randomized", "worst_ratio")
    ] == values.split()
    worst = Instance(rwgm.Graph(edges), range(k), found["worst_requests"])
    assert rwgm.expected_cost(worst) / rwgm.optimum(worst) == Fraction(found["worst_ratio"])
    assert sum(Fraction(draw["probability"]) for draw in found["adversary"]) == 1


def test_two_servers_on_the_line_worked_by_hand(cli, file):
    # A request a and b away from two servers gives the ratio (a + b)² / (a² + b²).
    found = cli("game", file(content("line", [0, 3], [1])), "--json", "--algorithm", "greedy").json
    assert [found[key] for key in ("best_deterministic", "best_randomized", "worst_ratio")] == [
        "2",
        "9/5",
        "2",
    ]


def test_the_adversary_may_request_any_row_of_a_table(cli, file):
    table = [[0, 2, 1], [2, 0, 1], [1, 1, 0]]
    assert (
        cli("game", file(content("matrix", [0, 1], distances=table)), "--json").json[
            "best_deterministic"
        ]
        == "3"
    )


def test_a_game_in_which_nothing_costs_anything(cli, file):
    path = file(content("line", [4, 4]))
    found = cli("game", path, "--json").json
    assert (found["best_deterministic"], found["best_randomized"], found["worst_ratio"]) == (
        None,
    ) * 3
    assert "every optimum is 0" in cli("game", path).out


def test_neither_certificate_can_be_fooled():
    game = Game(families.star(2))
    assert strategy_ratio(game, {}) == (True, 0)  # drawing blindly pays when the optimum is 0
    value = best_randomized(game)
    timid = {move: p for move, p in value.strategy.items() if move[0] != (2,) or move[2] == 0}
    assert strategy_ratio(game, timid) == (False, 3)
    assert adversary_bound(game, {(2, 0): Fraction(1)}) == 1
    assert adversary_bound(game, {(0, 1): Fraction(1)}) == 0


@pytest.mark.parametrize("off", ["_from_floats", "_from_z3"])
@pytest.mark.parametrize(
    ("instance", "ratio"),
    [(families.star(3), "8/3"), (rwgm.read_instance(EXAMPLES / "tree.json"), None)],
)
def test_either_solver_is_enough(monkeypatch, off, instance, ratio):
    if ratio is None:
        instance = Instance(instance.metric, instance.servers[1:], instance.requests[:1])
        ratio = best_randomized(Game(instance)).ratio
    monkeypatch.setattr(linear, off, lambda *_: [])
    assert best_randomized(Game(instance)).ratio == Fraction(ratio)


def test_a_wrong_candidate_is_not_believed(monkeypatch):
    monkeypatch.setattr("rwgm.adversary.randomized.candidates", lambda *_: [({}, {})])
    with pytest.raises(rwgm.LimitError, match="no exact solution"):
        best_randomized(Game(families.star(2)))


def test_distances_that_floats_cannot_tell_apart():
    a, b = 2**53, 2**53 + 1
    assert best_randomized(Game(Instance(Line(), [-a, b], [0]))).ratio == Fraction(
        (a + b) ** 2, a**2 + b**2
    )


def test_a_large_game_is_refused_at_once(cli, file):
    run = cli("game", file(content("line", list(range(40)))))
    assert run.status == 2
    assert "--max-size" in run.err
    assert [
        cli("game", EXAMPLES / "star.json", "--max-size", size).status for size in (511, 512)
    ] == [2, 0]


def test_both_solvers_minimize_the_first_variable():
    one = Fraction(1)
    solutions = list(linear.candidates([({0: one, 1: one}, 3 * one), ({1: one, 2: one}, one)], 3))
    assert {(x[0], y[0], y[1]) for x, y in solutions} == {(2, 1, -1)}
    x, _ = list(linear.candidates([({0: one, 1: one}, one)], 2))[-1]
    assert x == {0: 0, 1: 1}
