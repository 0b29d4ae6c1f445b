"""The nearest point of {x ≥ 0 : Ax = b}, or of {x : Ax ≥ b}, in the Euclidean norm."""

from typing import NamedTuple

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, largest_of, power_of_two
from leastdist.numerics.exact import exact_residual
from leastdist.numerics.gram import cholesky
from leastdist.numerics.kernels import kernels
from leastdist.numerics.nnls import Cone
from leastdist.numerics.repair import repaired


class Projection(NamedTuple):
    """The nearest point x to some a, with multipliers: x − a = ξ + Aᵀz, where ξ is the bounds'."""

    x: Array
    z: Array
    xi: Array


class FeasibleSet:
    """The set {x ≥ 0 : Ax = b}. Lawson and Hanson's LDP is not used: it fails on sets with no interior."""

    def __init__(
        self, A: Array, b: Array, corner: Array | float = 0.0, directions: Array | None = None
    ) -> None:
        """In place of x ≥ 0, each unknown may rise from the corner (1), fall from it (−1), or be free (0)."""
        directions = np.ones(len(A.T)) if directions is None else directions
        self._corner, self._signs, self._is_free = (
            corner,
            np.where(directions, directions, 1.0),
            directions == 0,
        )
        self._low = np.where(self._is_free, -np.inf, 0.0)
        A, b = A * self._signs, exact_residual(b, A, corner + 0 * directions)[0]
        self._units = power_of_two(np.abs(A).max(axis=1))
        self._A, self._b = A / self._units[:, None], b / self._units
        # The same set is Qᵀx = c, with orthonormal columns in Q. Sorting keeps A's small columns accurate.
        by_size = np.argsort(-np.abs(self._A).max(axis=0), kind="stable")
        Q, R, rows = kernels.pivoted_qr(self._A.T[by_size])
        rank = np.count_nonzero(np.abs(R.diagonal()) > tolerances.RANK * abs(R[0, 0]))
        self._Q, self._R, self._rows = Q[np.argsort(by_size), :rank], R[:rank, :rank], rows[:rank]
        self._c = kernels.solve_triangle(self._R, self._b[self._rows], transposed=True)
        self._last = np.zeros(rank)

    def project(self, a: Array) -> Projection:
        x, z, xi = self._project(self._signs * (a - self._corner))
        return Projection(self._corner + self._signs * x, z, self._signs * xi)

    def _project(self, a: Array) -> Projection:
        z = np.zeros(len(self._b))
        if not len(self._rows):
            return Projection(np.maximum(a, self._low), z, np.maximum(self._low - a, 0))
        # Successive points are close, so the last multipliers are a good start.
        found = self._by_newton(a, self._last) or self._by_multipliers(a)
        x, self._last = found
        z[self._rows] = kernels.solve_triangle(self._R, self._last)
        xi = np.where(x > self._low, 0, np.maximum(-a - self._Q @ self._last, 0))
        mended = repaired(self._A, self._b, x, np.ones(len(z), bool), clean=tolerances.PROJECTION_REPAIRED)
        is_near = np.abs(mended - x).max() <= tolerances.PROJECTION_MOVE * max(
            np.abs(x).max(), np.abs(a).max()
        )
        return Projection(mended if is_near else x, z / self._units, xi)

    def _by_newton(self, a: Array, w: Array) -> tuple[Array, Array] | None:
        """x = (a + Qw)₊, where w maximises the piecewise quadratic (c, w) − ‖x‖²/2."""
        Q, c = self._Q, self._c
        for _ in range(30 + 2 * len(c)):
            free = a + Q @ w
            x = np.maximum(free, self._low)
            short, size = c - x @ Q, np.sqrt(a @ a + c @ c)
            if not w @ w <= (tolerances.LARGEST_MULTIPLIER * size) ** 2:
                return None
            if np.abs(short).max() <= tolerances.PROJECTION_NEWTON * (size + np.sqrt(w @ w)):
                return x, w
            used = Q[free > self._low]
            direction = cholesky(used.T @ used, tolerances.PROJECTION_REGULARISATION).solve(short)
            w = w + _best_step(free - self._low, Q @ direction, float(short @ direction)) * direction
        return None

    def _by_multipliers(self, a: Array) -> tuple[Array, Array]:
        """Slower, but sure of itself where the multipliers are large or not unique."""
        Q, c = self._Q, self._c
        w, miss = np.zeros(len(c)), np.inf
        for weight in (1e2, 1e4, 1e6, 1e8):
            columns = np.vstack([weight * Q.T, np.eye(len(a))])
            penalised = Cone(np.hstack([columns, -columns[:, self._is_free]]))
            for _ in range(6):
                x, below = np.split(penalised.nnls(np.concatenate([weight * c + w / weight, a])).x, [len(a)])
                x[self._is_free] -= below
                short = c - x @ Q
                w = w + weight**2 * short
                miss, before = np.abs(short).max(), miss
                if not 0 < miss < before / 10:
                    break
            if miss <= tolerances.PROJECTION_NOISE * np.sqrt(a @ a + x @ x):
                break
        # A heavy weight spoils w, so find ξ anew from the part of x − a that Q cannot explain.
        x[np.abs(x) <= tolerances.PROJECTION_NOISE * np.sqrt(a @ a + x @ x)] = 0
        outside = (np.eye(len(a)) - Q @ Q.T) * (x == self._low)
        outside[:, np.abs(outside).max(axis=0) < tolerances.PROJECTION_SPANNED] = 0
        xi = Cone(outside).nnls(x - a - Q @ ((x - a) @ Q)).x
        return x, (x - a - xi) @ Q


def shortest_feasible(A: Array, b: Array, row_units: Array) -> tuple[Array, Array]:
    """The shortest x with Ax ≥ b, and the direction of its multipliers.

    This is Lawson and Hanson's LDP, one NNLS. x is not finite when the system is infeasible.
    """
    b = b / row_units
    if (largest := largest_of(b)) <= 0:
        return np.zeros(len(A.T)), np.zeros(len(b))
    E, c = np.concatenate([A.T / row_units, b[None] / largest]), np.zeros(len(A.T) + 1)
    c[-1] = 1
    u, r = Cone(E).nnls(c)
    return -largest * r[:-1] / r[-1], u / row_units


def _best_step(free: Array, rate: Array, slope: float) -> float:
    """The t at which a slope that falls by Σ rate² over the positive entries of free + t · rate reaches 0."""
    positive = free > 0
    turning = np.flatnonzero(np.where(positive, rate < 0, rate > 0) & np.isfinite(free))
    times = -free[turning] / rate[turning]
    order = times.argsort()
    times = np.append(0.0, times[order])
    bends = np.append(rate[positive] @ rate[positive], (rate * np.abs(rate))[turning[order]]).cumsum()
    slopes = slope - np.append(0.0, (bends[:-1] * np.diff(times)).cumsum())
    last = max(int(np.count_nonzero(slopes > 0)) - 1, 0)
    return float(times[last] + (slopes[last] / bends[last] if bends[last] > 0 else 0))
