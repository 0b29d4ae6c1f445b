"""Constraints as people change them: a bound at a time, "sums to one", and columns that come and go."""

import numpy as np
from numpy.typing import NDArray

from leastdist.model.constraints import Constraints


def sum_rows(constraints: Constraints) -> NDArray[np.bool_]:
    """Which rows of Cx = d say Σx = 1."""
    return np.asarray((constraints.C == 1).all(axis=1) & (constraints.d == 1))
