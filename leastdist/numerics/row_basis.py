"""Independent rows of a matrix, with the shortest vector that meets them and a bound on its length."""

from typing import NamedTuple

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, Order
from leastdist.numerics.exact import worst_rounding
from leastdist.numerics.kernels import kernels

GRAM_MARGIN = 1.1  # covers a tenth of the least eigenvalue


class RowBasis(NamedTuple):
    """B = LQᵀ, for these rows B, a triangular L and orthonormal columns in Q.

    `margin` covers the rounding in L. Without Q, L is the Cholesky factor of BBᵀ.
    """

    rows: Order
    B: Array
    inverse: Array
    margin: float
    Q: Array | None = None

    def solve(self, target: Array) -> Array:
        """The shortest d with Bd = target."""
        d = self._times_pseudoinverse(target)
        return d + self._times_pseudoinverse(target - self.B @ d)

    def reach(self, misses: Array) -> float:
        """A Euclidean length within which d can meet any target whose entries are no larger than these."""
        return reach(self.inverse, misses, self.margin)

    def weights(self, others: Array) -> Array:
        """For each of these rows, the combination of B's that comes nearest to it."""
        weights = self._rough_weights(others)
        # The second pass makes them right in B's small columns too.
        return weights + self._rough_weights(others - weights @ self.B)

    @property
    def independence(self) -> float:
        """About the least share of a row's length that the other rows do not explain."""
        return 1 / float(np.abs(self.inverse * np.linalg.norm(self.B, axis=1)).max(initial=1.0))

    def _rough_weights(self, others: Array) -> Array:
        along = others @ self.B.T @ self.inverse.T if self.Q is None else others @ self.Q
        return along @ self.inverse

    def _times_pseudoinverse(self, target: Array) -> Array:
        along = self.inverse @ target
        return along @ self.inverse @ self.B if self.Q is None else self.Q @ along


def reach(inverse: Array, misses: Array, margin: float = GRAM_MARGIN) -> float:
    """`RowBasis.reach`, from L⁻¹ alone."""
    return margin * kernels.euclidean_length(np.abs(inverse).dot(misses))


def sure_inverse(gram: Array, length: int) -> Array | None:
    """L⁻¹ for rows of this length, if they are so far from dependent that their Gram matrix shows it."""
    if (inverse := kernels.inverse_cholesky(gram)) is None:
        return None
    # Rounding, and underflow, move the scaled Gram matrix by under a tenth of its least eigenvalue.
    moves = gram.diagonal() * (len(gram) * worst_rounding(len(gram) + length)) + tolerances.TINY
    return inverse if kernels.euclidean_length((inverse * np.sqrt(moves)).ravel("K")) < 0.1**0.5 else None


def row_basis(M: Array) -> RowBasis:
    """As many rows as double precision can tell apart, each beside its own length."""
    if 0 < len(M) <= len(M.T) and (inverse := sure_inverse(M.dot(M.T), len(M.T))) is not None:
        return RowBasis(np.arange(len(M)), M, inverse, GRAM_MARGIN)
    lengths = np.linalg.norm(M, axis=1)
    live = lengths.nonzero()[0]
    if not len(live):
        return RowBasis(live, M[live], np.zeros((0, 0)), 1.0, M[live].T)
    Q, R, order = kernels.pivoted_qr((M[live] / lengths[live, None]).T)
    rank = np.count_nonzero(np.abs(R.diagonal()) > tolerances.RANK)
    inverse = kernels.inverse_of_lower(R[:rank, :rank].T)
    rank = np.count_nonzero(np.sqrt((inverse * inverse).sum(axis=1).cumsum()) * tolerances.QR_ERROR < 0.5)
    rows = live[order[:rank]]
    return RowBasis(rows, M[rows], inverse[:rank, :rank] / lengths[rows], 2.0, Q[:, :rank])
