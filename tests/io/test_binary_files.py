import datetime
import gzip
import io
import tracemalloc
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy import sparse

from leastdist.io.limits import MAX_BYTES
from tests.io.reading import A, B, numbers, read, refusal, saved, workbook
from tests.io.test_array_files import mat, mat_of_zeros, npy

ROWS = np.column_stack([A, B]).tolist()
FRAME = pd.DataFrame(ROWS, columns=["x1", "x2", "b"])


SAME_PROBLEM = {
    "plain sheet": workbook(Sheet=ROWS),
    "far from A1": workbook(Sheet=[["Week 3"], [], *([None] * 3 + row for row in [["x", "t", "b"], *ROWS])]),
    "after a cover": workbook(Cover=[["Homework", 3]], Empty=[], Data=ROWS),
    "numbers as text": workbook(Sheet=[["1", "0", "3"], [1, 1, "1"], [1, 2, "0,5"]]),
    "sheets A and b": workbook(b=[B], A=A),
    "side by side": workbook(
        Sheet=[["A", None, None, "b"], *([*a, None, b] for a, b in zip(A, B, strict=True))]
    ),
    "one above the other": workbook(Sheet=[["A"], *A, [], ["b"], B]),
    "names at the left": workbook(Sheet=[["A =", *A[0]], [None, *A[1]], [None, *A[2]], [], ["b =", *B]]),
    "p beside it": workbook(Sheet=[[*ROWS[0], None, "p", 3], *ROWS[1:]]),
    "pandas sheet": saved(lambda file: FRAME.to_excel(file, startrow=2, startcol=1)),
}


@pytest.mark.parametrize("name", SAME_PROBLEM)
def test_each_form_gives_the_same_problem(name):
    assert numbers(read(SAME_PROBLEM[name])) == (A, B)


@pytest.mark.parametrize("name", ["plain sheet"])
def test_a_file_cut_short(name):
    assert "damaged or cut short" in refusal(SAME_PROBLEM[name][:-9])


def test_the_choice_of_sheet():
    book = workbook(First=[[9, 9]], Second=ROWS)
    assert "“First”, one of “First”, “Second”" in " ".join(read(book).notes)
    assert numbers(read(book, sheet="second")) == (A, B)
    assert "There are “First”, “Second”" in refusal(book, sheet="Third")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [(None, "is empty"), ("#DIV/0!", "#DIV/0!"), (True, "True"), (datetime.date(2024, 1, 2), "2024-01-02")],
)
def test_a_bad_cell_is_named_as_the_spreadsheet_names_it(cell, cause):
    message = refusal(workbook(Sheet=[[], [None, 1, 0, 3], [None, 1, cell, 1], [None, 1, 2, 0.5]]))
    assert "Row 2, column 2 (cell C3)" in message and cause in message


def test_a_column_of_formulas_with_no_values_is_not_taken_for_empty():
    assert "(cell C1) is “=A1+B1”, a formula" in refusal(workbook(Sheet=[[1, 0, "=A1+B1"], [1, 1, "=A2+B2"]]))


def test_a_stored_number_is_never_ambiguous():
    assert read(workbook(Sheet=[[1, 1.125], [1, "0,5"]])).b.tolist() == [1.125, 0.5]


def test_a_hidden_sheet_is_not_the_first_choice():
    book = openpyxl.load_workbook(io.BytesIO(workbook(Old=[[9, 9]], New=ROWS)))
    book["Old"].sheet_state, book.active = "hidden", 1
    assert numbers(read(saved(book.save))) == (A, B)


def zipped_zeros():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(MAX_BYTES + 1))
    return file.getvalue()


TOO_MUCH = {
    "bytes": lambda: bytes(MAX_BYTES + 1),
    "zip": zipped_zeros,
    "gzip": lambda: gzip.compress(bytes(3 * MAX_BYTES), 1),
    "mat": mat_of_zeros,
    "sparse": lambda: mat({"A": sparse.csc_array((10**5, 10**4)), "b": 1}, do_compression=True),
    "npy header": lambda: npy(np.ones((1, 1))).replace(b"(1, 1), }" + b" " * 10, b"(100000, 100000), }"),
    "table": lambda: (b"1," * 2000 + b"1\n") * 2600,
    "spaces": lambda: (b"1 " * 2000 + b"1\n") * 2600,
    "ragged": lambda: b"1," * 2000 + b"1\n" + b"1,1\n" * 3000,
    "code": lambda: b"A = [" + b"1 " * 5_100_000 + b"]",
    "json": lambda: b'{"A": [[' + b"1," * 5_100_000 + b"1]]}",
    "lines": lambda: b"\n" * 2_000_000,
    "deep code": lambda: b"A = " + b"[" * 100_000,
    "deep json": lambda: b'{"A": ' + b"[" * 100_000,
}


@pytest.mark.parametrize("name", TOO_MUCH)
def test_past_a_limit_the_refusal_comes_before_the_memory_is_spent(name):
    content = TOO_MUCH[name]()
    tracemalloc.start()
    try:
        assert "than the limit of" in refusal(content)
        assert tracemalloc.get_traced_memory()[1] < 2.5 * MAX_BYTES
    finally:
        tracemalloc.stop()
