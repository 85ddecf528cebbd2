import doctest
import re
import shlex

import pytest

from companion.plain_pages import pages
from companion.verdicts import ExtensionError, find_pages
from helpers import ROOT

README = (ROOT / "README.md").read_text("utf-8")
COMMANDS = [
    pytest.param(command, shown, id=command, marks=[pytest.mark.slow] * (command == "verify"))
    for command, shown in re.findall(r"^\$ rwgm (.*)\n([^$`]*)", README, re.M)
]


def test_the_readmes_python():
    (source,) = re.findall(r"```pycon\n(.*?)```", README, re.S)
    results = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(source, {}, "", "", 0)
    )
    assert results.attempted > results.failed == 0


@pytest.mark.subprocess
@pytest.mark.parametrize(("command", "shown"), COMMANDS)
def test_the_readmes_commands(cli, monkeypatch, command, shown):
    """An ellipsis on its own line stands for lines left out. Of `verify`, Lemma 6 is shown."""
    monkeypatch.chdir(ROOT)
    run = cli(*shlex.split(command), *["lemma-6"] * (command == "verify"))
    assert run.status == 0
    passages = [" ".join(passage.split()) for passage in re.split(r"^\.\.\.$", shown, flags=re.M)]
    assert re.fullmatch(".*".join(map(re.escape, passages)), " ".join(run.out.split())), run.out


def test_the_readmes_file_is_the_example():
    assert (ROOT / "examples/tree.json").read_text() in README


def test_the_docs_build_fails_for_a_claim_with_no_page_and_a_page_with_no_claim(tmp_path):
    (tmp_path / "page.md").write_text("```{claims} one two\n```\n")
    assert find_pages(tmp_path, ["one", "two"]) == {"one": "page", "two": "page"}
    with pytest.raises(ExtensionError, match="no page: three"):
        find_pages(tmp_path, ["one", "two", "three"])
    with pytest.raises(ExtensionError, match="two, which does not exist"):
        find_pages(tmp_path, ["one"])


def test_the_pages_for_a_code_host_are_current():
    for path, content in pages().items():
        assert path.read_text("utf-8") == content, "run `make pages`"
        assert "```{" not in content


@pytest.mark.parametrize("name", ["README.md", "FINDINGS.md"])
def test_links_lead_to_files(name):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", (ROOT / name).read_text("utf-8"))
    assert links and all((ROOT / link).is_file() for link in links)
