"""The app in another site's frame, opened by a published site's link."""

import http.server
import threading
from dataclasses import replace
from urllib.parse import parse_qs, urlparse

import pytest
from playwright.sync_api import expect

from benchmarks.live import serving
from leastdist.io.stored import link
from leastdist.model.problem import Kind
from leastdist.teaching.examples import examples_of
from tests.browser.driving import click, expect_step, linked_problem, player
from tests.browser.engines import PATIENCE

PROBLEM = examples_of(Kind.LEAST_NORM)[1].problem
QUERY = f"?problem={link.encode(PROBLEM)}&step=2"
# It keeps its own address by Streamlit's messages, as Community Cloud does.
HOST = """<!doctype html><link rel="icon" href="data:,"><iframe width="1340" height="740"></iframe><script>
const frame = document.querySelector("iframe");
frame.src = "APP" + location.pathname + location.search;
addEventListener("message", ({ source, data }) => {
  if (source !== frame.contentWindow || data.stCommVersion !== 1) return;
  if (data.type === "SET_QUERY_PARAM") history.replaceState(null, "", location.pathname + data.queryParams);
  if (data.type === "SET_CURRENT_PAGE_NAME")
    history.replaceState(null, "", "/" + data.currentPageName + location.search);
});
</script>"""


@pytest.fixture
def app():
    """A server of its own, since Streamlit treats a server's first visit differently."""
    with serving() as running:
        yield running.url


@pytest.fixture
def host(app):
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(HOST.replace("APP", app).encode())

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


def copied_link(frame):
    click(frame, "Copy link")
    expect(frame.get_by_text("Copied.")).to_be_visible()
    return frame.get_by_label("The link").input_value()


def test_the_host_s_address_follows_the_app_in_its_frame(browser, app, host):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.goto(f"{host}/least_norm.html{QUERY}&embed=true")
        frame = page.frames[1]
        expect_step(frame, 2)
        expect(frame.get_by_role("dialog")).to_have_count(0)
        click(frame, "Next step")
        page.wait_for_url(lambda url: "step=3" in url)
        assert linked_problem(page).A.tolist() == PROBLEM.A.tolist()

        wanted = parse_qs(urlparse(page.url).query)
        del wanted["embed"]
        assert parse_qs(copied_link(frame).removeprefix(f"{app}/least_norm.html?")) == wanted

        frame.get_by_text("Paste or upload a problem").click()
        pasted = f"https://example.org/least_error.html?problem={link.encode(replace(PROBLEM, kind=None))}"
        frame.get_by_role("textbox", name="Paste a table or code").fill(pasted)
        click(frame, "Read the text")
        click(frame, "Use this problem")
        page.wait_for_url(lambda url: "/least_error?" in url and "problem=" in url)
        shown = linked_problem(page)
        assert (shown.kind, shown.A.tolist()) == (Kind.LEAST_ERROR, PROBLEM.A.tolist())

        player(frame).evaluate("history.replaceState(null, '', '/~/+' + location.pathname + location.search)")
        assert copied_link(frame).startswith(f"{app}/least_error?problem=")
