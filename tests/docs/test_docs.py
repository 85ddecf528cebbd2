import doctest
import inspect
import re
import shlex

import pytest

import rwgm
import rwgm_specs
from helpers import ROOT
from rwgm_check import testing

README = (ROOT / "README.md").read_text("utf-8")
COMMANDS = [
    pytest.param(command, shown, id=command, marks=[pytest.mark.slow] * (command == "verify"))
    for command, shown in re.findall(r"^\$ rwgm (.*)\n([^$`]*)", README, re.M)
]


def test_the_public_names_are_the_documented_ones():
    page = (ROOT / "docs/manual/api.md").read_text("utf-8")
    assert set(re.findall(r":: rwgm\.(\w+)", page)) == set(rwgm.__all__)
    assert set(re.findall(r":: rwgm_specs\.(\w+)", page)) == set(rwgm_specs.__all__)
    assert all(getattr(testing, name).__doc__ for name in testing.__all__)


@pytest.mark.parametrize("name", ["RWGM", "MNP", "Greedy", "Robust", "Permutation", "BBGN"])
def test_a_signature_that_the_page_spells_out_is_the_codes(name):
    """Sphinx would show that of `__new__`, which takes anything."""
    page = (ROOT / "docs/manual/api.md").read_text("utf-8")
    (shown,) = re.findall(rf"autoclass:: rwgm\.{name}\((.*)\)", page)
    documented = inspect.signature(eval(f"lambda {shown}: None", vars(rwgm).copy()))
    real = inspect.signature(getattr(rwgm, name)).parameters.values()
    assert [*documented.parameters.values()] == [p.replace(annotation=p.empty) for p in real]


def test_the_readmes_python():
    (source,) = re.findall(r"```pycon\n(.*?)```", README, re.S)
    results = doctest.DocTestRunner().run(
        doctest.DocTestParser().get_doctest(source, {}, "", "", 0)
    )
    assert results.attempted > results.failed == 0


@pytest.mark.subprocess
@pytest.mark.parametrize(("command", "shown"), COMMANDS)
def test_the_readmes_commands(cli, monkeypatch, command, shown):
    """An ellipsis on its own line stands for lines left out."""
    monkeypatch.chdir(ROOT)
    run = cli(*shlex.split(command))
    assert run.status == 0
    assert doctest.OutputChecker().check_output(
        shown, run.out, doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    ), run.out


def test_the_readmes_file_is_the_example():
    assert (ROOT / "examples/tree.json").read_text() in README


def test_the_docs_build_fails_for_a_claim_with_no_page_and_a_page_with_no_claim(
    tmp_path, monkeypatch
):
    monkeypatch.syspath_prepend(ROOT / "docs/_ext")
    from companion.verdicts import ExtensionError, find_pages

    (tmp_path / "page.md").write_text("```{claims} one two\n```\n")
    assert find_pages(tmp_path, ["one", "two"]) == {"one": "page", "two": "page"}
    with pytest.raises(ExtensionError, match="no page: three"):
        find_pages(tmp_path, ["one", "two", "three"])
    with pytest.raises(ExtensionError, match="two, which does not exist"):
        find_pages(tmp_path, ["one"])


def test_the_pages_for_a_code_host_are_current(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "docs/_ext")
    from companion.plain_pages import pages

    for path, content in pages().items():
        assert path.read_text("utf-8") == content, "run `make pages`"
        assert "```{" not in content


@pytest.mark.parametrize("name", ["README.md", "FINDINGS.md"])
def test_links_lead_to_files(name):
    links = re.findall(r"\]\((?!http|#)([^)#]+)", (ROOT / name).read_text("utf-8"))
    assert links and all((ROOT / link).is_file() for link in links)
