"""Mehrotra's predictor–corrector method. It only proposes points; the driver judges them and stops it."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from leastdist.methods.interior.newton_systems import NewtonSystem
from leastdist.methods.interior.program import Program
from leastdist.numerics.arrays import Array

STEPS = 100  # at most, in one run
TO_BOUNDARY = 0.995
WATCHED_SHARE = 0.75
DIVERGED = 1e5


class InteriorPoint(NamedTuple):
    """An iterate, and where a full Newton step to the optimum ends. Both hold variables, then multipliers."""

    v: Array
    ahead: Array
    gap: float  # the iterate's relative gap, if it were feasible
    gap_ahead: float  # a hopeful guess at the gap after the Newton step
    diverging: bool


def iterates(
    program: Program,
    system: NewtonSystem,
    proximal_weight: float,
    separate_steps: bool,
    to_watch: bool = False,
) -> Iterator[InteriorPoint]:
    """proximal_weight: this multiple of ‖v‖²/2 is added, to keep v near on an unbounded optimal face.

    separate_steps: variables and multipliers each have their own step length. Quicker, and less sure.
    to_watch: for a path that people look at. Its steps are shorter, and its multipliers start with the right
    signs and not at 0; above p = 2 they are x.
    """
    cost, exponent = program.cost, program.power - 1
    count, variables = len(cost), len(program.entry)
    v, s, unit = _start(program, system)
    z, share = v[:count], WATCHED_SHARE if to_watch else TO_BOUNDARY
    if to_watch:
        slack = np.flatnonzero((cost == 0) & (program.entry[:count] >= len(program.G.T)))
        v[variables + program.entry[slack] - len(program.G.T)] = -program.sign[slack] * s[slack]
    target = np.concatenate([np.zeros(variables), program.d / unit])
    units = np.concatenate([np.full(variables, unit), np.ones(len(program.d))])
    gradient = cost * z**exponent
    padded_correction = np.zeros(len(v))
    correction = padded_correction[:count]

    while True:
        objective, complementarity = float(gradient.dot(z)), float(s.dot(z))
        if not 0 < objective * complementarity < math.inf:
            return
        gap = complementarity / objective
        curvature, ratio = exponent * gradient / z, s / z
        solve, adjust = system.factor(curvature + ratio, gap)
        f = target - system.times(v)
        f[:count] += gradient
        if proximal_weight:
            f[:variables] += proximal_weight * v[:variables]
            f[variables:] -= proximal_weight * v[variables:]

        # The predictor aims at sz = 0.
        dv = solve(f)
        dz = dv[:count]
        ds = -s - ratio * dz
        diverging = objective < count / DIVERGED**2 or v.dot(v) > len(v) * DIVERGED**2
        second_order = ds * dz
        gap_ahead = gap / 20
        if not program.is_nearly_linear:
            gap_ahead = min(gap_ahead, float(np.add.reduce(np.abs(second_order))) / objective / 3)
        yield InteriorPoint(v * units, (v + dv) * units, gap, gap_ahead, diverging)

        # The corrector aims nearer the centre, the less the predictor achieves.
        step = min(_longest_step(z, dz, 1.0), _longest_step(s, ds, 1.0))
        centring = min(float((z + step * dz).dot(s + step * ds)) / complementarity, 1.0) ** 3
        np.divide(centring * complementarity / count - second_order, z, out=correction)
        dv -= adjust(padded_correction)
        ds = correction - s - ratio * dz

        primal, dual = _longest_step(z, dz, share), _longest_step(s, ds, share)
        if not separate_steps:
            primal = dual = min(primal, dual)
        dv[:variables] *= primal
        dv[variables:] *= dual
        v += dv
        s += dual * ds
        if exponent:
            foreseen, gradient = gradient + curvature * dz, cost * z**exponent
            if separate_steps:
                # The slacks take up what the gradient's tangent missed.
                s = np.maximum(s + (gradient - foreseen), s / 2)


def _start(program: Program, system: NewtonSystem) -> tuple[Array, Array, float]:
    """v, its slacks and its unit: the least-squares solution of the equations, moved well inside."""
    count, variables = len(program.cost), len(program.entry)
    v = system.factor(np.ones(count), gap=1.0).solve(np.concatenate([np.zeros(variables), program.d]))
    v[variables:] = 0
    size = math.sqrt(v[:count].dot(v[:count]) / count) or 1.0
    v /= size
    v[:count] = np.maximum(v[:count], 0) + 1
    # The slacks of variables that cost nothing end up large when those are very many, or very few.
    paying = max(int(np.count_nonzero(program.cost)), 1)
    ratio = max(count - paying, 1) / paying
    s = 2 * np.where(program.cost > 0, np.maximum(program.cost, 1), max(3, ratio, ratio**-0.5))
    return v, s, 5 * size


def _longest_step(positive: Array, change: Array, share: float) -> float:
    falls = change / positive
    fastest = -float(falls[falls.argmin()])  # a third of the time of min() on a short vector
    return share / fastest if fastest > share else 1.0
