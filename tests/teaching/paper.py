"""A student with a calculator, written apart from the package: the listings in plain NumPy and SciPy."""

import numpy as np
from scipy.optimize import brentq, minimize_scalar, nnls

from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind
from leastdist.pictures.run import Run
from leastdist.teaching.practice.by_hand import Quantity


def run_of(problem, kind=None):
    return Run.of(solve_problem(problem, kind or problem.kind, method="thesis"))


def typed(value, digits):
    """As it is written down, with this many significant digits in each entry."""
    return ", ".join(f"{entry:#.{digits}g}" for entry in np.atleast_1d(np.where(abs(value) < 1e-7, 0, value)))


def on_paper(run, iterations, digits=15, slip=None):
    """Each quantity, rounded before the next is worked from it. It stops where rounding leaves no α."""
    instance = run.inner.instance
    A, b, equations = instance.A, instance.b, instance.kind is Kind.LEAST_NORM
    q = instance.norm.p if slip == "p for q" else instance.norm.q
    page = {}

    def write(k, name, value):
        page[Quantity(k, name)] = np.reshape(
            [float(cell) for cell in typed(value, digits).split(",")], np.shape(value)
        )
        return page[Quantity(k, name)]

    def length(v):
        return np.linalg.norm(v, q)

    def nearest(a):
        if equations:
            return nnls(np.vstack([1e6 * A, np.eye(len(a))]), np.append(1e6 * b, a))[0]
        return nnls(A, a)[0]

    start = nearest(0 * A[0]) if equations else b - A @ nearest(b)
    g = write(0, "g", start / length(start))
    beta = g @ start if equations else None
    for k in range(iterations):
        if run.inner is not run:
            write(k, "point", -run.history[0].b_unit * g[:-1] / g[-1])
        beta = write(k, "beta", beta if equations else b @ g)
        g_prime = write(k, "g_prime", np.sign(g) * np.abs(g) ** (q - 1))
        a = write(k, "a", beta * g_prime if equations else b - beta * g_prime)
        x = write(k, "x", nearest(a))
        r = write(k, "r", x - a if equations else a - A @ x)
        gamma = write(k, "gamma", r @ (x if equations else b))
        if not r.any():
            break
        if gamma >= beta * length(r) + r @ r / 4:
            g, beta = write(k + 1, "g", r / length(r)), gamma / length(r)
            continue
        mu = write(k, "mu", (gamma - r @ r / 2) / beta)

        def F(alpha, g=g, r=r, mu=mu):
            return 1 + alpha * mu - length(g + alpha * r)

        peak = minimize_scalar(lambda alpha: -F(alpha), bounds=(0, 1e3), method="bounded").x
        if not F(peak) > 0 > F(1e4):
            break
        step = write(k, "alpha", brentq(F, peak, 1e4)) * (1 if slip == "a full step" else 0.5)
        scale = 1 if slip == "no normalising" else length(g + step * r)
        g, beta = write(k + 1, "g", (g + step * r) / scale), (beta + step * gamma) / scale
    return page
