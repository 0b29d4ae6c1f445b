"""A solution's multipliers, in the forms in which they are written."""

import numpy as np

from leastdist.methods.certified import CertifiedSolution, instance_of
from leastdist.model.instance import Instance
from leastdist.numerics.arrays import Array


def named_multipliers(solution: CertifiedSolution) -> dict[str, Array]:
    """Those that the problem has, by their symbols."""
    has_bounds = np.isfinite(instance_of(solution).bounds).any()
    vectors = {"y": solution.y, "z": solution.z, "w": solution.w, "ξ": solution.xi if has_bounds else None}
    return {name: v for name, v in vectors.items() if v is not None}


def further_rows(instance: Instance) -> slice:
    """The places of Cx = d and Gx ≥ h in `instance.rows`."""
    return slice(len(instance.b), instance.rows.first_bound)


def row_multipliers(solution: CertifiedSolution) -> Array:
    """y, z and w in a row, as the first of `instance.rows` have them."""
    return np.concatenate([part for part in (solution.y, solution.z, solution.w) if part is not None])


def multiplier_terms(solution: CertifiedSolution) -> Array:
    """|A|ᵀ|y| + |C|ᵀ|z| + |G|ᵀ|w|, beside which ξ is rounded."""
    v = row_multipliers(solution)
    return np.abs(v) @ instance_of(solution).sizes[: len(v)]


def bounds_pushed(solution: CertifiedSolution) -> tuple[Array, Array]:
    """ξ, and the bound that each of its entries belongs to; 0 where it is 0."""
    low, high = instance_of(solution).bounds
    xi = np.zeros(len(low)) if solution.xi is None else solution.xi
    return xi, np.select([xi > 0, xi < 0], [low, high], 0.0)
