import contextlib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from leastdist import InputError
from tests.io.reading import A, B, numbers, read, refusal

seeded = settings(max_examples=150, derandomize=True, deadline=None, database=None)

SAME_SYSTEM = [
    "2x + y − z = 1\nx − 0.5y = 3",
    "2x+y-z=1;x-.5y=3",
    "2x + y - z = 1, x - y/2 = 3.",
    "Solve 2x + y - z = 1 and x - 1/2 y = 3",
    "2*x + 1*y - z == 1\nx - (1/2)*y + 0*z == 3",
    "2·x + y = 1 + z\nx - 3 = ½y",
    "y + 2(x - z) + z = 1\n0.1x + 0.9x - 0,5y = 3",
    "2x1 + x2 - x3 = 1\nx1 - 0.5x2 = 3\nx1, x2, x3 ≥ 0",
    "2x₁ + x₂ − x₃ = 1\nx₁ − 0.5 x₂ = 3\nx ≥ 0",
    "2𝑥 + 𝑦 − 𝑧 = 1\n𝑥 − 5e-1𝑦 = 3",
    "2x_1 + x[2] - x(3) = 1\nx_{1} - 0.5x_2 = 3\nx_i >= 0, i = 1, 2, 3",
    "2x8 + x9 - x10 = 1\nx8 - 0.5x9 = 3\nx8, ..., x10 ≥ 0",
    "Exercise 3\n\n(1) 2x + y - z = 1\n(2) x - 0.5y = 3\nwhere x ≥ 0, y ≥ 0 and z ≥ 0",
    "1. 2x + y - z = 1\n2. x - 0.5y = 3\nx, y, z are non-negative",
    "a) 2x + y - z = 1 # first\nb) x - 0.5y = 3 % second",
    "2x + y - z = 1   (1)\nx - 0.5y = 3   (2)",
    "2x + y - z = 1   (wood)\nx - 0.5y = 3   (steel)",
    "(2) x + (1) y - z = 1\n(1) x - 0.5y = 3",
    "Find x and y such that 2x + y - z = 1 and x - 0.5y = 3.",
    '* 2x + y - z = 1\n"x - 0.5y = 3"',
    "syms x y z\neq1 = 2*x + y - z == 1;\neq2 = x - y/2 == 3;",
    "I: 2a + b - c = 1\nII: a - 0.5b = 3",
    "{ 2x + y - z = 1\n{ x - 0.5y = 3",
    "{2x + y - z = 1, x - 0.5y = 3}",
    "2x\t+\ty\t-\tz\t=\t1\nx\t-\t0.5y\t\t\t=\t3",
    "2 apples + pears - plums = 1\napples - 0.5 pears = 3",
    "$2x + y - z = 1$, $x - \\frac12 y = 3$",
    "\\begin{cases} 2x_1 + x_2 - x_3 = 1 \\\\ x_1 - \\frac{x_2}{2} = 3 \\end{cases}",
    "\\left\\{\\begin{array}{rcrcrcl}\n"
    "2x &+& y &-& z &=& 1\\\\[2pt]\nx &-& 0{,}5y && &=& 3\n\\end{array}\\right.",
    "\\left\\{\\begin{matrix}2\\alpha+\\beta-\\gamma=1\\\\"
    "\\alpha-\\tfrac{1}{2}\\cdot\\beta=3\\end{matrix}\\right.",
    "\\documentclass[margin=1in]{article}\n\\begin{document}\n"
    "Solve $Ax = b$ for $x \\geq 0$:\n\\begin{align}\n"
    "2x_1 + x_2 - x_3 &= 1, \\label{a} \\\\ % one\nx_1 - 5 \\times 10^{-1} x_2 &= 3. \\tag{2}\n"
    "\\end{align}\n\\end{document}",
]


@pytest.mark.parametrize("text", SAME_SYSTEM)
def test_each_spelling_gives_the_same_system(text):
    problem = read(text)
    assert numbers(problem) == ([[2, 1, -1], [1, -0.5, 0]], [1, 3])
    assert (problem.kind, problem.warnings) == (None, ())


@pytest.mark.parametrize(
    ("text", "rows", "b"),
    [
        ("x1 + 2x2 ≥ 4", [[1, 2]], [4]),
        ("x + 2y >= 4\nx - y <= 1", [[1, 2], [-1, 1]], [4, -1]),
        ("4 ≤ x + 2y\nx, y ≥ 0", [[1, 2], [1, 0], [0, 1]], [4, 0, 0]),
        ("x_1 + x_2 \\geq 4 \\\\ x \\ge 0", [[1, 1], [1, 0], [0, 1]], [4, 0, 0]),
        ("x1 + x2 ≥ 4\nx_i ≤ 3", [[1, 1], [-1, 0], [0, -1]], [4, -3, -3]),
        ("x_a + x_b ≥ 4\nx ≥ 0", [[1, 1], [1, 0], [0, 1]], [4, 0, 0]),
        ("x1 + x2 ≥ 4\nx_1, \\dots, x_n ≥ 0", [[1, 1], [1, 0], [0, 1]], [4, 0, 0]),
        ("1 ≤ x + y ≤ 3", [[1, 1], [-1, -1]], [1, -3]),
        ("x + y => 3\nb => 1", [[1, 1, 0], [0, 0, 1]], [3, 1]),
        ("x + y ≥ 1\nx - y ≥ 2\n\nx ≥ 3\ny ≥ 4", [[1, 1], [1, -1], [1, 0], [0, 1]], [1, 2, 3, 4]),
        ("x ≥ 1\ny ≥ 2", [[1, 0], [0, 1]], [1, 2]),
        ("y ≥ 2x + 1\ny ≤ 4", [[-2, 1], [0, -1]], [1, -4]),
        ("min ‖x‖ subject to x + y ≥ 2", [[1, 1]], [2]),
    ],
)
def test_inequalities_are_problem_3(text, rows, b):
    problem = read(text)
    assert (numbers(problem), problem.kind, problem.warnings) == ((rows, b), 3, ())
    assert not np.signbit(problem.A[problem.A == 0]).any()


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("z + y = 1\nx + y = 2", ("x", "y", "z")),
        ("x10 + x2 + s1 = 1", ("x2", "x10", "s1")),
        ("x + y + z + w = 1", ("x", "y", "z", "w")),
        ("b + a + p = 1\np = 2", ("a", "b", "p")),
        ("hB - hA = 1.2\nhC - hB = 0.5", ("hA", "hB", "hC")),
        ("price + prize = 1", ("price", "prize")),
        ("Exercise 1\nx + y = 1\n\nx - y = 2\n\nx = 3\n\ny = 4\nHint: add them", ("x", "y")),
        ("Part A: x + y = 1\nPart B: x - y = 2\nPart C: x = 3\nPart D: y = 3", ("x", "y")),
        ("wood + 2 steel = 1", ("wood", "steel")),
        ("y = 2x + 1\ny = -x + 4", ("x", "y")),
    ],
)
def test_the_unknowns_name_the_columns(text, names):
    problem = read(text)
    assert (problem.column_names, problem.warnings) == (names, ())


def test_labels_name_the_rows_and_a_line_gives_p():
    problem = read("wood: 2x + y = 4\nmax hours: x + y = 3\np = 3/2")
    assert (problem.row_names, problem.p) == (("wood", "max hours"), 1.5)


@pytest.mark.parametrize(
    ("text", "rows", "b", "warning"),
    [
        ("x + y = 2\nx ≥ 1", [[1, 1], [-1, -1], [1, 0]], [2, -2, 1], "two rows"),
        ("x + y = 2\nx ≥ 0", [[1, 1]], [2], "keep y ≥ 0 too"),
        ("maximize z = 3x + 2y\ns.t. x + y ≤ 4", [[-1, -1]], [-4], "objective"),
        ("Minimize $3x + 2y$ subject to\n$x + y \\ge 4$", [[1, 1]], [4], "objective"),
        ("- x + y = 3\n- 2x = 1", [[-1, 1], [-2, 0]], [3, 1], "minus sign"),
        ("1  x + y = 3\n2  x - y = 1", [[1, 1], [2, -1]], [3, 1], "numbering"),
        ("min ‖x‖_3 subject to x + y = 2", [[1, 1]], [2], "objective"),
        ("x + y = 30 m", [[1, 1, -30]], [0], "“m” was taken as an unknown"),
        ("x + y = 3\nn = 2", [[1, 1, 0], [0, 0, 1]], [3, 2], "“n” was taken as an unknown"),
        ("x + y = 3\nX - y = 1", [[1, 1, 0], [0, -1, 1]], [3, 1], "“X”"),
        ("x + y = 3\nLösung: x = 2", [[1, 1], [1, 0]], [3, 2], "begin in line 2"),
        ("x + y = 3\nAnswer:\nx = 2", [[1, 1], [1, 0]], [3, 2], "begin in line 2"),
        ("Exercise 1\nx + y = 3\nExercise 2\nx - y = 1", [[1, 1], [1, -1]], [3, 1], "begin in line 3"),
        ("2 apple + pear = 3\napples - pear = 1", [[2, 1, 0], [0, -1, 1]], [3, 1], "“apple” and “apples”"),
    ],
)
def test_a_doubt_is_a_warning(text, rows, b, warning):
    problem = read(text)
    assert numbers(problem) == (rows, b)
    assert (
        len(problem.warnings) == 1 and warning in problem.warnings[0] and problem.warnings[0] in problem.notes
    )


@pytest.mark.parametrize(
    "layout",
    [
        "{}\n{}\n\n{}\n{}",
        "a) {}\n{}\nb) {}\n{}",
        "{}, {}\n{}, {}",
        "1. {}\n2. {}\n1. {}\n2. {}",
        "Aufgabe 1\n{}\n{}\nAufgabe 2\n{}\n{}",
    ],
)
def test_two_whole_systems_are_not_merged_in_silence(layout):
    (warning,) = read(layout.format("x + y = 3", "x - y = 1", "2x + y = 3", "x - 3y = 1")).warnings
    assert "Another exercise" in warning


def test_other_numbers_settle_a_doubtful_mark():
    assert "“1.200”, which is ambiguous" in refusal("1.200x + y = 3\n0,5x - y = 1")
    assert numbers(read("1.200x + 0,1y = 1.234,5\n1,250x = 1")) == ([[1200, 0.1], [1.25, 0]], [1234.5, 1])


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Initial guess: x = 1", "an answer or a hint"),
        ("Answer: x = 2, y = 1", "an answer or a hint"),
        ("Hint: first try x = 1", "an answer or a hint"),
        ("x^2 + y = 1", "power"),
        ("x² + y = 1", "power"),
        ("x**2 + y = 1", "power"),
        ("xy + y = 1", "not linear"),
        ("ha - hb = 1", "write h_a"),
        ("=> x = 2", "“=> x = 2” has => beside"),
        ("x^2 => 2", "“x^2 => 2”"),
        ("x*y = 1", "not linear"),
        ("x1x2 = 1", "not linear"),
        ("1/x + y = 1", "not linear"),
        ("sin(x) + y = 1", "not linear"),
        ("log x + y = 1", "not linear"),
        ("2x 3y = 1", "no sign"),
        ("|x| + y = 1", "“|”"),
        ("√2 x + y = 1", "Write out the number"),
        ("x + y = pi", "Write out the number"),
        ("1 1/2x + y = 1", "no sign"),
        ("1½x + y = 1", "no sign"),
        ("1\\frac{1}{2}x + y = 1", "no sign"),
        ("5% x + y = 1", "“%”"),
        ("x + y = 5%", "“%”"),
        ("x + y = 1,250", "ambiguous"),
        ("2e+3 - x + e = 1", "ambiguous"),
        ("x/0 + y = 1", "divides by zero"),
        ("1e300 * 1e300 x = 1", "too large"),
        ("x + y > 1", "strict"),
        ("x + y ≠ 1", "relation"),
        ("x + y = 1  x - y = 2", "more than one relation"),
        ("x+y=1,2x-y=3", "more than one relation"),
        ("0 ≤ x, y ≤ 4", "share its bounds"),
        ("x + y = 1 000", "no sign"),
        ("0 ≤ x, y", "share its bounds"),
        ("⋮", "left out"),
        ("2x + y", "has no ="),
        ("x + y =", "empty side"),
        ("2(x + y = 1", "never closed"),
        ("x + ... + z = 1", "no place"),
        ("__import__('os') + x = 1", "no place"),
    ],
)
def test_a_fault_is_named_with_its_line(line, cause):
    message = refusal(f"x + y = 1\nx - y = 2\n{line}")
    assert cause in message and "line 3" in message


@pytest.mark.parametrize(
    "text",
    [
        "y = 2x + 1\n1,0,3\n1,1,1\n1,2,0.5",
        "min |Ax - b|, x >= 0\n1 0 3\n1 1 1\n1 2 0.5",
        "x > 1,1,0,3\nx > 2,1,1,1\nx > 3,1,2,0.5",
        "x1 >= 0, x2 >= 0, x1 + x2 >= 1, x1 - x2 <= 9\n\n1,0,3\n1,1,1\n1,2,0.5",
        "r1 1 0 = 3\nr2 1 1 = 1\nr3 1 2 = 0.5",
        "Fit x1 + t x2 = y\nA = [1 0; 1 1; 1 2]\nb = [3 1 .5]",
        '{"title": "x + y = 1, x - y = 2", "A": [[1, 0], [1, 1], [1, 2]], "b": [3, 1, 0.5]}',
    ],
)
def test_an_equation_in_a_title_or_a_label_is_only_words(text):
    assert numbers(read(text)) == (A, B)


fractions = st.fractions(-99, 99, max_denominator=12)


@seeded
@given(
    st.lists(st.lists(st.tuples(fractions, fractions), min_size=4, max_size=4), min_size=1, max_size=4),
    st.data(),
)
def test_terms_on_both_sides_are_collected_exactly(rows, data):
    form = data.draw(st.sampled_from(["{}{}", "{} {}", "({}){}", "{}*{}"]))

    def side(coefficients):
        terms = [form.format(c, name) for c, name in zip(coefficients, ("x1", "x2", "x3"), strict=False)]
        return " + ".join([*terms, str(coefficients[3])]).replace("+ -", "− ")

    problem = read("\n".join(" = ".join(map(side, zip(*row, strict=True))) for row in rows))
    assert problem.A.tolist() == [[float(left - right) for left, right in row[:3]] for row in rows]
    assert problem.b.tolist() == [float(right - left) for *_, (left, right) in rows]


PIECES = [*"xyp012 +-*/()=≥≤,;.\n{}$&_^:½²", "x1", "x_i", "\\frac", "\\\\", "1e308", "min ", " ≥ 0"]


@settings(seeded, max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=14), st.sampled_from(["", "x1 + x2 = 1\nx1 - x2 = 0\n"]))
def test_any_text_gives_a_problem_or_an_input_error(pieces, start):
    with contextlib.suppress(InputError):
        assert np.isfinite(read(start + "".join(pieces)).A).all()
