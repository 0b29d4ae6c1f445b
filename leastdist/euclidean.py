"""The two Euclidean problems that everything else is built from. The only caller of SciPy's nnls."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import blas, lstsq, qr, solve_triangular
from scipy.optimize import lsq_linear, nnls

from leastdist.arrays import EPS, Array, power_of_two
from leastdist.gram import cholesky
from leastdist.repair import repaired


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
        # For a tall A with AᵀA = LLᵀ, the square problem (Lᵀ, L⁻¹Aᵀb) has the same answer, and is quicker.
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
        if self._is_optimal(x, b) or not np.isfinite(A.sum() + b.sum()):
            return x
        second = lsq_linear(A, b, (0, np.inf), method="bvls", tol=1e-14, max_iter=30 * A.shape[1] + 100).x
        return min(np.maximum(second, 0), x, key=lambda x: self._worst_residual(x, b))

    def _is_optimal(self, x: Array, b: Array) -> bool:
        slopes = self._A.T @ (b - self._A @ x)
        allowed = self._column_lengths * (1e-11 * np.sqrt(b @ b) + min(1e-13 * x.sum(), 1e-8))
        return bool((np.where(x > 0, np.abs(slopes), slopes) <= allowed).all() and x.max() < 1e12)

    def _worst_residual(self, x: Array, b: Array) -> float:
        """The residual's length with its rounding error, which counts against a huge x."""
        return float(np.linalg.norm(np.abs(b - self._A @ x) + 8 * EPS * (self._sizes @ x)))

    def _refined(self, x: Array, b: Array) -> tuple[Array, Array]:
        """Make Aᵀr ≤ 0 hold relative to r, however small r is beside b, because r becomes a dual vector."""
        A = self._A
        x[x <= EPS] = 0  # beside a b of size 1, this is rounding where 0 belongs
        r = b - A @ x
        noise = 8 * EPS * (np.abs(b) + self._sizes @ x)
        used = x > 0
        for _ in range(8):
            if (np.abs(r) <= noise).all() or np.abs(r).max() <= EPS * noise.max():
                return self._polished(x, b), np.zeros_like(r)
            slopes = A.T @ r
            wrong = np.where(used, np.abs(slopes), slopes) > 1e-13 * (self._sizes.T @ np.abs(r))
            if not wrong.any():
                break
            if not wrong[used].any():
                used |= wrong
            correction = self._least_squares(used, r)
            r = r - A[:, used] @ correction
            r[np.abs(r) <= 4 * EPS * np.abs(r).max()] = 0
            if (x[used] + correction >= 0).all():
                x[used] += correction
        return x, r

    def _polished(self, x: Array, b: Array) -> Array:
        """One more step towards Ax = b, which often makes round numbers come out exactly."""
        r, used, better = b - self._A @ x, x > 0, x.copy()
        if not (r.any() and used.any()):
            return x
        better[used] += self._least_squares(used, r)
        better[better <= 4 * EPS] = 0
        return better if np.abs(b - self._A @ better).sum() <= np.abs(r).sum() else x

    def _least_squares(self, used: NDArray[np.bool_], r: Array) -> Array:
        if self._square is None:
            # With its rows sorted by size, pivoted QR is accurate in each of them, whatever their units.
            rows = np.argsort(-self._sizes[:, used].max(axis=1))
            return lstsq(self._A[rows][:, used], r[rows], 1e-15, check_finite=False, lapack_driver="gelsy")[0]
        columns = self._square[:, used]
        return cholesky(columns.T @ columns).solve((r @ self._A)[used])


def _unchecked_nnls(A: Array, b: Array) -> Array:
    try:
        return nnls(A, b, maxiter=30 * A.shape[1] + 100)[0]
    except (RuntimeError, ValueError):  # too many iterations, or an overflow
        return np.zeros(A.shape[1])


class Projection(NamedTuple):
    """The nearest point x to some a, with multipliers: x − a = ξ + Aᵀz and ξ ≥ 0."""

    x: Array
    z: Array
    xi: Array


class FeasibleSet:
    """The set {x ≥ 0 : Ax = b}. Lawson and Hanson's LDP is not used: it fails on sets with no interior."""

    def __init__(self, A: Array, b: Array) -> None:
        self._units = power_of_two(np.abs(A).max(axis=1))
        self._A, self._b = A / self._units[:, None], b / self._units
        # The same set is Qᵀx = c, with orthonormal columns in Q. Sorting keeps A's small columns accurate.
        by_size = np.argsort(-np.abs(self._A).max(axis=0), kind="stable")
        Q, R, rows = qr(self._A.T[by_size], mode="economic", pivoting=True)
        rank = np.count_nonzero(np.abs(R.diagonal()) > 1e-14 * abs(R[0, 0]))
        self._Q, self._R, self._rows = Q[np.argsort(by_size), :rank], R[:rank, :rank], rows[:rank]
        self._c = solve_triangular(self._R, self._b[self._rows], trans="T", check_finite=False)
        self._last = np.zeros(rank)

    def project(self, a: Array) -> Projection:
        z = np.zeros(len(self._b))
        if not len(self._rows):
            return Projection(np.maximum(a, 0), z, np.maximum(-a, 0))
        # Successive points are close, so the last multipliers are a good start.
        found = self._by_newton(a, self._last) or self._by_multipliers(a)
        x, self._last = found
        z[self._rows] = solve_triangular(self._R, self._last, check_finite=False)
        xi = np.where(x > 0, 0, np.maximum(-a - self._Q @ self._last, 0))
        mended = repaired(self._A, self._b, x, np.ones(len(z), bool), clean=1e-12)
        is_near = np.abs(mended - x).max() <= 1e-9 * max(x.max(), np.abs(a).max())
        return Projection(mended if is_near else x, z / self._units, xi)

    def _by_newton(self, a: Array, w: Array) -> tuple[Array, Array] | None:
        """x = (a + Qw)₊, where w maximises the piecewise quadratic (c, w) − ‖x‖²/2."""
        Q, c = self._Q, self._c
        for _ in range(30 + 2 * len(c)):
            free = a + Q @ w
            x = np.maximum(free, 0)
            short, size = c - x @ Q, np.sqrt(a @ a + c @ c)
            if not w @ w <= (1e4 * size) ** 2:
                return None
            if np.abs(short).max() <= 16 * EPS * (size + np.sqrt(w @ w)):
                return x, w
            used = Q[free > 0]
            direction = cholesky(used.T @ used, 1e-13).solve(short)
            w = w + _best_step(free, Q @ direction, float(short @ direction)) * direction
        return None

    def _by_multipliers(self, a: Array) -> tuple[Array, Array]:
        """Slower, but sure of itself where the multipliers are large or not unique."""
        Q, c = self._Q, self._c
        w, miss = np.zeros(len(c)), np.inf
        for weight in (1e2, 1e4, 1e6, 1e8):
            penalised = Cone(np.vstack([weight * Q.T, np.eye(len(a))]))
            for _ in range(6):
                x = penalised.nnls(np.concatenate([weight * c + w / weight, a])).x
                short = c - x @ Q
                w = w + weight**2 * short
                miss, before = np.abs(short).max(), miss
                if not 0 < miss < before / 10:
                    break
            if miss <= 1e-13 * np.sqrt(a @ a + x @ x):
                break
        # A heavy weight spoils w, so find ξ anew from the part of x − a that Q cannot explain.
        x[x <= 1e-13 * np.sqrt(a @ a + x @ x)] = 0
        outside = (np.eye(len(a)) - Q @ Q.T) * (x == 0)
        outside[:, np.abs(outside).max(axis=0) < 1e-12] = 0
        xi = Cone(outside).nnls(x - a - Q @ ((x - a) @ Q)).x
        return x, (x - a - xi) @ Q


def _best_step(free: Array, rate: Array, slope: float) -> float:
    """The t at which a slope that falls by Σ rate² over the positive entries of free + t · rate reaches 0."""
    positive = free > 0
    turning = np.flatnonzero(np.where(positive, rate < 0, rate > 0))
    times = -free[turning] / rate[turning]
    order = times.argsort()
    times = np.append(0.0, times[order])
    bends = np.append(rate[positive] @ rate[positive], (rate * np.abs(rate))[turning[order]]).cumsum()
    slopes = slope - np.append(0.0, (bends[:-1] * np.diff(times)).cumsum())
    last = max(int(np.count_nonzero(slopes > 0)) - 1, 0)
    return float(times[last] + (slopes[last] / bends[last] if bends[last] > 0 else 0))
