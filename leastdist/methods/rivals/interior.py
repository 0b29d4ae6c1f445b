"""The fast solver's interior-point core, one iterate at a time."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from leastdist.methods.interior.plans import steady_plan
from leastdist.methods.interior.predictor_corrector import STEPS, iterates
from leastdist.methods.method import PLAIN_NORMS, Method, Step
from leastdist.methods.task import Task
from leastdist.model.norms import lp_norm
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.numerics.repair import repaired


def steps(problem: Task) -> Iterator[Step]:
    if (x := _answer_of_value_zero(problem)) is not None:
        yield x, None, {}
        return

    plan = steady_plan(problem.instance, lp_norm(problem.p))
    for point in islice(iterates(plan.scaled.program, plan.system, 0.0, False, to_watch=True), STEPS):
        problem.spend(solves=1, products=6)
        x, y = plan.scaled.read(point.v)
        if problem.kind is Kind.LEAST_ERROR:
            y = problem.cone.nnls(y).r  # the nearest y with Aᵀy ≤ 0
        elif problem.kind is Kind.LEAST_NORM:
            x = _on_the_equations(problem.A, problem.b, x)
        yield x, y, {"aim": plan.scaled.read(point.ahead)[0], "mu": point.gap}


def _answer_of_value_zero(problem: Task) -> Array | None:
    """No path inside the set would ever close a gap that is measured against 0."""
    if problem.kind is Kind.LEAST_ERROR:
        x, r = problem.cone.nnls(problem.b)
        return None if r.any() else x
    demands = problem.b != 0 if problem.kind is Kind.LEAST_NORM else problem.b > 0
    return None if demands.any() else np.zeros(len(problem.A.T))


def _on_the_equations(A: Array, b: Array, x: Array) -> Array:
    """The iterates meet Ax = b only in the limit. The least relative changes often meet it at once."""
    mended = repaired(A, b, x, np.ones(len(b), bool))
    return mended if (np.abs(b - A @ mended) <= tolerances.SLACK * (np.abs(A) @ mended)).all() else x


METHOD = Method(
    "interior", "the interior-point method", steps, tuple(Kind), PLAIN_NORMS, ("aim",), patience=20
)
