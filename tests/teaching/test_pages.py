import re

import pytest
from streamlit.testing.v1 import AppTest

from leastdist.hosts.app.routes import APP_FOLDER
from leastdist.io.stored import link
from leastdist.model.problem import Kind, Problem
from leastdist.teaching.practice.exercises import exercises, problem_of
from tests.teaching.paper import Student, typed


def opened(name, problem=None, **address):
    app = AppTest.from_file(str(APP_FOLDER / "app.py"), default_timeout=90)
    app.switch_page(f"pages/{name}.py")
    app.query_params.update(address | ({"problem": link.encode(problem)} if problem else {}))
    assert not app.run().exception
    return app


def words(app):
    return re.sub("<[^>]*>", "", " ".join(element.value for element in app.markdown))


def press(app, label):
    assert not next(button for button in app.button if button.label == label).click().run().exception


def enter(app, label, text):
    assert not next(field for field in app.text_input if field.label == label).set_value(text).run().exception


def test_a_wrong_link_to_a_scene_is_explained():
    assert not opened("lesson", scene="lift").warning
    assert "no scene" in opened("lesson", scene="<b>").warning[0].value


@pytest.mark.parametrize(
    ("norm", "label", "text", "fault"),
    [
        ("weighted", "Weight 2", "-1", "must be positive"),
        ("weighted", "Weight 1", "1e200", "too small to see"),
        ("elliptic", "M, row 1, column 2", "5", "symmetric"),
        ("mapped", "M, row 2, column 2", "0", "singular"),
        ("mapped", "M, row 2, column 1", "one", "row 2, column 1"),
    ],
)
def test_numbers_that_make_no_norm_are_refused_and_kept(norm, label, text, fault):
    app = opened("norms", norm=norm)
    assert not app.error
    enter(app, label, text)
    assert fault in app.error[0].value and text in [field.value for field in app.text_input]


@pytest.mark.parametrize("kind", "123")
@pytest.mark.parametrize("part", ["gap", "step", "exercises"])
def test_each_part_opens_by_its_link(part, kind):
    app = opened("practice", part=part, kind=kind)
    assert [radio.value for radio in app.radio] == [part, kind] and not app.error and not app.warning


def test_a_wrong_link_to_the_practice_is_explained():
    assert len(opened("practice", part="quiz", kind="4").warning) == 2
    assert len(opened("practice", part="exercises", seed="-1", count="99").error) == 2


def test_the_algorithm_takes_its_turn():
    app = opened("practice")
    press(app, "Let the algorithm play")
    assert "Your gap is" in words(app)
    press(app, "My turn")
    assert "Drag the round handle" in words(app)


def test_a_problem_in_space_is_offered_an_example():
    app = opened("practice", Problem([[1], [2], [3]], [1, 0, 1], 3, Kind(1)))
    assert "in the plane" in app.info[0].value
    press(app, "Play an example instead")
    assert not app.info


def test_own_problem_is_checked_and_the_hint_comes_before_the_answer():
    app = opened("practice", Problem([[3, 1], [1, 3]], [-4, -1], 3, Kind(1)), part="step")
    press(app, "Hint")
    assert "Hint." in words(app) and "0.92448" not in words(app)
    press(app, "Answer")
    assert "0.92448" in words(app)
    enter(app, "y₀", "-4, -1")
    assert "✗" in words(app) and "not been divided" in words(app)
    enter(app, "y₀", "-0.92, *x*")
    assert "Entry 2" in app.error[0].value
    enter(app, "y₀", "-0.92, -0.23")
    assert "✓" in words(app)
    app.number_input("iteration").set_value(1).run()
    assert "From before" in words(app) and "✓" not in words(app)
    app.number_input("iteration").set_value(0).run()
    assert "✓" in words(app)


@pytest.mark.parametrize(("b", "p"), [([3, 3], 3), ([-3, -1], 1)])
def test_a_run_without_steps_says_so(b, p):
    app = opened("practice", Problem([[2, 1], [1, 2]], b, p, Kind(1)), part="step")
    assert "no steps to check" in app.info[0].value


def test_an_exercise_opens_in_check_my_step():
    app = opened("practice", part="exercises", kind="2", seed="1", count="2")
    matrices = re.findall('Row by row: [^"]*', " ".join(element.value for element in app.markdown))
    assert len(matrices) == 4
    app.button("check 2").click().run()
    assert app.radio[0].value == "step" and any(matrices[2] in element.value for element in app.markdown)


def test_entries_do_not_follow_the_student_to_another_exercise():
    app = opened("practice", part="exercises", kind="1", count="2")
    app.button("check 1").click().run()
    enter(app, "y₀", "1 2")
    app.radio[0].set_value("exercises").run()
    app.button("check 2").click().run()
    assert not app.error and not any(field.value for field in app.main.text_input)


def matrices_of(app):
    return re.findall('Row by row: ([^"]*)', " ".join(element.value for element in app.markdown))


def test_an_address_with_no_version_keeps_its_sheet_and_a_new_visitor_gets_the_latest():
    old = opened("practice", part="exercises", kind="3", seed="1", count="1")
    assert matrices_of(old) == ["−2, 1; −1, −3", "2; −2"] and old.selectbox("address version").value == 1
    new = opened("practice", part="exercises", kind="3", count="1")
    assert matrices_of(new) != matrices_of(old) and new.selectbox("address version").value == 2
    assert matrices_of(opened("practice", **new.query_params)) == matrices_of(new)
    assert "version" in opened("practice", part="exercises", seed="1", count="1", version="3").error[0].value


def test_the_sheet_follows_the_students_own_lines_into_later_iterations():
    problem = problem_of(exercises(Kind(3), 1, 1, 1)[0])
    app, lines = opened("practice", problem, part="step"), list(Student(problem, 4).work(1))
    for index, line in enumerate(lines):
        app.main.text_input[index].set_value(typed(line.written, 4))
    app.run()
    assert words(app).count("✓") == len(lines)
    # Retyping the first line unmarks the rest, which must be marked again although they are out of view.
    app.main.text_input[0].set_value(f"({typed(lines[0].written, 4)})")
    app.number_input("iteration").set_value(1).run()
    assert f"={lines[-2].written:g}" in words(app) and "from your own lines" in words(app)


def entries(app):
    return [field.value for field in app.main.text_input if field.value]


def choose_example(app, name):
    assert not app.sidebar.selectbox[0].set_value(name).run().exception


def test_entries_wait_for_their_problem_and_come_back_after_clearing():
    app = opened("practice", part="step", kind="1")
    enter(app, "y₀", "-0.9, 2x")
    choose_example(app, "The shortcut")
    assert not entries(app)
    enter(app, "y₀", "1, 2")
    choose_example(app, "The apex is nearest")
    assert entries(app) == ["-0.9, 2x"]
    press(app, "Clear my entries")
    assert not entries(app)
    press(app, "Bring my entries back")
    assert entries(app) == ["-0.9, 2x"] and "Entry 2" in app.error[0].value
    choose_example(app, "The shortcut")
    assert entries(app) == ["1, 2"]


def test_a_link_with_entries_keeps_opening():
    app = opened(
        "practice", part="step", kind="1", k="1", entries="v1.eJyLjjbUUUpX0lGKKTUyMjQy0DG1VjDUN1aKjQUAUxgGAA"
    )
    assert app.number_input("iteration").value == 1 and entries(app) == ["−0,5; 1/3"]


@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("practice", {"part": "step", "entries": "v1.eJyLjjbUUUpX0lGKKTUyMjQy0DG1VjDUN1aKjQUAUx"}),
        ("practice", {"part": "step", "k": "-1"}),
        ("practice", {"part": "gap", "point": "nan_1"}),
        ("practice", {"part": "gap", "arrow": "1e300_1"}),
        ("norms", {"v": "1_2_3"}),
        ("norms", {"p": "0.5"}),
        ("norms", {"norm": "weighted", "weighted": "1_-4"}),
    ],
)
def test_damaged_work_in_a_link_is_explained(name, address):
    app = opened(name, **address)
    assert len(app.warning) == 1 and not app.error


def test_the_next_problem_opens_as_a_game_and_not_as_its_answer():
    app = opened("practice")
    press(app, "Let the algorithm play")
    choose_example(app, "The shortcut")
    assert "Drag the round handle" in words(app)
    press(app, "Let the algorithm play")
    app.radio[1].set_value("2").run()
    assert "Drag the round handle" in words(app)


@pytest.mark.parametrize("text", ["20260123456", "1.5", ""])
def test_a_refused_seed_stays_in_its_field_and_offers_no_old_sheet(text):
    app = opened("practice", part="exercises", count="1")
    assert len(app.get("download_button")) == 2
    enter(app, "Seed", text)
    assert "whole number" in app.error[0].value and app.text_input[0].value == text
    assert not app.get("download_button")
