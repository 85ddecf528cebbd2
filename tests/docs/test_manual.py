"""The manual's tables of what the commands share are true of the real command line."""

import re
from collections import defaultdict

import pytest

from helpers import ROOT
from rwgm.algorithms.combinations import ALGORITHMS
from rwgm_check.cli.help import COMMANDS

PAGE = (ROOT / "docs/manual/commands.md").read_text("utf-8")


def table_under(heading):
    """The rows of the first table below this heading, each as a list of cells."""
    table = re.search(r"(?:^\|.*\n)+", PAGE.split(f"# {heading}\n")[1], re.M)[0]
    return [line.strip("| ").split(" | ") for line in table.splitlines()[2:]]


def names(cell):
    """The words in backquotes; "all" stands for every command."""
    return set(COMMANDS) if cell == "all" else set(re.findall(r"`([\w-]+)`", cell))


DOCUMENTED = {flag.strip("`"): names(cell) for flag, cell, _ in table_under("Shared flags")}
ALGORITHM_ROWS = {
    command: rest for cell, *rest in table_under("Naming an algorithm") for command in names(cell)
}


@pytest.fixture
def commands_by_flag(cli):
    found = defaultdict(set)
    for command in COMMANDS:
        for flag in re.findall(r"^  (?:-\w, )?(--[\w-]+)", cli(command, "--help").out, re.M):
            found[flag].add(command)
    del found["--help"]
    return found


def test_every_command_is_listed():
    assert {name for cell, _ in table_under("Commands") for name in names(cell)} == set(COMMANDS)


def test_each_shared_flag_belongs_to_just_the_commands_listed(commands_by_flag):
    assert {flag: commands_by_flag[flag] for flag in DOCUMENTED} == DOCUMENTED


def test_no_shared_flag_is_missing(commands_by_flag):
    """Only the flags for the input that `match` and `compare` both read are left to other pages."""
    missing = {
        flag
        for flag, commands in commands_by_flag.items()
        if len(commands) > 1 and commands != {"match", "compare"} and flag not in DOCUMENTED
    }
    assert not missing


def test_each_command_with_an_algorithm_has_a_row():
    assert set(ALGORITHM_ROWS) == DOCUMENTED["--algorithm"]


@pytest.mark.parametrize("command", sorted(set(ALGORITHM_ROWS) - {"oracle"}))
def test_the_algorithms_that_a_command_takes(cli, file, command):
    default, guarded, own = ALGORITHM_ROWS[command]
    tree = file({"metric": {"type": "hst"}, "servers": [[0], [1]], "requests": [[2], [0]]})
    found = cli(command, tree, "--json").json
    if default == "all built-in ones":
        assert [entry["name"] for entry in found["algorithms"]] == list(ALGORITHMS)
    else:
        assert {found["algorithm"]} == names(default)
    for name, cell in ("guarded", guarded), (f"{ROOT}/examples/variant.py:Fullest", own):
        assert cli(command, tree, "--algorithm", name).status == {"yes": 0, "no": 2}[cell]


def test_the_algorithms_that_the_oracle_takes(cli):
    assert ALGORITHM_ROWS["oracle"] == ["`rwgm`", "no", "no"]
    assert "should be. Default: rwgm." in " ".join(cli("oracle", "--help").out.split())
    for name in "guarded", "variant.py:Fullest":
        run = cli("oracle", "--algorithm", name, "--", "true")
        assert (run.status, "--algorithm" in run.err) == (2, True)


def test_the_uniform_family_is_not_the_uniform_metric(cli):
    run = cli("compare", "--family", "uniform", "--size", 2, "--runs", 1, "--json")
    assert run.json["metric"] == "euclidean"
    assert "not the uniform metric" in " ".join(cli("compare", "--help").out.split())
