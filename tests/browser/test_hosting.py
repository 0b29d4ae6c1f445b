"""The app in another site's frame, and at a published site's addresses."""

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
from tests.browser.driving import cell, click, expect_step, go_to_page, linked_problem, player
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
  if (data.type === "SET_CURRENT_PAGE_NAME") history.replaceState(null, "", "/" + data.currentPageName + location.search);
});
</script>"""


@pytest.fixture
def host(server):
    class Handler(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()
            self.wfile.write(HOST.replace("APP", server).encode())

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as running:
        threading.Thread(target=running.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


def copied_link(frame):
    click(frame, "Copy link")
    expect(frame.get_by_text("Copied.")).to_be_visible()
    return frame.get_by_label("The link").input_value()


def test_the_host_s_address_follows_the_app_in_its_frame(browser, server, host):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.set_default_timeout(PATIENCE)
        page.goto(f"{host}/least_norm{QUERY}&embed=true")
        frame = page.frames[1]
        expect_step(frame, 2)
        cell(frame, 1, "b").fill("4")
        cell(frame, 1, "b").press("Enter")
        page.wait_for_url(lambda url: link.encode(PROBLEM) not in url)
        assert linked_problem(page).b[0] == 4
        expect_step(frame, 0)
        click(frame, "Next step")
        page.wait_for_url(lambda url: "step=1" in url)

        wanted = parse_qs(urlparse(page.url).query)
        del wanted["embed"]
        assert parse_qs(copied_link(frame).removeprefix(f"{server}/least_norm?")) == wanted

        go_to_page(frame, "Least error")
        page.wait_for_url(lambda url: "/least_error?" in url and "problem=" in url and "step" not in url)
        assert linked_problem(page).kind is Kind.LEAST_ERROR

        player(frame).evaluate("history.replaceState(null, '', '/~/+' + location.pathname + location.search)")
        assert copied_link(frame).startswith(f"{server}/least_error?problem=")


def test_a_published_site_s_link_opens_as_a_server_s_first_and_when_pasted(visit):
    with serving() as fresh:
        page = visit(f"{fresh.url}/least_norm.html{QUERY}")
        expect_step(page, 2)
        expect(page.get_by_role("dialog")).to_have_count(0)
        expect(page.get_by_role("heading", level=1)).to_contain_text("Problem 2")
        assert linked_problem(page).A.tolist() == PROBLEM.A.tolist()
        click(page, "Next step")
        expect_step(page, 3)

        page.get_by_text("Paste or upload a problem").click()
        pasted = f"https://example.org/least_error.html?problem={link.encode(replace(PROBLEM, kind=None))}"
        page.get_by_role("textbox", name="Paste a table or code").fill(pasted)
        click(page, "Read the text")
        click(page, "Use this problem")
        page.wait_for_url(lambda url: url.startswith(f"{fresh.url}/least_error?problem="))
        assert linked_problem(page).A.tolist() == PROBLEM.A.tolist()
