"""Ctrl-C ends a command with 130 wherever it lands, and lets the clean-up finish."""

import signal
import subprocess
import sys
from functools import partial
from textwrap import indent

import pytest

from helpers import EXAMPLES

TREE = EXAMPLES / "tree.json"
ALGORITHM = """
import ctypes, pathlib, signal, time, rwgm
def press(*_): signal.raise_signal(signal.SIGINT)
class Finalized:
    def __del__(self): press()
class Argument: from_param = press
def wrapped():
    function = ctypes.CDLL(None).abs
    function.argtypes = [Argument]
    function(1)
def Mine(*arguments):
{}
    return rwgm.Greedy(*arguments)
"""
SWALLOW = "try: press()\nexcept BaseException: pass\n"
FOREVER = "time.sleep(1000)"


@pytest.fixture
def code(file):
    """Gives --algorithm for one that first runs these lines."""
    return lambda lines: f"{file(ALGORITHM.format(indent(lines, '    ')), 'mine.py')}:Mine"


def match(algorithm, disposition=signal.SIG_DFL):
    return subprocess.run(
        [sys.executable, "-m", "rwgm_check", "match", TREE, "--algorithm", algorithm],
        preexec_fn=partial(signal.signal, signal.SIGINT, disposition),
        capture_output=True,
        text=True,
        timeout=100,
    )


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize(
    "lines",
    [
        "press()",
        "wrapped()",
        "try: wrapped()\nexcept Exception: pass",
        "Finalized()",
        SWALLOW,
        f"{SWALLOW}press(); {FOREVER}",
        f"try: 1 / 0\nexcept ZeroDivisionError: press(); {FOREVER}",
    ],
)
def test_an_interrupt_is_never_lost(code, lines):
    done = match(code(lines))
    assert done.returncode == 130
    if lines == "Finalized()":  # Python itself reports what a `__del__` drops
        assert done.stderr.startswith("Exception ignored")
    else:
        assert done.stderr == ""


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize("cause", ["press()", "wrapped()"])
def test_a_clean_up_is_finished(code, tmp_path, cause):
    clean_up = "press(); time.sleep(0.3); pathlib.Path(__file__).with_name('tidy').touch()"
    done = match(code(f"try: {cause}\nfinally: {clean_up}"))
    assert (done.returncode, (tmp_path / "tidy").exists()) == (130, True)


@pytest.mark.subprocess
def test_an_ignored_interrupt_stays_ignored_even_if_a_library_sets_a_handler(code):
    library = "old = signal.signal(2, signal.default_int_handler); press(); signal.signal(2, old)"
    assert match(code(f"press(); {library}"), signal.SIG_IGN).returncode == 0


def test_the_handler_is_put_back(cli, code):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        assert cli("match", TREE, "--algorithm", code(SWALLOW)).status == 130
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
        assert cli("match", TREE).status == 0
    finally:
        signal.signal(signal.SIGINT, before)


def test_a_search_stops_after_a_swallowed_interrupt(cli, code):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    once = f"if not hasattr(Mine, 'pressed'):\n Mine.pressed = True\n{indent(SWALLOW, ' ')}"
    try:
        run = cli("worst", TREE, "--algorithm", code(once))
        assert (run.status, run.out) == (130, "")
    finally:
        signal.signal(signal.SIGINT, before)
