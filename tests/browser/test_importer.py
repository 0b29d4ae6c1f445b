import numpy as np
from playwright.sync_api import expect

from tests.browser.driving import go_to_page
from tests.io.reading import SAMPLES, saved


def open_importer(page):
    sidebar = page.get_by_test_id("stSidebar")
    sidebar.get_by_text("Paste or upload a problem").click()
    return sidebar


def cells(sidebar):
    return sidebar.locator("table input")


def test_an_upload_is_shown_first_and_then_fills_the_grid(visit):
    sidebar = open_importer(visit("least_error"))
    expect(cells(sidebar)).to_have_count(6)
    sidebar.locator("input[type=file]").set_input_files(SAMPLES / "inputs" / "spreadsheet-semicolons.csv")
    expect(sidebar.get_by_text("Commas in numbers are decimal commas.")).to_be_visible()
    expect(cells(sidebar)).to_have_count(6)
    sidebar.get_by_role("button", name="Use this problem").click()
    expect(cells(sidebar)).to_have_count(9)
    expect(cells(sidebar).last).to_have_value("0.5")


def test_bad_text_survives_a_change_of_page_and_can_be_mended(visit):
    page = visit("least_error")
    sidebar = open_importer(page)
    box = sidebar.get_by_role("textbox", name="Paste a table or code")
    box.fill("A = [1 1 1; 1 <b>2</b> 4]; b = [3 5]")
    sidebar.get_by_role("button", name="Read the text").click()
    expect(sidebar.get_by_text("row 2, column 2 is “<b>2</b>”")).to_be_visible()
    go_to_page(page, "Least norm")
    expect(page.get_by_role("heading", name="Problem 2")).to_be_visible()
    expect(box).to_have_value("A = [1 1 1; 1 <b>2</b> 4]; b = [3 5]")
    box.fill("A = [1 1 1; 1 2 4]; b = [3 7]")
    sidebar.get_by_role("button", name="Read the text").click()
    sidebar.get_by_role("button", name="Use this problem").click()
    expect(cells(sidebar).last).to_have_value("7")


def test_a_big_upload_gets_a_summary(visit):
    content = saved(lambda file: np.savetxt(file, np.random.default_rng(0).random((2000, 101)), "%.4f", ","))
    sidebar = open_importer(visit("solve"))
    sidebar.locator("input[type=file]").set_input_files(
        {"name": "big.csv", "mimeType": "text/csv", "buffer": content}
    )
    expect(sidebar.get_by_text("A is 2,000 × 100.")).to_be_visible()
    sidebar.get_by_role("button", name="Use this problem").click()
    expect(sidebar.get_by_text("too large for the grid")).to_be_visible()
