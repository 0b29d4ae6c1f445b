"""A problem's pictures with no method in them, each with the rule by which an x is placed in it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from leastdist.numerics.arrays import Array
from leastdist.pictures.geometry.allowed import between
from leastdist.pictures.geometry.balls import lengths
from leastdist.pictures.marks import Panel, window_around
from leastdist.pictures.run import Run
from leastdist.pictures.scenes import cone, feasible, larger, shared_marks


class Backdrop(NamedTuple):
    """`place` takes x's, one to a row. In a line fit each becomes the two ends of a line, and else a point.

    `space` says what the axes are: those of b or of x, a view of x that distorts its balls, or the data's.
    """

    panel: Panel
    place: Callable[[Array], Array]
    space: Literal["b", "x", "view of x", "fit"]


def backdrops(run: Run, xs: Array) -> list[Backdrop]:
    """The most telling first, with these x's in view. The run must not be the thesis method's."""
    instance, s = run.instance, run.symbols
    A, xs = instance.A, _worth_showing(run, xs)
    found = []
    if instance.is_fit:
        if cone.can_draw(instance):
            found.append(Backdrop(cone.cone_panel(run, s, xs), lambda x: x @ A.T, "b"))
        if contours := larger.contour_backdrop(run, xs):
            found.append(Backdrop(contours, lambda x: x, "view of x"))
        if fit := larger.line_fit_panel(run):
            found.append(Backdrop(fit, lambda x: larger.fitted_lines(A, x), "fit"))
    else:
        if feasible.can_draw(instance):
            found.append(Backdrop(feasible.feasible_panel(run, xs), lambda x: x, "x"))
        if section := larger.section_backdrop(run, xs):
            found.append(Backdrop(*section, "view of x"))
    if not found and len(A.T) > 1 and len(xs):
        found.append(_two_unknowns(run, xs))
    return [one._replace(panel=replace(one.panel, handles=())) if run.within else one for one in found]


def _worth_showing(run: Run, xs: Array) -> Array:
    instance = run.instance
    with np.errstate(all="ignore"):
        values = lengths(instance.norm, instance.b - xs @ instance.A.T if instance.is_fit else xs)
    furthest = shared_marks.FURTHEST * max(instance.length_of_b * instance.is_fit, run.radius)
    return xs[values <= furthest] if furthest else xs[np.isfinite(values)][-1:]


def _two_unknowns(run: Run, xs: Array) -> Backdrop:
    """Where there are too many: the two whose changes move Ax most."""
    moves = np.ptp(xs, axis=0) * np.abs(run.instance.A).max(axis=0)
    pair = np.sort(np.argsort(-moves, kind="stable")[:2])
    best = np.zeros((0, 2)) if run.best_x is None else run.best_x[pair]
    window, x = window_around(xs[:, pair], best, margin=0.15), run.symbols.x
    N, h = between(*(side[pair] for side in run.instance.bounds))
    name = shared_marks.allowed_label(run.instance, "bounds", x)
    marks = shared_marks.convex_set(N, h, window, name) if len(h) else []
    panel = Panel(
        "unknowns",
        f"Two of the {len(xs.T):,} unknowns",
        f"The path of ${x}$, seen in the two unknowns that change most.",
        window,
        marks + (shared_marks.optimum(run, best) if len(best) else []),
        equal_axes=False,
        axis_names=tuple(f"${x}_[{j + 1}]$" for j in pair),
    )
    return Backdrop(panel, lambda x: x[..., pair], "view of x")
