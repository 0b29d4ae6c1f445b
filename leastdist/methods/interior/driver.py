"""Runs the interior-point core, and stops it on the certificate alone."""

import math
import time
from typing import NamedTuple

import numpy as np

from leastdist.methods.certified import Attempt, Limit
from leastdist.methods.interior.best_bounds import BestBounds, Repair
from leastdist.methods.interior.exact_fit import exact_fit
from leastdist.methods.interior.newton_systems import WholeLU
from leastdist.methods.interior.plans import Plan, plans
from leastdist.methods.interior.predictor_corrector import STEPS, InteriorPoint, iterates
from leastdist.model.norms import LpNorm
from leastdist.model.rows import Mask
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array, any_true, largest_of, power_of_two
from leastdist.numerics.gram import is_tall
from leastdist.numerics.nnls import TALL, Cone
from leastdist.numerics.projection import shortest_feasible
from leastdist.proof.bounds import Prover
from leastdist.proof.certificate import relative_gap
from leastdist.proof.infeasibility import infeasibility_proof

PATIENCE = 10  # steps without progress, near the end, after which the quick plan gives way
NNLS_SPEED = 2e8  # m · n · min(m, n) a second, on the slow side
SMALL = 10_000  # entries, up to which an NNLS for a better start costs next to nothing
MOMENT = 0.2  # seconds by which a time limit may be passed for the sake of a better start


class CoreDriver:
    """`iterations` and `limit` also count what is tried before its `attempt`."""

    def __init__(self, prover: Prover, norm: LpNorm, max_iter: float, deadline: float) -> None:
        self.prover, self.instance, self.norm = prover, prover.instance, norm
        self.tol, self.max_iter, self.deadline = prover.tol, max_iter, deadline
        self.bounds = BestBounds(prover)
        self.iterations = 0
        self.limit: Limit | None = None
        self.proof: Array | None = None
        # A free unknown of a fit has no reason to end at 0.
        self.vanishing = self.instance.rows.signed if self.instance.is_fit else True
        self.may_be_infeasible = self.instance.rows.has_rows
        self.may_fit_exactly = self.instance.is_fit and bool(self.instance.constraints)

    @property
    def is_settled(self) -> bool:
        return self.proof is not None or self.bounds.closes()

    def is_at_a_limit(self) -> bool:
        """If so, `limit` now says which."""
        if self.iterations >= self.max_iter:
            self.limit = Limit.ITERATIONS
        elif time.monotonic() > self.deadline:
            self.limit = Limit.TIME
        return self.limit is not None

    def attempt(self, earlier: BestBounds | None = None) -> Attempt:
        """`earlier` has another method's bounds, which stand if the core ends with no better ones."""
        instance, bounds = self.instance, self.bounds
        self.start()
        untried, last_gap = plans(instance, self.norm, bounds), math.inf
        while not (self.is_settled or self.limit) and (plan := next(untried, None)):
            self.follow(plan)
            if self.is_settled or self.limit:
                break
            self.seek_proof()
            self.seek_exact_fit()
            if not self.is_settled and self.instance.rows.has_rows:
                bounds.offer_moved_inside()
            upper, lower = bounds.best()
            if upper and relative_gap(instance, upper.value, lower.value, upper.vector) == 0:
                # What is left is rounding, but a plan from a nearer origin may still mend x.
                if not upper.value - lower.value < last_gap / 2:
                    break
                last_gap = upper.value - lower.value
        if not (self.is_settled or self.limit) and self.instance.rows.has_rows:
            self.proof = infeasibility_proof(instance, narrow=True)
        if self.proof is not None:
            return Attempt(None, self.proof, iterations=self.iterations)
        if earlier and not self.is_settled:
            bounds.adopt(earlier)
        upper, lower = bounds.best()
        rows = instance.rows
        xi = rows.slack(lower.vector) if not instance.is_fit and any_true(rows.signed) else None
        return Attempt(upper and upper.vector, lower.vector, xi, self.iterations, limit=self.limit)

    def start(self) -> None:
        """Offer what needs no iterations."""
        instance, offer = self.instance, self.bounds.offer
        (m, n), p = instance.A.shape, self.norm.p
        if instance.constraints:
            offer(np.zeros(n), np.zeros(len(instance.rows.k)), Repair.NONE)
            if instance.rows.K.size <= SMALL:
                self.seek_exact_fit()
        elif instance.is_fit and self.has_time_for_nnls:
            offer(
                *Cone(instance.A, instance.gram if is_tall(instance.A, TALL) else None).nnls(instance.b),
                Repair.NONE,
            )
        elif instance.is_fit or largest_of(instance.b) <= 0:
            offer(np.zeros(n), np.zeros(m), Repair.NONE)
        elif instance.rows.inequalities[0] and p == 2 and m * n <= SMALL:
            offer(*shortest_feasible(instance.A, instance.b, power_of_two(instance.row_sizes)), Repair.QUICK)

    @property
    def has_time_for_nnls(self) -> bool:
        """It cannot be interrupted, and on a large square matrix it takes as long as many iterations."""
        shape = self.instance.A.shape
        return max(shape) * min(shape) ** 2 / NNLS_SPEED <= max(self.deadline - time.monotonic(), MOMENT)

    def follow(self, plan: Plan) -> None:
        """Run the core. A small problem can afford to go on until x has stopped moving, too."""
        refines_x = isinstance(plan.system, WholeLU) and self.tol <= tolerances.FAST_GAP
        unjudged: list[InteriorPoint] = []
        least_gap, last_gain = math.inf, 0
        for steps, point in enumerate(
            iterates(plan.scaled.program, plan.system, plan.proximal_weight, plan.separate_steps)
        ):
            if not self.is_at_a_limit() and point.diverging:
                self.seek_proof()
                self.seek_exact_fit()

            if point.gap_ahead > self.tol:
                unjudged = [min([*unjudged[-1:], point], key=lambda point: point.gap)]
            elif (estimate := _Estimate.at(point, plan, self.vanishing)).is_moving and refines_x:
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
        if self.limit is Limit.TIME and not self.has_time_for_nnls:  # nor then for repairs
            for point in unjudged[-1:]:
                self.bounds.offer(*plan.scaled.read(point.v), Repair.NONE)
            return
        while unjudged and not self.is_settled:
            self.judge(_Estimate.at(unjudged.pop(), plan, self.vanishing), thoroughly=True)

    def judge(self, estimate: "_Estimate", thoroughly: bool) -> None:
        """Offer the end of the Newton step, with its exact zeros; if need be, the iterate itself too."""
        x, y, next_y, sparse_x, sparse_y = estimate
        self.bounds.offer(sparse_x, np.where(self.instance.rows.inequalities, sparse_y, next_y), Repair.QUICK)
        if thoroughly and self.bounds.x is None:
            self.seek_proof()
        for offer in ((sparse_x, sparse_y, Repair.THOROUGH), (x, y, Repair.NONE), (x, y, Repair.VIOLATIONS)):
            if thoroughly and not self.is_settled:
                self.bounds.offer(*offer)

    def seek_exact_fit(self) -> None:
        """With an optimum of 0 the core cannot end. Without other constraints the start has found that."""
        if self.may_fit_exactly and not self.is_settled and self.has_time_for_nnls:
            self.may_fit_exactly = False
            self.bounds.offer(exact_fit(self.instance), np.zeros(len(self.instance.rows.k)), Repair.NONE)

    def seek_proof(self) -> None:
        if self.may_be_infeasible and self.has_time_for_nnls:
            self.may_be_infeasible = False
            self.proof = infeasibility_proof(self.instance)


class _Estimate(NamedTuple):
    """x and y at an iterate, and after the Newton step from it, where vanishing entries are set to 0."""

    x: Array
    y: Array
    next_y: Array
    sparse_x: Array
    sparse_y: Array

    @classmethod
    def at(cls, point: InteriorPoint, plan: Plan, vanishing: Mask | bool) -> "_Estimate":
        (x, y), (next_x, next_y) = plan.scaled.read(point.v), plan.scaled.read(point.ahead)
        sparse_x = np.where((next_x / x < tolerances.VANISHING) & vanishing, 0.0, next_x)
        return cls(x, y, next_y, sparse_x, np.where(next_y / y < tolerances.VANISHING, 0.0, next_y))

    @property
    def is_moving(self) -> bool:
        moves = np.abs(self.sparse_x - self.x) * (self.sparse_x != 0)
        return bool(largest_of(moves) > tolerances.X_AT_REST * largest_of(np.abs(self.sparse_x)))
