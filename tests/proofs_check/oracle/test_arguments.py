"""Bad flags and arguments are refused, and never taken for a pass or for a failed check."""

import json
import math
import sys

import pytest

from helpers import ROOT, content, tree
from programs import matchers
from rwgm import InputError
from rwgm_check.testing import assert_conforms

SPEAK = [sys.executable, ROOT / "tests/programs/speak.py"]
JUST_OUT_OF_RANGE = {"bias": "15", "timeout": "0", "tolerance": "-1", "max-stretch": "0.5"}


@pytest.mark.parametrize("flag", JUST_OUT_OF_RANGE)
def test_a_number_out_of_range_is_refused_in_our_own_words(oracle, flag):
    for value in JUST_OUT_OF_RANGE[flag], "nan":
        run = oracle(f"--{flag}={value}", "--", *SPEAK, "shrinks")
        assert run.status == 2
        assert f"{flag}: it must be" in run.err
        assert f"not {float(value)}" in run.err


@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("flag", "status"),
    [("--max-stretch=1", 1), ("--max-stretch=inf", 0), ("--bias=0", 0), ("--tolerance=inf", 0)],
)
@pytest.mark.filterwarnings("ignore:invalid value")  # ∞ · 0, on the diagonal
def test_an_embedding_takes_no_limit_and_needs_no_bias(oracle, flag, status):
    case = json.dumps(content("line", [0, 1, 5]))
    run = oracle("--embedding", flag, "--replay", case, "--", *SPEAK, "star")
    assert run.status == status
    assert ("no tree can fail" in run.err) == ("tolerance" in flag)


@pytest.mark.parametrize("lam", ["1e400", "1." + "0" * 200 + "1"], ids=["huge", "near 1"])
def test_a_lambda_whose_alpha_overflows_is_refused(oracle, lam):
    run = oracle("--embedding", f"--lambda={lam}", "--", *SPEAK, "star")
    assert run.status == 2
    assert run.err.startswith("error: --lambda: λ is so large, or so near 1")


@pytest.mark.subprocess
def test_the_timeout_may_be_infinite(oracle):
    case = json.dumps(content("hst", [[0]], [[1]]))
    assert oracle("--timeout=inf", "--replay", case, "--", *SPEAK, "Right").status == 0


@pytest.mark.parametrize("bias", [math.nan, math.inf, -math.inf, 0.03, "3", None])
def test_assert_conforms_refuses_a_bias_out_of_range(bias):
    with pytest.raises(InputError, match=r"^bias: it must be from 0\.1 to 14"):
        assert_conforms(matchers.Right, bias=bias)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"implementation": "rwgm"}, "implementation: expected a class or a function, not 'rwgm'"),
        ({"implementation": matchers.Right(None, [], None)}, "expected a class or a function"),
        ({"implementation": lambda servers: None}, "implementation: it must take three arguments"),
        ({"algorithm": "RWGM"}, "not 'RWGM' (did you mean rwgm?)"),
        ({"algorithm": matchers.Right}, "algorithm: the oracle judges rwgm, mnp"),
        ({"algorithm": ["rwgm"]}, "algorithm: the oracle judges rwgm, mnp"),
        ({"instances": tree("0", "1")}, "instances: expected a list of instances"),
        ({"instances": "tree.json"}, "instances: expected a list of instances"),
        ({"instances": None}, "instances: expected a list of instances"),
        ({"instances": [tree("0", "1"), {}]}, "instances[1]: instance: give rwgm.Instance("),
    ],
)
def test_assert_conforms_shows_the_right_call(arguments, cause):
    with pytest.raises(InputError) as refusal:
        assert_conforms(**{"implementation": matchers.Right} | arguments)
    assert cause in str(refusal.value)
    assert 'assert_conforms(MyRWGM, "rwgm", instances=[' in str(refusal.value)


def test_an_empty_replay_is_refused(oracle):
    run = oracle("--replay=", "--", *SPEAK, "FirstGreenChild")
    assert run.status == 2
    assert run.err.startswith("error: --replay: ")
