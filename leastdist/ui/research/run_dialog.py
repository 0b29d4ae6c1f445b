"""A run in a player of its own, over the page. It never touches the visitor's problems or settings."""

from dataclasses import dataclass

import streamlit as st

from leastdist.errors import InputError
from leastdist.io.stored.link import link_to
from leastdist.io.stored.problem_file import to_json
from leastdist.model.problem import Problem
from leastdist.research.plots import PlayableRun
from leastdist.ui.player import current_run, player
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import as_text, download, show_error
from leastdist.ui.workspace import memory


@dataclass
class OpenedRun:
    """`moved` is the run's problem after a drag. Each opening has its own number, and so a new player."""

    number: int = 0
    moved: Problem | None = None


def open_run(replay: PlayableRun | None) -> None:
    if replay is None:
        st.info(
            "The player cannot show this one. It has no steps for the fast solver or a misprinted algorithm."
        )
        return
    opened = memory("opened run", OpenedRun)
    opened.number, opened.moved = opened.number + 1, None
    st.dialog(as_text(replay.label), width="large")(_show)(replay, opened)


@drawing_a_page()
def _show(replay: PlayableRun, opened: OpenedRun) -> None:
    def move(problem: Problem, gesture: str) -> None:
        opened.moved = problem

    problem = opened.moved or replay.problem
    # A dialog lies outside the element on which Streamlit says whether the page is dark.
    st.html(f"<style>[role=dialog] {{ color-scheme: {st.context.theme.type or 'light'}; }}</style>")
    with st.container(horizontal=True, vertical_alignment="center"):
        try:
            st.markdown(f"[Open this run in a new tab]({link_to(problem, replay.kind)})", width="content")
        except InputError:
            download(
                "Too large for a link: download its file",
                lambda: to_json(problem),
                "run.json",
                "application/json",
            )
        changed = "You have changed this run, so it is no longer the chart's. " * (opened.moved is not None)
        st.caption(f"{changed}Your own problem and settings stay as they are.")
    try:
        player(current_run(problem, replay.kind), f"opened run {opened.number}", move)
    except InputError as error:
        show_error(error)
