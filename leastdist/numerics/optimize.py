"""Small linear programs, for the practice pages. The solvers use none."""

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.numerics.nnls import Cone


def linear_optimum(cost: Array, M: Array, target: Array) -> tuple[Array, Array] | None:
    """The v ≥ 0 with the least (cost, v) and Mv = target, and the u with the largest (target, u) and
    Mᵀu ≤ cost, if there are such. All three should be of a size near 1.

    Both are feasible and their values agree. That is a linear system with signs, which NNLS solves.
    """
    m, n = M.shape
    system = np.block(
        [
            [M, np.zeros((m, 2 * m + n))],
            [np.zeros((n, n)), M.T, -M.T, np.eye(n)],
            [cost, -target, target, np.zeros(n)],
        ]
    )
    found, miss = Cone(system).nnls(np.concatenate([target, cost, [0]]))
    v, above, below, _ = np.split(found, [n, n + m, n + 2 * m])
    return (v, above - below) if np.abs(miss).max() <= tolerances.TOUCHING else None
