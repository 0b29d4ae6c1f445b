"""The two Euclidean problems that everything else is built from. The only caller of SciPy's nnls."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas
from scipy.optimize import lsq_linear, nnls

from leastdist.arrays import EPS, Array, power_of_two
from leastdist.gram import cholesky


class Nearest(NamedTuple):
    x: Array
    r: Array


class Cone:
    """The cone {Ax : x ≥ 0}."""

    def __init__(self, A: Array) -> None:
        self._sizes = np.abs(A)
        self._units = power_of_two(self._sizes.max(axis=0))
        self._sizes /= self._units
        self._A = A / self._units
        self._column_lengths = np.sqrt(np.einsum("ij,ij->j", self._A, self._A))
        # For a tall A with AᵀA = LLᵀ, the square problem (Lᵀ, L⁻¹Aᵀb) has the same answer and is much quicker.
        self._square = None
        if len(A) >= 3 * len(A.T) and A.size > 2000:
            factor = cholesky(self._A.T @ self._A)
            if factor.independence > 1e-5:
                self._square = np.tril(factor.lower).T

    def nnls(self, b: Array) -> Nearest:
        """The x ≥ 0 that minimises ‖b − Ax‖₂, and r = b − Ax. r is exactly 0 when b lies in the cone."""
        unit = float(power_of_two(np.abs(b).max()))
        b = b / unit
        x = self._checked_nnls(b)
        x, r = self._refined(x, b)
        return Nearest(x * unit / self._units, r * unit)

    def _checked_nnls(self, b: Array) -> Array:
        # SciPy's nnls sometimes returns a point that is not optimal, without a word.
        A = self._A
        if self._square is not None:
            x = _unchecked_nnls(self._square, blas.dtrsv(self._square.T, b @ A, lower=True))
            if self._is_optimal(x, b):
                return x
        x = _unchecked_nnls(A, b)
        if self._is_optimal(x, b):
            return x
        second = lsq_linear(A, b, (0, np.inf), method="bvls", tol=1e-14, max_iter=30 * A.shape[1] + 100).x
        return min(np.maximum(second, 0), x, key=lambda x: self._worst_residual(x, b))

    def _is_optimal(self, x: Array, b: Array) -> bool:
        slopes = self._A.T @ (b - self._A @ x)
        allowed = 1e-11 * self._column_lengths * np.sqrt(b @ b)
        return bool((np.where(x > 0, np.abs(slopes), slopes) <= allowed).all()) and x.max() < 1e12

    def _worst_residual(self, x: Array, b: Array) -> float:
        """The residual's length with its rounding error, which counts against a huge x."""
        return float(np.linalg.norm(np.abs(b - self._A @ x) + 8 * EPS * (self._sizes @ x)))

    def _refined(self, x: Array, b: Array) -> tuple[Array, Array]:
        """Make Aᵀr ≤ 0 hold relative to r, however small r is beside b, because r becomes a dual vector."""
        A = self._A
        r = b - A @ x
        noise = 8 * EPS * (np.abs(b) + self._sizes @ x)
        used = x > 0
        for _ in range(4):
            if (np.abs(r) <= noise).all() or np.abs(r).max() <= EPS * noise.max():
                return x, np.zeros_like(r)
            slopes = A.T @ r
            wrong = np.where(used, np.abs(slopes), slopes) > 1e-13 * (self._sizes.T @ np.abs(r))
            if not wrong.any():
                break
            used |= wrong
            correction = self._least_squares(used, r)
            r = r - A[:, used] @ correction
            r[np.abs(r) <= 4 * EPS * np.abs(r).max()] = 0
            if (np.abs(correction) <= x[used]).all():
                x[used] += correction
        return x, r

    def _least_squares(self, used: NDArray[np.bool_], r: Array) -> Array:
        if self._square is None:
            return np.linalg.lstsq(self._A[:, used], r)[0]
        columns = self._square[:, used]
        return cholesky(columns.T @ columns).solve((r @ self._A)[used])


def _unchecked_nnls(A: Array, b: Array) -> Array:
    try:
        return nnls(A, b, maxiter=30 * A.shape[1] + 100)[0]
    except RuntimeError:
        return np.zeros(A.shape[1])


class Projection(NamedTuple):
    """The nearest point x to some a, with multipliers: x − a = ξ + Aᵀz and ξ ≥ 0."""

    x: Array
    z: Array
    xi: Array


class FeasibleSet:
    """The set {x ≥ 0 : Ax = b}."""

    def __init__(self, A: Array, b: Array) -> None:
        self._units = power_of_two(np.abs(A).max(axis=1))
        self._A, self._b = A / self._units[:, None], b / self._units

    def separator(self) -> Array:
        """A y with Aᵀy ≤ 0 and (b, y) > 0 if the set is empty, and otherwise 0 or rounding noise."""
        return Cone(self._A).nnls(self._b).r / self._units

    def project(self, a: Array) -> Projection:
        """By the method of multipliers; Lawson and Hanson's LDP fails on sets with no interior."""
        A, b = self._A, self._b
        z, weight, miss = np.zeros(len(b)), 100.0, np.inf
        for _ in range(40):
            penalised = Cone(np.vstack([weight * A, np.eye(len(a))]))
            x = penalised.nnls(np.concatenate([weight * b + z / weight, a])).x
            short = b - A @ x
            z = z + weight**2 * short
            miss, before = np.abs(short).max(), miss
            if miss <= 1e-13 * (np.abs(A) @ x + np.abs(b)).max():
                break
            if miss > before / 20:
                if weight >= 1e9:
                    break
                weight *= 10
        support = x > 0
        columns = A[:, support]
        x[support] = np.maximum(x[support] + np.linalg.lstsq(columns, b - A @ x)[0], 0)
        z += np.linalg.lstsq(columns.T, (x - a - A.T @ z)[support])[0]
        xi = np.where(support, 0, np.maximum(x - a - A.T @ z, 0))
        return Projection(x, z / self._units, xi)
