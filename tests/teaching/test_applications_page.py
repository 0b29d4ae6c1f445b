import json

from streamlit.testing.v1 import AppTest

from leastdist.hosts.app.routes import APP_FOLDER
from tests.app.test_pages import field, ran


def opened(**address):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    app.query_params.update(address)
    return ran(app.switch_page("pages/applications.py"))


def picture(app):
    parts = (json.loads(element.proto.bytes) for element in app.get("bidi_component"))
    return next(part for part in parts if "panels" in part)


def paste(app, text):
    app.text_area[0].set_value(text)
    return ran(field(app, "Use these").click())


def test_points_come_and_go_but_a_line_keeps_two():
    app = paste(opened(), "0 1\n2 5")
    for button, count in (("Add a point", 3), ("Remove the boxed point", 2), ("Remove the boxed point", 2)):
        assert not app.warning
        assert len(picture(ran(field(app, button).click()))["panels"][0]["handles"]) == count
    assert "cannot do without" in app.warning[0].value
    assert "intercept 1 and the slope 2" in picture(app)["words"]


def test_a_bad_table_changes_nothing_and_stays_as_typed():
    app = opened(show="polynomial")
    before = picture(app)["words"]
    paste(app, "0 1\n1 2..5\n3 4")
    assert "2..5" in app.error[0].value and app.text_area[0].value == "0 1\n1 2..5\n3 4"
    assert picture(app)["words"] == before
    assert field(paste(app, "0 1\n1 2.5\n3 4"), "Function").value is None and not app.error
    assert "Over the 81 values" in picture(ran(field(app, "Function").select("runge")))["words"]


def test_a_link_s_bad_part_is_named_and_the_rest_is_used():
    app = opened(show="sparse", measurements="6", p="0.5")
    assert "p must be at least 1" in app.warning[0].value
    assert "same 6 measurements" in picture(app)["words"]


def test_undo_brings_back_data_that_a_function_has_replaced():
    app = paste(opened(show="polynomial"), "0 1\n1 2.5\n3 4")
    own = picture(app)["words"]
    assert picture(ran(field(app, "Function").select("runge")))["words"] != own
    assert picture(ran(field(app, "Undo").click()))["words"] == own and field(app, "Function").value is None
