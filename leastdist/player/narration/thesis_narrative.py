"""A run of the thesis method told step by step. The numbers that fill its words are the run's own."""

from collections.abc import Iterator

import numpy as np

from leastdist.model.problem import Kind
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.numerics.rounding import rounded_down, rounded_up
from leastdist.pictures.geometry.balls import lengths
from leastdist.pictures.noise import shown, without_noise
from leastdist.pictures.printed_proof import short_separators
from leastdist.pictures.run import Run
from leastdist.player.narration import listings, step_texts
from leastdist.player.narration.narrator import (
    BOUND_DIGITS,
    SHOWN_ENTRIES,
    Narrative,
    StepText,
    each_rounded,
    following,
)

CHECKED_ITERATIONS = 100


def narrate(run: Run, tol: float) -> Narrative:
    kind = run.instance.kind
    fractions = run["fraction"] if run.iterates else np.array([])
    halving = bool((fractions[np.isfinite(fractions)] == 0.5).all())
    title, listing = {
        Kind.LEAST_ERROR: (
            "Algorithm 1.1" if halving else "Algorithm 1.2",
            listings.least_error(halving, run.thesis_symbols),
        ),
        Kind.LEAST_NORM: ("Algorithms 2.1 and 2.2", listings.least_norm(halving)),
        Kind.LEAST_DISTANCE: ("Algorithm 3.1", listings.least_distance(halving)),
    }[kind]
    steps = (
        list(_steps(run, halving))
        if run.iterates
        else [(0, text) for text in step_texts.without_iterations(run)]
    )
    if run.refused and (run.instance.constraints or not run.refused.is_thesis):
        return Narrative(run.refused.heading, [], steps, {})
    return Narrative(title, listing, steps, _numbers(run, tol))


def _steps(run: Run, halving: bool) -> Iterator[tuple[int, StepText]]:
    shortcut, search = step_texts.ascent(run, halving)
    yield from ((0, text) for text in step_texts.opening(run))
    for record in run.history:
        project, go_on = step_texts.projection(run.instance.kind, record.gap)
        if record.ascent is None:
            rest = step_texts.ending(run)
        else:
            rest = [go_on, *(shortcut if record.ascent.shortcut else search)]
        yield from ((record.k, text) for text in (project, *rest))


def _numbers(run: Run, tol: float) -> dict[str, Array]:
    numbers = {"eps": np.array([tol], dtype=float)}
    if not run.iterates:
        return numbers

    inner, k = run.inner, np.arange(len(run.history), dtype=float)
    with np.errstate(over="ignore"):
        squared = (run["r"] ** 2).sum(axis=1)
    numbers |= {name: shown(run, name) for name in ("x", "gap", "a", "r")}
    numbers |= {name: run[name] for name in ("threshold", "mu", "alpha")}
    value, g = each_rounded(rounded_up, run["value"], BOUND_DIGITS), _dual_vectors(inner)
    beta = each_rounded(rounded_down, inner["lower_bound"], BOUND_DIGITS)
    numbers |= {
        "k": k,
        "k+1": k + 1,
        "lambda": run["fraction"],
        "lower": each_rounded(rounded_down, run["lower_bound"], BOUND_DIGITS),
        "beta": beta,
        "next beta": following(beta),
        "g": g,
        "next g": following(g),
        "value": value,
        "next value": following(value),
        "squared": squared,
        "trials": np.array(
            [len(t) if r.ascent and (t := r.ascent.trials) is not None else 0 for r in run.history], float
        ),
    }
    # Rounding must not make a formula on the screen false, as in 10⁻¹⁴ ≤ 0.
    numbers["gamma"] = without_noise(run["gamma"], tolerances.NOISE * run["threshold"])
    # So that "gap > ε" and "γ < threshold" stay strict.
    numbers["gap"] = each_rounded(rounded_up, numbers["gap"], 3)
    searched = numbers["gamma"] < numbers["threshold"]
    for name, outwards in (("gamma", rounded_down), ("threshold", rounded_up)):
        numbers[f"tested {name}"] = np.where(
            searched, each_rounded(outwards, numbers[name], 5), numbers[name]
        )
    del numbers["threshold"]
    if inner is not run:
        residual = inner.instance.b - inner["x"][-1:] @ inner.instance.A.T
        numbers |= {
            "u": shown(inner, "x"),
            "unit": run["b_unit"][:1],
            "residual": without_noise(residual, tolerances.NARRATED_NOISE),
            "residual length": lengths(inner.instance.norm, residual),
        }
    return numbers


def _dual_vectors(run: Run) -> Array:
    """With few digits. In the first iterations, a y that is shown whole still separates as it is shown."""
    g = shown(run, "g")
    short = np.array([[float(f"{entry:.4g}") for entry in row] for row in g[:, : SHOWN_ENTRIES + 1].tolist()])
    if run.instance.is_fit and not run.instance.constraints and g.shape[1] <= SHOWN_ENTRIES:
        checked = short_separators(run.instance, g[:CHECKED_ITERATIONS], 4)
        np.copyto(short[:CHECKED_ITERATIONS], checked, where=~np.isnan(checked))
    return short
