"""Ties are checked against HiGHS, which finds how far each unknown can range at the optimal value."""

import math
import re
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import linprog

from leastdist.methods.certified import Status
from leastdist.methods.optimal_face import other_optimum
from leastdist.methods.solve import solve_instance
from leastdist.model.instance import as_instance
from leastdist.model.problem import Kind
from leastdist.views.result import tie_notices
from tests.library.families import THOROUGH

BOUNDS = [(-math.inf, math.inf), (0, math.inf), (-1, 2)]
FREE = BOUNDS[0]


def solved(kind, A, b, p, bounds):
    return solve_instance(as_instance(Kind(kind), A, b, p, bounds))


def has_ties(kind, A, b, p, bounds, solution):
    """The unknowns are x and, for each entry of the measured vector Mx − c, a bound on its size."""
    n = len(A.T)
    M, c = (A, b) if kind == 1 else (np.eye(n), np.zeros(n))
    sizes = np.eye(len(M))
    upper, sides = [np.hstack([M, -sizes]), np.hstack([-M, -sizes])], [c, -c]
    if p == 1:
        upper, sides = [*upper, np.r_[np.zeros(n), np.ones(len(M))]], [*sides, [solution.value + 1e-9]]
    elif p == math.inf:
        upper, sides = [*upper, np.hstack([0 * M, sizes])], [*sides, np.full(len(M), solution.value + 1e-9)]
    else:
        upper = [np.hstack([sign * M, 0 * sizes]) for sign in (1, -1)]
        sides = [sign * M @ solution.x + 1e-9 for sign in (1, -1)]
    for sign in {1: [], 2: [1, -1], 3: [-1]}[kind]:
        upper, sides = [*upper, np.hstack([sign * A, np.zeros((len(A), n))])], [*sides, sign * b]
    limits = [bounds] * n + [(0, None)] * len(M)
    for cost in np.vstack([np.eye(n, n + len(M)), -np.eye(n, n + len(M))]):
        found = linprog(cost, np.vstack(upper), np.concatenate(sides), bounds=limits)
        if found.status != 0 or abs(found.x[:n] - solution.x).max() > 1e-5:
            return True
    return False


@pytest.mark.parametrize("p", [1, 3, math.inf])
@pytest.mark.parametrize("kind", [1, 2, 3])
def test_ties_are_found_in_small_whole_numbers_and_only_where_they_are(kind, p):
    rng, counts = np.random.default_rng(kind), Counter()
    for index in range(600 if THOROUGH else 24):
        A = rng.integers(-2, 3, (rng.integers(2, 6), 3) if kind == 1 else (2, 4)).astype(float)
        b, bounds = rng.integers(-3, 4, len(A)).astype(float), BOUNDS[index % 3]
        solution = solved(kind, A, b, p, bounds)
        if solution.status is Status.OPTIMAL:
            other = other_optimum(solution)
            counts[has_ties(kind, A, b, p, bounds, solution), other is not None] += 1
            if other is not None:
                assert np.linalg.norm(b - A @ other if kind == 1 else other, p) == pytest.approx(
                    solution.value, abs=1e-12
                )
    print(f"\nProblem {kind}, p = {p}, (has ties, found): {dict(counts)}")
    assert not counts[False, True] and counts[True, False] <= counts[True, True] / 100
    assert counts[False, False] and (counts[True, True] or (kind > 1 and p == 3))


@pytest.mark.parametrize("p", [1, 2, math.inf])
def test_a_dependent_column_ties_in_any_units_and_a_nearly_dependent_one_does_not(p):
    rng = np.random.default_rng(0)
    A, b = rng.normal(size=(500, 3)).round(2), rng.normal(size=500)
    for difference in (0, 1e-7):
        last = (A[:, 0] + A[:, 1]).round(2) + difference * rng.normal(size=500)
        solution = solved(1, np.column_stack([A, last]) * [1e-6, 1, 1e3, 1e8], b, p, FREE)
        assert (other_optimum(solution) is None) == bool(difference)


@pytest.mark.parametrize("excess", [0, 1e-4, 1e-7, 1e-10])
def test_a_near_tie_is_no_tie(excess):
    # |x| + (1 + excess)|x − 1| is least at 1 alone, unless the excess is 0.
    solution = solved(1, [[1], [1 + excess]], [0, 1 + excess], 1, FREE)
    assert (other_optimum(solution) is None) == bool(excess)


def test_the_notice_of_a_tie_gives_another_median():
    (notice,) = tie_notices(solved(1, [[1]] * 4, [0, 2, 5, 9], 1, FREE))
    assert re.search(r"x ≈ .[25].\.$", notice.text)
    assert not tie_notices(solved(1, [[1]] * 3, [0, 2, 5], 1, FREE))
