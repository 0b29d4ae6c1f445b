import json

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from leastdist.hosts.app.routes import APP_FOLDER
from leastdist.io.stored import link
from leastdist.io.stored.problem_file import to_json
from leastdist.model.problem import Kind, NormChoice, NormFamily, Problem, Settings
from leastdist.player.session import runs
from leastdist.player.session.fields import read_cells
from leastdist.teaching.examples import examples_of
from leastdist.views.pages import ROUTES
from tests.research.test_pages import drawn_tables

LINE_FIT = Problem([[1, 0], [1, 1], [1, 2]], [3, 1, 0], 3)


def opened(name, problem=None, token=None):
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120)
    if problem or token:
        app.query_params["problem"] = token or link.encode(problem)
    return ran(app.switch_page(f"pages/{name}.py"))


def ran(pending):
    app = pending.run()
    assert not app.exception
    return app


def field(app, label):
    widgets = [*app.text_input, *app.text_area, *app.selectbox, *app.button]
    return next(widget for widget in widgets if widget.label == label)


def shown_problem(app):
    parts = (json.loads(element.proto.bytes) for element in app.get("bidi_component"))
    return link.decode(next(part["token"] for part in parts if "token" in part))


def test_every_script_has_a_route():
    assert {script.stem for script in (APP_FOLDER / "pages").glob("*.py")} == set(ROUTES)


@pytest.mark.parametrize("name", ROUTES)
def test_every_page_opens(name):
    app = opened(name)
    assert app.title[0].value == ROUTES[name].heading
    assert not app.error


def test_a_page_stands_up_alone():
    app = ran(AppTest.from_file(APP_FOLDER / "pages" / "solve.py", default_timeout=120))
    assert app.title[0].value == ROUTES["solve"].heading and app.success


def test_the_app_opens_on_its_home_page():
    app = ran(AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120))
    assert app.title[0].value == "leastdist" and app.get("bidi_component")


@pytest.mark.parametrize("kind", Kind)
def test_every_example_has_an_outcome(kind):
    app = opened(kind.function_name)
    for example in examples_of(kind):
        if example.name != "A crawl":
            ran(field(app, "Example").select(example.name))
            outcome = app.info if example.name == "No solution" else app.success
            assert outcome[0].value.startswith(("**Optimal", "**Infeasible")) and not app.error
            assert shown_problem(app).has_numbers_of(example.problem)


def test_the_result_is_the_library_s():
    app = opened("least_error", LINE_FIT)
    assert "1.90023" in app.success[0].value


@pytest.mark.parametrize(
    ("label", "text", "cause"),
    [
        ("p", "0.5", "at least 1"),
        ("p", "three", "three"),
        ("Tolerance ε", "0", "between 0 and 1"),
        ("Step fraction λ", "3/2", "between 0 and 1"),
        ("Iteration limit", "2.5", "whole number"),
    ],
)
def test_a_bad_setting_is_explained_and_kept(label, text, cause):
    app = opened("least_error", LINE_FIT)
    ran(field(app, label).set_value(text))
    assert cause in app.error[0].value and field(app, label).value == text
    assert shown_problem(app).p == 3 and shown_problem(app).settings == Settings()
    ran(field(app, "Undo").click())
    assert not app.error and field(app, label).value != text


def test_settings_mean_what_they_say_and_can_be_undone():
    app = opened("least_error", LINE_FIT)
    for label, text in (("Step fraction λ", "1/3"), ("Tolerance ε", "1e-3"), ("Iteration limit", "2")):
        ran(field(app, label).set_value(text))
    assert shown_problem(app).settings == Settings(1e-3, 2, 1 / 3)
    assert "iteration limit" in app.warning[0].value and "optimum is 1.90023646" in app.info[0].value
    ran(field(app, "Undo").click())
    assert shown_problem(app).settings == Settings(1e-3, step_fraction=1 / 3)


def test_each_page_keeps_its_own_problem_until_one_is_carried_over():
    own = Problem([[1, 5], [2, 7]], [3, 1], 3)
    app = opened("least_error", own)
    for name in ("solve", "least_distance"):
        assert not shown_problem(ran(app.switch_page(f"pages/{name}.py"))).has_numbers_of(own)
    ran(field(app, "Example").select("A corner"))
    assert shown_problem(ran(app.switch_page("pages/least_error.py"))).has_numbers_of(own)
    ran(field(app, "Least norm").click())
    assert app.title[0].value == ROUTES["least_norm"].heading and shown_problem(app).has_numbers_of(own)


def test_a_file_for_another_problem_keeps_its_kind_and_its_norm():
    weights = NormChoice(NormFamily.WEIGHTED, np.array([1.0, 2, 3]))
    text = to_json(Problem([[1, 1, 1]], [3], 3, Kind.LEAST_NORM, norm_choice=weights))
    for name, landing in (("least_error", "least_norm"), ("solve", "solve")):
        app = opened(name)
        ran(field(app, "Paste a table or code").set_value(text))
        ran(field(app, "Use this problem").click())
        assert app.title[0].value == ROUTES[landing].heading
        assert shown_problem(app).kind is Kind.LEAST_NORM and shown_problem(app).norm_choice is not None


@pytest.mark.parametrize(("p", "value"), [("1", "3, at"), ("∞", "1.5, at")])
def test_p_outside_the_thesis_gets_the_true_optimum(p, value):
    app = opened("least_error", LINE_FIT)
    ran(field(app, "p").set_value(p))
    assert "outside the thesis" in app.info[0].value and f"optimum is {value}" in app.info[0].value


def test_a_slow_run_ends_with_its_bounds(monkeypatch):
    monkeypatch.setattr(runs, "TIME_BUDGET", 0)
    app = opened("least_error", LINE_FIT)
    assert "time limit" in app.warning[0].value and "lies between" in app.warning[0].value


def test_a_problem_too_large_to_watch_can_still_be_solved():
    app = opened("least_norm", Problem(np.ones((1, 900)), [30], 2))
    assert "too slow to watch" in app.error[0].value
    ran(field(app, "Solve it on the Solve page →").click())
    assert app.title[0].value == ROUTES["solve"].heading and shown_problem(app).A.shape == (1, 900)


def test_a_damaged_link_gets_a_message_and_the_example():
    app = opened("least_error", token=link.encode(LINE_FIT)[:-12])
    assert "link" in app.error[0].value and app.success


def test_other_norms():
    app = opened("least_error", Problem([[2, 1], [1, 2]], [-3, -1], 3))
    ran(field(app, "Norm").select("elliptic"))
    ran(field(app, "M").set_value("1 0; 0 16"))
    assert "has the value 5.00000" in app.success[0].value
    ran(field(app, "M").set_value("1 1\n1 1"))
    assert "singular" in app.error[0].value and field(app, "M").value == "1 1\n1 1"
    assert shown_problem(ran(app.switch_page("pages/least_distance.py"))).norm_choice is None


def test_the_solve_page_names_the_active_constraints():
    names = ("first *one*", "second")
    app = opened("solve", Problem([[1, 2], [0, 2]], [4, 2], 3, Kind.LEAST_DISTANCE, row_names=names))
    assert app.metric[0].value.startswith("1.634480")
    assert any(text.value.endswith(r"equality: first \*one\*.") for text in app.markdown)
    assert len(app.get("plotly_chart")) == 3
    ran(app.radio[0].set_value(app.radio[0].options[0]))
    assert app.metric[0].value == "0"


def test_the_solve_page_shows_a_proof_of_infeasibility():
    app = opened("solve", Problem([[1, 0], [0, 1], [-1, 0]], [1, 1, 0], 3, Kind.LEAST_DISTANCE))
    assert "Infeasible" in app.info[0].value
    assert any(text.value.endswith("row 1, row 3.") for text in app.markdown)


def test_the_solve_page_finds_active_constraints_under_another_norm():
    app = opened("solve", examples_of(Kind.LEAST_ERROR)[0].problem)
    ran(field(app, "Norm").select("weighted"))
    assert [row["active"] for row in drawn_tables(app)[0]] == ["yes", "yes"]


def test_a_norm_follows_the_grid_s_size():
    choice = NormChoice(NormFamily.ELLIPTIC, np.array([[2.0, 1], [1, 3]]))
    assert choice.resized(3).numbers.tolist() == [[2, 1, 0], [1, 3, 0], [0, 0, 1]]
    assert choice.resized(1).numbers.tolist() == [[2]]


def test_grid_cells():
    table, faults = read_cells([[".07", "1e-3", "1/3"], ["−2", "l", ""]])
    assert table[0].tolist() == [0.07, 0.001, 1 / 3] and table[1, 0] == -2
    assert "Row 2, column 2" in faults[1, 1] and "Row 2, column 3" in faults[1, 2] and len(faults) == 2


@pytest.mark.parametrize("name", ["least_norm", "solve"])
def test_a_caveat_stands_beside_the_answer(name):
    app = opened(name, Problem([[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0.3], 3, Kind.LEAST_NORM))
    assert app.success and "Rows 1, 2 and 3 of A and b are dependent" in app.warning[0].value


@pytest.mark.parametrize(("label", "advice"), [("p", "from 1 up"), ("Step fraction λ", "usually 0.5")])
def test_an_empty_setting_is_told_what_it_may_be(label, advice):
    app = opened("least_error")
    assert advice in ran(field(app, label).set_value(" ")).error[0].value.replace("\\", "")
