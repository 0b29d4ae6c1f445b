"""What a user can verify in floating point, at any size. That is necessary; truth.py asks more."""

import math

import numpy as np

SLACK = 1e-9


def length(v, p):
    sizes = np.abs(v)
    top = sizes.max()
    if top == 0 or p == math.inf:
        return float(top)
    return float(top * math.fsum((sizes / top) ** p) ** (1 / p))


def conjugate(p):
    return math.inf if p == 1 else 1.0 if p == math.inf else p / (p - 1)


def objective(problem, A, b, p, x):
    return length(b - A @ x if problem == 1 else x, p)


def primal_faults(problem, A, b, x, floor=0.0):
    allowed = SLACK * (abs(A) @ abs(x) + abs(b)) + floor * abs(A).max(axis=1) * abs(x).max()
    if problem != 3 and not (x >= 0).all():
        yield "x is negative"
    if problem == 2 and not (abs(A @ x - b) <= allowed).all():
        yield "Ax = b fails"
    if problem == 3 and not (b - A @ x <= allowed).all():
        yield "Ax >= b fails"


def dual_faults(problem, A, p, y, xi=None, floor=0.0):
    g = A.T @ y
    allowed = SLACK * (abs(A).T @ abs(y)) + floor * abs(A).max(axis=0) * abs(y).max()
    if problem == 1 and not (g <= allowed).all():
        yield "A'y <= 0 fails"
    if problem == 3 and not (y >= 0).all():
        yield "y is negative"
    if not length({1: y, 2: np.maximum(g, 0), 3: g}[problem], conjugate(p)) <= 1 + SLACK:
        yield "y is too long"
    if xi is not None:
        # No xi can cancel a negative entry more closely than that entry can be computed.
        rest = np.maximum(abs(g + xi) - (g < 0) * 1e-15 * (abs(A).T @ abs(y)), 0)
        if not ((xi >= 0).all() and length(rest, conjugate(p)) <= 1 + SLACK):
            yield "xi does not fit"


def proof_faults(problem, A, b, y):
    g, allowed = A.T @ y, SLACK * (abs(A).T @ abs(y))
    if problem == 1:
        yield "Problem 1 is always feasible"
    if not b @ y > 1e-8 * (abs(b) @ abs(y)):
        yield "(b, y) is not clearly positive"
    if not ((g if problem == 2 else abs(g)) <= allowed).all():
        yield "A'y is wrong in the proof"
    if problem == 3 and not (y >= 0).all():
        yield "the proof is negative"


def faults(problem, A, b, p, answer, tol=1e-9, floor=0.0):
    """Everything that is untrue in an answer, whatever its status."""
    x, y = answer.x, answer.y
    if answer.status == "infeasible":
        return list(proof_faults(problem, A, b, y))
    found = list(dual_faults(problem, A, p, y, answer.xi, floor))
    if problem == 2 and answer.xi is None:
        found.append("xi is missing")
    lower = float(b @ y)
    # The bound is that of y's neighbour, which differs from y by the rounding in Aᵀy.
    last_digits = 1e-15 * (abs(b) @ abs(y) + (problem != 1) * 8 * lower * (abs(y) @ abs(A)).sum())
    # Under a caveat the two bounds may be of data a rounding apart, and the lower is cut back to the upper.
    cut_back = answer.lower_bound == answer.value <= lower and answer.caveat
    if not (cut_back or math.isclose(answer.lower_bound, lower, abs_tol=last_digits)):
        found.append("lower_bound is not (b, y)")
    if answer.value == math.inf:
        return found + ["optimal without x"] * (answer.status == "optimal")
    found += primal_faults(problem, A, b, x, floor)
    value = objective(problem, A, b, p, x)
    rounding = 1e-15 * length(abs(A) @ abs(x) + abs(b), p) if problem == 1 else 0
    if not math.isclose(answer.value, value, rel_tol=tol, abs_tol=rounding):
        found.append("value is not that of x")
    if answer.lower_bound > answer.value:
        found.append("the bounds cross")
    closed = 1e-12 * length(b, p) if problem == 1 else 0
    rounding += last_digits
    if answer.status == "optimal" and not value - lower - rounding <= max(tol * value, closed):
        found.append("the gap is open")
    return found
