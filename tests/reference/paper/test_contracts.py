"""A wrong implementation breaks the reference's contracts."""

import inspect
from dataclasses import replace
from fractions import Fraction
from types import SimpleNamespace

import pytest
from icontract import ViolationError

import rwgm
from helpers import tree, uniform
from rwgm import HST, Chance, Embedding, Line
from rwgm.exact.budget import Budget
from rwgm.exact.logarithm import enclose_log
from rwgm.fast.expectation.tree_law import embedding_law
from rwgm.fast.optimum.augmenting_paths import fast_solve, is_certified
from rwgm.paper.algorithm import RWGM
from rwgm.paper.discretization import g, nearest_among
from rwgm.paper.embedding import embed
from rwgm.paper.expectation import enumerated_pairs, matching_law
from rwgm.paper.greedy import Greedy
from rwgm.paper.hst import default_lambda, level, turning_point
from rwgm.paper.online import play
from rwgm.paper.optimum import Assignment, cheapest_matching, solve
from rwgm.paper.partners import delta, ordering, partners, values, weights
from rwgm.paper.pruning import prune
from rwgm.paper.random_tree import draw_beta, pieces
from rwgm.paper.step import climb, evenly, pick_a_leaf, step
from rwgm.paper.trace import retrace
from rwgm.paper.turns import (
    mean_turns,
    optimal_turns,
    tau_from_counts,
    tau_of,
)

GAME, PLAIN = tree("00 01 10", "02 10"), uniform("abc", "xa")
STEP = {"free": {(0, 0): 0, (0, 1): 1, (1, 0): 2}, "request": (0, 0), "chance": Chance.seeded(0)}
COUNTS = {"servers": {(0,): 1, (1,): 1}, "requests": {(0,): 2}}
POINTS = {"metric": Line(), "points": [0, 8, 0], "lam": 2, "order": [0, 1], "beta": 1}
COSTS = {"costs": [[1, 2, 9], [1, 5, 9]]}


PAIR, RUN = {"a": (0, 1, 0), "b": (0, 2, 0)}, {"instance": PLAIN, "algorithm": RWGM}
CLIMB = {"free": STEP["free"], "request": (0, 0)}
PICK = {"free": STEP["free"], "vertex": (0,), "chance": STEP["chance"], "descent": evenly}
TIE = {"metric": Line(), "servers": [-1, 1, 5], "among": [0, 1, 2], "request": 0}


def started(algorithm):
    return {"self": algorithm(PLAIN.metric, PLAIN.servers, STEP["chance"]), "request": "a"}


def embedding(unit, *leaves):
    return Embedding(HST(2, 1), Fraction(unit), leaves)


MISTAKES = {
    "a used server": (step, STEP, (0, 0)),
    "a server that is not nearest": (step, STEP, (1, 0)),
    "g not nearest": (
        g,
        {"metric": Line(), "servers": [0, 3], "request": 2, "chance": STEP["chance"]},
        0,
    ),
    "τ without the children taken off": (tau_from_counts, COUNTS, {(0,): 1, (): 2}),
    "τ that turns too high": (tau_from_counts, COUNTS, {(): 2}),
    "a pair with no turning point": (tau_of, {"instance": GAME, "matching": (0, 2)}, {(0,): 1}),
    "a greedy assignment": (solve, COSTS, Assignment((0, 1), (1, 5), (0, 0, 0))),
    "prices below the cost": (solve, COSTS, Assignment((0, 1), (1, 1), (0, 0, 0))),
    "a column used twice": (solve, COSTS, Assignment((0, 0), (1, 1), (0, 0, 0))),
    "a spare server that is paid": (solve, COSTS, Assignment((0, 1), (1, 1), (0, 0, 4))),
    "a tree that shrinks a distance": (embed, POINTS, embedding(3, (0,), (1,), (0,))),
    "equal points parted": (embed, POINTS, embedding(8, (0,), (1,), (2,))),
    "leaves of two depths": (embed, POINTS, embedding(8, (0,), (1, 0), (0,))),
    "a tree left unpruned": (prune, {"instance": GAME}, GAME),
    "multiplicities lost": (prune, {"instance": GAME}, tree("0 1", "0 1")),
    "uneven leaves": (level, {"leaves": [[0], [1, 0]]}, {(0,): (0,), (1, 0): (1, 0)}),
    "dummies on top": (level, {"leaves": [[1], [2, 0]]}, {(1,): (0, 1), (2, 0): (2, 0)}),
    "v counts the request itself": (values, {"instance": PLAIN}, [2, 0]),
    "a partner missed": (partners, {"instance": PLAIN}, {}),
    "spare servers left out": (ordering, {"instance": PLAIN}, [("r", 0), ("r", 1), ("s", 0)]),
    "λ rounded down": (default_lambda.__wrapped__, {"n": 2}, Fraction(3)),
    "λ too large": (default_lambda.__wrapped__, {"n": 1}, Fraction(3)),
    "an empty enclosure": (enclose_log.__wrapped__, {"n": 2, "base": "e", "digits": 5}, (1, 1)),
    "β = λ": (draw_beta, {"lam": Fraction(2), "chance": STEP["chance"], "spread": 1}, 2),
    "a tree lost": (
        embedding_law,
        {"metric": Line(), "points": [0, 1], "lam": Fraction(2)},
        {0: Fraction(1, 2)},
    ),
    "a run counted twice": (
        matching_law,
        {"instance": GAME, "algorithm": RWGM, "budget": Budget()},
        {(): 2},
    ),
    "turns lost": (mean_turns, {"instance": PLAIN, "pairs": {(0, 0): 1, (1, 1): 1}}, (0, 1)),
    "a turning point below the fork": (turning_point, PAIR, (0, 1)),
    "a turning point above the fork": (turning_point, PAIR, ()),
    "weights that do not grow": (HST._turn_costs.func, {"self": HST(3, 2)}, [0, 2, 4]),
    "MNP's odds": (evenly, {"free": STEP["free"], "vertex": ()}, {(0,): 1, (1,): 2}),
    "an empty child": (evenly, {"free": STEP["free"], "vertex": (0,)}, {(0, 0): 1, (0, 1): 1}),
    "the first child only": (evenly, {"free": STEP["free"], "vertex": ()}, {(0,): 1}),
    "a climb too far": (climb, CLIMB, ()),
    "a climb too short": (climb, CLIMB, (0, 0)),
    "a leaf from elsewhere": (pick_a_leaf, PICK, (1, 0)),
    "an empty leaf": (pick_a_leaf, PICK, (0, 0)),
    "a descent that stops": (pick_a_leaf, PICK, (0,)),
    "a trace with a gap": (
        retrace,
        CLIMB | {"leaf": (0, 1), "server": 0, "descent": evenly},
        rwgm.Trace(((0, 0), (0,)), (), 0, ()),
    ),
    "another server than the one used up": (RWGM.serve, started(RWGM), 1),
    "greedy passes over its own point": (Greedy.serve, started(Greedy), 1),
    "a tie left out": (nearest_among, TIE, [0]),
    "a far server among the nearest": (nearest_among, TIE, [0, 1, 2]),
    "a server used twice": (play, RUN | {"chance": STEP["chance"]}, (0, 0)),
    "matching in order": (cheapest_matching, {"instance": PLAIN}, (0, 1)),
    "a request unserved": (enumerated_pairs, RUN | {"budget": Budget()}, {(0, 0): 1}),
    "δ without multiplicities": (delta, {"instance": uniform("ab", "aa")}, 0),
    "a weight for a partner": (weights, {"instance": PLAIN}, [Fraction(11, 6), Fraction(3, 2)]),
    "the wrong partner": (partners, {"instance": PLAIN}, {1: 1}),
    "a partner that comes first": (
        ordering,
        {"instance": PLAIN},
        [("r", 0), ("s", 0), ("r", 1), ("s", 1), ("s", 2)],
    ),
    "τ_M at the root": (tau_of, {"instance": GAME, "matching": (0, 2)}, {(): 2}),
    "an optimum that turns high": (optimal_turns, {"instance": GAME}, (1, 0, 1)),
    "pruned at the top": (prune, {"instance": GAME}, tree("0 1 0", "2 0")),
    "one long piece": (pieces, {"lam": Fraction(3)}, [(1, 3)]),
}


def accepts(function, arguments, result):
    before = SimpleNamespace(unused={0, 1, 2}, free={0, 1, 2})
    known = arguments | {"result": result, "OLD": before}
    conditions = [contract.condition for contract in function.__postconditions__]
    return all(c(*(known[name] for name in inspect.signature(c).parameters)) for c in conditions)


@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_contract_tells_right_from_wrong(mistake):
    function, arguments, wrong = MISTAKES[mistake]
    assert accepts(function, arguments, function(*arguments.values()))
    assert not accepts(function, arguments, wrong)


@pytest.mark.parametrize(
    "call",
    [
        lambda: tau_from_counts({(0,): -1}, {}),
        lambda: tau_of(GAME, (0, 0)),
        lambda: step({(0,): 0}, (0,), STEP["chance"]),
        lambda: g(Line(), [], 0, STEP["chance"]),
        lambda: solve([[1], [2]]),
        lambda: solve([[1, 2], [1, 2, 3]]),
        lambda: prune(prune(PLAIN)),
        lambda: partners(uniform("aa", "")),
        lambda: enclose_log(1, "e", 5),
    ],
)
def test_preconditions_refuse(call):
    with pytest.raises(ViolationError):
        call()


def test_domination_allows_equality():
    assert accepts(embed, POINTS, embedding(4, (0,), (1,), (0,)))
    assert not accepts(embed, POINTS, replace(embedding(4, (0,), (1,), (0,)), unit=0))


@pytest.mark.parametrize("damage", ["swap", "twice", "infeasible", "paid"])
def test_the_fast_certificate_can_fail(damage):
    kept = fast_solve(rwgm.Instance(Line(), [0, 10, 99], [1, 9]))
    assert is_certified(kept)
    if damage == "swap":
        kept.server_of.reverse()
    elif damage == "twice":
        kept.server_of[1], kept.rows[1] = 0, kept.rows[0]
    elif damage == "infeasible":
        kept.request_prices[:2] += (1, -1)
    else:
        kept.server_prices[2], kept.request_prices[0] = 1, kept.request_prices[0] - 1
    assert not is_certified(kept)
