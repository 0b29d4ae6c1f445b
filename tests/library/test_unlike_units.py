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
from tests.library.families import THOROUGH, UNIT_STALLS, UNLIKE_UNITS, case, dependent_case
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
    "no y is blind to those digits": [(3, 3909), (3, 7816)],
    "y must leave room for the rounding in Aᵀy": [(2, 4387)],
}
# Too large for the oracle to judge their caveats, but not their bounds.
LARGER = [
    (2, 6772),
    (2, 11677),
    *[(2, 2790), (2, 7121), (2, 7563), (2, 11993), (3, 5276), (3, 6540)] * THOROUGH,
]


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


@pytest.mark.parametrize(("problem", "seed"), LARGER)
def test_nor_in_larger_problems(problem, seed, neighbours):
    A, b, p = drawn(problem, seed)
    answer = solve(problem, A, b, p)
    assert answer.status == "optimal" and checker.faults(problem, A, b, p, answer) == []
    assert is_earned(problem, A, b, p, answer.lower_bound, [*neighbours, exact(answer.y)])


def test_rows_that_are_one_row_but_for_rounding_have_its_answer():
    A, b, p = drawn(2, 7911)
    answer = solve(2, A, b, p)
    assert answer.status == "optimal" and answer.caveat
    assert answer.value == pytest.approx(b[0] / np.linalg.norm(A[0].clip(0)), rel=1e-9)


@pytest.mark.parametrize("seed", [397, 2911])
def test_equations_that_follow_from_two_others_but_for_rounding_do_not_stall(seed):
    _, A, b, p, _ = dependent_case(2, seed)
    answer = solve(2, A, b, p)
    assert answer.status == "optimal" and list(unfounded_caveats(2, A, b, answer)) == []
    assert list(untruths(2, A[:2], b[:2], p, two := solve(2, A[:2], b[:2], p))) == []
    assert two.status == "optimal" and answer.value == pytest.approx(two.value, rel=1e-9)


def test_a_neighbour_must_be_near_y_however_large_the_rounding():
    A, b, p = drawn(2, 4387)
    answer = solve(2, A, b, p)
    assert leastdist.check(2, A, b, p, answer.x, answer.y)
    assert not leastdist.check(2, A, b, p, answer.x, answer.y * (1 - 1e-5))


def test_a_row_with_only_a_small_column_does_not_hide_a_dependence():
    A, b, p = drawn(2, 6772)
    x = np.array([0, 0, 1, 0, 0, 0, 0, 0, 0, 1, 3, 3, 0.0])
    verdict = leastdist.check(2, A, b, p, x)
    assert verdict.caveat and verdict.value == pytest.approx(checker.length(x, p), rel=1e-9)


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
    for seed in range(15_000) if THOROUGH else range(30, 45):
        A, b, p = drawn(problem, seed)
        answer = solve(problem, A, b, p)
        assert answer.status in ("optimal", "infeasible") or seed in UNIT_STALLS[problem], seed


@pytest.mark.parametrize(("problem", "seed"), [(k, seed) for k in UNIT_STALLS for seed in UNIT_STALLS[k]])
def test_the_known_stalls_are_ill_conditioned_in_any_units_that_keep_the_problem(problem, seed):
    A = drawn(problem, seed)[0]
    lines = A.T if problem == 1 else A
    lines = lines[lines.any(axis=1)]
    sizes = np.linalg.svd(lines / np.linalg.norm(lines, axis=1, keepdims=True), compute_uv=False)
    # No scaling of k lines beats equal lengths by more than √k (van der Sluis).
    assert sizes[0] / sizes[sizes > 1e-13 * sizes[0]][-1] > 1e6 * np.sqrt(len(lines))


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
