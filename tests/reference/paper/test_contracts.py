"""A wrong implementation breaks the reference's contracts."""

import inspect
from dataclasses import replace
from fractions import Fraction

import pytest
from icontract import ViolationError

import rwgm
from helpers import tree, uniform
from rwgm import HST, Chance, Embedding, Line
from rwgm.exact.logarithm import enclose_log
from rwgm.fast.assignment import fast_solve, is_certified
from rwgm.fast.tree_law import embedding_law
from rwgm.paper.discretization import g
from rwgm.paper.expectation import matching_law
from rwgm.paper.hst import default_lambda
from rwgm.paper.optimum import Assignment, solve
from rwgm.paper.partners import ordering, partners, values
from rwgm.paper.pruning import prune
from rwgm.paper.random_tree import draw_beta
from rwgm.paper.step import step
from rwgm.paper.turns import cost_polynomial, mean_turns, tau_from_counts, tau_of

GAME, PLAIN = tree("00 01 10", "02 10"), uniform("abc", "xa")
STEP = {"free": {(0, 0): 0, (0, 1): 1, (1, 0): 2}, "request": (0, 0), "chance": Chance.seeded(0)}
COUNTS = {"servers": {(0,): 1, (1,): 1}, "requests": {(0,): 2}}
POINTS = {"metric": Line(), "points": [0, 8, 0], "lam": 2, "order": [0, 1], "beta": 1}
COSTS = {"costs": [[1, 2, 9], [1, 5, 9]]}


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
    "a tree that shrinks a distance": (rwgm.embed, POINTS, embedding(3, (0,), (1,), (0,))),
    "equal points parted": (rwgm.embed, POINTS, embedding(8, (0,), (1,), (2,))),
    "leaves of two depths": (rwgm.embed, POINTS, embedding(8, (0,), (1, 0), (0,))),
    "a tree left unpruned": (prune, {"instance": GAME}, GAME),
    "multiplicities lost": (prune, {"instance": GAME}, tree("0 1", "0 1")),
    "uneven leaves": (rwgm.level, {"leaves": [[0], [1, 0]]}, {(0,): (0,), (1, 0): (1, 0)}),
    "dummies on top": (rwgm.level, {"leaves": [[1], [2, 0]]}, {(1,): (0, 1), (2, 0): (2, 0)}),
    "v counts the request itself": (values, {"instance": PLAIN}, [2, 0]),
    "a partner missed": (partners, {"instance": PLAIN}, {}),
    "spare servers left out": (ordering, {"instance": PLAIN}, [("r", 0), ("r", 1), ("s", 0)]),
    "H one term short": (rwgm.harmonic.__wrapped__, {"m": 1}, Fraction(0)),
    "H as a count": (rwgm.harmonic.__wrapped__, {"m": 4}, Fraction(4)),
    "λ rounded down": (default_lambda, {"n": 2}, Fraction(3)),
    "λ too large": (default_lambda, {"n": 1}, Fraction(3)),
    "an empty enclosure": (enclose_log.__wrapped__, {"n": 2, "base": "e", "digits": 5}, (1, 1)),
    "β = λ": (draw_beta, {"lam": Fraction(2), "chance": STEP["chance"], "spread": 1}, 2),
    "a tree lost": (
        embedding_law,
        {"metric": Line(), "points": [0, 1], "lam": Fraction(2)},
        {0: Fraction(1, 2)},
    ),
    "a run counted twice": (
        matching_law,
        {"instance": GAME, "algorithm": rwgm.RWGM, "budget": rwgm.exact.chance.Budget()},
        {(): 2},
    ),
    "turns lost": (mean_turns, {"instance": PLAIN, "pairs": {(0, 0): 1, (1, 1): 1}}, (0, 1)),
    "a polynomial without the 2": (cost_polynomial, {"turns": [Fraction(0), Fraction(1)]}, (1,)),
}


def accepts(function, arguments, result):
    known = arguments | {"result": result}
    conditions = [contract.condition for contract in function.__postconditions__]
    return all(c(*(known[name] for name in inspect.signature(c).parameters)) for c in conditions)


@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_contract_tells_right_from_wrong(mistake):
    function, arguments, wrong = MISTAKES[mistake]
    assert accepts(function, arguments, function(**arguments))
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
    assert accepts(rwgm.embed, POINTS, embedding(4, (0,), (1,), (0,)))
    assert not accepts(rwgm.embed, POINTS, replace(embedding(4, (0,), (1,), (0,)), unit=0))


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
