"""Long numbers pass through z3 whole, and Ctrl-C is not taken for a timeout."""

import subprocess
import sys
from fractions import Fraction
from itertools import combinations

import pytest
import z3

from helpers import content
from rwgm import HST
from rwgm.exact.numbers import written
from rwgm.z3_support import check, from_z3, to_z3

LONG = 10**5000 + 1
# The signal is repeated, and Python ignores it, so only z3 notices it, however late it starts.
INTERRUPTED = """
import os, runpy, signal, sys, threading, time, z3
from rwgm.z3_support import check
sys.path[:0] = sys.argv[3:]
solver = runpy.run_path(sys.argv[1])["pigeonhole"](getattr(z3, sys.argv[2]))
signal.signal(signal.SIGINT, lambda *_: None)
def press():
    while True:
        time.sleep(0.2)
        os.kill(os.getpid(), signal.SIGINT)
threading.Thread(target=press, daemon=True).start()
try:
    print(check(solver, seconds=60))
except KeyboardInterrupt:
    print("interrupted")
"""


def pigeonhole(kind, holes=15):
    """A solver that would need hours to see that one pigeon too many does not fit."""
    solver = kind()
    pigeons = [z3.BoolVector(f"pigeon{k}", holes) for k in range(holes + 1)]
    solver.add(*map(z3.Or, pigeons))
    for hole in zip(*pigeons, strict=True):
        solver.add(*(z3.Not(z3.And(a, b)) for a, b in combinations(hole, 2)))
    return solver


@pytest.mark.parametrize(
    "value",
    [0, -7, Fraction(-2, 3), LONG, Fraction(-LONG, 3), Fraction(3, LONG)],
    ids=["zero", "whole", "fraction", "long", "long numerator", "long denominator"],
)
def test_a_number_comes_back_from_a_model_unchanged(value):
    solver, x = z3.Solver(), z3.Real("x")
    solver.add(x == to_z3(value))
    assert check(solver) == z3.sat
    assert from_z3(solver.model()[x]) == value


@pytest.mark.parametrize("kind", [z3.Solver, z3.Optimize])
def test_a_timeout_is_unknown(kind):
    assert check(pigeonhole(kind), seconds=0.05) == z3.unknown


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize("kind", ["Solver", "Optimize"])
def test_ctrl_c_is_raised(kind):
    command = [sys.executable, "-c", INTERRUPTED, __file__, kind, *sys.path]
    run = subprocess.run(command, capture_output=True, text=True, check=False)
    assert run.stdout == "interrupted\n", run.stderr


def test_a_game_whose_distances_have_thousands_of_digits_is_solved(cli, file):
    servers, far = [(0, 0, 0), (0, 0, 1)], (1, 0, 0)
    path = file(content("hst", servers, [far], **{"lambda": "1e3000"}))
    # The far request takes either server. Half of the time, the next one comes at that server.
    distance = HST(10**3000, 3).distance
    ratio = 1 + distance(*servers) / distance(far, servers[0]) / 2
    assert cli("game", path, "--json").json["best_randomized"] == written(ratio)
    text = cli("game", path)
    assert (text.status, text.err) == (0, "")
    assert "best randomized ratio" in text.out
