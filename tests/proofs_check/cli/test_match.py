import csv
import json
import os
import re
import statistics
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import rwgm
from helpers import EXAMPLES, content
from rwgm import families
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm.files.writing import write_atomically

CSV = ["--servers", EXAMPLES / "stations.csv", "--requests", EXAMPLES / "calls.csv"]


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@pytest.mark.parametrize("name", ["tree", "uniform", "line", "star"])
def test_a_run_is_one_that_the_algorithm_can_make(cli, name, algorithm):
    path = EXAMPLES / f"{name}.json"
    found, instance = (
        cli("match", path, "--algorithm", algorithm, "--json").json,
        rwgm.read_instance(path),
    )
    assignment = tuple(found["assignment"])
    assert assignment == rwgm.match(instance, algorithm, seed=found["seed"])
    assert assignment in rwgm.distribution(instance, algorithm)
    assert Fraction(found["ratio"]) == rwgm.cost(instance, assignment) / rwgm.optimum(instance)


@pytest.mark.parametrize(
    ("written", "best"),
    [
        (content("euclidean", [[1, 1]] * 400, [[4, 5]] * 300), 1500),
        (content("line", [0, "1e-17", "1e18"], ["2e-17", 10**18 + 1]), 1 + Fraction(1, 10**17)),
        (content("manhattan", [[2**53], [2**53 + 3]], [[2**53 + 2], [2**53 + 1]]), 2),
        (content("geo", [[0, 179.5], [0, -170]], [[0, -179.5]]), Fraction("111195.081")),
    ],
)
def test_extreme_but_valid_input_is_exact(cli, file, written, best):
    found = cli("match", file(written), "--json").json
    assert Fraction(found["optimum"]) == Fraction(found["cost"]) == best


def test_the_optimum_is_left_out_past_the_limit_and_says_so(cli):
    assert cli("match", *CSV, "--max-pairs", 63, "--json").json["optimum"] is not None
    found = cli("match", *CSV, "--max-pairs", 62, "--json").json
    assert (found["optimum"], found["ratio"]) == (None, None)
    assert "left out" in cli("match", *CSV, "--max-pairs", 62).out
    for name in "tree", "line":
        assert cli("match", EXAMPLES / f"{name}.json", "--max-pairs", 0, "--json").json["optimum"]


def test_the_output_file_keeps_text_as_text(cli, file, tmp_path):
    servers, requests = (
        file("id,x\n=1+1,0\nCafé,5\n", "s.csv"),
        file("id,x\n007,0.25\n@a,1/3\n", "r.csv"),
    )
    flags = [
        "match",
        "--servers",
        servers,
        "--requests",
        requests,
        "-o",
        out := tmp_path / "out.csv",
    ]
    assert "--force-text" in cli(*flags).err
    assert out.read_bytes().decode().splitlines() == [
        '\ufeff"request","request_id","server","server_id","distance"',
        '0,"007",0,"\'=1+1",0.25',
        '1,"\'@a",1,"Café","14/3"',
    ]
    cli(*flags, "--force-text")
    assert list(csv.reader(out.read_text("utf-8").splitlines()))[1][1] == '="007"'


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    (old := tmp_path / "out.csv").write_text("old")
    old.chmod(0o600)
    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", lambda _: os.close(-1))
        with pytest.raises(rwgm.InputError, match="cannot be written"):
            write_atomically(old, b"new")
    assert ([*tmp_path.iterdir()], old.read_text()) == ([old], "old")
    write_atomically(old, b"new")
    assert (old.read_text(), old.stat().st_mode & 0o777) == ("new", 0o600)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ([*CSV, "-o", CSV[1]], "this is an input"),
        ([*CSV, "-o", EXAMPLES], "it is a folder"),
        ([*CSV, "--plot", "missing/plot.png"], "its folder is missing"),
        ([*CSV, "--plot", "plot.txt"], "must end in"),
        ([*CSV, "--lambda", "1"], "greater than 1"),
        (CSV[:2], "both --servers and --requests"),
        (["--servers", "missing.csv", *CSV[2:]], "missing.csv: cannot be read"),
        ([EXAMPLES / "tree.json", "--capacity", 2], "--capacity is for CSV input"),
    ],
)
def test_bad_usage(cli, flags, message):
    run = cli("match", *flags)
    assert run.status == 2
    assert message in run.err


@pytest.mark.slow
@pytest.mark.parametrize(
    "source", [CSV, [EXAMPLES / "line.json"], [EXAMPLES / "tree.json", "--first", 0]]
)
@pytest.mark.parametrize("command", ["match", "compare"])
def test_plots(cli, tmp_path, command, source):
    assert cli(command, *source, "--plot", tmp_path / "plot.png").status == 0
    assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.subprocess
def test_a_stream_is_answered_line_by_line_and_kept_after_a_bad_line(tmp_path):
    command = [
        sys.executable,
        "-m",
        "rwgm_check",
        "match",
        *CSV[:3],
        "-",
        "--json",
        "-o",
        tmp_path / "o.csv",
    ]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, text=True, bufsize=1, **pipes) as child:
        child.stdin.write("id,lat,lon\n")
        for line, station in ("a,47.5149,19.0827", "Park"), ("b,47.4962,19.0396", "Castle"):
            child.stdin.write(line + "\n")
            assert json.loads(child.stdout.readline())["server_id"] == station
        assert "standard input: line 4: latitude 99" in child.communicate("c,99,0\n")[1]
    assert child.returncode == 2
    assert len((tmp_path / "o.csv").read_text().splitlines()) == 3


def test_compare_on_the_families(cli):
    def ratios(family):
        found = cli("compare", "--family", family, "--size", 12, "--seed", 0, "--json").json
        return {a["name"]: a["mean_ratio"] for a in found["algorithms"]}

    line, star, plane = map(ratios, ["line", "star", "uniform"])
    assert list(line) == list(ALGORITHMS)
    assert line["rwgm"] < 100 < line["greedy"] == 2**12 - 1
    assert star["rwgm"] < 10 < star["permutation"] == 23
    assert 1 < plane["greedy"] < plane["rwgm"]


def test_the_interval_is_students():
    paid = []

    class Noted(rwgm.RWGM):
        def serve(self, request):
            paid.append(super().serve(request))
            return paid[-1]

    game = rwgm.Instance(rwgm.Uniform(), "ab", "xa")
    (standing,) = rwgm.compare(game, {"noted": Noted}, runs=10)
    costs = [2 - first for first in paid[::2]]
    margin = 2.262157 * statistics.stdev(costs) / 10**0.5
    assert standing.mean_ratio == pytest.approx(mean := statistics.mean(costs))
    assert standing.interval == pytest.approx((mean - margin, mean + margin))
    assert margin > 0
    assert [rwgm.compare(game, runs=k)[2].interval for k in (1, 2)] == [None, (2, 2)]


@pytest.mark.slow
def test_shuffling_changes_the_order_and_a_zero_optimum_has_no_ratio():
    line = families.exponential_line(8)
    fixed, mixed = (rwgm.compare(line, {"g": "greedy"}, shuffle=s)[0] for s in (False, True))
    assert fixed.interval == (255, 255)
    assert mixed.interval[0] < mixed.interval[1] < 255
    assert rwgm.compare(line) == rwgm.compare(line, runs=30, shuffle=False, seed=0)
    (free,) = rwgm.compare(rwgm.Instance(rwgm.Line(), [0], [0]), {"r": "rwgm"})
    assert (free.mean_cost, free.optimum, free.mean_ratio, free.interval) == (0, 0, None, None)
    with pytest.raises(rwgm.LimitError, match="mean ratio is past"):
        rwgm.compare(rwgm.Instance(rwgm.Line(), [0, 1], ["1e-400"]), {"far": lambda *_: Far()})


class Far:
    def serve(self, request):
        return 1


@pytest.fixture
def data():
    if not os.environ.get("RWGM_DATA"):
        pytest.skip("set RWGM_DATA to the folder with the public data")
    return Path(os.environ["RWGM_DATA"])


@pytest.mark.slow
def test_the_firehouses(cli, data):
    files = [
        "--servers",
        data / "FDNY_Firehouse_Listing.csv",
        "--requests",
        data / "avg_response_2019.csv",
    ]
    assert "lines 49, 96, 98, 154, 158" in cli("match", *files).err
    found = cli("compare", *files, "--skip-incomplete", "--first", 213, "--seed", 0, "--json").json
    ratios = {a["name"]: a["mean_ratio"] for a in found["algorithms"]}
    assert 0 <= Fraction(found["optimum"]) - Fraction("709578.65") < Fraction("0.32")  # 213 mm up
    assert round(ratios["greedy"], 3) == round(ratios["guarded"], 3) == 1.363
    assert 2.1 < ratios["rwgm"] < 2.5
    assert ["skipped the incomplete rows" in note for note in found["notes"]] == [True]
    every = cli("match", *files, "--skip-incomplete", "--capacity", 55, "--json").json
    assert (every["requests"], every["notes"]) == (11_676, found["notes"])


@pytest.mark.slow
def test_the_airports(cli, data):
    airports = data / "airports.csv"
    found = cli("match", "--servers", airports, "--requests", airports, "--json").json
    assert (found["cost"], len(found["assignment"])) == ("0", 3376)
    assert found["notes"] == []
    assert {"0E0", "0E8"} <= set(found["server_ids"])


def test_a_huge_ratio_that_fits_a_float_is_given():
    game = rwgm.Instance(rwgm.Line(), [0, 1], ["1e-305"])
    assert rwgm.compare(game, {"far": lambda *_: Far()})[0].mean_ratio == pytest.approx(1e305)


def test_no_interval_is_shown_below_a_ratio_of_1(cli):
    flags = "compare", "--family", "uniform", "--size", 40, "--runs", 2, "--seed", 1
    assert min(a["interval"][0] for a in cli(*flags, "--json").json["algorithms"]) < 0
    assert min(map(float, re.findall(r"(\S+) to \d", cli(*flags).out))) == 1
