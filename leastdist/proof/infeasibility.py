"""The search for a proof that Problem 2 or 3 has no solution, which does not depend on the norm."""

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.problem import Kind
from leastdist.numerics.arrays import Array, power_of_two
from leastdist.numerics.nnls import Cone
from leastdist.numerics.repair import repaired
from leastdist.proof.certificate import proves_infeasible


def infeasibility_proof(instance: Instance) -> Array | None:
    """A y with (b, y) = 1 that proves infeasibility, if the nearest point of a cone gives one."""
    rows, columns = instance.units
    A, b = instance.A / rows[:, None] / columns, instance.b / rows
    b = b / power_of_two(np.abs(b).max())
    zero = np.zeros(len(A.T))
    if instance.kind is Kind.LEAST_NORM:
        x, y = Cone(A).nnls(b)
        y = repaired(-A.T, zero, y, x > 0)
    else:
        y = Cone(np.vstack([A.T, b])).nnls(np.append(zero, 1.0)).x
        y = repaired(A.T, zero, y, zero == 0)
    y = y / rows
    product = instance.b @ y
    return y / product if product > 0 and proves_infeasible(instance, y / product) else None
