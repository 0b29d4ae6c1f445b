"""Which fits are drawn as curves, and that the curve is the fit."""

import numpy as np
import pytest

from leastdist.figures.fit_chart import curve_figure, observed_figure
from leastdist.figures.fit_variable import fit_variable
from leastdist.model.problem import Problem

RANDOM = np.random.default_rng(0)
T = RANDOM.permutation(np.linspace(-3, 2, 40))
ONES, SORTED = np.ones(40), np.sort(T)
PEAKS = [np.exp(-((SORTED - centre) ** 2) * 3) for centre in (-2, 0, 1)]


def problem_of(columns, **more):
    A = np.column_stack(columns)
    return Problem(A, np.sin(np.arange(len(A))), column_names=tuple("abcdefg"[: len(A.T)]), **more)


def trace(figure, name):
    return next(one for one in figure.data if one.name == name)


@pytest.mark.parametrize(
    ("columns", "name", "curve"),
    [
        ([ONES, T], "b", lambda t: 1 + 2 * t),
        ([T], "a", lambda t: t),
        ([T**3, T**2 / 2, T, ONES], "c", lambda t: t**3 + t**2 + 3 * t + 4),
        ([ONES, T, -ONES, -T, 0 * T], "b", lambda t: -2 - 2 * t),
        ([T + 2000, (T + 2000) ** 2], "a", lambda t: t + 2 * t**2),
    ],
)
def test_powers_of_a_column_are_drawn_between_the_data_too(columns, name, curve):
    problem = problem_of(columns)
    figure = curve_figure(problem, fit_variable(problem), {"fit": np.arange(1.0, len(columns) + 1)})
    line, data = trace(figure, "fit"), trace(figure, "data")
    assert figure.layout.xaxis.title.text == name and len(line.x) > 100
    assert line.y == pytest.approx(curve(line.x))
    assert np.array_equal(data.x, columns["abc".index(name)]) and np.array_equal(data.y, problem.b)


@pytest.mark.parametrize(
    ("columns", "labels", "name"),
    [
        ([np.sin(T), T, np.cos(T)], (), "b"),
        ([ONES, T, np.maximum(T, 0)], (), "b"),
        (PEAKS, (), "row"),
        (PEAKS, tuple(str(400 + 5 * i) for i in range(40)), "row label"),
        (PEAKS, ("1,250",) * 40, "row"),
        ([ONES], (), "row"),
    ],
)
def test_other_curves_join_their_fitted_values(columns, labels, name):
    problem, x = problem_of(columns, row_names=labels), np.ones(len(columns))
    variable = fit_variable(problem)
    line = trace(curve_figure(problem, variable, {"fit": x}), "fit")
    assert variable.name == name and np.array_equal(line.y, (problem.A @ x)[np.argsort(variable.t)])


def test_rounded_powers_whose_terms_cancel_are_not_drawn_as_exact_ones():
    years = np.arange(2000.5, 2020)
    problem, x = problem_of([years**0, years, np.round(years**2, -1)]), np.array([2010.0**2, -4020, 1])
    line = trace(curve_figure(problem, fit_variable(problem), {"fit": x}), "fit")
    assert np.array_equal(line.y, problem.A @ x)


@pytest.mark.parametrize(
    "columns", [[ONES, T, RANDOM.random(40)], [SORTED, np.arange(40) % 2], [SORTED, SORTED > 0, ONES]]
)
def test_several_variables_are_no_curve(columns):
    assert fit_variable(problem_of(columns)) is None


def test_a_large_chart_has_few_points_and_every_outlier():
    t = RANDOM.random(200_000)
    b = t + 0.01 * RANDOM.standard_normal(len(t))
    b[[7, 123_456]] = 3, -2
    problem = Problem(t[:, None], b)
    data = trace(curve_figure(problem, fit_variable(problem), {"fit": np.ones(1)}), "data")
    rows = trace(observed_figure(problem, np.ones(1)), "rows")
    assert len(data.y) < 1000 and {3, -2} <= set(data.y)
    assert len(rows.x) < 1000 and {(3, t[7]), (-2, t[123_456])} <= set(zip(rows.x, rows.y, strict=True))
