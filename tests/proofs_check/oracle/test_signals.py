"""However the oracle ends, its status says how, and nothing that it started is left."""

import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace

import psutil
import pytest

from helpers import ROOT
from rwgm_check.oracle.protocol import process

pytestmark = pytest.mark.subprocess

SPEAK = [sys.executable, ROOT / "tests/programs/speak.py"]
ENDINGS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT]


@contextmanager
def oracle_on_a_hanging_program(pid_file, timeout=600, ignored=None):
    """Yield the running oracle, and the program and its child, once the program hangs."""

    def set_signals():
        for number in ENDINGS:  # whoever runs the tests may ignore some of them
            signal.signal(number, signal.SIG_IGN if number == ignored else signal.SIG_DFL)

    flags = ["oracle", f"--timeout={timeout}", "--", *SPEAK, "children", pid_file]
    command = [sys.executable, "-m", "rwgm_check", *flags]
    with subprocess.Popen(command, preexec_fn=set_signals) as run:
        while not (pid_file.exists() and pid_file.read_text()):
            assert run.poll() is None
            time.sleep(0.05)
        yield run, [psutil.Process(int(pid)) for pid in pid_file.read_text().split()]


def survivors(processes):
    """Those of the processes that are still running after a short wait."""
    _, alive = psutil.wait_procs(processes, timeout=1)
    return [each for each in alive if each.status() != psutil.STATUS_ZOMBIE]


@pytest.mark.slow
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_signal_ends_the_oracle_and_its_children(tmp_path, ending):
    with oracle_on_a_hanging_program(tmp_path / "pids") as (run, children):
        run.send_signal(ending)
    assert run.returncode == 128 + ending
    assert survivors(children) == []


@pytest.mark.slow
@pytest.mark.parametrize("ignored", ENDINGS)
def test_an_ignored_signal_stays_ignored_and_the_run_reaches_its_verdict(tmp_path, ignored):
    with oracle_on_a_hanging_program(tmp_path / "pids", 3, ignored) as (run, children):
        run.send_signal(ignored)
    assert run.returncode == 1
    assert survivors(children) == []


def test_ctrl_c_while_the_program_is_being_started_leaves_no_child(oracle, monkeypatch):
    started = []
    popen = subprocess.Popen

    def start_and_interrupt(*arguments, **options):
        started.append(popen(*arguments, **options))
        raise KeyboardInterrupt

    monkeypatch.setattr(process.subprocess, "Popen", start_and_interrupt)
    assert oracle("--", *SPEAK, "Right").status == 130
    with started[0] as child:  # one that is still alive exits with 0, as its input ends
        pass
    assert child.returncode == -signal.SIGKILL


def test_time_for_which_the_oracle_was_suspended_is_no_timeout(monkeypatch):
    child = process.ChildProcess(["cat"], timeout=600, marker=f"test {time.time_ns()}")
    looks = count()

    def clock():
        """Jumps an hour after the first look, and lets the line be written only at the third."""
        look = next(looks)
        if look == 2:
            child.send(b"answer\n")
        return 0 if look == 0 else 3600 + look / 20

    monkeypatch.setattr(process, "time", SimpleNamespace(monotonic=clock))
    try:
        assert child.receive() == b"answer"
    finally:
        child.close()
