"""What Solve says beside its answer, and which numbers it takes for noise."""

import json

import numpy as np
import pytest

from leastdist.figures.answer_charts import against_p
from leastdist.hosts.app import solve_page
from leastdist.io.stored import link
from leastdist.io.write.shown_answer import shown_columns
from leastdist.methods.solve import solve
from leastdist.model.constraints import as_constraints
from leastdist.model.problem import Kind, Problem
from tests.app.running import AppViewer
from tests.research.test_pages import drawn_tables


def opened(problem=None):
    page = AppViewer(f"solve?problem={link.encode(problem)}" if problem else "solve")
    assert not page.errors
    return page


def solved(problem):
    return opened(problem).app


def traces(app, index):
    return {one.get("name"): one for one in json.loads(app.get("plotly_chart")[index].proto.spec)["data"]}


def test_solve_opens_on_a_fit_that_least_squares_gets_wrong():
    page = opened()
    app = page.app
    # The line 3 + t passes through the first and the last reading.
    assert float(app.metric[0].value) == pytest.approx(0.2 + 0.1 + 0.1 + 5.3)
    assert [row["x"] for row in drawn_tables(app)[0]] == ["3", "1"]
    assert {"data", "fit, p = 1", "p = 2"} <= set(traces(app, 0))
    assert page.field("Example")["value"] == "A mistyped reading"
    next(one for one in app.button if one.label.startswith("Watch the interior")).click()
    assert "Optimal" in page.run().notices("success")[0] and not page.errors and not app.metric
    assert page.field("Method")["value"] == "interior"


def test_constraints_reach_the_statement_the_tables_and_the_path():
    constraints = as_constraints(2, 0, (-np.inf, [np.inf, -2]), inequalities=([[1, 0], [0, 1]], [-9, -9]))
    page = opened(Problem([[1, 0], [1, 1], [1, 2]], [0, -1, -2], 2, constraints=constraints))
    app, choice = page.app, page.field("Problem")
    assert dict(choice["options"])[choice["value"]] == "1: min ‖b − Ax‖ with x₁ free, x₂ ≤ −2, Gx ≥ h"
    unknowns, further, _ = drawn_tables(app)
    assert [(row["x"], row["ξ"], row["active"]) for row in unknowns] == [
        ("1", "0", "no"),
        ("−2", "−1.41421", "yes"),
    ]
    assert [(row["left side"], row["multiplier"], row["active"]) for row in further] == [
        ("1", "0", "no"),
        ("−2", "0", "no"),
    ]
    assert all(text.endswith(": −2") for text in traces(app, 1)["x2"]["hovertext"])


def test_constraints_that_clash_are_listed_with_their_multipliers():
    constraints = as_constraints(2, 0, (0, 0.25), ([1, 1], [1]))
    app = solved(Problem(np.eye(2), [1, 2], 2, column_names=("tin", "lead"), constraints=constraints))
    assert "Infeasible" in app.info[0].value
    assert [tuple(row.values()) for row in drawn_tables(app)[0]] == [
        ("Σx = 1", "1", "2"),
        ("tin ≤ 0.25", "0.25", "−2"),
        ("lead ≤ 0.25", "0.25", "−2"),
    ]


def test_a_caveat_stands_beside_the_answer_and_noise_is_0():
    app = solved(Problem([[1, 0], [0, 1], [1, 1]], [0.1, 0.2, 0.3], 3, Kind.LEAST_NORM))
    assert (
        "Optimal" in app.success[0].value
        and "Rows 1, 2 and 3 of A and b are dependent" in app.warning[0].value
    )
    unknowns, rows = drawn_tables(app)
    assert [row["x"] for row in unknowns] == ["0.1", "0.2"]
    assert [row["b − Ax"] for row in rows] == ["0"] * 3


def test_an_unfinished_solve_says_so_and_names_no_least_value(monkeypatch):
    monkeypatch.setattr(
        solve_page,
        "solve_problem",
        lambda problem, kind, time_limit: solve(kind, problem.A, problem.b, 7, max_iter=0),
    )
    app = solved(Problem([[1, 0], [1, 1], [1, 2], [1, 3]], [0, 3, 1, 4], 7))
    assert "Unfinished" in app.warning[0].value and "The optimum lies" in app.warning[0].value
    assert not app.metric and not app.success


def test_a_contradiction_has_its_weights_in_a_table_and_a_chart():
    app = solved(Problem([[1, 0], [0, 1], [-1, 0]], [1, 1, 0], 3, Kind.LEAST_DISTANCE))
    assert [row["active"] for row in drawn_tables(app)[0]] == ["yes", "no", "yes"]
    assert len(app.get("plotly_chart")) == 1


def test_unknowns_of_one_name_can_be_chosen_apart():
    app = solved(Problem(np.eye(3), [1, 2, 3], 3, column_names=("a", "a", "-1e-3")))
    assert drawn_tables(app)[0][2]["unknown"] == "-1e-3"
    app.multiselect[0].select("a (column 2)").run()
    (line,) = traces(app, 1).values()
    assert line["name"] == "a (column 2)" and line["hovertext"][0].endswith(": 2")


@pytest.mark.parametrize(
    ("A", "b", "column", "expected"),
    [
        (np.eye(2), [1e15, 1], "x", [1e15, 1]),
        ([[1e15, 0], [0, 1]], [1, 1], "x", [1e-15, 1]),
        (np.eye(2), [1e-20, -1e-20], "b − Ax", [0, -1e-20]),
        ([[1], [1]], [2**30, 2**30 + 2**-12], "b − Ax", [-(2**-13), 2**-13]),
    ],
)
def test_a_small_true_number_is_not_taken_for_noise(A, b, column, expected):
    shown = shown_columns(solve(Kind.LEAST_ERROR, A, b, 2))[column]
    assert shown == pytest.approx(expected, rel=1e-6, abs=0)


def test_an_entry_of_ax_that_cancels_is_shown_as_0():
    solution = solve(Kind.LEAST_DISTANCE, [[1, 2], [3, 1], [-1, 1]], [4.5, 6, -2], 3)
    assert shown_columns(solution)["Ax"].tolist() == [4.5, 6, 0]


def test_a_constant_curve_is_drawn_flat():
    figure = against_p(np.array([1, 2.0]), np.array([[2], [2 + 1e-10]]), None, "value", None)
    assert figure.layout.yaxis.range == pytest.approx((1.5, 2.5))
