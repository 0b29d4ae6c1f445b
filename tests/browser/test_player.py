import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import leastdist
from leastdist.io.stored.link import link_to
from leastdist.model.problem import Kind, Problem
from leastdist.research import printed
from leastdist.ui.routes import ROUTES
from tests.browser.driving import cell, click, downloaded, drag, expect_step, linked_problem, player, press

TABLE_EXAMPLE = Problem(printed.A, printed.B, 3)


def main_picture(page):
    return page.locator(".ld-main svg[role=img]").first


def test_every_page_opens_by_its_link(visit):
    page = visit()
    player(page)
    for name, route in [*ROUTES.items()][::-1]:
        page.get_by_test_id("stTopNavLink").filter(has_text=route.menu).click()
        expect(page.get_by_role("heading", level=1)).to_have_text(route.heading)
        expect(page).to_have_url(re.compile(f"/{name.replace('home', '')}(\\?|$)"))
        expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")
        expect(page.get_by_test_id("stException")).to_have_count(0)


@pytest.mark.parametrize("kind", Kind)
def test_keys_step_both_ways_without_a_click_and_all_fits_the_screen(visit, kind):
    page = visit(kind.function_name)
    expect_step(page, 0)
    start = main_picture(page).inner_html()
    press(page, "ArrowRight", 40)
    press(page, "ArrowLeft", 7)
    expect_step(page, 33)
    assert main_picture(page).inner_html() != start
    box = player(page).bounding_box()
    assert box["y"] + box["height"] <= 768
    assert not re.search(r"[a-z]_[k0-9\[]|[$«]|NaN|undefined", player(page).inner_text())


def test_the_steps_show_the_library_s_numbers(visit):
    page = visit(link_to(TABLE_EXAMPLE, Kind.LEAST_ERROR))
    told = player(page).get_by_role("status")
    expect(told).to_contain_text("1.6566332")
    press(page, "ArrowRight", 5)
    expect(told).to_contain_text("0.333719")
    expect(page.locator(".ld-listing [aria-current] b")).to_have_text("5")

    click(page, "Line search")
    trials = leastdist.least_error(printed.A, printed.B, 3, method="thesis").history[0].ascent.trials
    expect(told).to_contain_text(f"trial 1 of {len(trials)}")
    press(page, "ArrowRight", len(trials) - 1)
    expect(told.locator("tr").last).to_contain_text("0.3337192")
    press(page, "ArrowRight")
    expect(told).to_contain_text("1.6826533")

    for name, step in (
        ("Next iteration", 8),
        ("Next iteration", 15),
        ("Previous iteration", 8),
        ("Previous step", 7),
    ):
        click(page, name)
        expect_step(page, step)
    click(page, "To the end")
    expect(told).to_contain_text("Iteration 19, step 8")
    page.get_by_label("Position in the run").fill("3")
    click(page, "Play")
    expect(told).to_contain_text("Iteration 1")
    click(page, "Pause")
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_a_matrix_is_typed_and_a_bad_cell_loses_nothing(visit):
    page = visit("least_error")
    player(page)
    click(page, "+ row")
    for row, texts in enumerate((["1", "0", "3"], ["1", "l", "1/1"], ["1", "2e0", "−.0"]), 1):
        for column, text in zip((1, 2, "b"), texts, strict=True):
            cell(page, row, column).fill(text)
    press(page, "ArrowLeft", 2)
    press(page, "ArrowRight", 3)
    press(page, "Enter")
    expect(page.get_by_role("alert").filter(has_text="Row 2, column 2")).to_be_visible()
    expect(cell(page, 2, 2)).to_have_attribute("aria-invalid", "true")
    expect_step(page, 0)

    cell(page, 2, 2).fill("1")
    page.get_by_label("p", exact=True).fill("3")
    press(page, "Enter")
    expect(page.get_by_text("x is feasible and has the value 1.90023")).to_be_visible()
    expect(cell(page, 2, "b")).to_have_value("1/1")
    page.get_by_test_id("stTopNavLink").filter(has_text="Least distance").click()
    expect(player(page)).to_contain_text("Algorithm 3.1")
    expect(cell(page, 3, 2)).to_have_value("2e0")


def test_keys_step_after_an_example_is_chosen_and_the_camera_stays_put(visit):
    page = visit("least_error")
    player(page)
    page.get_by_role("combobox", name="Example").click()
    page.get_by_role("option", name="Three dimensions").click()
    scene = page.locator(".ld-main .ld-spatial")
    axes = scene.locator(".ld-axis").first
    before = axes.get_attribute("d")
    drag(page, scene, 60, 20)
    turned = axes.get_attribute("d")
    press(page, "ArrowRight", 9)
    expect_step(page, 9)
    assert before != turned == axes.get_attribute("d")


def test_a_link_keeps_the_problem_and_the_step_through_a_reload(visit):
    page = visit(link_to(TABLE_EXAMPLE, Kind.LEAST_ERROR, step=12))
    expect_step(page, 12)
    page.get_by_label("p", exact=True).fill("2.5")
    press(page, "Enter")
    expect(player(page)).to_contain_text("p = 2.5, λ")
    for _ in range(3):
        click(page, "Next step")
    expect_step(page, 3)
    page.reload()
    expect_step(page, 3)
    assert linked_problem(page).p == 2.5 and linked_problem(page).has_numbers_of(TABLE_EXAMPLE)


def test_the_sidebar_keeps_its_values_on_the_solve_page(visit):
    page = visit("least_error")
    player(page)
    page.get_by_test_id("stTopNavLink").filter(has_text="Solve").click()
    expect(page.get_by_text("Lower bound", exact=True)).to_be_visible()
    expect(page.get_by_label("p", exact=True)).to_have_value("4")


def test_a_pinned_run_steps_along(visit):
    page = visit("least_error")
    player(page)
    click(page, "Pin this run")
    page.get_by_label("p", exact=True).fill("1.5")
    press(page, "Enter")
    names = page.locator(".ld-run-name")
    expect(names).to_have_text([re.compile("Now: p = 1.5"), re.compile("Pinned: p = 4")])
    for _ in range(3):
        click(page, "Next iteration")
    expect(names).to_contain_text(["k = 3 of", "k = 3 of"])


def test_presenting_follows_a_clicker(visit):
    page = visit("least_norm")
    player(page)
    click(page, "Present")
    page.wait_for_function("document.fullscreenElement")
    press(page, "PageDown", 3)
    press(page, "PageUp")
    expect_step(page, 2)
    expect(page.locator(".ld-listing")).to_be_hidden()
    click(page, "Leave")
    expect(page.locator(".ld-listing")).to_be_visible()


def test_downloads_and_the_exported_player_offline(visit, tmp_path):
    page = visit(link_to(TABLE_EXAMPLE, Kind.LEAST_ERROR))
    player(page)
    svg = ElementTree.fromstring(downloaded(page, "Save the picture as SVG"))
    assert "optimum" in "".join(svg.itertext())
    assert downloaded(page, "Save the picture as PNG").startswith(b"\x89PNG")
    assert len(downloaded(page, "Download CSV").splitlines()) == 21
    (tmp_path / "problem.json").write_bytes(downloaded(page, "Problem file"))
    assert leastdist.read_problem(tmp_path / "problem.json").has_numbers_of(TABLE_EXAMPLE)

    (tmp_path / "run.html").write_bytes(downloaded(page, "This player as one HTML file"))
    exported = visit((tmp_path / "run.html").as_uri(), offline=True)
    player(exported)
    press(exported, "ArrowRight", 5)
    expect(player(exported)).to_contain_text("0.333719")


def test_charts_are_saved(visit):
    page = visit("solve")
    page.locator(".js-plotly-plot .main-svg").first.wait_for()
    assert b"<svg" in downloaded(page, "Save the chart as SVG")
    assert downloaded(page, "Save the chart as PNG").startswith(b"\x89PNG")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_colours_meet_wcag_aa_and_a_phone_needs_no_sideways_scrolling(visit, scheme):
    page = visit("least_distance", color_scheme=scheme, viewport={"width": 375, "height": 740})
    root = player(page)

    def luminance(name):
        colour = root.evaluate(
            f"e => (e.style.outlineColor = 'var(--ld-{name})', getComputedStyle(e).outlineColor)"
        )
        linear = [((int(level) / 255 + 0.055) / 1.055) ** 2.4 for level in re.findall(r"\d+", colour)]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05

    assert (luminance("paper") > 0.5) == (scheme == "light")
    pairs = [(role, "paper") for role in ("primal", "dual", "cone", "correction", "fault")]
    for text, ground in pairs + [
        (text, ground) for text in ("ink", "soft") for ground in ("paper", "wash", "glow")
    ]:
        darker, lighter = sorted([luminance(text), luminance(ground)])
        assert lighter / darker >= 4.5, (text, ground)
    assert page.get_by_test_id("stMain").evaluate("e => e.scrollWidth <= e.clientWidth")
    assert main_picture(page).bounding_box()["width"] > 300
