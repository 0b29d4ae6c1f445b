"""The page of one problem: the player with its iteration table, and beneath it the result."""

import streamlit as st

from leastdist.errors import InputError
from leastdist.model.problem import Kind
from leastdist.player.session.actions import TogglePin
from leastdist.player.session.runs import PageRun
from leastdist.player.session.state import SOLVE
from leastdist.ui import results, workspace
from leastdist.ui.editor import editor
from leastdist.ui.notices import show_notices
from leastdist.ui.player import current_run, let_page_catch_up, player
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import download, offer_table, show_error
from leastdist.views.editor import PIN_HELP, pin_label
from leastdist.views.files import iteration_files, player_file
from leastdist.views.result import OTHER_METHOD, true_optimum


def algorithm_page(kind: Kind) -> None:
    problem = editor(kind, with_method=True)
    top = st.container()
    beneath = st.container()
    # The link is made before the run, which may be slow or refused.
    st.header("Keep and share", anchor=False)
    results.share_link(problem)
    files = st.container(horizontal=True)

    with top:
        page_run = _player(kind)
    if page_run is None:
        with files:
            results.problem_downloads(problem, kind, None)
        return
    solution = page_run.run.solution
    with beneath:
        _pin_button(kind)
        _offer_optimum(page_run)
        st.header("The result and its certificate", anchor=False)
        results.outcome(solution)
        results.certificate(solution)
    with files:
        if page_run.run.has_steps:
            offer_table(iteration_files(solution))
        results.problem_downloads(problem, kind, solution)
        download(*player_file(page_run.run, problem))


@st.fragment  # redrawing the whole page on each move of a drag would double the wait
@drawing_a_page()
def _player(kind: Kind) -> PageRun | None:
    let_page_catch_up()
    page = workspace.page_state(kind)
    try:
        pinned = _pinned_run(kind)
        page_run = current_run(page.contents.problem, kind)
    except InputError as error:
        show_error(error)
        results.carry_button("Solve it on the Solve page →", SOLVE)
        return None
    player(
        page_run,
        f"player {kind.value}",
        pinned=pinned,
        step=workspace.take_opening_step(),
        in_address=True,
        alone=True,
    )
    return page_run


def _pinned_run(kind: Kind) -> PageRun | None:
    pinned = workspace.page_state(kind).pinned
    if pinned is None:
        st.container(key="slot-pinned")
        return None
    return current_run(pinned.problem, kind, "pinned")


def _pin_button(kind: Kind) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            pin_label(workspace.page_state(kind)), on_click=workspace.act, args=(TogglePin(), kind), key="pin"
        )
        st.caption(PIN_HELP)


def _offer_optimum(page_run: PageRun) -> None:
    with st.container(key="slot-optimum"):
        if notice := true_optimum(page_run):
            show_notices(notice)
            if page_run.run.refused:
                label, action = OTHER_METHOD
                st.button(label, on_click=workspace.act, args=(action, page_run.run.instance.kind))
            results.carry_button("See it with its proof on the Solve page →", SOLVE)
