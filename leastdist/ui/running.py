"""Running the thesis method for a page: with progress, within a budget, and once for each problem."""

import time
from dataclasses import dataclass
from functools import cached_property

import pandas as pd
import streamlit as st

from leastdist.errors import InputError
from leastdist.io.notation import number
from leastdist.io.write.history_table import history_frame
from leastdist.methods.history import Iterate
from leastdist.methods.solve import solve_problem
from leastdist.model.norms import has_corners
from leastdist.model.problem import Kind, Problem
from leastdist.numerics.rounding import rounded_down, rounded_up
from leastdist.pictures.run import Run
from leastdist.player.recording import Data, record
from leastdist.ui.scheduling import let_others_run

TIME_BUDGET = 12.0
DRAG_BUDGET = 0.04
QUIET_SECONDS = 0.4  # a run that ends sooner needs no progress bar
MAX_RECORDS = 20_000
HISTORY_ENTRIES = 1_000_000  # (m + n) times the number of iterations
# A pass cannot be interrupted, so its NNLS must stay near a second: this bounds long side × short side².
MAX_PASS_WORK = 1e9


@dataclass(eq=False)
class PageRun:
    """A run of one problem. A `draft` was cut short to keep up with a drag."""

    problem: Problem
    run: Run
    draft: bool = False

    @cached_property
    def recording(self) -> Data:
        return record(self.run, self.problem.settings.tol)

    @cached_property
    def table(self) -> pd.DataFrame:
        return history_frame(self.run.solution)


def run_for_page(problem: Problem, kind: Kind, dragging: bool = False) -> PageRun:
    if has_corners(problem.norm(kind)):
        return PageRun(problem, Run.of(solve_problem(problem, kind, time_limit=TIME_BUDGET)))
    refuse_if_too_large(problem, kind)
    max_iter = min(problem.settings.max_iter, iteration_cap(problem))
    started, progress = time.monotonic(), ProgressBar(max_iter)
    budget = DRAG_BUDGET if dragging else TIME_BUDGET
    solution = solve_problem(
        problem, kind, method="thesis", max_iter=max_iter, time_limit=budget, progress=progress
    )
    cut_short = time.monotonic() - started > budget
    progress.close()
    return PageRun(problem, Run.of(solution), draft=dragging and cut_short)


def iteration_cap(problem: Problem) -> int:
    """How long a history the server keeps for one visitor."""
    return min(HISTORY_ENTRIES // sum(problem.A.shape), MAX_RECORDS)


class ProgressBar:
    """Shows the bounds of a slow run as they move."""

    def __init__(self, max_iter: int) -> None:
        self._started = self._shown = time.monotonic()
        self._max_iter = max_iter
        self._bar: st.delta_generator.DeltaGenerator | None = None

    def __call__(self, record: Iterate) -> None:
        let_others_run()
        now = time.monotonic()
        if now - self._shown > QUIET_SECONDS:
            self._shown, self._bar = now, self._bar or st.empty()
            share = max((now - self._started) / TIME_BUDGET, record.k / max(self._max_iter, 1))
            lower, upper = rounded_down(record.lower_bound, 8), rounded_up(record.value, 8)
            bounds = f"{number(lower, 8)} ≤ optimum ≤ {number(upper, 8)}"
            self._bar.progress(min(share, 1.0), f"Iteration {record.k:,}: {bounds}")

    def close(self) -> None:
        if self._bar:
            self._bar.empty()


def refuse_if_too_large(problem: Problem, kind: Kind) -> None:
    m, n = problem.A.shape
    # At worst, Problem 2 projects by NNLS on A stacked above an n × n identity.
    work = 4 * (m + n) * n * n if kind is Kind.LEAST_NORM else max(m, n) * min(m, n) ** 2
    if work > MAX_PASS_WORK:
        raise InputError(
            f"At {m:,} × {n:,}, one step of the thesis method is too slow to watch. "
            "The Solve page gives the answer."
        )
