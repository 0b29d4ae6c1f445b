"""The Practice page: three parts, each for any of the three problems."""

import streamlit as st

from leastdist.model.problem import Kind
from leastdist.ui import workspace
from leastdist.ui.teaching import check_step, close_gap
from leastdist.ui.teaching.address import choice_in_address, drop_from_address
from leastdist.ui.teaching.exercises import show_exercises
from leastdist.ui.teaching.exhibit_widgets import add_style

# The keys are in people's links.
PARTS = {"gap": "Close the gap", "step": "Check my step", "exercises": "Exercises"}
KINDS = {str(kind.value): f"Problem {kind.value}" for kind in Kind}


def practice_page() -> None:
    add_style()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        part = choice_in_address("Part", "part", PARTS, "gap")
        kind = Kind(int(choice_in_address("Problem", "kind", KINDS, str(workspace.current()[1].value))))
    if part == "exercises":
        # This address is handed out, so it holds none of the visitor's own work.
        drop_from_address([*close_gap.IN_ADDRESS, *check_step.IN_ADDRESS, "problem", "pinned"])
        show_exercises(kind)
        return
    # The two parts share their problem, and a reload of one keeps the work in both.
    problem = workspace.look_at(kind)
    games, sheet = close_gap.kept_games(problem, kind), check_step.kept_worksheet(problem, kind)
    if part == "gap":
        close_gap.close_gap(kind, games)
    else:
        check_step.check_step(kind, sheet)
