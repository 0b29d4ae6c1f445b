"""Exercises from a seed, with their sheet and their worked solutions."""

from collections.abc import Callable

import streamlit as st

from leastdist.io.numbers import quoted
from leastdist.model.problem import Kind, Problem
from leastdist.pictures.run import Run
from leastdist.teaching.exhibit import equals, paragraphs
from leastdist.teaching.practice.exercises import LATEST_VERSION, MAX_EXERCISES, exercises, problem_of
from leastdist.teaching.practice.gap import can_play
from leastdist.teaching.practice.selection import WORKED_ITERATIONS
from leastdist.teaching.practice.sheets import exercise_sheet, solution_sheet, worked_solution
from leastdist.teaching.practice.statements import statement
from leastdist.ui import workspace
from leastdist.ui.teaching.exhibit_widgets import block
from leastdist.ui.widgets import download, show_error

MAX_SEED = 999_999_999
MAX_WORKED = 20
FIRST_NUMBERS = {"seed": 1, "count": 4, "version": LATEST_VERSION}
ALLOWED = {
    "seed": range(MAX_SEED + 1),
    "count": range(1, MAX_EXERCISES + 1),
    "version": range(1, LATEST_VERSION + 1),
}
FIRST_VERSION = (
    " Version 1 is kept for sheets that were handed out, which name no version. Some of its exercises need "
    "more than five digits."
)


def show_exercises(kind: Kind) -> None:
    workspace.look_at(kind)
    shown = workspace.memory("exercises", lambda: dict(FIRST_NUMBERS))
    _complete_address(shown)
    faults = _read_address(shown)
    seed, count, version = shown["seed"], shown["count"], shown["version"]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        # Not number fields: those keep a refused number to themselves, and Download would give the old sheet.
        _field(st.text_input, "Seed", "seed", st.query_params["seed"])
        _field(st.selectbox, "Exercises", "count", count, options=ALLOWED["count"])
        _field(st.selectbox, "Version", "version", version, options=ALLOWED["version"])
        runs = exercises(kind, seed, count, version)
        if "seed" not in faults:
            _downloads(runs, kind, seed, version)
    with st.container(key="slot-numbers"):
        for fault in faults.values():
            show_error(fault)
    # The problem was perhaps not chosen here, and the same link must give everyone the same sheet.
    st.query_params["kind"] = str(kind.value)
    st.caption(
        f"Work the first {WORKED_ITERATIONS} iterations of each. The same seed and version give the same "
        "exercises, so this page's address can be handed out. Open a download in a browser to print it."
        + (FIRST_VERSION if version == 1 else "")
    )
    for first in range(0, count, 2):
        for index, column in zip(range(first, count), st.columns(2), strict=False):
            with column, st.container(border=True):
                _exercise(index + 1, runs[index])
    st.button(
        "Type in a problem to have it worked →", on_click=st.query_params.update, kwargs={"part": "step"}
    )


def own_solution_download(run: Run, problem: Problem) -> None:
    chosen = workspace.memory("worked solution", lambda: {"iterations": WORKED_ITERATIONS})

    def keep() -> None:
        chosen["iterations"] = workspace.widget_value("worked")

    shown = workspace.showing("worked", chosen["iterations"])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        worked = st.selectbox(
            "Iterations to work", range(1, MAX_WORKED + 1), on_change=keep, width=140, **shown
        )
        download(
            "Download a worked solution",
            lambda: worked_solution(run, worked, problem.norm_choice),
            "worked-solution.html",
            "text/html",
        )


def _downloads(runs: list[Run], kind: Kind, seed: int, version: int) -> None:
    name = f"problem-{kind.value}-sheet-{seed}-version-{version}"
    download("Download the sheet", lambda: exercise_sheet(runs, seed, version), f"{name}.html", "text/html")
    download(
        "Download the worked solutions",
        lambda: solution_sheet(runs, seed, version),
        f"{name}-solutions.html",
        "text/html",
    )


def _complete_address(shown: dict[str, int]) -> None:
    """With the numbers that were last shown. But a seed with no version was handed out as version 1."""
    numbers = FIRST_NUMBERS | {"version": 1} if "seed" in st.query_params else shown
    if missing := {name: str(number) for name, number in numbers.items() if name not in st.query_params}:
        st.query_params.update(missing)


def _read_address(shown: dict[str, int]) -> dict[str, str]:
    """Takes the numbers that can be read, and says what is wrong with the others."""
    faults = {}
    for name, allowed in ALLOWED.items():
        text = st.query_params[name].strip()
        if text.isascii() and text.isdigit() and len(text) < 12 and int(text) in allowed:
            shown[name] = int(text)
        else:
            faults[name] = (
                f"The {name} is {quoted(text)}, not a whole number from {allowed[0]} to {allowed[-1]:,}. "
                f"Until that is mended, this shows {name} {shown[name]}."
            )
    return faults


def _field(widget: Callable[..., object], label: str, name: str, value: object, **options: object) -> None:
    key = f"address {name}"

    def choose() -> None:
        st.query_params[name] = str(workspace.widget_value(key))

    widget(label, on_change=choose, width=130, **workspace.showing(key, value), **options)


def _exercise(number: int, run: Run) -> None:
    problem, kind, solution = problem_of(run), run.instance.kind, run.solution

    def open_in(part: str) -> None:
        workspace.show(problem, kind)
        st.query_params["part"] = part

    block(f'<div role="heading" aria-level="2">Exercise {number}</div>{statement(run)}')
    with st.container(horizontal=True):
        st.button("Check my steps", key=f"check {number}", on_click=open_in, args=("step",))
        if can_play(problem, kind):
            st.button("Close its gap", key=f"close {number}", on_click=open_in, args=("gap",))
        if st.button("Open in the player", key=f"play {number}"):
            workspace.open_in_player(problem, kind)
        with st.popover("Result"):
            assert solution.x is not None
            block(
                paragraphs(
                    f"The run stops at $k = {solution.iterations}$, with $x {equals(solution.x)}$ and "
                    f'$"value" {equals(solution.value, 6)}$.'
                )
            )
