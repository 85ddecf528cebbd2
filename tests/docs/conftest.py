import shutil

import pytest


@pytest.fixture(scope="module")
def chromium():
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    if not (path := next(filter(None, found), None)):
        pytest.skip("there is no Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser.new_context(offline=True, viewport={"width": 390, "height": 800})


@pytest.fixture
def page(chromium):
    """A phone. An error, a request to the network or a page that is too wide fails the test."""
    page, faults = chromium.new_page(), []
    page.set_default_timeout(15_000)
    page.on("console", lambda message: message.type == "error" and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda sent: sent.url.startswith("http") and faults.append(sent.url))
    yield page
    width = page.evaluate("document.documentElement.scrollWidth")
    page.close()
    assert (faults, width <= 390) == ([], True)
