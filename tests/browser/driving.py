"""What a person does with the player."""

import re
from urllib.parse import parse_qs, urlparse

from playwright.sync_api import expect

from leastdist.io.stored import link
from leastdist.views.pages import ROUTES


def player(page):
    found = page.locator('[data-testid="player"][data-drawn]')
    found.wait_for()
    return found


def wait_for_rerun(page):
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def settled(page):
    """Waits until Python has answered all that was done, in either host, and returns the page."""
    page.wait_for_function(
        """() => document.querySelector('.ld-screen[data-waiting="false"]')
          && document.querySelector('[data-test-script-state="notRunning"], [data-state="ready"]')"""
    )
    return page


def go_to_page(page, menu):
    """Follows the menu's link, in either host."""
    if page.locator(".ld-site-bar").count():
        page.get_by_role("navigation", name="Pages").get_by_role("link", name=menu, exact=True).click()
        return
    group = next(route.group for route in ROUTES.values() if route.menu == menu)
    if group:
        page.get_by_test_id("stTopNavSection").filter(has_text=group).click()
    page.get_by_role("menuitem" if group else "link", name=menu, exact=True).click()


def editor(page):
    return page.get_by_test_id("editor")


def select(page, label, name):
    """Chooses from one of a view's lists. `choose` is for Streamlit's."""
    page.get_by_role("combobox", name=label, exact=True).select_option(label=name)


def press(page, key, times=1):
    for _ in range(times):
        page.keyboard.press(key)


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def open_list(page, label):
    """A list closes when the page scrolls, so the scrolling has to be over first."""
    field = page.get_by_role("combobox", name=re.compile(label))
    expect(field).to_be_visible()
    wait_for_rerun(page)
    expect(page.get_by_role("listbox")).to_have_count(0)
    field.evaluate(
        """(node) => new Promise((done) => {
          node.scrollIntoView({ block: "center" });
          requestAnimationFrame(() => requestAnimationFrame(done));
        })"""
    )
    field.click()
    expect(page.get_by_role("listbox")).to_be_visible()


def choose(page, label, name):
    open_list(page, label)
    page.get_by_role("option", name=name, exact=True).click()


def expect_step(page, step):
    expect(player(page)).to_have_attribute("data-step", str(step))
    page.wait_for_selector(f'[data-drawn$=" {step}"]')


def cell(page, row, column):
    return page.get_by_label(
        f"b, row {row}" if column == "b" else f"A, row {row}, column {column}", exact=True
    )


def centre(locator):
    """An element has no box if a redraw replaces it while it is measured. Its successor is then measured."""
    if (box := locator.bounding_box()) is None:
        expect(locator).to_be_visible()
        box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, locator, right, down, release=True):
    x, y = centre(locator)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y + down, steps=6)
    if release:
        page.mouse.up()


def linked_problem(page):
    page.wait_for_function("location.search.includes('problem=')")
    return link.decode(parse_qs(urlparse(page.evaluate("location.href")).query)["problem"][0])


def downloaded(page, name, index=0):
    with page.expect_download() as download:
        page.get_by_role("button", name=name, exact=True).nth(index).click()
    return download.value.path().read_bytes()
