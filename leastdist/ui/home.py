"""The first screen: why p matters, where to go, and a live run."""

from dataclasses import dataclass
from functools import cache

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.pictures.marks import Panel
from leastdist.teaching.applications.catalogue import APPLICATIONS
from leastdist.teaching.examples import examples_of
from leastdist.ui.pictures import pictures
from leastdist.ui.player import current_run, player
from leastdist.ui.routes import script_of
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.workspace import memory

THUMBNAIL_HEIGHT = 165
PATHS = {
    "Watch an algorithm": {
        "least_error": "Least error: min ‖b − Ax‖, x ≥ 0",
        "least_norm": "Least norm: min ‖x‖, Ax = b, x ≥ 0",
        "least_distance": "Least distance: min ‖x‖, Ax ≥ b",
        "compare": "Compare them with other methods",
        "solve": "Or solve your data at once, for any p",
    },
    "Learn and teach": {
        "lesson": "A guided lesson",
        "norms": "Norms and their duals",
        "practice": "Practise, or print exercises",
    },
    "Check the thesis": {
        "tables": "Tables 4.1 and 4.2, recomputed",
        "audit": "Which claims hold",
        "experiments": "Experiments that it left out",
    },
}


@dataclass
class HomeState:
    """The problem of this page alone, so that playing here changes nobody's work."""

    problem: Problem

    def move(self, problem: Problem, gesture: str) -> None:
        self.problem = problem


def home() -> None:
    st.markdown(
        "Least squares is only p = 2. The algorithms of Said Bahi's thesis *Least Distance Algorithms for "
        "Linear Systems* (1993) go on to other norms. See why that matters, watch them run, and check them."
    )
    with st.container(horizontal=True, key="thumbnails"):
        for name, application in APPLICATIONS.items():
            with st.container(gap=None):
                pictures([_thumbnail(name)], f"thumbnail {name}", height=THUMBNAIL_HEIGHT)
                label = f"{application.moral}\u00a0→"
                st.page_link(script_of("applications"), label=label, query_params={"show": name})
    for column, (heading, links) in zip(st.columns(len(PATHS)), PATHS.items(), strict=True):
        with column.container(gap=None):
            st.header(heading, anchor=False)
            for name, label in links.items():
                st.page_link(script_of(name), label=f"{label} →")
    st.markdown(
        "This is the thesis's first algorithm. Press → or drag **b**, and watch a lower bound grow and an "
        "upper bound shrink until they meet."
    )
    _player()


@st.fragment  # a drag need not redraw the pictures above
@drawing_a_page()
def _player() -> None:
    state = memory("home", lambda: HomeState(examples_of(Kind.LEAST_ERROR)[0].problem))
    page_run = current_run(state.problem, Kind.LEAST_ERROR)
    player(page_run, "home player", state.move, compact=True)


@cache
def _thumbnail(name: str) -> Panel:
    return APPLICATIONS[name].thumbnail()
