"""The length of a vector of multipliers, which must not exceed 1."""

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array


def dual_length(instance: Instance, v: Array, xi: Array | None = None) -> float:
    """The norm that the multipliers must keep at or below 1. The rounding in Kᵀv counts against it."""
    rows = instance.rows
    if instance.is_fit:
        return float(instance.dual_norm(v[: rows.fitted]))
    g, rounding = v @ rows.K, EPS * np.abs(v).dot(instance.sizes)
    if xi is None:
        return float(instance.dual_norm(np.maximum(np.where(rows.signed, g, np.abs(g)) + rounding, 0)))
    # Where ξ cancels a negative entry, a slightly different ξ would cancel its rounding too.
    return float(instance.dual_norm(g + xi + np.maximum(rounding - xi, 0)))


def within_dual_ball(
    instance: Instance, v: Array, xi: Array | None, factor: float
) -> tuple[Array, Array | None]:
    """v and ξ times the factor, and shorter still if their new rounding takes them outside the ball."""
    for retreat in (2, 4, 16, 256):
        v = v * factor
        if xi is not None:
            xi = instance.rows.slack(v) if isinstance(instance.norm, LpNorm) else xi * factor
        excess = dual_length(instance, v, xi) - 1
        if not excess > tolerances.STRICT_SLACK:
            break
        factor = 1 / (1 + (retreat if excess < tolerances.SMALL_EXCESS else 1) * excess)
    return v, xi
