"""The proofs are of the installed Python: a bug that no test could reach costs them."""

import json

import pytest

from helpers import ROOT, planted, with_changes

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


#: A comment, a docstring and a renamed local in a function behind Theorem 8, which cost nothing.
REWORDING = [
    ("paper/embedding", '"""For each level from the top,', '# Why not?\n    """From the top,'),
    (
        "paper/embedding",
        "    longest = diameter(distances)\n    levels",
        "    most = diameter(distances)\n    levels",
    ),
    ("paper/embedding", "while radius < longest:", "while radius < most:"),
]

#: Any change makes Coq check all the proofs about the code again, so bugs are planted together.
#: The proofs that one run's bugs break do not require each other.
RUNS = [
    (["step.climb", "greedy.Greedy.serve"], REWORDING),
    (
        [
            "step.pick_a_leaf",
            "discretization.g",
            "embedding.carve",
            "chance.Chance.order",
            "hst.default_lambda",
            "turns.by_height",
        ],
        [],
    ),
]


@pytest.mark.parametrize(("functions", "harmless"), RUNS, ids=["two bugs", "six bugs"])
def test_a_bug_past_1000_costs_exactly_the_claims_that_rest_on_it(tmp_path, functions, harmless):
    changes = [BUGS[function][:3] for function in functions] + harmless
    run = with_changes(tmp_path, changes, ROOT / "tests/programs/audit_code.py")
    assert run.returncode == 0, run.stderr
    lost, broken = json.loads(run.stdout).values()
    assert lost.keys() == set().union(*(BUGS[function][3] for function in functions))
    assert all("is not proved: the proof about" in reason for reason in lost.values())
    assert len(broken) == len(functions)
    for function in functions:
        blamed = [set(claims) for reason, claims in broken.items() if function in reason]
        assert BUGS[function][3] in blamed, (function, broken)


def test_every_bug_is_planted():
    assert sorted(function for functions, _ in RUNS for function in functions) == sorted(BUGS)


def test_verify_says_not_proved_where_every_test_passes(tmp_path):
    change = "paper/harmonic", "range(1, m + 1)", "range(1, min(m, 100_000) + 1)"
    command = "-m", "rwgm_check", "verify", "harmonic-identity", "--coq", "--json"
    run = planted(tmp_path, *change, *command)
    found = json.loads(run.stdout)["claims"][0]
    *tested, by_coq = found["evidence"]
    assert {evidence["status"] for evidence in tested} <= {"holds", "proved"}
    assert (run.returncode, found["status"], by_coq["scope"]) == (1, "undecided", "not proved")
    assert "the proof about harmonic.harmonic no longer fits the code" in found["reason"]
