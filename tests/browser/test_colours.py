"""The pictures follow the theme, with nothing that the oldest supported browsers lack."""

import pytest
from playwright.sync_api import expect

from leastdist.web.bundle import FOLDER
from tests.browser.driving import player

DUAL_BLUE = {"light": "rgb(11, 92, 173)", "dark": "rgb(116, 185, 255)"}


def test_no_style_needs_light_dark():
    """Safari has that function only from 17.5, and drops every colour that is written with it."""
    sources = [path for ending in ("css", "js", "py") for path in FOLDER.parent.rglob(f"*.{ending}")]
    assert sources and not [path.name for path in sources if "light-dark(" in path.read_text("utf-8")]


@pytest.mark.parametrize(("system", "chosen"), [("light", "dark"), ("dark", "light")])
def test_lines_take_the_system_s_theme_and_then_the_one_chosen_in_the_menu(visit, system, chosen):
    page = visit("least_error", color_scheme=system)
    line = player(page).locator("svg .ld-dual path:not(.ld-fill)").first
    expect(line).to_have_css("stroke", DUAL_BLUE[system])
    page.get_by_test_id("stMainMenu").get_by_role("button").click()
    page.get_by_role("menuitemradio", name=chosen.capitalize()).click()
    expect(line).to_have_css("stroke", DUAL_BLUE[chosen])
