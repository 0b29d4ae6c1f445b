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
from leastdist.views.pages import INTRODUCTION, INVITATION, PATHS

THUMBNAIL_HEIGHT = 165


@dataclass
class HomeState:
    """The problem of this page alone, so that playing here changes nobody's work."""

    problem: Problem

    def move(self, problem: Problem, gesture: str) -> None:
        self.problem = problem


def home() -> None:
    st.markdown(INTRODUCTION)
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
    st.markdown(INVITATION)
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
