"""Real browsers against a real server. In Chromium, any script error or outside request fails the test."""

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.live import find_chromium, launch, serving
from tests.browser import engines
from tests.browser.engines import NO_MATHS_FONT, PATIENCE, require

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def browser():
    require(find_chromium(), "No Chromium on PATH. Install it or Google Chrome to run the browser tests.")
    with sync_playwright() as playwright:
        yield launch(playwright, NO_MATHS_FONT)


@pytest.fixture(scope="module", params=[engines.firefox, engines.webkit])
def driver(request, tmp_path_factory):
    """Selenium's driver of each of the other browsers."""
    with request.param(tmp_path_factory.mktemp("home")) as started:
        yield started


@pytest.fixture(scope="session")
def server():
    with serving() as running:
        yield running.url


@pytest.fixture
def visit(browser, server):
    """Opens a path of the app, or a whole URL, as a new visitor. Keywords go to `browser.new_context`."""
    pages, problems = [], []

    def open_page(path="", **options):
        url = path if "://" in path else f"{server}/{path}"
        own = ("/".join(url.split("/")[:3]), "data:", "blob:")
        page = browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}).new_page()
        page.on(
            "console", lambda message: "Expected number" in message.text and problems.append(message.text)
        )
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        page.on(
            "request",
            lambda request: request.url.startswith(own) or problems.append(f"fetched {request.url}"),
        )
        page.set_default_timeout(PATIENCE)
        page.goto(url)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        problems += page.get_by_test_id("stException").all_inner_texts()
        page.context.close()
    assert not problems
