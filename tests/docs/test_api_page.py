"""The page on the Python API, built as a small site of its own with the real settings."""

import builtins
import collections.abc
import inspect
import re
import subprocess
import sys
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

import pytest

import rwgm
import rwgm_specs
from companion.api import written
from helpers import ROOT
from rwgm_check import testing

SOURCE = (ROOT / "docs/manual/api.md").read_text("utf-8")
PUBLIC = {*rwgm.__all__, *rwgm_specs.__all__}
STANDARD = {*vars(builtins), *collections.abc.__all__, "Any", "Fraction", "Path"}
FULL_NAMES = {
    *(f"{m.__name__}.{x}" for m in (rwgm, rwgm.families, rwgm_specs, testing) for x in m.__all__),
    "rwgm.__version__",
    "rwgm_check.instances.all_instances",
    "rwgm_check.sweep.sweep",
    "rwgm_check.testing",
    "rwgm_check.verify.verify",
}

#: The other extensions run the checks, which this page does not need.
SETTINGS = """
import runpy
globals().update(runpy.run_path({conf!r}))
extensions = [x for x in extensions if x == "companion.api" or not x.startswith("companion")]
root_doc = "manual/api"
html_static_path = [{static!r}]
html_js_files = []
suppress_warnings = ["myst.xref_missing"]
"""

#: Each entry's id, its kind, its parameters, its whole line, and the texts of the links in that.
ENTRIES = """all => all.map(line => ({
    id: line.id,
    kind: line.parentNode.classList[1],
    parameters: [...line.querySelectorAll('.sig-param')].map(x => x.textContent),
    text: line.textContent.replace('¶', '').trim(),
    links: [...line.querySelectorAll('a.reference')].map(x => x.textContent),
}))"""


@pytest.fixture(scope="module")
def site(tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("api")
    (folder / "manual").mkdir()
    (folder / "manual/api.md").write_text(SOURCE, "utf-8")
    paths = {"conf": str(ROOT / "docs/conf.py"), "static": str(ROOT / "docs/_static")}
    (folder / "conf.py").write_text(SETTINGS.format(**paths), "utf-8")
    subprocess.run([sys.executable, "-m", "sphinx", "-qW", folder, folder / "site"], check=True)
    return folder / "site/manual/api.html"


@pytest.fixture
def entries(page: Any, site: Path) -> list[dict[str, Any]]:
    page.goto(site.as_uri())
    found: list[dict[str, Any]] = page.locator("dt.sig").evaluate_all(ENTRIES)
    assert len(found) > len(FULL_NAMES)
    return found


def type_names(entry: dict[str, Any]) -> list[str]:
    """The names in an entry's types and defaults: all but its own and those of its parameters."""
    rest = re.sub(r"^[\w. ]*", "", entry["text"])
    return re.findall(r"\b[A-Za-z_][\w.]*\b(?![:=])", re.sub(r"'[^']*'", "", rest))


def test_the_public_names_are_the_documented_ones() -> None:
    assert set(re.findall(r":: rwgm\.(\w+)", SOURCE)) == set(rwgm.__all__)
    assert set(re.findall(r":: rwgm_specs\.(\w+)", SOURCE)) == set(rwgm_specs.__all__)
    assert all(getattr(testing, name).__doc__ for name in testing.__all__)


@pytest.mark.browser
def test_every_parameter_result_and_attribute_has_a_type(entries: list[dict[str, Any]]) -> None:
    untyped = []
    for entry in entries:
        name, kind, text = entry["id"], entry["kind"], entry["text"]
        untyped += [(name, p) for p in entry["parameters"] if not re.match(r"[*/]$|\**\w+: \S", p)]
        if kind in ("function", "method") and "→" not in text:
            untyped.append((name, "result"))
        if kind in ("attribute", "property") and ": " not in text and ".Over." not in name:
            untyped.append((name, kind))
    assert untyped == []


@pytest.mark.browser
def test_every_type_is_standard_or_linked_to_its_explanation(
    page: Any, entries: list[dict[str, Any]]
) -> None:
    tables = page.locator("#type-names td:first-child code, #claims td:first-child code")
    explained = set(tables.all_inner_texts())
    assert not explained & (PUBLIC | STANDARD)
    known, seen = PUBLIC | explained | {"SearchStrategy"}, set()
    for entry in entries:
        names = set(type_names(entry)) - STANDARD
        defaults = {p.split("=")[-1].strip() for p in entry["parameters"] if "=" in p}
        assert names <= known and names - defaults <= set(entry["links"]), entry["text"]
        seen |= names
    assert explained - seen <= {"Example"}  # which only the table itself uses
    anchors = "all => all.map(x => x.hash.slice(1)).filter(id => !document.getElementById(id))"
    assert page.locator("dt.sig a.reference").evaluate_all(anchors) == []


@pytest.mark.browser
def test_no_private_name_appears(page: Any, entries: list[dict[str, Any]]) -> None:
    """Nor in an anchor or a tooltip."""
    article = page.locator("article")
    paths = set(re.findall(r"\brwgm\w*(?:\.\w+)+", article.inner_html()))
    members = {f"{x}.{y}" for x in FULL_NAMES if x.split(".")[-1][0].isupper() for y in _members(x)}
    prefixes = {name.rsplit(".", 1)[0] for name in FULL_NAMES}  # a line sets its module apart
    assert paths - FULL_NAMES - members - prefixes == set()
    text = article.inner_text()
    assert re.findall(r"(?<!\w)_[A-Za-z]\w*|\bMAX_\w+", text) == []
    assert re.findall(r"^(?:requires|ensures|establishes|OLD)\b", text, re.I | re.M) == []


def _members(name: str) -> list[str]:
    owner = resolve_name(name)
    return [x for x in (*dir(owner), *getattr(owner, "__annotations__", ())) if x[0] != "_"]


@pytest.mark.browser
def test_the_parameters_and_defaults_are_the_codes(entries: list[dict[str, Any]]) -> None:
    """Sphinx alone would show an algorithm's `__new__`, which takes anything."""
    results = {"rwgm.Matcher", "rwgm.WorstCase", "rwgm.GameSolution", "rwgm_specs.Over"}
    for entry in entries:
        if entry["id"] not in FULL_NAMES - results or entry["kind"] not in ("class", "function"):
            continue
        bare = ", ".join(re.sub(r":[^=]*", "", p) for p in entry["parameters"])
        names = vars(rwgm) | {"Fraction": resolve_name("fractions.Fraction")}
        shown = inspect.signature(eval(f"lambda {bare}: None", names)).parameters.values()
        owner = resolve_name(entry["id"])
        own_init = entry["kind"] == "class" and "__init__" in vars(owner)
        real = [*inspect.signature(owner.__init__ if own_init else owner).parameters.values()]
        for ours, theirs in zip(shown, real[own_init:], strict=True):
            assert (ours.name, ours.kind) == (theirs.name, theirs.kind), entry["id"]
            if ours.default is ...:
                calls = inspect.signature(theirs.default).parameters
                assert theirs.default(*[0] * len(calls)) is None
            else:
                assert ours.default == theirs.default, entry["id"]


@pytest.mark.browser
def test_the_members_that_the_page_spells_out_are_the_codes(
    page: Any, entries: list[dict[str, Any]]
) -> None:
    """Their classes are private, so autodoc would name the module."""

    def types(path: str) -> set[str]:
        owner = resolve_name(path)
        found = written(owner)
        for name, member in vars(owner).items():
            if isinstance(member, property) and member.fget:
                found[name] = written(member.fget)["return"]
        return {f"{name}: {text}" for name, text in found.items()}

    for name, path in [
        ("VerifyReport", "rwgm_check.verify.report.summary:Report"),
        ("SweepReport", "rwgm_check.sweep.totals:SweepReport"),
    ]:
        members = {entry["text"] for entry in entries if entry["id"].startswith(f"{name}.")}
        assert members and members <= types(path)
    for name, path in [
        ("Draw", "rwgm.paper.trace:Draw"),
        ("Attack", "rwgm.adversary.solution:Attack"),
        ("ClaimScore", "rwgm_check.sweep.totals:Score"),
    ]:
        row = page.locator(f"tr:has(td:first-child :text-is('{name}')) td:last-child code")
        assert {text for text in row.all_inner_texts() if ": " in text} == types(path)
