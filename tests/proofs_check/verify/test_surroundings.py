"""`verify` agrees with what it runs on: a dead engine, Ctrl-C, and the user's own Hypothesis."""

import os
import signal
import subprocess
import sys
import time

import pytest
from hypothesis.configuration import set_hypothesis_home_dir, storage_directory

from rwgm_check.verify import verify
from rwgm_check.verify.engines import symbolic


@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("script", "told"),
    [("kill -9 $$", "killed by SIGKILL"), ("exit 143", "by SIGTERM"), ("exit 3", "status 3")],
)
def test_a_coqc_that_dies_is_named_and_proves_nothing(cli, file, monkeypatch, script, told):
    coqc = file(f"#!/bin/sh\n{script}\n", "coqc")
    coqc.chmod(0o755)
    monkeypatch.setenv("PATH", f"{coqc.parent}{os.pathsep}{os.environ['PATH']}")
    run = cli("verify", "--coq", "harmonic-identity")
    assert (run.status, run.out, told in run.err) == (2, "", True)


@pytest.mark.slow
@pytest.mark.subprocess
def test_a_coqc_that_refuses_gets_no_credit(cli, file, monkeypatch):
    coqc = file("#!/bin/sh\necho Error: no >&2; exit 1\n", "coqc")
    coqc.chmod(0o755)
    monkeypatch.setenv("PATH", f"{coqc.parent}{os.pathsep}{os.environ['PATH']}")
    run = cli("verify", "--coq", "harmonic-identity")
    assert (run.status, "Error: no" in run.out, "Coq proves" in run.out) == (1, True, False)


@pytest.mark.subprocess
def test_a_dead_crosshair_is_no_verdict(cli):
    symbolic._worker().kill()
    run = cli("verify", "prune-code")
    assert (run.status, "CrossHair's process was killed by SIGKILL" in run.err) == (2, True)


HARD_FOR_Z3 = """
from pathlib import Path
from icontract import ensure
from rwgm_specs import Over, at_most, conjecture

@conjecture(Over.REALS)
@ensure(lambda result: at_most(0, result))
def hard(a, b, c, d, e, f):
    Path(__file__).with_suffix(".started").touch()
    xs = a, b, c, d, e, f
    gap = sum(x**12 for x in xs) - 6 * (a * b * c * d * e * f) ** 2
    return gap + (a * b - c * d + e**3 * f) ** 4
"""


@pytest.mark.slow
@pytest.mark.subprocess
def test_ctrl_c_while_z3_runs(file):
    claims = file(HARD_FOR_Z3, "hard.py")
    command = [sys.executable, "-m", "rwgm_check", "verify", "--claims", claims]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as run:
        while run.poll() is None and not claims.with_suffix(".started").exists():
            time.sleep(0.1)
        time.sleep(1)
        run.send_signal(signal.SIGINT)
        assert (run.communicate()[0], run.returncode) == (b"", 130)


def test_the_users_home_for_hypothesis_is_left_as_it_was(tmp_path):
    before = storage_directory().path
    set_hypothesis_home_dir(tmp_path)
    try:
        assert verify("weights-sum").passed
        assert (storage_directory().path, list(tmp_path.iterdir())) == (tmp_path, [])
    finally:
        set_hypothesis_home_dir(before)
