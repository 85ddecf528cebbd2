"""The built site, in Chromium, from file:// and with no network."""

import pytest

from helpers import ROOT

pytestmark = pytest.mark.browser

SITE = ROOT / "docs" / "_build"
PAGES = [
    path.relative_to(ROOT / "docs").with_suffix(".html")
    for path in sorted(ROOT.glob("docs/**/*.md"))
]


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
    page.wait_for_selector("#claim-pull-apart[open]")
    assert page.locator("#claim-pull-apart .status").inner_text() == "refuted"


def test_the_map_traces_what_a_claim_rests_on_and_marks_the_repairs(page):
    page.goto((SITE / "map.html").as_uri())
    page.locator('[data-node="Theorem 1"]').focus()
    lit = page.locator(".edge.lit").evaluate_all("edges => edges.map(e => e.dataset.ends)")
    assert lit == [f"Theorem 1|{need}" for need in ("Lemma 2", "Theorem 3", "Theorem 8")]
    gaps = page.locator("a:has(.gap)").evaluate_all("boxes => boxes.map(b => b.dataset.node)")
    assert gaps == ["Greedy remark", "Lemma 6", "Lemma 7"]
