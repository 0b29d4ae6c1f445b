"""Which problems become exercises. Sheets are handed out by address, so a released rule may never change."""

from itertools import product

import numpy as np

from leastdist.methods.certified import CertifiedSolution, Status, instance_of
from leastdist.methods.history import Iterate
from leastdist.methods.solve import solve_problem
from leastdist.methods.thesis.line_search import LineFunction
from leastdist.model.problem import Kind, Problem
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array
from leastdist.pictures.run import Run
from leastdist.teaching.practice.by_hand import HandRun, Quantity
from leastdist.teaching.practice.precision import OneEntryOff, Precision, place_of
from leastdist.teaching.practice.working import HandIteration, Working

WORKED_ITERATIONS = 3
WORKED_DIGITS = 5
LARGEST_ENTRY = 7.77  # of x; not a round number, so that rounding never decides


def _first_rule(problem: Problem, kind: Kind, in_plane: bool) -> CertifiedSolution | None:
    solution = solve_problem(problem, kind, method="thesis", max_iter=30)
    finished = solution.status is Status.OPTIMAL and solution.iterations > WORKED_ITERATIONS
    return solution if finished and _is_worth_working(solution.history, in_plane) else None


def _second_rule(problem: Problem, kind: Kind, in_plane: bool) -> CertifiedSolution | None:
    """It reads only early iterates, against limits that whole numbers cannot tie with."""
    early = solve_problem(problem, kind, method="thesis", tol=tolerances.EXERCISE_GAP, max_iter=16)
    history = early.history
    finished = history[-1].gap <= tolerances.EXERCISE_GAP and len(history) > WORKED_ITERATIONS
    if not (finished and _is_worth_working(history, in_plane)):
        return None
    hand_run = HandRun(Run(instance_of(early), history, early))
    checks = product((_has_a_clear_root, _survives_rounding), reversed(range(WORKED_ITERATIONS)))
    if _has_a_settled_unit(hand_run) and all(check(hand_run, k) for check, k in checks):
        return solve_problem(problem, kind, method="thesis")
    return None


# By version. Each gives the run of a problem that it takes.
RULES = {1: _first_rule, 2: _second_rule}


def _is_worth_working(history: tuple[Iterate, ...], in_plane: bool) -> bool:
    # In the plane, Problem 1 takes more than one iteration only when x = 0 is the answer.
    largest = np.abs(history[-1].x).max()
    if largest > LARGEST_ENTRY or not (in_plane or largest > 1e-2):
        return False
    # With any other unit, E would not be the matrix that the listing tells a student to write down.
    first = history[:WORKED_ITERATIONS]
    return first[0].b_unit == 1 and min(record.gap for record in first) >= tolerances.VISIBLE_GAP


def _has_a_settled_unit(hand_run: HandRun) -> bool:
    """Algorithm 3.1 compares its first x with powers of two, so a last digit would decide a tie."""
    if hand_run.run.inner is hand_run.run:
        return True
    exponent = np.log2(np.abs(hand_run.run.history[0].x).max())
    return bool(abs(exponent - round(exponent)) > tolerances.WHOLE_PLACES)


def _has_a_clear_root(hand_run: HandRun, k: int) -> bool:
    """The two sides of α's equation are near 1, and a search by hand ends when they agree in every digit."""
    if hand_run.takes_shortcut(k):
        return True
    g, r, mu, alpha = (hand_run.right(Quantity(k, name)) for name in ("g", "r", "mu", "alpha"))
    slope = LineFunction(hand_run.dual, g, r, float(mu)).at(float(alpha)).slope
    return bool(place_of(1.0, WORKED_DIGITS) < tolerances.EXERCISE_ALPHA * alpha * abs(slope))


def _survives_rounding(hand_run: HandRun, k: int) -> bool:
    """Whether the branch and α of iteration k stand when the rounding of every earlier entry adds up."""

    def outcome(first: Quantity | None, precision: Precision) -> Array:
        iteration = HandIteration(Working(hand_run, first, precision=precision), k)
        alpha = 1.0 if hand_run.takes_shortcut(k) else iteration["alpha"]
        return np.array([iteration["gamma"] - iteration.threshold(), alpha])

    exact, moved = outcome(None, Precision()), np.zeros(2)
    allowed = np.abs(exact) * [tolerances.EXERCISE_TEST, tolerances.EXERCISE_ALPHA]
    # The latest lines count most, so a bad exercise is found out soonest from there.
    for key in reversed([key for j in range(k + 1) for key in hand_run.keys(j)]):
        for index in range(hand_run.right(key).size):
            moved += np.abs(outcome(key, OneEntryOff(WORKED_DIGITS, key, index)) - exact)
            if not (moved < allowed).all():
                return False
    return True
