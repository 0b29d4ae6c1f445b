"""Multipliers for a given x in Problems 2 and 3, where more rows bind than x needs.

Those rows disagree in b's last digits, and a large y magnifies that in (b, y). But y is then not unique.
One with (b − Ax, y) = 0 gives the same bound for b as for Ax, and so does not feel the disagreement.
Where there is none, a y that proves x optimal for Ax may still earn enough for b.
"""

from collections.abc import Iterator

import numpy as np

from leastdist.model.instance import Instance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.nnls import nnls_with_free
from leastdist.proof.dual_ball import on_dual_sphere, within_dual_ball


def multipliers_for(instance: Instance, x: Array, g: Array, tol: float) -> Iterator[Array]:
    """Those with Aᵀy near g that may prove x optimal, the likeliest first."""
    # If Hölder's inequality is tight for g and x, any such y proves x for Ax, and closes no gap by chance.
    is_tight = g @ x >= (1 - tol) * instance.value(x) * instance.dual_norm(g)
    for orthogonal in (True, False) if is_tight else (True,):
        y = matching_y(instance, x, g, orthogonal)
        yield on_dual_sphere(instance, y)
        # Shortening y to allow for rounding takes it far from its neighbour. Lowering g's entries does not.
        room = tolerances.ROUNDING_ROOM * np.abs(y) @ instance.sizes
        lowered = g - np.where(instance.rows.signed, room, np.clip(g, -room, room))
        yield within_dual_ball(instance, matching_y(instance, x, lowered, orthogonal), None, 1.0)[0]


def matching_y(instance: Instance, x: Array, g: Array, orthogonal: bool = True) -> Array:
    """A y with Aᵀy = g, or Aᵀy ≤ g where x is at its bound, if there is one; `orthogonal` to b − Ax."""
    rows, A = instance.rows, instance.balanced
    r = exact_residual(instance.b, instance.A, x)[0]
    binds = rows.equations | (np.abs(r) <= tolerances.HELD * instance.terms(x))
    r = (r / A.rows)[binds]
    M = np.vstack([A.M[binds].T, orthogonal * r / power_of_two(np.abs(r).max(initial=0))])
    slacks = np.eye(len(M), len(x))[:, rows.signed & (x == 0)]
    target, y = np.append(g / A.columns, 0.0), np.zeros(len(binds))
    if not (len(r) and np.isfinite(M.sum() + target.sum())):
        return y
    y[binds] = nnls_with_free(M, target, rows.equations[binds], slacks)[0]
    return y / A.rows
