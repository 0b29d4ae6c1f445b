"""Small linear programs and roots, for the practice pages. The solvers use neither."""

from collections.abc import Callable

from scipy.optimize import brentq, linprog

from leastdist.numerics.arrays import Array


def minimise_under(cost: Array, M: Array, ceiling: Array) -> Array | None:
    """The v with the least (cost, v) and Mv ≤ ceiling, if there is one."""
    found = linprog(cost, A_ub=M, b_ub=ceiling, bounds=(None, None))
    return found.x if found.success else None


def minimise_on(cost: Array, M: Array, target: Array) -> Array | None:
    """The v ≥ 0 with the least (cost, v) and Mv = target, if there is one."""
    found = linprog(cost, A_eq=M, b_eq=target)
    return found.x if found.success else None


def root_between(function: Callable[[float], float], lo: float, hi: float) -> float:
    return brentq(function, lo, hi)
