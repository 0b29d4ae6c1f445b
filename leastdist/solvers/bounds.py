"""Turning the core's estimates into feasible x and y, and keeping the best of each."""

import math
from itertools import product

import numpy as np

from leastdist.arrays import Array
from leastdist.certificate import Instance
from leastdist.problem import Kind
from leastdist.repair import repaired
from leastdist.verdict import all_hold


class Bounds:
    """The best x and the best y so far. They need not come from the same iterate.

    A point that needs the tolerance has too good a bound, so it is only kept in reserve.
    """

    def __init__(self, problem: Instance) -> None:
        self._problem = problem
        self.x: Array | None = None
        self.y: Array = np.zeros(len(problem.b))
        self.upper, self.lower = math.inf, 0.0
        self._reserve_x: list[Array] = []
        self._reserve_y: list[Array] = []

    def closes(self, tol: float, share: float = 1.0) -> bool:
        """Whether the gap is within this share of the tolerance."""
        return self._problem.gap(self.upper, self.upper - (self.upper - self.lower) / share) <= tol

    @property
    def size(self) -> float:
        """The best guess at the optimum."""
        return self.upper if self.x is not None else self.lower or math.inf

    def offer(self, x: Array, y: Array, repair: bool = True, slack_unknown: bool = False) -> None:
        """Entries that are exactly 0 in x or y tell the repair which of the other's constraints are slack."""
        A, b, kind = self._problem.A, self._problem.b, self._problem.kind
        if not (np.isfinite(x).all() and np.isfinite(y).all()):
            return
        if kind is Kind.LEAST_DISTANCE:
            y = np.maximum(y, 0.0)
        else:
            x = np.maximum(x, 0.0)
        if repair and kind is Kind.LEAST_ERROR:
            y = -repaired(A.T, np.zeros(len(x)), -y, (x > 0) & (not slack_unknown))
        elif repair:
            x = repaired(
                A,
                b,
                x,
                (y > 0) & (not slack_unknown) if kind is Kind.LEAST_DISTANCE else np.ones(len(b), bool),
            )
        length = self._problem.dual_length(y)
        y = self._problem.within_dual_ball(y, None, 1 / length if length > 0 else 0.0)[0]
        self._offer_x(x + 0.0, y)
        self._offer_y(y + 0.0, x)

    def best(self, tol: float) -> tuple[Array | None, Array]:
        if self.closes(tol):
            return self.x, self.y
        problem = self._problem
        xs = [] if self.x is None else [self.x]
        xs += [x for x in self._reserve_x[::-1] if all_hold(problem.primal_findings(x))][:4]
        ys = [self.y]
        ys += [y for y in self._reserve_y[::-1] if all_hold(problem.dual_findings(y))][:4]
        proved = ((x, y) for x, y in product(xs, ys) if problem.verdict(x, y, None, tol).optimal)
        return next(proved, (xs[0] if xs else None, self.y))

    def _offer_x(self, x: Array, y: Array) -> None:
        problem = self._problem
        upper = problem.value(x)
        if upper < self.upper and problem.kind is not Kind.LEAST_ERROR:
            # y prices what x gains by missing its constraints, which is much when A is ill-conditioned.
            upper += max(0.0, float(y.dot(problem.b - problem.A @ x)))
        if not upper < self.upper:
            return
        if problem.is_strictly_feasible(x):
            self.x, self.upper = x, upper
        else:
            self._reserve_x.append(x)

    def _offer_y(self, y: Array, x: Array) -> None:
        problem = self._problem
        lower = float(problem.b.dot(y))
        if lower > self.lower and problem.kind is Kind.LEAST_ERROR:
            slopes = y @ problem.A
            lower -= max(0.0, x.dot(slopes), 0.0 if self.x is None else self.x.dot(slopes))
        if not self.lower < lower < math.inf:
            return
        if problem.kind is not Kind.LEAST_ERROR or problem.is_strictly_polar(y):
            self.y, self.lower = y, lower
        else:
            self._reserve_y.append(y)
