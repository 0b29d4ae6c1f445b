"""Norms, the line search, and the two Euclidean problems."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from leastdist.methods.history import TrialKind
from leastdist.methods.thesis.line_search import LineFunction, find_alpha
from leastdist.model.norms import lp_norm
from leastdist.numerics.kernels import kernels
from leastdist.numerics.nnls import Cone
from leastdist.numerics.projection import FeasibleSet
from tests.library import checker
from tests.library.families import THOROUGH, case

SEEDS = range(400 if THOROUGH else 25)
DEGENERATE = ("integers", "low_rank", "repeated_columns", "repeated_rows", "no_interior", "row_units")


@pytest.mark.parametrize("p", [1, 1.0004, 1.5, 2, 3, 100, 5000, math.inf])
@pytest.mark.parametrize("size", [1e-200, 1, 1e200])
def test_the_dual_vector_identities(p, size):
    norm = lp_norm(p)
    for v in size * np.random.default_rng(0).standard_normal((20, 5)):
        dual_vector = norm.dual().gradient(v)
        assert norm(v) == pytest.approx(checker.length(v, p), rel=1e-14, abs=0)
        assert norm(dual_vector) == pytest.approx(1, rel=1e-11)
        assert dual_vector @ v == pytest.approx(norm.dual()(v), rel=1e-11, abs=0)
    assert norm.dual().dual() == norm


def line(seed, length):
    """A line on which F rises from 0 and falls again."""
    random = np.random.default_rng(seed)
    dual = lp_norm(random.choice([1.2, 1.5, 3, 8]))
    g, u = random.standard_normal((2, 5))
    g, u = g / dual(g), length * u
    slope = dual.gradient(g) @ u
    return LineFunction(dual, g, u, slope + random.uniform(0.05, 0.95) * (dual(u) - slope))


@pytest.mark.parametrize("newton", [False, True])
@pytest.mark.parametrize("length", [1e-9, 1, 1e6])
def test_the_line_search_finds_the_positive_root(length, newton):
    moves = set()
    for seed in range(30):
        one = line(seed, length)
        alpha, trials = find_alpha(one, newton)
        assert alpha == pytest.approx(brentq(one.F, 1e-6 / length, 1e6 / length, xtol=1e-30), rel=1e-9, abs=0)
        assert ((trials[:, 3] < trials[:, 1]) & (trials[:, 1] < trials[:, 4])).all()
        moves |= set(trials[:, 0])
    assert (TrialKind.NEWTON in moves) == newton and TrialKind.QUADRATIC in moves


def test_the_line_search_gives_up_where_there_is_no_root():
    g, u = np.eye(2)
    assert find_alpha(LineFunction(lp_norm(2), g, u, -0.1), False) is None
    assert find_alpha(LineFunction(lp_norm(2), g, u, 2.0), False) is None


def assert_nearest_in_cone(A, b):
    x, r = Cone(A).nnls(b)
    assert (x >= 0).all()
    assert r == pytest.approx(b - A @ x, abs=1e-11 * abs(b).max() + 1e-14 * (abs(A) @ x).max())
    slopes = A.T @ r
    assert (np.where(x > 0, abs(slopes), slopes) <= 1e-9 * abs(A).T @ abs(r)).all()


@pytest.mark.parametrize("family", DEGENERATE)
def test_nnls_meets_its_optimality_conditions(family):
    for seed in SEEDS:
        assert_nearest_in_cone(*case(family, 1, seed)[1:3])


@pytest.mark.parametrize("m", [7, 700])
def test_nnls_does_not_trust_scipy(monkeypatch, m):
    monkeypatch.setattr(kernels, "nnls", lambda A, *_: np.ones(A.shape[1]))
    random = np.random.default_rng(1)
    assert_nearest_in_cone(random.standard_normal((m, 4)), random.standard_normal(m))


def assert_nearest_feasible(feasible, A, b, a):
    x, z, xi = feasible.project(a)
    size = max(abs(a).max(), x.max())
    assert not list(checker.primal_faults(2, A, b, x, floor=1e-14))
    assert (xi >= 0).all() and xi @ x <= 1e-9 * size**2
    assert x - a == pytest.approx(xi + A.T @ z, abs=1e-8 * size)


@pytest.mark.parametrize("by_newton", [True, False])
@pytest.mark.parametrize("family", DEGENERATE)
def test_the_projection_meets_its_optimality_conditions(monkeypatch, family, by_newton):
    if not by_newton:
        monkeypatch.setattr(FeasibleSet, "_by_newton", lambda *_: None)
    for seed in SEEDS:
        _, A, b, _, is_feasible = case(family, 2, seed, largest=20)
        if is_feasible:
            feasible = FeasibleSet(A, b)
            for a in np.random.default_rng(seed).standard_normal((2, A.shape[1])):
                assert_nearest_feasible(feasible, A, b, a)


def test_a_large_projection_needs_no_nnls(monkeypatch):
    monkeypatch.delattr(kernels, "nnls")
    random = np.random.default_rng(0)
    A = random.standard_normal((40, 800))
    b = A @ random.random(800)
    assert_nearest_feasible(FeasibleSet(A, b), A, b, random.standard_normal(800))
