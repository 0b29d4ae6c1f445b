"""Runs the fast method, and stops it on the certificate alone."""

import math
import time
from typing import NamedTuple

import numpy as np

from leastdist.methods.certified import Attempt, Limit
from leastdist.methods.interior.best_bounds import BestBounds, Repair
from leastdist.methods.interior.newton_systems import WholeLU
from leastdist.methods.interior.plans import Plan, plans
from leastdist.methods.interior.predictor_corrector import InteriorPoint, iterates
from leastdist.model.instance import Instance
from leastdist.model.norms import LpNorm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.numerics.nnls import Cone
from leastdist.proof.infeasibility import infeasibility_proof

STEPS = 100  # of one run of the core
PATIENCE = 10  # steps without progress, near the end, after which the quick plan gives way


@np.errstate(all="ignore")  # a diverging run may overflow, but every point is checked before it counts
def run(instance: Instance, norm: LpNorm, tol: float, max_iter: float, time_limit: float) -> Attempt:
    return _Driver(instance, norm, tol, max_iter, time.monotonic() + time_limit).attempt()


class _Driver:
    def __init__(
        self, instance: Instance, norm: LpNorm, tol: float, max_iter: float, deadline: float
    ) -> None:
        self.instance, self.norm = instance, norm
        self.tol, self.max_iter, self.deadline = tol, max_iter, deadline
        self.bounds = BestBounds(instance)
        self.iterations = 0
        self.limit: Limit | None = None
        self.proof: Array | None = None
        self.may_be_infeasible = instance.kind is not Kind.LEAST_ERROR

    @property
    def is_settled(self) -> bool:
        # Half the tolerance is left for the rounding of whoever checks the answer.
        return self.proof is not None or self.bounds.closes(self.tol, 0.5)

    def attempt(self) -> Attempt:
        instance, bounds = self.instance, self.bounds
        if instance.kind is Kind.LEAST_ERROR:
            bounds.offer(
                *Cone(instance.A).nnls(instance.b), Repair.QUICK if self.norm.p == 2 else Repair.NONE
            )
        elif instance.b.max() <= 0:
            bounds.offer(np.zeros(len(instance.A.T)), bounds.y, Repair.NONE)
        elif instance.kind is Kind.LEAST_DISTANCE and self.norm.p == 2 and instance.A.size <= 10_000:
            bounds.offer(*_euclidean_least_distance(instance), Repair.QUICK)
        untried = plans(instance, self.norm, bounds)
        while not (self.is_settled or self.limit) and (plan := next(untried, None)):
            self.follow(plan)
            if not (self.is_settled or self.limit):
                self.seek_proof()
        if self.proof is not None:
            return Attempt(None, self.proof, iterations=self.iterations)
        x, y = bounds.best(self.tol)
        xi = np.maximum(-(y @ instance.A), 0) if instance.kind is Kind.LEAST_NORM else None
        return Attempt(x, y, xi, self.iterations, limit=self.limit)

    def follow(self, plan: Plan) -> None:
        """Run the core. A small problem can afford to go on until x has stopped moving, too."""
        refines_x = isinstance(plan.system, WholeLU) and self.tol <= tolerances.FAST_GAP
        unjudged: list[InteriorPoint] = []
        least_gap, last_gain = math.inf, 0
        for steps, point in enumerate(
            iterates(plan.scaled.program, plan.system, plan.proximal_weight, plan.separate_steps)
        ):
            if self.iterations >= self.max_iter:
                self.limit = Limit.ITERATIONS
            elif time.monotonic() > self.deadline:
                self.limit = Limit.TIME
            elif point.diverging:
                self.seek_proof()

            if point.gap_ahead > self.tol:
                unjudged = [min([*unjudged[-1:], point], key=lambda point: point.gap)]
            elif (estimate := _Estimate.at(point, plan)).is_moving and refines_x:
                unjudged.append(point)
            else:
                self.judge(estimate, thoroughly=point.gap < self.tol / 100)

            if self.is_settled:
                return
            if point.gap < least_gap / 2:
                least_gap, last_gain = point.gap, steps
            is_stuck = (
                plan.separate_steps and least_gap < tolerances.NEAR_THE_END and steps > last_gain + PATIENCE
            )
            if self.limit or is_stuck or steps == STEPS or point.gap < tolerances.EXHAUSTED_GAP:
                break
            self.iterations += 1
        while unjudged and not self.is_settled:
            self.judge(_Estimate.at(unjudged.pop(), plan), thoroughly=True)

    def judge(self, estimate: "_Estimate", thoroughly: bool) -> None:
        """Offer the end of the Newton step, with its exact zeros; if need be, the iterate itself too."""
        x, y, next_y, sparse_x, sparse_y = estimate
        self.bounds.offer(
            sparse_x, sparse_y if self.instance.kind is Kind.LEAST_DISTANCE else next_y, Repair.QUICK
        )
        if thoroughly and self.bounds.x is None:
            self.seek_proof()
        for offer in ((sparse_x, sparse_y, Repair.THOROUGH), (x, y, Repair.NONE), (x, y, Repair.VIOLATIONS)):
            if thoroughly and not self.is_settled:
                self.bounds.offer(*offer)

    def seek_proof(self) -> None:
        if self.may_be_infeasible:
            self.may_be_infeasible = False
            self.proof = infeasibility_proof(self.instance)


def _euclidean_least_distance(instance: Instance) -> tuple[Array, Array]:
    """Lawson and Hanson's LDP, which is one NNLS. Its x is not finite when the system is infeasible."""
    rows = instance.units[0]
    b = instance.b / rows
    E = np.vstack([instance.A.T / rows, b / b.max()])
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
    def at(cls, point: InteriorPoint, plan: Plan) -> "_Estimate":
        (x, y), (next_x, next_y) = plan.scaled.read(point.v), plan.scaled.read(point.ahead)
        sparse_x = np.where(next_x / x < tolerances.VANISHING, 0.0, next_x)
        return cls(x, y, next_y, sparse_x, np.where(next_y / y < tolerances.VANISHING, 0.0, next_y))

    @property
    def is_moving(self) -> bool:
        moves = np.abs(self.sparse_x - self.x) * (self.sparse_x != 0)
        return bool(moves.max() > tolerances.X_AT_REST * np.abs(self.sparse_x).max())
