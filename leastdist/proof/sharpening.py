"""A better lower bound in Problems 2 and 3, where y's last digits move Aᵀy by more than the tolerance.

That happens when columns have unlike sizes, as 1 and a year have. The neighbour of y is then y + d, scaled to
length 1, for a d too small to be added to y. Any d gives a true bound, since the sums are exact.
"""

from collections.abc import Iterator

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.rows import Mask
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.row_basis import row_basis


def sharpened_bounds(instance: Instance, x: Array, y: Array, gap: float) -> Iterator[float]:
    """Only of neighbours within the rounding of y. For an ill-conditioned A, a stall says more."""
    if instance.is_fit or instance.constraints or not isinstance(instance.norm, LpNorm):
        return
    terms, rows = np.abs(y) @ instance.sizes, instance.rows
    shortened = tolerances.SHORTENED * EPS * instance.dual_norm(terms)
    if not gap < max(shortened, tolerances.NEIGHBOURLY):
        return
    g = exact_residual(0 * terms, instance.A.T, -y)[0]
    length, noise = instance.dual_norm(rows.measured(g)), tolerances.HELD * terms
    if not (length >= 1 - shortened and instance.balanced.is_well_conditioned):
        return
    unmoved = _bound_of(instance, y, 0 * y)
    gradient = max(length, 1 - tolerances.NEIGHBOURLY) * instance.norm.gradient(x)
    # Aᵀy is moved into the dual ball's corner; failing that, to the norm's gradient at x.
    for held, wanted in (
        _corner(instance, g, noise, instance.norm.p),
        (np.abs(g - gradient) <= noise, gradient),
    ):
        yield max(unmoved, _bound_of(instance, y, _change(instance, y, held, wanted - g)))


def _corner(instance: Instance, g: Array, noise: Array, p: float) -> tuple[Mask, Array]:
    """Entries of g = Aᵀy, and what they should be: its zeros near p = ∞, or its equal largest near p = 1."""
    if p > 2:
        return np.abs(g) <= noise, 0 * g
    sizes = np.where(instance.rows.signed, g, np.abs(g))
    level = (sizes - noise).max()
    return sizes + noise >= level, np.copysign(level, g)


def _change(instance: Instance, y: Array, held: Mask, short: Array) -> Array:
    """The d whose Aᵀd is `short` in the held entries."""
    A, d = instance.balanced, np.zeros(len(y))
    moved = (y * A.rows > tolerances.MOVABLE * (y * A.rows).max()) | instance.rows.equations
    basis = row_basis(A.M[moved][:, held].T)
    d[moved] = basis.solve((short / A.columns)[held][basis.rows]) / A.rows[moved]
    return d


def _bound_of(instance: Instance, y: Array, d: Array) -> float:
    """0 unless y + d has y's signs and, at the length 1, is still near y."""
    M = np.column_stack([instance.A, instance.b])
    sums = exact_residual(np.zeros(len(M.T)), np.vstack([M, M]).T, -np.concatenate([y, d]))[0]
    length = instance.dual_norm(instance.rows.measured(sums[:-1]))
    is_near = np.abs((y + d) / length - y).max() <= tolerances.NEIGHBOURLY * np.abs(y).max()
    return float(sums[-1] / length) if is_near and (y + d >= 0)[instance.rows.inequalities].all() else 0.0
