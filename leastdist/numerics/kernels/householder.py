"""Householder's QR by NumPy alone: with pivoted columns, and with columns that come and go."""

import math

import numpy as np
from numpy.typing import NDArray

from leastdist.numerics.arrays import Array, Order, largest_of, power_of_two
from leastdist.numerics.kernels.triangles import back_substitution


def pivoted_triangle(M: Array, beside: Array | None = None) -> tuple[Array, Order, list[Array]]:
    """R, the order of M's columns and the mirrors that make up Q. Qᵀ`beside` is R's last column."""
    count, unit = len(M.T), power_of_two(float(np.abs(M).max(initial=0)))
    columns = np.array(M.T if beside is None else np.concatenate([M.T, beside[None]]), order="C") / unit
    order, mirrors = np.arange(count), []
    for k in range(min(M.shape)):
        rest = columns[k:count, k:]
        if best := int(np.einsum("ij,ij->i", rest, rest).argmax()):
            columns[k], columns[k + best] = columns[k + best], columns[k].copy()
            order[k], order[k + best] = order[k + best], order[k]
        mirrors.append(_reflect(columns[k:, k:], 0))
    return columns.T[: len(mirrors)] * unit, order, mirrors


def orthonormal_columns(mirrors: list[Array], length: int) -> Array:
    columns = np.eye(len(mirrors), length)
    for k in reversed(range(len(mirrors))):
        rest = columns[k:, k:]
        rest -= rest.dot(mirrors[k])[:, None] * mirrors[k]
    return columns.T


class FaceQR:
    """Qᵀ[A b], kept triangular in the columns of a face. `cut` is the least pivot, beside its column."""

    def __init__(self, A: Array, b: Array, cut: float, face: NDArray[np.bool_]) -> None:
        columns = np.concatenate([A.T, b[None]], out=np.empty((len(A.T) + 1, len(A))))
        self._noise = cut**2 * np.einsum("ij,ij->i", columns, columns)
        self._used: list[int] = face.nonzero()[0].tolist()
        if self._used:
            order = np.concatenate([self._used, (~face).nonzero()[0], [len(face)]])
            columns = np.asarray(np.linalg.qr(columns[order].T, mode="r")).T[order.argsort()]
        self._columns = columns

    def useful_slopes(self, x: Array) -> Array:
        """From what the face leaves of each column and of b, which keeps digits that b − Ax loses."""
        rest = self._columns[:, len(self._used) :]
        is_clear = np.einsum("ij,ij->i", rest, rest) > self._noise
        return (rest.dot(rest[-1]) * is_clear)[:-1] if is_clear[-1] else np.zeros(len(x))

    def least_squares(self, face: NDArray[np.bool_]) -> Array:
        is_in, columns = face.tolist(), self._columns
        if gone := [k for k, j in enumerate(self._used) if not is_in[j]]:
            self._close_up(gone[0], [j for j in self._used if is_in[j]])
        for j in sorted(set(face.nonzero()[0].tolist()).difference(self._used)):
            self._add(j)
        z, top = np.zeros(len(face)), columns[:, : len(self._used)]
        z[self._used] = back_substitution(top.take(self._used, axis=0).T, top[-1])
        return z

    def _add(self, j: int) -> None:
        rest = self._columns[:, len(self._used) :]
        # With its largest entry as the pivot, each row keeps its own digits, whatever its units.
        if best := int(np.abs(rest[j]).argmax()):
            rest[:, 0], rest[:, best] = rest[:, best], rest[:, 0].copy()
        _reflect(rest, j)
        self._used.append(j)

    def _close_up(self, first: int, kept: list[int]) -> None:
        if moved := kept[first:]:
            band = self._columns[:, first : len(self._used)]
            Q, R = np.linalg.qr(band[moved].T, mode="complete")
            band[:] = band @ Q
            band[moved] = R.T
        self._used = kept


def _reflect(columns: Array, j: int) -> Array:
    """Mirror all these rows so that row j keeps only its first entry. The mirror is I − vvᵀ."""
    largest = largest_of(np.abs(columns[j]))
    if not largest > 0:
        return np.zeros(len(columns.T))
    v = columns[j] / largest
    first = float(v[0])
    length = math.copysign(math.sqrt(v.dot(v)), first)
    v[0] = first + length
    v /= math.sqrt(length * (first + length))
    columns -= columns.dot(v)[:, None] * v
    columns[j] = 0
    columns[j, 0] = -length * largest
    return v
