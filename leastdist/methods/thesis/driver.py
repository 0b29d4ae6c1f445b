"""Runs an algorithm: scales the problem, records each pass in the user's units, and decides when to stop."""

import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from leastdist.methods.certified import Attempt, Limit
from leastdist.methods.history import Iterate
from leastdist.methods.thesis import least_distance, least_error, least_norm
from leastdist.methods.thesis.ascent import AscentRule
from leastdist.model.instance import Instance
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import power_of_two
from leastdist.numerics.repair import repaired
from leastdist.proof.certificate import (
    dual_findings,
    dual_length,
    is_strictly_feasible,
    is_strictly_polar,
    judge,
    primal_findings,
    relative_gap,
    within_dual_ball,
)
from leastdist.proof.verdict import all_hold

PATIENCE = 20  # passes in which rounding may hide all progress before the run counts as stalled
RISES = np.array(
    [tolerances.LAST_DIGITS, tolerances.LAST_DIGITS, tolerances.SLACK]
)  # what counts as progress in the two lower bounds and the value

Progress = Callable[[Iterate], object]


@np.errstate(all="ignore")  # whatever overflows fails the certificate
def run(
    instance: Instance,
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
    for record in (_with_valid_bounds(instance, record) for record in _passes(instance, ascend)):
        history.append(record)
        stop_asked = progress is not None and progress(record) is True
        # Step 2′.
        if not record.gap > tol:
            useful = record.k
            break
        bounds = np.array([record.lower_bound, (record.inner or record).lower_bound, -record.value])
        if (bounds - RISES * np.abs(bounds) > best).any():
            best, useful = np.maximum(best, bounds), record.k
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
    finished = judge(instance, last.x, last.y, last.xi, tol).optimal
    primal, dual = (last, last) if finished else _best(instance, history)
    return Attempt(primal.x, dual.y, dual.xi, last.k, tuple(history), limit)


def _passes(instance: Instance, ascend: AscentRule) -> Iterator[Iterate]:
    if instance.kind is Kind.LEAST_DISTANCE:
        return least_distance.passes(instance, ascend)
    # The ascent rule squares lengths, so bring them near 1.
    if instance.kind is Kind.LEAST_ERROR:
        algorithm, lengths = least_error.passes, instance.b
    else:
        algorithm, lengths = least_norm.passes, instance.b / power_of_two(np.abs(instance.A).max(axis=1))
    unit = float(power_of_two(np.abs(lengths).max()))
    return (_scaled(record, unit) for record in algorithm(replace(instance, b=instance.b / unit), ascend))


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


def _with_valid_bounds(instance: Instance, record: Iterate) -> Iterate:
    """The record, once rounding's violations are taken out of x and y. The algorithm goes on undisturbed."""
    x, y, xi, value, lower_bound = record.x, record.y, record.xi, record.value, record.lower_bound
    if lower_bound == math.inf:
        return record
    if instance.kind is Kind.LEAST_ERROR:
        if not is_strictly_polar(instance, y):
            mended = -repaired(instance.A.T, np.zeros(len(x)), -y, np.zeros(len(x), bool)) + 0.0
            y = next((v for v in (mended, y) if all_hold(dual_findings(instance, v))), np.zeros_like(y))
    else:
        if not is_strictly_feasible(instance, x):
            x = repaired(instance.A, instance.b, x, np.full(len(y), instance.kind is Kind.LEAST_NORM))
            value = instance.value(x) if all_hold(primal_findings(instance, x)) else math.inf
        if dual_length(instance, y, xi) > 1 + tolerances.SLACK / 10:
            y, xi = within_dual_ball(instance, y, xi, 1.0)
    proved = float(instance.b @ y)
    if relative_gap(instance, max(lower_bound, proved), min(lower_bound, proved)) > tolerances.SLACK / 10:
        lower_bound = proved
    gap = relative_gap(instance, value, lower_bound)
    return replace(record, x=x, y=y, xi=xi, value=value, lower_bound=lower_bound, gap=gap)


def _best(instance: Instance, history: list[Iterate]) -> tuple[Iterate, Iterate]:
    """The passes with the best feasible x and y. Only one of the two bounds improves at every step."""
    by_value = sorted(history, key=lambda record: record.value)
    by_bound = sorted(history, key=lambda record: -record.lower_bound)
    primal = (record for record in by_value if all_hold(primal_findings(instance, record.x)))
    dual = (record for record in by_bound if all_hold(dual_findings(instance, record.y, record.xi)))
    return next(primal, history[-1]), next(dual, history[-1])
