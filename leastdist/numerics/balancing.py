"""Units for a matrix's rows and columns in which its conditioning can be judged."""

from typing import NamedTuple

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two

SWEEPS = 20


class Balanced(NamedTuple):
    """Powers of two by which to divide the rows and the columns of the `given` matrix."""

    given: Array
    rows: Array
    columns: Array
    rank: int
    is_well_conditioned: bool  # apart from dependence that is exact or within rounding

    @property
    def M(self) -> Array:
        """In those units. It is not kept, since a solution would then hold a second copy of A."""
        return self.given / self.rows[:, None] / self.columns


def balanced(M: Array) -> Balanced:
    """Rows first, and then columns; or both in turn, if only that shows M to be well conditioned.

    A row with zeros in the large columns is magnified when rows go first, and then hides the small columns.
    """
    sizes = np.abs(M)
    rows = power_of_two(sizes.max(axis=1))
    plain = _in_units(M, rows, power_of_two((sizes / rows[:, None]).max(axis=0)))
    if plain.is_well_conditioned:
        return plain
    rows, columns = _of_equal_lengths(sizes)
    if not np.isfinite(sizes / rows[:, None] / columns).all():  # near the ends of double precision
        return plain
    even = _in_units(M, rows, columns)
    return even if even.is_well_conditioned and even.rank >= plain.rank else plain


def _of_equal_lengths(sizes: Array) -> tuple[Array, Array]:
    """Sinkhorn and Knopp's iteration, from columns and then rows whose largest entries are near 1."""
    columns = power_of_two(sizes.max(axis=0))
    rows = power_of_two((sizes / columns).max(axis=1))
    squares = (sizes / columns / rows[:, None]) ** 2
    across, down = np.ones(len(rows)), np.ones(len(columns))
    for _ in range(SWEEPS):
        down = _or_one((1 / across) @ squares / len(rows))
        across = _or_one(squares @ (1 / down) / len(columns))
    return rows * power_of_two(np.sqrt(across)), columns * power_of_two(np.sqrt(down))


def _or_one(means: Array) -> Array:
    return np.where(means > 0, means, 1.0)


def _in_units(M: Array, rows: Array, columns: Array) -> Balanced:
    values = np.linalg.svd(M / rows[:, None] / columns, compute_uv=False)
    shares = values / (values[0] or 1)
    shares = shares[shares > tolerances.DEPENDENT]
    return Balanced(M, rows, columns, len(shares), bool((shares >= tolerances.NEARLY_DEPENDENT / 2).all()))
