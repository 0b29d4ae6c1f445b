"""The one form that the core solves, and the three problems written in it.

Powers above 2 are too flat for Newton's method, so for p > 2 the program is the dual, whose power is q.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leastdist.model.norms import LpNorm
from leastdist.model.problem import Kind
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


def formulate(kind: Kind, A: Array, b: Array, norm: LpNorm, weights: Array | float) -> Program:
    """The program for a problem whose objective is the norm of weights · x, or of b − Ax."""
    if norm.p <= 2:
        return _primal(kind, A, b, norm.p, weights**norm.p)
    return _dual(kind, A, b, norm.q, weights**-norm.q)


def _primal(kind: Kind, A: Array, b: Array, p: float, cost: Array | float) -> Program:
    m, n = A.shape
    x, e = np.arange(n), np.arange(n, n + m)
    if kind is Kind.LEAST_ERROR:
        blocks = [VariableBlock(x, 1), VariableBlock(e, 1, cost), VariableBlock(e, -1, cost)]
    elif kind is Kind.LEAST_NORM:
        blocks = [VariableBlock(x, 1, cost)]
    else:
        blocks = [VariableBlock(x, 1, cost), VariableBlock(x, -1, cost), VariableBlock(e, -1)]
    return _assembled(A, b, p, blocks, lambda net, multipliers: (net[:n], multipliers))


def _dual(kind: Kind, A: Array, b: Array, q: float, cost: Array | float) -> Program:
    """The shortest y, (Aᵀy)₊ or Aᵀy with (b, y) ≥ 1. Here w = y and e = (−Aᵀy, 1 − (b, y))."""
    m, n = A.shape
    y, e, surplus = np.arange(m), np.arange(m, m + n), VariableBlock(np.array([m + n]), -1)
    if kind is Kind.LEAST_ERROR:
        blocks = [VariableBlock(y, 1, cost), VariableBlock(y, -1, cost), VariableBlock(e, 1), surplus]
    elif kind is Kind.LEAST_NORM:
        blocks = [VariableBlock(e, -1, cost), VariableBlock(e, 1), surplus]
    else:
        blocks = [VariableBlock(y, 1), VariableBlock(e, 1, cost), VariableBlock(e, -1, cost), surplus]
    d = np.zeros(n + 1)
    d[n] = 1

    def read(net: Array, multipliers: Array) -> tuple[Array, Array]:
        return multipliers[:n] / -multipliers[n], net[:m]

    G = np.concatenate([A, b[:, None]], axis=1).T
    return _assembled(G, d, q, blocks, read, free=m if kind is Kind.LEAST_NORM else 0)


def _assembled(
    G: Array, d: Array, power: float, blocks: list[VariableBlock], read: Extractor, free: int = 0
) -> Program:
    entry = np.concatenate([*(block.entries for block in blocks), np.arange(free)])
    sign, cost = np.ones(len(entry)), np.empty(len(entry) - free)
    end = 0
    for block in blocks:
        start, end = end, end + len(block.entries)
        sign[start:end], cost[start:end] = block.sign, block.cost
    return Program(G, d, power, entry, sign, cost, read)
