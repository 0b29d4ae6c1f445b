import math

import cvxpy as cp
import numpy as np
import pytest

import leastdist
from tests.library import checker
from tests.library.families import case
from tests.library.known import OPTIMA, SMALL, A, B, solve

PROBLEMS = (1, 2, 3)
POWERS = (1, 1.5, 2, 4, math.inf)


def feasible_problem(problem, m, n, seed=0):
    random = np.random.default_rng(seed)
    A = random.standard_normal((m, n))
    if problem == 1:
        return A, A @ random.standard_normal(n) + random.standard_normal(m)
    if problem == 2:
        return A.T, A.T @ random.random(m)
    return A, A @ random.standard_normal(n) - random.random(m)


@pytest.mark.parametrize("p", OPTIMA)
def test_the_optima_of_the_thesis_example(p):
    answer = leastdist.least_error(A, B, p)
    assert (answer.status, answer.method, answer.history) == ("optimal", "auto", ())
    assert (answer.x[0], answer.value) == pytest.approx(OPTIMA[p], abs=1e-9)
    assert answer.x[1] == 0


@pytest.mark.parametrize("p", POWERS)
@pytest.mark.parametrize("problem", PROBLEMS)
def test_it_agrees_with_cvxpy(problem, p):
    A, b = feasible_problem(problem, 30, 6)
    x = cp.Variable(A.shape[1])
    constraints = {1: [x >= 0], 2: [A @ x == b, x >= 0], 3: [A @ x >= b]}[problem]
    objective = cp.Minimize(cp.pnorm(b - A @ x if problem == 1 else x, p, approx=False))
    expected = cp.Problem(objective, constraints).solve(solver=cp.CLARABEL)
    answer = solve(problem, A, b, p)
    assert answer.value == pytest.approx(expected, rel=1e-6)
    assert answer.x == pytest.approx(x.value, abs=2e-3)


@pytest.mark.parametrize("p", [1.7, 2, 3])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_it_agrees_with_the_thesis_method(problem, p):
    A, b = SMALL[problem]
    fast, slow = solve(problem, A, b, p), solve(problem, A, b, p, method="thesis")
    assert fast.status == slow.status == "optimal"
    assert slow.value == pytest.approx(fast.value, rel=1e-6)
    assert slow.x == pytest.approx(fast.x, abs=5e-3)


@pytest.mark.parametrize("p", [1, 1.1, 2, 20, math.inf])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_large_problems_take_few_iterations(problem, p):
    A, b = feasible_problem(problem, 1500, 60)
    answer = solve(problem, A, b, p)
    assert answer.status == "optimal" and answer.iterations <= 25
    assert checker.faults(problem, A, b, p, answer) == []


@pytest.mark.parametrize("p", POWERS)
def test_unused_entries_are_exactly_zero(p):
    assert leastdist.least_norm([[1, 1, -1], [1, -1, 0]], [2, 0], p).x[2] == 0
    assert leastdist.least_error([[1, -1], [1, -2], [1, -3]], [1, 2, 4], p).x[1] == 0
    assert leastdist.least_distance([[1, 0], [0, 1]], [1, -1], p).y[1] == 0


def test_x_is_accurate_where_a_constraint_is_met_by_chance():
    assert leastdist.least_distance([[1, 0], [0, 1], [1, 1]], [1, 2, 4], 3).x == pytest.approx(
        [2, 2], abs=1e-6
    )


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize(
    ("options", "words", "iterations"),
    [
        ({"max_iter": 0}, "iteration limit", 0),
        ({"max_iter": 2}, "iteration limit", 2),
        ({"time_limit": 0}, "time limit", 0),
    ],
)
def test_limits_end_the_run_with_valid_bounds(problem, options, words, iterations):
    A, b = feasible_problem(problem, 60, 8)
    answer = solve(problem, A, b, 3, **options)
    assert (answer.status, answer.iterations) == ("iteration_limit", iterations)
    assert words in answer.message
    assert checker.faults(problem, A, b, 3, answer) == []
    assert answer.lower_bound <= solve(problem, A, b, 3).value <= answer.value


@pytest.mark.parametrize("problem", PROBLEMS)
def test_the_tolerance_decides_when_to_stop(problem):
    A, b = feasible_problem(problem, 60, 8)
    loose, tight = solve(problem, A, b, 3, tol=1e-2), solve(problem, A, b, 3, tol=1e-13)
    assert loose.status == tight.status == "optimal"
    assert loose.iterations < tight.iterations and loose.gap <= 1e-2 and tight.gap <= 1e-13


def test_a_gap_beyond_double_precision_is_a_stall_with_the_best_x():
    cases = [case("nearly_collinear", 2, seed, largest=8) for seed in range(40)]
    answers = [solve(*one[:4]) for one in cases if one.feasible]
    stalls = [answer for answer in answers if answer.status == "stalled"]
    assert stalls
    for answer in stalls:
        assert "nearly dependent" in answer.message
        assert answer.x is not None and 1e-9 < answer.gap < 1e-4
