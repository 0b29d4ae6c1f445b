"""The weighted least-squares problem that IRLS and Newton's method solve in each iteration."""

import numpy as np

from leastdist.numerics.arrays import Array
from leastdist.pictures.geometry.balls import circle
from leastdist.pictures.marks import ALWAYS, Mark, Phase, Track
from leastdist.pictures.run import Run
from leastdist.pictures.scenes.backdrops import Backdrop

MAX_ROWS, MAX_ITERATIONS = 300, 500
SHOWN = ALWAYS[Phase.CHOOSE : Phase.NEXT]


def weighted_marks(run: Run, backdrop: Backdrop, targets: Array) -> list[Mark]:
    """The ellipse of equal Σ wᵢ(tᵢ − (Ax)ᵢ)² that passes through x_k, where the picture is a plane."""
    A, count = run.instance.A, MAX_ITERATIONS
    if backdrop.space == "b" and len(A) == 2:
        M, points = np.eye(2), run["x"][:count] @ A.T
    elif backdrop.panel.key == "contours" and len(A) <= MAX_ROWS:
        M, points = A, run["x"][:count]
    else:
        return []
    roots = np.sqrt(np.nan_to_num(run.move("w")[:count]))
    with np.errstate(all="ignore"):
        # Each row of `inverse` is a half-axis of the ellipse of radius 1.
        U, stretch, axes = np.linalg.svd(roots[:, :, None] * M, full_matrices=False)
        inverse = axes / stretch[:, :, None]
        centres = np.einsum("ki,kij,kjl->kl", roots * targets[:count], U, inverse)
        radii = np.linalg.norm(roots * ((points - centres) @ M.T), axis=1)
        curves = centres[:, None] + radii[:, None, None] * (np.vstack([circle(96), [1, 0]]) @ inverse)
    curves = np.concatenate([np.where(np.isfinite(curves), curves, np.nan), np.nan * curves[:1]])
    return [
        Mark("line", "correction", Track(curves), "equal weighted error", shown=SHOWN, lit=(Phase.CHOOSE,))
    ]
