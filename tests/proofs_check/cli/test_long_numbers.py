"""Numbers past Python's limit of 4,300 digits for `str` are printed and drawn like any other."""

import pytest

from helpers import content

SERVERS = [[0, 0, 0], [1, 0, 0]]
REQUESTS = [[2, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize(
    "line",
    [
        "game",
        "game --json",
        "match --plot plot.svg",
        "match --json",
        "compare --runs 2 --algorithm rwgm --plot plot.svg",
        "compare --runs 2 --algorithm rwgm --json",
        "expect --html page.html",
    ],
)
def test_a_tree_with_a_huge_lambda(cli, file, tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    run = cli(*line.split(), file(content("hst", SERVERS, REQUESTS)), "--lambda", "1e3000")
    assert run.status == 0, run.err
