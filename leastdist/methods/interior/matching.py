"""Multipliers for a given x in Problems 2 and 3, where more rows bind than x needs.

Those rows disagree in b's last digits, and a large y magnifies that in (b, y). But y is then not unique.
One with (b − Ax, y) = 0 gives the same bound for b as for Ax, and so does not feel the disagreement.
"""

import numpy as np

from leastdist.model.instance import Instance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.nnls import nnls_with_free


def matching_y(instance: Instance, x: Array, g: Array) -> Array:
    """Such a y, with Aᵀy = g, or Aᵀy ≤ g where x is at its bound, if NNLS finds one."""
    rows, A = instance.rows, instance.balanced
    r = exact_residual(instance.b, instance.A, x)[0]
    binds = rows.equations | (np.abs(r) <= tolerances.HELD * instance.terms(x))
    r = (r / A.rows)[binds]
    M = np.vstack([A.M[binds].T, r / power_of_two(np.abs(r).max(initial=0))])
    slacks = np.eye(len(M), len(x))[:, rows.signed & (x == 0)]
    target, y = np.append(g / A.columns, 0.0), np.zeros(len(binds))
    if not (len(r) and np.isfinite(M.sum() + target.sum())):
        return y
    y[binds] = nnls_with_free(M, target, rows.equations[binds], slacks)[0]
    return y / A.rows
