"""Pages that are opened on a problem with constraints of its own."""

import json

import numpy as np
import pytest

from leastdist.model.constraints import as_constraints
from leastdist.model.problem import Kind, Problem
from tests.app.test_pages import field, opened, ran, shown_problem

CONSTRAINTS = as_constraints(2, 0, (0, 1), ([[1, 1], [1, -2]], [1, 0]), ([[0, 1]], [0.25]))
PROBLEM = Problem([[1, 0], [1, 1], [1, 2]], [3, 1, 0], 3, Kind.LEAST_ERROR, constraints=CONSTRAINTS)
WORDS = "0 ≤ x ≤ 1, Σx = 1, Cx = d, Gx ≥ h"


@pytest.mark.parametrize("name", ["least_error", "least_distance", "solve"])
def test_the_heading_states_them(name):
    app = opened(name, PROBLEM)
    assert app.title[0].value.endswith(WORDS) and not app.error


def test_further_rows_are_shown_and_can_be_removed():
    app = opened("least_error", PROBLEM)
    assert [text.value for text in app.sidebar.text] == ["x₁ − 2x₂ = 0", "x₂ ≥ 0.25"]
    left = shown_problem(ran(field(app, "Remove").click())).constraints
    assert (left.C.tolist(), left.G.tolist()) == ([[1, 1]], [[0, 1]])
    ran(field(app, "Undo").click())
    assert ran(field(app, "Remove all").click()).title[0].value.endswith("0 ≤ x ≤ 1, Σx = 1")


def test_practice_says_what_it_left_out():
    app = opened("practice", PROBLEM)
    assert any(f"came with {WORDS}. Practice takes only the usual" in info.value for info in app.info)


def test_a_wide_problem_lists_its_columns_in_parts():
    app = opened("solve", Problem(np.ones((1, 100)), [1], 2))
    ran(app.sidebar.number_input[0].set_value(99))
    parts = (json.loads(element.proto.bytes) for element in app.get("bidi_component"))
    assert [line["symbol"] for part in parts if "sum" in part for line in part["columns"]] == ["x₉₉", "x₁₀₀"]
