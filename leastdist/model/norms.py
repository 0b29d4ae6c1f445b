"""Norms. An algorithm asks one only for its value, its gradient and its dual."""

import math
from dataclasses import dataclass
from typing import Any, Protocol, runtime_checkable

import numpy as np

from leastdist.errors import InputError
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, as_number, largest_of


@runtime_checkable
class Norm(Protocol):
    def __call__(self, v: Array) -> float: ...

    def gradient(self, v: Array) -> Array: ...

    def dual(self) -> "Norm": ...


@dataclass(frozen=True)
class LpNorm:
    """The l_p norm, with q such that 1/p + 1/q = 1. Both are kept so that dual().dual() is exact."""

    p: float
    q: float

    def __call__(self, v: Array) -> float:
        sizes = np.abs(v)
        largest = largest_of(sizes)
        if self.p == math.inf or not 0 < largest < math.inf:
            return largest
        # Dividing by the largest entry keeps the powers from overflowing.
        return largest * float(np.add.reduce((sizes / largest) ** self.p)) ** (1 / self.p)

    def gradient(self, v: Array) -> Array:
        """The gradient. At a corner of the l_1 or l_∞ ball, the central one of the subgradients."""
        sizes = np.abs(v)
        largest = largest_of(sizes)
        if largest == 0 or self.p == 1:
            return np.sign(v).astype(float)
        ratios = sizes / largest
        powers = ratios ** (self.p - 1)
        return np.copysign(powers, v) / float(powers.dot(ratios)) ** (1 / self.q)

    def dual(self) -> "LpNorm":
        return LpNorm(self.q, self.p)

    def __str__(self) -> str:
        return "l_∞" if self.p == math.inf else f"l_{self.p:g}"


def lp_norm(p: Any) -> LpNorm:
    p = as_number(p, "p")
    if not p >= 1:
        raise InputError(f"p must be at least 1, not {p:g}: below 1 the formula is not a norm.")
    if p == 1:
        return LpNorm(1.0, math.inf)
    return LpNorm(p, 1.0 if p == math.inf else p / (p - 1))


def residual_weights(r: Array, p: float) -> Array:
    """|r|^(p−2) over its value at r's largest entry: the curvatures of Σ|rᵢ|^p, kept from 0 and from ∞."""
    shares = np.abs(r)
    shares /= largest_of(shares) or 1.0
    if p < 2:
        return np.maximum(shares, tolerances.LEAST_SHARE) ** (p - 2)
    return np.maximum(shares ** (p - 2), tolerances.LEAST_WEIGHT)


def has_corners(norm: Norm) -> bool:
    """Whether this is l_1 or l_∞, which the thesis does not cover."""
    return isinstance(norm, LpNorm) and math.inf in (norm.p, norm.q)


def smooth_lp_norm(p: Any) -> LpNorm:
    """The l_p norm for a p that the thesis covers."""
    norm = lp_norm(p)
    if has_corners(norm):
        raise InputError(
            f"The thesis method needs 1 < p < ∞, not p = {str(norm)[2:]}: that ball has corners and flat "
            'sides. The fast solver (method="auto") takes it in the plain l_p norm.'
        )
    return norm
