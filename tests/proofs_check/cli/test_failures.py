"""A failure of the system is a message with exit 2, and no output replaces another file."""

import os
import shlex
import subprocess
import sys

import pytest

from helpers import EXAMPLES
from rwgm.exact.errors import ReadingWarning, note

TREE = shlex.quote(str(EXAMPLES / "tree.json"))


@pytest.fixture
def shell(tmp_path):
    def run(line):
        line = line.replace("rwgm", f"{shlex.quote(sys.executable)} -m rwgm_check")
        command = ["bash", "-o", "pipefail", "-c", line.replace("TREE", TREE)]
        return subprocess.run(
            command, cwd=tmp_path, capture_output=True, encoding="cp1252", errors="replace"
        )

    return run


@pytest.mark.subprocess
@pytest.mark.parametrize("target", ["/dev/stdout >> log", "/dev/fd/7 7>> log"])
def test_a_stream_is_added_to(shell, file, target):
    log = file("earlier\n", "log")
    assert shell(f"rwgm match TREE -o {target}").returncode == 0
    assert log.read_text().startswith('earlier\n"request",')


@pytest.mark.subprocess
def test_standard_input_is_not_overwritten(shell, file):
    points = file("x\n1\n", "r.csv")
    file("x\n2\n", "s.csv")
    done = shell("rwgm match --servers s.csv --requests - -o r.csv < r.csv")
    assert (done.returncode, points.read_text()) == (2, "x\n1\n")
    assert "this is an input" in done.stderr


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize(
    ("line", "told"),
    [
        ("rwgm expect TREE > /dev/full", "standard output: cannot be written: No space"),
        ("rwgm match --help > /dev/full", "standard output: cannot be written: No space"),
        ("rwgm expect TREE --json | true", "standard output: cannot be written: Broken pipe"),
        ("rwgm expect TREE >&-", "standard output is closed"),
        ("rwgm match --servers - --requests - <&-", "standard input: it is closed"),
        ("rwgm expect missing.json 2> /dev/full", ""),
    ],
)
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_stream_that_fails(shell, monkeypatch, line, told, unbuffered):
    monkeypatch.setenv("PYTHONUNBUFFERED", unbuffered)
    done = shell(line)
    assert (done.returncode, told in done.stderr, done.stderr.count("\n") <= 1) == (2, True, True)


@pytest.mark.subprocess
def test_a_terminal_without_unicode(shell, file):
    file("id,x\nŁódź,1\n", "s.csv")
    stream = "rwgm match --servers s.csv --requests - < s.csv"
    done = shell(f"export PYTHONIOENCODING=cp1252; rwgm match --help && {stream}")
    assert (done.returncode, "\\u0141ód\\u017a" in done.stdout) == (0, True)


@pytest.mark.parametrize(
    "flags",
    [
        ["match", EXAMPLES / "tree.json", "-o"],
        ["sweep", "--height=1", "--servers=2", "--checkpoint"],
    ],
)
@pytest.mark.parametrize(
    ("name", "told"),
    [
        ("protected", "it is read-only"),
        ("loop", "symbolic links"),
        ("x" * 300, "too long"),
        ("protected/inside", "Not a directory"),
        ("closed/new", "its folder is read-only"),
    ],
    ids=lambda text: text[:12],
)
def test_a_target_that_cannot_be_written(cli, file, tmp_path, monkeypatch, flags, name, told):
    (protected := file("old", "protected")).chmod(0o444)
    (tmp_path / "loop").symlink_to("loop")
    (tmp_path / "closed").mkdir()
    monkeypatch.setattr(
        os, "access", lambda path, _: "closed" not in os.path.split(path)
    )  # for root
    run = cli(*flags, tmp_path / name)
    assert (run.status, told in run.err, protected.read_text()) == (2, True, "old")


def test_the_longest_name_can_be_written(cli, tmp_path):
    assert cli("match", EXAMPLES / "tree.json", "-o", tmp_path / ("x" * 255)).status == 0


def test_a_users_algorithm_is_not_overwritten(cli, file):
    code = file("from rwgm import Greedy", "mine.py")
    run = cli("match", EXAMPLES / "tree.json", "--algorithm", f"{code}:Greedy", "-o", code)
    assert (run.status, code.read_text()) == (2, "from rwgm import Greedy")


@pytest.mark.parametrize(
    ("error", "told"), [(MemoryError(), "out of memory"), (OSError(24, "Too many"), "Too many")]
)
def test_any_other_failure_of_the_system(cli, monkeypatch, error, told):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("rwgm_check.cli.expect.expectation", fail)
    run = cli("expect", EXAMPLES / "tree.json")
    assert (run.status, run.err.startswith(f"error: {told}")) == (2, True)


def test_a_note_is_printed_once_and_is_a_warning_again_afterwards(cli, file):
    code = file(
        "from rwgm import Greedy\nfrom rwgm.exact.errors import note\n" + "note('hm')\n" * 2,
        "mine.py",
    )
    assert cli("match", EXAMPLES / "tree.json", "--algorithm", f"{code}:Greedy").err == "note: hm\n"
    with pytest.warns(ReadingWarning, match="hm"):
        note("hm")


@pytest.mark.subprocess
def test_a_warning_of_a_users_code_is_shown(shell, file):
    file("from rwgm import Greedy\nimport warnings\nwarnings.warn('careful')", "mine.py")
    done = shell("rwgm match TREE --algorithm mine.py:Greedy")
    assert (done.returncode, "mine.py:3: UserWarning: careful" in done.stderr) == (0, True)
