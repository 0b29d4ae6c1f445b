"""Marks that the pictures of all three problems share."""

from dataclasses import replace

import numpy as np

from leastdist.model.instance import Instance
from leastdist.model.norms import Norm
from leastdist.numerics.arrays import Array
from leastdist.pictures.geometry.balls import unit_circle, unit_rings
from leastdist.pictures.geometry.polytopes import faces, polygon, unit_rows
from leastdist.pictures.marks import (
    AFTER_TURN,
    BEFORE_TURN,
    Mark,
    Phase,
    Role,
    Track,
    reach_of,
    segments,
    since,
    window_around,
)
from leastdist.pictures.run import Run

MAX_ZOOM = 400
FURTHEST = 5  # an x whose value is this many times too large may leave the picture
FAR = 12  # unbounded sets are drawn this many windows out, so that no shape of panel shows their ends


def unit_ball(norm: Norm, dimension: int, fine_near: Array | None = None) -> Array:
    return unit_circle(norm, fine_near) if dimension == 2 else unit_rings(norm)


def convex_set(N: Array, h: Array, window: Array, label: str, role: Role = "cone") -> list[Mark]:
    """The set {v : Nv ≤ h}, in the plane or in space."""
    reach = reach_of(window)
    pieces = [polygon(N, h, FAR * reach)] if window.shape[1] == 2 else faces(N, h, 0.75 * reach)
    pieces = sorted((piece for piece in pieces if len(piece)), key=len, reverse=True)
    return [Mark("region", role, piece, "" if index else label) for index, piece in enumerate(pieces)]


def allowed_label(instance: Instance, otherwise: str = "feasible set", x: str = "x") -> str:
    if not instance.constraints:
        return f"${x} ≥ 0$"
    return (
        otherwise
        if len(instance.rows.k) > len(instance.b) or instance.rows.signed.any()
        else f"${x}$ is free"
    )


def turning(mark: Mark, next_label: str) -> list[Mark]:
    """A mark of the dual side: as it is until the turn, then its successor beside its own shadow."""
    return [
        replace(mark, label="", faint=True, dashed=True, shown=(Phase.TURN,)),
        replace(mark, shown=BEFORE_TURN, lit=(Phase.START,)),
        replace(mark, label=next_label, shown=AFTER_TURN, lit=(Phase.TURN,), ahead=True),
    ]


def projection(
    run: Run, nearest: Array, target_label: str, arrow_label: str, nearest_label: str
) -> list[Mark]:
    """Step 1: the point of the ball, the nearest point of the set, and the residual between them."""
    shown, lit = since(Phase.PROJECT), (Phase.PROJECT,)
    # r_k leaves the cone, whereas u_k points into the feasible set.
    ends = (run["a"], nearest) if run.history[0].xi is not None else (nearest, run["a"])
    return [
        Mark(
            "arrow", "correction", Track(segments(*ends)), arrow_label, shown=shown, lit=(*lit, Phase.GAMMA)
        ),
        Mark("point", "dual", Track(run["a"]), target_label, marker="square", shown=shown, lit=lit),
        Mark("point", "primal", Track(nearest), nearest_label, shown=shown, lit=(*lit, Phase.END)),
    ]


def outer_ball(run: Run, ball: Array, centre: Array | None = None) -> Mark:
    shown, radii = since(Phase.TEST), Track(run["value"])
    mark = Mark("ball", "primal", ball, "upper bound", centre, radii, dashed=True, bound="upper")
    return replace(mark, shown=shown, lit=(Phase.TEST,))


def largest_radius(run: Run) -> float:
    """That of the largest ball that is drawn at any step."""
    radii = run["value"] if run.has_steps else np.array([run.radius])
    # Another method may set out from very far away.
    largest = (
        FURTHEST * max(run.radius, run.instance.length_of_b * run.instance.is_fit) if run.has_path else np.inf
    )
    return float(radii[np.isfinite(radii) & (radii <= largest)].max(initial=run.radius * run.has_path))


def window_showing(*groups: Array, margin: float) -> Array:
    """A window around these points. In space they stay in it however the scene is turned."""
    window = window_around(*groups, margin=margin)
    if window.shape[1] == 2:
        return window
    middle, size = window.mean(axis=0), (window[1] - window[0]).max()
    offsets = (np.vstack(groups) - middle) / size
    half = size * max(np.nanmax(np.linalg.norm(offsets, axis=1)), 0.5)
    return np.array([middle - half, middle + half])


def optimum(run: Run, point: Array, ball: Array | None = None, centre: Array | None = None) -> list[Mark]:
    """The true optimum; with its ball when no run draws one."""
    star = Mark("point", "data", point, "optimum", marker="star")
    if ball is None or run.has_steps or not run.radius:
        return [star]
    return [Mark("ball", "dual", ball, "smallest ball that reaches", centre, run.radius), star]


def zoom_on(one: Array, other: Array, window: Array) -> Track:
    """For each iteration, a window around two points that draw together."""
    whole = (window[1] - window[0]).max() / 2
    half = np.clip(1.6 * np.abs(one - other).max(axis=1, keepdims=True), whole / MAX_ZOOM, whole / 2)
    # Halving in jumps lets the eye see the step shrink before the view follows.
    half = whole * 2 ** np.ceil(np.log2(half / whole))
    middle = (one + other) / 2
    return Track(segments(middle - half, middle + half))


def telling_camera(normal: Array, landmarks: Array) -> tuple[float, float]:
    """Where to stand so that the ball touches near its outline, and the landmarks and axes stay apart."""
    turn, tilt = (grid.ravel() for grid in np.meshgrid(np.linspace(-3.1, 3.1, 63), [0.25, 0.4, 0.55, 0.7]))
    towards = np.column_stack([np.cos(turn) * np.cos(tilt), np.sin(turn) * np.cos(tilt), np.sin(tilt)])
    spans = unit_rows((landmarks[:8, None] - landmarks[:8]).reshape(-1, 3))
    foreshortening = np.abs(towards @ np.vstack([spans, np.eye(3)]).T).max(axis=1)
    best = (foreshortening + 1.5 * np.abs(towards @ unit_rows(normal) - 0.3)).argmin()
    return float(turn[best]), float(tilt[best])


def axis_names(symbol: str, count: int) -> tuple[str, ...]:
    return tuple(f"${symbol}_{index + 1}$" for index in range(count))
