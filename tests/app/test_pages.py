"""Every page in the app, and the editor that most of them have."""

import numpy as np
import pytest

from leastdist.hosts.app.routes import APP_FOLDER
from leastdist.io.stored import link
from leastdist.io.stored.problem_file import to_json
from leastdist.model.problem import Kind, NormChoice, NormFamily, Problem, Settings
from leastdist.player.session import runs
from leastdist.player.session.fields import read_cells
from leastdist.teaching.examples import examples_of
from leastdist.views.pages import ROUTES
from leastdist.views.visit import Host, Visit
from tests.app.running import AppViewer
from tests.research.test_pages import drawn_tables, words
from tests.viewing import Viewer

LINE_FIT = Problem([[1, 0], [1, 1], [1, 2]], [3, 1, 0], 3)


def link_to(name, problem):
    return f"{name}?problem={link.encode(problem)}"


def shown_problem(page):
    return link.decode(page.address["problem"])


def test_every_script_has_a_route_and_every_route_a_script_or_a_view():
    scripts = {script.stem for script in (APP_FOLDER / "pages").glob("*.py")}
    assert {name for name, route in ROUTES.items() if not route.view} <= scripts <= set(ROUTES)


@pytest.mark.parametrize("name", ROUTES)
def test_every_page_opens(name):
    page = AppViewer(name)
    assert page.app.title[0].value == ROUTES[name].heading
    assert not page.errors
    assert page.nodes("Html") or page.app.get("plotly_chart")


def test_a_page_stands_up_alone():
    app = AppViewer(script=APP_FOLDER / "pages" / "solve.py").app
    assert app.title[0].value == ROUTES["solve"].heading and app.success


def test_the_app_opens_on_its_home_page():
    page = AppViewer()
    assert page.app.title[0].value == "leastdist" and page.nodes("Player")


@pytest.mark.parametrize("kind", Kind)
def test_every_example_has_an_outcome(kind):
    page = Viewer(kind.function_name)
    for example in examples_of(kind):
        if example.name != "A crawl":
            page.set("Example", example.name)
            outcome = page.notices("info" if example.name == "No solution" else "success")
            assert outcome[0].startswith(("Optimal", "Infeasible")) and not page.notices("error")
            assert shown_problem(page).has_numbers_of(example.problem)


def test_the_result_is_the_library_s():
    assert "1.90023" in AppViewer(link_to("least_error", LINE_FIT)).notices("success")[0]


@pytest.mark.parametrize(
    ("label", "text", "cause"),
    [
        ("p", "0.5", "at least 1"),
        ("p", "three", "three"),
        ("p", " ", "from 1 up"),
        ("Tolerance ε", "0", "between 0 and 1"),
        ("Step fraction λ", "3/2", "between 0 and 1"),
        ("Step fraction λ", " ", "usually 0.5"),
        ("Iteration limit", "2.5", "whole number"),
    ],
)
def test_a_bad_setting_is_explained_and_kept(label, text, cause):
    page = Viewer(link_to("least_error", LINE_FIT)).set(label, text)
    assert cause in page.field(label)["fault"] and page.field(label)["value"] == text
    assert shown_problem(page).p == 3 and shown_problem(page).settings == Settings()
    page.press("Undo")
    assert not page.field(label)["fault"] and page.field(label)["value"] != text
    assert not page.notices("warning")


def test_settings_mean_what_they_say_and_can_be_undone():
    page = Viewer(link_to("least_error", LINE_FIT))
    for label, text in (("Step fraction λ", "1/3"), ("Tolerance ε", "1e-3"), ("Iteration limit", "2")):
        page.set(label, text)
    assert shown_problem(page).settings == Settings(1e-3, 2, 1 / 3)
    assert "iteration limit" in page.notices("warning")[0]
    assert "optimum is 1.90023646" in page.notices("info")[0]
    assert shown_problem(page.press("Undo")).settings == Settings(1e-3, step_fraction=1 / 3)


def test_each_page_keeps_its_own_problem_until_one_is_carried_over():
    own = Problem([[1, 5], [2, 7]], [3, 1], 3)
    page = AppViewer(link_to("least_error", own))
    for name in ("solve", "least_distance"):
        assert not shown_problem(page.go(name)).has_numbers_of(own)
    page.set("Example", "A corner")
    assert shown_problem(page.go("least_error")).has_numbers_of(own)
    page.follow("Least norm")
    assert page.app.title[0].value == ROUTES["least_norm"].heading and shown_problem(page).has_numbers_of(own)


@pytest.mark.parametrize("name", ["least_distance", "solve"])
def test_a_problem_that_is_taken_to_experiments_is_swept(name):
    own = Problem([[1, 5], [2, 7], [3, 1]], [3, 1, 2], 3, Kind.LEAST_DISTANCE)
    page = AppViewer(link_to(name, own)).follow("Experiments")
    assert "**Your problem**, 3 × 2, as Problem 3" in words(page.app) and not page.errors
    assert shown_problem(page).has_numbers_of(own)


def test_a_problem_cannot_be_taken_to_a_page_that_the_host_lacks():
    views = [name for name, route in ROUTES.items() if route.view]
    page = Viewer("least_error", Visit(Host(views, ".html")))
    assert page.fields("Compare") and not page.fields("Experiments") and not page.fields("Solve")


@pytest.mark.parametrize("name", ["least_error", "solve"])
def test_a_file_for_another_problem_keeps_its_kind_and_its_norm(name):
    weights = NormChoice(NormFamily.WEIGHTED, np.array([1.0, 2, 3]))
    text = to_json(Problem([[1, 1, 1]], [3], 3, Kind.LEAST_NORM, norm_choice=weights))
    page = AppViewer(name).set("Paste a table or code", text)
    (page.press if name == "solve" else page.follow)("Use this problem")
    assert page.app.title[0].value == ROUTES["solve" if name == "solve" else "least_norm"].heading
    assert shown_problem(page).kind is Kind.LEAST_NORM and shown_problem(page).norm_choice is not None


@pytest.mark.parametrize(("p", "value"), [("1", "3, at"), ("∞", "1.5, at")])
def test_p_outside_the_thesis_gets_the_true_optimum(p, value):
    notice = Viewer(link_to("least_error", LINE_FIT)).set("p", p).notices("info")[0]
    assert "outside the thesis" in notice and f"optimum is {value}" in notice


def test_a_slow_run_ends_with_its_bounds(monkeypatch):
    monkeypatch.setattr(runs, "TIME_BUDGET", 0)
    warning = Viewer(link_to("least_error", LINE_FIT)).notices("warning")[0]
    assert "time limit" in warning and "lies between" in warning


def test_a_problem_too_large_to_watch_can_still_be_solved():
    page = AppViewer(link_to("least_norm", Problem(np.ones((1, 900)), [30], 2)))
    assert "too slow to watch" in page.errors[0]
    page.follow("Solve it on the Solve page →")
    assert page.app.title[0].value == ROUTES["solve"].heading and shown_problem(page).A.shape == (1, 900)


def test_a_damaged_link_gets_a_message_and_the_example():
    page = AppViewer(link_to("least_error", LINE_FIT)[:-12])
    assert "link" in page.errors[0] and page.notices("success")


def test_other_norms():
    page = Viewer(link_to("least_error", Problem([[2, 1], [1, 2]], [-3, -1], 3)))
    page.set("Norm", "elliptic").set("M", "1 0; 0 16")
    assert "has the value 5.00000" in page.notices("success")[0]
    page.set("M", "1 1\n1 1")
    assert "singular" in page.field("M")["fault"] and page.field("M")["value"] == "1 1\n1 1"
    assert shown_problem(Viewer("least_distance", page.visit)).norm_choice is None
    assert shown_problem(page.set("Norm", "")).norm_choice is None


def test_the_solve_page_names_the_active_constraints():
    names = ("first *one*", "second")
    page = AppViewer(
        link_to("solve", Problem([[1, 2], [0, 2]], [4, 2], 3, Kind.LEAST_DISTANCE, row_names=names))
    )
    app = page.app
    assert app.metric[0].value.startswith("1.634480")
    assert any(text.value.endswith(r"equality: first \*one\*.") for text in app.markdown)
    assert len(app.get("plotly_chart")) == 3
    assert page.set("Problem", "1").app.metric[0].value == "0"


def test_the_solve_page_shows_a_proof_of_infeasibility():
    problem = Problem([[1, 0], [0, 1], [-1, 0]], [1, 1, 0], 3, Kind.LEAST_DISTANCE)
    app = AppViewer(link_to("solve", problem)).app
    assert "Infeasible" in app.info[0].value
    assert any(text.value.endswith("row 1, row 3.") for text in app.markdown)


def test_the_solve_page_finds_active_constraints_under_another_norm():
    page = AppViewer(link_to("solve", examples_of(Kind.LEAST_ERROR)[0].problem)).set("Norm", "weighted")
    assert shown_problem(page).norm_choice
    assert [row["active"] for row in drawn_tables(page.app)[0]] == ["yes", "yes"]


def test_a_norm_follows_the_grid_s_size():
    choice = NormChoice(NormFamily.ELLIPTIC, np.array([[2.0, 1], [1, 3]]))
    assert choice.resized(3).numbers.tolist() == [[2, 1, 0], [1, 3, 0], [0, 0, 1]]
    assert choice.resized(1).numbers.tolist() == [[2]]


def test_grid_cells():
    table, faults = read_cells([[".07", "1e-3", "1/3"], ["−2", "l", ""]])
    assert table[0].tolist() == [0.07, 0.001, 1 / 3] and table[1, 0] == -2
    assert "Row 2, column 2" in faults[1, 1] and "Row 2, column 3" in faults[1, 2] and len(faults) == 2


def test_a_caveat_stands_beside_the_answer():
    page = Viewer(link_to("least_norm", Problem([[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0.3], 3)))
    assert page.notices("success")
    assert "Rows 1, 2 and 3 of A and b are dependent" in page.notices("warning")[0]
