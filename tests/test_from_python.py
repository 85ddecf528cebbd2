"""What the commands do can be done from Python, with the same results, and shows in a notebook."""

from xml.etree import ElementTree

import pytest
from icontract import ensure

import rwgm
from helpers import EXAMPLES, uniform
from rwgm_check.instances import all_instances
from rwgm_check.sweep import sweep
from rwgm_check.verify import verify
from rwgm_specs import Over, at_most, conjecture, log

ROADS = EXAMPLES / "vans.csv", EXAMPLES / "jobs.csv"


def cells(result):
    return [[cell.text for cell in row] for row in ElementTree.fromstring(result._repr_html_())]


def test_verify():
    @conjecture(Over.UNIFORM)
    @ensure(lambda instance, result: at_most(result, log(3) * rwgm.optimum(instance)))
    def tight(instance):
        """E <= ln 3 <opt>."""
        return rwgm.expected_cost(instance)

    report = verify(tight, "harmonic-identity")
    assert (report.passed, report.claims[0].counterexample) == (False, uniform([0, 1], [2, 0]))
    assert [row[2:4] for row in cells(report)][1] == ["E <= ln 3 <opt>.", "refuted"]
    assert "3/2 = 1.5  >  1·ln(3)" in repr(report)
    assert verify(tight, instance=uniform("ab", "ax")).passed


def test_sweep():
    report = sweep(2, 2)
    assert (report.instances, report.violations) == (41, 0) == (len([*all_instances(2, 2)]), 0)
    assert ["harmonic-moves", "41", "0", "1"] in cells(report)


def test_the_game_and_a_comparison():
    solution = rwgm.solve_game(rwgm.families.star(3), "greedy")
    assert cells(solution)[1][:3] == ["5", "8/3", "5"]
    assert cells(rwgm.compare(rwgm.families.exponential_line(3), runs=2))[3][:3] == [
        "greedy",
        "7",
        "7",
    ]


def test_csv(cli):
    instance = rwgm.read_csv(
        *ROADS, edges=str(EXAMPLES / "roads.csv"), first=2, columns=["location"]
    )
    flags = ["--servers", ROADS[0], "--requests", ROADS[1], "--edges", EXAMPLES / "roads.csv"]
    found = cli("match", *flags, "--first=2", "--seed=1", "--json").json
    assert (list(rwgm.match(instance, seed=1)), instance.requests) == (
        found["assignment"],
        ("ford", "inn"),
    )


def test_a_random_embedding_is_the_one_that_match_draws():
    plane, seen = rwgm.families.random_plane(9, rwgm.Chance.seeded(0)), []
    spy = rwgm.Embedded(rule=lambda *given: seen.append(given[1]) or rwgm.RWGM(*given))
    rwgm.match(plane, spy, seed=5)
    rwgm.play(plane, spy, rwgm.Chance.seeded(5))
    assert seen == [rwgm.random_embedding(plane.metric, plane.servers, seed=5).leaves] * 2


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: verify(len), "is no claim"),
        (lambda: verify("lemma-4", log_base=2), "log_base"),
        (lambda: sweep(0, 2), "at least 1"),
        (lambda: all_instances(1, 2, 3), "requests 0 to servers"),
        (lambda: rwgm.read_csv(*ROADS, edge="x"), "no option edge"),
        (lambda: rwgm.read_csv(*ROADS, metric="taxi"), "metric: it must be one of"),
        (lambda: rwgm.read_csv(*ROADS, capacity=0), "capacity: it must be a whole number from 1"),
        (lambda: rwgm.random_embedding(rwgm.Line(), [], seed=0), "at least one point"),
        (lambda: rwgm.random_embedding(rwgm.Line(), [0], 1, seed=0), "greater than 1"),
        (lambda: rwgm.families.displacement(2, 3), "strangers"),
        (lambda: rwgm.families.cascade(2, 0), "at least 1"),
        (lambda: rwgm.families.exponential_line(0), "at least one server"),
    ],
)
def test_bad_arguments(call, cause):
    with pytest.raises(rwgm.InputError, match=cause):
        call()
