import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from leastdist import InputError
from tests.io.reading import A, B, numbers, read, refusal

PRINTED_A, PRINTED_B = "   1   0\n   1   1\n   1   2\n\n", "   3.0000\n   1.0000\n   0.5000\n\n"
WRAPPED = " Columns 1 through 2\n\n" + PRINTED_A + " Column 3\n\n" + PRINTED_B
SCALED_B = "   0.0030\n   0.0010\n   0.0005\n"

SAME_PROBLEM = [
    WRAPPED,
    ">> M\n\nM =\n\n" + WRAPPED + ">> ",
    "ans =\n\n Columns 1 and 2:\n\n" + PRINTED_A + " Column 3:\n\n" + PRINTED_B,
    "A =\n" + PRINTED_A + "b =\n 1.0e+03 *\n Columns 1 through 2\n 0.0030 0.0010\n Column 3\n 0.0005",
    "Week 3\nA =\n"
    + PRINTED_A
    + "b =\n\n   Common scale factor is 1000\n\n"
    + SCALED_B
    + "Elapsed time is 2 s.",
    "A =\n" + PRINTED_A + "b =\n   1.0e-01   *\n 30\n 10\n 5",
    "A =\nx1,x2\n1,0\n1,1\n1,2\nb =\n 1.0e+03 *\n" + SCALED_B,
    "A = 3×2\n" + PRINTED_A + "b = 3×1\n" + PRINTED_B + "p = 3",
    "A = 3x2\n" + PRINTED_A + "b = 3x1\n10^3 ×\n" + SCALED_B,
    "A = 3×2\n" + PRINTED_A + "b = 3×1\n103 ×\n" + SCALED_B,
    "A = 3×2\n" + PRINTED_A + "b = 1×3\n10⁻¹ ×\n 30 10 5",
    "A =\n\n  3×2 int32 matrix\n\n" + PRINTED_A + "b =\n\n  3×1 single column vector\n\n" + PRINTED_B,
    ">> A = [1 0; 1 1; 1 2]\nA =\n" + PRINTED_A + ">> b = f(A)\nb =\n 1.0e+03 *\n" + SCALED_B,
    ">> A = [1 0; 1 1; 1 2];\n>> b = [3; 1; .5]\nb =\n 1.0e+05 *\n 0.0000\n 0.0000\n 0.0000",
    "julia> A\n3×2 Matrix{Int64}:\n" + PRINTED_A + "julia> b\n3-element Vector{Float64}:\n" + PRINTED_B,
    "".join(f'"{line}",\n' for line in f"A = 3×2\n{PRINTED_A}b =\n1.0e+03 *\n{SCALED_B}".split("\n")),
    "X =\n" + PRINTED_A + "y =\n" + PRINTED_B,
    "# name: t\n# type: string\n# length: 3\nfit\n\n# name: M\n# type: matrix\n"
    + PRINTED_A
    + "# name: b\n# type: matrix\n"
    + PRINTED_B,
]


@pytest.mark.parametrize("text", SAME_PROBLEM)
def test_each_printout_gives_the_same_problem(text):
    assert numbers(read(text)) == (A, B)
    assert numbers(read(text.replace("\n", " \r\n").replace("  ", "\u00a0 "))) == (A, B)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("A = 30×2\n" + PRINTED_A + "b = 3×1\n" + PRINTED_B, "A is 30 × 2, but 3 × 2 numbers are shown"),
        ("A = 30×2\n" + PRINTED_A + " ⋮\nb = 3×1\n" + PRINTED_B, "left out"),
        (f"A =\n{PRINTED_A}b =\nCommon scale factor is 1000 kg\n{SCALED_B}", "Line 7"),
        (WRAPPED.replace("Column 3", "Column 4"), "where column 3 should"),
        (WRAPPED.replace("Column 3", "Columns 3 through 4"), "is 3 × 4, but 3 × 3"),
        (WRAPPED.replace("   0.5000\n", ""), "from 2 to 3 rows"),
        (WRAPPED.replace("1   1", "1   l"), "row 2, column 2 is “l”"),
        (WRAPPED.replace("1   1", "one   1"), "words stand among the rows"),
        (WRAPPED.replace("0.5000", "half"), "from 2 to 3 rows"),
        ("A = 3×2\n" + PRINTED_A + "b = 3×1\n" + PRINTED_B + ">> b(2) = 7;", "b is changed and not printed"),
        ("A = 3×2\n" + PRINTED_A + "b = 3×1\n" + PRINTED_B + "b =\n 1\n 2\n 3", "more than once"),
        ("# name: A\n# type: sparse matrix\n1 1 3\n# name: b\n# type: scalar\n3", "Octave's type"),
    ],
)
def test_a_fault_is_named(text, cause):
    assert cause in refusal(text)


def test_the_printed_variables_can_be_chosen():
    text = "A =\n 9 9\nb =\n 9\nG =\n" + PRINTED_A + "d =\n" + PRINTED_B
    assert numbers(read(text, a_variable="G", b_variable="d")) == (A, B)


def test_a_common_factor_adds_no_rounding_error():
    assert read("A =\n 1.0e+03 *\n 0.0041 1.0011\nb = 1").A.tolist() == [[4.1, 1001.1]]


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.sampled_from(sorted({*"\n".join(SAME_PROBLEM).split("\n"), "1e308 1", "10999 ×"})), max_size=9
    )
)
def test_any_lines_give_a_problem_or_an_input_error(lines):
    with contextlib.suppress(InputError):
        assert np.isfinite(read("\n".join(lines)).A).all()
