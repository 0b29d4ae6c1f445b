"""An answer's numbers for the screen, with rounding noise as 0. Files keep every digit."""

import numpy as np

from leastdist.methods.certified import CertifiedSolution, Status, instance_of
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array


def shown_value(solution: CertifiedSolution) -> float:
    """When b lies in the cone, the computed error is only rounding."""
    return 0.0 if solution.status is Status.OPTIMAL and solution.lower_bound == 0 else solution.value


def shown_x(A: Array, b: Array, x: Array) -> Array:
    """An entry is noise only if no row notices it, since the unknowns may be in any units."""
    parts = np.abs(A * x)
    terms = parts.sum(axis=1) + np.abs(b)
    unnoticed = (parts <= tolerances.LAST_DIGITS * terms[:, None]).all(axis=0)
    return np.where(unnoticed & _is_noise(x, np.abs(x).max()), 0.0, x)


def shown_columns(solution: CertifiedSolution) -> dict[str, Array]:
    """By their headings in `answer_tables`."""
    instance = instance_of(solution)
    A, b, sizes = instance.A, instance.b, np.abs(instance.A)
    weights = np.abs(solution.y) * np.maximum(sizes.max(axis=1), np.abs(b))
    idle = _is_noise(weights, weights.max()) & _is_noise(solution.y, np.abs(solution.y).max())
    y = np.where(idle, 0.0, solution.y)
    if solution.x is None:
        return {"y": y}
    x = shown_x(A, b, solution.x)
    products, fitted, terms = A.T @ solution.y, A @ x, sizes @ np.abs(x)
    residuals = b - fitted
    vanishing = _is_noise(residuals, terms + np.abs(b))
    if instance.kind is Kind.LEAST_ERROR and shown_value(solution):
        # Beside a large offset, such as a time in seconds, a true residual is a tiny share of its terms.
        vanishing &= np.abs(residuals) <= tolerances.ACTIVE * np.abs(residuals).max()
    cancelled = np.abs(fitted) <= tolerances.RESIDUAL_NOISE * terms
    cancelled |= _is_noise(fitted, terms) & _is_noise(fitted, np.abs(fitted).max())
    return {
        "x": x,
        "Aᵀy": np.where(_is_noise(products, sizes.T @ np.abs(solution.y)) | (A.T @ y == 0), 0.0, products),
        "Ax": np.where(vanishing, b, np.where(cancelled, 0.0, fitted)),
        "b − Ax": np.where(vanishing, 0.0, residuals),
        "y": y,
    }


def _is_noise(values: Array, terms: Array | float) -> np.ndarray:
    return np.abs(values) <= tolerances.NOISE * terms
