"""A user's generator: what it is given, what it can earn, and what it is told."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import leastdist
from leastdist import InputError
from leastdist.methods.history import Iterate
from tests.library import oracle
from tests.library.truth import untruths

SOLVERS = {1: leastdist.least_error, 2: leastdist.least_norm, 3: leastdist.least_distance}
SIZES = {1: (5, 3), 2: (2, 4), 3: (4, 3)}
every_problem = pytest.mark.parametrize("kind", SOLVERS)


def system(kind, instance=1):
    return leastdist.random_problem("gaussian", SIZES[kind], problem=kind, instance=instance)


def descent(problem):
    """Projected gradient on ½‖·‖², in any of the three problems."""
    A, b, norm = problem.A, problem.b, problem.norm
    x = problem.project(np.zeros(A.shape[1]))
    step = 0.5 / np.linalg.norm(A, 2) ** 2 if problem.kind == 1 else 0.3
    while True:
        yield x, None
        v = b - A @ x if problem.kind == 1 else x
        slope = norm(v) * norm.gradient(v)
        x = problem.project(x + step * (A.T @ slope if problem.kind == 1 else -slope))


@every_problem
@pytest.mark.parametrize("p", [1.7, 2, 3])
@pytest.mark.parametrize("instance", [1, 2, 3])
def test_the_derived_y_closes_the_gap(kind, p, instance):
    A, b = system(kind, instance)
    solution = SOLVERS[kind](A, b, p, method=descent)
    assert (solution.status, solution.method) == ("optimal", "descent")
    assert [record.k for record in solution.history] == list(range(solution.iterations + 1))
    ends = replace(solution, history=solution.history[:2] + solution.history[-1:])
    assert not list(untruths(kind, A, b, p, ends, 1e-6))


@every_problem
@pytest.mark.parametrize("scale", [1e-200, 1e-9, 1e9, 1e200])
def test_b_is_scaled_only_where_its_squares_are_in_danger(kind, scale):
    (A, b), seen = system(kind), []

    def watched(problem):
        seen.append(problem.b)
        yield from descent(problem)

    solution = SOLVERS[kind](A, b * scale, 2, method=watched)
    assert np.array_equal(seen[0], b * scale) == (1e-10 < scale < 1e10)
    best = oracle.optimum(kind, oracle.exact(A), oracle.exact(b), 2)
    assert solution.status == "optimal" and solution.value / scale == pytest.approx(float(best), rel=2e-6)


def test_it_gets_a_general_norm_and_may_add_details():
    A, b = system(1)

    def telling(problem):
        seen = []
        for x, y in descent(problem):
            seen.append(1)
            yield list(x), y, {"seen": seen}

    solution = leastdist.least_error(A, b, leastdist.weighted_norm([1, 1, 0.5, 0.5, 1], 2), method=telling)
    assert solution.status == "optimal"
    assert [len(record.details["seen"]) for record in solution.history[:3]] == [1, 2, 3]


def test_work_is_two_products_an_iteration_and_its_subproblems():
    def twice(problem):
        yield np.zeros(3), None
        yield problem.nnls(problem.b) / 2, None

    solution = leastdist.least_error(*system(1), 3, method=twice)
    assert [record.work for record in solution.history] == [2, 2 + 3 + 2]
    assert solution.status == "stalled" and "twice ended by itself at iteration 1" in solution.message


def test_a_method_that_gets_nowhere_is_stopped():
    solution = leastdist.least_error(
        *system(1), 3, method=lambda problem: itertools.repeat(([9, 9, 9], None))
    )
    assert solution.status == "stalled" and len(solution.history) == 502


def test_a_method_that_runs_away_is_told_where_it_was_best():
    def away(problem):
        for k in itertools.count():
            yield [abs(k - 2)], [0, 0]

    message = leastdist.least_error([[1], [1]], [1, -1], 3, method=away).message
    assert "improved neither bound" in message and "worse than that of iteration 2." in message


@pytest.mark.parametrize(("x", "is_explained"), [(1 + 1e-9, True), (1.5, False)])
def test_a_gap_of_one_beside_an_optimum_of_zero_is_explained(x, is_explained):
    solution = leastdist.least_error([[1], [2]], [1, 2], 3, method=lambda problem: iter([([x], None)]))
    assert solution.gap == 1 and ("The gap is relative" in solution.message) == is_explained


def test_a_generator_that_was_called_is_named():
    with pytest.raises(InputError, match="as method=descent, and not its call"):
        leastdist.least_error(*system(1), 3, method=descent(None))


def huge_y(problem):
    for size in (1e3, 1e100, 1e308):
        yield np.ones(problem.A.shape[1]), size * np.sign(problem.b)


def wild(problem):
    random, (m, n) = np.random.default_rng(0), problem.A.shape
    for size in (1, 1, 1, 1e-300, 1e-8, 1e8, 1e300):
        yield size * random.standard_normal(n), random.standard_normal(m) / size


def unconstrained(problem):
    """Its x may be negative, and its y is not in the polar cone."""
    x = np.linalg.lstsq(problem.A, problem.b)[0]
    yield x, problem.b
    yield 0 * x, problem.b - problem.A @ x
    yield -np.abs(x), None
    yield np.full(len(x), 1e308), None


def spoiling_x(problem):
    x, y = next(descent(problem))[0], problem.b.copy()
    for _ in range(3):
        yield x, y
        x *= 0.5
        y *= -3


def spoiling_the_problem(problem):
    for array in (problem.A, problem.b, problem.instance.b):
        array *= 1e-3 if array.ndim == 1 else -1
    yield from itertools.islice(descent(problem), 5)


def nearly_right(problem):
    best = SOLVERS[problem.kind](problem.A, problem.b, problem.p)
    for error in (1e-3, 1e-7):
        yield best.x * (1 - error) - error**2, best.y * (1 + error) + error * problem.b


def claiming(problem):
    yield np.zeros(problem.A.shape[1]), problem.b, {"gap": 0.0, "value": 0.0, "lower_bound": math.inf}


def named(name):
    def method(problem):
        yield from wild(problem)

    method.__name__ = name
    return method


WRONG = [huge_y, wild, unconstrained, spoiling_x, spoiling_the_problem, nearly_right, claiming]


@every_problem
@pytest.mark.parametrize("p", [1, 2, 3, math.inf])
@pytest.mark.parametrize(
    "method", [*WRONG, named("thesis"), named("auto")], ids=lambda method: method.__name__
)
def test_a_wrong_method_earns_no_false_bound(kind, p, method):
    A, b = (np.array(part) for part in system(kind, 2))
    solution = SOLVERS[kind](A, b, p, method=method, tol=1e-9)
    assert all(map(np.array_equal, (A, b), system(kind, 2)))
    assert solution.history and not list(untruths(kind, A, b, p, solution))


def test_a_record_keeps_the_x_that_was_yielded():
    first, second, _ = leastdist.least_error(*system(1), 3, method=halving).history
    assert (first.x.tolist(), second.x.tolist()) == ([8, 8, 8], [4, 4, 4])


def halving(problem):
    x = np.full(3, 8.0)
    for _ in range(3):
        yield x, None
        x /= 2


@pytest.mark.parametrize("kind", [2, 3])
def test_an_infeasible_problem_is_proved_so_before_the_method_runs(kind):
    solution = SOLVERS[kind]([[1], [-1]], [1, 1], 3, method=lambda problem: 1 / 0)
    assert solution.status == "infeasible"


X, Y = np.ones(3), np.ones(5)


@pytest.mark.parametrize(
    ("step", "cause"),
    [
        ((Y, None), "x needs 3 entries, not 5"),
        ((X, X), "y needs 5 entries, not 3"),
        ((np.ones((3, 3)), None), "its shape is"),
        ((X * math.nan, Y), "x.* is NaN"),
        ((X, Y * math.inf), "y.* is infinite"),
        ((X * 1j, Y), "complex"),
        ((None, Y), "x"),
        (X, "yielded ndarray"),
        (None, "yielded NoneType"),
        ((X, Y, 3), "dict of details"),
        (Iterate(0, X, Y, Y, 1.0, 1.0, 0.0), "yielded Iterate"),
    ],
)
@pytest.mark.parametrize("name", ["mine", "thesis"])
def test_a_bad_step_names_the_method_and_the_iteration(step, cause, name):
    def method(problem):
        yield from [(X, None), (X, None), step]

    method.__name__ = name
    with pytest.raises(InputError, match=f"The method {name} failed at iteration 2\\. .*{cause}"):
        leastdist.least_error(*system(1), 3, method=method)


def dividing(problem):
    yield X, None
    yield 1 / 0


def leaving(problem):
    yield X, None
    raise SystemExit(0)


def misusing(problem):
    yield problem.nnls(X), None


def silent(problem):
    yield from ()


def plain(problem):
    return X, Y


def two_arguments(A, b):
    yield X, Y


@pytest.mark.parametrize(
    ("method", "message"),
    [
        (
            dividing,
            rf"iteration 1, in line {dividing.__code__.co_firstlineno + 2} of test_own.*ZeroDivisionError",
        ),
        (leaving, "iteration 1.*SystemExit"),
        (misusing, "iteration 0, in line .* nnls needs 5 entries, not 3"),
        (silent, "iteration 0, before it yielded"),
        (plain, "iteration 0. It returned tuple, but must be a generator"),
        (two_arguments, "iteration 0. TypeError"),
    ],
)
def test_a_fault_names_the_method_and_the_iteration(method, message):
    with pytest.raises(InputError, match=f"The method {method.__name__} .*{message}"):
        leastdist.least_error(*system(1), 3, method=method)
