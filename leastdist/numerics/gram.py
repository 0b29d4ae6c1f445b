"""Cholesky factors of weighted Gram matrices, where large problems spend their time."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from leastdist.numerics.arrays import Array, all_true
from leastdist.numerics.kernels import kernels

BLOCK = 65_536  # entries weighted at a time, so that they stay in the processor's cache


class Cholesky(NamedTuple):
    """`independence` is the least share of a diagonal entry that elimination leaves; 0 on failure."""

    lower: Array
    independence: float

    def solve(self, f: Array) -> Array:
        return kernels.cholesky_solve(self.lower, f)


def is_tall(A: Array, ratio: int) -> bool:
    """Whether it has this many rows a column, and is large enough for work with AᵀA to pay."""
    return len(A) >= ratio * len(A.T) and A.size > 2000


def are_within(sizes: Array, factor: float) -> bool:
    """Whether each is 0 or within this factor of 1, so that products need no scaling."""
    return all_true((sizes == 0) | ((sizes > 1 / factor) & (sizes < factor)))


def cholesky(gram: Array, added: Array | float = 0.0) -> Cholesky:
    """The factor of gram + diag(added). It overwrites gram's diagonal."""
    diagonal = gram.reshape(-1)[:: len(gram) + 1]
    diagonal += added
    lower, is_definite = kernels.cholesky_factor(gram.T)
    return Cholesky(lower, float((lower.diagonal() ** 2 / diagonal).min()) if is_definite else 0.0)


def weighted_gram(T: NDArray[Any], weights: Array) -> Array:
    """(WT)ᵀ(WT), with the weights on W's diagonal, summed in T's own precision."""
    column = weights.astype(T.dtype)[:, None]
    rows = max(BLOCK // T.shape[1], 512)
    gram = np.zeros((T.shape[1], T.shape[1]))
    for start in range(0, len(T), rows):
        block = T[start : start + rows] * column[start : start + rows]
        gram += block.T @ block
    return gram


def weighted_gram_of_rows(T: NDArray[Any], rows: NDArray[np.intp], weights: Array) -> Array:
    """The same for some columns of a matrix, which are these rows of T."""
    gram, step = np.zeros((len(rows), len(rows))), max(2 * BLOCK // len(rows), 512)
    for start in range(0, len(weights), step):
        block = T[rows, start : start + step]
        block *= weights[start : start + step].astype(T.dtype)
        gram += block @ block.T
    return gram
