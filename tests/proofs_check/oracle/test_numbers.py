"""Decimals and magnitudes, against a program in double precision."""

import json
import sys

import pytest

from helpers import ROOT, content
from programs import matchers
from rwgm.files.json.instance_file import from_json
from rwgm_check.oracle.protocol import encoding
from rwgm_check.testing import assert_conforms

DOUBLES = [sys.executable, ROOT / "tests/programs/doubles.py"]


@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("algorithm", "program", "verdict"),
    [
        ("permutation", "1", "pass"),
        ("robust", "3", "pass"),
        ("permutation", "1 strict", "crashed"),
        ("permutation", "1 single", "wrong"),
        ("permutation", "1 millionths", "wrong"),
        ("permutation", "1 near-infinity", "crashed"),
    ],
)
@pytest.mark.slow
def test_doubles_pass_and_careless_numbers_do_not(oracle, algorithm, program, verdict):
    found = oracle("--algorithm", algorithm, "--", *DOUBLES, *program.split()).json
    assert found["verdict"] == verdict
    assert "/" not in json.dumps(found["counterexample"])


@pytest.mark.slow
def test_a_count_of_servers_in_eight_bits_is_caught():
    with pytest.raises(AssertionError, match=r"^wrong: illegal move"):
        assert_conforms(matchers.CountsInAByte, own_randomness=True)


@pytest.mark.parametrize(
    "file",
    [
        content("line", ["0.6", "-0.0000001", "1/3"], ["20000000000"]),
        content("matrix", ["1/2"], distances=[["0", "0.5"], ["0.5", "0"]], labels=["1/2", "b"]),
        content("graph", ["1/2"], edges=[["1/2", "b", "0.25"]]),
    ],
)
def test_a_number_is_sent_as_a_decimal_if_it_is_one(file):
    assert encoding.encode_instance(from_json(file)) == file
