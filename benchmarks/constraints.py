"""Free and boxed fits at 2000 × 100, beside the fit with x ≥ 0, CVXPY, HiGHS and statsmodels' QuantReg.

python -m benchmarks.constraints [--cpu-time] [--wide]
"""

import argparse
import math
import sys
import time
import tracemalloc
import warnings
from collections.abc import Callable
from functools import partial
from importlib.metadata import version

import cvxpy as cp
import numpy as np
from scipy.optimize import linprog
from statsmodels.regression.quantile_regression import QuantReg
from threadpoolctl import threadpool_limits

import leastdist
from benchmarks.solvers import (
    LARGE,
    Case,
    Result,
    error_text,
    hardware,
    markdown_row,
    markdown_table,
    ratio_text,
)
from leastdist.model.norms import lp_norm
from leastdist.numerics import tolerances
from leastdist.numerics.arrays import Array

POWERS = (1, 1.5, 2, 4, math.inf)
USUAL = "x ≥ 0"
# The data's own x is spread over (−1, 1), so the box holds about half of the unknowns, as x ≥ 0 does.
BOUNDS = {USUAL: (0.0, math.inf), "free": (-math.inf, math.inf), "boxed": (-0.5, 0.5)}
OTHERS = ("free", "boxed")
MOST_SLOWER, LEAST_LEAD, MOST_MEMORY = 2, 50, 10
TURNS, SECONDS = 60, 2.0

Bounds = tuple[float, float]
Solver = Callable[[Array, Array, float, Bounds], Array | None]
Results = dict[tuple[str, str], Result]  # by the solver's name and that of the bounds


def by_leastdist(A: Array, b: Array, p: float, bounds: Bounds) -> Array | None:
    return leastdist.least_error(A, b, p, bounds=None if bounds == BOUNDS[USUAL] else bounds).x


def by_cvxpy(A: Array, b: Array, p: float, bounds: Bounds) -> Array | None:
    x, (low, high) = cp.Variable(A.shape[1]), bounds
    objective = cp.pnorm(b - A @ x, p, approx=False)  # type: ignore[arg-type]
    try:
        cp.Problem(cp.Minimize(objective), [x >= low, x <= high] if high < math.inf else []).solve(
            cp.CLARABEL
        )
    except cp.SolverError:
        return None
    return None if x.value is None else np.asarray(x.value, float)


def by_highs(method: str, A: Array, b: Array, p: float, bounds: Bounds) -> Array | None:
    """It is given the dual of the l₁ fit, which has n rows and not m. Their multipliers are −x."""
    (m, n), (low, high) = A.shape, bounds
    costs, rows, ranges = -b, A.T, [(-1.0, 1.0)] * m
    if high < math.inf:
        costs = np.concatenate([costs, np.full(n, high), np.full(n, -low)])
        rows, ranges = np.hstack([rows, -np.eye(n), np.eye(n)]), ranges + [(0, math.inf)] * (2 * n)
    result = linprog(costs, A_eq=rows, b_eq=np.zeros(n), bounds=ranges, method=method)
    return -result.eqlin.marginals if result.success else None


def by_quantreg(A: Array, b: Array, p: float, bounds: Bounds) -> Array | None:
    return QuantReg(b, A).fit(0.5).params


def measure(A: Array, b: Array, p: float, clock: Callable[[], float]) -> Results:
    """Each solver's best time, taking turns. CVXPY is so slow that it has only one."""
    solvers: dict[tuple[str, str], Solver] = {("leastdist", name): by_leastdist for name in BOUNDS}
    solvers |= {("CVXPY", name): by_cvxpy for name in OTHERS}
    if p == 1:
        solvers |= {("HiGHS simplex", name): partial(by_highs, "highs-ds") for name in OTHERS}
        solvers |= {("HiGHS interior point", name): partial(by_highs, "highs-ipm") for name in OTHERS}
        solvers["QuantReg", "free"] = by_quantreg
    times: dict[tuple[str, str], list[float]] = {key: [] for key in solvers}
    answers = {}
    for turn in range(TURNS):
        for key, solver in solvers.items():
            if key[0] == "leastdist" or not turn or (key[0] != "CVXPY" and sum(times[key]) < SECONDS):
                start = clock()
                answers[key] = solver(A, b, p, BOUNDS[key[1]])
                times[key].append(clock() - start)
    return {key: Result(min(times[key]), _error(A, b, p, BOUNDS[key[1]], answers[key])) for key in solvers}


def _error(A: Array, b: Array, p: float, bounds: Bounds, x: Array | None) -> float:
    proved = leastdist.least_error(A, b, p, bounds=bounds)
    if x is None or proved.status != "optimal":
        return math.inf
    distance = abs(lp_norm(p)(b - A @ x) - proved.lower_bound) / proved.value
    return max(distance, float(np.abs(x - np.clip(x, *bounds)).max()))


def peak_memory(A: Array, b: Array, p: float, bounds: Bounds) -> float:
    """As a multiple of A's own."""
    tracemalloc.start()
    by_leastdist(A, b, p, bounds)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / A.nbytes


def _over(cell: Results, key: tuple[str, str], bounds: str) -> float:
    return cell[key].seconds / cell["leastdist", bounds].seconds


def _rival(cell: Results, key: tuple[str, str]) -> str:
    return f"{ratio_text(_over(cell, key, key[1]))} ({error_text(cell[key].error)})" if key in cell else ""


def comparison(cells: list[Results]) -> list[str]:
    lines = []
    for name in BOUNDS:
        ours = ("leastdist", name)
        lines.append(
            markdown_row(name, "leastdist, ms", *(f"{1e3 * cell[ours].seconds:.3g}" for cell in cells))
        )
        if name != USUAL:
            lines.append(
                markdown_row(
                    "", f"over that of {USUAL}", *(ratio_text(_over(cell, ours, USUAL)) for cell in cells)
                )
            )
        for key in (key for key in cells[0] if key[1] == name and key != ours):
            lines.append(
                markdown_row("", f"{key[0]}, times as long (error)", *(_rival(cell, key) for cell in cells))
            )
    return markdown_table(["", "p =", *(f"{p:g}".replace("inf", "∞") for p in POWERS)], lines)


def targets(cells: list[Results], memory: float) -> tuple[list[str], bool]:
    """The table, and whether every limit is met."""
    checks = []
    for name in OTHERS:
        slower = max(_over(cell, ("leastdist", name), USUAL) for cell in cells)
        lead = min(_over(cell, ("CVXPY", name), name) for cell in cells)
        checks += [
            (
                f"{name}: most time over that of {USUAL}",
                f"≤ {MOST_SLOWER}",
                f"{slower:.2f}",
                slower <= MOST_SLOWER,
            ),
            (f"{name}: least lead over CVXPY", f"≥ {LEAST_LEAD}", ratio_text(lead), lead >= LEAST_LEAD),
        ]
    error = max(cell["leastdist", name].error for cell in cells for name in BOUNDS)
    checks += [
        ("peak memory over A's", f"≤ {MOST_MEMORY}", ratio_text(memory), memory <= MOST_MEMORY),
        (
            "largest error of leastdist",
            f"≤ {tolerances.FAST_GAP:g}",
            error_text(error),
            error <= tolerances.FAST_GAP,
        ),
    ]
    lines = [
        markdown_row(what, limit, figure + " MISSED" * (not is_met)) for what, limit, figure, is_met in checks
    ]
    return markdown_table(["", "limit", "measured"], lines), all(check[-1] for check in checks)


def many_bounds(clock: Callable[[], float]) -> list[str]:
    """One run each. A bound other than x ≥ 0 is a dense row, which tells when A itself has few rows."""
    (A, b), lines = Case(2, LARGE, 1.5).data(), []
    for name, bounds in ((USUAL, None), ("free", BOUNDS["free"]), ("0 ≤ x ≤ 1", (0, 1))):
        start = clock()
        status = leastdist.least_norm(A, b, 1.5, bounds=bounds).status
        lines.append(markdown_row(name, f"{clock() - start:.3g}", status))
    return markdown_table([f"Problem 2, {len(A)} × {len(A.T)}, p = 1.5", "s", "status"], lines)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cpu-time", action="store_true", help="for a busy machine")
    parser.add_argument(
        "--wide", action="store_true", help="instead, 2000 boxed unknowns under 100 equations"
    )
    options = parser.parse_args()
    clock = time.process_time if options.cpu_time else time.perf_counter
    warnings.simplefilter("ignore")  # a rival's "may be inaccurate" shows as its error
    with threadpool_limits(1):
        print(hardware(), f"statsmodels {version('statsmodels')}.\n", flush=True)
        if options.wide:
            print(*many_bounds(clock), sep="\n")
            return 0
        A, b = Case(1, LARGE, 1).data()
        cells = [measure(A, b, p, clock) for p in POWERS]
        memory = max(peak_memory(A, b, p, BOUNDS[name]) for p in POWERS for name in OTHERS)
    lines, are_met = targets(cells, memory)
    print(*comparison(cells), "", *lines, sep="\n")
    return 0 if are_met else 1


if __name__ == "__main__":
    sys.exit(main())
