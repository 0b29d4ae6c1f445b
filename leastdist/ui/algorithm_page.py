"""The page of one problem: the player with its iteration table, and beneath it the result."""

import streamlit as st

from leastdist.errors import InputError
from leastdist.io.notation import number, vector
from leastdist.io.write.history_table import history_frame, with_symbols
from leastdist.io.write.table_text import to_csv, to_latex
from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.rivals import interior
from leastdist.model.problem import Kind
from leastdist.player.session.actions import TogglePin, Type
from leastdist.player.session.fields import METHOD
from leastdist.player.session.runs import PageRun, most_iterations
from leastdist.player.session.state import SOLVE
from leastdist.player.standalone import standalone_html
from leastdist.ui import results, workspace
from leastdist.ui.editor import editor
from leastdist.ui.player import current_run, let_page_catch_up, player
from leastdist.ui.scheduling import drawing_a_page
from leastdist.ui.widgets import as_text, download, show_error

CRAWL = 500  # iterations from which the fast solver is worth a mention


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
            _table_downloads(solution)
        results.problem_downloads(problem, kind, solution)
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
    label = "Unpin" if workspace.page_state(kind).pinned else "Pin this run"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(label, on_click=workspace.act, args=(TogglePin(), kind), key="pin")
        st.caption(
            "Pin a run, change p, λ, the method or the problem, and step through the two together. "
            "With Shift, ← and → jump an iteration."
        )


def _offer_optimum(page_run: PageRun) -> None:
    solution, optimum = page_run.run.solution, page_run.run.optimum
    slot = st.container(key="slot-optimum")
    if page_run.draft or optimum is None or optimum.x is None or optimum.method != "auto":
        return
    refused, method = page_run.run.refused, page_run.run.method
    if refused:
        why = as_text(refused.refusal(page_run.run.instance) or "")
        if refused.is_thesis and not page_run.run.instance.constraints:
            why = "This p is outside the thesis method's range."
    elif method and (solution.status is not Status.OPTIMAL or solution.iterations > CRAWL):
        gap = number(solution.gap, 2)
        why = f"{as_text(method.heading)} has a gap of {gap} at iteration {solution.iterations:,}."
    else:
        return
    if solution.iterations == most_iterations(page_run.problem) < page_run.problem.settings.max_iter:
        why += " The app keeps no longer history for a problem of this size."
    answer = f"{number(optimum.value, 10)}, at x = {vector(optimum.x)}"
    slot.info(f"{why} The true optimum is {answer}. {optimum.caveat or ''}")
    with slot:
        if refused:
            choice = Type(METHOD, interior.METHOD.name), page_run.run.instance.kind
            st.button(f"Step through it with {interior.METHOD.title}", on_click=workspace.act, args=choice)
        results.carry_button("See it with its proof on the Solve page →", SOLVE)


def _table_downloads(solution: CertifiedSolution) -> None:
    download("Download CSV", lambda: to_csv(history_frame(solution)), "iterations.csv", "text/csv")
    download(
        "Download LaTeX",
        lambda: to_latex(with_symbols(history_frame(solution))),
        "iterations.tex",
        "application/x-tex",
    )
