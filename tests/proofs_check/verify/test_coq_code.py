"""The proofs are of the installed Python: a bug that no test could reach costs them."""

import json
import pickle

import pytest

from helpers import ROOT, planted
from rwgm_check.verify.coq.compiler import Build

pytestmark = pytest.mark.coq

THEOREM_1 = {"main-theorem", "sampled-main-theorem"}
THEOREM_8 = {"embedding-theorem", "sampled-embedding"}
UNIFORM = {"uniform-case", "multiplicities"}
RWGM = UNIFORM | {"moves", "tree-theorem", "tree-ratio", "extra-request"}
TAU = {"matching-cost", "one-tau", "optimum-split", "moves", "tree-theorem", "tree-ratio"}

#: For each function: a change that is harmless up to 1,000, and the claims that rest on it.
BUGS = {
    "step.pick_a_leaf": (
        "paper/step",
        "chance.weighted(list(odds.values()))",
        "chance.weighted(list(odds.values())[:1000])",  # never the 1,001st child
        RWGM | THEOREM_1,
    ),
    "step.climb": (
        "paper/step",
        "if is_green(free, vertex))",
        "if is_green(free, vertex) and len(vertex) != 1001)",  # past a green vertex
        RWGM | THEOREM_1,
    ),
    "discretization.g": (
        "paper/discretization",
        "range(len(servers)), request)",
        "range(min(len(servers), 1000)), request)",  # never the 1,001st server
        {"discretization"} | THEOREM_1,
    ),
    "embedding.carve": (
        "paper/embedding",
        "for level in levels:",
        "for level in levels[:1000]:",  # the lowest clusters are not split
        THEOREM_8 | THEOREM_1,
    ),
    "chance.Chance.order": (
        "exact/chance",
        "self.below(i + 1)",
        "self.below(min(i, 1000) + 1)",  # the order is not uniform
        THEOREM_8 | THEOREM_1,
    ),
    "hst.default_lambda": (
        "paper/hst",
        "paper_lambda(log(n)):",
        "paper_lambda(log(min(n, 1000))):",  # λ is too small
        THEOREM_1,
    ),
    "greedy.Greedy.serve": (
        "paper/greedy",
        "list(self._free), point)",
        "list(self._free)[:1000], point)",  # the nearest server may be overlooked
        {"greedy-bound"},
    ),
    "turns.by_height": (
        "paper/turns",
        "for h in range(height + 1))",
        "for h in range(min(height, 1000) + 1))",  # the highest turns are not counted
        TAU,
    ),
}


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    """A folder in which all that does not depend on the Python is compiled."""
    build = Build(tmp_path_factory.mktemp("model"))
    for name in "Tie", "Agreement", "ClosedBound", "MainTheorem":
        build.compile(name)
    (build.folder / "build.pickle").write_bytes(pickle.dumps(build))
    return build.folder


def lost_claims(model, tmp_path, module, old, new):
    run = planted(tmp_path, module, old, new, ROOT / "tests/programs/audit_code.py", model)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


@pytest.mark.parametrize("function", BUGS)
def test_a_bug_past_1000_costs_exactly_the_claims_that_rest_on_it(model, tmp_path, function):
    *change, claims = BUGS[function]
    lost = lost_claims(model, tmp_path, *change)
    assert lost.keys() == claims
    for reason in lost.values():
        assert "is not proved: the proof about" in reason
        assert function in reason


def test_a_comment_a_docstring_and_a_renamed_local_cost_nothing(model, tmp_path):
    source = (ROOT / "reference/rwgm/paper/step.py").read_text("utf-8")
    reworded = source.replace('"""Step 2: go down', '# Why not?\n    """Descend')
    reworded = reworded.replace("while odds :=", "while chances :=")
    reworded = reworded.replace("list(odds", "list(chances")
    assert ("Why not?" in reworded, reworded.count("chances")) == (True, 3)
    assert lost_claims(model, tmp_path, "paper/step", source, reworded) == {}


def test_verify_says_not_proved_where_every_test_passes(tmp_path):
    change = "paper/harmonic", "range(1, m + 1)", "range(1, min(m, 100_000) + 1)"
    command = "-m", "rwgm_check", "verify", "harmonic-identity", "--coq", "--json"
    run = planted(tmp_path, *change, *command)
    found = json.loads(run.stdout)["claims"][0]
    *tested, by_coq = found["evidence"]
    assert {evidence["status"] for evidence in tested} <= {"holds", "proved"}
    assert (run.returncode, found["status"], by_coq["scope"]) == (1, "undecided", "not proved")
    assert "the proof about harmonic.harmonic no longer fits the code" in found["reason"]
