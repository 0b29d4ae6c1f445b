"""A convex quadratic's least point within bounds, from its Hessian alone. The caller checks the result."""

import numpy as np
from scipy.linalg import blas, lapack

from leastdist.numerics.arrays import Array
from leastdist.numerics.nnls import unchecked_nnls

SETBACKS = 2  # exchanges that leave no fewer signs wrong, after which block pivoting may be going round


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
    """Every entry on a wrong side changes sides at once. Quick from a good guess d, but it may not end."""
    fewest, setbacks, free = len(d) + 1, 0, (down < d) & (d < up)
    while setbacks <= SETBACKS:
        used, d, pivot = free.nonzero()[0], np.where(free, 0.0, np.where(d > down, up, down)), 1.0
        if len(used):
            rows = H.take(used, axis=0)
            lower, d[used], failed = lapack.dposv(
                rows.take(used, axis=1).T, g[used] - rows.dot(d), lower=True, overwrite_a=True
            )
            pivot = float(lower.diagonal().min()) ** 2
            if failed or not pivot > error:
                return None
        slopes = g - H.dot(d)
        could_move = np.where(slopes > 0, d < up, d > down) & (
            np.abs(slopes) > noise + error * np.abs(d).max()
        )
        wrong = np.where(free, (d < down) | (d > up), could_move)
        if not (count := int(np.count_nonzero(wrong))):
            return d, pivot
        fewest, setbacks = min(count, fewest), setbacks + (count >= fewest)
        free = free ^ wrong
    return None


def _by_lawson_and_hanson(H: Array, c: Array, error: float) -> Array:
    """The x ≥ 0 that minimises (x, Hx)/2 − (c, x), by NNLS on as many rows of H's factor as are not noise."""
    factor, order, rank, _ = lapack.dpstrf(H, tol=error)
    R, order, x = np.triu(factor[:rank]), order - 1, np.empty(len(c))
    x[order] = unchecked_nnls(R, blas.dtrsv(R[:, :rank], c[order[:rank]], trans=1))
    return x
