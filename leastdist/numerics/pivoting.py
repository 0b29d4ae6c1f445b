"""A convex quadratic's least point within bounds, from its Hessian alone. The caller checks the result."""

import numpy as np

from leastdist.numerics.arrays import Array, largest_of
from leastdist.numerics.kernels import kernels

EXCHANGES = 20  # which take about as long as Lawson and Hanson's method
ALIKE = 0.3  # columns whose cosine is larger may undo each other's exchange


def least_step(H: Array, g: Array, down: Array, up: Array, noise: Array, error: float) -> tuple[Array, float]:
    """The d from `down` to `up` that minimises (d, Hd)/2 − (g, d); and the least pivot of its free entries.

    H has a unit diagonal and is right to within `error`. An entry of g is right to within its `noise`.
    """
    found = _by_block_pivoting(H, g, down, up, np.zeros(len(g)), noise, error)
    if found is None:
        # Beyond x ≥ 0, this is only a better guess.
        corner = np.where(np.isfinite(down), down, 0.0)
        end = np.minimum(corner + _by_lawson_and_hanson(H, g - H @ corner, error), up)
        found = _by_block_pivoting(H, g, down, up, end, noise, error) or (end, 0.0)
    return found


def _by_block_pivoting(
    H: Array, g: Array, down: Array, up: Array, d: Array, noise: Array, error: float
) -> tuple[Array, float] | None:
    """Every entry on a wrong side changes sides at once. Quick from a good guess d, but it may go round.

    So once an exchange has left no fewer wrong, only the worst among alike columns changes.
    """
    last_count, is_careful, free = len(d) + 1, False, (down < d) & (d < up)
    for _ in range(EXCHANGES):
        used, d, pivot = free.nonzero()[0], np.where(free, 0.0, np.where(d > down, up, down)), 1.0
        if len(used):
            rows = H.take(used, axis=0)
            solved = kernels.solve_definite(rows.take(used, axis=1).T, g[used] - rows.dot(d), lower=True)
            if solved is None or not (pivot := float(np.square(solved[1].min()))) > error:
                return None
            d[used] = solved[0]
        slopes = g - H.dot(d)
        pull = np.where(slopes > 0, d < up, d > down) * np.abs(slopes) - noise
        excess = np.where(free, np.maximum(down - d, d - up), pull - error * largest_of(np.abs(d)))
        if not len(wrong := (excess > 0).nonzero()[0]):
            return d, pivot
        last_count, is_careful = len(wrong), is_careful or len(wrong) >= last_count
        if is_careful:
            alike, excess = H.take(wrong, axis=0).take(wrong, axis=1) > ALIKE, excess[wrong]
            wrong = wrong[(alike * excess).max(axis=1) <= excess]
        free[wrong] ^= True
    return None


def _by_lawson_and_hanson(H: Array, c: Array, error: float) -> Array:
    """The x ≥ 0 that minimises (x, Hx)/2 − (c, x), by NNLS on as many rows of H's factor as are not noise."""
    R, order = kernels.pivoted_cholesky(H, error)
    rank, x = len(R), np.empty(len(c))
    x[order] = kernels.nnls(R, kernels.solve_upper(R[:, :rank], c[order[:rank]], transposed=True))
    return x
