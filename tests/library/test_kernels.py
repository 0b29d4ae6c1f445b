"""NumPy's kernels against SciPy's, and the linear programs against HiGHS."""

import numpy as np
import pytest
from scipy.optimize import linprog, lsq_linear

from leastdist.numerics.kernels import householder, with_numpy, with_scipy
from leastdist.numerics.kernels.small_faces import nnls_on_face, small_least_squares
from leastdist.numerics.nnls import Cone
from leastdist.numerics.optimize import linear_optimum

SHAPES = [(1, 1, 1), (6, 3, 3), (3, 6, 3), (9, 7, 4), (80, 70, 70)]  # rows, columns and rank


def matrix(m, n, rank):
    random = np.random.default_rng([m, n])
    return random.standard_normal((m, rank)) @ random.standard_normal((rank, n)), random.standard_normal(m)


def test_both_offer_the_same_kernels():
    wanted = {
        name for name, one in vars(with_scipy).items() if getattr(one, "__module__", 0) == with_scipy.__name__
    }
    assert "nnls" in wanted and wanted <= set(vars(with_numpy))


@pytest.mark.parametrize("unit", [1, 1e-200, 1e200])
@pytest.mark.parametrize(("m", "n", "rank"), SHAPES)
def test_pivoted_qr(m, n, rank, unit):
    M = matrix(m, n, rank)[0]
    Q, R, order = with_numpy.pivoted_qr(M * unit)
    assert pytest.approx(M[:, order], abs=1e-12) == Q @ R / unit
    assert pytest.approx(np.eye(min(m, n)), abs=1e-14) == Q.T @ Q
    assert not np.tril(R, -1).any()
    assert list(order[:rank]) == list(with_scipy.qr_pivots(M)[1][:rank])


@pytest.mark.parametrize(("m", "n", "rank"), SHAPES)
def test_least_squares_null_spaces_and_pivoted_cholesky(m, n, rank):
    M, f = matrix(m, n, rank)
    assert with_numpy.least_squares(M, f, 1e-12) == pytest.approx(with_scipy.least_squares(M, f, 1e-12))
    N = with_numpy.null_space(M)
    assert N.shape == (n, n - rank) and np.allclose(M @ N, 0)
    R, order = with_numpy.pivoted_cholesky(M.T @ M, 1e-9)
    assert len(R) == rank and np.allclose(R.T @ R, M[:, order].T @ M[:, order])


@pytest.mark.parametrize("n", [1, 5, 70])
def test_square_systems(n):
    M, _ = matrix(3 * n, n, n)
    gram, f = M.T @ M + np.eye(n), M[0]
    L = np.linalg.cholesky(gram)
    for kernel in (
        lambda by: by.lu_solver(gram)(f),
        lambda by: by.solve_upper(L.T, f),
        lambda by: by.solve_triangle(L.T, f, transposed=True),
        lambda by: by.solve_lower(L, f),
        lambda by: by.inverse_cholesky(gram),
        lambda by: by.cholesky_solve(by.cholesky_factor(gram)[0], f),
        lambda by: np.array(by.solve_definite(np.triu(gram), f, lower=False)),
        lambda by: by.euclidean_length(f * 1e300),
    ):
        assert kernel(with_numpy) == pytest.approx(kernel(with_scipy))


@pytest.mark.parametrize("entry", [0.0, np.nan])
def test_a_singular_matrix_is_reported_and_raises_nothing(entry):
    M, f = np.diag([1, entry]), np.ones(2)
    assert with_numpy.inverse_cholesky(M) is None and with_numpy.solve_definite(M, f, lower=True) is None
    assert np.isnan(with_numpy.solve_upper(M, f)).any() and np.isnan(with_numpy.lu_solver(M)(f)).any()


@pytest.mark.parametrize(("m", "n", "rank"), [*SHAPES, (15, 40, 15)])
def test_nnls_from_0_and_from_another_answer(m, n, rank):
    A, b = matrix(m, n, rank)
    for last in (None, with_numpy.nnls(A, -b), with_numpy.nnls(A, b + 0.3 * A[:, 0])):
        x = with_numpy.nnls(A, b, last)
        assert (x >= 0).all() and pytest.approx(b - Cone(A).nnls(b).r, abs=1e-9) == A @ x


def test_nnls_on_the_last_face_takes_one_solve(monkeypatch):
    A, b = matrix(80, 15, 15)
    last, faces, solve = with_numpy.nnls(A, b), [], householder.FaceQR.least_squares
    monkeypatch.setattr(householder.FaceQR, "least_squares", lambda *args: faces.append(0) or solve(*args))
    assert with_numpy.nnls(A, 2 * b, last) == pytest.approx(2 * last) and len(faces) == 1


def test_a_small_nnls_keeps_its_face_only_where_that_gives_the_one_answer():
    kept = 0
    for seed in range(300):
        random = np.random.default_rng(seed)
        A = random.integers(-2, 3, (random.integers(2, 5), random.integers(1, 6))).astype(float)
        b = random.integers(-3, 4, len(A)).astype(float)
        last, moved = with_numpy.nnls(A, b), b + random.choice([0, 0.01, 1]) * random.standard_normal(len(A))
        if (x := nnls_on_face(A, moved, last)) is not None:
            kept += 1
            # Another answer would show as another x for another order of the columns.
            for order in (slice(None), slice(None, None, -1)):
                expected = lsq_linear(A[:, order], moved, (0, np.inf), method="bvls", tol=1e-14).x
                assert x[order] == pytest.approx(expected, abs=1e-11), seed
    assert 50 < kept < 250


@pytest.mark.parametrize("M", [[[1, 1], [1, 1 + 1e-4]], [[1e-170], [0]], [[1e170], [1]], [[np.nan], [1]]])
def test_the_normal_equations_are_refused_where_they_would_lose_digits(M):
    assert small_least_squares(np.array(M), np.ones(2)) is None


def test_a_small_least_squares_feels_a_residual_in_a_tiny_row():
    M, f = np.array([[1, 0], [0, 1], [1e-20, 3e-20]]), np.array([0.0, 0, 1])
    assert with_numpy.least_squares(M, f, 1e-15) == pytest.approx([1e-20, 3e-20], rel=1e-14, abs=0)


def test_linear_programs_and_their_duals():
    outcomes = set()
    for seed in range(60):
        random = np.random.default_rng(seed)
        M = random.integers(-3, 4, (2, random.integers(1, 9))).astype(float)
        cost, target = random.integers(-1, 4, len(M.T)).astype(float), random.standard_normal(2)
        found, expected = linear_optimum(cost, M, target), linprog(cost, A_eq=M, b_eq=target)
        outcomes.add(expected.status)
        assert (found is not None) == expected.success, seed
        if found:
            v, u = found
            assert (v >= 0).all() and np.allclose(M @ v, target) and (u @ M <= cost + 1e-9).all(), seed
            assert [cost @ v, target @ u] == pytest.approx([expected.fun] * 2, abs=1e-9), seed
    assert len(outcomes) == 3  # solved, infeasible and unbounded
