"""Real browsers against a real server. In Chromium, any script error or outside request fails the test."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.live import ROOT, find_chromium, launch, serving, serving_folder
from leastdist.teaching.lesson.reading import BUILT_IN
from tests.browser import engines
from tests.browser.driving import settled
from tests.browser.engines import NO_MATHS_FONT, PATIENCE, require

expect.set_options(timeout=PATIENCE)

SAMPLE_LESSON = Path(__file__).parents[1] / "samples" / "lesson-v1.md"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        is_quick = item.get_closest_marker("quick") and not item.name.endswith("[site]")
        if Path(__file__).parent in item.path.parents and not is_quick:
            item.add_marker(pytest.mark.slow)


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


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    """A published site, with the built-in lesson and the frozen sample."""
    require(shutil.which("npm"), "No npm, which fetches Python for the browser.")
    out = tmp_path_factory.mktemp("www") / "a course"
    command = [sys.executable, "-m", "leastdist", "publish", BUILT_IN, SAMPLE_LESSON, "--out", out]
    subprocess.run(command, cwd=ROOT, check=True)
    return out


@pytest.fixture(scope="session")
def site(folder):
    with serving_folder(folder.parent) as url:
        yield f"{url}/a%20course"


@pytest.fixture(params=["app", "site"])
def either(request):
    """Like `visit`, but the test runs in both hosts, and the page is live when it is returned.

    It takes the app's paths. `either.host` is "app" or "site", and `either.url(path)` a whole address.
    """
    base = request.getfixturevalue("server" if request.param == "app" else "site")
    visit = request.getfixturevalue("visit")

    def url(path):
        name, mark, query = path.partition("?")
        return f"{base}/{path}" if request.param == "app" else f"{base}/{name or 'index'}.html{mark}{query}"

    def open_page(path="", **options):
        return settled(visit(path if "://" in path else url(path), **options))

    open_page.host = request.param
    open_page.url = url
    return open_page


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
