"""A run told step by step. The words are templates, and the numbers that fill them are the run's own."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from leastdist.arrays import Array
from leastdist.certificate import SLACK
from leastdist.geometry.balls import lengths
from leastdist.problem import Kind
from leastdist.scenes.run import Run
from leastdist.teaching import listings, stages
from leastdist.teaching.listings import Line
from leastdist.teaching.stages import Stage

ROUNDING = 1e-14


@dataclass(frozen=True, eq=False)
class Script:
    """`steps` pairs each numbered step of the run with its iteration k; `numbers[slot][k]` fills a slot."""

    title: str
    listing: list[Line]
    steps: list[tuple[int, Stage]]
    numbers: dict[str, Array]


def script_of(run: Run, tol: float) -> Script:
    kind = run.instance.kind
    fractions = run["fraction"] if run.iterates else np.array([])
    halving = bool((fractions[np.isfinite(fractions)] == 0.5).all())
    title, listing = {
        Kind.LEAST_ERROR: ("Algorithm 1.1" if halving else "Algorithm 1.2", listings.least_error),
        Kind.LEAST_NORM: ("Algorithms 2.1 and 2.2", listings.least_norm),
        Kind.LEAST_DISTANCE: ("Algorithm 3.1", listings.least_distance),
    }[kind]
    steps = (
        list(_steps(run, halving))
        if run.iterates
        else [(0, stage) for stage in stages.without_iterations(run)]
    )
    return Script(title, listing(halving), steps, _numbers(run, tol))


def _steps(run: Run, halving: bool) -> Iterator[tuple[int, Stage]]:
    kind = run.instance.kind
    opening, (project, go_on) = stages.opening(kind), stages.projection(kind)
    shortcut, search = stages.ascent(kind, halving)
    yield from ((0, stage) for stage in opening)
    for record in run.history:
        if record.ascent is None:
            rest = stages.ending(run)
        else:
            rest = [go_on, *(shortcut if record.ascent.shortcut else search)]
        yield from ((record.k, stage) for stage in (project, *rest))


def _numbers(run: Run, tol: float) -> dict[str, Array]:
    answer = run.solution
    once = {"eps": tol, "final value": answer.value, "final bound": answer.lower_bound, "final y": answer.y}
    numbers = {name: np.array([value], dtype=float) for name, value in once.items()}
    if answer.x is not None:
        numbers["final x"] = answer.x[None]
    if run.infeasible:
        A = run.instance.A
        numbers["proof"] = _without_noise(answer.y @ A, SLACK * np.abs(answer.y) @ np.abs(A))[None]
        numbers["proof b"] = np.array([answer.y @ run.instance.b])
    if not run.iterates:
        return numbers

    inner, k = run.inner, np.arange(len(run.history), dtype=float)
    with np.errstate(over="ignore"):
        squared = (run["r"] ** 2).sum(axis=1)
    numbers |= {
        name: run[name] for name in ("x", "value", "gap", "g", "a", "r", "gamma", "threshold", "mu", "alpha")
    }
    numbers |= {
        "k": k,
        "k+1": k + 1,
        "lambda": run["fraction"],
        "lower": run["lower_bound"],
        "beta": inner["lower_bound"],
        "next beta": _next(inner["lower_bound"]),
        "next g": _next(run["g"]),
        "next value": _next(run["value"]),
        "squared": squared,
        "trials": np.array(
            [len(t) if r.ascent and (t := r.ascent.trials) is not None else 0 for r in run.history], float
        ),
    }
    sizes = np.abs(run["a"]).max(axis=1, keepdims=True)
    for name, terms in (("a", sizes), ("r", sizes), ("gamma", run["threshold"]), ("gap", np.ones(1))):
        numbers[name] = _without_noise(numbers[name], ROUNDING * terms)
    if inner is not run:
        residual = inner.instance.b - inner["x"][-1:] @ inner.instance.A.T
        numbers |= {
            "u": inner["x"],
            "unit": run["b_unit"][:1],
            "residual": residual,
            "residual length": lengths(inner.instance.norm, residual),
        }
    return numbers


def _without_noise(values: Array, noise: Array) -> Array:
    """Rounding must not make a formula on the screen false, as in 10⁻¹⁴ ≤ 0."""
    return np.where(np.abs(values) <= noise, 0.0, values)


def _next(values: Array) -> Array:
    return np.concatenate([values[1:], values[-1:]])
