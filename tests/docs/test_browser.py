"""The built site and the player, in Chromium, from file:// and with no network."""

import shutil

import pytest

from helpers import ROOT, content

pytestmark = pytest.mark.browser

SITE = ROOT / "docs" / "_build"
PAGES = [
    path.relative_to(ROOT / "docs").with_suffix(".html")
    for path in sorted(ROOT.glob("docs/**/*.md"))
]


@pytest.fixture(scope="module")
def browser():
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    if not (chromium := next(filter(None, found), None)):
        pytest.skip("there is no Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser):
    """A phone-sized page. Any console error, or any request to the network, fails the test."""
    page, faults = browser.new_page(offline=True, viewport={"width": 390, "height": 800}), []
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", faults.append)
    page.on(
        "request", lambda request: request.url.startswith("http") and faults.append(request.url)
    )
    yield page
    page.close()
    assert not faults


def formula_errors(page):
    page.evaluate("window.MathJax?.startup?.promise")
    assert page.locator("mjx-container").count() == page.locator(".math").count()
    # MathJax shows an unknown macro in red, and no error.
    return page.locator("mjx-merror, [data-mjx-error], mjx-container [mathcolor=red]").count()


@pytest.mark.parametrize("name", PAGES, ids=str)
def test_every_page_renders(page, name):
    page.goto((SITE / name).as_uri())
    assert formula_errors(page) == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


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
    page.locator(".proof-map a.refuted", has_text="pull-apart").click()
    page.wait_for_selector("#claim-pull-apart[open]")
    assert page.locator("#claim-pull-apart .status").inner_text() == "refuted"


def test_the_player_by_mouse_and_keyboard(page):
    page.goto((SITE / "paper/algorithm.html").as_uri())

    def figures():
        return page.locator("[data-show]").all_inner_texts()

    def options():
        return page.locator(".options button").all_inner_texts()

    assert (figures(), page.locator(".green").count()) == (["0", "0", "16"], 6)
    for _ in range(3):
        page.click("[data-action=next]")
    assert options() == ["to 0: probability 1/2", "to 1: probability 1/2"]
    page.keyboard.press("m")
    assert options() == ["to 0: probability 3/4", "to 1: probability 1/4"]
    page.click("[data-rule=rwgm]")
    page.click("[data-option='1']")
    page.keyboard.press("ArrowRight")
    assert (figures(), page.locator(".green").count()) == (["10", "10", "21"], 4)
    for key in "ArrowLeft", "ArrowLeft", "ArrowUp", "ArrowRight", "2":
        page.keyboard.press(key)
    assert "takes a server on 0/1" in page.locator(".story").inner_text()
    for _ in range(12):
        page.keyboard.press("ArrowRight")
    assert (figures(), page.locator(".green").count()) == (["10", "10", "10"], 0)


def test_a_users_own_page(page, cli, file, tmp_path):
    label = "</script><img src=x>"
    cli("expect", file(content("uniform", [label, "b"], ["x"])), "--html", tmp_path / "own.html")
    page.goto((tmp_path / "own.html").as_uri())
    page.keyboard.press("ArrowRight")
    page.keyboard.press("ArrowRight")
    page.locator(".option").first.click()
    assert label in page.locator(".story").inner_text()
    assert page.locator("img").count() == 0
