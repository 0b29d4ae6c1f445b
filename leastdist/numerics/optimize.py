"""Small linear programs, for the practice pages. The solvers use none."""

from scipy.optimize import linprog

from leastdist.numerics.arrays import Array


def minimise_under(cost: Array, M: Array, ceiling: Array) -> Array | None:
    """The v with the least (cost, v) and Mv ≤ ceiling, if there is one."""
    found = linprog(cost, A_ub=M, b_ub=ceiling, bounds=(None, None))
    return found.x if found.success else None


def minimise_on(cost: Array, M: Array, target: Array) -> Array | None:
    """The v ≥ 0 with the least (cost, v) and Mv = target, if there is one."""
    found = linprog(cost, A_eq=M, b_eq=target)
    return found.x if found.success else None
