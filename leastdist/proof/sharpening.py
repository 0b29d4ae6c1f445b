"""A better lower bound in Problems 2 and 3, where y's last digits move Aᵀy by more than the tolerance.

That happens when columns have unlike sizes, as 1 and a year have. The neighbour of y is then y + d, scaled to
length 1, for a d too small to be added to y. Any d gives a true bound, since the sums are exact.
"""

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.row_basis import row_basis


def sharpened_bound(instance: Instance, y: Array) -> float:
    """0 unless the neighbour is within the rounding of y. For an ill-conditioned A, a stall says more."""
    if instance.is_fit or instance.constraints or not isinstance(instance.norm, LpNorm):
        return 0.0
    terms, rows = np.abs(y) @ instance.sizes, instance.rows
    shortened = min(tolerances.SHORTENED * EPS * instance.dual_norm(terms), tolerances.NEIGHBOURLY)
    g = exact_residual(0 * terms, instance.A.T, -y)[0]
    if not (instance.dual_norm(rows.measured(g)) >= 1 - shortened and instance.balanced.is_well_conditioned):
        return 0.0
    d = _into_the_corner(instance, y, g, tolerances.HELD * terms, instance.norm.p)
    is_near = np.abs(d).max() <= tolerances.NEIGHBOURLY * np.abs(y).max() and (
        (y + d >= 0)[rows.inequalities].all()
    )
    return max(_bound_of(instance, y, change) for change in (0 * d, d)[: 1 + bool(is_near)])


def _into_the_corner(instance: Instance, y: Array, g: Array, noise: Array, p: float) -> Array:
    """The d that gives g = Aᵀy its zeros near p = ∞, or makes its largest entries equal near p = 1."""
    if p > 2:
        held, wanted = np.abs(g) <= noise, 0 * g
    else:
        sizes = np.where(instance.rows.signed, g, np.abs(g))
        level = (sizes - noise).max()
        held, wanted = sizes + noise >= level, np.copysign(level, g)
    A, d = instance.balanced, np.zeros(len(y))
    moved = (y * A.rows > tolerances.MOVABLE * (y * A.rows).max()) | instance.rows.equations
    basis = row_basis(A.M[moved][:, held].T)
    d[moved] = basis.solve(((wanted - g) / A.columns)[held][basis.rows]) / A.rows[moved]
    return d


def _bound_of(instance: Instance, y: Array, d: Array) -> float:
    M = np.column_stack([instance.A, instance.b])
    sums = exact_residual(np.zeros(len(M.T)), np.vstack([M, M]).T, -np.concatenate([y, d]))[0]
    g = instance.rows.measured(sums[:-1])
    return float(sums[-1] / instance.dual_norm(g))
