"""Runs an algorithm: scales the problem, records each pass in the user's units, and decides when to stop."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from leastdist.arrays import EPS, power_of_two
from leastdist.certificate import SLACK, Instance
from leastdist.history import Iterate
from leastdist.problem import Kind
from leastdist.repair import repaired
from leastdist.solution import Attempt, Limit
from leastdist.thesis import least_distance, least_error, least_norm
from leastdist.thesis.ascent import AscentRule
from leastdist.verdict import all_hold

PATIENCE = 20  # passes in which rounding may hide all progress before the run counts as stalled
RISES = np.array([4 * EPS, 4 * EPS, SLACK])  # what counts as progress in the two lower bounds and the value

Progress = Callable[[Iterate], object]


@np.errstate(all="ignore")  # whatever overflows fails the certificate
def run(
    problem: Instance,
    ascend: AscentRule,
    tol: float,
    max_iter: int,
    time_limit: float = math.inf,
    progress: Progress | None = None,
) -> Attempt:
    """`progress` sees each pass, and stops the run by returning True."""
    deadline = time.monotonic() + time_limit
    history: list[Iterate] = []
    limit, best, useful = None, np.full(3, -math.inf), 0
    for record in (_with_valid_bounds(problem, record) for record in _passes(problem, ascend)):
        history.append(record)
        stop_asked = progress is not None and progress(record) is True
        # Step 2′.
        if not record.gap > tol:
            useful = record.k
            break
        marks = np.array([record.lower_bound, (record.inner or record).lower_bound, -record.value])
        if (marks - RISES * np.abs(marks) > best).any():
            best, useful = np.maximum(best, marks), record.k
        elif record.k > useful + PATIENCE:
            break
        if record.k >= max_iter:
            limit = Limit.ITERATIONS
        elif stop_asked:
            limit = Limit.CALLER
        elif time.monotonic() > deadline:
            limit = Limit.TIME
        if limit:
            break
    if not limit:
        del history[useful + 1 :]
    history[-1] = last = history[-1].as_last()

    if np.isnan(last.x).any():
        return Attempt(None, last.y, history=tuple(history))
    finished = problem.verdict(last.x, last.y, last.xi, tol).optimal
    primal, dual = (last, last) if finished else _best(problem, history)
    return Attempt(primal.x, dual.y, dual.xi, last.k, tuple(history), limit)


def _passes(problem: Instance, ascend: AscentRule) -> Iterator[Iterate]:
    if problem.kind is Kind.LEAST_DISTANCE:
        return least_distance.passes(problem, ascend)
    # The ascent rule squares lengths, so bring them near 1.
    if problem.kind is Kind.LEAST_ERROR:
        algorithm, lengths = least_error.passes, problem.b
    else:
        algorithm, lengths = least_norm.passes, problem.b / power_of_two(np.abs(problem.A).max(axis=1))
    unit = float(power_of_two(np.abs(lengths).max()))
    return (_scaled(record, unit) for record in algorithm(replace(problem, b=problem.b / unit), ascend))


def _scaled(record: Iterate, unit: float) -> Iterate:
    if unit == 1:
        return record
    if record.lower_bound == math.inf:
        return replace(record, y=record.y / unit)
    return replace(
        record,
        x=record.x * unit,
        r=record.r * unit,
        a=record.a * unit,
        lower_bound=record.lower_bound * unit,
        value=record.value * unit,
        ascent=record.ascent and record.ascent.scaled(unit),
    )


def _with_valid_bounds(problem: Instance, record: Iterate) -> Iterate:
    """The record, once rounding's violations are taken out of x and y. The algorithm goes on undisturbed."""
    x, y, xi, value, lower_bound = record.x, record.y, record.xi, record.value, record.lower_bound
    if lower_bound == math.inf:
        return record
    if problem.kind is Kind.LEAST_ERROR:
        if not problem.is_strictly_polar(y):
            mended = -repaired(problem.A.T, np.zeros(len(x)), -y, np.zeros(len(x), bool)) + 0.0
            y = next((v for v in (mended, y) if all_hold(problem.dual_findings(v))), np.zeros_like(y))
    else:
        if not problem.is_strictly_feasible(x):
            x = repaired(problem.A, problem.b, x, np.full(len(y), problem.kind is Kind.LEAST_NORM))
            value = problem.value(x) if all_hold(problem.primal_findings(x)) else math.inf
        if problem.dual_length(y, xi) > 1 + SLACK / 10:
            y, xi = problem.within_dual_ball(y, xi, 1.0)
    proved = float(problem.b @ y)
    if problem.gap(max(lower_bound, proved), min(lower_bound, proved)) > SLACK / 10:
        lower_bound = proved
    gap = problem.gap(value, lower_bound)
    return replace(record, x=x, y=y, xi=xi, value=value, lower_bound=lower_bound, gap=gap)


def _best(problem: Instance, history: list[Iterate]) -> tuple[Iterate, Iterate]:
    """The passes with the best feasible x and y. Only one of the two bounds improves at every step."""
    by_value = sorted(history, key=lambda record: record.value)
    by_bound = sorted(history, key=lambda record: -record.lower_bound)
    primal = (record for record in by_value if all_hold(problem.primal_findings(record.x)))
    dual = (record for record in by_bound if all_hold(problem.dual_findings(record.y, record.xi)))
    return next(primal, history[-1]), next(dual, history[-1])
