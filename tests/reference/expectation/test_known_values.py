"""Values that were computed by a separate program, or by hand."""

from fractions import Fraction

import pytest

import rwgm
from helpers import EXAMPLES, content, fractions, tree, uniform
from rwgm import families
from rwgm.files.json.instance_file import to_json

TABLE = [
    (uniform("abcd", "xabc"), "23/12 25/12", "25/12", "25/12", "1"),
    (uniform("abb", "xxa"), "1/4 11/4", "11/4", "8/3", "2"),
    (tree("00 01 02 10 11 12", "03 00 01 02 10 11"), "7/3 8/3 1", "46/3", "46/3", "10"),
    (tree("00 01 01 10", "20 10 00 01"), "2 1/2 3/2", "16", "79/6", "10"),
    (tree("000 010 100 101 101", "001 000 010", "5/2"), "0 1 1 1", "57/2", "57/2", "39/2"),
]


@pytest.mark.parametrize(("instance", "turns", "cost", "mnp", "best"), TABLE)
def test_expect_gives_the_table(cli, file, instance, turns, cost, mnp, best):
    path = file(to_json(instance))
    found = cli("expect", path, "--json", "--distribution").json
    assert (found["expected_turns"], found["expected_cost"]) == (turns.split(), cost)
    assert (found["optimum"], Fraction(found["ratio"])) == (best, Fraction(cost) / Fraction(best))
    mean = sum(Fraction(m["probability"]) * Fraction(m["cost"]) for m in found["distribution"])
    assert mean == Fraction(cost)
    assert cli("expect", path, "--json", "--algorithm", "mnp").json["expected_cost"] == mnp


def test_the_polynomial_gives_the_cost_at_another_lambda(cli):
    found = cli("expect", EXAMPLES / "tree.json", "--json", "--lambda", "5/2").json
    assert (found["cost_polynomial"], found["expected_cost"]) == (["4", "3"], "23/2")
    assert found["optimal_turns"] == ["3", "0", "1"]


def test_no_requests_cost_nothing_and_have_no_ratio(cli, file):
    path = file(content("hst", [[0]]))
    found = cli("expect", path, "--json").json
    assert (found["expected_cost"], found["optimum"], found["ratio"]) == ("0", "0", None)
    assert "the optimum is 0" in cli("expect", path).out


def test_a_fraction_too_long_for_str_is_printed(cli, file):
    path = file(content("hst", [[0] * 400], [[1] * 400], **{"lambda": "1e20"}))
    assert len(cli("expect", path, "--json").json["expected_cost"]) > 7000
    assert "--json gives all digits" in cli("expect", path).out


def test_large_instances_are_exact():
    assert rwgm.expected_cost(families.displacement(300)) == rwgm.harmonic(300)
    moves = sum(rwgm.expected_turns(families.two_stars(40))[1:])
    assert moves == 2 * rwgm.harmonic(40)


def test_a_single_vertex_is_a_tree():
    assert rwgm.expected_turns(rwgm.Instance(rwgm.HST(2, 0), [(), ()], [()])) == fractions("1")
