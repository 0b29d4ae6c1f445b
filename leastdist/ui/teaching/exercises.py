"""Exercises from a seed, with their sheet and their worked solutions."""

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
FIRST_VERSION = (
    " Version 1 is kept for sheets that were handed out, which name no version. Some of its exercises need "
    "more than five digits."
)


def show_exercises(kind: Kind) -> None:
    workspace.look_at(kind)
    last: dict[str, str] = workspace.memory(
        "exercises", lambda: {"seed": "1", "version": str(LATEST_VERSION)}
    )
    _complete_address(last)
    faults = st.container(key="slot-numbers")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        seed = _number_in_address("Seed", "seed", 1, range(MAX_SEED + 1), faults)
        count = _number_in_address("Exercises", "count", 4, range(1, MAX_EXERCISES + 1), faults)
        version = _number_in_address(
            "Version", "version", LATEST_VERSION, range(1, LATEST_VERSION + 1), faults
        )
        last.update(seed=str(seed), count=str(count), version=str(version))
        runs = exercises(kind, seed, count, version)
        name = f"problem-{kind.value}-sheet-{seed}-version-{version}"
        download(
            "Download the sheet", lambda: exercise_sheet(runs, seed, version), f"{name}.html", "text/html"
        )
        download(
            "Download the worked solutions",
            lambda: solution_sheet(runs, seed, version),
            f"{name}-solutions.html",
            "text/html",
        )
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

    workspace.set_widget_value("worked", chosen["iterations"])
    with st.container(horizontal=True, vertical_alignment="bottom"):
        worked = st.number_input("Iterations to work", 1, MAX_WORKED, key="worked", on_change=keep, width=140)
        download(
            "Download a worked solution",
            lambda: worked_solution(run, worked, problem.norm_choice),
            "worked-solution.html",
            "text/html",
        )


def _complete_address(last: dict[str, str]) -> None:
    """With the numbers that were last shown. But a seed with no version was handed out as version 1."""
    if "seed" in st.query_params and "version" not in st.query_params:
        st.query_params["version"] = "1"
    if "seed" not in st.query_params:
        st.query_params.update({name: text for name, text in last.items() if name not in st.query_params})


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


def _number_in_address(
    label: str, name: str, default: int, allowed: range, faults: st.delta_generator.DeltaGenerator
) -> int:
    text, key = st.query_params.get(name, str(default)), f"address {name}"
    readable = text.isascii() and text.isdigit() and len(text) < 12 and int(text) in allowed
    if not readable:
        with faults:
            show_error(
                f"The link's {name} is {quoted(text)}, not a whole number from {allowed[0]} to "
                f"{allowed[-1]:,}. This shows {default}."
            )
    workspace.set_widget_value(key, int(text) if readable else default)

    def choose() -> None:
        st.query_params[name] = str(workspace.widget_value(key))

    return st.number_input(label, allowed[0], allowed[-1], key=key, on_change=choose, width=130)
