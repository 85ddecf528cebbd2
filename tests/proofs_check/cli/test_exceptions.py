"""Exit 1 means a failed check, so no exception may end a command with it."""

import sys

import pytest
import typer

from helpers import EXAMPLES

TREE = EXAMPLES / "tree.json"
ALGORITHM = """import click, fractions, typer
class Mine:
    def __init__(self, *_): pass
    def serve(self, request): raise {}
"""
RAISED = {
    "EOFError('no more')": "EOFError: no more",
    "typer.Abort()": "Abort",
    "typer.Exit(1)": "Exit",
    "typer.Exit(0)": "Exit",
    "typer.BadParameter('odd')": "BadParameter: odd",
    "click.ClickException('odd')": "ClickException: odd",
    "SystemExit(1)": "SystemExit: 1",
    "OSError(32, 'Broken pipe')": "BrokenPipeError: [Errno 32] Broken pipe",
    "BaseException('odd')": "BaseException: odd",
    "GeneratorExit": "GeneratorExit",
    "StopIteration": "StopIteration",
    "ValueError(fractions.Fraction(10**5000, 3))": "ValueError",
}


@pytest.fixture(autouse=True)
def _own_search_path(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))


@pytest.mark.parametrize(("raised", "told"), RAISED.items())
def test_what_an_algorithm_raises_gets_its_line(cli, file, raised, told):
    code = file(ALGORITHM.format(raised), "mine.py")
    run = cli("match", TREE, "--algorithm", f"{code}:Mine")
    assert (run.status, run.err.startswith(f"error: mine.py, line 4: {told}")) == (2, True), run.err


@pytest.mark.parametrize(("raised", "told"), RAISED.items())
def test_what_a_file_of_claims_raises_gets_its_line(cli, file, raised, told):
    code = file(f"import click, fractions, typer\nraise {raised}", "mine.py")
    run = cli("verify", "--claims", code)
    assert (run.status, f"mine.py, line 2: {told}" in run.err) == (2, True), run.err


def test_a_file_beside_the_algorithm_is_blamed_too(cli, file):
    file(ALGORITHM.format("SystemExit(0)"), "sibling_that_exits.py")
    code = file("from sibling_that_exits import Mine", "mine.py")
    run = cli("expect", TREE, "--algorithm", f"{code}:Mine")
    assert (run.status, run.err) == (2, "error: sibling_that_exits.py, line 4: SystemExit: 0\n")


def test_the_package_of_a_module_is_blamed_too(cli, file, tmp_path):
    (tmp_path / "package_that_exits").mkdir()
    file("raise SystemExit(1)", "package_that_exits/__init__.py")
    sys.path.append(str(tmp_path))
    run = cli("expect", TREE, "--algorithm", "package_that_exits.inner:Mine")
    assert (run.status, run.err) == (2, "error: __init__.py, line 1: SystemExit: 1\n")


@pytest.mark.parametrize("error", [KeyError(1), EOFError(), typer.Abort(), BaseException()])
def test_a_bug_of_ours_gets_its_traceback_and_blames_no_user(cli, file, monkeypatch, error):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("rwgm_check.cli.match.print_table", fail)
    run = cli("match", TREE, "--algorithm", f"{file('from rwgm import Greedy', 'mine.py')}:Greedy")
    assert (run.status, run.err.startswith("Traceback"), "mine.py" in run.err) == (2, True, False)
