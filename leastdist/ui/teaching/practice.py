"""The Practice page: three parts, each for any of the three problems."""

import streamlit as st

from leastdist.model.problem import Kind
from leastdist.ui import workspace
from leastdist.ui.teaching.check_step import check_step
from leastdist.ui.teaching.close_gap import close_gap
from leastdist.ui.teaching.exercises import show_exercises
from leastdist.ui.teaching.exhibit_widgets import add_style, choice_in_address

# The keys are in people's links.
PARTS = {"gap": "Close the gap", "step": "Check my step", "exercises": "Exercises"}
KINDS = {str(kind.value): f"Problem {kind.value}" for kind in Kind}


def practice_page() -> None:
    add_style()
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        part = choice_in_address("Part", "part", PARTS, "gap")
        kind = Kind(int(choice_in_address("Problem", "kind", KINDS, str(workspace.current()[1].value))))
    {"gap": close_gap, "step": check_step, "exercises": show_exercises}[part](kind)
