"""The search for a proof that Problem 2 or 3 has no solution, which does not depend on the norm."""

import numpy as np

from leastdist.arrays import Array, power_of_two
from leastdist.certificate import Instance
from leastdist.euclidean import Cone
from leastdist.problem import Kind
from leastdist.repair import repaired


def infeasibility_proof(problem: Instance) -> Array | None:
    """A y with (b, y) = 1 that proves infeasibility, if the nearest point of a cone gives one."""
    rows, columns = problem.units
    A, b = problem.A / rows[:, None] / columns, problem.b / rows
    b = b / power_of_two(np.abs(b).max())
    zero = np.zeros(len(A.T))
    if problem.kind is Kind.LEAST_NORM:
        x, y = Cone(A).nnls(b)
        y = repaired(-A.T, zero, y, x > 0)
    else:
        y = Cone(np.vstack([A.T, b])).nnls(np.append(zero, 1.0)).x
        y = repaired(A.T, zero, y, zero == 0)
    y = y / rows
    product = problem.b @ y
    return y / product if product > 0 and problem.proves_infeasible(y / product) else None
