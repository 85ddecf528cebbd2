"""A plot is drawn whatever the user's settings for matplotlib, and names stay text."""

import subprocess
import sys
from xml.etree import ElementTree

import pytest

from helpers import EXAMPLES, content

TREE = EXAMPLES / "tree.json"


@pytest.mark.slow
@pytest.mark.subprocess
@pytest.mark.parametrize("command", ["match", "compare"])
def test_the_users_settings_change_nothing(cli, file, tmp_path, monkeypatch, command):
    flags = [command, TREE, "--seed", "1", "--algorithm", "rwgm", "--plot"]
    cli(*flags, tmp_path / "plain.png")
    file("text.usetex: True\nsavefig.dpi: 10\nfont.family: missing\n", "matplotlibrc")
    monkeypatch.setenv("MPLBACKEND", "module://matplotlib_inline.backend_inline")
    line = [sys.executable, "-m", "rwgm_check", *flags, "set.png"]
    done = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "set.png").read_bytes() == (tmp_path / "plain.png").read_bytes()


@pytest.mark.parametrize("command", ["match", "compare"])
@pytest.mark.parametrize("name", ["$_$", "$_$\x01\udcff"], ids=["dollars", "unprintable"])
def test_an_algorithms_path_stays_text(cli, file, tmp_path, command, name):
    code = file("from rwgm import Greedy", f"{name}.py")
    run = cli(command, TREE, "--algorithm", f"{code}:Greedy", "--plot", tmp_path / "plot.svg")
    assert run.status == 0, run.err
    assert "$_$" in (tmp_path / "plot.svg").read_text()
    assert ElementTree.parse(tmp_path / "plot.svg").getroot().tag.endswith("svg")


def test_labels_stay_text_and_a_missing_letter_is_a_note(cli, match, file, tmp_path):
    plot = tmp_path / "plot.png"
    assert cli("match", file(content("hst", [["$_$"], ["b"]])), "--plot", plot).status == 0
    run = match("at\n$_$\n", "at\n東\n", "--plot", plot, edges="from,to,length\n$_$,東,1\n")
    assert (run.status, "note: Glyph" in run.err) == (0, True), run.err
