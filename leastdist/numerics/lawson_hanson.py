"""Lawson and Hanson's NNLS, a step at a time. The caller does its linear algebra."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leastdist.numerics.arrays import Array, any_true

NONE = -1  # in place of a column

Face = NDArray[np.bool_]  # the columns in use


class FaceStep(NamedTuple):
    """A move to x, which is this share (`step`) of the way to z, the least-squares answer on a face."""

    x: Array
    entering: int
    solved_on: Face
    z: Array
    step: float


def lawson_hanson(
    x: Array, useful_slopes: Callable[[Array], Array], least_squares: Callable[[Face], Array]
) -> Iterator[FaceStep]:
    """From 0, or from any x ≥ 0 whose columns are independent.

    `useful_slopes` is Aᵀ(b − Ax) at a face's own answer x, with 0 for whatever may be rounding.
    """
    step = 0.0 if any_true(x > 0) else 1.0
    while True:
        entering, face = NONE, x > 0
        if step == 1:
            # The column that lowers the error fastest enters.
            w = np.where(face, 0.0, useful_slopes(x))
            if not w[entering := int(w.argmax())] > 0:
                return
            face[entering] = True

        z = least_squares(face)
        if entering != NONE and z[entering] <= 0:  # which only rounding can cause
            return

        if any_true(is_beyond := z < 0):
            # Go towards z, but only until an entry reaches 0. That column leaves.
            shares = np.where(is_beyond, x / np.where(is_beyond, x - z, 1), np.inf)
            step = min(float(shares.min()), 1.0)
            x = z if step == 1 else np.where(shares > step, np.maximum(x + step * (z - x), 0), 0.0)
        else:
            x, step = z, 1.0
        yield FaceStep(x, entering, face, z, step)
