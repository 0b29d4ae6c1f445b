"""From what a method found to the status that it earns."""

import math
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from leastdist.methods.history import Iterate
from leastdist.model.instance import Instance
from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.proof.certificate import TRUSTED, judge, within_dual_ball
from leastdist.proof.verdict import Verdict


class Status(StrEnum):
    OPTIMAL = "optimal"
    INFEASIBLE = "infeasible"
    ITERATION_LIMIT = "iteration_limit"
    STALLED = "stalled"


class Limit(StrEnum):
    """What cut a run short."""

    ITERATIONS = "iteration limit"
    TIME = "time limit"
    CALLER = "caller's request"


@dataclass(frozen=True, eq=False)
class Attempt:
    """What a method found, still unchecked. With no x, y is offered as proof of infeasibility."""

    x: Array | None
    y: Array
    xi: Array | None = None
    iterations: int = 0
    history: tuple[Iterate, ...] = ()
    limit: Limit | None = None


@dataclass(frozen=True, eq=False)
class CertifiedSolution:
    """The data of a `leastdist.Solution`. What shows a solution takes this, and so can lie beneath it."""

    status: Status
    x: Array | None
    y: Array
    xi: Array | None
    value: float
    lower_bound: float
    gap: float
    iterations: int
    method: str
    message: str
    history: tuple[Iterate, ...] = field(repr=False)
    certificate: Verdict = field(repr=False)
    _instance: Instance = field(repr=False)


def instance_of(solution: CertifiedSolution) -> Instance:
    return solution._instance


def certify(instance: Instance, attempt: Attempt, tol: float, method: str) -> CertifiedSolution:
    """The only maker of solutions: the status follows from x and y, whatever the method believes."""
    x, y, xi = attempt.x, attempt.y, attempt.xi
    verdict = judge(instance, x, y, xi, tol)
    if (crossing := verdict.lower_bound - verdict.value) > 0:
        # A shorter y is still feasible. If that proves nothing, the gap should show the doubt.
        for _ in range(2):
            rounding = tolerances.SUM_NOISE * float(np.abs(instance.b) @ np.abs(y))
            y, xi = within_dual_ball(instance, y, xi, max(0, 1 - (crossing + rounding) / verdict.lower_bound))
            verdict = judge(instance, x, y, xi, tol)
            if verdict.optimal or not verdict.lower_bound > 0:
                break
    if not (verdict.infeasible or 0 < verdict.lower_bound <= verdict.value) and y.any():
        # y = 0 is always feasible, so the bounds stay valid.
        y, xi = np.zeros_like(y), None if xi is None else np.zeros_like(xi)
        verdict = judge(instance, x, y, xi, tol)
    if verdict.infeasible:
        status, x, xi = Status.INFEASIBLE, None, None
    elif verdict.optimal:
        status = Status.OPTIMAL
    else:
        status = Status.ITERATION_LIMIT if attempt.limit else Status.STALLED
    return CertifiedSolution(
        status=status,
        x=x,
        y=y,
        xi=xi,
        value=verdict.value,
        lower_bound=verdict.lower_bound,
        gap=verdict.gap,
        iterations=attempt.iterations,
        method=method,
        message=_in_words(instance, verdict, attempt.limit),
        history=attempt.history,
        certificate=verdict,
        _instance=instance,
    )


def _in_words(instance: Instance, verdict: Verdict, limit: Limit | None) -> str:
    if verdict.infeasible and instance.kind is Kind.LEAST_NORM:
        return (
            "No x ≥ 0 solves Ax = b. Adding up the equations with the weights y gives one with no positive "
            "coefficient on the left and a positive number on the right."
        )
    if verdict.infeasible:
        return (
            "No x satisfies Ax ≥ b. Adding up the constraints with the weights y gives 0 on the left "
            "and a positive number on the right."
        )
    if verdict.optimal:
        return _optimal_in_words(instance, verdict)
    why = f"Stopped at the {limit}." if limit else "Stalled: double precision cannot narrow the gap further."
    if verdict.findings[-1].condition == TRUSTED:
        return f"{why} The value is {verdict.value:.10g}, but {verdict.findings[-1].detail}."
    if verdict.value == math.inf:
        return f"{why} No feasible x was found, and no proof that there is none."
    return (
        f"{why} The optimum lies between {verdict.lower_bound:.10g} and {verdict.value:.10g}, "
        f"a gap of {verdict.gap:.2g}."
    )


def _optimal_in_words(instance: Instance, verdict: Verdict) -> str:
    if not instance.b.any():
        return "b = 0, so x = 0 is the answer."
    if verdict.lower_bound <= 0 and instance.kind is Kind.LEAST_ERROR:
        return "b lies in the cone of A's columns: Ax = b has a solution x ≥ 0, so the least error is 0."
    if verdict.value == 0:
        return "b ≤ 0, so x = 0 satisfies every constraint, and nothing is shorter."
    return (
        f"x is feasible and has the value {verdict.value:.10g}; "
        f"y proves that no x does better than {verdict.lower_bound:.10g}."
    )
