"""LU, QR, triangles and null spaces. Their input is not checked for NaN, which the certificate catches."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import linalg

from leastdist.numerics.arrays import Array

Order = NDArray[np.intp]


def lu_solver(M: Array) -> Callable[[Array], Array]:
    """f ↦ M⁻¹f."""
    lu, pivots, _ = linalg.lapack.dgetrf(M)
    return lambda f: linalg.lapack.dgetrs(lu, pivots, f)[0]


def pivoted_qr(M: Array, overwrite: bool = False) -> tuple[Array, Array, Order]:
    """Q, R and the order of the columns, with M[:, order] = QR and a diagonal of R that falls in size."""
    return linalg.qr(M, overwrite_a=overwrite, mode="economic", pivoting=True, check_finite=False)


def independent_rows(M: Array, cut: float) -> Order:
    """At least one row, and all whose pivots exceed this share of the largest."""
    R, order = linalg.qr(M.T, mode="r", pivoting=True, check_finite=False)
    pivots = np.abs(R.diagonal())
    return order[: max(1, np.count_nonzero(pivots > cut * pivots[0]))]


def solve_upper(R: Array, f: Array, transposed: bool = False) -> Array:
    """R⁻¹f or R⁻ᵀf, for an upper triangular R."""
    return linalg.blas.dtrsv(R, f, trans=int(transposed))


def null_space(M: Array, cut: float | None = None) -> Array:
    """Orthonormal columns that span it. Singular values under this share of the largest count as 0."""
    return linalg.null_space(M, rcond=cut)


def inverse_of_lower(L: Array) -> Array:
    """L⁻¹, from the lower triangle alone."""
    return linalg.blas.dtrsm(1.0, L, np.eye(len(L)), lower=True)


def inverse_cholesky(gram: Array) -> Array | None:
    """L⁻¹ for gram = LLᵀ, if rounding has left that positive definite."""
    lower, failed = linalg.lapack.dpotrf(gram, lower=True)
    return None if failed else linalg.lapack.dtrtri(lower, lower=True, overwrite_c=True)[0]


def euclidean_length(v: Array) -> float:
    """Safe from overflow and underflow."""
    return linalg.blas.dnrm2(v) if len(v) else 0.0
