import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import cell, centre, click, drag, linked_problem, player, wait_for_rerun


def handle(page, key):
    return page.locator(f'[data-handle="{key}"]')


def test_a_drag_and_p_are_drawn_and_outlast_a_reload(visit):
    page = visit()
    expect(page.locator(".st-key-thumbnails .ld-picture:has(svg g)")).to_have_count(5)
    for name in ("Least distance: min", "Tables 4.1 and 4.2"):
        expect(page.get_by_role("link", name=name)).to_be_in_viewport(ratio=1)
    page.get_by_role("link", name="p shapes a margin").click()
    expect(page.get_by_role("button", name="Add a dot")).to_be_visible()
    words, balls = page.locator(".ld-words"), page.locator(".ld-is-ball")
    expect(words).to_contain_text("widest margin")
    expect(balls).to_have_count(2)
    page.get_by_label("The exponent p").press("Home")
    expect(balls).to_have_count(3)
    expect(words).to_be_in_viewport(ratio=1)

    (x, y), (left, low) = centre(handle(page, 2)), centre(handle(page, 7))
    drag(page, handle(page, 2), left - x - 40, low - y + 40)
    expect(words).to_contain_text("no line separates them")
    expect(page.locator(".ld-star")).to_have_count(1)
    expect(balls).to_have_count(0)
    click(page, "Add a dot")
    expect(handle(page, 14)).to_have_class(re.compile("square"))
    place, address = handle(page, 2).get_attribute("aria-label"), page.url
    drag(page, handle(page, 14), 30, 0)
    expect(page).not_to_have_url(address)

    page.reload()
    expect(handle(page, 2)).to_have_attribute("aria-label", place)
    expect(page.get_by_test_id("handle")).to_have_count(15)
    expect(page.locator(".ld-exponent")).to_have_text("p = 1")
    expect(page.locator(".ld-star")).to_have_count(1)


@pytest.mark.parametrize("button", ["Open in Solve", "Open in the player"])
def test_own_data_reach_another_page_whose_problem_undo_brings_back(visit, button):
    page = visit("applications")
    page.get_by_text("Your own data").click()
    page.get_by_label("Two columns").fill("t,b\n1,-1\n2,1\n3,3\n4,5\n5,40\nTotal,48")
    click(page, "Use these")
    expect(page.locator(".ld-words")).to_contain_text("intercept −3 and the slope 2")
    expect(page.get_by_text("Left out line 7")).to_be_visible()
    click(page, button)
    expect(cell(page, 5, "b")).to_have_value("40")
    if "player" in button:
        player(page)
    assert (linked_problem(page).constraints.low < 0).all()
    click(page, "Undo")
    expect(cell(page, 1, "b")).not_to_have_value("-1")


def test_own_data_outlast_a_reload_on_another_application_and_one_undo_takes_back_a_drag(visit):
    page = visit("applications")
    words = page.locator(".ld-words")
    page.get_by_text("Your own data").click()
    page.get_by_label("Two columns").fill("1 -1\n2 1\n3 3")
    click(page, "Use these")
    expect(words).to_contain_text("passes through every point")
    drag(page, handle(page, 1), 0, 60)
    expect(words).to_contain_text("largest residual")
    click(page, "Undo")
    expect(words).to_contain_text("passes through every point")

    page.get_by_text("The widest margin").click()
    expect(page).to_have_url(re.compile(r"\?show=margin$"))
    page.reload()
    expect(words).to_contain_text("widest margin")
    wait_for_rerun(page)
    page.get_by_text("A line with an outlier").click()
    expect(words).to_contain_text("intercept −3 and the slope 2, and passes")
