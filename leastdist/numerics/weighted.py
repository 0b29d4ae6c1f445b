"""A series of weighted NNLS problems on one matrix, each begun from the answer to the last."""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, all_true, any_true, largest_of
from leastdist.numerics.gram import are_within, weighted_gram, weighted_gram_of_rows
from leastdist.numerics.pivoting import least_step

ROUNDS = 8  # of correction; each gains the digits that the Hessian has, or admits more columns
TRANSPOSED = 256  # rows at a time, so that they stay in the processor's cache


class Fit(NamedTuple):
    """An x within its bounds that makes Σ w(t − Ax)² least, and y = w(t − Ax)."""

    x: Array
    y: Array


class _Hessian(NamedTuple):
    """Of these columns, each divided by its weighted length."""

    matrix: Array
    columns: NDArray[np.intp]
    lengths: Array
    error: float


class WeightedCone:
    """Works on the normal equations, and corrects their error from y itself. None means that it cannot.

    `sizes` is |A| and `gram` is AᵀA. `low` and `high` may be other bounds than x ≥ 0.
    """

    def __init__(self, A: Array, sizes: Array, gram: Array, low: Array, high: Array) -> None:
        self._A, self._sizes, self._gram = A, sizes, gram
        self._lengths = np.sqrt(gram.diagonal())
        self._low, self._high = low, high
        self._x, self._y = np.minimum(np.maximum(low, 0.0), high), np.zeros(len(A))
        self._Ax = A.dot(self._x) if any_true(self._x != 0) else np.zeros(len(A))
        self._least_y = 0.0
        self._w: Array | None = None
        self._hessian: _Hessian | None = None
        self._single_serves = are_within(self._lengths, tolerances.SINGLE_SIZE)

    def nnls(self, t: Array, w: Array | None = None) -> Fit | None:
        """To rounding, Aᵀy is 0 but where it points at a bound. A t in the cone is left to `Cone`."""
        return self.rough_nnls(t, w) and self.refined()

    def rough_nnls(self, t: Array, w: Array | None = None) -> Fit | None:
        """One solve, on the columns that are free or want to be, in single precision while that serves."""
        if not 1 / tolerances.EXTREME_SIZE < (size := largest_of(np.abs(t))) < tolerances.EXTREME_SIZE:
            return None
        self._w, self._hessian, self._least_y = w, None, tolerances.CLEAR_RESIDUAL * size
        self._y = self._weighted(t - self._Ax)
        return self._corrected(self._y.dot(self._A), np.zeros(len(self._x)))

    def refined(self) -> Fit | None:
        """The last rough answer, made as good as that of `nnls`."""
        for _ in range(ROUNDS):
            slopes, noise = self._y.dot(self._A), tolerances.REPAIRED * np.abs(self._y).dot(self._sizes)
            if not any_true(self._could_move(slopes, noise)):
                return Fit(self._x, self._y)
            if not self._corrected(slopes, noise):
                break
        return None

    def _could_move(self, slopes: Array, noise: Array) -> NDArray[np.bool_]:
        return np.where(slopes > 0, self._x < self._high, self._x > self._low) & ~(np.abs(slopes) <= noise)

    def _corrected(self, slopes: Array, noise: Array) -> Fit | None:
        wanted = ((self._low < self._x) & (self._x < self._high)) | self._could_move(slopes, noise)
        if not any_true(wanted):
            return Fit(self._x, self._y)
        if self._hessian is not None:
            wanted[self._hessian.columns] = True
        if self._hessian is None or np.count_nonzero(wanted) > len(self._hessian.columns):
            self._hessian = self._hessian_of(wanted.nonzero()[0])
        H, columns, lengths, error = self._hessian
        if not all_true(np.isfinite(lengths + slopes[columns]) & (lengths > 0)):
            return None
        x, low, high = self._x.copy(), self._low[columns], self._high[columns]
        down, up = (low - x[columns]) * lengths, (high - x[columns]) * lengths
        step, pivot = least_step(H, slopes[columns] / lengths, down, up, noise[columns] / lengths, error)
        if error == tolerances.SINGLE_HESSIAN and not pivot > tolerances.SINGLE_PIVOT:
            self._single_serves, self._hessian = False, None
            return self._corrected(slopes, noise)
        d, inside = np.zeros(len(x)), (down < step) & (step < up)
        ends = np.where(step > down, high, low)
        d[columns] = np.where(inside, step / lengths, ends - x[columns])
        x[columns] = np.where(inside, np.minimum(np.maximum(x[columns] + d[columns], low), high), ends)
        change = self._A.dot(d)
        self._x, self._Ax, self._y = x, self._Ax + change, self._y - self._weighted(change)
        return Fit(self._x, self._y) if largest_of(np.abs(self._y)) > self._least_y else None

    def _weighted(self, v: Array) -> Array:
        return v if self._w is None else self._w * v

    def _hessian_of(self, columns: NDArray[np.intp]) -> _Hessian:
        error = tolerances.DOUBLE_HESSIAN
        units: Array | float = 1.0
        if self._w is None:
            columns = self._lengths.nonzero()[0]
            H = self._gram.take(columns, axis=0).take(columns, axis=1)
        elif self._single_serves:
            error, units = tolerances.SINGLE_HESSIAN, self._lengths[columns]
            H = weighted_gram_of_rows(self._single, columns, np.sqrt(self._w))
        else:
            H = weighted_gram(self._A.take(columns, axis=1), np.sqrt(self._w))
        lengths = np.sqrt(H.diagonal())
        return _Hessian(H / (lengths * lengths[:, None]), columns, lengths * units, error)

    @cached_property
    def _single(self) -> NDArray[np.float32]:
        """A's columns as rows of length 1, so that any of them are quickly gathered."""
        single = np.empty(self._A.T.shape, np.float32)
        units = 1 / np.where(self._lengths > 0, self._lengths, 1.0)
        for start in range(0, len(self._A), TRANSPOSED):
            single[:, start : start + TRANSPOSED] = self._A[start : start + TRANSPOSED].T
        single *= units.astype(np.float32)[:, None]
        single += tolerances.SINGLE_FLUSH
        single -= tolerances.SINGLE_FLUSH
        return single
