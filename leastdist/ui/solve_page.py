"""The page for real data: the fast solver's answer, its proof, and how it depends on p."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import streamlit as st

from leastdist.figures.answer_charts import against_p, residual_figure
from leastdist.io.notation import number
from leastdist.io.write.answer_tables import rows_table, unknown_names, unknowns_table
from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem
from leastdist.numerics.rounding import rounded_down, rounded_up
from leastdist.teaching.exponent_path import EXPONENTS, exponent_path
from leastdist.ui import results, workspace
from leastdist.ui.editor import editor
from leastdist.ui.routes import script_of
from leastdist.ui.running import TIME_BUDGET
from leastdist.ui.scheduling import let_others_run
from leastdist.ui.widgets import as_text, chart, number_table, table_downloads

MAX_CURVES = 6
MAX_NAMED = 12
PATH_SECONDS = 6.0

ExponentPath = list[tuple[float, CertifiedSolution]]


@dataclass
class SolveState:
    problem: Problem | None = None
    solution: CertifiedSolution | None = None
    path: ExponentPath | None = None


def solve_page() -> None:
    kind = _problem_choice()
    problem = editor(kind, with_settings=False)
    state = workspace.memory("solve", SolveState)
    if state.problem is not problem or state.solution is None:
        with st.spinner("Solving…", show_time=True):
            solution = solve_problem(problem, kind, time_limit=TIME_BUDGET)
        same_path = state.problem and state.problem.kind is kind and state.problem.has_numbers_of(problem)
        state.problem, state.solution, state.path = problem, solution, state.path if same_path else None
    solution = state.solution

    results.outcome(solution)
    if solution.status is not Status.INFEASIBLE:
        with st.container(horizontal=True):
            # When b lies in the cone, the computed error is only rounding.
            is_zero = solution.status is Status.OPTIMAL and solution.lower_bound == 0
            st.metric("Value", number(0 if is_zero else rounded_up(solution.value, 10), 10))
            st.metric("Lower bound", number(rounded_down(solution.lower_bound, 10), 10))
            st.metric("Relative gap", number(solution.gap, 2))
    _tables(problem, kind, solution)
    st.header("The proof", anchor=False)
    results.certificate(solution)
    charts = st.container()

    st.header("Keep and share", anchor=False)
    results.share_link(problem)
    with st.container(horizontal=True, vertical_alignment="center"):
        results.problem_downloads(problem, kind, solution.method)
        st.page_link(script_of(kind.function_name), label="Watch the thesis method on this problem →")

    if solution.x is not None:
        with charts:
            _residuals(problem, kind, solution.x)
            state.path = state.path or _computed_path(problem, kind)
            _path_charts(problem, state.path)


def _problem_choice() -> Kind:
    labels = {f"{kind.value}: {kind.statement}": kind for kind in Kind}

    def choose() -> None:
        workspace.look_at(labels[workspace.widget_value("solve kind")])

    kind = workspace.current()[1]
    workspace.set_widget_value("solve kind", list(labels)[kind - 1])
    st.radio(
        "Problem", labels, key="solve kind", on_change=choose, horizontal=True, label_visibility="collapsed"
    )
    return kind


def _tables(problem: Problem, kind: Kind, solution: CertifiedSolution) -> None:
    rows = rows_table(problem, kind, solution.x, solution.y)
    if solution.x is None:
        st.markdown(f"**Rows that contradict each other:** {_active_names(rows)}.")
        _table(rows, "rows")
        return
    unknowns = unknowns_table(problem, kind, solution.x, solution.y, solution.xi)
    if kind is Kind.LEAST_DISTANCE:
        st.markdown(f"**Active constraints**, which hold with equality: {_active_names(rows)}.")
    else:
        st.markdown(f"**Active constraints**, the unknowns that x ≥ 0 holds at 0: {_active_names(unknowns)}.")
    for column, table, name in zip(st.columns([2, 3]), (unknowns, rows), ("unknowns", "rows"), strict=True):
        with column:
            _table(table, name)


def _table(table: pd.DataFrame, name: str) -> None:
    number_table(table)
    table_downloads(table, name)


def _active_names(table: pd.DataFrame) -> str:
    names = table.loc[table["active"]].iloc[:, 0].tolist()
    more = f" and {len(names) - MAX_NAMED:,} more" if len(names) > MAX_NAMED else ""
    return as_text(", ".join(names[:MAX_NAMED])) + more or "none"


def _residuals(problem: Problem, kind: Kind, x: np.ndarray) -> None:
    # In Problem 2 they are rounding errors, which the table shows well enough.
    if kind is not Kind.LEAST_NORM:
        st.header("Residuals", anchor=False)
        meaning = (
            "What the fit leaves of b."
            if kind is Kind.LEAST_ERROR
            else "0 where a constraint binds, else below 0."
        )
        chart(residual_figure(problem.b - problem.A @ x), f"The entries of b − Ax. {meaning}", "residuals")


def _computed_path(problem: Problem, kind: Kind) -> ExponentPath:
    bar, path = st.empty(), []
    for p, solution in exponent_path(problem, kind, PATH_SECONDS):
        let_others_run()
        if solution.status is Status.OPTIMAL:
            path.append((p, solution))
        bar.progress(len(path) / len(EXPONENTS), f"Solving at p = {number(p, 3)}")
    bar.empty()
    return sorted(path, key=lambda point: point[0])


def _path_charts(problem: Problem, path: ExponentPath) -> None:
    st.header("From p = 1 to ∞", anchor=False)
    if len(path) < len(EXPONENTS):
        st.caption(
            f"{len(path)} of {len(EXPONENTS)} values of p were solved and proved in {PATH_SECONDS:g} s."
        )
    if not path:
        return
    exponents, xs = np.array([p for p, _ in path]), np.array([solution.x for _, solution in path])
    values = np.array([[solution.value] for _, solution in path])
    moving = np.sort(np.argsort(-np.ptp(xs, axis=0), kind="stable")[:MAX_CURVES])
    which = (
        "Each entry of x" if len(moving) == xs.shape[1] else f"The {MAX_CURVES} entries of x that move most"
    )
    names = [unknown_names(problem)[j] for j in moving]
    norm = "" if problem.norm_choice is None else " These are for the plain p-norm."
    chosen_p = None if problem.norm_choice else problem.p
    left, right = st.columns(2)
    with left:
        figure = against_p(exponents, xs[:, moving], names, "x", chosen_p)
        chart(figure, f"{which}, against p. At p = 1 and ∞ other x may be as good.{norm}", "x against p")
    with right:
        figure = against_p(exponents, values, ["value"], "value", chosen_p)
        chart(
            figure,
            "The optimal value against p. It never rises, since no norm grows with p.",
            "value against p",
        )
