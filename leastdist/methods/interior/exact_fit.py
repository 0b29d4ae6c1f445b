"""An x that meets the fitted rows exactly, and the constraints too, if there is one."""

import numpy as np

from leastdist.model.instance import Instance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two
from leastdist.numerics.nnls import nnls_with_free


def exact_fit(instance: Instance) -> Array:
    """One NNLS, in which an inequality has a column for its slack."""
    rows, units = instance.rows, instance.units[0]
    k = rows.k / units
    # A distant bound would hide all the rest in its rounding.
    near = ~rows.inequalities | (
        k > -tolerances.FAR_SLACK * power_of_two(np.where(rows.inequalities, k, np.abs(k)).max())
    )
    K = rows.K[near] / units[near, None]
    slacks = np.zeros((len(K), np.count_nonzero(rows.inequalities[near])))
    slacks[rows.inequalities[near].nonzero()[0], np.arange(len(slacks.T))] = -1
    return nnls_with_free(K, k[near], ~rows.signed, slacks)[0]
