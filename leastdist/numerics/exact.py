"""Sums of products whose rounding is known, small or absent, and linear dependence without a tolerance."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array, power_of_two

BLOCK = 32_768  # entries at a time, so that they stay in the processor's cache
PART = 64  # entries of a long sum that are added up first
VECTOR_BITS = 14  # of each piece of v
DEPTH = 160  # bits beneath a row's largest term to which its sum is followed
PRIME = 2_147_483_587  # under 2³¹, so that products fit in 64 bits

Residues = NDArray[np.int64]


def worst_rounding(count: int) -> float:
    """The most by which this many products and one more term can add up wrongly, as a share of the terms."""
    return (count + 3) * EPS / 2


def product_in_parts(M: Array, v: Array) -> tuple[Array, float]:
    """Mv and its worst rounding, which is far less for a long v when its parts are summed apart."""
    count = int(np.count_nonzero(v))
    if count <= 2 * PART:
        return M.dot(v), worst_rounding(count)
    parts, whole = len(v) // PART, len(v) - len(v) % PART
    products = M[:, :whole].reshape(-1, parts, PART).transpose(1, 0, 2) @ v[:whole].reshape(parts, PART, 1)
    return np.add.reduce(products[:, :, 0]) + M[:, whole:] @ v[whole:], worst_rounding(PART + parts + 1)


def split_residual(c: Array, M: Array, v: Array, largest: float) -> tuple[Array, Array]:
    """c − Mv and a bound on its error, with some six more digits than a plain product.

    The leading bits of M and v multiply without rounding. No entry of M exceeds `largest`.
    """
    bits, sizes = (50 - len(v).bit_length()) // 2, np.abs(v)
    M_unit, v_unit = power_of_two(np.array([largest, sizes.max()])) * 2.0**-bits
    v_high = _rounded_to(v, v_unit)
    leading, by_low_v, by_low_M = np.zeros((3, len(c)))
    for rows, columns in _blocks(M):
        block = _rounded_to(M[rows, columns], M_unit)
        leading[rows] += block @ v_high[columns]
        by_low_v[rows] += block @ (v[columns] - v_high[columns])
        by_low_M[rows] += np.subtract(M[rows, columns], block, out=block) @ v[columns]
    exact, rest = c - leading, by_low_v + by_low_M
    small_terms = M_unit * sizes.sum() + 2 * len(v) * largest * v_unit
    return exact - rest, 2 * EPS * np.abs(exact) + worst_rounding(len(v) + 2) * small_terms + tolerances.TINY


def exact_residual(c: Array, M: Array, v: Array) -> tuple[Array, Array]:
    """c − Mv and a bound on its error, which is one rounding. An error of 0 means none.

    M and v are cut into pieces so short that their products and sums are exact (Ozaki's scheme).
    """
    used = v.nonzero()[0]
    if not (len(used) and len(c)):
        return c.copy(), np.zeros(len(c))
    units = power_of_two(np.abs(v[used]))
    pieces = np.array(list(_pieces(v[used] / units, VECTOR_BITS))).T
    bits, rows = 50 - VECTOR_BITS - len(used).bit_length(), max(BLOCK // len(used), 1)
    sums: list[float] = []
    errors = []
    for start in range(0, len(c), rows):
        block = M[start : start + rows, used] * units
        scale = power_of_two(np.abs(block).max(axis=1, keepdims=True))
        block /= scale
        products = [(piece @ pieces) * -scale for piece in _pieces(block, bits)]
        terms = np.concatenate([c[start : start + rows, None], *products], axis=1)
        sums += map(_sum, terms.tolist())
        errors.append(2 * scale[:, 0] * np.abs(block).sum(axis=1))
    residual = np.array(sums)
    return residual, np.concatenate(errors) + EPS / 2 * np.abs(residual)


def are_whole(*arrays: Array) -> bool:
    """Then no rounding was needed to store them."""
    return all(((values == np.round(values)) & (np.abs(values) <= 2**53)).all() for values in arrays)


def follows_exactly(c: Array, M: Array, v: Array, free: NDArray[np.bool_], count: int) -> NDArray[np.bool_]:
    """For each row after the first `count`: does it hold once v's free entries are moved to meet those?

    Doubles are fractions over powers of two, so this is decided by elimination modulo a large prime.
    A row that does not follow passes only if the prime happens to divide its remainder.
    """
    entries = _residues(M)
    residual = _residues(c) - (entries * _residues(v) % PRIME).sum(axis=1)
    rows = np.column_stack([entries[:, free], residual % PRIME])
    for _ in range(count):
        first, rows = rows[0], rows[1:]
        column = int(first[:-1].argmax())
        if not first[column]:
            return np.zeros(len(M) - count, bool)
        rows = (rows * first[column] - rows[:, column, None] * first) % PRIME
    return np.count_nonzero(rows, axis=1) == 0


def _pieces(rest: Array, bits: int) -> Iterator[Array]:
    """Entries under 2, as whole multiples of ever finer powers of two. What is left over stays in `rest`."""
    for depth in range(bits, DEPTH + bits, bits):
        piece = _rounded_to(rest, 2.0**-depth)
        rest -= piece
        yield piece
        if not rest.any():
            return


def _blocks(M: Array) -> Iterator[tuple[slice, slice]]:
    """Rows and columns of M, in the order in which they lie in memory."""
    by_rows, whole = M.flags.c_contiguous, slice(None)
    count, length = M.shape if by_rows else M.T.shape
    step = max(BLOCK // length, 8)
    for start in range(0, count, step):
        part = slice(start, start + step)
        yield (part, whole) if by_rows else (whole, part)


def _rounded_to(values: Array, unit: float) -> Array:
    """The nearest whole multiples of a power of two."""
    shift = 3 * 2.0**51 * unit
    rounded = values + shift
    rounded -= shift
    return rounded


def _sum(terms: list[float]) -> float:
    try:
        return math.fsum(terms)
    except (OverflowError, ValueError):
        return math.nan


_POWERS = np.array([pow(2, exponent, PRIME) for exponent in range(-1200, 1000)])


def _residues(values: Array) -> Residues:
    fractions, exponents = np.frexp(values)
    return (fractions * 2.0**53).astype(np.int64) % PRIME * _POWERS[exponents - 53 + 1200] % PRIME
