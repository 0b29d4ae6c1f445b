"""Every problem in one form: rows Kx against k, and unknowns that are free or ≥ 0.

A row is fitted (its residual is in the norm), an equation, or an inequality Kᵢx ≥ kᵢ. Any bound but x ≥ 0
is a row too. Each row has a multiplier, and for the whole vector v of them the lower bound is (k, v).
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leastdist.model.constraints import Constraints
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array

Mask = NDArray[np.bool_]


class RowGroup(NamedTuple):
    """Rows that were given together, as `condition`, with the letter of their multipliers."""

    condition: str
    matrix: str
    multiplier: str
    rows: slice


class Multipliers(NamedTuple):
    """Of A's rows, of Cx = d, of Gx ≥ h, and of the bounds: ξⱼ > 0 at a lower bound, and < 0 at an upper."""

    y: Array
    z: Array | None = None
    w: Array | None = None
    xi: Array | None = None


def _alike(count: int, value: bool) -> Mask:
    """A third of the time of np.full, which every small solve would pay three times."""
    return np.frombuffer(bytes([value]) * count, bool)


class Rows:
    """A's rows come first, then C's and G's, then the bounds. The first `fitted` are no constraints."""

    def __init__(self, kind: Kind, A: Array, b: Array, constraints: Constraints | None) -> None:
        (m, n), self._constraints = A.shape, constraints
        self.K, self.k, self.fitted = A, b, m if kind is Kind.LEAST_ERROR else 0
        self.equations, self.inequalities = (
            _alike(m, kind is Kind.LEAST_NORM),
            _alike(m, kind is Kind.LEAST_DISTANCE),
        )
        self.groups = [RowGroup(kind.relation, "A", "y", slice(0, m))]
        self.bounded, self.sides = np.zeros(0, int), np.zeros(0)  # each bound's unknown, and its sign in K
        if constraints is None:
            self.signed = _alike(n, kind.usual_low == 0)
        else:
            self._add(constraints)
        self.first_bound = len(self.k) - len(self.bounded)
        self.has_rows = self.fitted < self.first_bound  # that constrain x, beside any bounds

    def _add(self, c: Constraints) -> None:
        is_fixed = c.low == c.high
        self.signed = (c.low == 0) & ~is_fixed
        lows = np.flatnonzero(np.isfinite(c.low) & ~self.signed)
        highs = np.flatnonzero(np.isfinite(c.high) & ~is_fixed)
        self.bounded, self.sides = np.append(lows, highs), np.append(np.ones(len(lows)), -np.ones(len(highs)))
        for group in (("Cx = d", "C", "z", len(c.d)), ("Gx ≥ h", "G", "w", len(c.h))):
            start = self.groups[-1].rows.stop
            self.groups += [RowGroup(*group[:3], slice(start, start + group[3]))] if group[3] else []
        added = np.concatenate([np.ones(len(c.d), bool), np.zeros(len(c.h), bool), is_fixed[self.bounded]])
        if len(added):
            bounds = np.zeros((len(self.bounded), len(c.low)))
            bounds[np.arange(len(bounds)), self.bounded] = self.sides
            self.K = np.concatenate([self.K, c.C, c.G, bounds])
            self.k = np.concatenate([self.k, c.d, c.h, c.low[lows], -c.high[highs] + 0.0])
            self.equations, self.inequalities = (
                np.append(self.equations, added),
                np.append(self.inequalities, ~added),
            )

    def within_bounds(self, x: Array) -> Array:
        if self._constraints is None:
            return np.maximum(x, 0.0) if self.signed[0] else x
        return np.clip(x, self._constraints.low, self._constraints.high)

    def at_bounds(self, x: Array, v: Array) -> Array:
        """x with each unknown put on the bound whose multiplier is not 0."""
        if not len(self.bounded):
            return x
        x, held = x.copy(), v[self.first_bound :] != 0
        x[self.bounded[held]] = (self.sides * self.k[self.first_bound :])[held]
        return self.within_bounds(x)

    def stacked(self, multipliers: Multipliers) -> tuple[Array, Array | None]:
        """v, and what is left of ξ for x ≥ 0. In a fit, the bounds take up whatever the others leave."""
        if self._constraints is None:
            return multipliers.y, multipliers.xi if self.signed[0] and not self.fitted else None
        v = np.zeros(len(self.k))
        for group in self.groups:
            part = getattr(multipliers, group.multiplier)
            v[group.rows] = 0 if part is None else part
        xi = self._uncancelled(v) if self.fitted else multipliers.xi
        if xi is not None:
            pushes = xi[self.bounded] * self.sides
            v[self.first_bound :] = np.where(
                self.equations[self.first_bound :], pushes, np.maximum(pushes, 0)
            )
        return v, None if xi is None or self.fitted else xi - self._pushes(v)

    def parts(self, v: Array, slack: Array | None) -> Multipliers:
        """`slack` is the multiplier of x ≥ 0, unless that just cancels the negative entries of Kᵀv."""
        found = {group.multiplier: v[group.rows] for group in self.groups}
        if self._constraints is None:
            return Multipliers(v, xi=slack)
        if slack is None:
            slack = np.maximum(self._uncancelled(v), 0) * self.signed
        return Multipliers(**found, xi=slack + self._pushes(v) + 0.0)

    def _uncancelled(self, v: Array) -> Array:
        """−Kᵀv, with 0 for rounding, which a distant bound would magnify."""
        g = v @ self.K
        return np.where(np.abs(g) <= tolerances.CANCELLED_SUM * (np.abs(v) @ self.sizes), 0.0, -g)

    @cached_property
    def sizes(self) -> Array:
        """|K|, entry by entry."""
        return np.abs(self.K)

    def _pushes(self, v: Array) -> Array:
        return np.asarray(
            np.bincount(self.bounded, self.sides * v[self.first_bound :], len(self.signed)), float
        )

    def measured(self, g: Array) -> Array:
        """What is left of g = Kᵀv once the multipliers of x ≥ 0 have cancelled what they can."""
        return np.where(self.signed & (g < 0), 0.0, g)

    def slack(self, v: Array) -> Array:
        return np.maximum(-v.dot(self.K), 0) * self.signed

    @property
    def combination(self) -> str:
        """Kᵀv without the bounds, such as “Aᵀy + Cᵀz”."""
        return " + ".join(f"{group.matrix}ᵀ{group.multiplier}" for group in self.groups)

    def by_group(self, rows: Sequence[int]) -> list[tuple[str, list[int]]]:
        """These rows under the conditions that they belong to, each counted from its own first."""
        found = (
            (
                group.condition,
                [row - group.rows.start for row in rows if group.rows.start <= row < group.rows.stop],
            )
            for group in self.groups
        )
        return [(condition, own) for condition, own in found if own]

    def bounds_among(self, rows: Sequence[int]) -> list[tuple[int, str, float]]:
        """The unknown, the relation and the value of each of these rows that is a bound."""
        found = []
        for row in rows:
            if (place := row - self.first_bound) >= 0:
                relation = "=" if self.equations[row] else "≥" if self.sides[place] > 0 else "≤"
                found.append(
                    (int(self.bounded[place]), relation, float(self.sides[place] * self.k[row]) + 0.0)
                )
        return found
