"""Runs the fast method: scales the problem, tries the quick ways first, and stops on the certificate alone."""

import math
import time
from collections.abc import Iterator

import numpy as np

from leastdist.arrays import Array, power_of_two
from leastdist.certificate import Instance
from leastdist.euclidean import Cone
from leastdist.infeasibility import infeasibility_proof
from leastdist.norms import LpNorm
from leastdist.problem import Kind
from leastdist.solution import Attempt, Limit
from leastdist.solvers.bounds import Bounds
from leastdist.solvers.interior_point import Point, iterates
from leastdist.solvers.newton import NewtonSystem, ShortCholesky, ShortQR, WholeLU
from leastdist.solvers.program import Program, formulate

SMALL = 70  # the order up to which LU on the whole Newton system is quickest
STEPS = 80  # of one run of the core
VANISHING = 0.7  # an entry that a Newton step shrinks below this share is on its way to 0


def run(problem: Instance, norm: LpNorm, tol: float, max_iter: float, time_limit: float) -> Attempt:
    # Overflow in a diverging run is harmless, because every point is checked before it counts.
    with np.errstate(all="ignore"):
        return _Run(problem, norm, tol, max_iter, time.monotonic() + time_limit).attempt()


class _Run:
    def __init__(self, problem: Instance, norm: LpNorm, tol: float, max_iter: float, deadline: float) -> None:
        self.problem, self.norm, self.max_iter, self.deadline = problem, norm, max_iter, deadline
        self.goal = 0.5 * tol
        self.bounds = Bounds(problem)
        self.iterations = 0
        self.limit: Limit | None = None
        self.proof: Array | None = None
        self.may_be_infeasible = problem.kind is not Kind.LEAST_ERROR

    @property
    def is_over(self) -> bool:
        return self.bounds.gap <= self.goal or self.proof is not None or self.limit is not None

    def attempt(self) -> Attempt:
        problem, bounds = self.problem, self.bounds
        if problem.kind is Kind.LEAST_ERROR:
            bounds.offer(*Cone(problem.A).nnls(problem.b), repair=self.norm.p == 2)
        elif (problem.b <= 0).all() if problem.kind is Kind.LEAST_DISTANCE else not problem.b.any():
            bounds.offer(np.zeros(len(problem.A.T)), bounds.y, repair=False)
        if not self.is_over:
            scaled = Scaled(problem, self.norm)
            for system in _systems(scaled.program):
                self.follow(scaled, system)
                if not self.is_over:
                    self.seek_proof()
                if self.is_over:
                    break
        if self.proof is not None:
            return Attempt(None, self.proof, iterations=self.iterations)
        x, y = bounds.best(2 * self.goal)
        xi = np.maximum(-(y @ problem.A), 0) if problem.kind is Kind.LEAST_NORM else None
        return Attempt(x, y, xi, self.iterations, limit=self.limit)

    def follow(self, scaled: "Scaled", system: NewtonSystem) -> None:
        for steps, point in enumerate(iterates(scaled.program, system)):
            if self.iterations >= self.max_iter:
                self.limit = Limit.ITERATIONS
            elif time.monotonic() > self.deadline:
                self.limit = Limit.TIME
            last = self.limit is not None or steps == STEPS or point.gap < 1e-8 * min(self.goal, 1e-9)
            if point.diverging:
                self.seek_proof()
            if point.gap < 1e3 * self.goal or last:
                self.judge(scaled, point, last or point.gap < 1e-2 * self.goal)
            if last or self.is_over:
                return
            self.iterations += 1

    def judge(self, scaled: "Scaled", point: Point, thoroughly: bool) -> None:
        x, y = scaled.read(point.v)
        next_x, next_y = scaled.read(point.v + point.step)
        sparse_x, sparse_y = (
            np.where(next_x / x > VANISHING, next_x, 0.0),
            np.where(next_y / y > VANISHING, next_y, 0.0),
        )
        self.bounds.offer(sparse_x, sparse_y if self.problem.kind is Kind.LEAST_DISTANCE else next_y)
        if thoroughly and not self.is_over:
            self.bounds.offer(sparse_x, sparse_y)
        if thoroughly and not self.is_over:
            self.bounds.offer(x, y, repair=self.problem.kind is Kind.LEAST_NORM)

    def seek_proof(self) -> None:
        if self.may_be_infeasible:
            self.may_be_infeasible = False
            self.proof = infeasibility_proof(self.problem)


class Scaled:
    """A problem's program, with rows, columns and b brought near 1 by powers of two."""

    def __init__(self, problem: Instance, norm: LpNorm) -> None:
        self._rows, columns = problem.units
        A, b = problem.A / columns, problem.b / self._rows
        weights: Array | float = 1.0
        if problem.kind is not Kind.LEAST_ERROR:
            A /= self._rows[:, None]
            weights = math.exp(np.log(columns).mean()) / columns
        unit = float(power_of_two(np.abs(b).max()))
        self._x_units = unit / columns
        self.program = formulate(problem.kind, A, b / unit, norm, weights)

    def read(self, v: Array) -> tuple[Array, Array]:
        program = self.program
        x, y = program.read(program.net(v[: len(program.entry)]), v[len(program.entry) :])
        return x * self._x_units, y / self._rows


def _systems(program: Program) -> Iterator[NewtonSystem]:
    is_small = len(program.entry) + len(program.d) <= SMALL
    yield (WholeLU if is_small else ShortCholesky)(program, 1e-14)
    yield ShortQR(program, 1e-18)
