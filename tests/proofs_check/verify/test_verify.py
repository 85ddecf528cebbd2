import json
import subprocess
import sys

import pytest

from helpers import EXAMPLES, content, tree, uniform
from rwgm import families
from rwgm.files.json.instance_file import from_json, to_json
from rwgm_check.verify.checking import check
from rwgm_check.verify.evidence import Effort
from rwgm_specs.registry import claims

FALSE_STEPS = {
    "subproblem-cost": (2, "1/2 = 0.5", "0"),
    "pull-apart": (3, "3/2 = 1.5", "4/3 ≈ 1.333333"),
    "distinct-points-reading": (2, "2", "1"),
    "base-ten-reading": (2, "3/2 = 1.5", "1 + log10(2) ≈ 1.30103"),
    "log-per-pair": (2, "1", "1·ln(2) ≈ 0.6931472"),
    "recurrence": (2, "1", "1·ln(2) ≈ 0.6931472"),
    "harmonic-recurrence": (5, "10/3 ≈ 3.333333", "197/60 ≈ 3.283333"),
    "unrolled-equality": (2, "1 + ln(2) ≈ 1.693147", "1 + 2·ln(2) + ln(2)^2 ≈ 2.866747"),
    "printed-coefficient": (2, "3/2 = 1.5", "1·ln(2) + ln(2)^2 ≈ 1.1736"),
    "greedy-as-wrapper": (3, "3", "2"),
    "any-lambda": (3, "11/3 ≈ 3.666667", "3"),
    "sharp-with-repeats": (3, "11/4 = 2.75", "8/3 ≈ 2.666667"),
}


def test_the_false_steps_are_those_on_record():
    assert {name for name, claim in claims().items() if claim.repair} == set(FALSE_STEPS)
    for claim in claims().values():
        assert not set(claim.needs) & set(FALSE_STEPS)


@pytest.mark.parametrize("name", FALSE_STEPS)
def test_each_false_step_is_refuted_and_its_counterexample_replays(cli, file, name):
    run = cli("verify", name, "--json")
    (entry,) = run.json["claims"]
    (found,) = entry["sides"]
    assert (run.status, entry["status"]) == (0, "refuted")
    assert (len(entry["counterexample"]["servers"]), found["left"], found["right"]) == FALSE_STEPS[
        name
    ]
    replay = cli("verify", name, "--json", "--instance", file(entry["counterexample"])).json
    assert (replay["claims"][0]["status"], replay["claims"][0]["sides"]) == ("refuted", [found])


@pytest.mark.parametrize("name", ["moves", "tree-theorem"])
def test_base_ten_fails_on_two_servers_and_base_two_does_not(cli, file, name):
    found = check(claims()[name], Effort("10"))[0].counterexample.case["instance"]
    assert found == tree("0 1", "2 0", 3)
    flags = ["verify", name, "--instance", file(to_json(found)), "--log-base"]
    assert [cli(*flags, base).status for base in ("10", "2", "e")] == [1, 0, 0]


@pytest.mark.subprocess
def test_a_counterexample_is_printed_as_a_file(cli):
    run = cli("verify", "height-one-moves", "harmonic-log", "--log-base", 10)
    assert run.status == 1
    assert "with n = 2" in run.out
    printed = run.out[run.out.index('{"metric"') : run.out.rindex("}") + 1]
    assert from_json(json.loads(printed)) == uniform([0, 1], [2, 0])


@pytest.mark.slow
def test_an_instance_gets_the_claims_that_apply(cli):
    def papers(name):
        found = cli("verify", "--instance", EXAMPLES / f"{name}.json", "--json")
        assert found.status == 0
        return {e["paper"] for e in found.json["claims"]} - {None, "Lemma 2", "Greedy remark"}

    assert papers("line") == {"Theorem 1", "Theorem 8"}
    assert papers("tree") == {"Definition 3", "Lemma 7", "Theorem 3"}
    assert papers("uniform") == papers("tree") | {"Lemma 5", "Lemma 6"}
    assert cli("verify", "lemma-5", "--instance", EXAMPLES / "line.json").status == 2


@pytest.mark.slow
def test_a_large_instance_is_judged_and_what_is_left_out_is_named(cli, file):
    path = file(to_json(families.cascade(3, 3)))
    run = cli("verify", "--instance", path, "--json")
    assert (run.status, "projection" in run.json["skipped"]) == (0, True)
    assert {"moves", "one-tau", "discretization"} <= {e["id"] for e in run.json["claims"]}
    path = file(to_json(families.cascade(5, 2)))
    starved = cli("verify", "moves", "--instance", path, "--max-states", 10, "--json")
    assert (starved.status, starved.json["claims"][0]["status"]) == (1, "undecided")


def test_list_and_selection(cli):
    assert "projection" not in cli("verify", "--list").out
    assert "projection" in cli("verify", "--list", "--steps", "Lemma 7").out
    assert [e["id"] for e in cli("verify", "--list", "--json").json["claims"]] == list(claims())
    assert cli("verify", "lemma-9").status == 2


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize("command", [["verify"], ["sweep", "--height=1", "--servers=1"]])
def test_without_contracts_it_refuses(command):
    run = subprocess.run([sys.executable, "-O", "-m", "rwgm_check", *command], capture_output=True)
    assert (run.returncode, run.stdout) == (2, b"")
    assert b"contracts are switched off" in run.stderr


@pytest.mark.slow
def test_the_report_leads_with_findings_and_names_what_an_instance_refutes(cli, file):
    lines = cli("verify", "--instance", file(to_json(families.two_stars(3)))).out.splitlines()
    assert max(map(len, lines)) <= 80
    weights = [line[13:22].strip() for line in lines if line[13:22].strip() in ("gap", "slip")]
    assert weights[0] == "gap" != weights[-1]
    assert any("recurrence: E[M] = 11/3" in line for line in lines)


def test_eight_points_on_a_line_are_refused_before_any_tree_is_listed(cli, file, monkeypatch):
    monkeypatch.setattr(
        "rwgm.fast.expectation.tree_law.carve", lambda *_: pytest.fail("a tree was listed")
    )
    path = file(content("line", [0, 1, 3, 7, 12, 20, 33, 54], [2, 5]))
    found = cli("verify", "theorem-1", "theorem-8", "--instance", path, "--json").json
    statements = [entry for entry in found["claims"] if entry["kind"] == "statement"]
    assert [("too large" in entry["reason"]) for entry in statements] == [True, True]
