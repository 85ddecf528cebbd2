"""The built site, in Chromium, from file:// and with no network."""

from pathlib import Path
from urllib.parse import unquote

import pytest

from helpers import ROOT

pytestmark = pytest.mark.browser

SITE = ROOT / "docs" / "_build"
PAGES = [
    path.relative_to(ROOT / "docs").with_suffix(".html")
    for path in sorted(ROOT.glob("docs/**/*.md"))
]
NODE_NAMES = "nodes => nodes.map(node => node.dataset.node)"


def formula_errors(page):
    page.evaluate("window.MathJax?.startup?.promise")
    assert page.locator("mjx-container").count() == page.locator(".math").count()
    # MathJax shows an unknown macro in red, and no error.
    return page.locator("mjx-merror, [data-mjx-error], mjx-container [mathcolor=red]").count()


@pytest.mark.parametrize("name", PAGES, ids=str)
def test_every_page_renders(page, name):
    page.goto((SITE / name).as_uri())
    assert formula_errors(page) == 0
    assert page.locator("article figure").count() == page.locator("article figcaption").count()
    too_wide = "all => all.filter(x => x.scrollWidth > x.clientWidth + 1).map(x => x.innerText)"
    page.locator("details").evaluate_all("all => all.forEach(fold => fold.open = true)")
    assert page.locator(".math-wrapper").evaluate_all(too_wide) == []
    widths = "all => all.map(x => x.getBoundingClientRect().right)"
    assert max(page.locator(".picture > svg, .plot > svg").evaluate_all(widths), default=0) <= 390


@pytest.mark.parametrize("formula", [r"\frac{1}", r"\nosuchmacro"])
def test_a_bad_formula_would_be_noticed(page, formula):
    page.goto((SITE / "index.html").as_uri())
    assert formula_errors(page) == 0
    page.evaluate(
        "tex => document.querySelector('.math').replaceChildren(MathJax.tex2chtml(tex))", formula
    )
    assert formula_errors(page) > 0


def test_the_map_leads_to_an_unfolded_claim(page):
    page.goto((SITE / "map.html").as_uri())
    page.locator(".proof-map a.refuted", has_text="Pretending that equal points").click()
    page.wait_for_selector("#claim-pull-apart[open]", state="visible")
    assert page.locator("#claim-pull-apart .status").inner_text() == "refuted"


def test_the_map_traces_what_a_claim_rests_on_and_marks_the_repairs(page):
    page.goto((SITE / "map.html").as_uri())
    page.locator('[data-node="Theorem 1"]').focus()
    lit = page.locator(".edge.lit").evaluate_all("edges => edges.map(e => e.dataset.ends)")
    assert {"Theorem 1|Theorem 3", "Theorem 3|Lemma 7", "Lemma 6|Lemma 4"} <= set(lit)
    page.locator('[data-node="Lemma 7"]').focus()
    lit = page.locator(".edge.lit").evaluate_all("edges => edges.map(e => e.dataset.ends)")
    assert {ends.split("|")[0] for ends in lit} == {"Lemma 7", "Lemma 6"}
    kept = page.locator("svg [data-node]:not(.aside)").evaluate_all(NODE_NAMES)
    assert kept == ["Lemma 4", "Lemma 6", "Definition 3", "Lemma 7"]
    gaps = page.locator("a:has(.gap)").evaluate_all(NODE_NAMES)
    assert gaps == ["Greedy remark", "Lemma 6", "Lemma 7"]


def test_a_step_of_the_map_lights_what_it_rests_on_at_any_depth(page):
    page.goto((SITE / "map.html").as_uri())
    proof = page.locator("#lemma-6")
    proof.locator("[data-node=multiplicities]").focus()
    kept = proof.locator("[data-node]:not(.aside)").evaluate_all(NODE_NAMES)
    assert {"potential-bound", "potential-step", "harmonic-identity"} <= set(kept)
    assert "pull-apart" not in kept


STATEMENTS = [
    page.with_suffix(".html").name
    for page in sorted(ROOT.glob("docs/paper/*.md"))
    if "## The statement" in page.read_text("utf-8")
]


@pytest.mark.parametrize("name", STATEMENTS)
def test_a_statement_links_to_its_python_its_claim_and_its_coq(page, name):
    page.goto((SITE / "paper" / name).as_uri())
    assert page.locator("article .claim:visible, article .claim summary:visible").count() == 0
    rows = page.locator("#the-statement .sources dd").all()
    links = [row.locator("a").evaluate_all("all => all.map(a => a.href)") for row in rows]
    assert [bool(row) for row in links] == [True, True, name != "stars.html"]
    for address in (address for row in links for address in row):
        file, anchor = address.removeprefix("file://").split("#")
        assert f'id="{anchor}"' in Path(unquote(file)).read_text("utf-8"), address


def test_each_of_those_links_lands_on_its_definition(page):
    page.goto((SITE / "paper/lemma-6.html").as_uri())
    first_links = page.locator("#the-statement .sources dd a:first-child")
    addresses = first_links.evaluate_all("all => all.map(a => a.href)")
    assert len(addresses) == 3
    for address in addresses:
        page.goto(address)
        assert address.split("#")[1].split(".")[-1].removeprefix("claim-") in (
            page.locator(":target").inner_text()
        )


def test_a_sandbox_in_a_fold_fills_its_width_once_unfolded(page):
    page.goto((SITE / "paper/lemma-6.html").as_uri())
    page.locator("#the-printed-proof > details > summary").click()
    page.wait_for_function("document.querySelector('.board svg').clientWidth > 280")
