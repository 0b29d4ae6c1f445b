"""Problem 1 in the space of b: the cone, and the ball that grows towards it. Algorithm 3.1 lifts into it."""

from dataclasses import replace

import numpy as np

from leastdist.io.notation import number
from leastdist.model.instance import Instance
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.pictures.geometry.allowed import cone_of
from leastdist.pictures.geometry.balls import circle
from leastdist.pictures.geometry.polytopes import cone_normals, perpendicular, unit_rows
from leastdist.pictures.marks import (
    Handle,
    Mark,
    Panel,
    Phase,
    Track,
    drag_step,
    reach_of,
    segments,
)
from leastdist.pictures.run import Run
from leastdist.pictures.scenes import shared_marks
from leastdist.pictures.symbols import LEAST_ERROR, Symbols

MAX_ARROWS = 8


def can_draw(instance: Instance) -> bool:
    m, n = instance.A.shape
    is_cone = not instance.constraints or instance.constraints.is_cone
    return is_cone and ((m == 2 and n <= 300) or (m == 3 and n <= 14))


def cone_panel(run: Run, s: Symbols = LEAST_ERROR, xs: Array | None = None) -> Panel:
    """`xs` are kept in view."""
    A, b = run.instance.A, run.instance.b
    m, n = A.shape
    apex, spanning = cone_of(run.instance)
    own = s.A == LEAST_ERROR.A
    ball = shared_marks.unit_ball(run.instance.norm, m, -run["g_prime"][-1] if run.iterates else None)
    radius = shared_marks.largest_radius(run) if own or run.has_steps else 0.0
    units = _column_units(A, b) if own else np.abs(A).max(axis=0).clip(tolerances.TINY) / 1.2
    tips = (A / units).T[:MAX_ARROWS]
    path = 0 * b if xs is None else xs @ A.T
    window = shared_marks.window_showing(0 * b, b, apex, tips, path, b + radius * ball, margin=0.09)
    touching = run["a"][-1] if run.iterates else b if run.best_x is None else A @ run.best_x
    camera = shared_marks.telling_camera(touching - b, np.vstack([0 * b, tips])) if m == 3 else None

    normals = cone_normals(spanning)
    name = "cone" if len(normals) else "the cone is the whole " + ("plane" if m == 2 else "space")
    marks = shared_marks.convex_set(normals, normals @ apex, window, name)
    marks += _free_lines(run.instance, apex, window)
    marks += _run_marks(run, s, ball, window, apex) if run.iterates else []
    for j, tip in enumerate(tips):
        rescaled = f" × {number(1 / units[j])}" if own and units[j] != 1 else ""
        marks.append(Mark("arrow", "cone", segments(0 * b, tip), f"${s.A}_{j + 1}${rescaled}"))
    marks.append(Mark("point", "data", b, f"${s.b}$"))
    if run.best_x is not None:
        marks += shared_marks.optimum(run, A @ run.best_x, ball, b)

    story = (
        f"A ball around ${s.b}$ grows towards the cone, "
        f"and a {'line' if m == 2 else 'plane'} through its apex separates the two."
    )
    handles = []
    if own and m == 2:
        step = drag_step(window)
        handles = [Handle("b", "b", b, step)]
        handles += [
            Handle(f"column {j}", f"column {j + 1}", t, step, "cone", units[j]) for j, t in enumerate(tips)
        ]
    return Panel(
        key="cone",
        title="Cone and ball" if own else "Lifted cone",
        description=(
            f"The cone of the {n} columns of ${s.A}$, and the point ${s.b}$. " + (story if xs is None else "")
        ),
        window=window,
        marks=marks,
        handles=handles,
        zoom=shared_marks.zoom_on(run["a"], run["a"] - run["r"], window) if run.iterates else None,
        camera=camera,
        axis_names=("row 1", "row 2", "row 3") if m == 3 else (),
    )


def _free_lines(instance: Instance, apex: Array, window: Array) -> list[Mark]:
    """A free unknown puts the whole line of its column into the cone."""
    free = np.flatnonzero(np.isinf(instance.bounds).all(axis=0) & instance.A.any(axis=0))[:MAX_ARROWS]
    reach = reach_of(window) * (shared_marks.FAR if len(apex) == 2 else 0.75)
    return [
        Mark("line", "cone", segments(apex - reach * along, apex + reach * along), f"$x_{j + 1}$ is free")
        for j, along in zip(free, unit_rows(instance.A.T[free]), strict=True)
    ]


def _run_marks(run: Run, s: Symbols, ball: Array, window: Array, apex: Array) -> list[Mark]:
    b = run.instance.b
    # The lifted radii bound the inner problem, so they must not pass for Problem 3's own bounds.
    lower, upper = ("lower bound", "upper bound") if s.A == LEAST_ERROR.A else (f"radius ${s.beta}$", "")
    inner_ball = Mark("ball", "dual", ball, lower, b, Track(run["lower_bound"]), bound="lower")
    separator = _separator(run["y"], run["a"], window, apex)
    candidate = _separator(
        np.where(np.isnan(run["gamma"])[:, None], np.nan, run["r"]), run["a"], window, apex
    )
    point = "· − Al" if apex.any() else "·"
    tried = (Phase.SHORTCUT,)
    return [
        replace(shared_marks.outer_ball(run, ball, b), label=upper),
        *shared_marks.turning(inner_ball, "new lower bound" if upper else "new radius"),
        *shared_marks.turning(
            replace(separator, label=f"$({s.g}_k, {point}) = 0$"), f"$({s.g}_[k+1], {point}) = 0$"
        ),
        replace(
            candidate, role="correction", label=f"$(r_k, {point}) = 0$", dashed=True, shown=tried, lit=tried
        ),
        *shared_marks.projection(run, run["a"] - run["r"], "$a_k$", "$r_k$", f"${s.A}{s.x}_k$"),
    ]


def _separator(normals: Array, touching: Array, window: Array, apex: Array) -> Mark:
    """For each iteration, the line through the apex with this normal, or a patch of that plane."""
    normals, reach = unit_rows(normals), reach_of(window)
    if normals.shape[1] == 2:
        along = shared_marks.FAR * reach * perpendicular(normals)
        return Mark("line", "dual", Track(segments(apex - along, apex + along)))
    across = np.eye(3)[np.abs(np.nan_to_num(normals[0])).argmin()]
    first = unit_rows(np.cross(normals, across))
    basis = np.stack([first, np.cross(normals, first)], axis=1)
    centres = touching - ((touching - apex) * normals).sum(axis=1, keepdims=True) * normals
    return Mark("region", "dual", Track(centres[:, None] + reach / 3.5 * circle(4) @ basis))


def _column_units(A: Array, b: Array) -> Array:
    """1, or the power of ten that brings a column into the same picture as b."""
    sizes = np.abs(A).max(axis=0)
    reference = np.abs(b).max() or sizes.max() or 1.0
    powers = np.log10(np.where(sizes > 0, sizes, reference)) - np.log10(reference)
    return np.where((powers < -2) | (powers > 1.5), 10.0 ** np.ceil(powers).clip(-300, 300), 1.0)
