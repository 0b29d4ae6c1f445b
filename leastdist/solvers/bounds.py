"""Turning the core's estimates into feasible x and y, and keeping the best of each."""

import math
from enum import Enum, auto
from itertools import product

import numpy as np

from leastdist.arrays import EPS, Array
from leastdist.certificate import Instance
from leastdist.problem import Kind
from leastdist.repair import CLEAN, repaired
from leastdist.solution import Attempt, certify
from leastdist.verdict import all_hold

RESERVE = 10  # how many of the points in reserve are tried


class Repair(Enum):
    """What to do about the constraints that an estimate misses by a little."""

    NONE = auto()
    QUICK = auto()  # mend them, and make those hold exactly whose multipliers are not 0
    THOROUGH = auto()  # the same, to the last digit
    VIOLATIONS = auto()  # only mend them, to the last digit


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

    def offer(self, x: Array, y: Array, repair: Repair) -> None:
        problem = self._problem
        A, b, kind = problem.A, problem.b, problem.kind
        if not (np.isfinite(x).all() and np.isfinite(y).all()):
            return
        if kind is Kind.LEAST_DISTANCE:
            y = np.maximum(y, 0.0)
        else:
            x = np.maximum(x, 0.0)

        if repair is not Repair.NONE:
            clean, tighten = CLEAN if repair is Repair.QUICK else EPS, repair is not Repair.VIOLATIONS
            if kind is Kind.LEAST_ERROR:
                y = -repaired(A.T, np.zeros(len(x)), -y, (x > 0) & tighten, clean)
            else:
                x = repaired(A, b, x, ((y > 0) & tighten) | (kind is Kind.LEAST_NORM), clean)

        length = problem.dual_length(y)
        y = problem.within_dual_ball(y, None, 1 / length if length > 0 else 0.0)[0]
        self._offer_y(y + 0.0, x)  # adding 0 turns −0 into 0
        self._offer_x(x + 0.0, y)

    def best(self, tol: float) -> tuple[Array | None, Array]:
        if self.closes(tol):
            return self.x, self.y
        problem = self._problem
        xs = [] if self.x is None else [self.x]
        # The longest x that closes the gap leans least on its violations.
        reserve = sorted(self._reserve_x, key=problem.value, reverse=True)
        closing = (x for x in reserve if self.x is None or problem.gap(problem.value(x), self.lower) <= tol)
        xs += [x for x in closing if all_hold(problem.primal_findings(x))][:RESERVE]
        ys = [self.y]
        ys += [y for y in self._reserve_y[::-1] if all_hold(problem.dual_findings(y))][:RESERVE]
        attempts = (Attempt(x, y) for x, y in product(xs, ys))
        proved = ((one.x, one.y) for one in attempts if certify(problem, one, tol, "auto").certificate)
        return next(proved, (xs[0] if xs else None, self.y))

    def _offer_x(self, x: Array, y: Array) -> None:
        problem = self._problem
        upper = problem.value(x)
        if not upper < self.upper:
            return
        upper += self._charge(x, y, self.y)
        if upper < self.upper and problem.is_strictly_feasible(x):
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
            if self.x is not None and (charge := self._charge(self.x, y)):
                self.upper = max(self.upper, problem.value(self.x) + charge)
        else:
            self._reserve_y.append(y)

    def _charge(self, x: Array, *prices: Array) -> float:
        """Twice what x gains by missing its constraints, which is much when A is ill-conditioned."""
        if self._problem.kind is Kind.LEAST_ERROR:
            return 0.0
        short = self._problem.b - self._problem.A @ x
        return 2 * max(0.0, *(float(y.dot(short)) for y in prices))
