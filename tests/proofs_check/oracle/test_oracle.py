import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from fractions import Fraction
from functools import partial
from math import comb

import pytest

import rwgm
from helpers import EXAMPLES, ROOT, content, tree
from programs import matchers
from rwgm.fast.matchers.trees import FastMNP
from rwgm.files.json.instance_file import from_json, to_json
from rwgm.paper.online import at_random
from rwgm_check.oracle import fault_log
from rwgm_check.oracle.cases import trees
from rwgm_check.oracle.distribution import statistics
from rwgm_check.oracle.distribution.enumeration import Enumerator
from rwgm_check.oracle.matcher_check import MatcherCheck
from rwgm_check.oracle.rules.move_checker import MoveChecker
from rwgm_check.testing import _PythonImplementation, assert_conforms

SPEAK = [sys.executable, ROOT / "tests/programs/speak.py"]
WRONG = matchers.Wrong.__subclasses__()
SMALL = json.dumps(to_json(tree("00 01 01 10", "20 10 00 01")))


@pytest.mark.parametrize("own", [False, True], ids=["oracle", "own"])
@pytest.mark.parametrize("wrong", WRONG)
@pytest.mark.slow
def test_every_wrong_matcher_is_caught_in_both_modes(wrong, own):
    subtle = wrong in (matchers.ThreePointsAmongSeven, matchers.ModuloBias)
    with pytest.raises(AssertionError, match=r"^wrong: "):
        assert_conforms(wrong, own_randomness=own, bias=3 if subtle else 12)


def test_the_docs_list_the_wrong_matchers():
    page = (ROOT / "docs/manual/testing.md").read_text("utf-8")
    assert all(f"| `{wrong.__name__}` | {wrong.__doc__} |" in page for wrong in WRONG)


@pytest.mark.parametrize("right", matchers.UNUSUAL_BUT_RIGHT)
def test_what_cannot_be_enumerated_is_sampled(right):
    check = MatcherCheck(
        _PythonImplementation(right, asks_for_draws=True), "rwgm", rwgm.Chance.seeded(0), 0.14
    )
    for case in tree("0 1", "2"), from_json(json.loads(SMALL)):
        check.check_case(case)
    assert (check.exact_cases, len(check.sampler.counts)) == (0, 2)


@pytest.mark.parametrize(
    ("implementation", "algorithm", "other"),
    [
        (FastMNP, "mnp", "rwgm"),
        (partial(rwgm.Greedy, ties=at_random), "greedy", "permutation"),
        (partial(rwgm.Permutation, ties=at_random), "permutation", "greedy"),
    ],
)
@pytest.mark.slow
def test_the_other_algorithms_pass_as_themselves_only(implementation, algorithm, other):
    assert_conforms(implementation, algorithm)
    with pytest.raises(AssertionError, match=r"^wrong: "):
        assert_conforms(implementation, other)


def test_keep_going_samples_on_past_a_wrong_probe():
    log = fault_log.FaultLog(keep_going=True)
    implementation = _PythonImplementation(matchers.FirstGreenChild, asks_for_draws=False)
    check = MatcherCheck(implementation, "rwgm", rwgm.Chance.seeded(0), 0.14, fault_log=log)
    check.sampler.run(trees.probes(), [])
    assert [*log.counts.values()] == [len(trees.probes())]


def test_an_exception_is_a_crash():
    with pytest.raises(
        AssertionError, match=r"(?s)^crashed: it raised ZeroDivisionError.*Traceback"
    ):
        assert_conforms(lambda *_: 1 / 0)


def test_the_stated_sensitivity_against_the_exact_binomial():
    n = statistics.games_to_catch(7, 0.12)
    p = Fraction(1, 7)
    biased = p + Fraction(12, 100)
    caught = [k for k in range(n + 1) if statistics.refutes(k, n, p)]

    def chance(q):
        return sum(comb(n, k) * q**k * (1 - q) ** (n - k) for k in caught)

    assert chance(p) <= Fraction(1, statistics.THRESHOLD)
    assert chance(biased) >= Fraction(99, 100)


@pytest.mark.slow
@pytest.mark.parametrize(("width", "off"), [(2, 0.12), (7, 0.12), (7, -0.12), (3, 0.2), (3, 0)])
def test_a_bias_is_ruled_out_once_in_a_hundred_at_most_and_a_right_coin_soon(width, off):
    """Follows the whole law of the count, with a look after every draw."""
    p = 1 / width + off
    going = [1.0]  # for each count, the probability of it with the bias not yet ruled out
    for n in range(1, 701):
        going = [a * (1 - p) + b * p for a, b in zip([*going, 0], [0, *going], strict=True)]
        going = [
            0 if statistics.rules_out(k, n, 1 / width, 0.12) else x for k, x in enumerate(going)
        ]
    if off:
        assert sum(going) >= 0.99
    else:
        assert sum(going) < 0.01


def test_wasteful_draws_end_the_enumeration_of_skippable_cases_only():
    implementation = _PythonImplementation(matchers.Halving, asks_for_draws=True)
    enumerator = Enumerator(implementation, rwgm.Chance.seeded(0), waste_allowance=10)
    checker = MoveChecker(tree("00 01 10", "20 20"), "rwgm")
    assert enumerator.proves_right(checker, skippable=True)
    before = implementation.messages
    assert (enumerator.proves_right(checker, skippable=True), implementation.messages - before) == (
        False,
        3,
    )
    assert enumerator.proves_right(checker, skippable=False)


@pytest.mark.subprocess
class TestPrograms:
    @pytest.fixture(params=["node", "cc"])
    def example(self, request, tmp_path):
        if not shutil.which(request.param):
            assert not os.environ.get("CI")
            pytest.skip(f"there is no {request.param}")
        if request.param == "node":
            return ["node", EXAMPLES / "oracle/rwgm.js"]
        flags = ["-std=c11", "-O2", "-Wall", "-Wextra", "-Werror", "-o", tmp_path / "rwgm-c"]
        subprocess.run(["cc", *flags, EXAMPLES / "oracle/rwgm.c"], check=True)
        return [tmp_path / "rwgm-c"]

    @pytest.mark.slow
    def test_the_examples_pass_in_both_modes(self, oracle, example):
        exact = oracle("--instance", EXAMPLES / "uniform.json", "--", *example).json
        assert (exact["verdict"], exact["sampled_cases"]) == ("pass", 0)
        assert exact["exact_cases"] > 1500
        assert ("went as in Theorem 1" in exact["reason"]) == (example[0] == "node")
        sampled = oracle("--bias=8", "--", *example, "--own").json
        assert (sampled["verdict"], 0.07 < sampled["smallest_bias"] <= 0.08) == ("pass", True)

    @pytest.mark.slow
    @pytest.mark.parametrize("mode", [[], ["own"]])
    def test_a_failure_is_shrunk_explained_and_replayed(self, cli, oracle, mode):
        run = oracle("--replay", SMALL, "--", *SPEAK, "ProportionalDescent", *mode)
        found = run.json
        assert (run.status, found["verdict"], "Pick-a-leaf" in found["step"]) == (1, "wrong", True)
        assert [len(found["counterexample"][side]) for side in ("servers", "requests")] == [3, 1]
        assert [p["expected"] for p in found["probabilities"]] == ["1/2", "1/2"]
        assert abs(max(Fraction(p["observed"]) for p in found["probabilities"]) - 2 / 3) < 0.1
        again = cli(*shlex.split(found["replay"])[1:])
        assert (again.status, "expected" in again.out) == (1, True)

    @pytest.mark.slow
    @pytest.mark.parametrize(
        ("habit", "verdict", "reason"),
        [
            ("crash", "crashed", "killed by signal 9"),
            ("exit", "crashed", "exited with status 3"),
            ("closes-output", "crashed", "closed its standard output"),
            ("hang", "timeout", "the program hangs"),
            ("no-newline", "timeout", "but no newline"),
            ("unflushed", "timeout", "flush after each line"),
            ("endless-draws", "timeout", "100,000 draws"),
            ("garbage", "protocol-error", "is garbage"),
            ("wrong-type", "protocol-error", 'expected "server": an integer'),
            ("empty-draw", "protocol-error", "at least 1"),
            ("endless-line", "protocol-error", "an endless line"),
            ("flood", "pass", "every move was legal"),
        ],
    )
    def test_bad_habits(self, oracle, monkeypatch, habit, verdict, reason):
        monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
        patience = 3 if habit in ("hang", "no-newline", "unflushed") else 60
        case = json.dumps(content("hst", [[0]], [[1]]))
        found = oracle(f"--timeout={patience}", "--replay", case, "--", *SPEAK, habit).json
        assert (found["verdict"], reason in found["reason"]) == (verdict, True), found
        if habit not in ("unflushed", "flood"):
            assert "last words" in found["stderr"]

    @pytest.mark.slow
    def test_progress_goes_to_standard_error_in_lines(self, oracle, monkeypatch):
        arguments = "--bias=14", "--replay", SMALL, "--", *SPEAK, "Right", "own"
        monkeypatch.setattr("rwgm_check.cli.oracle.SECONDS_BETWEEN_LINES", 1e9)
        assert oracle(*arguments).err == ""
        monkeypatch.setattr("rwgm_check.cli.oracle.SECONDS_BETWEEN_LINES", 0)
        run = oracle(*arguments)
        assert run.json["verdict"] == "pass"
        assert re.search(r"^Sampling: \d\d%, about \d+ s left", run.err, re.M)

    def test_a_programs_text_is_shown_as_text(self, cli):
        out = cli("oracle", "--", *SPEAK, "garbage").out
        assert "\x1b" not in out
        assert r"last words \x1b[31m[bold]" in out

    def test_no_shell_is_used(self, cli, tmp_path):
        run = cli("oracle", "--", f"touch {tmp_path}/made")
        assert (run.status, "cannot start" in run.err, [*tmp_path.iterdir()]) == (2, True, [])

    def test_keep_going_tells_illegal_moves_from_wrong_odds(self, oracle, file):
        odds, moves = tree("00 01 10", "10 10"), tree("000 010 100", "000 000")
        files = [f"--instance={file(to_json(x), f'{k}.json')}" for k, x in enumerate([odds, moves])]
        flags = "--keep-going", "--replay", json.dumps(to_json(odds)), *files
        faults = oracle(*flags, "--", *SPEAK, "VertexLeftGreen", "own").json["faults"]
        found = [(fault["reason"].split(":")[0], fault["cases"]) for fault in faults]
        assert found == [("the distribution is off", 2), ("illegal move", 1)]

    def test_keep_going_gives_up_on_a_program_that_never_answers(self, oracle, monkeypatch):
        monkeypatch.setitem(fault_log.GIVE_UP_AT, "crashed", 3)
        found = oracle("--keep-going", "--", *SPEAK, "exit").json
        assert [fault["cases"] for fault in found["faults"]] == [3]
        assert "stopped early" in found["hint"]
