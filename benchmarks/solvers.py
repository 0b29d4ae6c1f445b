"""The fast solver beside CVXPY with Clarabel, SciPy's nnls and L-BFGS-B, end to end in one run.

python -m benchmarks.solvers [--threads one|default] [--quick] [--cpu-time]
"""

import argparse
import math
import os
import platform
import statistics
import time
import tracemalloc
import warnings
from collections.abc import Callable, Iterable
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import cvxpy as cp
import numpy as np
from scipy.optimize import minimize, nnls
from threadpoolctl import threadpool_info, threadpool_limits

import leastdist
from leastdist.model.norms import lp_norm
from leastdist.numerics.arrays import Array

POWERS = (1, 1.1, 1.5, 2, 4, 20, math.inf)
FIT_POWERS = (1.5, 3, 4, 8)
TINY, MEDIUM, LARGE, HUGE = (6, 2), (200, 20), (2000, 100), (20000, 100)
OURS = {1: leastdist.least_error, 2: leastdist.least_norm, 3: leastdist.least_distance}

Size = tuple[int, int]


def correlated_columns(random: np.random.Generator, m: int, n: int) -> tuple[Array, Array]:
    """Normal columns, of which the jth and the kth have the correlation 0.9^|j − k|."""
    distances = np.abs(np.subtract.outer(np.arange(n), np.arange(n)))
    A = random.standard_normal((m, n)) @ np.linalg.cholesky(0.9**distances).T
    return A, _half_outside_the_cone(random, A)


def overlapping_peaks(random: np.random.Generator, m: int, n: int) -> tuple[Array, Array]:
    """Gaussian peaks whose standard deviation is 1.5 spacings. b has about a third of them, and noise."""
    offsets = np.subtract.outer(np.linspace(0, n - 1, m), np.arange(n))
    A = np.exp(-((offsets / 1.5) ** 2) / 2)
    return A, A @ (random.random(n) * (random.random(n) < 0.3)) + 0.05 * random.standard_normal(m)


def normal_entries(random: np.random.Generator, m: int, n: int) -> tuple[Array, Array]:
    A = random.standard_normal((m, n))
    return A, _half_outside_the_cone(random, A)


def _half_outside_the_cone(random: np.random.Generator, A: Array) -> Array:
    m, n = A.shape
    return A @ (np.resize([1.0, -1.0], n) * random.random(n)) + random.standard_normal(m)


FITS = {"normal": normal_entries, "correlated": correlated_columns, "peaks": overlapping_peaks}


class Case(NamedTuple):
    problem: int
    size: Size
    p: float
    fit: str = "normal"

    def data(self) -> tuple[Array, Array]:
        """Seeded. Problems 2 and 3 have normal entries and are feasible, and x = 0 is not their answer."""
        random = np.random.default_rng(self.problem)
        m, n = self.size
        if self.problem == 1:
            return FITS[self.fit](random, m, n)
        A = random.standard_normal((m, n))
        if self.problem == 2:
            return A.T.copy(), A.T @ random.random(m)
        return A, A @ random.standard_normal(n) - random.random(m)


class Result(NamedTuple):
    """`error` is the larger of the value's relative error and the constraints' relative violation."""

    seconds: float
    error: float


Solver = Callable[[int, Array, Array, float], Array | None]


def by_leastdist(problem: int, A: Array, b: Array, p: float) -> Array | None:
    return OURS[problem](A, b, p).x


def by_cvxpy(problem: int, A: Array, b: Array, p: float) -> Array | None:
    x = cp.Variable(A.shape[1])
    constraints = [x >= 0] if problem == 1 else [A @ x == b, x >= 0] if problem == 2 else [A @ x >= b]
    objective = cp.pnorm(b - A @ x if problem == 1 else x, p, approx=False)  # type: ignore[arg-type]
    try:
        with warnings.catch_warnings(action="ignore"):  # its "may be inaccurate" shows in the error column
            cp.Problem(cp.Minimize(objective), constraints).solve(solver=cp.CLARABEL)
    except cp.SolverError:
        return None
    return None if x.value is None else np.asarray(x.value, float)


def by_nnls(problem: int, A: Array, b: Array, p: float) -> Array | None:
    return nnls(A, b)[0]


def by_lbfgsb(problem: int, A: Array, b: Array, p: float) -> Array | None:
    norm, n = lp_norm(p), A.shape[1]

    def value_and_gradient(x: Array) -> tuple[float, Array]:
        r = b - A @ x
        return norm(r), -norm.gradient(r) @ A

    return minimize(value_and_gradient, np.zeros(n), jac=True, method="L-BFGS-B", bounds=[(0, None)] * n).x


def measure(case: Case, clock: Callable[[], float]) -> dict[str, Result]:
    """Each solver's best time. They take turns, so that a busy moment does not fall on one alone."""
    A, b = case.data()
    solvers: dict[str, Solver] = {"leastdist": by_leastdist}
    if case.size != HUGE:
        solvers["CVXPY"] = by_cvxpy
        if case.problem == 1:
            solvers["L-BFGS-B"] = by_lbfgsb
        if case.problem == 1 and case.p == 2:
            solvers["nnls"] = by_nnls
    proved = OURS[case.problem](A, b, case.p)
    times: dict[str, list[float]] = {name: [] for name in solvers}
    errors = {}
    for _ in range(3 if case.size == HUGE else 40):
        for name, solver in solvers.items():
            if sum(times[name]) < 1:
                start = clock()
                x = solver(case.problem, A, b, case.p)
                times[name].append(clock() - start)
                errors[name] = _error(case, A, b, x, proved)
    return {name: Result(min(times[name]), errors[name]) for name in solvers}


def _error(case: Case, A: Array, b: Array, x: Array | None, proved: leastdist.Solution) -> float:
    if x is None or proved.status != "optimal":
        return math.inf
    short = b - A @ x
    value = lp_norm(case.p)(short if case.problem == 1 else x)
    errors = [abs(value - proved.lower_bound) / proved.value]
    if case.problem != 1:
        errors.append(((np.abs(short) if case.problem == 2 else short) / (abs(A) @ abs(x) + abs(b))).max())
    if case.problem != 3:
        errors.append(-x.min() / max(x.max(), 1))
    return max(errors)


def peak_memory(case: Case) -> float:
    """As a multiple of A's own."""
    A, b = case.data()
    tracemalloc.start()
    OURS[case.problem](A, b, case.p)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / A.nbytes


Results = dict[Case, dict[str, Result]]


def fits(results: Results) -> list[str]:
    """Problem 1 on each kind of data, and the geometric mean of the leads."""
    lines = []
    for fit in FITS:
        row = [results[Case(1, LARGE, p, fit)] for p in FIT_POWERS]
        lines.append(
            markdown_row(fit, "leastdist, ms", *(f"{1e3 * cell['leastdist'].seconds:.3g}" for cell in row))
        )
        for rival in ("L-BFGS-B", "CVXPY"):
            cells = (f"{ratio_text(_lead(cell, rival))} ({error_text(cell[rival].error)})" for cell in row)
            lines.append(markdown_row("", f"{rival}, times as long (error)", *cells))
    for rival in ("L-BFGS-B", "CVXPY"):
        means = (ratio_text(_mean_lead(results, rival, p)) for p in FIT_POWERS)
        lines.append(markdown_row("geometric mean", f"{rival}, times as long", *means))
    return markdown_table(["", "p =", *(f"{p:g}" for p in FIT_POWERS)], lines)


def _lead(cell: dict[str, Result], rival: str) -> float:
    return cell[rival].seconds / cell["leastdist"].seconds


def _mean_lead(results: Results, rival: str, p: float) -> float:
    return statistics.geometric_mean(_lead(results[Case(1, LARGE, p, fit)], rival) for fit in FITS)


def comparison(results: Results, size: Size, rival: str, problems: Iterable[int]) -> list[str]:
    lines = []
    for problem in problems:
        row = [results[Case(problem, size, p)] for p in POWERS]
        ours, theirs = [cell["leastdist"] for cell in row], [cell[rival] for cell in row]
        lines += [
            markdown_row(
                f"Problem {problem}", "leastdist, ms", *(f"{1e3 * one.seconds:.3g}" for one in ours)
            ),
            markdown_row(
                "",
                f"{rival}, times as long",
                *(ratio_text(b.seconds / a.seconds) for a, b in zip(ours, theirs, strict=True)),
            ),
            markdown_row("", "leastdist's error", *(error_text(one.error) for one in ours)),
            markdown_row("", f"{rival}'s error", *(error_text(one.error) for one in theirs)),
        ]
    return markdown_table(["", "p =", *(f"{p:g}".replace("inf", "∞") for p in POWERS)], lines)


def targets(results: Results) -> list[str]:
    def least_ratio(problems: Iterable[int], size: Size, powers: Iterable[float]) -> float:
        cells = [results[Case(problem, size, p)] for p in powers for problem in problems]
        return min(_lead(cell, "CVXPY") for cell in cells)

    def line(what: str, figure: float, limit: float, at_least: bool) -> str:
        return markdown_row(what, f"{'≥' if at_least else '≤'} {limit:g}", ratio_text(figure))

    lines = [line("6 × 2: least lead over CVXPY", least_ratio(OURS, TINY, POWERS), 3, True)]
    if Case(1, LARGE, 2) in results:
        for rival, limit in (("L-BFGS-B", 1), ("CVXPY", 1000)):
            lead = min(_mean_lead(results, rival, p) for p in FIT_POWERS)
            lines.append(
                line(f"2000 × 100, three kinds of data: least mean lead over {rival}", lead, limit, True)
            )
        for problem, limit in ((1, 100), (2, 100), (3, 50)):
            lead = least_ratio([problem], LARGE, (1.1, 1.5, 4, 20))
            lines.append(line(f"2000 × 100, Problem {problem}, p ≠ 1, 2, ∞: least lead", lead, limit, True))
        lines.append(
            line("2000 × 100, p = 1, ∞: least lead", least_ratio(OURS, LARGE, (1, math.inf)), 10, True)
        )
        cell = results[Case(1, LARGE, 2)]
        lines.append(
            line(
                "2000 × 100, Problem 1, p = 2: time over nnls's",
                cell["leastdist"].seconds / cell["nnls"].seconds,
                2,
                False,
            )
        )
        for problem in OURS:
            huge, large = (
                [results[Case(problem, size, p)]["leastdist"].seconds for p in POWERS]
                for size in (HUGE, LARGE)
            )
            growth = statistics.geometric_mean(huge) / statistics.geometric_mean(large)
            lines.append(line(f"20000 × 100, Problem {problem}: time over 2000 × 100's", growth, 20, False))
        memory = max(peak_memory(Case(problem, HUGE, p)) for problem in OURS for p in (1, 1.5, 4))
        lines.append(line("20000 × 100: peak memory over A's", memory, 10, False))
    worst = max(cell["leastdist"].error for cell in results.values())
    lines.append(markdown_row("Largest error of leastdist", "≤ 1e-09", error_text(worst)))
    return markdown_table(["", "limit", "measured"], lines)


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    threads = max(
        (pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"), default="?"
    )
    packages = ", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "cvxpy", "clarabel"))
    return (
        f"{next(names, platform.processor())}, {os.cpu_count()} cores, {platform.system()}; "
        f"Python {platform.python_version()}, {packages}; BLAS threads: {threads}."
    )


def ratio_text(ratio: float) -> str:
    return f"{ratio:.0f}" if ratio >= 10 else f"{ratio:.2g}"


def error_text(error: float) -> str:
    return "failed" if error == math.inf else f"{error:.0e}" if error else "0"


def markdown_row(*cells: str) -> str:
    return f"| {' | '.join(cells)} |"


def markdown_table(header: list[str], rows: list[str]) -> list[str]:
    return [markdown_row(*header), markdown_row(*["---"] * len(header)), *rows]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--threads", choices=("one", "default"), default="one", help="of BLAS")
    parser.add_argument("--quick", action="store_true", help="only the two small sizes")
    parser.add_argument("--cpu-time", action="store_true", help="for a busy machine, with one thread")
    options = parser.parse_args()
    clock = time.process_time if options.cpu_time else time.perf_counter
    results: Results = {}
    with threadpool_limits(1 if options.threads == "one" else None):
        print(hardware())
        for size in (TINY, MEDIUM) if options.quick else (TINY, MEDIUM, LARGE, HUGE):
            results |= {
                case: measure(case, clock) for case in (Case(k, size, p) for k in OURS for p in POWERS)
            }
            if size != HUGE:
                print(f"\n### {size[0]} × {size[1]}\n", *comparison(results, size, "CVXPY", OURS), sep="\n")
                print("", *comparison(results, size, "L-BFGS-B", [1]), sep="\n")
                cell = results[Case(1, size, 2)]
                ratio = cell["nnls"].seconds / cell["leastdist"].seconds
                print(
                    f"\nAt p = 2, nnls takes {ratio_text(ratio)} times as long, "
                    f"with an error of {error_text(cell['nnls'].error)}.",
                    flush=True,
                )
        if not options.quick:
            cases = (Case(1, LARGE, p, fit) for fit in FITS for p in FIT_POWERS)
            results |= {case: measure(case, clock) for case in cases if case not in results}
            print("\n### Three kinds of data\n", *fits(results), sep="\n")
        print("\n### Targets\n", *targets(results), sep="\n")


if __name__ == "__main__":
    main()
