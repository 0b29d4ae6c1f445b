"""What the thesis method records at each pass through step 1."""

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from leastdist.numerics.arrays import Array


class TrialKind(IntEnum):
    """How the line search chose a trial."""

    DOUBLING = 0
    QUADRATIC = 1
    SECANT = 2
    NEWTON = 3
    BISECTION = 4


# One row a trial: its kind, α, F(α), and the bracket that it was chosen from.
TRIAL_COLUMNS = ("kind", "alpha", "F", "lo", "hi")


@dataclass(frozen=True, eq=False, slots=True)
class Ascent:
    """One use of the ascent rule. The new g is (keep · g + add · u), and likewise β."""

    gamma: float
    threshold: float
    keep: float
    add: float
    mu: float | None = None
    alpha: float | None = None
    fraction: float | None = None
    trials: Array | None = None

    @property
    def shortcut(self) -> bool:
        return self.alpha is None

    def mix(self, old: Array, direction: Array) -> Array:
        return self.keep * old + self.add * direction

    def scaled(self, unit: float) -> "Ascent":
        """The same ascent when u and β are `unit` times as large."""
        ascent = replace(
            self, gamma=self.gamma * unit * unit, threshold=self.threshold * unit * unit, add=self.add / unit
        )
        if self.mu is None or self.alpha is None or self.trials is None:
            return ascent
        trials = self.trials / np.array([1, unit, 1, unit, unit])
        return replace(ascent, mu=self.mu * unit, alpha=self.alpha / unit, trials=trials)


@dataclass(frozen=True, eq=False, slots=True)
class Iterate:
    """One pass through step 1, in the user's units.

    `g` is the unit dual vector that the ascent rule turns (y_k itself in Problem 1), `g_prime` is its dual
    vector, and `a` is the point of the ball that gets projected. In Problem 3 these, like `r` and `alpha`,
    belong to `inner`, the run of Algorithm 1.2 on E with b divided by `b_unit`.
    """

    k: int
    x: Array
    y: Array
    r: Array
    lower_bound: float
    value: float
    gap: float
    g: Array
    g_prime: Array
    a: Array
    ascent: Ascent | None = None
    xi: Array | None = None
    inner: "Iterate | None" = None
    b_unit: float = 1.0

    @classmethod
    def of_contradiction(cls, y: Array, unknowns: int, size: int) -> "Iterate":
        """The only record of a run whose y proves that there is no x. `size` is that of g."""
        zero = np.zeros(size)
        return cls(0, np.full(unknowns, np.nan), y, zero, np.inf, np.inf, np.nan, zero, zero, zero)

    @property
    def alpha(self) -> float | None:
        return self.ascent.alpha if self.ascent else None

    def as_last(self) -> "Iterate":
        """This pass, when the run stops at its step 2."""
        return replace(self, ascent=None, inner=self.inner and self.inner.as_last())
