"""How the answer moves as p goes from 1 to ∞."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace

from leastdist.methods.certified import CertifiedSolution
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem

# Coarse to fine, so that a path cut short by time still spans the range.
EXPONENTS = (
    2,
    1,
    math.inf,
    4,
    4 / 3,
    8,
    8 / 3,
    1.6,
    8 / 7,
    16,
    16 / 3,
    3.2,
    16 / 7,
    16 / 9,
    16 / 11,
    16 / 13,
    16 / 15,
    40,
    1.02,
)


def exponent_path(problem: Problem, kind: Kind, seconds: float) -> Iterator[tuple[float, CertifiedSolution]]:
    deadline = time.monotonic() + seconds
    for p in EXPONENTS:
        left = deadline - time.monotonic()
        if left <= 0:
            return
        yield p, solve_problem(replace(problem, p=p, norm_choice=None), kind, time_limit=left)
