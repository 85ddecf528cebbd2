import json
import shlex
import sys
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest

from helpers import ROOT, content
from rwgm import Chance
from rwgm_check.oracle.embeddings import point_sets, tree_checks
from rwgm_check.oracle.embeddings.embedding_check import TREES_PER_LARGE_SET
from rwgm_check.oracle.embeddings.stretch import StretchTest
from rwgm_specs.embedding_theorem import alpha

SPEAK = [sys.executable, ROOT / "tests/programs/speak.py"]
FRT = [sys.executable, ROOT / "tests/programs/frt.py"]
ROADS = content("graph", [*"abcd"], edges=[[*"ab", 1], [*"bc", "0.5"], [*"cd", 4], [*"de", 1]])
TABLE = content("matrix", [0, 1, 2], distances=[[0, 1, 2], [1, 0, 2], [2, 2, 0]])


@pytest.mark.subprocess
class TestPrograms:
    @pytest.mark.slow
    @pytest.mark.parametrize(
        ("name", "flags", "verdict", "reason"),
        [
            ("star", [], "pass", "tree metrics that dominate"),
            ("star", ["--max-stretch=2"], "wrong", "past --max-stretch"),
            ("star", ["--lambda=2"], "wrong", "past α"),
            ("shrinks", [], "wrong", "domination fails"),
            ("shrinks", ["--tolerance=0.02"], "pass", "tolerance of 0.02"),
            ("no-tree", [], "wrong", "four-point condition"),
            ("no-tree", ["--lambda=2"], "wrong", "not an ultrametric"),
            ("diagonal", [], "wrong", "diagonal is not zero"),
            ("lopsided", [], "wrong", "not symmetric"),
            ("not-a-number", [], "wrong", "not a finite number"),
            ("ragged", [], "protocol-error", "rows of 1 numbers"),
        ],
    )
    def test_verdicts(self, cli, oracle, name, flags, verdict, reason):
        found = oracle("--embedding", *flags, "--", *SPEAK, name).json
        assert (found["verdict"], reason in found["reason"]) == (verdict, True), found
        if verdict != "pass":
            assert cli(*shlex.split(found["replay"])[1:]).status == 1

    @pytest.mark.slow
    def test_a_right_one_meets_theorem_8_on_tables_and_graphs_too(self, oracle, file):
        files = [f"--instance={file(x, x['metric']['type'])}" for x in (ROADS, TABLE)]
        found = oracle("--embedding", "--lambda=4", *files, "--", *FRT, "own").json
        assert (found["verdict"], found["warnings"], found["false_alarm"]) == ("pass", [], 1e-6)
        built_in = len(point_sets.small_sets(Chance.seeded(0))) + 2  # with the line and the cycle
        assert f"on {built_in + len(files)} cases" in found["reason"]
        assert "at λ = 4 is 54.21 for the largest set" in found["reason"]  # 32·H₉₀/3

    def test_a_fixed_tree_is_caught_where_only_a_large_set_shows_it(self, oracle, monkeypatch):
        monkeypatch.setattr("rwgm_check.oracle.embeddings.embedding_check.SHRINK_WORK", 0)
        monkeypatch.setattr(point_sets, "small_sets", lambda _: [])
        found = oracle("--embedding", "--lambda=4", "--", *FRT, "own", "fixed-when-large").json
        assert "for 90 points at λ = 4" in found["reason"]

    @pytest.mark.parametrize(
        ("program", "warnings"),
        [
            ([*SPEAK, "star"], ["never varied", "stretch is huge"]),
            ([*FRT, "chain"], ["never varied", "no HSTs"]),
            ([*FRT, "own"], []),
        ],
    )
    def test_a_pass_says_what_is_useless(self, oracle, program, warnings):
        case = json.dumps(content("euclidean", [[0, 0], [1, 0], [5000, 0]]))
        found = oracle("--embedding", "--replay", case, "--", *program).json
        assert found["verdict"] == "pass"
        for part, warning in zip(warnings, found["warnings"], strict=True):
            assert part in warning
            assert warning in found["reason"]

    def test_a_bad_trees_seed_is_given(self, oracle):
        liar = """if True:
            import json, sys
            for m in map(json.loads, sys.stdin):
                table = [[m.get("seed")]]
                hello = {"protocol": 1, "name": "liar", "randomness": "own"}
                print(json.dumps(hello | {"distances": table}), flush=True)"""
        reason = oracle("--embedding", "--", sys.executable, "-c", liar).json["reason"]
        assert float(reason.split()[-1]) == pytest.approx(float(reason.split()[8]), rel=1e-5)

    def test_a_fault_on_a_graph_is_shrunk_to_a_table(self, cli, oracle):
        found = oracle("--embedding", "--replay", json.dumps(ROADS), "--", *SPEAK, "shrinks").json
        table = {"type": "matrix", "distances": [["0", "4"], ["4", "0"]], "labels": [*"cd"]}
        assert found["counterexample"]["metric"] == table
        assert "domination fails" in cli(*shlex.split(found["replay"])[1:]).out

    def test_keep_going_finds_what_a_degenerate_case_hid(self, cli, oracle):
        program = "--", *FRT, "own", "brittle", "short"
        first = oracle("--embedding", *program).json
        assert (first["verdict"], "faults" in first) == ("crashed", False)
        assert "--keep-going" in first["hint"]
        run = oracle("--embedding", "--keep-going", *program)
        faults = run.json["faults"]
        found = [(x["verdict"], len(x["counterexample"]["servers"])) for x in faults]
        assert (run.status, found) == (1, [("crashed", 1), ("wrong", 2)])
        assert "domination fails" in cli(*shlex.split(faults[1]["replay"])[1:]).out

    def test_a_pass_lists_no_faults(self, oracle):
        flags = "--embedding", "--keep-going", "--replay", json.dumps(TABLE)
        assert oracle(*flags, "--", *SPEAK, "star").json["faults"] == []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--lambda=2"], 'needs "embeds": true'),
        (["--embedding", "--lambda=1"], "λ must be greater than 1"),
        (["--embedding", "--replay", json.dumps(content("line", [0] * 101))], "up to 100 servers"),
        (["--embedding", "--replay", json.dumps(content("line", [0, "1e400"]))], "below 1e100"),
    ],
)
def test_bad_input(oracle, flags, cause):
    run = oracle(*flags, "--", *SPEAK, "star")
    assert (run.status, cause in run.err) == (2, True), run.err


def test_the_quick_check_of_an_ultrametric_agrees_with_all_triangles():
    generator = np.random.default_rng(0)
    seen = set()
    for _ in range(400):
        upper = np.triu(generator.choice([1.0, 2, 3], (5, 5), p=[0.1, 0.1, 0.8]), 1)
        d = upper + upper.T
        is_ultrametric = all(
            d[i, j] <= max(d[i, k], d[k, j]) for i, j, k in permutations(range(5), 3)
        )
        assert (tree_checks.ultrametric_violation(d, 1) is None) == is_ultrametric
        seen.add(is_ultrametric)
    assert seen == {True, False}


@pytest.mark.parametrize("lam", [Fraction(3, 2), *map(Fraction, (2, 4, 13, 50))])
def test_the_long_line_refutes_the_best_fixed_ultrametric(lam):
    n = len(point_sets.line_and_cycle(lam)[0])
    d = abs(np.arange(n)[:, None] - np.arange(n)).astype(float)
    tree = d.copy()
    tree[0, 1] = n - 1  # every dominating ultrametric does so to some two neighbours
    test = StretchTest(d, float(alpha(n, lam)), set_count=30)
    assert any(test.add_tree(tree) for _ in range(TREES_PER_LARGE_SET))


@pytest.mark.parametrize(("mean", "least", "most"), [(10, 0, 20), (40, 150, 200)])
def test_a_rare_huge_stretch_is_judged_by_its_mean(monkeypatch, mean, least, most):
    """At a rate of false alarms that is high enough to count: 20 in 200."""
    monkeypatch.setattr("rwgm_check.oracle.embeddings.stretch.FALSE_ALARM", 0.1)
    generator = np.random.default_rng(0)
    d = 1 - np.eye(2)
    alarms = 0
    for _ in range(200):
        test = StretchTest(d, alpha=10, set_count=1)
        stretches = generator.choice([1, 1 + 10 * (mean - 1)], 100, p=[0.9, 0.1])
        alarms += any(test.add_tree(d * x) for x in stretches)
    assert least <= alarms <= most
