"""What is typed, dragged or pinned stays, across clicks, pages, reloads and restarts."""

import json

import pytest
from playwright.sync_api import expect

from benchmarks.live import serving
from tests.browser.driving import (
    cell,
    click,
    downloaded,
    drag,
    editor,
    expect_step,
    go_to_page,
    linked_problem,
    player,
    press,
    settled,
)


@pytest.mark.quick
def test_a_click_straight_after_typing_acts_on_what_was_typed(either):
    page = either("least_error")
    settled(page)
    page.get_by_label("p", exact=True).fill("2.5")
    assert json.loads(downloaded(page, "Problem file"))["p"] == 2.5

    page.get_by_text("Paste or upload a problem").click()
    text = page.get_by_label("Paste a table or code", exact=True)
    text.fill("A = [1 0; 0 1]; b = [7 8]")
    click(page, "Read the text")
    expect(page.get_by_role("button", name="Use this problem")).to_be_visible()
    text.fill("A = [1 0; 0 1]; b = [7 -9]")
    click(page, "Use this problem")
    expect(cell(page, 2, "b")).to_have_value("-9")


def test_a_cell_typed_before_a_drag_is_answered_keeps_the_drag(visit):
    page = visit("least_error")
    settled(page)
    cell(page, 1, 1).evaluate("""(input) => addEventListener("pointerup", () => setTimeout(() => {
      input.value = "5";
      input.dispatchEvent(new Event("change"));
    }))""")
    drag(page, page.locator('[data-handle="b"]'), 40, 0)
    expect(cell(page, 1, "b")).not_to_have_value("-3")
    settled(page)
    expect(cell(page, 1, 1)).to_have_value("5")
    expect(cell(page, 1, "b")).not_to_have_value("-3")


def test_a_typed_cell_survives_the_slider_and_a_drag_survives_a_faulty_cell(either):
    page = either("least_error")
    root = player(page)
    settled(page)
    cell(page, 1, "b").fill("-4")
    page.get_by_label("The exponent p").click(position={"x": 8, "y": 12})
    expect(page.get_by_label("p", exact=True)).not_to_have_value("4")
    settled(page)
    expect(cell(page, 1, "b")).to_have_value("-4")
    page.get_by_label("The exponent p").fill("13")
    expect(root).to_contain_text("p = 3, λ")

    cell(page, 1, 1).fill("2x")
    cell(page, 1, 1).press("Tab")
    expect(editor(page).get_by_text("Row 1, column 1 is “2x”")).to_be_visible()
    settled(page)
    drag(page, page.locator('[data-handle="b"]'), 40, 0)
    expect(cell(page, 1, "b")).not_to_have_value("-4")
    expect(cell(page, 1, 1)).to_have_value("2x")


def test_a_reload_gives_back_every_page_and_what_could_not_be_read(either):
    page = either("least_norm")
    settled(page)
    cell(page, 1, "b").fill("9/2")
    go_to_page(page, "Least error")
    expect(cell(page, 1, "b")).to_have_value("-3")
    expect(page.get_by_role("button", name="Undo")).to_be_disabled()
    click(page, "Pin this run")
    expect(player(page)).to_contain_text("Pinned")
    cell(page, 2, 2).fill("2x")
    cell(page, 2, 2).press("Tab")
    expect(cell(page, 2, 2)).to_have_attribute("aria-invalid", "true")
    settled(page)

    page.reload()
    expect(cell(page, 2, 2)).to_have_value("2x")
    expect(player(page)).to_contain_text("Pinned")
    go_to_page(page, "Least norm")
    expect(cell(page, 1, "b")).to_have_value("9/2")


def test_undo_keeps_the_step_and_a_copied_link_does_not_go_stale(visit):
    page = visit("least_error", permissions=["clipboard-write"])
    root = player(page)
    page.get_by_label("p", exact=True).fill("3")
    page.get_by_label("p", exact=True).press("Enter")
    expect(root).to_contain_text("p = 3, λ")
    page.get_by_role("heading", level=1).click()
    press(page, "ArrowRight", 4)
    click(page, "Undo")
    expect(root).to_contain_text("p = 4, λ")
    expect_step(page, 4)

    click(page, "Copy link")
    expect(page.get_by_label("The link")).to_be_visible()
    click(page, "Next step")
    expect(page.get_by_label("The link")).to_be_hidden()
    expect(page.get_by_text("this step")).to_have_count(0)


def test_the_page_goes_on_after_the_server_has_restarted(visit):
    with serving() as first:
        page = visit(f"{first.url}/least_error")
        root, app = player(page), page.get_by_test_id("stApp")
        cell(page, 1, "b").fill("-4")
        page.get_by_label("The exponent p").fill("13")
        expect(page.get_by_label("p", exact=True)).to_have_value("3")
        page.wait_for_function("sessionStorage.getItem('leastdist session')")
        settled(page)
    expect(app).not_to_have_attribute("data-test-connection-state", "CONNECTED")
    with serving(int(first.url.rsplit(":", 1)[1])):
        expect(app).to_have_attribute("data-test-connection-state", "CONNECTED")
        expect(page.get_by_role("button", name="Undo")).to_be_disabled()  # the new server has drawn the page
        settled(page)
        expect(root).to_contain_text("p = 3, λ")
        page.get_by_label("The exponent p").fill("17")
        expect(root).to_contain_text("p = 5, λ")
        expect(page.get_by_label("p", exact=True)).to_have_value("5")
        expect(cell(page, 1, "b")).to_have_value("-4")


def test_on_a_phone_the_grid_is_one_tap_away_with_its_error_beside_it(either):
    page = either("least_error", viewport={"width": 375, "height": 553}, has_touch=True)
    player(page)
    expect(player(page).locator(".ld-main").first).to_be_in_viewport()
    page.get_by_text("Edit A and b").tap()
    expect(cell(page, 2, "b")).to_be_in_viewport()
    cell(page, 1, 1).fill("2x")
    cell(page, 1, 1).press("Enter")
    expect(editor(page).get_by_text("Row 1, column 1 is “2x”")).to_be_in_viewport()


def test_the_grid_shows_a_long_number_whole(visit):
    page = visit("solve")
    long = cell(page, 1, 1)
    long.fill("-1.23456789e-7")
    long.press("Enter")
    expect(long).not_to_be_focused()
    page.wait_for_function("(input) => input.scrollWidth <= input.clientWidth", arg=long.element_handle())
    cell(page, 1, 2).fill("0.123456789012345")
    cell(page, 1, 2).press("Enter")
    expect(page.get_by_text("A is 6 × 2. Scroll to see it all.")).to_be_visible()


def test_text_not_yet_entered_survives_a_player_s_button_a_link_and_a_reload(either):
    page = either("least_error")
    settled(page)
    cell(page, 1, "b").fill("-4")
    click(page, "Next step")
    settled(page)
    assert linked_problem(page).b[0] == -4
    expect_step(page, 1)

    cell(page, 1, "b").fill("-9")
    go_to_page(page, "Norms")
    expect(page.get_by_role("heading", name="Norms and their duals")).to_be_visible()
    page.go_back()
    settled(page)
    expect(cell(page, 1, "b")).to_have_value("-9")

    for field, text in ((cell(page, 1, "b"), "-6"), (page.get_by_label("p", exact=True), "2.5")):
        field.fill(text)
        token = page.evaluate("new URLSearchParams(location.search).get('problem')")
        page.reload()
        expect(field).to_have_value(text)
        page.wait_for_function(f"new URLSearchParams(location.search).get('problem') !== '{token}'")
        settled(page)
    expect(player(page)).to_contain_text("p = 2.5, λ")
    assert linked_problem(page).b[0] == -6


def test_back_gives_a_page_as_it_was_left_and_the_menu_as_it_was_last(either):
    page = either("least_error")
    cell(page, 1, "b").fill("-4")
    click(page, "Next step")
    expect_step(page, 1)
    go_to_page(page, "Norms")
    expect(page.get_by_role("heading", name="Norms and their duals")).to_be_visible()
    go_to_page(page, "Least error")
    expect_step(page, 1)
    settled(page)
    cell(page, 1, "b").fill("-7")
    press(page, "Enter")
    settled(page)
    page.go_back()
    expect(page.get_by_role("heading", name="Norms and their duals")).to_be_visible()
    page.go_back()
    expect(cell(page, 1, "b")).to_have_value("-4")
    expect_step(page, 1)
    settled(page)
    click(page, "Undo")
    expect(cell(page, 1, "b")).to_have_value("-7")


def test_a_slow_press_on_a_button_that_an_answer_moves_is_not_lost(visit):
    page = settled(visit("practice?part=step"))
    page.get_by_label("y₀", exact=True).fill("5, 5")
    page.get_by_role("button", name="Hint").nth(3).click(delay=700)
    expect(page.get_by_text("Hint.", exact=True)).to_have_count(1)


def test_on_a_phone_the_list_of_pages_is_in_view_and_closes_behind_a_choice(visit):
    page = settled(visit("least_error", viewport={"width": 375, "height": 553}, has_touch=True))
    page.get_by_test_id("stExpandSidebarButton").tap()
    link = page.get_by_role("link", name="Least norm")
    expect(link).to_be_in_viewport()
    link.tap()
    expect(page.get_by_role("heading", level=1)).to_contain_text("Problem 2")
    expect(link).not_to_be_in_viewport()


def test_back_gives_the_line_that_was_typed_just_before_leaving(either):
    page = either("practice?part=step&kind=1")
    page.get_by_label("y₀", exact=True).fill("-0.8556, -0.2852")
    press(page, "Enter")
    settled(page).get_by_label("(b, y₀)", exact=True).fill("2.852")
    page.get_by_role("radio", name="Problem 2").click(delay=300)
    page.wait_for_function("location.search.includes('kind=2')")
    settled(page).go_back()
    expect(page.get_by_label("(b, y₀)", exact=True)).to_have_value("2.852")
