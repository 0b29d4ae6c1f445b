"""From a handle's place to what the problem needs: a feasible point, or the weights behind a direction."""

import numpy as np
from scipy.optimize import linprog

from leastdist.arrays import Array
from leastdist.certificate import Instance
from leastdist.problem import Kind


def pulled_to(corners: Array, held: Array, reach: float) -> Array | None:
    """A point of this polygon's outline within reach of the place, if there is one."""
    if not len(corners):
        return None
    edges = np.roll(corners, 1, axis=0) - corners
    squares = (edges**2).sum(axis=1)
    shares = ((held - corners) * edges).sum(axis=1) / np.where(squares > 0, squares, 1)
    feet = corners + shares.clip(0, 1)[:, None] * edges
    # A corner is often the answer, so it pulls first.
    for candidates in (corners, feet):
        misses = np.linalg.norm(candidates - held, axis=1)
        if misses.min() <= reach:
            nearest = candidates[misses.argmin()]
            return np.where(np.abs(nearest) < 1e-9 * reach, 0, nearest)
    return None


def best_weights(problem: Instance, g: Array) -> Array | None:
    """The y with the largest (b, y), under Aᵀy ≤ g in Problem 2, and Aᵀy = g with y ≥ 0 in Problem 3."""
    # The solver's tolerances are absolute, so everything is brought near 1.
    rows = np.abs(problem.A).max(axis=1)
    rows[rows == 0] = 1
    A, b, size = problem.A / rows[:, None], problem.b / rows, np.abs(g).max()
    cost = -b / (np.abs(b).max() or 1)
    if problem.kind is Kind.LEAST_NORM:
        found = linprog(cost, A_ub=A.T, b_ub=g / size, bounds=(None, None))
        return found.x * size / rows if found.success else None
    found = linprog(cost, A_eq=A.T, b_eq=g / size)
    return np.maximum(found.x, 0) * size / rows if found.success else None
