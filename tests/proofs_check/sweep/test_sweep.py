import json
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from itertools import accumulate

import psutil
import pytest

import rwgm
from helpers import ROOT
from rwgm.paper.turns import tau_of
from rwgm_check.instances.listing import shapes, tree_instances
from rwgm_check.sweep import shards
from rwgm_check.sweep.profiles import Profiler
from rwgm_check.sweep.unordered import canonical_form, representative_matchings, request_multisets
from rwgm_specs import uniform_case
from rwgm_specs.claim import Over
from rwgm_specs.notation import matchings

STORED = ROOT / "tests/released/da6643e/checkpoint-1-5.json"
SIZE = ["--height", "1", "--servers", "5", "--json"]


@pytest.mark.parametrize(("height", "n"), [(1, 4), (2, 3), (3, 2)])
def test_profiles_match_the_plain_code_and_decide_every_statement(height, n):
    profilers = [Profiler(shape, height) for shape in shapes(height, n)]
    found = [(profiler, *pair) for profiler in profilers for pair in profiler.profiles(())]
    sides = defaultdict(set)
    for instance, (profiler, requests, profile) in zip(
        tree_instances(height, n, n), found, strict=True
    ):
        assert requests == instance.requests
        assert tuple(
            Fraction(t, profiler.denominator) for t in profile.turns
        ) == rwgm.expected_turns(instance)
        assert profile.inside == tuple(accumulate(rwgm.optimal_turns(instance)))
        for claim in (c for c in shards.statements() if c.over is not Over.MATCHINGS):
            judged = shards.checked_findings(claim, {"instance": instance})
            tree = profiler.occupied_leaves if "lam" in claim.each else None
            sides[claim, profile, tree].add(
                tuple((c.left, c.right) for finding in judged for c in finding.sides)
            )
    assert max(map(len, sides.values())) == 1


def test_the_order_free_pass_misses_no_instance_and_no_kind_of_matching():
    instances = list(tree_instances(2, 3, 3))
    multisets = sum(len(request_multisets(shape, 2)) for shape in shapes(2, 3))
    assert len({canonical_form(x.servers, x.requests) for x in instances}) == multisets
    for x in instances[::5]:
        few, every = (
            {frozenset(tau_of(x, m).items()) for m in f(x)}
            for f in (representative_matchings, matchings)
        )
        assert few == every


@pytest.mark.parametrize(
    ("height", "n", "count"), [(1, 1, 2), (1, 5, 5317), (2, 3, 745), (3, 2, 102)]
)
def test_counts(cli, height, n, count):
    run = cli("sweep", "--height", height, "--servers", n, "--json")
    assert (run.status, run.json["instances"], run.json["violations"]) == (0, count, 0)
    assert {t["id"]: t["closeness"] for t in run.json["tightest"]}["harmonic-moves"] == "1"


def test_planted_mistakes_are_counted(cli, monkeypatch):
    monkeypatch.setattr(shards, "_outcomes", {})
    monkeypatch.setattr(uniform_case, "sum_of_harmonics", lambda q, terms: terms)
    monkeypatch.setattr("rwgm_specs.turning_points.inside_stars", lambda _: 0)
    run = cli("sweep", "--height", 1, "--servers", 3, "--json")
    counts = {claim["id"]: claim["violations"] for claim in run.json["claims"]}
    assert counts["multiplicities"] == sum(
        rwgm.expected_cost(x) > rwgm.optimum(x) for x in tree_instances(1, 3, 3)
    )
    assert (run.status, counts["optimum-split"] > 0, counts["moves"]) == (1, True, 0)
    assert '{"metric"' in cli("sweep", "--height", 1, "--servers", 3).out


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text[:-40], "damaged: it is not valid JSON"),
        (lambda text: "", "damaged"),
        (lambda text: text.replace('"shards": ', '"shards": 1'), "checksum does not match"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "reads version 1, not 2"),
        (lambda text: "[]", "not a sweep's checkpoint"),
    ],
)
def test_a_damaged_checkpoint_is_refused_and_kept(cli, file, damage, message):
    path = file(text := damage(STORED.read_text()))
    run = cli("sweep", *SIZE, "--checkpoint", path)
    assert (run.status, message in run.err, path.read_text()) == (2, True, text)


def test_a_checkpoint_for_something_else_is_refused(cli, tmp_path, monkeypatch):
    path = shutil.copy(STORED, tmp_path)
    assert (
        "is for --height 1 --servers 5"
        in cli("sweep", "--height", 2, *SIZE[2:], "--checkpoint", path).err
    )
    monkeypatch.setattr(uniform_case, "sum_of_harmonics", lambda q, terms: q * terms)
    assert "other claims" in cli("sweep", *SIZE, "--checkpoint", path).err


@pytest.mark.slow
def test_a_checkpoint_keeps_the_statements_that_it_began_with(cli, tmp_path):
    path = shutil.copy(STORED, tmp_path)
    for _ in "resumed", "and read again as it was saved":
        run = cli("sweep", *SIZE, "--checkpoint", path)
        assert "tree-ratio" not in {claim["id"] for claim in run.json["claims"]}
        assert (run.json["left_out"], "began without tree-ratio" in run.err) == (
            ["tree-ratio"],
            True,
        )
    new = cli("sweep", *SIZE, "--checkpoint", tmp_path / "new.json").json
    assert (new["claims"][-1]["id"], new["claims"][-1]["cases"]) == ("tree-ratio", 5317)


def test_threads_may_empty_the_cache_under_each_other(monkeypatch):
    class EmptiedAtOnce(dict):
        def __setitem__(self, key, value):
            self.clear()
            super().__setitem__(key, value)

    pieces = list(shards.shards(2, 3, shards.STATEMENTS))
    alone = list(map(shards.check_shard, pieces))
    monkeypatch.setattr(shards, "_outcomes", EmptiedAtOnce())
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(shards.check_shard, pieces)) == alone


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def started(*command):
    pipes = dict.fromkeys(["stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen([sys.executable, "-m", *command], **pipes) as child:
        try:
            yield child
        finally:
            child.kill()


@pytest.mark.subprocess
@pytest.mark.slow
def test_killing_the_sweep_and_then_a_worker_changes_nothing(cli, tmp_path):
    size, path = ["--height", "1", "--servers", "6", "--json"], tmp_path / "sweep.json"
    command = ["rwgm_check", "sweep", *size, "--workers", "2", "--checkpoint", path]

    def done():
        return json.loads(path.read_text())["totals"]["instances"] if path.exists() else 0

    def workers(child):
        return [
            p for p in psutil.Process(child.pid).children() if "spawn_main" in " ".join(p.cmdline())
        ]

    with started(*command) as child:
        wait_for(done)
        orphans = workers(child)
    wait_for(
        lambda: not any(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in orphans)
    )
    before = done()
    assert before < 52902
    with started(*command) as child:
        wait_for(lambda: done() > before)
        workers(child)[0].kill()
        assert json.loads(child.communicate()[0]) == cli("sweep", *size).json


@pytest.mark.slow
@pytest.mark.subprocess
def test_a_cluster_gives_the_same_result(cli):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as cluster:
        remote = cli("sweep", *SIZE, "--scheduler", cluster.scheduler_address)
    assert remote.json == cli("sweep", *SIZE).json


@pytest.mark.slow
@pytest.mark.subprocess
def test_a_cluster_with_no_workers_is_waited_for_and_a_dead_one_is_a_message(tmp_path):
    address, path = tmp_path / "scheduler.json", tmp_path / "sweep.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", address]
    scheduling = "distributed.cli.dask_scheduler", "--port", "0", "--dashboard-address=127.0.0.1:0"
    with started(*scheduling, *local) as scheduler:
        wait_for(lambda: address.exists() and address.read_text().endswith("}"))
        size = ["--height", "2", "--servers", "6", "--checkpoint", path]
        where = json.loads(address.read_text())["address"]
        with started("rwgm_check", "sweep", *size, "--scheduler", where) as sweep:
            assert b"has no workers; waiting for one" in sweep.stderr.readline()
            with started("distributed.cli.dask_worker", "--no-nanny", "--nthreads=1", *local):
                wait_for(path.exists)
                scheduler.kill()
                told = sweep.communicate(timeout=100)[1].decode()
    assert (sweep.returncode, "Traceback" in told) == (2, False), told
    assert "the cluster was lost" in told
    assert json.loads(path.read_text())["totals"]["shards"] > 0
