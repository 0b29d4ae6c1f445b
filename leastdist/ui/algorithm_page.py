"""The page of one problem: the player, and beneath it the iteration table and the result."""

from dataclasses import dataclass

import streamlit as st

from leastdist.io.history_table import history_frame
from leastdist.notation import number
from leastdist.player.standalone import standalone_html
from leastdist.problem import Kind
from leastdist.solution import Solution, Status
from leastdist.ui import results, workspace
from leastdist.ui.editor import editor
from leastdist.ui.player import current_take, player
from leastdist.ui.routes import script_of
from leastdist.ui.running import Take
from leastdist.ui.widgets import download, table_downloads

CRAWL = 500  # iterations from which the fast solver is worth a mention
TABLE_CELLS = 200_000


@dataclass
class Pin:
    take: Take | None = None


def algorithm_page(kind: Kind) -> None:
    problem = editor(kind)
    top = st.container()
    # The link comes first in the script, since a slow or a refused run must not keep it from the address bar.
    beneath = st.container()
    st.header("Keep and share", anchor=False)
    results.share_link(problem)
    files = st.container(horizontal=True)
    with files:
        results.problem_downloads(problem, kind, "thesis" if 1 < (problem.p or 2) < float("inf") else "auto")

    with top:
        take = current_take(problem, kind)
        pin = workspace.memory("pin", Pin)
        pinned = pin.take if pin.take and pin.take.run.instance.kind is kind else None
        player(
            take,
            f"player {kind.value}",
            lambda moved, gesture: workspace.amend(moved, kind, gesture),
            pinned=pinned,
            step=workspace.take_opening_step(),
            in_address=True,
        )
    solution = take.run.solution
    with beneath:
        _pin_button(pin, take, pinned is not None)
        _offer_optimum(take)
        if take.run.iterates:
            _iteration_table(solution)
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


def _pin_button(pin: Pin, take: Take, is_pinned: bool) -> None:
    def toggle() -> None:
        pin.take = None if is_pinned else take

    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Unpin" if is_pinned else "Pin this run", on_click=toggle, key="pin")
        st.caption(
            "Pin a run, change p, λ or the problem, and step through the two together. "
            "← and → step; with Shift they jump an iteration. Drag the rings in the picture."
        )


def _offer_optimum(take: Take) -> None:
    solution, optimum = take.run.solution, take.run.optimum
    unfinished = solution.status in (Status.ITERATION_LIMIT, Status.STALLED)
    with st.container(key="slot-optimum"):
        if optimum and optimum.x is not None and optimum.method == "auto" and not take.draft:
            if not solution.history:
                why = "This p is outside the thesis method's range."
            elif unfinished or solution.iterations > CRAWL:
                why = f"The thesis method crawls here: a gap of {number(solution.gap, 2)} after {solution.iterations:,} iterations."
            else:
                return
            st.info(
                f"{why} The true optimum is {number(optimum.value, 10)}, at x = {results.vector_text(optimum.x)}."
            )
            st.page_link(script_of("solve"), label="See it with its proof on the Solve page →")


def _iteration_table(solution: Solution) -> None:
    st.header("Iterations", anchor=False)
    frame = history_frame(solution)
    kept = max(TABLE_CELLS // frame.shape[1], 2)
    shown = frame.iloc[:kept, :400] if frame.shape[1] <= 400 else frame.iloc[:kept, [0, -2, -1]]
    formats = {name: st.column_config.NumberColumn(format="%.8g") for name in shown.columns}
    st.dataframe(
        shown, hide_index=True, height=min(35 * len(shown) + 38, 320), column_config=formats, placeholder="–"
    )
    with st.container(key="slot-table-note"):
        if shown.shape != frame.shape:
            st.caption(
                f"This is part of the table. The download has all {len(frame):,} rows and {frame.shape[1]:,} columns."
            )
    table_downloads(frame, "iterations", "Iterations of the thesis method")
