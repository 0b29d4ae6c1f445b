"""Rounding a vector to doubles so that the errors cancel in Av.

The doubles near v are a lattice, and so are their images. Lenstra, Lenstra and Lovász's reduction gives it a
short basis, in which Babai's rounding finds a point near any target.
"""

import math

import numpy as np

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, power_of_two

MOST_ENTRIES = 64  # that are chosen together; the time grows with the cube of this
MOST_STEPS = 100_000  # of the reduction, which rounding could keep from ending
LOVASZ = 0.75


def rounded_sum(A: Array, v: Array, d: Array) -> Array:
    """Doubles near v + d, whose product with A is near that of the exact sum. The least entries stay."""
    total = v + d
    part = total - v
    lost = (v - (total - part)) + (d - part)  # exactly, by Knuth's two-sum
    columns = np.abs(A).max(axis=0)
    size = (columns * np.abs(total)).max() / power_of_two(columns)
    steps = np.spacing(np.maximum(np.abs(total), tolerances.LATTICE_SPREAD * size))
    effects = columns * steps * (np.abs(total) > tolerances.LATTICE_LEAST * size)
    chosen = np.argsort(effects)[-MOST_ENTRIES:]
    chosen = chosen[effects[chosen] > 0]
    if len(chosen):
        M = np.column_stack([A[:, chosen] * steps[chosen], A @ lost]) / effects.max()
        cost = tolerances.LATTICE_STEP * np.eye(len(chosen), len(chosen) + 1)
        system = np.asarray(np.linalg.qr(np.vstack([M, cost]), mode="r"))
        total[chosen] += steps[chosen] * _whole_solution(system[: len(chosen)])
    return total


def _whole_solution(system: Array) -> Array:
    """Whole numbers z with Rz near t, for system = [R t] and a triangular R."""
    basis, z = _reduce(system), np.zeros(len(system))
    for i in reversed(range(len(z))):
        z[i] = np.rint((system[i, -1] - system[i, :-1] @ z) / system[i, i])
    return basis @ z


def _reduce(R: Array) -> Array:
    """Shortens the square part's columns in place, and returns them as whole combinations of the old."""
    basis, k = np.eye(len(R)), 1

    def shorten(by: int) -> None:
        if abs(share := R[by, k] / R[by, by]) > 0.5:
            times = np.rint(share)
            R[:, k] -= times * R[:, by]
            basis[:, k] -= times * basis[:, by]

    for _ in range(MOST_STEPS):
        if k == len(R):
            break
        shorten(k - 1)
        a, b = R[k - 1, k], R[k, k]
        if a * a + b * b < LOVASZ * R[k - 1, k - 1] ** 2:
            for M in (R, basis):
                M[:, [k - 1, k]] = M[:, [k, k - 1]]
            R[k - 1 : k + 1] = np.array([[a, b], [-b, a]]) / math.hypot(a, b) @ R[k - 1 : k + 1]
            R[k, k - 1], k = 0.0, max(k - 1, 1)
        else:
            for by in reversed(range(k - 1)):
                shorten(by)
            k += 1
    return basis
