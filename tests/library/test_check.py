"""`leastdist.check`, with honest answers and with answers made to fool it."""

import math

import numpy as np
import pytest

from leastdist import InputError, check
from tests.library.known import SMALL, solve

PINCHED = ([[1, 1], [-1, -1]], [1, -0.999999])  # infeasible by 1e-6


def failures(verdict):
    return [finding.condition for finding in verdict.findings if not finding.holds]


@pytest.mark.parametrize("p", [1, 3, math.inf])
@pytest.mark.parametrize("problem", [1, 2, 3])
def test_a_true_answer_passes_even_when_rounded(problem, p):
    answer = solve(problem, *SMALL[problem], p)
    assert check(problem, *SMALL[problem], p, answer.x, answer.y, xi=answer.xi).optimal
    x, y = ([float(f"{entry:.11g}") for entry in v] for v in (answer.x, answer.y))
    verdict = check(problem, *SMALL[problem], p, x, y, tol=1e-8)
    assert verdict and "prove that the optimum is" in str(verdict)


@pytest.mark.parametrize(
    ("problem", "A", "b", "x", "y", "failed", "detail"),
    [
        (1, [[1], [1]], [1, -3], [-1], [0, -1], "x ≥ 0", "entry 1 is the least, at -1"),
        (1, [[1], [1]], [1, 3], [2], [0, 1], "Aᵀy ≤ 0", "column 1 is off by 1"),
        (1, [[1], [1]], [1, 3], [2], [-1, 1], "‖y‖′ ≤ 1", "1.414"),
        (2, [[1, 0], [0, 1]], [1, 1], [1, 2], [0.5, 0.5], "Ax = b", "row 2 is off by 1"),
        (3, [[1, 0], [0, 1]], [1, 1], [0.5, 1], [0.5, 0.5], "Ax ≥ b", "row 1 is off by 0.5"),
        (3, [[1, 0], [0, 1]], [1, -1], [1, 0], [0.5, -0.5], "y ≥ 0", "entry 2"),
        (3, [[1, 0], [0, 1]], [1, -1], [2, 0], [1, 0], "gap ≤ 1e-09", "between 1 and 2"),
    ],
)
def test_it_says_what_fails_and_where(problem, A, b, x, y, failed, detail):
    verdict = check(problem, A, b, 2, x, y)
    assert not verdict and failures(verdict)[0] == failed
    assert any(failed in line and "FAILS" in line and detail in line for line in str(verdict).splitlines())


def test_one_vector_gives_one_bound():
    assert check(3, [[1, 0]], [1], 2, x=[2, 0]).value == 2
    assert check(3, [[1, 0]], [1], 2, y=[0.5]).lower_bound == 0.5
    assert check("least_distance", *PINCHED, 2, y=[1, 1]).infeasible


@pytest.mark.parametrize("huge", [1e4, 1e9, 1e17, 1e300])
def test_a_huge_x_does_not_buy_tolerance(huge):
    assert check(3, *PINCHED, 2, x=[huge, 1 - huge]).value == math.inf
    assert (
        check(2, [[1, 0], [1, 0]], [1, 1.001], 2, x=[1, huge * 1e12 if huge < 1e200 else huge]).value
        == math.inf
    )
    assert check(2, [[1, -1], [1, -1]], [1, 1.000001], 2, x=[huge + 1, huge]).value == math.inf


def test_a_huge_x_does_not_round_the_residual_away():
    # 2⁵³ + 1 rounds to 2⁵³, so the computed Ax is b.
    verdict = check(1, [[1, 1, -1], [0, 1, 0]], [0, 1], 2, [2.0**53, 1, 2.0**53], [0, 0])
    assert not verdict and verdict.value == 1


@pytest.mark.parametrize("huge", [1e10, 1e20, 1e300])
def test_a_huge_y_does_not_prove_a_feasible_problem_infeasible(huge):
    for problem in (2, 3):
        assert not check(problem, [[0], [1]], [0, 1], 2, y=[huge, 1]).infeasible
    assert not check(2, [[1], [1]], [1, 1], 2, y=[huge * (1 + 1e-9), -huge]).infeasible


def test_a_huge_y_does_not_round_a_bound_into_being():
    assert check(2, [[3], [3]], [1, 1], 2, y=[2.0**60 + 256, -(2.0**60)]).lower_bound == 0
    assert check(2, [[1], [1], [1]], [2, 2, 2], 2, y=[2.0**53, 1, -(2.0**53)]).lower_bound <= 2


def test_a_narrow_proof_of_infeasibility_must_be_exact():
    # x = (−99, 100) is feasible, although Aᵀy is 0 to nine digits.
    assert not check(3, [[1, 1], [-1, -1 + 1e-9]], [1, -1 + 1e-7], 2, y=[1, 1]).infeasible


def test_a_small_violation_is_not_forgiven():
    A, b = [[1, 1], [-1, -1]], [1, -1 + 1e-9]  # infeasible, by little
    x = np.array([1.5, -0.5])
    y = np.array([1.0, 1.0]) * np.linalg.norm(x) / (b[0] + b[1])
    assert failures(check(3, A, b, 2, x)) == ["Ax ≥ b"]
    assert check(3, A, b, 2, x, y, tol=1e-6).infeasible


@pytest.mark.parametrize(
    ("arguments", "words"),
    [({}, "Give x, y or both"), ({"x": [1]}, "x needs 2 entries"), ({"y": [1, math.nan]}, "entry 2, is NaN")],
)
def test_bad_vectors_are_refused(arguments, words):
    with pytest.raises(InputError, match=words):
        check(3, *PINCHED, 2, **arguments)
