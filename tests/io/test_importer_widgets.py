import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from leastdist.hosts.app import importer
from leastdist.model.problem import Kind
from leastdist.views.pages import ROUTES
from tests.app.test_pages import field, opened, ran, shown_problem
from tests.io.reading import A, B, numbers, saved, workbook


def script():
    import streamlit as st
    from leastdist.hosts.app.importer import importer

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


@pytest.mark.parametrize("label", ["Column for b", "Columns of A"])
def test_an_option_of_an_earlier_source_is_passed_over(app, label):
    app.text_area[0].set_value("y,t,u\n3,0,9\n1,1,7").run()
    stale = labelled([*app.selectbox, *app.multiselect], label).select("1: y")._widget_state
    app.text_area[0].set_value("p,q,r\n4,5,6\n7,8,2").run()
    states = app._tree.get_widget_states()
    next(state for state in states.widgets if state.id == stale.id).CopyFrom(stale)
    assert numbers(used(app._run(states))) == ([[4, 5], [7, 8]], [6, 2])


def test_another_sheet_and_a_second_file(app):
    app.file_uploader[0].upload("book.xlsx", workbook(Bad=[[1, 2], ["x", 1], [1, 2]], Good=A)).run()
    assert "Sheet “Bad”" in app.error[0].value
    labelled(app.selectbox, "Sheet").select("Good").run()
    labelled(app.checkbox, "b is in a second file").check().run()
    app.file_uploader[1].upload("b.txt", b"3\n1\n0,5").run()
    assert numbers(used(app)) == (A, B)


def test_both_files_survive_another_page(app):
    app.file_uploader[0].upload("A.csv", b"1,0\n1,1\n1,2").run()
    labelled(app.checkbox, "b is in a second file").check().run()
    app.file_uploader[1].upload("b.txt", b"3\n1\n0.5").run()
    app.toggle[0].set_value(True).run().toggle[0].set_value(False).run()
    assert numbers(used(app)) == (A, B)


def test_the_latest_source_counts_and_is_read_once(app, monkeypatch):
    reads, read_table = [], importer.read_table
    monkeypatch.setattr(importer, "read_table", lambda *given: reads.append(given) or read_table(*given))
    app.file_uploader[0].upload("one.csv", b"1,2").run().run()
    assert numbers(used(app)) == ([[1]], [2]) and len(reads) == 1
    app.text_area[0].set_value("3,4").run().run()
    assert numbers(used(app)) == ([[3]], [4]) and len(reads) == 2


def test_choices_survive_a_mended_typo_and_another_page_but_not_another_problem(app):
    app.text_area[0].set_value("y,t,u\n3,0,9\n1,l,7\n.5,2,8").run()
    labelled(app.selectbox, "Column for b").select("1: y").run()
    app.multiselect[0].select("2: t").run()
    labelled(app.checkbox, "Add a column of ones").check().run()
    app.text_area[0].set_value('y,t,u\n3,0,9\n1,"1,7\n.5,2,8').run()
    app.text_area[0].set_value("y,t,u\n3,0,9\n1,1,7\n.5,2,8").run()
    app.toggle[0].set_value(True).run().toggle[0].set_value(False).run()
    assert numbers(used(app)) == (A, B)
    app.text_area[0].set_value("4,5,6\n7,8,2").run()
    assert numbers(used(app)) == ([[4, 5], [7, 8]], [6, 2])


@pytest.mark.parametrize("new", ["A = [2; 4; 6]; b = [7; 8; 9]", "x,b\n2,7\n4,8\n6,9", "2 7\n4 8\n6 9\n8 1"])
def test_a_leftover_file_for_b_does_not_override_a_new_problem_s_own(app, new):
    labelled(app.checkbox, "b is in a second file").check().run()
    app.file_uploader[1].upload("b.txt", b"3\n1\n0.5").run()
    for text in ("1,0\n1,7\n1,2", "1,0\n1,1\n1,2", "A = [1 0; 1 1; 1 2]"):
        assert used(app.text_area[0].set_value(text).run()).b.tolist() == B
    assert used(app.text_area[0].set_value(new).run()).b.tolist()[:3] == [7, 8, 9]
    labelled(app.button, "Take b from that file").click().run()
    assert app.error or used(app).b.tolist() == B


def test_choosing_variables_and_then_giving_another_file(app):
    arrays = saved(lambda file: np.savez(file, G=A, H=np.eye(3), d=B, e=[7, 8, 9]))
    app.file_uploader[0].upload("all.npz", arrays).run()
    assert app.error
    labelled(app.selectbox, "Variable for A").select("G").run()
    labelled(app.selectbox, "Variable for b").select("d").run()
    assert numbers(used(app)) == (A, B)
    app.text_area[0].set_value("1,2").run()
    assert numbers(used(app)) == ([[1]], [2])


def test_the_chosen_sheet_goes_over_only_to_a_mended_workbook(app):
    rows = [[*a, b] for a, b in zip(A, B, strict=True)]
    app.file_uploader[0].upload("one.xlsx", workbook(First=[[8, 9]], Second=[*rows[:2], [1, 2, "?"]])).run()
    labelled(app.selectbox, "Sheet").select("Second").run()
    app.file_uploader[0].set_value(("one.xlsx", workbook(First=[[8, 9]], Second=rows), "")).run()
    assert numbers(used(app)) == (A, B)
    app.file_uploader[0].set_value(("two.xlsx", workbook(First=[[4, 5]], Second=[[6, 7]]), "")).run()
    assert numbers(used(app)) == ([[4]], [5])


@pytest.mark.parametrize(
    ("name", "landing"), [("least_error", "least_distance"), ("solve", "solve"), ("practice", "practice")]
)
def test_inequalities_open_as_problem_3(name, landing):
    app = opened(name)
    ran(field(app, "Paste a table or code").set_value("x + 2y >= 4\n3x + y <= 5"))
    ran(field(app, "Use this problem").click())
    assert app.title[0].value == ROUTES[landing].heading
    if name == "practice":
        assert labelled(app.radio, "Problem").value == "3"
        assert app.session_state["memory: workspace"].session.pages["practice 3"].contents.problem.b[1] == -5
    else:
        assert (shown_problem(app).kind, shown_problem(app).b.tolist()) == (Kind.LEAST_DISTANCE, [4, -5])
