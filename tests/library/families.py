"""Seeded problems of every awkward kind."""

import math
import os
import zlib
from typing import NamedTuple

import numpy as np
import pytest

EVERY_P = (1, 1.0004, 1.01, 1.1, 1.5, 1.9, 2, 2.1, 3, 4, 8, 20, 100, 5000, math.inf)
THOROUGH = bool(os.environ.get("LEASTDIST_THOROUGH"))


class Case(NamedTuple):
    problem: int
    A: np.ndarray
    b: np.ndarray
    p: float
    feasible: bool | None  # None where the construction does not say


def plain(random, m, n):
    return random.standard_normal((m, n))


def integers(random, m, n):
    return random.integers(-3, 4, (m, n)).astype(float)


def sparse(random, m, n):
    return any_matrix(random, m, n) * (random.random((m, n)) < 0.35)


def positive(random, m, n):
    return random.random((m, n))


def low_rank(random, m, n):
    rank = random.integers(1, max(2, min(m, n)))
    factor = random.choice([plain, integers])
    return factor(random, m, rank) @ factor(random, rank, n)


def repeated_columns(random, m, n):
    A = any_matrix(random, m, n)
    return A[:, random.integers(0, max(1, n // 2), n)] * random.choice([1, 1, -1, -1, 0, 2], n)


def repeated_rows(random, m, n):
    return repeated_columns(random, n, m).T


def nearly_collinear(random, m, n):
    A = plain(random, m, n)
    copies = A[:, random.integers(0, max(1, n // 2), n)] * random.choice([1, 1, 1, -1], n)
    return copies + 10.0 ** random.uniform(-8, -3) * plain(random, m, n)


def any_matrix(random, m, n):
    return random.choice([plain, integers])(random, m, n)


def mixed(random, m, n):
    return random.choice([plain, plain, integers, sparse, positive, low_rank])(random, m, n)


MATRICES = {
    maker.__name__: maker
    for maker in (
        plain,
        integers,
        sparse,
        positive,
        low_rank,
        repeated_columns,
        repeated_rows,
        nearly_collinear,
    )
}
FAMILIES = (*MATRICES, "no_interior", "barely", "far_from_one", "row_units", "column_units", "polynomial")
UNLIKE_UNITS = {1: "row_units", 2: "column_units", 3: "column_units"}  # where the norm feels them


def mostly_slow(cases, *quick):
    """Return the cases as pytest's parameters, of which all but the quick ones are marked slow."""
    return [
        pytest.param(
            *one if isinstance(one, tuple) else [one], marks=() if one in quick else pytest.mark.slow
        )
        for one in cases
    ]


def may_stall(family, problem, A, b, answer):
    """Whether double precision may be unable to close the gap."""
    if (family, problem) in (("nearly_collinear", 2), ("nearly_collinear", 3)):
        return True
    if (family, problem) not in (("nearly_collinear", 1), ("polynomial", 1)):
        return False
    # Here x can be so large that the gap is no wider than the rounding in Ax.
    rounding = 1e-14 * abs(A) @ answer.x
    return answer.value - answer.lower_bound <= rounding.sum()


def case(family, problem, seed, powers=EVERY_P, largest=None, shape=None):
    random = np.random.default_rng([zlib.crc32(family.encode()), problem, seed])
    p = powers[seed % len(powers)]
    tops = [(4, 4), (8, 8), (8, 8), (15, 15), (40, 8), (8, 40), (60, 60), (300, 20), (20, 300)]
    m, n = (int(random.integers(1, min(top, largest or top) + 1)) for top in tops[random.integers(len(tops))])
    m, n = shape or (m, n)
    if family == "polynomial":
        return Case(problem, *_polynomial(random, problem), p, None)
    A = MATRICES.get(family, mixed)(random, m, n)
    b, feasible = _right_side(random, problem, A)
    if family in ("no_interior", "barely"):
        A, b, feasible = _pinched(random, problem, A, family == "barely")
    elif family == "far_from_one":
        A, b = A * 10.0 ** random.integers(-12, 13), b * 10.0 ** random.integers(-12, 13)
    elif family == "row_units":
        units = _units(random, m)
        A, b = A * units[:, None], b * units
    elif family == "column_units":
        A = A * _units(random, n)
    if family.endswith("_units") and random.random() < 0.5:
        b, feasible = _right_side(random, problem, A)
    return Case(problem, A, b, p, feasible)


def dependent_case(problem, seed):
    """Of rank 1 to 3 but for rounding. In two of three, the units that the norm feels are far apart."""
    random = np.random.default_rng([77, problem, seed])
    m, n = random.integers(2, 9), random.integers(2, 40)
    m, n = (n, m) if seed % 2 and problem != 2 else (m, n)
    rank = random.integers(1, min(m, n, 4))
    A = plain(random, m, rank) @ plain(random, rank, n)
    if seed % 3:
        A = A * (_units(random, m)[:, None] if problem == 1 else _units(random, n))
    b, feasible = _right_side(random, problem, A)
    return Case(problem, A, b, EVERY_P[seed // 6 % 15], feasible)


def _units(random, count):
    exponents = random.uniform(0, 8, count) if random.random() < 0.5 else 8.0 * random.integers(0, 2, count)
    return 10.0 ** (exponents - random.choice([0, 4, 8]))


def _point(random, problem, n):
    x = any_matrix(random, 1, n)[0] * (random.random(n) < random.choice([0.3, 0.7, 1]))
    return x if problem == 3 else abs(x)


def _right_side(random, problem, A):
    m, n = A.shape
    if random.random() < 0.35:
        return any_matrix(random, 1, m)[0], None
    b = A @ _point(random, problem, n)
    if problem == 1:
        b = b + random.choice([0, 1e-9, 1e-6, 1e-3, 0.1, 1, 1]) * any_matrix(random, 1, m)[0]
    if problem == 3:
        b = b - abs(_point(random, problem, m))
    return b, True


def _pinched(random, problem, A, barely):
    """A feasible set with no interior, or one that is then emptied by a hair."""
    m, n = A.shape
    x, w = _point(random, problem, n), random.integers(0, 3, m).astype(float)
    last = -w @ A if problem == 3 else (x == 0) * random.integers(0, 3, n) - w @ A
    A = np.vstack([A, last])
    b = A @ x
    if problem == 3:
        b[:-1] -= (w == 0) * random.random(m)
    if barely:
        hair = 10.0 ** random.uniform(-6, -3) * (1 + np.append(w, 1) @ abs(b))
        b[-1] += hair if problem == 3 else -hair
    return A, b, not barely


def _polynomial(random, problem):
    t = np.linspace(
        *random.choice([(0, 1), (-1, 1), (0, 10), (1, 2)], p=[0.4, 0.2, 0.3, 0.1]), random.integers(15, 200)
    )
    A = np.vander(t, random.integers(3, 7 if t[0] == 1 else 12), increasing=True)
    u = t / t[-1]
    curve = (np.exp(u), np.sin(3 * u), 1 / (1.5 - u), np.sqrt(abs(u)))[random.integers(4)]
    b = curve + random.choice([0, 1e-6, 1e-3, 0.1]) * random.standard_normal(len(t))
    if problem == 2:
        return A.T, A.T @ abs(b)
    if problem == 1 and random.random() < 0.5:
        A = np.hstack([A, -A])
    return A, b
