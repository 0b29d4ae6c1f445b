"""The one form that the core solves, and any problem written in it.

Powers above 2 are too flat for Newton's method, so for p > 2 the program is the dual, whose power is q.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leastdist.model.norms import LpNorm
from leastdist.model.rows import Mask
from leastdist.numerics.arrays import Array

Extractor = Callable[[Array, Array], tuple[Array, Array]]


class VariableBlock(NamedTuple):
    """Variables z ≥ 0 that add sign · z to these entries of (w, e), each at the given cost."""

    entries: NDArray[np.intp]
    sign: float
    cost: Array | float = 0.0


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise Σ cost · z^power / power with Gw + e = d, z ≥ 0 and 1 ≤ power ≤ 2.

    Variable j adds sign[j] · z[j] to entry[j] of (w, e). Those beyond len(cost) are free and cost nothing.
    `read` turns (w, e) and the equations' multipliers into the problem's x and y.
    """

    G: Array
    d: Array
    power: float
    entry: NDArray[np.intp]
    sign: Array
    cost: Array
    read: Extractor

    @property
    def is_nearly_linear(self) -> bool:
        """Then the optimum is close to a vertex, and the last steps must find which."""
        return self.power < 1.02

    def net(self, z: Array) -> Array:
        """(w, e)."""
        return self.totals(self.sign * z)

    def totals(self, amounts: Array) -> Array:
        """For each entry of (w, e), the sum of its variables' amounts."""
        return np.asarray(np.bincount(self.entry, amounts, sum(self.G.shape)), dtype=float)


class RowKinds(NamedTuple):
    """As in `model.rows`, for the rows and the unknowns that a program keeps."""

    fitted: int
    equations: Mask
    inequalities: Mask
    signed: Mask


def formulate(kinds: RowKinds, K: Array, k: Array, norm: LpNorm, weights: Array | float) -> Program:
    """The objective is the norm of the fitted rows' residual; or, with none, of weights · x."""
    if norm.p <= 2:
        return _primal(kinds, K, k, norm.p, weights**norm.p)
    return _dual(kinds, K, k, norm.q, weights**-norm.q)


def _primal(kinds: RowKinds, K: Array, k: Array, p: float, cost: Array | float) -> Program:
    m, n = K.shape
    x, e, is_free = np.arange(n), np.arange(n, n + m), ~kinds.signed
    if kinds.fitted:
        fit, free = e[: kinds.fitted], x[is_free]
        blocks = [
            VariableBlock(x[kinds.signed], 1),
            VariableBlock(fit, 1, cost),
            VariableBlock(fit, -1, cost),
        ]
    else:
        below = cost[is_free] if isinstance(cost, np.ndarray) else cost
        blocks, free = [VariableBlock(x, 1, cost), VariableBlock(x[is_free], -1, below)], x[:0]
    blocks.append(VariableBlock(e[kinds.inequalities], -1))
    return _assembled(K, k, p, blocks, lambda net, multipliers: (net[:n], multipliers), free)


def _dual(kinds: RowKinds, K: Array, k: Array, q: float, cost: Array | float) -> Program:
    """The shortest multipliers v with (k, v) ≥ 1. Here w = v and e = (−Kᵀv, 1 − (k, v))."""
    m, n = K.shape
    v, e = np.arange(m), np.arange(m, m + n)
    blocks = [VariableBlock(v[kinds.inequalities], 1)]
    if kinds.fitted:
        y = v[: kinds.fitted]
        blocks += [VariableBlock(y, 1, cost), VariableBlock(y, -1, cost), VariableBlock(e[kinds.signed], 1)]
    else:
        blocks += [VariableBlock(e, -1, cost), VariableBlock(e, 1, np.where(kinds.signed, 0.0, cost))]
    blocks.append(VariableBlock(np.array([m + n]), -1))
    d = np.zeros(n + 1)
    d[n] = 1

    def read(net: Array, multipliers: Array) -> tuple[Array, Array]:
        return multipliers[:n] / -multipliers[n], net[:m]

    return _assembled(np.concatenate([K, k[:, None]], axis=1).T, d, q, blocks, read, v[kinds.equations])


def _assembled(
    G: Array, d: Array, power: float, blocks: list[VariableBlock], read: Extractor, free: NDArray[np.intp]
) -> Program:
    entry = np.concatenate([*(block.entries for block in blocks), free])
    sign, cost = np.ones(len(entry)), np.empty(len(entry) - len(free))
    end = 0
    for block in blocks:
        start, end = end, end + len(block.entries)
        sign[start:end], cost[start:end] = block.sign, block.cost
    return Program(G, d, power, entry, sign, cost, read)
