"""Least squares on a few well-conditioned columns. An iteration meets the same ones again and again."""

from functools import lru_cache

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, all_true

SMALL = 200  # entries, up to which the calls cost more than the arithmetic


def small_least_squares(M: Array, f: Array) -> Array | None:
    """None unless M is small and well conditioned."""
    if not 0 < M.size <= SMALL or (inverse := _left_inverse(M.tobytes(), len(M))) is None:
        return None
    v = inverse.dot(f)
    return np.asarray(v + inverse.dot(f - M.dot(v)))


def nnls_on_face(A: Array, b: Array, last: Array) -> Array | None:
    """The answer, if it clearly uses the columns that `last` does. It is then the only one."""
    used = last > 0
    if (z := small_least_squares(M := A.compress(used, axis=1), b)) is None:
        return None
    x = np.zeros(len(last))
    x[used] = z
    margins = np.where(used, x, (M.dot(z) - b).dot(A))
    return x if all_true(margins > tolerances.NNLS_CLEAR) else None


@lru_cache(maxsize=8)
@np.errstate(all="ignore")
def _left_inverse(entries: bytes, rows: int) -> Array | None:
    """By the normal equations, whose errors stay in proportion to each row, whatever its units."""
    M = np.frombuffer(entries).reshape(rows, -1)
    gram = M.T @ M
    if not np.isfinite(gram).all():
        return None
    values = np.linalg.eigvalsh(gram)
    is_clear = values[0] > tolerances.NNLS_INDEPENDENCE * max(values[-1], 1)
    return np.asarray(np.linalg.solve(gram, M.T), float) if is_clear else None
