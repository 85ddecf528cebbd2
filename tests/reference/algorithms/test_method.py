"""`method` chooses the code that runs, all methods agree, and the commands say which ran."""

import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rwgm
from helpers import EXAMPLES, small_instances
from rwgm import Chance, families
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm.exact.budget import reporting, state_limit
from rwgm.files.json.instance_file import to_json
from rwgm_check.instances.strategies import line_instances, tree_instances, uniform_instances

STATIONS = "--servers", EXAMPLES / "stations.csv", "--requests", EXAMPLES / "calls.csv"
WITH_TWINS = "rwgm", "mnp", "greedy", "permutation", "robust", "bbgn", "guarded"
FILES = [EXAMPLES / f"{name}.json" for name in ("tree", "uniform", "line", "star")]


def modules_run(work):
    """The modules of `rwgm` in which a function is called, as paths such as "paper/step"."""
    files = set()
    sys.setprofile(lambda frame, *_: files.add(frame.f_code.co_filename))
    try:
        work()
    finally:
        sys.setprofile(None)
    root = Path(rwgm.__file__).parent
    paths = [Path(file) for file in files if Path(file).is_relative_to(root)]
    return {path.relative_to(root).with_suffix("").as_posix() for path in paths}


def twins_among(modules):
    return {module for module in modules if module.startswith("fast/")}


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_small_instances_run_the_papers_step_and_no_twin(path):
    game = rwgm.read_instance(path)
    rwgm.expectation.request_by_request._remembered.cache_clear()
    for work in lambda: rwgm.expected_cost(game), lambda: rwgm.match(game, seed=0):
        ran = modules_run(work)
        assert "paper/step" in ran
        assert not twins_among(ran)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_the_reference_runs_no_twin_at_any_size(name):
    plane = families.random_plane(34, Chance.seeded(0))
    assert not twins_among(modules_run(lambda: rwgm.match(plane, name, seed=0, method="reference")))
    if name in WITH_TWINS:
        assert twins_among(modules_run(lambda: rwgm.match(plane, name, seed=0)))


@pytest.mark.parametrize("command", ["expect", "match"])
@pytest.mark.parametrize("name", WITH_TWINS)
@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_commands_say_what_ran_and_agree(cli, command, name, path):
    flags = [command, path, "--algorithm", name, "--json"]
    flags += ["--seed", 3] if command == "match" else ["--distribution"]
    found = [cli(*flags, f"--method={method}").json for method in ("auto", "reference", "fast")]
    assert [answer.pop("method") for answer in found] == ["reference", "reference", "fast"]
    assert found[0] == found[1] == found[2]


def test_people_are_told_too(cli, file):
    assert "reference: " in cli("match", *STATIONS, "--seed=0").out
    assert "fast: " in cli("expect", file(to_json(families.displacement(300)))).out
    compared = [
        cli("compare", FILES[2], "--runs=3", "--seed=0", f"--method={method}").out
        for method in ("reference", "fast")
    ]
    assert "mean ratio" in compared[0] == compared[1]


@given(
    tree_instances(max_servers=20, max_branching=6) | uniform_instances() | small_instances,
    st.sampled_from([*ALGORITHMS, rwgm.Guarded(background="mnp", c=0), rwgm.RWGM(trace=id)]),
    st.integers(0, 99),
)
@settings(max_examples=200)
def test_a_seed_gives_one_matching_by_every_method(instance, algorithm, seed):
    by_twin = rwgm.match(instance, algorithm, seed=seed, method="fast")
    assert rwgm.match(instance, algorithm, seed=seed, method="reference") == by_twin


@given(
    tree_instances(max_servers=5) | line_instances(max_servers=3), st.sampled_from([*ALGORITHMS])
)
def test_every_method_gives_one_expectation(instance, name):
    by_twin = rwgm.expected_cost(instance, name, method="fast")
    assert rwgm.expected_cost(instance, name, method="reference") == by_twin


@pytest.mark.slow
def test_the_reference_reaches_sixty_servers_with_one_stranger():
    assert rwgm.expected_cost(families.displacement(60), method="reference") == rwgm.harmonic(60)


@pytest.mark.slow
@pytest.mark.parametrize(
    "work",
    [
        lambda **how: rwgm.expected_cost(families.displacement(300, 150), **how),
        lambda **how: rwgm.match(families.displacement(3001), seed=0, **how),
        lambda **how: rwgm.match(
            rwgm.Instance(rwgm.Line(), [0, 1, 2**900], [0]), "bbgn", seed=0, **how
        ),
    ],
)
def test_past_its_limit_the_reference_refuses_and_auto_answers(work):
    with pytest.raises(rwgm.LimitError), state_limit(10**5):
        work(method="reference")
    assert work() == work(method="fast")


def test_a_refusal_does_not_depend_on_what_was_worked_out_before():
    game = families.displacement(6, 3)
    rwgm.expected_cost(game, method="reference")
    with pytest.raises(rwgm.LimitError):
        rwgm.expected_cost(game, method="reference", max_states=500)


def test_a_twin_inside_a_users_algorithm_is_reported_or_refused(cli, file):
    code = file(
        "import rwgm\n"
        "quick = lambda *given: rwgm.Greedy(*given)\n"
        "plain = lambda *given: rwgm.Greedy(*given, method='reference')\n",
        "mine.py",
    )
    flags = "match", file(to_json(families.displacement(40))), "--json", "--algorithm"
    assert cli(*flags, f"{code}:quick").json["method"] == "fast"
    assert cli(*flags, f"{code}:plain", "--method=reference").json["method"] == "reference"
    refused = cli(*flags, f"{code}:quick", "--method=reference")
    assert (refused.status, 'method="reference"' in refused.err) == (2, True)


@pytest.mark.parametrize("algorithm", ["rwgm", rwgm.Embedded(rule="greedy")])
def test_a_users_metric_may_change_and_need_not_be_hashable(algorithm):
    @dataclass
    class Stretched(rwgm.Metric):
        gap: int

        def distance(self, a, b):
            return Fraction(abs(a - b) + self.gap * ((a > 1) != (b > 1)))

    metric = Stretched(0)
    for far in 0, 40:
        metric.gap = far
        same = rwgm.Instance(rwgm.Line(), [0, 1, 2 + far], [1, 1])
        game = rwgm.Instance(metric, [0, 1, 2], [1, 1])
        assert rwgm.expected_cost(game, algorithm) == rwgm.expected_cost(same, algorithm)


@pytest.mark.parametrize("call", [rwgm.expected_cost, rwgm.expected_turns, rwgm.compare])
@pytest.mark.parametrize("name", ["rwgm", "greedy"])
def test_an_unknown_method_is_refused(call, name):
    with pytest.raises(rwgm.InputError, match='"reference", "fast" or "auto"'):
        call(families.displacement(2), name, method="quick")


def test_a_deterministic_expectation_shows_its_progress():
    told = []
    with reporting(lambda done, total: told.append((done, total))):
        cost = rwgm.expected_cost(rwgm.families.exponential_line(4), "greedy")
    assert (cost, told) == (15, [(4, 16), (8, 16), (12, 16)])
