"""Pages that are opened on a problem with constraints of its own."""

import numpy as np
import pytest

from leastdist.model.constraints import as_constraints
from leastdist.model.problem import Kind, Problem
from tests.app.running import AppViewer
from tests.app.test_pages import link_to, shown_problem
from tests.viewing import Viewer

CONSTRAINTS = as_constraints(2, 0, (0, 1), ([[1, 1], [1, -2]], [1, 0]), ([[0, 1]], [0.25]))
PROBLEM = Problem([[1, 0], [1, 1], [1, 2]], [3, 1, 0], 3, Kind.LEAST_ERROR, constraints=CONSTRAINTS)
WORDS = "0 ≤ x ≤ 1, Σx = 1, Cx = d, Gx ≥ h"


@pytest.mark.parametrize("name", ["least_error", "least_distance", "solve"])
def test_the_heading_states_them(name):
    page = AppViewer(link_to(name, PROBLEM))
    assert page.app.title[0].value.endswith(WORDS) and not page.errors


def test_further_rows_are_shown_and_can_be_removed():
    page = Viewer(link_to("least_error", PROBLEM))
    assert "\nx₁ − 2x₂ = 0\nx₂ ≥ 0.25\n" in page.text and len(page.fields("Remove")) == 2
    left = shown_problem(page.press("Remove")).constraints
    assert (left.C.tolist(), left.G.tolist()) == ([[1, 1]], [[0, 1]])
    assert page.press("Undo").press("Remove all").reply["heading"].endswith("0 ≤ x ≤ 1, Σx = 1")


def test_practice_says_what_it_left_out():
    notices = Viewer(link_to("practice", PROBLEM)).notices("info")
    assert any(f"came with {WORDS}. Practice takes only the usual" in notice for notice in notices)


def test_a_wide_problem_lists_its_columns_in_parts():
    page = AppViewer(link_to("solve", Problem(np.ones((1, 100)), [1], 2)))
    page.set("List from column (1 to 100)", "99")
    assert [line["symbol"] for line in page.data("BoundsEditor")["columns"]] == ["x₉₉", "x₁₀₀"]
