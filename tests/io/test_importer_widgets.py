import pytest
from streamlit.testing.v1 import AppTest

from leastdist.ui import importer
from tests.io.reading import A, B, numbers, workbook


def script():
    import streamlit as st

    from leastdist.ui.importer import importer

    if not st.toggle("Another page"):
        importer(st.session_state.setdefault("loaded", []).append)


@pytest.fixture
def app():
    return AppTest.from_function(script, default_timeout=30).run()


def use_buttons(app):
    assert not app.exception
    return [button for button in app.button if button.label == "Use this problem"]


def used(app):
    use_buttons(app)[0].click().run()
    return app.session_state.loaded[-1]


def labelled(widgets, label):
    return next(widget for widget in widgets if widget.label == label)


def test_nothing_is_replaced_until_the_visitor_agrees(app):
    app.text_area[0].set_value("x;t;b\n1;0;3\n1;1;1\n1;2;0,5").run()
    assert "3 × 2" in app.markdown[0].value and "decimal commas" in app.caption[0].value
    assert app.session_state.loaded == []
    assert numbers(used(app)) == (A, B)


def test_bad_text_stays_with_its_message_across_pages(app):
    app.text_area[0].set_value("1,0,3\n1,*l*,1").run()
    app.toggle[0].set_value(True).run().toggle[0].set_value(False).run()
    assert app.text_area[0].value == "1,0,3\n1,*l*,1" and not use_buttons(app)
    assert r"Row 2, column 2 is “\*l\*”" in app.error[0].value


def test_choosing_columns_avoids_a_bad_one(app):
    app.text_area[0].set_value("y,t,u\n3,0,\n1,1,7\n.5,2,8").run()
    assert app.error
    labelled(app.selectbox, "Column for b").select("1: y").run()
    app.multiselect[0].select("2: t").run()
    labelled(app.checkbox, "Add a column of ones").check().run()
    problem = used(app)
    assert (numbers(problem), problem.column_names) == ((A, B), ("constant", "t"))


def test_another_sheet_and_a_second_file(app):
    app.file_uploader[0].upload("book.xlsx", workbook(Bad=[[1, 2], ["x", 1], [1, 2]], Good=A)).run()
    assert "Sheet “Bad”" in app.error[0].value
    labelled(app.selectbox, "Sheet").select("Good").run()
    labelled(app.checkbox, "b is in a second file").check().run()
    app.file_uploader[1].upload("b.txt", b"3\n1\n0,5").run()
    assert numbers(used(app)) == (A, B)


def test_the_latest_source_counts_and_is_read_once(app, monkeypatch):
    reads, read_table = [], importer.read_table
    monkeypatch.setattr(importer, "read_table", lambda *given: reads.append(given) or read_table(*given))
    app.file_uploader[0].upload("one.csv", b"1,2").run().run()
    assert numbers(used(app)) == ([[1]], [2]) and len(reads) == 1
    app.text_area[0].set_value("3,4").run().run()
    assert numbers(used(app)) == ([[3]], [4]) and len(reads) == 2
