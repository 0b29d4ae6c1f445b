"""axe-core, with all its usual rules and no element left out, on every page."""

import re

from playwright.sync_api import expect

from benchmarks.live import ROOT
from leastdist.views.pages import ROUTES
from leastdist.views.practice.page import PARTS
from tests.browser.driving import go_to_page, player, settled
from tests.browser.engines import require

AXE = ROOT / "node_modules" / "axe-core" / "axe.min.js"

DRAWN = """() => document.querySelector('[data-test-script-state="notRunning"]') && !document.querySelector(`
  [data-stale="true"], [data-testid="stSkeleton"], [data-testid="stTopNavPopover"],
  [data-testid="player"]:not([data-drawn]), [data-testid="stPlotlyChart"]:not(:has(svg))`)"""
VIOLATIONS = """async () => {
  const { violations } = await axe.run({ resultTypes: ["violations"] });
  return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.html}`));
}"""


def faults(page):
    def look():
        page.wait_for_function(DRAWN)
        return page.evaluate(VIOLATIONS)

    # A page may be caught while a part of it is replaced. A true fault is still there on a second look.
    return look() and look()


def test_every_page_opens_by_its_link_and_axe_finds_no_fault(visit):
    require(AXE.exists(), "No axe-core. Install Node and run `make lint` to have this test.")
    page, found = visit(reduced_motion="reduce"), {}
    player(page)
    page.add_script_tag(path=AXE)
    for name, route in [*ROUTES.items()][::-1]:
        go_to_page(page, route.menu)
        expect(page.get_by_role("heading", level=1)).to_have_text(route.heading)
        expect(page).to_have_url(re.compile(f"/{name.replace('home', '')}(\\?|$)"))
        settled(page)
        expect(page.get_by_test_id("stException")).to_have_count(0)
        if name != "practice":
            found[name] = faults(page)
            continue
        for part, label in PARTS.items():
            page.get_by_role("radiogroup", name="Part").get_by_text(label, exact=True).click()
            expect(page).to_have_url(re.compile(f"part={part}"))
            found[label] = faults(page)
    report = [f"{where}: {fault}" for where, each in found.items() for fault in each]
    assert not report, "\n".join(report)
