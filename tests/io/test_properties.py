"""Write in any form and read back the same; and any bytes give a problem or an InputError."""

import contextlib
import random

import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from leastdist import InputError
from leastdist.io.numbers import format_number
from leastdist.io.stored.problem_file import to_json
from leastdist.model.problem import Problem
from tests.io import test_array_files, test_binary_files, test_code, test_tables
from tests.io.reading import read, saved

seeded = settings(max_examples=30, derandomize=True, deadline=None, database=None)
entries = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-3, 3).map(float)
augmented = arrays(float, st.tuples(st.integers(1, 5), st.integers(2, 5)), elements=entries)


def joined(M, between, row_end="\n", write=format_number):
    return row_end.join(between.join(map(write, row)) for row in M)


def frame(M):
    return pd.DataFrame(M, columns=[*(f"x{j}" for j in range(1, M.shape[1])), "b"])


def bmatrix(M):
    return "\\begin{bmatrix}" + joined(M, " & ", r" \\ ") + "\\end{bmatrix}"


WRITERS = {
    "commas": lambda M: joined(M, ","),
    "tabs in UTF-16": lambda M: joined(M, "\t", "\r\n").encode("utf-16"),
    "spaces under a title": lambda M: "Homework for week 3\n\n" + joined(M, "  "),
    "decimal commas": lambda M: joined(M, ";", write=lambda v: f"{v:.17e}".replace(".", ",")),
    "markdown": lambda M: "| " + joined(M, " | ", " |\n| ") + " |",
    "pandas": lambda M: frame(M).to_csv(),
    "pandas, b first": lambda M: frame(M).iloc[:, np.roll(range(M.shape[1]), 1)].to_csv(index=False),
    "savetxt": lambda M: saved(lambda file: np.savetxt(file, M)),
    "matlab": lambda M: f"A = [{joined(M[:, :-1], ' ')}];\nb = [{joined(M[:, -1:].T, ', ')}]';",
    "python": lambda M: f"A = np.array({M[:, :-1].tolist()})\nb = {M[:, -1].tolist()}",
    "printed": lambda M: np.array2string(M, floatmode="unique", max_line_width=40),
    "latex": lambda M: f"A = {bmatrix(M[:, :-1])}, b = {bmatrix(M[:, -1:])}",
    "json": lambda M: to_json(Problem(M[:, :-1], M[:, -1])),
    "npy": lambda M: saved(lambda file: np.save(file, M)),
    "npz": lambda M: saved(lambda file: np.savez(file, A=M[:, :-1], b=M[:, -1])),
    "mat": lambda M: saved(lambda file: scipy.io.savemat(file, {"A": M[:, :-1], "b": M[:, -1]})),
}


@pytest.mark.parametrize("form", WRITERS)
@seeded
@given(M=augmented)
def test_any_form_reads_back_bit_for_bit(form, M):
    problem = read(WRITERS[form](M))
    assert problem.A.shape == M[:, :-1].shape
    assert np.column_stack([problem.A, problem.b]).tobytes() == M.tobytes()


@pytest.mark.parametrize("between", [",", ";", "\t", " ", " | "])
@pytest.mark.parametrize("typo", ["l", "O", "1x", "x1", "1..5", "abc", "?", "-", "NaN", ""])
def test_one_bad_cell_anywhere_is_refused(between, typo):
    for i, j in np.ndindex(3, 3):
        cells = [["1", "0", "3"], ["1", "1", "1"], ["1", "2", "0.5"]]
        cells[i][j] = typo
        with pytest.raises(InputError, match=f"Row {i + 1}"):
            read(joined(cells, between, write=str))


def mutated(content, rng):
    data = bytearray(content.encode() if isinstance(content, str) else content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        noise = rng.choice([b"", rng.randbytes(1), bytes([rng.choice(b"[](){}\"'\\,;=\n\t #%&|.-e0Abp")])])
        data[at : at + rng.choice([0, 1, 1, 5])] = noise
    return bytes(data)


def test_damaged_samples_give_a_problem_or_an_input_error():
    rng, outcomes = random.Random(0), set()
    for content in [
        *test_tables.SAME_PROBLEM,
        *test_code.SAME_PROBLEM,
        *test_array_files.SAME_PROBLEM.values(),
        *test_binary_files.SAME_PROBLEM.values(),
    ]:
        for _ in range(15):
            try:
                outcomes.add(type(read(mutated(content, rng))))
            except InputError:
                outcomes.add(InputError)
    assert outcomes == {Problem, InputError}


@settings(seeded, max_examples=300)
@given(st.binary(max_size=60) | st.text("0123456789.,;-+eE/ \t\n[](){}'\"=Abp#%|\\", max_size=40))
def test_any_bytes_give_a_problem_or_an_input_error(content):
    with contextlib.suppress(InputError):
        assert np.isfinite(read(content).A).all()
