"""Under `ulimit -v` a command answers or refuses, and OpenBLAS starts one thread."""

import os
import resource
import subprocess
import sys

import pytest

from helpers import EXAMPLES
from rwgm.machine.address_space import THREAD_VARIABLES

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
STATIONS = ["match", "--servers", "stations.csv", "--requests", "calls.csv"]


@pytest.fixture(autouse=True)
def _no_chosen_threads(monkeypatch):
    for name in THREAD_VARIABLES:
        monkeypatch.delenv(name, raising=False)


def capped(mebibytes, *arguments):
    return subprocess.run(
        [sys.executable, "-m", "rwgm_check", *arguments],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (mebibytes * 2**20,) * 2),
        cwd=EXAMPLES,
        capture_output=True,
        text=True,
        timeout=100,
    )


def answers_or_refuses(done):
    is_refusal = done.stderr.startswith("error: out of memory") and done.stderr.count("\n") == 1
    return done.returncode == 0 or (done.returncode == 2 and is_refusal)


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize("cap", [100, 190, 280, 370])
def test_a_low_cap_gives_an_answer_or_a_refusal(cap, tmp_path):
    for flags in [], ["--plot", tmp_path / "plot.png"]:
        done = capped(cap, *STATIONS, *flags)
        assert answers_or_refuses(done), done.stderr


@pytest.mark.subprocess
def test_the_threads_that_a_user_asks_for_need_room_too(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "2")
    done = capped(290, *STATIONS)
    assert answers_or_refuses(done), done.stderr


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("cap", "arguments"), [(100, ["--help"]), (340, ["expect", "tree.json"]), (340, STATIONS)]
)
def test_what_fits_is_answered(cap, arguments):
    assert capped(cap, *arguments).returncode == 0


@pytest.mark.parametrize(
    ("chosen", "seen"),
    [({}, "1"), ({"OPENBLAS_NUM_THREADS": "3"}, "3"), ({"OMP_NUM_THREADS": "3"}, "None")],
)
def test_one_thread_unless_the_user_chose(cli, file, monkeypatch, chosen, seen):
    for name, value in chosen.items():
        monkeypatch.setenv(name, value)
    code = "import os\nfrom rwgm import Greedy\nprint(os.environ.get('OPENBLAS_NUM_THREADS'))"
    run = cli("expect", EXAMPLES / "tree.json", "--algorithm", f"{file(code, 'mine.py')}:Greedy")
    assert run.err == f"{seen}\n"
    assert os.environ.get("OPENBLAS_NUM_THREADS") == chosen.get("OPENBLAS_NUM_THREADS")
