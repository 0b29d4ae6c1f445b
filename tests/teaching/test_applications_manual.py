"""The lines of docs/applications.md, against CVXPY and against theory."""

import re
from pathlib import Path

import cvxpy as cp
import numpy as np
import pytest

import leastdist

PAGE = Path(__file__).parents[2] / "docs" / "applications.md"


def after(name):
    """The page's variables, once the block that makes this one has run."""
    names = {}
    for block in re.findall(r"```python\n(.*?)```", PAGE.read_text("utf-8"), re.DOTALL):
        exec(block, names)
        if name in names:
            return lambda wanted: [names[one] for one in wanted.split()]
    raise KeyError(name)


def least(objective, *constraints):
    return cp.Problem(cp.Minimize(objective), constraints).solve(solver=cp.CLARABEL)


def test_the_lines():
    A, b, lines = after("lines")("A b lines")
    for p, line in lines.items():
        assert line.value == pytest.approx(least(cp.norm(b - A @ cp.Variable(2), p)), rel=1e-6)
        assert A.T @ line.y == pytest.approx([0, 0], abs=1e-9)
    errors = [abs(line.x - [1, 0.5]).max() for line in lines.values()]
    assert errors == sorted(errors) and errors[0] < 0.2


def test_the_error_is_chebyshev_s_polynomial():
    A, t, best = after("best")("A t best")
    assert t**5 - A @ best.x == pytest.approx(np.cos(5 * np.arccos(t)) / 16, abs=1e-8)
    assert t[abs(best.y) > 1e-6] == pytest.approx(np.cos(np.arange(6) * np.pi / 5))


def test_the_mixture():
    (A, b, mixture), x = after("mixture")("A b mixture"), cp.Variable(4)
    assert mixture.value == pytest.approx(least(cp.norm(b - A @ x, 1), x >= 0, cp.sum(x) == 1), rel=1e-6)
    assert mixture.x == pytest.approx([0.5, 0.3, 0.2, 0], abs=1e-3)
    assert np.linalg.lstsq(A, b, rcond=None)[0].min() < -0.05


def test_the_signal_is_recovered_at_p_1_alone():
    A, signal, sparse, smeared = after("sparse")("A signal sparse smeared")
    assert sparse.x == pytest.approx(signal, abs=1e-7)
    assert (A.T @ sparse.y)[signal != 0] == pytest.approx([1, -1, 1, 1])
    assert smeared.x == pytest.approx(np.linalg.pinv(A) @ A @ signal) and abs(smeared.x).min() > 1e-3
    assert abs(leastdist.least_norm(A[:4], A[:4] @ signal, 1, bounds=(None, None)).x - signal).max() > 1


def test_the_margin_is_half_the_hulls_distance_in_the_dual_norm():
    points, classes, widest, through_origin = after("widest")("points classes widest through_origin")
    weights = cp.Variable(6, nonneg=True)
    gap = cp.pnorm((classes * points).T @ weights, 1.5)
    assert 2 / widest.value == pytest.approx(least(gap, cp.sum(weights[:3]) == 1, cp.sum(weights[3:]) == 1))
    assert ((widest.w > 1e-6) == (weights.value > 1e-4)).all()
    assert 1 / through_origin.value == pytest.approx(least(gap, cp.sum(weights) == 1))


def test_an_overlap_gives_a_point_of_both_hulls():
    points, overlap = after("overlap")("points overlap")
    one, other = (np.average(points[part], 0, overlap.w[part]) for part in (slice(3), slice(3, 6)))
    assert overlap.status == "infeasible" and overlap.w.min() >= 0 and one == pytest.approx(other)
