"""Time and memory of the reader at 2000 × 100 and at ten times the rows, and how soon it refuses too much.

Run as `python -m benchmarks.reading`.
"""

import io
import time
import tracemalloc
from collections.abc import Callable
from typing import Any

import numpy as np
import openpyxl
import scipy.io

from leastdist import InputError, read_problem
from leastdist.io.limits import MAX_BYTES
from leastdist.io.stored.problem_file import to_json
from leastdist.model.problem import Problem
from leastdist.numerics.arrays import Array

ROWS, COLUMNS = 2000, 100


def _joined(M: Array, between: str, row_end: str = "\n") -> str:
    return row_end.join(between.join(map(repr, row)) for row in M.tolist())


def _saved(write: Callable[[io.BytesIO], Any]) -> bytes:
    write(file := io.BytesIO())
    return file.getvalue()


def _workbook(M: Array) -> bytes:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in M.tolist():
        sheet.append(row)
    return _saved(book.save)


FORMS: dict[str, Callable[[Array], str | bytes]] = {
    "CSV": lambda M: _joined(M, ","),
    "decimal commas": lambda M: _joined(M, ";").replace(".", ","),
    "spaces": lambda M: _joined(M, " "),
    "MATLAB": lambda M: f"A = [{_joined(M[:, :-1], ' ')}];\nb = [{_joined(M[:, -1:], ' ')}];",
    "NumPy": lambda M: f"A = np.array({M[:, :-1].tolist()})\nb = {M[:, -1].tolist()}",
    "LaTeX": lambda M: "\\begin{bmatrix}" + _joined(M, " & ", "\\\\\n") + "\\end{bmatrix}",
    "JSON": lambda M: to_json(Problem(M[:, :-1], M[:, -1])),
    ".npy": lambda M: _saved(lambda file: np.save(file, M)),
    ".mat": lambda M: _saved(lambda file: scipy.io.savemat(file, {"A": M[:, :-1], "b": M[:, -1]})),
    ".xlsx": _workbook,
}
TOO_MUCH: dict[str, Callable[[], bytes]] = {
    "51 MB of text": lambda: b"1," * (MAX_BYTES // 2 + 2**19),
    "6 million entries of CSV": lambda: (b"1," * 999 + b"1\n") * 6000,
    "6 million entries of MATLAB": lambda: b"A = [" + (b"1 " * 1000 + b"\n") * 6000 + b"]",
    ".npz that unpacks to 200 MB": lambda: _saved(
        lambda file: np.savez_compressed(file, A=np.zeros((5000, 5000)))
    ),
    "a million open brackets": lambda: b"A = " + b"[" * 10**6,
}


def measure(data: bytes) -> tuple[Problem | None, float, float]:
    """The problem (None if refused), CPU seconds, and peak megabytes from a second, traced run."""

    def attempt() -> Problem | None:
        try:
            return read_problem(io.BytesIO(data))
        except InputError:
            return None

    start = time.process_time()
    problem = attempt()
    seconds = time.process_time() - start
    tracemalloc.start()
    attempt()
    peak = tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    return problem, seconds, peak


def main() -> None:
    large = np.random.default_rng(0).standard_normal((10 * ROWS, COLUMNS + 1)).round(6)
    print(f"| form | {ROWS} × {COLUMNS} | {10 * ROWS} × {COLUMNS} | time ratio | memory ratio |")
    print("| --- | --- | --- | --- | --- |")
    for name, write in FORMS.items():
        cells, costs = [], []
        for M in (large[:ROWS], large):
            content = write(M)
            problem, seconds, peak = measure(content.encode() if isinstance(content, str) else content)
            if problem and not np.array_equal(np.column_stack([problem.A, problem.b]), M):
                raise SystemExit(f"{name} was misread.")
            cells.append(f"{'' if problem else 'refused in '}{seconds:.3f} s, {peak:.0f} MB")
            costs += [np.array([seconds, peak])] if problem else []
        ratios = [f"{ratio:.1f}" for ratio in costs[1] / costs[0]] if len(costs) == 2 else ["", ""]
        print("|", " | ".join([name, *cells, *ratios]), "|", flush=True)

    print("\n| past a limit | refused in | memory |\n| --- | --- | --- |")
    for name, make in TOO_MUCH.items():
        problem, seconds, peak = measure(make())
        if problem:
            raise SystemExit(f"{name} was not refused.")
        print(f"| {name} | {seconds:.2f} s | {peak:.0f} MB |", flush=True)


if __name__ == "__main__":
    main()
