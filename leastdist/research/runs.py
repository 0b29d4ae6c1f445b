"""One measured run, with only what the experiments need of its history."""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem, Settings
from leastdist.model.schedules import SCHEDULES
from leastdist.numerics.arrays import Array
from leastdist.research.cases import Case

TIME_LIMIT = "time_limit"
FEWEST_GAPS_FOR_A_RATE = 5


@dataclass(frozen=True, eq=False)
class MeasuredRun:
    """`gaps[k]` is the gap at iteration k, and `trials[k]` counts the evaluations of F made before it."""

    number: int
    case: Case
    status: str
    iterations: int
    value: float
    lower_bound: float
    gap: float
    seconds: float
    gaps: Array
    trials: Array
    caveat: str | None = None

    @property
    def settled(self) -> bool:
        """Whether the run proved something. If not, `iterations` only says where it was cut off."""
        return self.status in (Status.OPTIMAL, Status.INFEASIBLE)

    @property
    def rate(self) -> float:
        return observed_rate(self.gaps)


def observed_rate(gaps: Array) -> float:
    """The factor by which the gap shrinks in an iteration: a line fitted to its log, in the last half."""
    k = np.flatnonzero(np.isfinite(gaps) & (gaps > 0))
    if len(k) < FEWEST_GAPS_FOR_A_RATE:
        return math.nan
    k = k[len(k) // 2 :]
    return float(np.exp(np.polyfit(k, np.log(gaps[k]), 1)[0]))


def with_settings(problem: Problem, case: Case, max_iter: int) -> Problem:
    """The problem as the player would replay it. A schedule for λ cannot be stored, and is left out."""
    fraction = case.step_fraction if isinstance(case.step_fraction, float) else Settings.step_fraction
    return replace(problem, p=case.p, settings=Settings(case.tol, max_iter, fraction, bool(case.newton)))


def measure(
    problem: Problem,
    kind: Kind,
    number: int,
    case: Case,
    max_iter: int,
    time_limit: float,
    heartbeat: Callable[[], object],
) -> MeasuredRun:
    problem = with_settings(problem, case, max_iter)
    schedule = SCHEDULES[case.step_fraction] if isinstance(case.step_fraction, str) else None
    start = time.perf_counter()
    if case.method == "thesis":
        solution = solve_problem(
            problem,
            kind,
            method="thesis",
            step_fraction=schedule.fraction if schedule else problem.settings.step_fraction,
            time_limit=time_limit,
            progress=lambda record: heartbeat(),
        )
    else:
        solution = solve_problem(problem, kind, tol=case.tol, max_iter=max_iter, time_limit=time_limit)
    seconds = time.perf_counter() - start
    out_of_time = (
        solution.status is Status.ITERATION_LIMIT and solution.iterations < max_iter and seconds >= time_limit
    )
    return MeasuredRun(
        number,
        case,
        TIME_LIMIT if out_of_time else str(solution.status),
        solution.iterations,
        solution.value,
        solution.lower_bound,
        solution.gap,
        seconds,
        np.array([record.gap for record in solution.history]),
        _trials_before_each_pass(solution),
        solution.caveat,
    )


def with_fast_gaps(run: MeasuredRun, problem: Problem, kind: Kind, time_limit: float) -> MeasuredRun:
    """The fast method keeps no history, so stop it afresh at each k and take the gap that it has proved."""
    problem, gaps = replace(problem, p=run.case.p), np.full(run.iterations + 1, math.nan)
    deadline = time.monotonic() + time_limit
    gaps[-1] = run.gap
    for k in range(run.iterations):
        if time.monotonic() < deadline:
            gaps[k] = solve_problem(problem, kind, tol=run.case.tol, max_iter=k).gap
    return replace(run, gaps=gaps)


def _trials_before_each_pass(solution: CertifiedSolution) -> Array:
    ascents = [record.ascent for record in solution.history]
    counts = np.array([len(a.trials) if a and a.trials is not None else 0 for a in ascents], dtype=float)
    return np.cumsum(counts) - counts
