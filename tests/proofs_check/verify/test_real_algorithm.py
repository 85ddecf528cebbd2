"""`verify` runs the code that we ask people to read: a mistake in it fails the statements."""

import json

import pytest

from helpers import MNP_IN_THE_CLASS, planted, tree
from rwgm import expected_cost, families
from rwgm.method import twin_log
from rwgm_check.verify.run import verify

ON_TREES = ["uniform-case", "multiplicities", "moves", "tree-theorem"]
ON_METRICS = ["embedding-theorem", "main-theorem"]
SERVE = "        start = self._tree.leaf(self._tree.point(request))"
# The file, the text that is replaced, what it becomes, and the statements that must fail.
PLANTS = {
    "an exit": ("paper/algorithm", SERVE, "        raise SystemExit", ON_TREES + ON_METRICS[1:]),
    "MNP's rule in the class": (*MNP_IN_THE_CLASS, ON_TREES),
    "a first-child descent": ("paper/step", "chance.weighted(list(odds.values()))", "0", ON_TREES),
    "a biased shuffle": ("exact/chance", "self.below(i + 1)", "self.below(n)", ON_METRICS),
    "a biased draw": ("exact/chance", "self.below(sum(tickets))", "self.below(2)", ON_METRICS),
    "a wrong twin of the chains": (
        "fast/expectation/markov",
        "onward = self.odds(free)",
        "onward = free",
        ON_TREES,
    ),
    "a wrong twin of the clocks": (
        "fast/expectation/allocation",
        "ways[0] += sum(row[:least])",
        "pass",
        ON_TREES,
    ),
    "a wrong twin of the trees": (
        "fast/expectation/tree_law",
        "(low + high) / 2",
        "low",
        ON_METRICS,
    ),
}
# The statements alone, on scopes cut down for speed; the twins' claims run as they do for users.
PROGRAM = """
import json, sys
from rwgm_check.verify.scopes import plan
from rwgm_check.verify import run
from rwgm_check.verify.checking import check
from rwgm_check.verify.evidence import Effort
from rwgm_check.verify.report.verdict import Verdict
from rwgm_specs.registry import claims
from dataclasses import replace
from itertools import islice
def brief(engine):
    if hasattr(engine, "examples"):
        return replace(engine, examples=5)
    most = 0 if engine.method == "families" else 30
    return replace(engine, cases=lambda: islice(engine.cases(), most))
whole, named = plan.planned, [claims()[name] for name in sys.argv[1:]]
plan.planned = lambda c, e: [*map(brief, whole(c, e))][:2] if c in named else whole(c, e)[:1]
verdicts = [Verdict(c, check(c, Effort())) for c in named]
verdicts = run._with_twins_checked(verdicts, Effort(), 1)
print(json.dumps({verdict.claim.id: verdict.status for verdict in verdicts}))
"""


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize("plant", PLANTS)
def test_a_mistake_in_the_real_code_fails_each_statement(tmp_path, plant):
    *change, statements = PLANTS[plant]
    run = planted(tmp_path, *change, "-c", PROGRAM, *statements)
    found = json.loads(run.stdout or pytest.fail(run.stderr))
    assert {found[name] for name in statements} <= {"refuted", "undecided"}, found


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("plant", "told"), [("an exit", "SystemExit"), ("a wrong twin of the chains", "chains-twin")]
)
def test_the_command_fails_and_says_why(tmp_path, plant, told):
    run = planted(
        tmp_path, *PLANTS[plant][:3], "-m", "rwgm_check", "verify", "sharp-uniform", "--json"
    )
    entry = json.loads(run.stdout)["claims"][0]
    assert (run.returncode, entry["status"], told in entry["reason"]) == (1, "undecided", True)


@pytest.mark.subprocess
def test_a_wrong_tau_is_found_before_crosshair_starts(tmp_path):
    change = "paper/turns", "tau[child[:-1]] -= matched", "tau[child[:-1]] -= matched // 2"
    run = planted(tmp_path, *change, "-m", "rwgm_check", "verify", "tau-code", "--json")
    (entry,) = json.loads(run.stdout)["claims"]
    assert (entry["status"], [e["method"] for e in entry["evidence"]]) == (
        "refuted",
        ["exhaustive"],
    )


@pytest.mark.slow
def test_the_evidence_says_where_a_twin_stood_in():
    (small,) = verify("harmonic-moves", instance=tree("00 01 10", "20 00")).claims[:1]
    assert small.evidence[0].twins == ()
    large = verify("harmonic-moves", instance=families.cascade(4, 2))
    assert "through chains-twin" in large.claims[0].evidence[0].scope
    assert {claim.id: claim.status for claim in large.twins}["chains-twin"] == "holds"


@pytest.mark.parametrize(
    "instance", [tree("00 01 01 10", "20 10 00"), families.exponential_line(3)]
)
def test_both_routes_agree_and_only_one_is_a_twin(instance):
    with twin_log() as none:
        itself = expected_cost(instance, method="reference")
    with twin_log() as some:
        assert expected_cost(instance, method="fast") == itself
    assert (none.method, some.method) == ("reference", "fast")


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("module", "old", "new", "claim"),
    [
        (
            "algorithms/records",
            '"rwgm",\n        algorithm.RWGM',
            '"rwgm", mnp.MNP',
            "exported-classes",
        ),
        ("algorithms/records", "proportional=False", "proportional=True", "exported-classes"),
        ("algorithms/records", "quickest=FastRWGM", "quickest=FastMNP", "matchers-twin"),
    ],
)
def test_a_mistake_in_what_users_call_is_found(tmp_path, module, old, new, claim):
    run = planted(tmp_path, module, old, new, "-m", "rwgm_check", "verify", claim, "--json")
    assert (run.returncode, json.loads(run.stdout)["claims"][0]["as_recorded"]) == (1, False)
