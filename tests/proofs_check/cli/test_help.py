import re
import shlex
import shutil

import pytest

from helpers import EXAMPLES
from rwgm_check.cli.help import COMMANDS

EXAMPLE_LINES = [line for command in COMMANDS.values() for line in command.examples]


def test_no_description_is_cut_off(cli):
    listed = cli("--help").out
    assert all(re.search(f"{name} +{line}\n", listed) for name, (line, _) in COMMANDS.items())


@pytest.mark.parametrize("name", COMMANDS)
def test_help_has_examples_and_no_types(cli, name):
    shown = cli(name, "--help").out
    assert f"Examples:\n  rwgm {name}" in shown
    assert not re.search(r"<\w|\[\[|[{}]|\.\.\.\]\.", shown)


@pytest.mark.slow
@pytest.mark.parametrize(
    "line", [x for x in EXAMPLE_LINES if not x.startswith(("verify", "oracle"))]
)
def test_the_quick_examples_run(cli, monkeypatch, tmp_path, line):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    assert cli(*shlex.split(line)).status == 0


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        (["verify", "lemma7"], "no claim 'lemma7' (did you mean lemma-7?)"),
        (["verify", "Theorem3"], "(did you mean theorem-3?)"),
        (["verify", "qqq"], "no claim 'qqq'; `rwgm verify --list"),
        (["match", EXAMPLES / "tree.json", "--algorithm", "gready"], "(did you mean greedy?)"),
        (["expect", EXAMPLES / "stations.csv"], "this looks like CSV"),
    ],
)
def test_a_near_miss_is_recognised(cli, arguments, told):
    run = cli(*arguments)
    assert (run.status, told in run.err) == (2, True)
