"""The public functions: validate, dispatch to a method, and certify what it found."""

import math
from dataclasses import asdict
from typing import Any, TypedDict, Unpack

from leastdist.arrays import as_count, as_number, as_system, as_vector
from leastdist.certificate import Instance
from leastdist.errors import InputError
from leastdist.norms import LpNorm, smooth_lp_norm
from leastdist.problem import (
    Kind,
    Problem,
    Settings,
    as_kind,
    as_problem_norm,
    as_step_fraction,
    as_tolerance,
)
from leastdist.solution import Solution, certify
from leastdist.solvers import driver as fast
from leastdist.thesis import driver
from leastdist.thesis.ascent import AscentRule, StepFraction
from leastdist.verdict import Verdict

METHODS = ("auto", "thesis")
FAST_TOL = 1e-9


class Options(TypedDict, total=False):
    method: str
    tol: float | None
    max_iter: int | None
    step_fraction: StepFraction
    newton: bool
    time_limit: float | None
    progress: driver.Progress | None


def least_error(A: Any, b: Any, p: Any, **options: Unpack[Options]) -> Solution:
    """Problem 1: minimise ‖b − Ax‖_p over x ≥ 0.

    method: "auto", the fast solver for 1 ≤ p ≤ ∞, or "thesis", which records its history.
    tol: the relative gap at which to stop; 1e-9, or 1e-6 for the thesis method.
    max_iter, time_limit: iterations and seconds after which to stop with the bounds reached.
    step_fraction, newton: the thesis method's λ (a number or a function of k), and Newton steps for α.
    progress: called with each record of the thesis method; returning True stops the run.

    p may also be a norm object, which the thesis method solves.
    """
    return solve(Kind.LEAST_ERROR, A, b, p, **options)


def least_norm(A: Any, b: Any, p: Any, **options: Unpack[Options]) -> Solution:
    """Problem 2: minimise ‖x‖_p with Ax = b and x ≥ 0. The options are those of `least_error`."""
    return solve(Kind.LEAST_NORM, A, b, p, **options)


def least_distance(A: Any, b: Any, p: Any, **options: Unpack[Options]) -> Solution:
    """Problem 3: minimise ‖x‖_p with Ax ≥ b. The options are those of `least_error`; p is a number."""
    return solve(Kind.LEAST_DISTANCE, A, b, p, **options)


def check(
    problem: int | str,
    A: Any,
    b: Any,
    p: Any,
    x: Any = None,
    y: Any = None,
    *,
    xi: Any = None,
    tol: float = FAST_TOL,
) -> Verdict:
    """What anyone's x and y prove about Problem 1, 2 or 3. With y alone, whether it proves infeasibility."""
    instance = _instance(as_kind(problem), A, b, p)
    m, n = instance.A.shape
    if x is None and y is None:
        raise InputError("Give x, y or both.")
    vectors = []
    for name, given, size in (("x", x, n), ("y", y, m), ("xi", xi, n)):
        vector = None if given is None else as_vector(given, name)
        if vector is not None and len(vector) != size:
            raise InputError(f"A is {m} × {n}, so {name} needs {size} entries, not {len(vector)}.")
        vectors.append(vector)
    return instance.verdict(vectors[0], vectors[1], vectors[2], as_tolerance(tol))


def solve(
    kind: Kind,
    A: Any,
    b: Any,
    p: Any,
    *,
    method: str = "auto",
    tol: float | None = None,
    max_iter: int | None = None,
    step_fraction: StepFraction = Settings.step_fraction,
    newton: bool = Settings.newton,
    time_limit: float | None = None,
    progress: driver.Progress | None = None,
) -> Solution:
    if method not in METHODS:
        raise InputError(f'method must be "auto" or "thesis", not {method!r:.40}.')
    instance = _instance(kind, A, b, p)
    seconds = math.inf if time_limit is None else as_number(time_limit, "time_limit")
    if not seconds >= 0:
        raise InputError(f"time_limit must be 0 or more seconds, not {seconds:g}.")
    if not callable(step_fraction):
        step_fraction = as_step_fraction(step_fraction)

    if max_iter is not None:
        max_iter = as_count(max_iter, "The iteration limit")

    if method == "auto" and isinstance(instance.norm, LpNorm):
        tol = as_tolerance(FAST_TOL if tol is None else tol)
        attempt = fast.run(instance, instance.norm, tol, math.inf if max_iter is None else max_iter, seconds)
        return certify(instance, attempt, tol, "auto")

    if isinstance(instance.norm, LpNorm):
        smooth_lp_norm(instance.norm.p)
    tol = as_tolerance(Settings.tol if tol is None else tol)
    max_iter = Settings.max_iter if max_iter is None else max_iter
    attempt = driver.run(instance, AscentRule(step_fraction, newton), tol, max_iter, seconds, progress)
    return certify(instance, attempt, tol, "thesis")


def solve_problem(problem: Problem, kind: Kind, **options: Unpack[Options]) -> Solution:
    """Solve a stored problem. Its settings belong to the thesis method; options override them."""
    by_thesis = options.get("method") == "thesis" or problem.norm_choice is not None
    settings = asdict(problem.settings) if by_thesis else {}
    return solve(kind, problem.A, problem.b, problem.norm(kind), **{**settings, **options})


def _instance(kind: Kind, A: Any, b: Any, p: Any) -> Instance:
    A, b = as_system(A, b)
    return Instance(kind, A, b, as_problem_norm(p, kind, A))
