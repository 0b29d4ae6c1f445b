"""What exact proofs add to the fast solver's time, against a commit that judged by tolerances alone.

python -m benchmarks.proof [--against COMMIT]
"""

import argparse
import importlib
import io
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from benchmarks.solvers import LARGE, OURS, POWERS, TINY, Case, hardware, markdown_row, markdown_table
from leastdist.numerics.arrays import Array

Solvers = dict[int, Callable[..., object]]


def solvers_at(commit: str, folder: str) -> Solvers:
    """That commit's functions, beside this checkout's in one process."""
    archive = subprocess.check_output(
        ["git", "archive", commit, "leastdist"], cwd=Path(__file__).parent.parent
    )
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    OURS[1]([[1]], [1], 2)  # this checkout's late imports must come first
    for name in [name for name in sys.modules if name.split(".")[0] == "leastdist"]:
        del sys.modules[name]
    sys.path.insert(0, folder)
    package = importlib.import_module("leastdist")
    return {problem: getattr(package, function.__name__) for problem, function in OURS.items()}


def ratio(earlier: Solvers, problem: int, A: Array, b: Array, p: float) -> str:
    """Of processor times: the median over pairs of runs, since the machine's speed changes between pairs."""
    times = np.zeros((300 if A.size < 100 else 60, 2))
    for pair in times:
        for index, solve in enumerate((OURS[problem], earlier[problem])):
            start = time.process_time()
            solve(A, b, p)
            pair[index] = time.process_time() - start
    return f"{np.median(times[:, 0] / times[:, 1]):.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", default="5f15212", metavar="COMMIT")
    with tempfile.TemporaryDirectory() as folder, threadpool_limits(1):
        earlier, rows = solvers_at(parser.parse_args().against, folder), []
        for size in (TINY, LARGE):
            cases = {f"Problem {k}": (k, *Case(k, size, 2).data()) for k in OURS}
            A, random = cases["Problem 1"][1], np.random.default_rng(0)
            cases["Problem 1, a close fit"] = (
                1,
                A,
                A @ random.random(size[1]) + 1e-3 * random.standard_normal(size[0]),
            )
            for name, case in cases.items():
                rows.append(
                    markdown_row(
                        f"{size[0]} × {size[1]}, {name}", *(ratio(earlier, *case, p) for p in POWERS)
                    )
                )
        print(
            hardware(),
            *markdown_table(["p =", *(f"{p:g}".replace("inf", "∞") for p in POWERS)], rows),
            sep="\n",
        )


if __name__ == "__main__":
    main()
