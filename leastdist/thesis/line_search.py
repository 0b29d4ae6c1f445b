"""Subalgorithm 4.1: the positive root of F(α) = 1 + αμ − ‖g + αu‖′, which is concave with F(0) = 0."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from leastdist.arrays import EPS, Array
from leastdist.history import Move
from leastdist.norms import Norm

ACCURACY = 1e-11
MAX_TRIALS = 300


class Point(NamedTuple):
    alpha: float
    F: float
    slope: float


@dataclass(frozen=True)
class Line:
    """F along the line from g in the direction u."""

    dual: Norm
    g: Array
    u: Array
    mu: float

    def F(self, alpha: float) -> float:
        return 1 + alpha * self.mu - float(self.dual(self.g + alpha * self.u))

    def at(self, alpha: float) -> Point:
        slope = self.mu - float(self.dual.gradient(self.g + alpha * self.u) @ self.u)
        return Point(alpha, self.F(alpha), slope)


def find_alpha(line: Line, newton: bool, accuracy: float = ACCURACY) -> tuple[float, Array] | None:
    """α, with a row for each trial; None when rounding has flattened F."""
    start = line.at(0.0)._replace(F=0.0)
    if not start.slope > 0:
        return None
    trials = []
    for move, point, lo, hi in islice(_trials(line, start, newton), MAX_TRIALS):
        trials.append((move, point.alpha, point.F, lo, hi))
        # The thesis's test |F| ≤ ε accepts the false root 0, so test α's relative error, past F's peak.
        noise = 2 * EPS * (1 + point.alpha * abs(line.mu))
        near_root = point.slope < 0 and abs(point.F) <= max(accuracy * point.alpha * -point.slope, noise)
        if near_root or hi - lo <= accuracy * lo:
            return point.alpha, np.array(trials)
    return None


def _trials(line: Line, lo: Point, newton: bool) -> Iterator[tuple[Move, Point, float, float]]:
    """Each trial, with the bracket that it was chosen from. The caller accepts one (steps 8 and 12)."""
    # Step 0. The thesis leaves the first hi open.
    hi = line.at(1 / float(line.dual(line.u)))
    yield Move.DOUBLING, hi, 0.0, math.inf
    while _left_of_root(hi):
        hi = line.at(2 * hi.alpha)
        yield Move.DOUBLING, hi, 0.0, math.inf

    while True:
        # Steps 1 to 7.
        alpha, move = _quadratic_root(lo, hi), Move.QUADRATIC
        if not lo.alpha < alpha < hi.alpha:
            alpha, move = _secant_root(lo, hi), Move.SECANT
        if lo.alpha < alpha < hi.alpha:
            point = line.at(alpha)
            yield move, point, lo.alpha, hi.alpha

            # Equation 4.8, while it stays in the bracket and |F| falls.
            while newton and point.slope < 0 and lo.alpha < point.alpha - point.F / point.slope < hi.alpha:
                candidate = line.at(point.alpha - point.F / point.slope)
                yield Move.NEWTON, candidate, lo.alpha, hi.alpha
                if abs(candidate.F) >= abs(point.F):
                    break
                point = candidate

            # Steps 9 and 10: one end moves, where the print moves both.
            lo, hi = (point, hi) if _left_of_root(point) else (lo, point)

        # Steps 11 to 14.
        point = line.at((lo.alpha + hi.alpha) / 2)
        yield Move.BISECTION, point, lo.alpha, hi.alpha
        lo, hi = (point, hi) if _left_of_root(point) else (lo, point)


def _left_of_root(point: Point) -> bool:
    # Near 0 rounding can hide F's sign, but not its slope's.
    return point.F > 0 or point.slope > 0


def _quadratic_root(lo: Point, hi: Point) -> float:
    h = hi.alpha - lo.alpha
    a = (hi.F - lo.F - lo.slope * h) / (h * h) if h * h else 0.0
    discriminant = lo.slope * lo.slope - 4 * a * lo.F
    if a == 0 or discriminant < 0:
        return math.nan
    return lo.alpha + (-lo.slope - math.sqrt(discriminant)) / (2 * a)


def _secant_root(lo: Point, hi: Point) -> float:
    return (lo.alpha * hi.F - hi.alpha * lo.F) / (hi.F - lo.F) if hi.F != lo.F else math.nan
