"""The page of one problem: the player, and beneath it the iteration table and the result."""

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.notation import number, vector
from leastdist.io.write.history_table import with_symbols
from leastdist.io.write.table_text import to_csv, to_latex
from leastdist.methods.certified import Status
from leastdist.model.norms import has_corners, lp_norm
from leastdist.model.problem import Kind
from leastdist.player.standalone import standalone_html
from leastdist.ui import results, workspace
from leastdist.ui.editor import editor
from leastdist.ui.player import current_run, let_page_catch_up, player
from leastdist.ui.routes import script_of
from leastdist.ui.running import PageRun, iteration_cap
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import download, number_table, show_error

CRAWL = 500  # iterations from which the fast solver is worth a mention
TABLE_CELLS, TABLE_COLUMNS = 400_000, 120


@dataclass
class Pin:
    page_run: PageRun | None = None


def algorithm_page(kind: Kind) -> None:
    problem = editor(kind)
    top = st.container()
    beneath = st.container()
    # The link is made before the run, which may be slow or refused.
    st.header("Keep and share", anchor=False)
    results.share_link(problem)
    files = st.container(horizontal=True)
    with files:
        results.problem_downloads(problem, kind, "auto" if has_corners(lp_norm(problem.p or 2)) else "thesis")

    with top:
        page_run = _player(kind)
    if page_run is None:
        return
    solution = page_run.run.solution
    with beneath:
        _pin_button(page_run, kind)
        _offer_optimum(page_run)
        if page_run.run.iterates:
            _iteration_table(page_run.table)
        st.header("The result and its certificate", anchor=False)
        results.outcome(solution)
        results.certificate(solution)
    with files:
        download(
            "This player as one HTML file",
            lambda: standalone_html(solution, problem),
            "run.html",
            "text/html",
        )


@st.fragment  # redrawing the whole page on each move of a drag would double the wait
@drawing_a_page()
def _player(kind: Kind) -> PageRun | None:
    let_page_catch_up()
    try:
        page_run = current_run(workspace.problem_for(kind), kind)
    except InputError as error:
        show_error(error)
        st.page_link(script_of("solve"), label="Go to the Solve page →")
        return None
    player(
        page_run,
        f"player {kind.value}",
        lambda moved, gesture: workspace.amend(moved, kind, gesture),
        pinned=_pinned(kind),
        step=workspace.take_opening_step(),
        in_address=True,
        alone=True,
    )
    return page_run


def _pinned(kind: Kind) -> PageRun | None:
    page_run = workspace.memory("pin", Pin).page_run
    return page_run if page_run and page_run.run.instance.kind is kind else None


def _pin_button(page_run: PageRun, kind: Kind) -> None:
    is_pinned = _pinned(kind) is not None

    def toggle() -> None:
        workspace.memory("pin", Pin).page_run = None if is_pinned else page_run

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Unpin" if is_pinned else "Pin this run", on_click=toggle, key="pin")
        st.caption(
            "Pin a run, change p, λ or the problem, and step through the two together. "
            "With Shift, ← and → jump an iteration."
        )


def _offer_optimum(page_run: PageRun) -> None:
    solution, optimum = page_run.run.solution, page_run.run.optimum
    slot = st.container(key="slot-optimum")
    if page_run.draft or optimum is None or optimum.x is None or optimum.method != "auto":
        return
    if not solution.history:
        why = "This p is outside the thesis method's range."
    elif solution.status is not Status.OPTIMAL or solution.iterations > CRAWL:
        why = (
            f"The thesis method has a gap of {number(solution.gap, 2)} at iteration {solution.iterations:,}."
        )
    else:
        return
    if solution.iterations == iteration_cap(page_run.problem) < page_run.problem.settings.max_iter:
        why += " The app keeps no longer history for a problem of this size."
    answer = f"{number(optimum.value, 10)}, at x = {vector(optimum.x)}"
    slot.info(f"{why} The true optimum is {answer}. {optimum.caveat or ''}")
    slot.page_link(script_of("solve"), label="See it with its proof on the Solve page →")


def _iteration_table(frame: pd.DataFrame) -> None:
    st.header("Iterations", anchor=False)
    shown = frame if frame.shape[1] <= TABLE_COLUMNS else frame[["k", "alpha", "lower_bound", "value", "gap"]]
    shown = with_symbols(shown.iloc[: TABLE_CELLS // shown.shape[1]])
    number_table(shown)
    with st.container(key="slot-table-note"):
        if shown.shape != frame.shape:
            st.caption(f"This is a part. The CSV has all {len(frame):,} rows and {frame.shape[1]:,} columns.")
    with st.container(horizontal=True):
        download("Download CSV", lambda: to_csv(frame), "iterations.csv", "text/csv")
        download(
            "Download LaTeX", lambda: to_latex(with_symbols(frame)), "iterations.tex", "application/x-tex"
        )
