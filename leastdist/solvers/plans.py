"""The ways in which the core is run, from the quickest to the surest. Most problems need only the first."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from leastdist.arrays import Array
from leastdist.certificate import Instance
from leastdist.norms import LpNorm
from leastdist.problem import Kind
from leastdist.solvers.bounds import Bounds
from leastdist.solvers.newton import NewtonSystem, ShortCholesky, ShortQR, WholeLU
from leastdist.solvers.scaling import Scaled

SMALL = 70  # the order up to which LU on the whole Newton system is quickest


class Plan(NamedTuple):
    scaled: Scaled
    system: NewtonSystem
    tether: float = 0.0
    bold: bool = False


def plans(problem: Instance, norm: LpNorm, bounds: Bounds) -> Iterator[Plan]:
    """Each is made only when asked for, and draws its units from the best x so far."""
    m, n = problem.A.shape
    thin = problem.kind is Kind.LEAST_NORM
    yield _quick(Scaled(problem, norm, _origin(problem, bounds.x, 1e3), thin=thin and m > n))
    yield _sure(Scaled(problem, norm, thin=thin), 1e-18)
    if problem.kind is Kind.LEAST_ERROR:
        for reach in (1e6, 1e3):
            yield _sure(Scaled(problem, norm, _origin(problem, bounds.x, reach)), 1e-22)
        yield _sure(Scaled(problem, norm, _origin(problem, bounds.x, 1e6)), 1e-16, tethered=True)
    else:
        for regularisation in (1e-14, 1e-18, 1e-24):
            yield _sure(Scaled(problem, norm, size=bounds.size, thin=thin), regularisation, tethered=True)


def _quick(scaled: Scaled) -> Plan:
    is_small = len(scaled.program.entry) + len(scaled.program.d) <= SMALL
    return Plan(scaled, (WholeLU if is_small else ShortCholesky)(scaled.program, 1e-14), bold=True)


def _sure(scaled: Scaled, regularisation: float, tethered: bool = False) -> Plan:
    return Plan(scaled, ShortQR(scaled.program, regularisation), regularisation if tethered else 0.0)


def _origin(problem: Instance, x: Array | None, reach: float) -> Array | None:
    """A point that many residuals below x in Problem 1. From there a small residual is not lost beside b."""
    if problem.kind is not Kind.LEAST_ERROR or x is None:
        return None
    return np.maximum(x - reach * np.abs(problem.b - problem.A @ x).max() / problem.units[1], 0)
