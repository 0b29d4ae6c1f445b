"""A run's quantities as people see them, in words, tables and charts: rounding noise is 0."""

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.pictures.run import Run


def without_noise(values: Array, noise: Array | float) -> Array:
    return np.where(np.abs(values) <= noise, 0.0, values)


def weights_without_noise(rows: Array, A: Array) -> Array:
    """Vectors that weigh the rows of A. A tiny weight on a huge row is no noise."""
    return np.where(_is_tiny(rows) & _is_tiny(rows * np.abs(A).max(axis=1)), 0.0, rows)


def products_without_noise(rows: Array, A: Array) -> Array:
    """Aᵀy for each row y, with 0 where its terms cancel."""
    dropped = np.abs(rows - weights_without_noise(rows, A))
    return without_noise(rows @ A, (tolerances.NOISE * np.abs(rows) + dropped) @ np.abs(A))


def shown(run: Run, name: str) -> Array:
    """Like `run[name]`, for x, y, g, a, r and the gap."""
    values, A = run[name], run.inner.instance.A
    if name == "gap":
        return without_noise(values, tolerances.NARRATED_NOISE)
    if name in ("a", "r"):
        return without_noise(values, tolerances.NARRATED_NOISE * np.abs(run["a"]).max(axis=1, keepdims=True))
    if name == "g":
        return weights_without_noise(values, A if run.inner.instance.is_fit else A.T)
    return weights_without_noise(values, run.instance.A.T if name == "x" else run.instance.A)


def _is_tiny(rows: Array) -> np.ndarray:
    return np.abs(rows) <= tolerances.NOISE * np.abs(rows).max(axis=1, keepdims=True)
