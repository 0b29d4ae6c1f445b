"""Well-conditioned problems whose norm feels units up to 10⁸ apart. LEASTDIST_THOROUGH=1 runs all seeds."""

from fractions import Fraction

import numpy as np
import pytest

import leastdist
from leastdist.methods.certified import instance_of
from leastdist.methods.interior.matching import matching_y
from leastdist.numerics.lattice import rounded_sum
from leastdist.proof import sharpening
from tests.library import checker, oracle
from tests.library.families import THOROUGH, UNIT_STALLS, UNLIKE_UNITS, case
from tests.library.known import solve
from tests.library.oracle import exact
from tests.library.truth import unfounded_caveats, untruths

# Small enough for the oracle, by what keeps the gap open after the core's own runs.
CASES = {
    "a large x fits exactly": [(1, 239), (1, 606), (1, 1187), (1, 2967)],
    "and its grid misses b unless a zero is lifted": [(1, 4331), (1, 7723)],
    "a large x has a residual": [(1, 2671)],
    "the residual is all in the small rows": [(1, 2387), (1, 8523)],
    "rows clash in b's last digits": [(2, 637), (2, 1398), (2, 3273), (2, 8560), (3, 2796), (3, 5898)],
    "b's last digits move the optimum": [(2, 947), (2, 3307), (2, 5176), (3, 2311)],
}


def drawn(problem, seed):
    return case(UNLIKE_UNITS[problem], problem, seed)[1:4]


@pytest.fixture
def neighbours(monkeypatch):
    """Each y + d that the proof tries, in fractions. The oracle says what they earn."""
    tried, bound_of = [], sharpening._bound_of

    def noted(instance, y, d):
        tried.append(exact(y) + exact(d))
        return bound_of(instance, y, d)

    monkeypatch.setattr(sharpening, "_bound_of", noted)
    return tried


def is_earned(problem, A, b, p, bound, ys):
    least = Fraction(bound) / (1 + Fraction(1, 10**9))
    return any(least <= oracle.lower_bound(problem, exact(A), exact(b), p, y) for y in reversed(ys))


@pytest.mark.parametrize(("problem", "seed"), [one for ones in CASES.values() for one in ones])
def test_last_digits_do_not_keep_the_gap_open(problem, seed, neighbours):
    A, b, p = drawn(problem, seed)
    answer = solve(problem, A, b, p)
    assert answer.status == "optimal" and leastdist.check(problem, A, b, p, answer.x, answer.y)
    assert checker.faults(problem, A, b, p, answer) == []
    if answer.caveat:
        assert list(unfounded_caveats(problem, A, b, answer)) == []
        assert is_earned(problem, A, b, p, answer.lower_bound, [*neighbours, exact(answer.y)])
    else:
        assert list(untruths(problem, A, b, p, answer)) == []


def test_a_neighbour_of_y_at_the_gradient_earns_the_bound(neighbours):
    A, b, p = drawn(3, 4271)
    answer = solve(3, A, b, p)
    assert answer.status == "optimal" and is_earned(3, A, b, p, answer.lower_bound, neighbours)


@pytest.mark.parametrize(("problem", "seed"), [(2, 637), (3, 2796)])
def test_a_matching_y_proves_x_both_for_b_and_for_the_b_that_x_meets(problem, seed):
    A, b, p = drawn(problem, seed)
    answer = solve(problem, A, b, p)
    instance = instance_of(answer)
    y = exact(matching_y(instance, answer.x, instance.norm.gradient(answer.x)))
    for side in (b, exact(A) @ exact(answer.x)):
        assert is_earned(problem, A, side, p, answer.value, [y])


@pytest.mark.parametrize("problem", UNLIKE_UNITS)
def test_only_the_known_ones_stall(problem):
    for seed in range(9000) if THOROUGH else range(30, 45):
        A, b, p = drawn(problem, seed)
        answer = solve(problem, A, b, p)
        assert answer.status in ("optimal", "infeasible") or seed in UNIT_STALLS[problem], seed


def test_a_stall_that_no_x_of_doubles_can_end():
    A, b, p = drawn(1, 7412)
    answer = solve(1, A, b, p)
    assert answer.status == "stalled" and list(untruths(1, A, b, p, answer)) == []
    # Any x that fits this well is within 1 of this one, so row 2 of Ax is a whole multiple of the grid.
    assert np.linalg.norm(np.linalg.inv(A), np.inf) * answer.value < 0.5 and answer.x[1:].min() > 2**11 + 1
    assert A[1].tolist() == [0, -2e4, 3e4]
    grid = Fraction(10**4, 2**41)
    miss = Fraction(b[1]) % grid
    assert min(miss, grid - miss) > 2 * oracle.length(exact(b), p) / 10**9


@pytest.mark.parametrize(("problem", "seed"), [(1, 2387), (3, 2311)])
def test_the_last_attempts_keep_to_the_iteration_limit(problem, seed):
    A, b, p = drawn(problem, seed)
    most = solve(problem, A, b, p).iterations - 3
    answer = solve(problem, A, b, p, max_iter=most)
    assert answer.iterations <= most and list(untruths(problem, A, b, p, answer)) == []


def test_roundings_are_chosen_to_cancel():
    random = np.random.default_rng(0)
    A, v, d = random.standard_normal((3, 9)), 1e8 * (1 + random.random(9)), random.random(9)
    wanted, rounded = exact(A) @ (exact(v) + exact(d)), rounded_sum(A, v, d)
    plain_miss, miss = (abs(exact(A) @ exact(x) - wanted).max() for x in (v + d, rounded))
    assert miss < plain_miss / 10**4 and rounded == pytest.approx(v + d, rel=1e-6)
