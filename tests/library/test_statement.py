"""The one line that states a problem."""

from math import inf

import numpy as np
import pytest

from leastdist.io.write.statement import row_words, statement
from leastdist.model.instance import as_instance
from leastdist.model.problem import Kind


@pytest.mark.parametrize(
    ("kind", "n", "given", "words"),
    [
        (1, 2, {}, "min ‖b − Ax‖ with x ≥ 0"),
        (3, 2, {"bounds": (-inf, inf)}, "min ‖x‖ with Ax ≥ b"),
        (1, 2, {"bounds": (-inf, inf)}, "min ‖b − Ax‖ with x free"),
        (1, 2, {"bounds": ([-inf, 0], inf)}, "min ‖b − Ax‖ with x₁ free, x₂ ≥ 0"),
        (1, 2, {"bounds": (0, 1), "equalities": ([1, 1], [1])}, "min ‖b − Ax‖ with 0 ≤ x ≤ 1, Σx = 1"),
        (2, 2, {"bounds": ([-inf, 2], [-0.5, 2])}, "min ‖x‖ with Ax = b, x₁ ≤ −0.5, x₂ = 2"),
        (2, 2, {"equalities": ([1, 1], [2])}, "min ‖x‖ with Ax = b, x ≥ 0, Cx = d"),
        (3, 2, {"inequalities": ([1, 1], [1])}, "min ‖x‖ with Ax ≥ b, x free, Gx ≥ h"),
        (1, 12, {"bounds": ([0] * 11 + [-inf], inf)}, "min ‖b − Ax‖ with x₁₂ free, the rest ≥ 0"),
        (
            1,
            15,
            {"bounds": ([0] * 6 + [-inf] * 5 + [1, 2, 3, 4], inf)},
            "min ‖b − Ax‖ with 6 of the xⱼ ≥ 0, 5 of the xⱼ free, 4 of the xⱼ within bounds of their own",
        ),
    ],
)
def test_the_statement_says_what_is_solved(kind, n, given, words):
    assert statement(as_instance(Kind(kind), np.ones((1, n)), [1], 2, **given)) == words


def test_a_further_row_in_words():
    C, G = [[1, 0, -2.5, 0, 0, 0, 0], [0] * 7], [[-1, 1, 0, 0, 0, 0, 0], [2] * 7]
    instance = as_instance(Kind(1), np.ones((1, 7)), [1], 2, None, (C, [-1, 0]), (G, [0, 3]))
    assert [row_words(instance.constraints, row) for row in range(4)] == [
        "x₁ − 2.5x₃ = −1",
        "0 = 0",
        "−x₁ + x₂ ≥ 0",
        "2x₁ + 2x₂ + 2x₃ + 2x₄ + 2x₅ + 2x₆ + … ≥ 3",
    ]
