"""Exercises from a seed: small whole numbers, and a run long enough to be worth working."""

import random
from functools import lru_cache

import numpy as np

from leastdist.model.problem import Kind, Problem
from leastdist.pictures.run import Run
from leastdist.teaching.practice.selection import RULES

LATEST_VERSION = max(RULES)
MAX_EXERCISES = 12

# Odd exercises can be drawn in the plane; even ones have a row or a column more.
SHAPES = {
    Kind.LEAST_ERROR: ((2, 2), (3, 2)),
    Kind.LEAST_NORM: ((2, 2), (2, 3)),
    Kind.LEAST_DISTANCE: ((2, 2), (3, 2)),
}


def exercises(kind: Kind, seed: int, count: int, version: int) -> list[Run]:
    """A longer sheet from the same seed begins with the exercises of the shorter."""
    return [_exercise(kind, seed, index, version) for index in range(count)]


def problem_of(run: Run) -> Problem:
    instance = run.instance
    return Problem(instance.A, instance.b, getattr(instance.norm, "p", None), instance.kind)


@lru_cache(maxsize=256)
def _exercise(kind: Kind, seed: int, index: int, version: int) -> Run:
    # Of Python's generators, only random() is promised to give the same numbers in every version.
    draw = random.Random(f"{kind.value} {seed} {index}").random
    m, n = SHAPES[kind][index % 2]
    taken = [problem_of(run) for run in exercises(kind, seed, index, version)]
    while True:
        A = np.array([[int(7 * draw()) - 3 for _ in range(n)] for _ in range(m)], dtype=float)
        b = np.array([int(11 * draw()) - 5 for _ in range(m)], dtype=float)
        problem = Problem(A, b, 3 + int(2 * draw()), kind)
        plain = A.any(axis=0).all() and A.any(axis=1).all() and np.linalg.matrix_rank(A) == 2
        new = not any(problem.has_numbers_of(other) for other in taken)
        if plain and new and (solution := RULES[version](problem, kind, index % 2 == 0)):
            return Run.of(solution)
