"""Seeded problems with constraints, and their optima in rational arithmetic."""

import math

import numpy as np

from tests.library import oracle
from tests.library.oracle import exact, identity, zeros

INF = math.inf
STYLES = ("normal", "whole", "rank_deficient", "exact_fit", "pinched", "clashing", "units", "far", "offset")


def case(style, problem, seed, largest=5):
    """A, b and the keywords. Whole numbers make degenerate points, and keep dependence exact."""
    random = np.random.default_rng([STYLES.index(style), problem, seed])
    m, n = random.integers(1, largest + 1, 2)
    is_whole = style in ("whole", "rank_deficient", "pinched", "clashing") or (
        style == "exact_fit" and seed % 2 == 1
    )

    def numbers(*shape):
        return random.integers(-3, 4, shape).astype(float) if is_whole else random.standard_normal(shape)

    A, x = numbers(m + 2 * (problem == 1), n), numbers(n)
    if style == "rank_deficient":
        A = numbers(len(A), 2) @ numbers(2, n)
    if style == "offset":
        x += 2.0**20
    low, high = x - np.abs(numbers(n)), x + np.abs(numbers(n))
    sort = random.integers(0, 7, n) if seed % 3 else np.full(n, random.integers(0, 7))
    far = 1e20 if style == "far" else INF
    low = np.select([sort == 0, sort == 1, sort == 2, (sort == 3) & (x >= 0)], [-far, -far, x, 0.0], low)
    high = np.select([(sort == 0) | (sort == 3) | (sort == 4), (sort == 2) & is_whole], [far, x], high)
    C, G = numbers(random.integers(0, max(n - 1, 1) + 1) * (seed % 2), n), numbers(random.integers(0, 4), n)
    if is_whole and len(C):
        C = np.vstack([C, 2 * C[:1]])
    slack = np.abs(numbers(len(G))) * (style != "pinched") * (1 - 3 * (style == "clashing"))
    d, h = C @ x, G @ x - slack
    b = A @ x + {1: 2 * numbers(len(A)) * (style != "exact_fit"), 2: 0, 3: -np.abs(numbers(len(A)))}[problem]
    if problem == 2 and not is_whole:
        A, b = A[: max(n - len(C), 1)], b[: max(n - len(C), 1)]
    if style == "units":
        columns = 10 ** random.uniform(-4, 4, n) if problem == 1 else 10 ** random.uniform(-1, 1, n)
        rows = 10 ** random.uniform(-6, 6, 2)
        A, C, G, d, h = A * columns, C * columns * rows[0], G * columns * rows[1], d * rows[0], h * rows[1]
        low, high = low / columns, high / columns
    return A, b, {"bounds": (low, high), "equalities": (C, d), "inequalities": (G, h)}


def as_inequalities(problem, A, b, bounds, equalities, inequalities):
    """M and c in fractions, such that the feasible set is Mx ≥ c."""
    (low, high), (C, d), (G, h), eye = bounds, equalities, inequalities, np.eye(len(A.T))
    parts = [
        (C, d),
        (-C, -d),
        (G, h),
        (eye, low),
        (-eye, -high),
        *[(A, b), (-A, -b)][: (0, 2, 1)[problem - 1]],
    ]
    M, c = np.vstack([part[0] for part in parts]), np.concatenate([part[1] for part in parts])
    return exact(M[np.isfinite(c)]).reshape(-1, len(eye)), exact(c[np.isfinite(c)])


def optimum(problem, A, b, p, **constraints):
    """For p = 1 or ∞. An infeasible problem has the optimum ∞."""
    (M, c), n = as_inequalities(problem, A, b, **constraints), len(A.T)
    if len(c) and oracle.nearest_feasible(3, M, c, zeros(n)) is None:
        return INF
    F, f = (exact(A), exact(b)) if problem == 1 else (identity(n), zeros(n))
    T = identity(len(f)) if p == 1 else zeros(len(f), 1) + 1
    # The unknowns are x's two parts, the sizes t that cover ±(f − Fx), and a slack for each row.
    rows = np.vstack(
        [np.hstack([F, -F, T]), np.hstack([-F, F, T]), np.hstack([M, -M, zeros(len(c), len(T.T))])]
    )
    cost = np.concatenate([zeros(2 * n), zeros(len(T.T)) + 1, zeros(len(rows))])
    return oracle.simplex(cost, np.hstack([rows, -identity(len(rows))]), np.concatenate([f, -f, c]))
