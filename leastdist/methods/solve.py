"""Check the options, run a method, and certify what it found."""

import math
from dataclasses import asdict
from typing import Any, TypedDict, Unpack

from leastdist.errors import InputError
from leastdist.methods.certified import CertifiedSolution
from leastdist.methods.interior import driver as fast
from leastdist.methods.thesis import driver
from leastdist.methods.thesis.ascent import AscentRule, StepFraction
from leastdist.model.instance import as_instance
from leastdist.model.norms import LpNorm, smooth_lp_norm
from leastdist.model.problem import (
    Kind,
    Problem,
    Settings,
    as_step_fraction,
    as_tolerance,
)
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import as_count, as_number

METHODS = ("auto", "thesis")


class Options(TypedDict, total=False):
    method: str
    tol: float | None
    max_iter: int | None
    step_fraction: StepFraction
    newton: bool
    time_limit: float | None
    progress: driver.Progress | None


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
) -> CertifiedSolution:
    if method not in METHODS:
        raise InputError(f'method must be "auto" or "thesis", not {method!r:.40}.')
    instance = as_instance(kind, A, b, p)
    seconds = math.inf if time_limit is None else as_number(time_limit, "time_limit")
    if not seconds >= 0:
        raise InputError(f"time_limit must be 0 or more seconds, not {seconds:g}.")
    if not callable(step_fraction):
        step_fraction = as_step_fraction(step_fraction)

    if max_iter is not None:
        max_iter = as_count(max_iter, "The iteration limit")

    if method == "auto" and isinstance(instance.norm, LpNorm):
        tol = as_tolerance(tolerances.FAST_GAP if tol is None else tol)
        return fast.run(instance, instance.norm, tol, math.inf if max_iter is None else max_iter, seconds)

    if isinstance(instance.norm, LpNorm):
        smooth_lp_norm(instance.norm.p)
    tol = as_tolerance(Settings.tol if tol is None else tol)
    max_iter = Settings.max_iter if max_iter is None else max_iter
    return driver.run(instance, AscentRule(step_fraction, newton), tol, max_iter, seconds, progress)


def solve_problem(problem: Problem, kind: Kind, **options: Unpack[Options]) -> CertifiedSolution:
    """Solve a stored problem. Its settings belong to the thesis method; options override them."""
    by_thesis = options.get("method") == "thesis" or problem.norm_choice is not None
    settings = asdict(problem.settings) if by_thesis else {}
    return solve(kind, problem.A, problem.b, problem.norm(kind), **{**settings, **options})
