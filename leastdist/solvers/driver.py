"""Runs the fast method, and stops it on the certificate alone."""

import math
import time
from typing import NamedTuple

import numpy as np

from leastdist.arrays import Array
from leastdist.certificate import Instance
from leastdist.euclidean import Cone
from leastdist.infeasibility import infeasibility_proof
from leastdist.norms import LpNorm
from leastdist.problem import Kind
from leastdist.solution import Attempt, Limit
from leastdist.solvers.bounds import Bounds, Repair
from leastdist.solvers.interior_point import Point, iterates
from leastdist.solvers.newton import WholeLU
from leastdist.solvers.plans import Plan, plans

STEPS = 100  # of one run of the core
PATIENCE = 10  # steps without progress, near the end, after which the quick plan gives way
VANISHING = 0.7  # an entry that a Newton step shrinks below this share is on its way to 0


@np.errstate(all="ignore")  # a diverging run may overflow, but every point is checked before it counts
def run(problem: Instance, norm: LpNorm, tol: float, max_iter: float, time_limit: float) -> Attempt:
    return _Run(problem, norm, tol, max_iter, time.monotonic() + time_limit).attempt()


class _Run:
    def __init__(self, problem: Instance, norm: LpNorm, tol: float, max_iter: float, deadline: float) -> None:
        self.problem, self.norm = problem, norm
        self.tol, self.max_iter, self.deadline = tol, max_iter, deadline
        self.bounds = Bounds(problem)
        self.iterations = 0
        self.limit: Limit | None = None
        self.proof: Array | None = None
        self.may_be_infeasible = problem.kind is not Kind.LEAST_ERROR

    @property
    def is_settled(self) -> bool:
        # Half the tolerance is left for the rounding of whoever checks the answer.
        return self.proof is not None or self.bounds.closes(self.tol, 0.5)

    def attempt(self) -> Attempt:
        problem, bounds = self.problem, self.bounds
        if problem.kind is Kind.LEAST_ERROR:
            bounds.offer(*Cone(problem.A).nnls(problem.b), Repair.QUICK if self.norm.p == 2 else Repair.NONE)
        elif problem.b.max() <= 0:
            bounds.offer(np.zeros(len(problem.A.T)), bounds.y, Repair.NONE)
        elif problem.kind is Kind.LEAST_DISTANCE and self.norm.p == 2 and problem.A.size <= 10_000:
            bounds.offer(*_euclidean_least_distance(problem), Repair.QUICK)
        untried = plans(problem, self.norm, bounds)
        while not (self.is_settled or self.limit) and (plan := next(untried, None)):
            self.follow(plan)
            if not (self.is_settled or self.limit):
                self.seek_proof()
        if self.proof is not None:
            return Attempt(None, self.proof, iterations=self.iterations)
        x, y = bounds.best(self.tol)
        xi = np.maximum(-(y @ problem.A), 0) if problem.kind is Kind.LEAST_NORM else None
        return Attempt(x, y, xi, self.iterations, limit=self.limit)

    def follow(self, plan: Plan) -> None:
        """Run the core. A small problem can afford to go on until x has stopped moving, too."""
        patient = isinstance(plan.system, WholeLU) and self.tol <= 1e-9
        unjudged: list[Point] = []
        least_gap, last_gain = math.inf, 0
        for steps, point in enumerate(iterates(plan.scaled.program, plan.system, plan.tether, plan.bold)):
            if self.iterations >= self.max_iter:
                self.limit = Limit.ITERATIONS
            elif time.monotonic() > self.deadline:
                self.limit = Limit.TIME
            elif point.diverging:
                self.seek_proof()

            if point.gap_ahead > self.tol:
                unjudged = [min([*unjudged[-1:], point], key=lambda point: point.gap)]
            elif (estimate := _Estimate.at(point, plan)).is_moving and patient:
                unjudged.append(point)
            else:
                self.judge(estimate, thoroughly=point.gap < self.tol / 100)

            if self.is_settled:
                return
            if point.gap < least_gap / 2:
                least_gap, last_gain = point.gap, steps
            is_stuck = plan.bold and least_gap < 1e-2 and steps > last_gain + PATIENCE
            if self.limit or is_stuck or steps == STEPS or point.gap < 1e-18:
                break
            self.iterations += 1
        while unjudged and not self.is_settled:
            self.judge(_Estimate.at(unjudged.pop(), plan), thoroughly=True)

    def judge(self, estimate: "_Estimate", thoroughly: bool) -> None:
        """Offer the end of the Newton step, with its exact zeros; if need be, the iterate itself too."""
        x, y, next_y, sparse_x, sparse_y = estimate
        self.bounds.offer(
            sparse_x, sparse_y if self.problem.kind is Kind.LEAST_DISTANCE else next_y, Repair.QUICK
        )
        if thoroughly and self.bounds.x is None:
            self.seek_proof()
        for offer in ((sparse_x, sparse_y, Repair.THOROUGH), (x, y, Repair.NONE), (x, y, Repair.VIOLATIONS)):
            if thoroughly and not self.is_settled:
                self.bounds.offer(*offer)

    def seek_proof(self) -> None:
        if self.may_be_infeasible:
            self.may_be_infeasible = False
            self.proof = infeasibility_proof(self.problem)


def _euclidean_least_distance(problem: Instance) -> tuple[Array, Array]:
    """Lawson and Hanson's LDP, which is one NNLS. Its x is not finite when the system is infeasible."""
    rows = problem.units[0]
    b = problem.b / rows
    E = np.vstack([problem.A.T / rows, b / b.max()])
    u, r = Cone(E).nnls(np.append(np.zeros(len(E) - 1), 1.0))
    return -b.max() * r[:-1] / r[-1], u / rows


class _Estimate(NamedTuple):
    """x and y at an iterate, and after the Newton step from it, where vanishing entries are set to 0."""

    x: Array
    y: Array
    next_y: Array
    sparse_x: Array
    sparse_y: Array

    @classmethod
    def at(cls, point: Point, plan: Plan) -> "_Estimate":
        (x, y), (next_x, next_y) = plan.scaled.read(point.v), plan.scaled.read(point.ahead)
        sparse_x = np.where(next_x / x < VANISHING, 0.0, next_x)
        return cls(x, y, next_y, sparse_x, np.where(next_y / y < VANISHING, 0.0, next_y))

    @property
    def is_moving(self) -> bool:
        moves = np.abs(self.sparse_x - self.x) * (self.sparse_x != 0)
        return bool(moves.max() > 1e-7 * np.abs(self.sparse_x).max())
