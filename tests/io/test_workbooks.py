"""What a workbook holds beside its values. The .xls and .ods samples were saved by LibreOffice and xlwt."""

import datetime
import io
import itertools
import random
import warnings
import zipfile

import pytest

from leastdist import InputError
from tests.io.reading import SAMPLES, A, B, numbers, read, refusal, saved, workbook

ROWS = [["x1", "x2", "b"], [1, 0, 3], [1, 1, 1], [1, 2, 0.5]]
FORMULAS = workbook(S=[["x1", "x2", "y"], [1, 0, "=A2+B2"], [1, 1, "=A3+B3"]])


def sample(name):
    return (SAMPLES / "workbooks" / name).read_bytes()


def rewritten(book, *changes):
    """With each pair of bytes replaced, in the parts and in their names."""

    def write(file):
        unused = set(changes)
        with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(file, "w") as new:
            for name in old.namelist():
                both = name.encode() + b"\0" + old.read(name)
                for change in changes:
                    unused -= {change} if change[0] in both else set()
                    both = both.replace(*change)
                new.writestr(both.partition(b"\0")[0].decode(), both.partition(b"\0")[2])
        assert not unused

    return saved(write)


def hidden_xlsx():
    rows = [["x1", "x2", "old", "b"], [1, 0, 7, 3], [1, 1, 8, 1], [1, 9, 9, 950], [1, 2, 4, 0.5]]
    column = b'<cols><col min="3" max="3" hidden="true"/></cols><sheetData>'
    return rewritten(workbook(S=rows), (b'<row r="4"', b'<row hidden="1" r="4"'), (b"<sheetData>", column))


@pytest.mark.parametrize(
    "book", [hidden_xlsx(), sample("hidden.xls"), sample("hidden.ods")], ids=["xlsx", "xls", "ods"]
)
def test_what_is_hidden_is_left_out_loudly(book):
    problem = read(book)
    assert numbers(problem) == (A, B)
    assert problem.warnings == (
        'Left out sheet row 4: it is hidden in the sheet. To change that, pass roles="sheet row 4=A".',
        'Left out column 3 (“old”): it is hidden in the sheet. To change that, pass roles="column 3=A".',
    )


@pytest.mark.parametrize(
    "changes",
    [
        [(b"workbook.xml", b"book.xml")],
        [(b"schemas.openxmlformats.org/spreadsheetml/2006/main", b"purl.oclc.org/ooxml/spreadsheetml/main")],
        [(b'<color theme="1"', b'<color rgb="F00"')],
        [(b'<dimension ref="A1:C4"', b'<dimension ref="A1:XFD1048576"')],
    ],
)
def test_odd_but_sound_workbooks(changes):
    assert numbers(read(rewritten(workbook(S=ROWS), *changes))) == (A, B)


@pytest.mark.parametrize(
    "book",
    [
        FORMULAS,
        rewritten(FORMULAS, (b"</f><v />", b"</f><v>0</v>")),
        rewritten(FORMULAS, (b"</f><v />", b"</f>"), (b'"><f>', b'" t="str"><f>')),
        sample("uncomputed.xls"),
        rewritten(
            sample("hidden.ods"),
            (
                b'+2" office:value-type="float" office:value="3" '
                b'calcext:value-type="float"><text:p>3</text:p>',
                b'+2">',
            ),
        ),
    ],
    ids=itertools.count(),
)
def test_a_formula_that_was_never_computed_is_refused(book):
    assert "a formula with no computed value" in refusal(book)


def test_computed_formulas_give_their_values_and_zeros_are_doubted():
    assert read(rewritten(FORMULAS, (b"</f><v />", b"</f><v>2</v>"))).b.tolist() == [2, 2]
    zeros = rewritten(FORMULAS, (b"</f><v />", b"</f><v>0</v>"), (b'fullCalcOnLoad="1"', b""))
    assert "column C all give 0" in read(zeros).warnings[0]
    assert numbers(read(sample("blank.ods"))) == (A, B)


@pytest.mark.parametrize("name", ["errors.xls", "errors.ods"])
def test_a_column_of_errors_does_not_vanish(name):
    assert "(cell C2) is “#DIV/0!”" in refusal(sample(name))


@pytest.mark.parametrize("name", ["solver.xls", "solver.ods"])
def test_solver_s_left_hand_side_is_no_part_of_A(name):
    problem = read(sample(name))
    assert numbers(problem) == (A, B) and "“Used”" in problem.warnings[0]


def test_a_left_hand_side_is_known_by_its_numbers_too():
    rows = [
        ["oats", "milk", "Supplied", "", "Need"],
        *([*a, 2 * a[0] + 3 * a[1], ">=", b] for a, b in zip(A, B, strict=True)),
    ]
    problem = read(workbook(S=rows))
    assert numbers(problem) == (A, B) and "“Supplied”" in problem.warnings[0]


@pytest.mark.parametrize(("heading", "count"), [("x0", 1), ("Date", 0)])
def test_a_sheet_s_dates_may_have_been_fractions(heading, count):
    first = [heading, *(datetime.date(2025, 1, day) for day in (2, 3, 4))]
    problem = read(workbook(S=[[cell, *row] for cell, row in zip(first, ROWS, strict=True)]))
    assert (numbers(problem), len(problem.warnings)) == ((A, B), count)


@pytest.mark.parametrize(
    "book",
    [
        rewritten(workbook(S=ROWS), (b'r="C4"', b'r="XFD1000000"')),
        rewritten(
            sample("hidden.ods"),
            (b'office:value="950"', b'office:value="950" table:number-columns-repeated="9000000"'),
        ),
    ],
    ids=itertools.count(),
)
def test_a_small_file_cannot_ask_for_a_huge_sheet(book):
    assert "than the limit of" in refusal(book)


def test_the_warning_filters_are_left_alone(monkeypatch):
    book = workbook(S=ROWS)
    read(book)
    for name in ("catch_warnings", "simplefilter", "filterwarnings"):
        monkeypatch.setattr(warnings, name, None)
    assert numbers(read(book)) == (A, B)


def test_damaged_workbooks_give_a_problem_or_an_input_error():
    rng, outcomes = random.Random(0), set()
    for book in (rewritten(hidden_xlsx()), rewritten(sample("hidden.ods")), sample("hidden.xls")):
        for _ in range(100):
            data = bytearray(book)
            for _ in range(3):
                data[rng.randrange(len(data))] = rng.choice([0, 255, rng.randrange(256)])
            try:
                outcomes.add(read(bytes(data)).A.ndim)
            except InputError:
                outcomes.add(None)
    assert outcomes == {2, None}


def test_the_sheet_b_may_give_p():
    problem = read(workbook(A=A, b=[*([entry] for entry in B), ["p", 3]]))
    assert (numbers(problem), problem.p) == ((A, B), 3)
