import csv
import io
import math
import os
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import leastdist
from leastdist.io.write.history_table import with_symbols
from leastdist.io.write.snippet import python_snippet
from leastdist.io.write.table_text import escape_latex, to_csv, to_latex
from leastdist.methods.solve import solve_problem
from leastdist.model.problem import Kind, NormChoice, NormFamily, Problem, Settings
from tests.io.reading import A, B, numbers, read

RUN = leastdist.least_error(A, B, 3, method="thesis")
PROBLEM = Problem([[1, 1, 1], [1, 2, 4 / 3]], [3, 5], 3, settings=Settings(1e-4, 50, 0.4, True))
AWKWARD = [
    "".join(map(chr, range(0x250))),
    "".join(map(chr, range(0x370, 0x400))),
    "".join(map(chr, range(0x2000, 0x2100))) + "≤ ∞ √ ✓ ℓ ᵀ ﬁ 中文 👩‍🔧",
    r"\input{x} \end{document} ^^5c %",
    "[1cm]",
    "*",
    "\n\n",
    "x" * 300_000,
]


def test_the_history_has_a_column_for_each_entry():
    frame = RUN.history_frame()
    assert " ".join(frame) == "k y1 y2 y3 r1 r2 r3 alpha lower_bound x1 x2 value gap"
    first = RUN.history[0]
    expected = [0, *first.y, *first.r, first.alpha, first.lower_bound, *first.x, first.value, first.gap]
    assert frame.iloc[0].tolist() == expected
    assert frame.k.tolist() == list(range(RUN.iterations + 1)) and math.isnan(frame.alpha.iloc[-1])
    assert {"y₁", "α", "(b, y)"} < set(with_symbols(frame))


def test_the_fast_solver_has_no_history_to_give():
    with pytest.raises(leastdist.InputError, match='method="thesis"'):
        leastdist.least_error(A, B, 3).history_frame()


def test_csv_keeps_every_bit():
    frame = RUN.history_frame()
    back = np.genfromtxt(io.StringIO(to_csv(frame)), delimiter=",", skip_header=1)
    assert np.array_equal(back, frame, equal_nan=True)


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1"])
def test_text_cannot_become_a_formula(text):
    frame = pd.DataFrame({text: [text, f"a;{text}"], "number": [-1.5, "-2"]})
    header, first, second = csv.reader(io.StringIO(to_csv(frame), newline=""))
    assert header[0][0] == first[0][0] == "'" and second[0].startswith("a;'")
    assert (first[1], second[1]) == ("-1.5", "-2")


def test_latex_text():
    assert escape_latex("λ₁ 5% é") == r"${\lambda}$\textsubscript{1} 5\% \'{e}"


def compiled_log(document, folder):
    if not shutil.which("pdflatex"):
        (pytest.fail if os.environ.get("LEASTDIST_NEVER_SKIP") else pytest.skip)("No pdflatex on PATH.")
    (folder / "table.tex").write_text(document, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-mktex=pk", "table.tex"]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert result.returncode == 0, result.stdout[-1500:]
    return (folder / "table.log").read_text(errors="replace")


def test_latex_compiles_with_any_text(tmp_path):
    frame = pd.DataFrame(
        {AWKWARD[3]: AWKWARD, "‖Aᵀy‖′": [1, None, math.inf, -1e-30, math.nan, True, 0.5, "a"]}
    )
    assert "Missing character" not in compiled_log(to_latex(frame, AWKWARD[0]), tmp_path)


def test_a_long_and_wide_table_fits_its_pages(tmp_path):
    frame = pd.DataFrame(np.random.default_rng(0).standard_normal((120, 25)) * 1e-7).add_prefix("y")
    document = to_latex(frame, "Iterations")
    assert all(f"y{j} " in document for j in range(25))
    assert "Overfull \\hbox" not in compiled_log(document, tmp_path)


@pytest.mark.parametrize(("keys", "start"), [((), "table & p & "), (("p", "same"), "p & same & ")])
def test_each_part_of_a_split_table_says_which_row_is_which(keys, start, tmp_path):
    names = pd.DataFrame({"table": [1, 1, 2], "same": "a", "p": [3, 4, 3]})
    numbers = pd.DataFrame(np.random.default_rng(0).random((3, 25))).add_prefix("y")
    document = to_latex(names.join(numbers), keys=keys)
    headings = [part.splitlines()[2] for part in document.split(r"\begin{longtable}")[1:]]
    assert len(headings) > 2 and all(heading.startswith(start) for heading in headings)
    assert all(document.count(f" y{j} ") == 1 for j in range(25))
    assert "Overfull \\hbox" not in compiled_log(document, tmp_path)


@pytest.mark.parametrize(
    ("problem", "kind", "method"),
    [
        *((PROBLEM, kind, "thesis") for kind in Kind),
        (replace(PROBLEM, p=math.inf), Kind.LEAST_DISTANCE, "auto"),
        (
            replace(PROBLEM, norm_choice=NormChoice(NormFamily.WEIGHTED, np.array([1, 2, 3.0]))),
            Kind(2),
            "auto",
        ),
        (replace(PROBLEM, norm_choice=NormChoice(NormFamily.ELLIPTIC, np.eye(3) + 0.1)), Kind(2), "thesis"),
        (replace(PROBLEM, norm_choice=NormChoice(NormFamily.MAPPED, np.eye(3) + 0.1)), Kind(2), "thesis"),
    ],
)
def test_the_snippet_repeats_the_run(problem, kind, method):
    snippet, names = python_snippet(problem, kind, method), {}
    exec(snippet, names)
    expected = solve_problem(problem, kind, method=method)
    assert (names["solution"].iterations, names["solution"].x.tolist()) == (
        expected.iterations,
        expected.x.tolist(),
    )
    assert numbers(read(snippet)) == numbers(problem)


def test_a_solution_displays_in_a_notebook():
    assert f"{RUN.value:.10g}" in RUN._repr_html_() and "optimal" in RUN._repr_html_()
    infeasible = leastdist.least_distance([[1], [-1]], [1, 1], 3)._repr_html_()
    assert "infeasible" in infeasible and "nan" not in infeasible and "&gt; 0" in infeasible
