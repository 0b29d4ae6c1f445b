import numpy as np
import pytest

import leastdist
from tests.library import checker
from tests.library.families import case
from tests.library.known import OPTIMA, SMALL, A, B, solve

PROBLEMS = (1, 2, 3)
PRINTED_COUNTS = {1.8: 16, 1.9: 18, 2: 20, 2.2: 20, 2.5: 23, 2.8: 26, 3: 29, 4: 39, 5: 50, 10: 104}


def thesis(problem, A, b, p, **options):
    return solve(problem, A, b, p, method="thesis", **options)


@pytest.fixture(scope="module", params=PROBLEMS)
def runs(request):
    """Seeded runs that take more than one pass, each with its problem."""
    cases = [case("plain", request.param, seed, (1.4, 1.8, 2.5, 3, 4), largest=6) for seed in range(30)]
    answers = [(one, thesis(*one[:4], max_iter=40)) for one in cases]
    answers = [(one, answer) for one, answer in answers if answer.iterations > 0]
    assert len(answers) >= 8
    return answers


def test_the_reference_iterates_of_algorithm_1_1():
    first, second = thesis(1, A, B, 3).history[:2]
    y = [0.4726655036, 0.2872207816, 0.0811710904, -0.0930345575, -0.2747329215, -0.4732898966]
    r = [0.1237946183, -0.1214979695, -0.2570424835, 0.2538404704, 0.1304652958, -0.1295599316]
    assert [*first.y, *first.r, *first.x] == pytest.approx([*y, *r, 0.2572588578, 0.0013999252], abs=1e-10)
    found = [first.lower_bound, first.alpha, second.lower_bound]
    assert found == pytest.approx([1.6566332728, 0.3337192235, 1.6826533903], abs=1e-10)


def test_the_reference_iterates_of_algorithm_2_2():
    first, second = thesis(2, *SMALL[2], 3).history[:2]
    assert first.x == pytest.approx([1.5441640824, 1.1837538763, 0.2720820412], abs=1e-10)
    assert [first.lower_bound, second.lower_bound] == pytest.approx([1.7247346757, 1.7427131093], abs=1e-10)


@pytest.mark.parametrize("p", OPTIMA)
def test_the_optima_of_table_4_1(p):
    answer = thesis(1, A, B, p)
    assert answer.status == "optimal" and answer.method == "thesis"
    assert answer.lower_bound - 1e-12 <= OPTIMA[p][1] <= answer.value + 1e-12
    assert answer.gap <= 1e-6


@pytest.mark.parametrize("delta", PRINTED_COUNTS)
def test_the_counts_of_table_4_2(delta):
    assert abs(len(thesis(1, A, B, 3, step_fraction=1 / delta).history) - PRINTED_COUNTS[delta]) <= 4


def test_step_3_of_algorithm_2_1_is_the_corrected_one():
    answer = thesis(2, [[2, -1, 3], [1, 1, -1]], [8, 2], 1.5)
    assert answer.value == pytest.approx(3.0778520, rel=1e-6)
    assert max(record.lower_bound for record in answer.history) <= 3.0778521


def test_weak_duality_and_feasibility_hold_at_every_pass(runs):
    for one, answer in runs:
        problem, A, b, p, _ = one
        assert max(record.lower_bound for record in answer.history) <= answer.value * (1 + 1e-12)
        for record in answer.history:
            assert not list(checker.dual_faults(problem, A, p, record.y, record.xi))
            assert not list(checker.primal_faults(problem, A, b, record.x))
            assert record.lower_bound == pytest.approx(b @ record.y, rel=1e-9, abs=1e-14)
            assert record.value == pytest.approx(checker.objective(problem, A, b, p, record.x), abs=1e-14)


def test_one_bound_improves_strictly_at_every_pass(runs):
    for one, answer in runs:
        bounds = [-record.value if one.problem == 3 else record.lower_bound for record in answer.history]
        assert (np.diff(bounds) > 0).all()


def test_the_history_has_a_record_for_each_pass(runs):
    for _, answer in runs:
        assert [record.k for record in answer.history] == list(range(answer.iterations + 1))
        assert answer.history[-1].alpha is None
        assert all(record.ascent.shortcut or record.alpha > 0 for record in answer.history[:-1])


def test_proposition_2_6_holds_at_every_pass():
    A, b = SMALL[2]
    for record in thesis(2, A, b, 1.5).history:
        assert record.g == pytest.approx(record.xi + A.T @ record.y, abs=1e-12)
        assert record.r == pytest.approx(record.x - record.a, abs=1e-12)


@pytest.mark.parametrize("method", ["auto", "thesis"])
@pytest.mark.parametrize(("a", "c"), [(1e-12, 1e12), (1e9, 3.0), (0.007, 1e-11)])
@pytest.mark.parametrize("problem", PROBLEMS)
def test_answers_do_not_depend_on_units(problem, a, c, method):
    A, b = SMALL[problem]
    one, other = solve(problem, A, b, 3, method=method), solve(problem, a * A, c * b, 3, method=method)
    assert other.status == "optimal"
    assert other.value / (c if problem == 1 else c / a) == pytest.approx(one.value, rel=2e-6)
    assert other.x * a / c == pytest.approx(one.x, abs=5e-3 if method == "thesis" else 1e-7)


def test_the_history_is_in_the_users_units():
    one, other = thesis(1, A, B, 3).history[0], thesis(1, A, 1000 * B, 3).history[0]
    assert [other.alpha * 1000, *other.r / 1000, *other.y] == pytest.approx([one.alpha, *one.r, *one.y])


def test_a_step_fraction_may_be_a_function_of_k():
    constant, varying = thesis(1, A, B, 3), thesis(1, A, B, 3, step_fraction=lambda k: 0.5 if k < 3 else 0.2)
    assert [r.lower_bound for r in varying.history[:4]] == [r.lower_bound for r in constant.history[:4]]
    assert varying.status == "optimal" and varying.iterations > constant.iterations


@pytest.mark.parametrize("problem", PROBLEMS)
def test_limits_end_the_run_with_its_bounds(problem):
    for options, words, passes in (
        ({"max_iter": 1}, "iteration limit", 2),
        ({"time_limit": 0}, "time limit", 1),
        ({"progress": lambda record: record.k == 1}, "caller", 2),
    ):
        answer = thesis(problem, *SMALL[problem], 4, **options)
        assert (answer.status, len(answer.history)) == ("iteration_limit", passes)
        assert words in answer.message and 0 < answer.lower_bound < answer.value


def test_it_stalls_only_near_the_limit_of_double_precision():
    answer = thesis(2, *SMALL[2], 3, tol=1e-17)
    assert answer.status == "stalled" and answer.gap < 1e-9 and answer.iterations < 1000


def test_it_goes_on_while_rounding_hides_the_rise_of_its_bound():
    # The last entry of x must leave 0, and the first step towards that raises β by less than its last digit.
    _, A, b, p, _ = case("far_from_one", 2, 11, (4,), largest=15)
    assert thesis(2, A, b, p).status == "optimal"


def test_it_crawls_far_from_p_2():
    assert thesis(1, A, B, 20, max_iter=200).gap > 0.1


@pytest.mark.parametrize("method", ["auto", "thesis"])
@pytest.mark.parametrize(
    ("problem", "A", "b", "status", "words"),
    [
        (1, [[2, 1], [1, 2]], [3, 3], "optimal", "lies in the cone"),
        (1, [[2, 1], [1, 2]], [0, 0], "optimal", "b = 0"),
        (2, [[1, 1]], [0], "optimal", "b = 0"),
        (2, [[1, 1]], [-1], "infeasible", "No x ≥ 0 solves"),
        (3, [[1, 2], [3, 1]], [-1, 0], "optimal", "b ≤ 0"),
        (3, [[1], [-1]], [1, 0], "infeasible", "No x satisfies"),
    ],
)
def test_ordinary_outcomes_are_explained(problem, A, b, status, words, method):
    answer = solve(problem, A, b, 3, method=method)
    assert answer.status == status and words in answer.message
    if status == "optimal":
        assert answer.value < 1e-15 and answer.gap == 0 and not answer.y.any()
    else:
        assert answer.x is None and leastdist.check(problem, A, b, 3, y=answer.y).infeasible
