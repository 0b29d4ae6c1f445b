"""Lawson and Hanson's NNLS. Here an iteration is one least-squares solve on a face of the cone."""

from collections.abc import Iterator

import numpy as np

from leastdist.methods.method import Method, NormRange, Step
from leastdist.methods.task import Task
from leastdist.model.norms import lp_norm
from leastdist.numerics import tolerances

NONE = -1  # in place of a column


def steps(problem: Task) -> Iterator[Step]:
    A, b = problem.A, problem.b
    x, face, step = np.zeros(len(A.T)), np.zeros(len(A.T), bool), 1.0
    yield x, None, {"face": face.copy()}

    while True:
        entering, w = NONE, A.T @ (b - A @ x)
        if step == 1:
            # The column that lowers the error fastest enters.
            noise = (
                tolerances.RESIDUAL_NOISE * (np.abs(b) + problem.instance.sizes @ x) @ problem.instance.sizes
            )
            if not (wanted := ~face & (w > noise)).any():
                return
            entering = int(np.where(wanted, w, 0).argmax())
            face[entering] = True

        z, solved_on = problem.cone.least_squares(face, b), face.copy()
        problem.spend(solves=(face.sum() / min(A.shape)) ** 2 * min(A.shape) / len(x), products=2)
        if entering != NONE and z[entering] <= 0:  # which only rounding can cause
            return

        # Go towards z, but only until an entry reaches 0. That column leaves.
        shares = np.where(z < 0, x / np.where(z < 0, x - z, 1), np.inf)
        step = min(float(shares.min()), 1.0)
        x = z if step == 1 else np.where(shares > step, np.maximum(x + step * (z - x), 0), 0.0)
        face = x > 0
        details = {"w": w, "entering": entering, "solved_on": solved_on, "z": z, "step": step}
        yield x, None, {**details, "face": face.copy()}


EUCLIDEAN = NormRange(lambda norm: norm == lp_norm(2), "p = 2")
METHOD = Method("nnls", "Lawson and Hanson's NNLS", steps, norms=EUCLIDEAN, lengths=("w", "z"))
