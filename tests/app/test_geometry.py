import numpy as np
import pytest
from scipy.optimize import linprog

import leastdist
from leastdist.model.norms import lp_norm
from leastdist.pictures.geometry.balls import lengths, level_curves, unit_circle, unit_rings
from leastdist.pictures.geometry.polytopes import cone_normals, faces, polygon


def area(corners):
    x, y = corners.T
    return abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2


@pytest.mark.parametrize("p", [1, 1.2, 2, 3, 50, np.inf])
def test_balls_lie_on_the_unit_sphere(p):
    rings = unit_rings(lp_norm(p))
    for points in (unit_circle(lp_norm(p), np.array([1.0, 2.0])), rings[np.isfinite(rings[:, 0])]):
        assert np.linalg.norm(points, p, axis=1) == pytest.approx(1)


@pytest.mark.parametrize(("p", "expected"), [(1, 2), (2, np.pi), (np.inf, 4)])
def test_ball_areas(p, expected):
    assert area(unit_circle(lp_norm(p))) == pytest.approx(expected, rel=1e-3)


def test_a_thin_ellipse_keeps_its_tips():
    turn = np.array([[np.cos(0.5), np.sin(0.5)], [-np.sin(0.5), np.cos(0.5)]])
    ball = unit_circle(leastdist.mapped_norm(np.diag([1, 200]) @ turn, 2))
    assert np.linalg.norm(ball, axis=1).max() == pytest.approx(1, rel=1e-3)


def test_lengths_do_not_overflow():
    assert lengths(lp_norm(500), np.array([[1e200, 1e200], [0, 0]])) == pytest.approx([1e200 * 2**0.002, 0])


@pytest.mark.parametrize(
    ("columns", "share", "extent"),
    [
        pytest.param([[0, 0]], 0, [[0, 0], [0, 0]], id="point"),
        pytest.param([[2, 0], [5, 0], [0, 0]], 0, [[0, 0], [1, 0]], id="ray"),
        pytest.param([[2, 0], [-1, 0]], 0, [[-1, 0], [1, 0]], id="line"),
        pytest.param([[1e-20, 0], [0, 1e20], [1, 1]], 1 / 4, [[0, 0], [1, 1]], id="wedge"),
        pytest.param([[1, 0], [-1, 0], [3, 1]], 1 / 2, [[-1, 0], [1, 1]], id="half-plane"),
        pytest.param([[1, 0], [-1, 1], [-1, -1]], 1, [[-1, -1], [1, 1]], id="plane"),
    ],
)
def test_each_kind_of_plane_cone(columns, share, extent):
    normals = cone_normals(np.array(columns, float).T)
    corners = polygon(normals, np.zeros(len(normals)), 1.0)
    assert area(corners) == pytest.approx(share * 2 * np.sqrt(2), abs=1e-9)
    assert [corners.min(axis=0), corners.max(axis=0)] == pytest.approx(np.array(extent), abs=1e-9)


@pytest.mark.parametrize("m", [2, 3])
def test_cone_normals_agree_with_linear_programming(m):
    random = np.random.default_rng(m)
    for _ in range(60):
        A = random.integers(-1, 2, (m, random.integers(1, 5))).astype(float)
        normals = cone_normals(A)
        for v in [*random.integers(-2, 3, (3, m)), A @ random.integers(0, 3, A.shape[1])]:
            in_cone = linprog(np.zeros(A.shape[1]), A_eq=A, b_eq=v).status == 0
            assert (normals @ v <= 1e-9).all() == in_cone, (A, v)


def test_feasible_polygons():
    N = np.array([[-1.0, 0], [0, -1], [1, 1]])
    assert area(polygon(N, np.array([0, 0, 2.0]), 100)) == pytest.approx(2)
    assert np.abs(polygon(N, np.array([-1, -1, 2.0]), 100) - 1).max() < 1e-9
    assert len(polygon(N, np.array([-1, -1, 1.0]), 100)) == 0
    assert len(polygon(np.zeros((1, 2)), np.array([-1.0]), 100)) == 0


def test_two_planes_meet_in_a_segment():
    A, b = np.array([[1.0, 1, 1], [1, 2, 4]]), np.array([3.0, 5])
    points = np.vstack(faces(np.vstack([A, -A, -np.eye(3)]), np.r_[b, -b, 0, 0, 0], 10))
    assert np.unique(points.round(8) + 0.0, axis=0) == pytest.approx(np.array([[1, 2, 0], [7 / 3, 0, 2 / 3]]))


def test_an_octant_has_three_faces():
    assert len(faces(cone_normals(np.eye(3)), np.zeros(3), 1)) == 3


def test_level_curves_of_a_fit_to_years_have_no_spikes():
    M = np.column_stack([np.ones(6), np.arange(2015, 2021)])
    for curve in level_curves(lp_norm(1), M, np.zeros(6), np.zeros(2), np.array([20.0]), 1e6):
        assert np.abs(curve @ M.T).sum(axis=1) == pytest.approx(20, rel=1e-3)


def test_level_curves_have_their_levels():
    M, offset = np.array([[1.0, 0], [1, 1], [1, 9]]), np.array([1.0, -2, 0.5])
    for level, curve in zip(
        (3, 5), level_curves(lp_norm(3), M, offset, np.zeros(2), np.array([3, 5]), 20), strict=True
    ):
        assert np.linalg.norm(offset + curve @ M.T, 3, axis=1) == pytest.approx(level, rel=2e-3)
