"""A method given to `leastdist app` is there in its pages, rerun after rerun."""

import re
import socket
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from benchmarks.live import _wait_for
from tests.browser.driving import choose
from tests.browser.test_research import click_mark, close_dialog, problem_in_dialog, run_sweep, settled

MINE = """
def halving(problem):
    x = problem.nnls(problem.b)
    for k in range(60):
        yield x + 0.5**k, None
"""


@pytest.fixture
def own_server(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    flags = ["--no-browser", "--port", str(port), "--method", "mine.py:halving"]
    command = [sys.executable, "-m", "leastdist", "app", *flags]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        try:
            _wait_for(port, process)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def test_it_is_swept_and_played_beside_a_varying_step_fraction(own_server, visit):
    page = settled(visit(f"{own_server}/experiments"))
    choose(page, "Methods", "halving")
    page.keyboard.press("Escape")
    run_sweep(settled(page), p="2", λ="rising")
    expect(page.get_by_text("Runs: 2 optimal")).to_be_visible()
    expect(settled(page)).to_have_url(re.compile("swept="))
    page.reload()
    click_mark(settled(page, 5), 1, ".barlayer .point", 0)
    assert problem_in_dialog(page).settings.step_fraction == "rising"
    close_dialog(page)
    click_mark(page, 1, ".barlayer .point", 1)
    assert problem_in_dialog(page).method == "halving"
    expect(page.get_by_role("dialog").get_by_test_id("player")).to_contain_text("The method halving")
