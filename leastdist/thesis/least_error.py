"""Algorithms 1.1 (λ = ½) and 1.2: min ‖b − Ax‖ with x ≥ 0."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from leastdist.certificate import Instance
from leastdist.euclidean import Cone
from leastdist.history import Iterate
from leastdist.thesis.ascent import AscentRule


def passes(problem: Instance, ascend: AscentRule) -> Iterator[Iterate]:
    b, dual, cone = problem.b, problem.norm.dual(), Cone(problem.A)

    # Step 0.
    x, r = cone.nnls(b)
    if not b @ r > 0:
        # b lies in the cone.
        zero, value = np.zeros_like(b), problem.value(x)
        yield Iterate(0, x, zero, zero, 0.0, value, problem.gap(value, 0.0), zero, zero, b)
        return
    y = r / dual(r)
    beta = float(b @ y)

    for k in count():
        # Step 1.
        y_prime = np.asarray(dual.gradient(y))
        a = b - beta * y_prime
        x, r = cone.nnls(a)

        # Steps 3 to 5.
        ascent = ascend(k, dual, y, beta, r, gamma=float(b @ r))

        value = problem.value(x)
        yield Iterate(k, x, y, r, beta, value, problem.gap(value, beta), y, y_prime, a, ascent)
        if ascent is None:
            return

        # Step 6, or step 3's shortcut. Step 7 then returns to step 1, where the print says step 2.
        y = ascent.mix(y, r)
        # This is (b, y), without the rounding that hides its rise when b is far longer than the residual.
        beta = ascent.keep * beta + ascent.add * ascent.gamma
