"""Small seeded problems of the kinds that people bring: years, times, offsets and typed decimals."""

import math
import zlib
from fractions import Fraction

import numpy as np

from tests.library import oracle

POWERS = (1, 2, math.inf, 3, 1.5)


def whole(random, *shape):
    return random.integers(-4, 5, shape).astype(float)


def powers_of(t, random, problem, most):
    V = np.vander(t, random.integers(2, most + 2), increasing=True)
    b = whole(random, len(t)) if random.random() < 0.7 else (t - t[0]) / (t[1] - t[0]) + 1
    if problem == 3:  # a separator, or a curve above the data
        signs = np.where(np.arange(len(t)) < random.integers(1, len(t)), -1.0, 1.0)
        return (V * signs[:, None], np.ones(len(t))) if random.random() < 0.6 else (V, b)
    if problem == 2 and random.random() < 0.4:  # moments
        return V.T, V.T @ abs(b)
    rows = slice(len(V.T) if problem == 2 else None)
    return np.hstack([V, -V])[rows], b[rows]


def years(random, problem):
    return powers_of(
        random.integers(1990, 2025) + np.arange(random.integers(4, 8.0)) * 1.0, random, problem, 3
    )


def unix_times(random, problem):
    t = 1.7e9 + random.choice([1, 60, 600, 86400]) * np.arange(random.integers(4, 8))
    return powers_of(t, random, problem, 2)


def right_side(random, problem, A):
    if random.random() < 0.3:
        return whole(random, len(A))
    x = whole(random, A.shape[1]) * (random.random(A.shape[1]) < 0.7)
    b = A @ (x if problem == 3 else abs(x))
    return b - (problem != 2) * abs(whole(random, len(A))) * (random.random(len(A)) < 0.5)


def nearly_equal_rows(random, problem):
    A = whole(random, random.integers(2, 5), random.integers(2, 6))
    A[-1] = random.choice([1, -1]) * A[0] + 2.0 ** -random.integers(15, 48) * whole(random, A.shape[1])
    return A, right_side(random, problem, A)


def nearly_equal_columns(random, problem):
    A = nearly_equal_rows(random, problem)[0].T
    return A, right_side(random, problem, A)


def hilbert(random, problem):
    m, n = random.integers(3, 8, 2)
    A = 1 / (random.integers(1, 20) + np.add.outer(np.arange(m), np.arange(n)))
    return A, right_side(random, problem, A)


def offset(random, problem):
    """Small differences on a large b."""
    A = whole(random, random.integers(3, 7), random.integers(1, 4))
    A[:, 0] = 1 if random.random() < 0.6 else np.eye(len(A))[0]
    A = A.T if problem == 2 else A
    noise = 10.0 ** random.integers(-3, 1) * whole(random, len(A))
    return A, random.choice([1e6, 1.7e9, 1e12]) * A[:, 0] + noise


def unlike_demands(random, problem):
    """Entries of b from 1 to 10¹⁴ on an ordinary A."""
    A = whole(random, *random.integers(2, 5, 2))
    A[random.random(A.shape) < 0.3] = 0
    x = abs(whole(random, A.shape[1])) * 10.0 ** random.choice([0, 7, 11, 14], A.shape[1])
    return A, A @ x + whole(random, len(A)) * (random.random() < 0.5)


def nearly_exact_fit(random, problem):
    A = random.standard_normal((random.integers(2, 7), random.integers(1, 5)))
    x = random.random(A.shape[1]) * (random.random(A.shape[1]) < 0.8)
    return A, A @ x + 10.0 ** random.uniform(-17, -7) * random.standard_normal(len(A))


def narrow_contradiction(random, problem):
    """Whole numbers, with constraints that contradict each other by a hair, or just fail to."""
    A = whole(random, random.integers(1, 4), random.integers(2, 5))
    A = np.vstack([A, -random.integers(1, 3, len(A)) @ A])
    b = A @ abs(whole(random, A.shape[1]))
    b[-1] += random.choice([-1, 1]) * 2.0 ** -random.integers(20, 40)
    return A, b


def degenerate(random, problem):
    """Whole numbers, with repeats, exact dependence, and more constraints through a point than it needs."""
    rank = random.integers(1, 4)
    A = whole(random, random.integers(2, 7), rank) @ whole(random, rank, random.integers(2, 6))
    return A * random.choice([1, 3, 7], A.shape[1]), right_side(random, problem, A)


def typed_decimals(random, problem):
    """The same with a decimal point, as fractions. The caller's doubles are only near them."""
    A, b = map(oracle.exact, degenerate(random, problem))
    rows = np.array([Fraction(int(k), 10) for k in random.choice([1, 3, 7, 11], len(A))])
    return A * rows[:, None], b * rows / random.choice([1, 10]).item()


WELL_CONDITIONED = (
    offset,
    unlike_demands,
    nearly_exact_fit,
    narrow_contradiction,
    degenerate,
    typed_decimals,
)
ILL_CONDITIONED = (years, unix_times, nearly_equal_rows, nearly_equal_columns, hilbert)


def case(family, problem, seed):
    """A, b and p, with A and b as they were meant."""
    random = np.random.default_rng([zlib.crc32(family.__name__.encode()), problem, seed])
    return *family(random, problem), POWERS[seed % len(POWERS)]
