"""The form in which a sweep is planned."""

from dataclasses import dataclass

import streamlit as st

from leastdist.model.problem import Kind, Problem
from leastdist.research.cases import DEFAULT_PS, SCHEDULES, grid, parse_axes
from leastdist.research.families import DEFAULT_SIZES, MATRICES, Family
from leastdist.research.sweeps import Sweep
from leastdist.research.tables import example
from leastdist.ui import workspace
from leastdist.ui.running import refuse_if_too_large

OWN, THESIS = "Your problem", "The thesis's example"
RANDOM = {f"Random: {name}": name for name in MATRICES}
KINDS: list[Kind] = list(Kind)
SECONDS_A_RUN = 10.0
BUDGETS = (30, 60, 120, 300, 600)


@dataclass(frozen=True)
class Form:
    """What was typed, kept as it was typed."""

    kind: Kind
    source: str = OWN
    p: str = ", ".join(f"{p:g}" for p in DEFAULT_PS)
    step_fraction: str = "0.1, 0.3, 0.5, 0.7, 0.9"
    tol: str = "1e-6"
    max_iter: int = 500
    budget: int = BUDGETS[1]
    newton: bool = False
    rows: int | None = None
    columns: int | None = None
    count: int = Family.count
    seed: int = Family.seed

    def sweep(self) -> Sweep:
        cases = grid(*parse_axes(self.p, self.step_fraction, self.tol), newton=self.newton)
        sweep = Sweep(self._source(), self.kind, cases, self.max_iter, SECONDS_A_RUN)
        refuse_if_too_large(sweep.problem(1), self.kind)
        return sweep

    def _source(self) -> Problem | Family:
        if self.source in RANDOM:
            m, n = DEFAULT_SIZES[self.kind]
            return Family(RANDOM[self.source], (self.rows or m, self.columns or n), self.seed, self.count)
        return workspace.problem_for(self.kind) if self.source == OWN else example(DEFAULT_PS[0])


def ask(shown: Form) -> Form | None:
    """Draw the form. Returns it as filled in when Run is pressed."""
    sources = [OWN, THESIS, *RANDOM]
    with st.form("sweep", border=False):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kind = st.selectbox("Problem", KINDS, KINDS.index(shown.kind), _name, key="sweep kind", width=180)
            source = st.selectbox("Data", sources, sources.index(shown.source), key="sweep source", width=200)
            p = st.text_input("Values of p", shown.p, key="sweep p", width=220)
            schedules = f"Numbers between 0 and 1, or a λ that varies with k: {', '.join(SCHEDULES)}."
            fraction = st.text_input(
                "Values of λ", shown.step_fraction, key="sweep λ", help=schedules, width=220
            )
            tol = st.text_input("Values of ε", shown.tol, key="sweep ε", width=170)
            submitted = st.form_submit_button("Run the sweep", type="primary")
        with st.expander("Limits, Newton steps and random problems"):
            with st.container(horizontal=True, vertical_alignment="bottom"):
                max_iter = _count("Iteration limit", shown.max_iter, 0, 20_000)
                budget = st.selectbox(
                    "Time budget in seconds", BUDGETS, BUDGETS.index(shown.budget), key="sweep budget"
                )
                newton = st.checkbox("Newton steps in the line search", shown.newton, key="sweep newton")
            with st.container(horizontal=True):
                rows, columns = (
                    st.number_input(label, 1, 2000, value, placeholder="automatic", key=f"sweep {label}")
                    for label, value in (("Rows", shown.rows), ("Columns", shown.columns))
                )
                count = _count("Random problems", shown.count, 1, 100)
                seed = _count("Seed", shown.seed, 0, 2**32 - 1)
    filled = Form(kind, source, p, fraction, tol, max_iter, budget, newton, rows, columns, count, seed)
    return filled if submitted else None


def _name(kind: Kind) -> str:
    return f"{int(kind)}: {kind.title}"


def _count(label: str, value: int, least: int, most: int) -> int:
    return st.number_input(label, least, most, value, key=f"sweep {label}")
