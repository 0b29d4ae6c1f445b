"""The Applications page as a visitor uses it, with no browser."""

from urllib.parse import urlencode

import numpy as np

from tests.viewing import Viewer


def words(page):
    return page.data("Pictures")["words"]


def handles(page):
    return {handle["key"]: handle for handle in page.data("Pictures")["panels"][0]["handles"]}


def paste(page, text):
    [box] = (node for node in page.nodes("Field") if node["data"]["type"] == "lines")
    return page.send(to=box["to"], value=text).press("Use these")


def table(points):
    return "\n".join(f"{t} {b}" for t, b in points)


def test_points_come_and_go_but_a_line_keeps_two():
    page = paste(Viewer("applications"), "0 1\n2 5")
    for button, count in (("Add a point", 3), ("Remove the boxed point", 2), ("Remove the boxed point", 2)):
        assert not page.notices()
        assert len(handles(page.press(button))) == count
    assert "cannot do without" in page.notices("warning")[0]
    assert "intercept 1 and the slope 2" in words(page)


def test_a_bad_table_changes_nothing_and_stays_as_typed():
    page = Viewer("applications?show=polynomial")
    before = words(page)
    paste(page, "0 1\n1 2..5\n3 4")
    assert "2..5" in page.notices("error")[0] and words(page) == before
    assert "0 1\n1 2..5\n3 4" in [node["data"]["value"] for node in page.nodes("Field")]
    assert paste(page, "0 1\n1 2.5\n3 4").field("Function")["value"] is None and not page.notices("error")
    assert "Over the 81 values" in words(page.set("Function", "runge"))


def test_a_file_is_read_like_pasted_text():
    page = Viewer("applications").upload(
        "Or a file", "mine.csv", "t;b\r\n0;1,5\r\n2;5,5\r\n".encode("utf-16")
    )
    assert "intercept 1.5 and the slope 2" in words(page)


def test_a_link_s_bad_part_is_named_and_the_rest_is_used():
    page = Viewer("applications?show=sparse&measurements=6&p=0.5")
    assert "p must be at least 1" in page.notices("warning")[0]
    assert "same 6 measurements" in words(page)


def test_undo_brings_back_data_that_a_function_has_replaced():
    page = paste(Viewer("applications?show=polynomial"), "0 1\n1 2.5\n3 4")
    own = words(page)
    assert words(page.set("Function", "runge")) != own
    assert words(page.press("Undo")) == own and page.field("Function")["value"] is None


def test_undo_is_greyed_out_when_there_is_nothing_to_undo():
    page = Viewer("applications")
    assert page.field("Undo")["disabled"]
    assert page.tell("Pictures", selected="3").field("Undo")["disabled"]
    assert page.press("Add a point").press("Undo").field("Undo")["disabled"]


def test_of_sixty_points_the_outlier_has_a_handle_wherever_it_is():
    page = Viewer("applications")
    for outlier in range(60):
        points = [(t, 2 * t + t % 3 + 90 * (t == outlier)) for t in range(60)]
        assert str(outlier) in handles(paste(page, table(points))) and len(handles(page)) < 60


def test_data_that_are_too_many_for_a_link_outlast_a_reload_and_their_link_says_so():
    page = paste(Viewer("applications"), table(np.random.default_rng(0).normal(size=(900, 2))))
    assert page.address["data"] == "too-large"
    again = page.reloaded()
    assert words(again) == words(page) and not again.notices() and again.field("Undo")["disabled"]
    # Whoever is sent the link has data of their own, which must not pass for the link's.
    reader = paste(Viewer("applications"), "0 1\n2 5")
    opened = Viewer(f"applications?{urlencode(page.address)}", reader.visit)
    assert "Load them again" in opened.notices("warning")[0]
    assert "intercept 1 and the slope 2" in words(opened.press("Undo"))
