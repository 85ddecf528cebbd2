"""Theorem 1's algorithm, judged on the tree that it reveals."""

import json
import shlex
import sys

import pytest

from helpers import EXAMPLES, ROOT, content
from rwgm_check.oracle.fault import Fault
from rwgm_check.oracle.protocol.revealed_tree import read_tree

FRT = [sys.executable, ROOT / "tests/programs/frt.py"]
LOPSIDED = json.dumps(content("line", [0, 20, 20, 23, 24], [1, 1, 21.5]))


@pytest.mark.subprocess
class TestPrograms:
    @pytest.mark.slow
    @pytest.mark.parametrize(
        ("algorithm", "habits", "exact"),
        [
            ("rwgm", "", 1),
            ("rwgm", "own", 0),
            ("rwgm", "seeded", 0),
            ("mnp", "ProportionalDescent", 1),
            ("bbgn", "Levels", 1),
        ],
    )
    def test_a_right_one_passes(self, oracle, algorithm, habits, exact):
        flags = "--algorithm", algorithm, "--bias=14", "--replay", LOPSIDED
        found = oracle(*flags, "--", *FRT, *habits.split()).json
        assert (found["verdict"], found["exact_cases"]) == ("pass", exact), found
        assert "Theorem 1" in found["reason"]

    @pytest.mark.parametrize(
        ("habits", "reason"),
        [
            ("short", "domination fails"),
            ("unused", "not among its nearest"),
            ("LocalServerPassedOver", "is nearer; in its tree"),
            ("ProportionalDescent", "in one such game it went via server"),
            ("own ProportionalDescent", "the distribution is off"),
            ("secretive", 'expected "tree": an object'),
        ],
    )
    @pytest.mark.slow
    def test_each_mistake_is_found_by_the_built_in_cases(self, cli, oracle, habits, reason):
        found = oracle("--bias=8", "--", *FRT, *habits.split()).json
        assert reason in found["reason"], found
        assert reason in cli(*shlex.split(found["replay"])[1:]).out

    @pytest.mark.parametrize(("program", "file"), [("speak", "line"), ("frt", "star")])
    def test_a_metric_that_the_program_does_not_embed_is_refused(self, oracle, program, file):
        command = sys.executable, ROOT / f"tests/programs/{program}.py", "Right"
        run = oracle("--instance", EXAMPLES / f"{file}.json", "--", *command)
        assert run.status == 2
        assert f"{file}.json: this needs an HST" in run.err


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lambda": 1}, "lambda: λ must be greater than 1"),
        ({"unit": 0}, "unit: it must be positive"),
        ({"unit": float("nan")}, "unit: nan is not a finite number"),
        ({"leaves": [[0]]}, "each of the 2 servers"),
        ({"leaves": [[0], [1, 0]]}, "the same depth"),
        ({"leaves": [[0], [[1]]]}, "a label is"),
    ],
)
def test_a_bad_tree_is_named_with_its_cause(change, cause):
    tree = {"lambda": "5/2", "unit": 0.5, "leaves": [["b"], ["a"]]}
    assert read_tree(tree, 2) == (2.5, 0.5, ((0,), (1,)))
    with pytest.raises(Fault, match=cause):
        read_tree(tree | change, 2)
