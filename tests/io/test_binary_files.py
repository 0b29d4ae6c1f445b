import datetime
import gzip
import io
import struct
import tracemalloc
import zipfile
import zlib

import numpy as np
import openpyxl
import pandas as pd
import pytest
import scipy.io
from scipy import sparse

from leastdist.io.limits import MAX_BYTES
from tests.io.reading import A, B, numbers, read, refusal, saved, workbook

ROWS = np.column_stack([A, B]).tolist()
FRAME = pd.DataFrame(ROWS, columns=["x1", "x2", "b"])


def mat(variables, **options):
    return saved(lambda file: scipy.io.savemat(file, variables, **options))


def npz(*arrays, **named):
    return saved(lambda file: np.savez_compressed(file, *arrays, **named))


def npy(array):
    return saved(lambda file: np.save(file, array))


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
    "mat": mat({"A": A, "b": B, "title": "fit", "x0": [1, 1], "options": {"tol": 1}}),
    "mat compressed": mat({"a": np.array(A, "int8"), "B": B}, do_compression=True, oned_as="column"),
    "mat sparse": mat({"A": sparse.csc_array(np.array(A, float)), "b": B}),
    "mat version 4": mat({"A": np.array(A, float), "b": B}, format="4"),
    "mat one matrix": mat({"data": ROWS}),
    "npy": npy(ROWS),
    "npy fortran, big-endian": npy(np.asfortranarray(ROWS, dtype=">f4")),
    "npz": npz(A=A, b=B, label="fit"),
    "npz unnamed": npz(A, B),
}


@pytest.mark.parametrize("name", SAME_PROBLEM)
def test_each_form_gives_the_same_problem(name):
    assert numbers(read(SAME_PROBLEM[name])) == (A, B)


@pytest.mark.parametrize("name", ["plain sheet", "mat", "mat compressed", "npy", "npz"])
def test_a_file_cut_short(name):
    assert "damaged or cut short" in refusal(SAME_PROBLEM[name][:-9])


@pytest.mark.parametrize("save", [mat, lambda variables: npz(**variables)])
def test_p_and_faults_in_named_arrays(save):
    assert read(save({"A": A, "b": B, "p": np.inf})).p == np.inf
    assert "row 2, column 1, is NaN" in refusal(save({"A": [[1], [np.nan], [1]], "b": B}))
    assert "complex" in refusal(save({"A": A, "b": [1j, 1, 1]}))
    assert "3 rows but b has 2" in refusal(save({"A": A, "b": [1, 2]}))
    assert "Name the matrix A" in refusal(save({"U": A, "V": A, "w": B}))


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


def test_pickles_are_refused():
    objects = np.array([[1, None]], dtype=object)
    assert "pickled" in refusal(npy(objects))
    assert "pickled" in refusal(npz(A=objects, b=[1]))


def test_a_wrong_type_code_in_a_mat_file_does_not_reach_scipy():
    data = bytearray(mat({"A": np.ones((2, 2))}))
    data[176] = 8
    assert "damaged" in refusal(bytes(data))


def test_wrong_indices_in_a_sparse_matrix_do_not_reach_scipy():
    data = mat({"A": sparse.csc_array(np.eye(2))})
    pointers = struct.pack("<5i", 5, 12, 0, 1, 2)
    assert "damaged" in refusal(data.replace(pointers, struct.pack("<5i", 5, 12, 0, 2**30, 0)))


def zipped_zeros():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", bytes(MAX_BYTES + 1))
    return file.getvalue()


def mat_of_zeros():
    packed = zlib.compress(bytes(3 * MAX_BYTES), 1)
    return mat({})[:128] + struct.pack("<II", 15, len(packed)) + packed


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
