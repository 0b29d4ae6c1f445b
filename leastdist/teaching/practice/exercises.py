"""Exercises from a seed: small whole numbers, and a run long enough to be worth working."""

import random
from functools import lru_cache

import numpy as np

from leastdist.methods.certified import CertifiedSolution, Status
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, Problem
from leastdist.numerics import tolerances
from leastdist.pictures.run import Run

WORKED_ITERATIONS = 3
MAX_ITERATIONS = 30
LARGEST_ENTRY = 7.77  # of x; not a round number, so that rounding never decides
MAX_EXERCISES = 12

# Odd exercises can be drawn in the plane; even ones have a row or a column more.
SHAPES = {
    Kind.LEAST_ERROR: ((2, 2), (3, 2)),
    Kind.LEAST_NORM: ((2, 2), (2, 3)),
    Kind.LEAST_DISTANCE: ((2, 2), (3, 2)),
}


def exercises(kind: Kind, seed: int, count: int) -> list[Run]:
    """A longer sheet from the same seed begins with the exercises of the shorter."""
    return [_exercise(kind, seed, index) for index in range(count)]


def problem_of(run: Run) -> Problem:
    instance = run.instance
    return Problem(instance.A, instance.b, getattr(instance.norm, "p", None), instance.kind)


@lru_cache(maxsize=256)
def _exercise(kind: Kind, seed: int, index: int) -> Run:
    # Of Python's generators, only random() is promised to give the same numbers in every version.
    draw = random.Random(f"{kind.value} {seed} {index}").random
    m, n = SHAPES[kind][index % 2]
    taken = [problem_of(run) for run in exercises(kind, seed, index)]
    while True:
        A = np.array([[int(7 * draw()) - 3 for _ in range(n)] for _ in range(m)], dtype=float)
        b = np.array([int(11 * draw()) - 5 for _ in range(m)], dtype=float)
        problem = Problem(A, b, 3 + int(2 * draw()), kind)
        plain = A.any(axis=0).all() and A.any(axis=1).all() and np.linalg.matrix_rank(A) == 2
        if plain and not any(problem.has_numbers_of(other) for other in taken):
            solution = solve_problem(problem, kind, method="thesis", max_iter=MAX_ITERATIONS)
            if _is_worth_working(solution, index % 2 == 0):
                return Run.of(solution)


def _is_worth_working(solution: CertifiedSolution, in_plane: bool) -> bool:
    if solution.status is not Status.OPTIMAL or solution.iterations <= WORKED_ITERATIONS:
        return False
    # In the plane, Problem 1 takes more than one iteration only when x = 0 is the answer.
    largest = np.abs(solution.history[-1].x).max()
    if largest > LARGEST_ENTRY or not (in_plane or largest > 1e-2):
        return False
    # With any other unit, E would not be the matrix that the listing tells a student to write down.
    first = solution.history[:WORKED_ITERATIONS]
    return first[0].b_unit == 1 and min(record.gap for record in first) >= tolerances.VISIBLE_GAP
