import json

import pytest

import rwgm
from helpers import EXAMPLES
from rwgm_check.instances import all_instances
from rwgm_check.sweep import sweep

HEAD = """
from icontract import ensure, require
import rwgm
from rwgm_specs import Over, at_most, conjecture, equal
"""

# Each reads what the paper's statements do not, and the first has the id of one of them.
CLAIMS = f"""{HEAD}
@conjecture(Over.TREES)
@ensure(lambda instance, result: at_most(result, rwgm.expected_cost(instance)))
def moves(instance):
    print("noise")
    return rwgm.expected_cost(instance, "greedy")

@conjecture(Over.METRICS)
@require(lambda instance: len(set(instance.servers)) > 1)
@ensure(lambda result: equal(result, 0))
def no_repeat_at_once(instance):
    return int(instance.requests[0] == instance.requests[1])

@conjecture(Over.UNIFORM)
@ensure(lambda result: equal(result, 1))
def is_uniform(instance):
    return instance.metric.distance("a", "b")

@conjecture(Over.REALS)
@ensure(lambda result: at_most(0, result))
def square(x):
    return x * x
"""
SIZE = "--height", 1, "--servers", 3, "--json"


@pytest.mark.slow
@pytest.mark.parametrize(("height", "n"), [(1, 4), (2, 3)])
def test_every_instance_is_judged_by_itself(cli, file, height, n):
    path = file(CLAIMS, "mine.py")
    run = cli("sweep", "--height", height, "--servers", n, "--claims", path, "--json")
    every = list(all_instances(height, n))
    spread = [x for x in every if len(set(x.servers)) > 1]
    worse = sum(rwgm.expected_cost(x, "greedy") > rwgm.expected_cost(x) for x in every)
    wanted = {
        "moves": (len(every), worse),
        "no-repeat-at-once": (len(spread), sum(x.requests[0] == x.requests[1] for x in spread)),
    } | ({"is-uniform": (len(every), 0)} if height == 1 else {})
    assert {c["id"]: (c["cases"], c["violations"]) for c in run.json["claims"]} == wanted
    assert (run.status, run.json["instances"], worse > 0) == (1, len(every), True)
    assert {c["paper"] for c in run.json["claims"]} == {None}
    assert "square is left out" in run.err
    assert ("is-uniform is left out" in run.err) == (height > 1)


@pytest.mark.slow
@pytest.mark.subprocess
def test_workers_and_a_cluster_give_the_same_result(cli, file):
    from distributed import LocalCluster

    command = "sweep", *SIZE, "--claims", file(CLAIMS, "mine.py")
    alone = cli(*command).json
    assert cli(*command, "--workers", 2).json == alone
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=1, **options) as cluster:
        assert cli(*command, "--scheduler", cluster.scheduler_address).json == alone


@pytest.mark.slow
def test_an_interrupted_sweep_resumes(tmp_path):
    def interrupt(done, total):
        if done == 3:
            raise KeyboardInterrupt

    options = {"claims": EXAMPLES / "conjecture.py", "checkpoint": tmp_path / "saved.json"}
    with pytest.raises(KeyboardInterrupt):
        sweep(1, 4, progress=interrupt, **options)
    assert 0 < json.loads(options["checkpoint"].read_text())["totals"]["instances"] < 592
    assert sweep(1, 4, **options) == sweep(1, 4, claims=options["claims"])


def test_a_checkpoint_belongs_to_its_claims(cli, file, tmp_path):
    ours, theirs = tmp_path / "ours.json", tmp_path / "theirs.json"

    def run(text, checkpoint):
        return cli("sweep", *SIZE, "--claims", file(text, "mine.py"), "--checkpoint", checkpoint)

    first = run(CLAIMS, theirs)
    assert run(f"# a remark\n{CLAIMS}", theirs).json == first.json
    assert "as they are now" in run(CLAIMS.replace("greedy", "mnp"), theirs).err
    assert "begin with --claims?" in cli("sweep", *SIZE, "--checkpoint", theirs).err
    cli("sweep", *SIZE, "--checkpoint", ours)
    assert run(CLAIMS, ours).status == 2


@pytest.mark.parametrize(
    ("decorators", "body", "status", "message"),
    [
        ("@ensure(lambda result: at_most(result, 1))", "1 // 0", 2, "line 8"),
        ("@ensure(lambda result: at_most(result, 1))", "1 / 2", 2, "float"),
        ("", "1", 2, "needs a postcondition"),
        ("@require(lambda: False)\n@ensure(lambda: False)", "1", 0, "was never judged"),
    ],
)
def test_a_faulty_claim_is_no_pass(cli, file, decorators, body, status, message):
    text = f"{HEAD}@conjecture(Over.TREES)\n{decorators}\ndef mine(instance):\n    return {body}\n"
    run = cli("sweep", *SIZE, "--claims", file(text, "mine.py"))
    assert (run.status, message in run.err) == (status, True), run.err
