"""Mehrotra's predictor–corrector method. It only proposes points; the driver judges them and stops it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from leastdist.arrays import Array
from leastdist.solvers.newton import NewtonSystem
from leastdist.solvers.program import Program

TO_BOUNDARY = 0.995
DIVERGED = 1e5


class Point(NamedTuple):
    """An iterate, and the full Newton step from it to the optimum. Both hold variables, then multipliers."""

    v: Array
    step: Array
    gap: float  # the iterate's relative gap, if it were feasible
    diverging: bool


def iterates(program: Program, system: NewtonSystem) -> Iterator[Point]:
    cost, bend = program.cost, program.power - 1
    count, variables = len(cost), len(program.entry)
    state, unit = _start(program, system)
    # The slacks s of z ≥ 0 lie beside z, so that one ratio test and one update serve both.
    s, z, v, positive = state[:count], state[count : 2 * count], state[count:], state[: 2 * count]
    change = np.empty_like(state)
    ds, dz, dv, d_positive = change[:count], change[count : 2 * count], change[count:], change[: 2 * count]
    target = np.concatenate([np.zeros(variables), program.d / unit])
    units = np.concatenate([np.full(variables, unit), np.ones(len(program.d))])

    while True:
        gradient = cost * z**bend
        objective, complementarity = float(gradient.dot(z)), float(s.dot(z))
        if not 0 < objective * complementarity < math.inf:
            return
        gap = complementarity / objective
        solve = system.factor((bend * gradient + s) / z, gap < 1e-3)
        f = target - system.times(v)
        f[:count] += gradient
        ratio = s / z

        dv[:] = solve(f)
        np.subtract(-s, ratio * dz, out=ds)
        diverging = objective < count / DIVERGED**2 or v.dot(v) > len(v) * DIVERGED**2
        yield Point(v * units, dv * units, gap, diverging)

        reached = positive + _step_length(positive, d_positive, 1.0) * d_positive
        centring = (float(reached[:count].dot(reached[count:])) / complementarity) ** 3
        pull = (min(centring, 1.0) * complementarity / count - ds * dz) / z
        f[:count] -= pull
        dv[:] = solve(f)
        np.subtract(pull - s, ratio * dz, out=ds)
        state += _step_length(positive, d_positive, TO_BOUNDARY) * change


def _start(program: Program, system: NewtonSystem) -> tuple[Array, float]:
    """The least-squares solution of the equations, shifted positive, in a unit that makes it about 1."""
    count, variables = len(program.cost), len(program.entry)
    v = system.factor(np.ones(count), False)(np.concatenate([np.zeros(variables), program.d]))
    v[variables:] = 0
    unit = math.sqrt(v[:count].dot(v[:count]) / count) or 1.0
    v /= unit
    v[:count] = np.maximum(v[:count], 0) + 1
    return np.concatenate([np.maximum(program.cost, 1), v]), unit


def _step_length(positive: Array, change: Array, share: float) -> float:
    fastest_fall = -float((change / positive).min())
    return share / fastest_fall if fastest_fall > share else 1.0
