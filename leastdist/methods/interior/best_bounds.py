"""Turning the core's estimates into feasible x and y, and keeping the best of each."""

import math
from enum import Enum, auto

import numpy as np

from leastdist.methods.certified import Attempt, certify
from leastdist.model.instance import Instance
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import EPS, Array
from leastdist.numerics.repair import repaired
from leastdist.proof.certificate import (
    dual_length,
    is_strictly_feasible,
    is_strictly_polar,
    primal_findings,
    relative_gap,
    within_dual_ball,
)
from leastdist.proof.verdict import all_hold

RESERVE = 40  # how many pairs of the points in reserve are tried


class Repair(Enum):
    """What to do about the constraints that an estimate misses by a little."""

    NONE = auto()
    QUICK = auto()  # mend them, and make those hold exactly whose multipliers are not 0
    THOROUGH = auto()  # the same, to the last digit
    VIOLATIONS = auto()  # only mend them, to the last digit


class BestBounds:
    """The best x and the best y so far. They need not come from the same iterate.

    A point that needs the tolerance has too good a bound, so it is only kept in reserve.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.x: Array | None = None
        self.y: Array = np.zeros(len(instance.b))
        self.upper, self.lower = math.inf, 0.0
        self._reserve_x: list[Array] = []
        self._reserve_y: list[Array] = []

    def closes(self, tol: float, share: float = 1.0) -> bool:
        """Whether the gap is within this share of the tolerance."""
        return relative_gap(self._instance, self.upper, self.upper - (self.upper - self.lower) / share) <= tol

    @property
    def size(self) -> float:
        """The best guess at the optimum."""
        return self.upper if self.x is not None else self.lower or math.inf

    def offer(self, x: Array, y: Array, repair: Repair) -> None:
        instance = self._instance
        A, b, kind = instance.A, instance.b, instance.kind
        if not (np.isfinite(x).all() and np.isfinite(y).all()):
            return
        if kind is Kind.LEAST_DISTANCE:
            y = np.maximum(y, 0.0)
        else:
            x = np.maximum(x, 0.0)

        if repair is not Repair.NONE:
            clean, tighten = (
                tolerances.REPAIRED if repair is Repair.QUICK else EPS,
                repair is not Repair.VIOLATIONS,
            )
            if kind is Kind.LEAST_ERROR:
                y = -repaired(A.T, np.zeros(len(x)), -y, (x > 0) & tighten, clean)
            else:
                x = repaired(A, b, x, ((y > 0) & tighten) | (kind is Kind.LEAST_NORM), clean)

        length = dual_length(instance, y)
        y = within_dual_ball(instance, y, None, 1 / length if length > 0 else 0.0)[0]
        self._offer_y(y + 0.0, x)  # adding 0 turns −0 into 0
        self._offer_x(x + 0.0, y)

    def best(self, tol: float) -> tuple[Array | None, Array]:
        if self.closes(tol):
            return self.x, self.y
        instance = self._instance
        xs = [] if self.x is None else [self.x]
        xs += sorted(
            (x for x in self._reserve_x if is_strictly_feasible(instance, x, tolerances.SLACK / 2)),
            key=instance.value,
        )
        xs = xs or [x for x in self._reserve_x if all_hold(primal_findings(instance, x))]
        if not xs:
            return None, self.y
        ys = [self.y, *self._reserve_y]
        if instance.kind is Kind.LEAST_ERROR:
            ys = [y for y in ys if is_strictly_polar(instance, y, tolerances.SLACK / 2)]
        gaps = np.array([instance.value(x) for x in xs])[:, None] - np.array(ys) @ instance.b
        # Bounds that lie close together, on either side, lean least on their violations.
        for i, j in zip(
            *np.unravel_index(np.abs(gaps).argsort(axis=None)[:RESERVE], gaps.shape), strict=True
        ):
            if certify(instance, Attempt(xs[i], ys[j]), tol, "auto").certificate:
                return xs[i], ys[j]
        return xs[0], ys[np.abs(gaps[0]).argmin()]

    def _offer_x(self, x: Array, y: Array) -> None:
        instance = self._instance
        upper = instance.value(x)
        if not upper < self.upper:
            return
        upper += self._penalty(x, y, self.y)
        if upper < self.upper and is_strictly_feasible(instance, x):
            self.x, self.upper = x, upper
        else:
            self._reserve_x.append(x)

    def _offer_y(self, y: Array, x: Array) -> None:
        instance = self._instance
        lower = float(instance.b.dot(y))
        if not self.lower < lower < math.inf:
            return
        if instance.kind is Kind.LEAST_ERROR:
            # As in _penalty, with x pricing what y misses.
            slopes = y @ instance.A
            lower -= 2 * max(0.0, x.dot(slopes), 0.0 if self.x is None else self.x.dot(slopes))
        if lower > self.lower and (instance.kind is not Kind.LEAST_ERROR or is_strictly_polar(instance, y)):
            self._reserve_y.append(self.y)
            self.y, self.lower = y, lower
            if self.x is not None and (penalty := self._penalty(self.x, y)):
                self.upper = max(self.upper, instance.value(self.x) + penalty)
        else:
            self._reserve_y.append(y)

    def _penalty(self, x: Array, *prices: Array) -> float:
        """Twice what x gains by missing its constraints, which is much when A is ill-conditioned."""
        if self._instance.kind is Kind.LEAST_ERROR:
            return 0.0
        short = self._instance.b - self._instance.A @ x
        return 2 * max(0.0, *(float(y.dot(short)) for y in prices))
